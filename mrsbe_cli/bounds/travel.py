"""The least travel times between tasks, and from them the earliest that each can start."""

from functools import cached_property

import numpy as np

from mrsbe_cli.arrays import Floats, Ints, slices
from mrsbe_cli.model.graph import Graph

# Sums of times stay below this many units, so that floats hold them and their fractions exactly.
_LARGEST_SUM = 1 << 36


class Travel:
    """Matrices in which tasks count from 0, and infinity stands for no move.

    Times are rounded down to whole multiples of `unit`, which is 1 unless they are huge.
    """

    def __init__(self, graph: Graph) -> None:
        self._graph, first = graph, graph.first_task
        longest = max(graph.v_times) + int(graph.data.ivs.time.max(initial=0))
        self.unit = 1 + longest * graph.vertices // _LARGEST_SUM
        times = np.array([time // self.unit for time in graph.v_times], float)
        self.service: Floats = times[first:]
        self._start_times = times[:first:2]
        least = self._least_times()
        self.direct: Floats = least[first:, first:]
        """From task to task, by whichever robot is quickest."""
        self._arrival = least[:first:2, first:] + self._start_times[:, None]
        self.to_terminal: Floats = least[first:, 1:first:2].T
        """By robot and task, the move to the terminal."""
        self._from_start = least[:first:2, first:]

    def _least_times(self) -> Floats:
        graph, moves, travel = self._graph, self._graph.moves, self._graph.data.ivs.time
        # In the narrow type of the times this is several times faster than in floats.
        none = np.iinfo(travel.dtype).max
        least = np.full(graph.vertices**2, none, travel.dtype)
        for part in slices(len(moves.iv)):
            cells = moves.tail[part].astype(np.intp) * graph.vertices
            cells += moves.head[part].astype(np.intp)
            np.minimum.at(least, cells, np.minimum(graph.travel_times(part), none - 1))
        times = least // np.uint64(self.unit) if self.unit > 1 else least
        return np.where(least == none, np.inf, times).reshape(graph.vertices, -1)

    @cached_property
    def earliest(self) -> Floats:
        """When each task can start: once a robot has got there, and an enabler has been left."""
        graph, first = self._graph, self._graph.first_task
        enabled = np.where(graph.enabling.is_free[first:], 0.0, np.inf)
        arrival = self._arrival.min(axis=0)
        earliest = np.full(graph.tasks, np.inf)

        def leave(node: int, time: float) -> None:
            for task in graph.enabling.enabled_by[node]:
                if time < enabled[task - first]:
                    enabled[task - first] = time

        for robot, time in enumerate(self._start_times):
            leave(2 * robot, time)
        # Dijkstra's method. No task can bear on one that starts before the first is done, so all
        # those are taken together.
        while True:
            starts = np.where(earliest == np.inf, np.maximum(arrival, enabled), np.inf)
            if starts.min() == np.inf:
                return earliest
            ends = starts + self.service
            tasks = np.flatnonzero(starts <= ends.min())
            earliest[tasks] = starts[tasks]
            np.minimum(arrival, (self.direct[tasks] + ends[tasks, None]).min(axis=0), out=arrival)
            for task, end in zip(tasks.tolist(), ends[tasks].tolist(), strict=True):
                leave(task + first, end)

    @property
    def as_first_task(self) -> Floats:
        """By robot and task, when the task can start if the route begins with it."""
        starts: Floats = np.maximum(self._arrival, self.earliest)
        return starts

    @cached_property
    def way_home(self) -> Floats:
        """The least time from the end of each task until its robot is at a terminal."""
        straight = self.to_terminal.min(axis=0)
        by_another = self.direct.min(axis=1) + self.service.min() + straight.min()
        least: Floats = np.minimum(straight, by_another)
        return least

    def within(self, region: Ints) -> Floats:
        """The least time between two tasks of a region that follow each other in it.

        Either one robot moves straight on, or one leaves the region before another enters it.
        """
        is_outside = np.ones(self._graph.tasks, bool)
        is_outside[region] = False
        leaving = np.vstack((self.direct[region][:, is_outside].T, self.to_terminal[:, region]))
        entering = np.vstack((self.direct[is_outside][:, region], self._from_start[:, region]))
        handover = leaving.min(axis=0)[:, None] + entering.min(axis=0)
        links: Floats = np.minimum(self.direct[region][:, region], handover)
        return links
