"""Finds sets of tasks on which only a few robots can be at once. Tasks count from 0 here."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Bools, Floats, Ints, slices
from mrsbe_cli.model.graph import Graph

_MOST_ROOM = 4
_MOST_GROUPS = 64
# The effort for each size of region. It bears on how good the bound is, never on its truth.
_STEPS = 25_000
_MOST_SEEDS = 60


class Region(NamedTuple):
    tasks: Ints
    capacity: int
    """How many robots can hold its tasks at one time."""


def regions(graph: Graph, costs: Floats) -> Iterator[Region]:
    """Give the regions that look costliest for their capacity, where a task has this cost."""
    reaches = np.zeros((graph.robots, graph.tasks), bool)
    reaches[graph.moves.reach[0], graph.moves.reach[1] - graph.first_task] = True
    yield from _by_reach(reaches)
    together = _can_be_held_together(graph, reaches)
    packed = np.packbits(together, axis=1, bitorder="little")
    grower = _Grower([int.from_bytes(row.tobytes(), "little") for row in packed], costs)
    for capacity in range(1, min(graph.robots, _MOST_ROOM + 1)):
        yield Region(grower.best_region(capacity), capacity)


def _by_reach(reaches: Bools) -> Iterator[Region]:
    """For each set of robots that share a task, the tasks that no other robot reaches."""
    packed = np.packbits(reaches, axis=0).T
    groups = {group.tobytes(): task for task, group in enumerate(packed)}
    for task in list(groups.values())[:_MOST_GROUPS]:
        if not (group := reaches[:, task]).all() and group.any():
            yield Region(np.flatnonzero(~reaches[~group].any(axis=0)), int(group.sum()))


def _can_be_held_together(graph: Graph, reaches: Bools) -> Bools:
    """For each two tasks, whether some two robots can be on them with no collision."""
    tasks = slice(graph.first_task, None)
    table = graph.collision_set.table()
    if table is None:
        return _count_together(graph, reaches)
    together = np.zeros((graph.tasks, graph.tasks), bool)
    for first, second in combinations(range(graph.robots), 2):
        together |= (reaches[first, :, None] & reaches[second]) > table[first, tasks, second, tasks]
    together |= together.T
    np.fill_diagonal(together, False)
    return together


def _count_together(graph: Graph, reaches: Bools) -> Bools:
    """As `_can_be_held_together`, where collisions are few: by counting pairs of robots."""
    first, as_numbers = graph.first_task, reaches.astype(np.int32)
    robots_at = as_numbers.sum(axis=0, dtype=np.int32)
    pairs = robots_at[:, None] * robots_at
    for reach, ones in zip(reaches, as_numbers, strict=True):
        pairs[reach] -= ones  # One robot is not two.
    is_new = np.ones(len(graph.ordered_collisions.node1), bool)
    is_new[graph.collision_set.repeats()[0]] = False
    colliding = np.zeros(graph.tasks**2, np.int32)
    for part in slices(len(is_new)):
        node1, robot1, node2, robot2 = (c[part].astype(np.intp) for c in graph.ordered_collisions)
        counts = is_new[part] & (np.minimum(node1, node2) >= first) & (robot1 != robot2)
        task1, task2 = node1[counts] - first, node2[counts] - first
        can_happen = reaches[robot1[counts], task1] & reaches[robot2[counts], task2]
        np.add.at(colliding, (task1 * graph.tasks + task2)[can_happen], np.int32(1))
    by_tasks = colliding.reshape(graph.tasks, -1)
    together: Bools = pairs > by_tasks + by_tasks.T
    np.fill_diagonal(together, False)
    return together


class _Grower:
    """Grows regions task by task. `partners` has, as bits, the tasks that can be held with each."""

    def __init__(self, partners: Sequence[int], costs: Floats) -> None:
        self._partners, self._costs = partners, costs
        self._steps_left = 0

    def best_region(self, capacity: int) -> Ints:
        """Grow a region around each of some tasks, and return the costliest."""
        self._steps_left = _STEPS
        company = np.array([partners.bit_count() for partners in self._partners])
        best: list[int] = []
        for seed in company.argsort(kind="stable")[:_MOST_SEEDS]:
            # Tasks that have the same partners as the seed lie near it.
            of_seed = self._partners[seed]
            unlike = np.array([(of_seed ^ partners).bit_count() for partners in self._partners])
            for order in (unlike, unlike + 2 * company):
                region = self._grow(order.argsort(kind="stable").tolist(), capacity)
                if self._costs[region].sum() > self._costs[best].sum() or not best:
                    best = region
            self._steps_left -= len(company) ** 2 // 50
            if self._steps_left <= 0:
                break
        return np.array(sorted(best), np.intp)

    def _grow(self, order: list[int], capacity: int) -> list[int]:
        region, bits = [], 0
        for task in order:
            if not self._may_hold(bits & self._partners[task], capacity):
                region.append(task)
                bits |= 1 << task
        return region

    def _may_hold(self, tasks: int, robots: int) -> bool:
        """Whether so many robots can be on these tasks at once. True if the effort is spent."""
        self._steps_left -= 1
        if robots == 1:
            return tasks != 0
        while tasks.bit_count() >= robots:
            task = tasks.bit_length() - 1
            tasks ^= 1 << task
            if self._steps_left <= 0 or self._may_hold(tasks & self._partners[task], robots - 1):
                return True
        return False
