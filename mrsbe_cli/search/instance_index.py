"""Cached look-ups into an instance for the schedule search. Sets of nodes are bitsets."""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

import numpy as np

from mrsbe_cli.arrays import Ints
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.model.lookup import iv_lookup, time_lookup
from mrsbe_cli.search.engine import ARRAY_CALL_STEPS, Budget, Ends


class InstanceIndex:
    """What a search asks of an instance, each answer worked out once."""

    def __init__(self, graph: Graph, budget: Budget) -> None:
        self.graph, self._budget = graph, budget
        self.neighbours: list[set[int]] = [set() for _ in range(graph.robots)]
        """For each robot, those that it has any collision with."""
        for first, second in sorted(graph.colliding_robots):
            if first != second:
                self.neighbours[first].add(second)
                self.neighbours[second].add(first)
        self.iv, self.time = iv_lookup(graph), time_lookup(graph)
        self.colliding = set(zip(*(c.tolist() for c in graph.colliding_places), strict=True))
        self._sharing = np.bincount(graph.moves.reach[1], minlength=graph.vertices)
        self.robots_of = [0] * graph.vertices
        for robot, task in zip(*(column.tolist() for column in graph.moves.reach), strict=True):
            self.robots_of[task] |= 1 << robot
        self.nodes = cache(graph.moves.nodes_of)
        self.reach = lru_cache(1 << 12)(lambda robot: self.bits(graph.moves.reach_of(robot)))
        self.enables = lru_cache(1 << 12)(lambda node: self.bits(graph.enabling.enabled_by[node]))
        self.tasks_from = lru_cache(1 << 12)(self._tasks_from)
        self.conflicts = lru_cache(1 << 16)(self._conflicts)

    def bits(self, nodes: Ints | list[int]) -> int:
        """Make a set from labels, or from a flag for each V node."""
        self._budget.spend(ARRAY_CALL_STEPS + self.graph.vertices // 10_000)
        flags = np.zeros(self.graph.vertices, bool)
        flags[nodes] = True
        return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")

    def _tasks_from(self, robot: int, tail: int) -> Sequence[int]:
        """List a robot's next tasks: first those that fewest can do, and then by distance."""
        self._budget.spend(ARRAY_CALL_STEPS)
        heads = self.nodes(robot)[2:]
        edges = self.graph.moves.find(np.full(len(heads), robot), np.full(len(heads), tail), heads)
        heads, edges = heads[edges >= 0], edges[edges >= 0]
        ordered = heads[np.lexsort((self.graph.travel_times(edges), self._sharing[heads]))]
        return ordered.astype(np.uint32).data

    def _conflicts(self, robot: int, node: int, other: int) -> int:
        """The nodes on which another robot collides with a robot on a node."""
        if (table := self.graph.collision_set.table()) is not None:
            is_lower = robot < other
            return self.bits(
                table[robot, node, other] if is_lower else table[other, :, robot, node]
            )
        nodes = self.nodes(other)
        own_node, robots, theirs = (np.full(len(nodes), value) for value in (node, robot, other))
        return self.bits(nodes[self.graph.listed(own_node, robots, nodes, theirs)])

    def label(self, robot: int, stand: Ends) -> int:
        return stand[0] if stand[0] == stand[1] else self.iv(robot, *stand) or 0


def has(bits: int, member: int) -> bool:
    return bool(bits >> member & 1)


def members(bits: int) -> Iterator[int]:
    """List a set's members, lowest first."""
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest
