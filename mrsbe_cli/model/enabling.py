"""Who enables whom, and in which round each task can first start."""

from functools import cached_property

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, LabelIndex, TupleSet
from mrsbe_cli.model.data import InstanceData

NEVER = -1


class Neighbours:
    """For each node a list of nodes, stored flat."""

    def __init__(self, nodes: Ints, neighbours: Ints, vertices: int) -> None:
        self._flat = neighbours[np.argsort(nodes, kind="stable")]
        self._starts = [0, *np.bincount(nodes, minlength=vertices).cumsum().tolist()]

    def __getitem__(self, node: int) -> list[int]:
        found: list[int] = self._flat[self._starts[node] : self._starts[node + 1]].tolist()
        return found


class Enabling:
    """The enabler relation, and the round in which each task can first start.

    `taken_as_free` marks tasks that join round 1 whatever their rows say.
    """

    def __init__(self, data: InstanceData, taken_as_free: Bools | None = None) -> None:
        robots, vertices = self._robots, self._vertices = data.robots, data.vertices
        self._rows = data.enablers
        tasks, enablers = np.repeat(self._rows.task, self._rows.lengths), self._rows.enabler
        sound = (tasks >= 2 * robots) & (tasks < vertices) & (enablers < vertices)
        self.task, self.enabler = tasks[sound].astype(np.int64), enablers[sound].astype(np.int64)
        self.is_free: Bools = np.bincount(self.task, minlength=vertices) == 0
        self.is_free[: 2 * robots] = False
        self._starts_at_once = self.is_free | (False if taken_as_free is None else taken_as_free)

    @cached_property
    def _row_index(self) -> LabelIndex:
        return LabelIndex(self._rows.task)

    def row_of(self, task: int) -> int:
        """The first row of a task, or -1."""
        return self._row_index.row_of(task)

    @cached_property
    def enablers_of(self) -> Neighbours:
        return Neighbours(self.task, self.enabler, self._vertices)

    @cached_property
    def enabled_by(self) -> Neighbours:
        return Neighbours(self.enabler, self.task, self._vertices)

    def is_open_to(self, robots: Ints, tasks: Ints) -> Bools:
        """Whether each robot's own start enables its task, or the task needs no enabler."""
        links = TupleSet((self.enabler, self.task), (self._vertices, self._vertices))
        return self.is_free[tasks] | links.contains(2 * robots, tasks)

    @property
    def _roots(self) -> list[int]:
        """The nodes at which a chain may begin: the starts, then the tasks that need no enabler."""
        return [*range(0, 2 * self._robots, 2), *np.flatnonzero(self._starts_at_once).tolist()]

    @cached_property
    def _search(self) -> tuple[list[int], dict[int, int]]:
        """The round of each label, and for each task the enabler that gives it that round."""
        queue, rounds, reached_from = self._roots, [NEVER] * self._vertices, {}
        for node in queue:
            rounds[node] = 0 if node < 2 * self._robots else 1
        for node in queue:
            for task in self.enabled_by[node]:
                if rounds[task] == NEVER:
                    rounds[task], reached_from[task] = rounds[node] + 1, node
                    queue.append(task)
        return rounds, reached_from

    @cached_property
    def rounds(self) -> Ints:
        """The round of each label: 0 for a start, and NEVER for what is never enabled."""
        return np.array(self._search[0], np.int64)

    def chain_to(self, task: int) -> list[int]:
        """Find a shortest chain of enablers to a task, from a start or a task that needs none.

        It is empty if the task is never enabled.
        """
        reached_from = self._search[1]
        chain = [] if self.rounds[task] == NEVER else [task]
        while chain and chain[-1] in reached_from:
            chain.append(reached_from[chain[-1]])
        return chain[::-1]

    def needed_by(self, task: int) -> list[int]:
        """List the other tasks that lie on every chain to a task, in the order of the chains."""
        tasks = [node for node in self.chain_to(task) if node >= 2 * self._robots]
        place_of, seen = {node: place for place, node in enumerate(tasks)}, set[int]()

        def furthest_from(nodes: list[int]) -> int:
            """Give the last place on the chain that these nodes lead to by ways beside it."""
            furthest = -1
            for node in nodes:
                if node in place_of:
                    furthest = max(furthest, place_of[node])
                elif node not in seen:
                    seen.add(node)
                    nodes += self.enabled_by[node]
            return furthest

        needed, furthest = [], furthest_from(self._roots)
        for place, node in enumerate(tasks[:-1]):
            if furthest == place:  # Nothing before it leads past it.
                needed.append(node)
            furthest = max(furthest, furthest_from(self.enabled_by[node]))
        return needed

    @cached_property
    def never_enabled(self) -> Ints:
        return np.flatnonzero(self.rounds[2 * self._robots :] == NEVER) + 2 * self._robots

    @property
    def depth(self) -> int | None:
        return None if len(self.never_enabled) else int(self.rounds.max(initial=0))
