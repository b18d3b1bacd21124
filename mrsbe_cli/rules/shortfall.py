"""Counts each robot's edges against the IV formula: present, needed and excused."""

from collections.abc import Iterator

import numpy as np

from mrsbe_cli.arrays import Bools, Ints
from mrsbe_cli.model.enabling import NEVER, Enabling
from mrsbe_cli.model.graph import Graph


class Shortfall:
    """The edges that each robot has, needs and is excused. All arrays are by robot."""

    def __init__(self, graph: Graph, enabling: Enabling, has_doubtful_enablers: Bools) -> None:
        moves, robots, tasks = graph.moves, graph.robots, graph.tasks
        self._moves, self._robots, self._tasks = moves, robots, tasks
        robot, tail, head = moves.at_depots
        is_direct = (tail == 2 * robot) & (head == 2 * robot + 1)
        self.direct = int(np.count_nonzero(is_direct))
        """Start-to-terminal edges, which the formula leaves out."""
        self.present: Ints = (
            moves.edge_counts
            - moves.per_robot(moves.faulty)
            - moves.per_robot(moves.repeated[0])
            - np.bincount(robot[is_direct], minlength=robots)
        )
        reached = moves.reach_sizes
        self.needed: Ints = reached * (reached + 1)
        self._at_full_reach = tasks * (tasks + 1)
        self.formula = robots * self._at_full_reach

        robot, task = moves.reach
        self._has_start = moves.sound.contains(robot, 2 * robot, task)
        is_open = enabling.is_open_to(robot, task)
        # Where a task's enablers are at fault themselves, its start edge proves nothing.
        in_doubt = has_doubtful_enablers[task] | (enabling.rounds[task] == NEVER)
        self._is_extra, self._is_excused = self._excuse(is_open, in_doubt)
        self.excused: Ints = np.bincount(robot[self._is_excused], minlength=robots)
        _, surely_excused = self._excuse(is_open, np.zeros_like(in_doubt))
        self.excuses_on_trust = bool((self._is_excused & ~surely_excused).any())

    def _excuse(self, is_open: Bools, in_doubt: Bools) -> tuple[Bools, Bools]:
        """For each task of each reach: is its start edge one too many, is its absence excused."""
        robot = self._moves.reach[0]
        is_extra = self._has_start & ~is_open & ~in_doubt
        has_extra = np.bincount(robot[is_extra], minlength=self._robots) > 0
        return is_extra, ~self._has_start & (~is_open | in_doubt) & ~has_extra[robot]

    def missing(self, full_reach: bool) -> Ints:
        wanted = self._at_full_reach if full_reach else self.needed - self.excused
        return wanted - self.present

    def extra_start(self, robot: int) -> int | None:
        """A task that the robot has a start edge to, though its start does not enable it."""
        robots, tasks = self._moves.reach
        mine = robots == robot
        extra = tasks[mine & self._is_extra]
        return int(extra[0]) if len(extra) and not self._has_start[mine].all() else None

    def missing_moves(self, robot: int, full_reach: bool) -> Iterator[tuple[int, int]]:
        robots, reached = self._moves.reach
        if full_reach:
            tasks = from_start = np.arange(self._tasks) + 2 * self._robots
        else:
            tasks = self._moves.reach_of(robot)
            from_start = reached[(robots == robot) & ~self._is_excused]
        yield from self._absent(robot, 2 * robot, from_start)
        heads = np.append(tasks, 2 * robot + 1)
        for tail in tasks.tolist():
            yield from self._absent(robot, tail, heads[heads != tail])

    def _absent(self, robot: int, tail: int, heads: Ints) -> Iterator[tuple[int, int]]:
        robots, tails = np.full(len(heads), robot), np.full(len(heads), tail)
        present = self._moves.sound.contains(robots, tails, heads)
        return ((tail, int(head)) for head in heads[~present])
