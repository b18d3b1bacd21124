"""Accounts for every edge between the IV formula and what each robot has."""

from collections.abc import Iterator

import numpy as np

from mrsbe_cli.arrays import Bools, Ints
from mrsbe_cli.model.enabling import NEVER, Enabling
from mrsbe_cli.model.routes import Routes


class Shortfall:
    """All arrays are by robot."""

    def __init__(self, routes: Routes, enabling: Enabling, robots: int, tasks: int) -> None:
        self._routes, self._robots, self._tasks = routes, robots, tasks
        robot, tail, head = routes.depot_moves
        is_direct = (tail == 2 * robot) & (head == 2 * robot + 1)
        self.direct = int(np.count_nonzero(is_direct))
        """Start-to-terminal edges, which the formula leaves out."""
        self.present: Ints = (
            routes.edge_counts
            - routes.per_robot(routes.spoiled)
            - routes.per_robot(routes.repeated_moves[0])
            - np.bincount(robot[is_direct], minlength=robots)
        )
        reached = routes.reach_sizes
        self.needed: Ints = reached * (reached + 1)
        self._at_full_reach = tasks * (tasks + 1)
        self.formula = robots * self._at_full_reach

        robot, task = routes.reach
        self._has_start = routes.moves.contains(robot, 2 * robot, task)
        is_open = enabling.is_open_to(robot, task)
        # Where a task's enablers are at fault themselves, its start edge proves nothing.
        in_doubt = enabling.is_uncertain[task] | (enabling.rounds[task] == NEVER)
        self._is_extra = self._has_start & ~is_open & ~in_doubt
        has_extra = np.bincount(robot[self._is_extra], minlength=robots) > 0
        self._is_excused: Bools = ~self._has_start & (~is_open | in_doubt) & ~has_extra[robot]
        self.excused: Ints = np.bincount(robot[self._is_excused], minlength=robots)

    def missing(self, full_reach: bool) -> Ints:
        wanted = self._at_full_reach if full_reach else self.needed - self.excused
        return wanted - self.present

    def extra_start(self, robot: int) -> int | None:
        """A task that the robot has a start edge to, though its start does not enable it."""
        robots, tasks = self._routes.reach
        mine = robots == robot
        extra = tasks[mine & self._is_extra]
        return int(extra[0]) if len(extra) and not self._has_start[mine].all() else None

    def missing_moves(self, robot: int, full_reach: bool) -> Iterator[tuple[int, int]]:
        robots, reached = self._routes.reach
        if full_reach:
            tasks = from_start = np.arange(self._tasks) + 2 * self._robots
        else:
            tasks = self._routes.reach_of(robot)
            from_start = reached[(robots == robot) & ~self._is_excused]
        yield from self._absent(robot, 2 * robot, from_start)
        heads = np.append(tasks, 2 * robot + 1)
        for tail in tasks.tolist():
            yield from self._absent(robot, tail, heads[heads != tail])

    def _absent(self, robot: int, tail: int, heads: Ints) -> Iterator[tuple[int, int]]:
        robots, tails = np.full(len(heads), robot), np.full(len(heads), tail)
        present = self._routes.moves.contains(robots, tails, heads)
        return ((tail, int(head)) for head in heads[~present])
