"""Finds some schedule for an instance, or proves that it has none. It does not optimise."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from mrsbe_cli.model.graph import Graph
from mrsbe_cli.search.engine import Budget, Ends, JointStep, OutOfSteps, search
from mrsbe_cli.search.free_routing import FreeRouting, Strategy
from mrsbe_cli.search.instance_index import InstanceIndex, has
from mrsbe_cli.search.obstruction import Obstruction, Places, find_obstruction
from mrsbe_cli.search.planner import plans
from mrsbe_cli.search.tracks import Order

# A quick search gets a few times the steps of a run with no dead end, and at most a tenth of all.
_STEPS_A_NODE = 20
_MOST_ROBOTS_TOGETHER = 64
# Up to this many places, trying everything is quick, and names every task that is never done.
_FEW_PLACES = 18


class Found(NamedTuple):
    routes: list[list[tuple[int, int]]]
    order: Order | None
    """The order of the steps, if the robots went one at a time and could start them earlier."""


class Impossible(NamedTuple):
    never_done: list[int] | None
    """The tasks that no sequence of steps gets to; None if that is not known."""


Attempt = Callable[[InstanceIndex, Budget], Found | Impossible | Obstruction | None]


def find_schedule(graph: Graph, budget: Budget) -> Found | Impossible | Obstruction:
    """Find a schedule, or rule one out. May raise OutOfSteps. No starts may collide."""
    index = InstanceIndex(graph, budget)
    for attempt in _attempts(graph):
        with suppress(OutOfSteps):
            result = attempt(index, budget)
            if result == Impossible(None):
                # A quick search prunes, so it does not see which tasks are never done.
                with suppress(OutOfSteps):
                    return _try_everything(index, budget)
            if result is not None:
                return result
    return _try_everything(index, budget)


def _attempts(graph: Graph) -> list[Attempt]:
    """List what to try before everything is tried, with the most promising first."""
    together: Attempt = partial(_quick_search, "together")
    in_turn: list[Attempt] = [
        partial(_quick_search, "upwards"),
        partial(_quick_search, "downwards"),
    ]
    if graph.robots > _MOST_ROBOTS_TOGETHER:
        return [*in_turn, _prove, _plan]
    if graph.robots * graph.tasks <= _FEW_PLACES:
        return [together, *in_turn]
    if (graph.colliding_places[1] < graph.first_task).any():
        return [_prove, together, _plan, *in_turn]
    return [together, _plan, *in_turn]


def _quick_search(strategy: Strategy, index: InstanceIndex, budget: Budget) -> Found | Impossible:
    enough = _STEPS_A_NODE * index.graph.robots**2 * index.graph.vertices
    space = FreeRouting(index, strategy, budget.share(10, enough))
    if (steps := search(space)) is None:
        return Impossible(None)
    found = _found(index, steps, space.times)
    return found._replace(order=None) if strategy == "together" else found


def _prove(index: InstanceIndex, budget: Budget) -> Obstruction | None:
    return find_obstruction(Places(index.graph, budget.share(10)))


def _plan(index: InstanceIndex, budget: Budget) -> Found | None:
    """Plan the tasks, and leave the ways home to the search, since they may need joint steps."""
    share = budget.share(2)
    for steps in plans(index, share):
        with suppress(OutOfSteps):
            space = FreeRouting(index, "everything", share.share(10))
            for step in steps:
                space.take(step)
            if (ways_home := search(space)) is not None:
                return _found(index, steps + ways_home, space.times)
        share.spend(1 + len(steps))
    return None


def _try_everything(index: InstanceIndex, budget: Budget) -> Found | Impossible:
    space = FreeRouting(index, "everything", budget)
    if (steps := search(space)) is not None:
        return _found(index, steps, space.times)
    tasks = range(index.graph.first_task, index.graph.vertices)
    return Impossible([task for task in tasks if not has(space.ever_done, task)])


def _found(index: InstanceIndex, steps: list[JointStep[Ends]], times: list[int]) -> Found:
    order: Order = []
    routes = [[(2 * robot, 0)] for robot in range(index.graph.robots)]
    for step, time in zip(steps, times[1:], strict=True):
        order.append({robot: len(routes[robot]) for robot in step})
        for robot, stand in step.items():
            routes[robot].append((index.label(robot, stand), time))
    return Found(routes, order)
