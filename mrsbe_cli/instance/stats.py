"""Figures that describe an instance."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Ints, slices
from mrsbe_cli.bounds.makespan import makespan_bound
from mrsbe_cli.files.source import Origin
from mrsbe_cli.instance.instance import Instance, as_instance, graph_of
from mrsbe_cli.model import tables
from mrsbe_cli.model.enabling import NEVER
from mrsbe_cli.model.graph import Graph

_MOST_COLLIDING_TASKS = 5


class Times(NamedTuple):
    """The least, the mean and the greatest of some times."""

    min: int
    mean: float
    max: int


class RobotStatistics(NamedTuple):
    """One robot's figures. `shared_tasks` are those that another robot reaches too."""

    robot: int
    reachable_tasks: int
    shared_tasks: int
    edges: int


class PairStatistics(NamedTuple):
    """The collisions of two robots.

    `density` is the share of pairs of tasks in their reach that collide; None with no pair.
    """

    robot1: int
    robot2: int
    collisions: int
    density: float | None


class TaskStatistics(NamedTuple):
    """A task, and how many collision rows name it."""

    task: int
    collisions: int


class Statistics(NamedTuple):
    """The figures of ``mrsbe stats``, under the names of its JSON keys.

    `enabler_depth` is ``None`` if a task is never enabled, and the times are ``None`` if there
    is no task or no IV. `per_robot_pair` holds only pairs with a collision. `bound_argument` says
    in a few words what sets `makespan_lower_bound`. `density` is that of all pairs of robots
    together. `tasks_per_round` starts at round 1, and `most_colliding_tasks` has up to five.
    """

    path: str
    name: str
    robots: int
    tasks: int
    vertices: int
    intermediate_nodes: int
    collisions: int
    shared_tasks: int
    enabler_depth: int | None
    makespan_lower_bound: int
    service_time: Times | None
    travel_time: Times | None
    per_robot: tuple[RobotStatistics, ...]
    per_robot_pair: tuple[PairStatistics, ...]
    bound_argument: str = ""
    density: float | None = None
    tasks_per_round: tuple[int, ...] = ()
    most_colliding_tasks: tuple[TaskStatistics, ...] = ()


def statistics(instance: Instance | Origin, *, ignore: Iterable[str] = ()) -> Statistics:
    """Work out sizes, reach, times, collision density, enabler depth and a makespan bound."""
    instance = as_instance(instance, ignore)
    graph = graph_of(instance)
    moves = graph.moves
    robots, tasks = moves.reach
    is_shared = np.bincount(tasks, minlength=graph.vertices) > 1
    shared = np.bincount(robots[is_shared[tasks]], minlength=graph.robots)
    per_robot = zip(
        moves.reach_sizes.tolist(), shared.tolist(), moves.edge_counts.tolist(), strict=True
    )
    labels, _, _, times = graph.data.v_nodes
    bound, by_task = makespan_bound(graph), tables.tasks(graph)
    pairs, density = _pairs_and_density(graph)
    rounds = by_task["round"]
    return Statistics(
        path=instance.path,
        name=instance.name,
        robots=instance.robots,
        tasks=instance.tasks,
        vertices=instance.vertices,
        intermediate_nodes=instance.intermediate_nodes,
        collisions=instance.collisions,
        shared_tasks=int(is_shared.sum()),
        enabler_depth=graph.enabling.depth,
        makespan_lower_bound=bound.time,
        service_time=_times(times[labels >= graph.first_task]),
        travel_time=_times(graph.data.ivs.time),
        per_robot=tuple(RobotStatistics(robot, *row) for robot, row in enumerate(per_robot)),
        per_robot_pair=pairs,
        bound_argument=bound.argument,
        density=density,
        tasks_per_round=tuple(np.bincount(rounds[rounds != NEVER])[1:].tolist()),
        most_colliding_tasks=_most_colliding(by_task["task"], by_task["collisions"]),
    )


def _most_colliding(tasks: Ints, collisions: Ints) -> tuple[TaskStatistics, ...]:
    rows = np.argsort(-collisions, kind="stable")[:_MOST_COLLIDING_TASKS]
    return tuple(TaskStatistics(int(tasks[r]), int(collisions[r])) for r in rows if collisions[r])


def _times(times: Ints) -> Times | None:
    return Times(int(times.min()), float(times.mean()), int(times.max())) if len(times) else None


def _pairs_and_density(graph: Graph) -> tuple[tuple[PairStatistics, ...], float | None]:
    node1, robot1, node2, robot2 = graph.ordered_collisions
    rows = between_tasks = _count_by_pair(graph, robot1, robot2)
    robots, nodes = graph.colliding_places
    are_all_tasks = ((nodes >= graph.first_task) & graph.moves.visits(robots, nodes)).all()
    if not are_all_tasks or graph.collision_set.size < len(node1):
        counts = np.minimum(node1, node2) >= graph.first_task
        counts &= graph.moves.visits(robot1, node1) & graph.moves.visits(robot2, node2)
        counts[graph.collision_set.repeats()[0]] = False
        between_tasks = _count_by_pair(graph, robot1[counts], robot2[counts])
    reached = graph.moves.reach_sizes.tolist()
    pairs = []
    for key in sorted(rows):
        first, second = divmod(key, graph.robots)
        possible = reached[first] * reached[second]
        density = between_tasks.get(key, 0) / possible if possible else None
        pairs.append(PairStatistics(first, second, rows[key], density))
    all_possible = (sum(reached) ** 2 - sum(size**2 for size in reached)) // 2
    return tuple(pairs), sum(between_tasks.values()) / all_possible if all_possible else None


def _count_by_pair(graph: Graph, robots1: Ints, robots2: Ints) -> dict[int, int]:
    counts: dict[int, int] = {}
    for part in slices(len(robots1)):
        keys = robots1[part].astype(np.int64) * graph.robots + robots2[part].astype(np.int64)
        if graph.robots**2 <= len(keys):
            sizes = np.bincount(keys)
            keys, sizes = np.flatnonzero(sizes), sizes[sizes > 0]
        else:
            keys, sizes = np.unique(keys, return_counts=True)
        for key, size in zip(keys.tolist(), sizes.tolist(), strict=True):
            counts[key] = counts.get(key, 0) + size
    return counts
