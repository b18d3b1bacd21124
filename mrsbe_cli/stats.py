"""Figures that describe an instance."""

from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Ints, slices
from mrsbe_cli.instance import Instance
from mrsbe_cli.model.bound import makespan_lower_bound
from mrsbe_cli.model.graph import Graph


class Times(NamedTuple):
    min: int
    mean: float
    max: int


class RobotStatistics(NamedTuple):
    """`shared_tasks` are those of its reach that another robot reaches too."""

    robot: int
    reachable_tasks: int
    shared_tasks: int
    edges: int


class PairStatistics(NamedTuple):
    """`density` is collisions per pair of tasks that the two reach; None without such a pair."""

    robot1: int
    robot2: int
    collisions: int
    density: float | None


class Statistics(NamedTuple):
    """The figures of ``mrsbe stats``, under the names of its JSON keys.

    `enabler_depth` is ``None`` if a task is never enabled, and the times are ``None`` if there
    is no task or no IV. `per_robot_pair` holds only pairs with a collision.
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


def statistics(instance: Instance) -> Statistics:
    """Sizes, reach, times, collision density, enabler depth and a makespan bound."""
    graph = instance._graph
    routes = graph.routes
    robots, tasks = routes.reach
    is_shared = np.bincount(tasks, minlength=graph.vertices) > 1
    shared = np.bincount(robots[is_shared[tasks]], minlength=graph.robots)
    per_robot = zip(
        routes.reach_sizes.tolist(), shared.tolist(), routes.edge_counts.tolist(), strict=True
    )
    labels, times, _ = graph.document.v_nodes.columns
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
        makespan_lower_bound=makespan_lower_bound(graph),
        service_time=_times(times[labels >= graph.first_task]),
        travel_time=_times(graph.document.ivs.columns[1]),
        per_robot=tuple(RobotStatistics(robot, *row) for robot, row in enumerate(per_robot)),
        per_robot_pair=_pairs(graph),
    )


def _times(times: Ints) -> Times | None:
    return Times(int(times.min()), float(times.mean()), int(times.max())) if len(times) else None


def _pairs(graph: Graph) -> tuple[PairStatistics, ...]:
    _, robots1, _, robots2 = graph.ordered_collisions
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
    reached = graph.routes.reach_sizes.tolist()
    pairs = []
    for key in sorted(counts):
        first, second = divmod(key, graph.robots)
        possible = reached[first] * reached[second]
        density = counts[key] / possible if possible else None
        pairs.append(PairStatistics(first, second, counts[key], density))
    return tuple(pairs)
