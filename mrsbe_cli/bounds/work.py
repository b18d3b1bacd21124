"""A lower bound on the makespan. `docs/schedules.md` gives the argument."""

from heapq import heapify, heappop, heappush
from weakref import WeakKeyDictionary

import numpy as np

from mrsbe_cli.arrays import slices
from mrsbe_cli.model.graph import Graph

_KNOWN: WeakKeyDictionary[Graph, int] = WeakKeyDictionary()


def makespan_lower_bound(graph: Graph) -> int:
    """Work out the bound, once for each graph."""
    if graph not in _KNOWN:
        _KNOWN[graph] = _bound(graph)
    return _KNOWN[graph]


def _bound(graph: Graph) -> int:
    times = graph.v_times
    start_times = times[: graph.first_task : 2]
    approach = _shortest_approach(graph)
    robots, tasks = graph.moves.reach
    is_sole = np.bincount(tasks, minlength=graph.vertices)[tasks] == 1

    work = sum(times[task] + approach[task] for task in range(graph.first_task, graph.vertices))
    shared_evenly = -(-(work + sum(start_times)) // graph.robots)
    own_work = list(start_times)
    for robot, task in zip(robots[is_sole].tolist(), tasks[is_sole].tolist(), strict=True):
        own_work[robot] += times[task] + approach[task]
    return max(shared_evenly, *own_work, _longest_wait_for_enablers(graph))


def _shortest_approach(graph: Graph) -> list[int]:
    """By label, the least travel time of any edge into a node."""
    travel = graph.data.ivs.time
    shortest = np.full(graph.vertices, travel.max(initial=0), travel.dtype)
    for part in slices(len(graph.iv_of_edge)):
        heads = graph.moves.head[part].astype(np.intp)
        np.minimum.at(shortest, heads, graph.travel_times(part))
    times: list[int] = shortest.tolist()
    return times


def _longest_wait_for_enablers(graph: Graph) -> int:
    """The latest of the earliest times at which nodes can be left, by Dijkstra's method."""
    times, enabling = graph.v_times, graph.enabling
    # Tasks that take no time can enable each other in a ring, at any moment.
    queue = [
        (times[node], node)
        for node, is_free in enumerate(enabling.is_free.tolist())
        if graph.kind(node) == "start"
        or is_free
        or (graph.kind(node) == "task" and not times[node])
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
