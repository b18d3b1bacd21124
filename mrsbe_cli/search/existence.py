"""Finds some schedule for an instance, or proves that it has none. It does not optimise."""

from contextlib import suppress
from typing import NamedTuple

from mrsbe_cli.model.graph import Graph
from mrsbe_cli.search.bitsets import has
from mrsbe_cli.search.engine import Budget, Ends, JointStep, OutOfSteps, search
from mrsbe_cli.search.floor import Atlas, Floor, Manner
from mrsbe_cli.search.tracks import Order

# Each of these gets a few times the steps of a run with no dead end, and at most a tenth of all.
_QUICK_MANNERS: tuple[Manner, ...] = ("together", "upwards", "downwards")
_MOST_ROBOTS_TOGETHER = 64
_STEPS_A_NODE = 20


class Found(NamedTuple):
    routes: list[list[tuple[int, int]]]
    order: Order | None
    """The order of the steps, if the robots went one at a time and could start them earlier."""


class Impossible(NamedTuple):
    never_done: list[int] | None
    """The tasks that no sequence of steps gets to; None if that is not known."""


def find_schedule(graph: Graph, budget: Budget) -> Found | Impossible:
    """Find a schedule, or rule one out. May raise OutOfSteps. No starts may collide."""
    atlas, is_impossible = Atlas(graph, budget), False
    enough = _STEPS_A_NODE * graph.robots**2 * graph.vertices
    manners = _QUICK_MANNERS if graph.robots <= _MOST_ROBOTS_TOGETHER else _QUICK_MANNERS[1:]
    for manner in manners:
        with suppress(OutOfSteps):
            floor = Floor(atlas, manner, budget.share(10, enough))
            if (steps := search(floor)) is not None:
                found = _found(atlas, steps, floor.times)
                return found._replace(order=None) if manner == "together" else found
            is_impossible = True
            break
    try:
        floor = Floor(atlas, "everything", budget)
        if (steps := search(floor)) is not None:
            return _found(atlas, steps, floor.times)
    except OutOfSteps:
        if is_impossible:
            return Impossible(None)
        raise
    tasks = range(graph.first_task, graph.vertices)
    return Impossible([task for task in tasks if not has(floor.ever_done, task)])


def _found(atlas: Atlas, steps: list[JointStep[Ends]], times: list[int]) -> Found:
    order: Order = []
    routes = [[(2 * robot, 0)] for robot in range(atlas.graph.robots)]
    for step, time in zip(steps, times[1:], strict=True):
        order.append({robot: len(routes[robot]) for robot in step})
        for robot, stand in step.items():
            routes[robot].append((atlas.label(robot, stand), time))
    return Found(routes, order)
