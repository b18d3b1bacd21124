"""Lower bounds from the total workload, which need only one pass over the edges."""

from functools import cached_property
from heapq import heapify, heappop, heappush, nsmallest

import numpy as np

from mrsbe_cli.arrays import slices
from mrsbe_cli.model.graph import Graph


class Work:
    """Charges each task its own time and the shortest move into it."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._start_times = graph.v_times[: graph.first_task : 2]

    @cached_property
    def _approach(self) -> list[int]:
        """By label, the least travel time of any edge into a node."""
        graph, travel = self._graph, self._graph.data.ivs.time
        shortest = np.full(graph.vertices, travel.max(initial=0), travel.dtype)
        for part in slices(len(graph.iv_of_edge)):
            heads = graph.moves.head[part].astype(np.intp)
            np.minimum.at(shortest, heads, graph.travel_times(part))
        times: list[int] = shortest.tolist()
        return times

    @cached_property
    def _costs(self) -> dict[int, int]:
        graph = self._graph
        tasks = graph.task_labels
        return {task: graph.v_times[task] + self._approach[task] for task in tasks}

    def shared(self) -> int:
        """Some robot carries at least the average of all costs."""
        total = sum(self._costs.values()) + sum(self._start_times)
        return -(-total // self._graph.robots)

    def exclusive(self) -> tuple[int, int]:
        """The most that a robot spends on the tasks that only it reaches, and that robot."""
        graph, work = self._graph, list(self._start_times)
        robots, tasks = graph.moves.reach
        is_sole = np.bincount(tasks, minlength=graph.vertices)[tasks] == 1
        for robot, task in zip(robots[is_sole].tolist(), tasks[is_sole].tolist(), strict=True):
            work[robot] += self._costs[task]
        return max(work), work.index(max(work))

    def busiest(self) -> tuple[int, int]:
        """The least time for the tasks of the robot that does the most, and how many they are."""
        graph = self._graph
        share = -(-graph.tasks // graph.robots)
        able = np.flatnonzero(graph.moves.reach_sizes >= max(share, 1)).tolist()
        ends = (self._start_times[robot] + self._approach[2 * robot + 1] for robot in able)
        return min(ends, default=0) + sum(nsmallest(share, self._costs.values())), share

    def enabler_chain(self) -> int:
        """The latest of the earliest times at which nodes can be left, by Dijkstra's method."""
        graph = self._graph
        times, enabling = graph.v_times, graph.enabling
        starts = range(0, graph.first_task, 2)
        queue = [
            (times[node], node) for node in (*starts, *np.flatnonzero(enabling.is_free).tolist())
        ]
        heapify(queue)
        queued = {node for _, node in queue}
        left = 0
        while queue:
            left, node = heappop(queue)
            for task in enabling.enabled_by[node]:
                if task not in queued:
                    queued.add(task)
                    heappush(queue, (left + times[task], task))
        return left
