"""The best of all lower bounds on an instance's makespan."""

from collections.abc import Iterator
from functools import cached_property
from heapq import heapify, heappop, heappush, nsmallest
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from mrsbe_cli.arrays import distinct, slices
from mrsbe_cli.bounds.lanes import Lanes, lanes_bound
from mrsbe_cli.bounds.regions import Region, regions
from mrsbe_cli.bounds.travel import Travel
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.text import count, robot_listing

# A matrix over the V nodes is made only if it is small, or the edges fill a fair part of it.
_SMALL_MATRIX, _CELLS_AN_EDGE = 1 << 19, 12
# A round of weights takes a time that follows the number of tasks.
_TASK_ROUNDS, _ROUNDS_A_TASK = 4000, 4
_MOST_TASKS_FOR_ROUNDS = 400
_MOST_REGIONS = 3
_NEARLY = 0.9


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


class Bound(NamedTuple):
    """A time that no valid schedule beats, and the argument for it in a few words."""

    time: int
    argument: str


_KNOWN: WeakKeyDictionary[Graph, Bound] = WeakKeyDictionary()


def makespan_bound(graph: Graph) -> Bound:
    """Work out the bound, once for each graph. Of equal ones, the simplest argument is named."""
    if graph not in _KNOWN:
        bounds = list(_by_work(graph))
        most_cells = max(_SMALL_MATRIX, _CELLS_AN_EDGE * len(graph.moves.iv))
        if graph.tasks and len(graph.moves.iv) and graph.vertices**2 <= most_cells:
            bounds += _by_travel(graph)
        _KNOWN[graph] = max(bounds, key=lambda bound: bound.time)
    return _KNOWN[graph]


def _by_work(graph: Graph) -> Iterator[Bound]:
    work = Work(graph)
    yield Bound(work.shared(), "all work, shared evenly")
    time, robot = work.exclusive()
    yield Bound(time, f"the work that only robot {robot} can do")
    time, share = work.busiest()
    yield Bound(time, f"the {count(share, 'task')} that some robot must do")
    yield Bound(work.enabler_chain(), "a chain of enablers")


def _by_travel(graph: Graph) -> Iterator[Bound]:
    travel = Travel(graph)
    finishes = travel.earliest + travel.service + travel.way_home
    if finishes.max() == np.inf:
        return  # A task cannot be done, which `validate` reports.
    last_task = graph.first_task + int(finishes.argmax())
    yield Bound(int(finishes.max()) * travel.unit, f"the earliest end of task {last_task}")

    routes = Lanes(travel.service, travel.direct, travel.as_first_task, travel.to_terminal)
    best = lanes_bound(routes, _rounds(graph.tasks))
    yield Bound(best * travel.unit, "all work and travel, shared evenly")

    costs = travel.service + np.minimum(travel.direct.min(axis=0), travel.earliest)
    candidates = {(r.tasks.tobytes(), r.capacity): r for r in regions(graph, costs)}
    found = [region for region in candidates.values() if len(region.tasks) > region.capacity]
    found.sort(key=lambda region: -costs[region.tasks].sum() / region.capacity)
    if graph.tasks > _MOST_TASKS_FOR_ROUNDS:
        even_share = costs.sum() / graph.robots
        found = [r for r in found if costs[r.tasks].sum() / r.capacity > _NEARLY * even_share]
    for region in found[:_MOST_REGIONS]:
        lanes = _lanes_of(region, travel)
        time = lanes_bound(lanes, 0)
        # Weights add little, so they are worth their time only for a region that nearly leads.
        if time > _NEARLY * best:
            time = lanes_bound(lanes, _rounds(len(region.tasks)))
        best = max(best, time)
        yield Bound(time * travel.unit, _argument_of(region, graph))


def _rounds(tasks: int) -> int:
    if tasks > _MOST_TASKS_FOR_ROUNDS:
        return 0
    return min(_ROUNDS_A_TASK * tasks, _TASK_ROUNDS // tasks)


def _lanes_of(region: Region, travel: Travel) -> Lanes:
    tasks, capacity = region
    heads, tails = (
        np.tile(ends[tasks], (capacity, 1)) for ends in (travel.earliest, travel.way_home)
    )
    return Lanes(travel.service[tasks], travel.within(tasks), heads, tails)


def _argument_of(region: Region, graph: Graph) -> str:
    """Blame the reach where it alone keeps further robots out, and else the lack of room."""
    tasks, (robots, reached) = count(len(region.tasks), "task"), graph.moves.reach
    visitors = distinct(robots[np.isin(reached - graph.first_task, region.tasks)]).tolist()
    if len(visitors) <= region.capacity:
        verb = "reaches" if len(visitors) == 1 else "reach"
        return f"{tasks} that only {robot_listing(visitors)} {verb}"
    capacity = "one robot" if region.capacity == 1 else f"{region.capacity} robots"
    return f"{tasks} with room for only {capacity} at a time"
