"""Finds the pairs of robots that work in one place and yet have no collision."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mrsbe_cli.model.graph import Graph


class SharingPair(NamedTuple):
    robot1: int
    robot2: int
    shared_tasks: list[int]


def sharing_without_collision(graph: Graph, needs_two_tasks: bool = False) -> Iterator[SharingPair]:
    """Give, in order, each two robots that share a task and have no listed collision.

    They are found one by one, since a small file can have millions. With `needs_two_tasks`, two
    robots that have just one task between them are left out.
    """
    robots, tasks = graph.moves.reach
    is_shared = np.bincount(tasks)[tasks] > 1
    tasks_of: dict[int, set[int]] = {}
    robots_at: dict[int, list[int]] = {}
    for robot, task in zip(robots[is_shared].tolist(), tasks[is_shared].tolist(), strict=True):
        tasks_of.setdefault(robot, set()).add(task)
        robots_at.setdefault(task, []).append(robot)
    has_several = graph.moves.reach_sizes > 1
    with_several_at = {
        task: [r for r in there if has_several[r]] for task, there in robots_at.items()
    }
    for robot, its_tasks in tasks_of.items():
        partners_at = with_several_at if needs_two_tasks and not has_several[robot] else robots_at
        for other in sorted(set[int]().union(*(partners_at[task] for task in its_tasks))):
            if robot < other and (robot, other) not in graph.colliding_robots:
                yield SharingPair(robot, other, sorted(its_tasks & tasks_of[other]))
