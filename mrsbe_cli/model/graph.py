"""The indexes and relations derived from an instance's data, each cached on first use."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, LabelIndex, TupleSet
from mrsbe_cli.model.data import Collisions, InstanceData, Lines
from mrsbe_cli.model.enabling import Enabling
from mrsbe_cli.model.moves import Moves


class Citation(NamedTuple):
    """A row of an instance, and where it stands if it has a file."""

    path: str
    line: int | None
    row: str

    @property
    def place(self) -> str:
        return f"{self.path}:{self.line}" if self.line else "the instance"

    def __str__(self) -> str:
        return f"{self.place} lists `{self.row}`"


class Graph:
    """An instance's data, with the indexes and sets that are derived from it.

    The rules use it before the data is known to be sound, so rows may name labels and robots that
    do not exist. Every label below `vertices` counts as a V node, declared or not. That way a lost
    V line is one fault, and not a fault of every row that names it.
    """

    def __init__(self, data: InstanceData, path: str, lines: Lines | None = None) -> None:
        self.data, self.path, self.lines = data, path, lines
        self.robots, self.vertices = data.robots, data.vertices
        self.first_task = 2 * self.robots
        self.tasks = self.vertices - self.first_task
        self.task_labels = range(self.first_task, self.vertices)

    def without_lines(self) -> "Graph":
        """The same graph, with all that it has worked out."""
        graph = Graph(self.data, self.path)
        vars(graph).update(vars(self), lines=None)
        return graph

    def under_name(self, path: str) -> "Graph":
        """The same graph, which cites its lines under another path."""
        graph = Graph(self.data, path)
        vars(graph).update(vars(self), path=path)
        return graph

    def kind(self, node: int) -> str:
        if node < self.first_task:
            return "terminal" if node % 2 else "start"
        return "task" if node < self.vertices else "IV"

    def is_task(self, node: int) -> bool:
        return self.first_task <= node < self.vertices

    def describe(self, node: int) -> str:
        if node < self.first_task:
            return f"robot {node // 2}'s {self.kind(node)} (node {node})"
        return f"{self.kind(node)} {node}"

    def cite(self, table: str, row: int) -> Citation:
        """Quote a row of `collisions` or `enablers`."""
        if table == "enablers":
            task, *enablers = self.data.enablers.row(row)
            text = " ".join(map(str, [task, *enablers[:8]]))
            if len(enablers) > 8:
                text += " ..."
        else:
            text = " ".join(str(column[row]) for column in self.data.collisions)
        return Citation(self.path, line_of(self, table, row), text)

    @cached_property
    def v_index(self) -> LabelIndex:
        return LabelIndex(self.data.v_nodes.label)

    @cached_property
    def v_rows(self) -> Ints:
        """By label, the row that declares a V node, or -1."""
        return self.v_index.find(np.arange(self.vertices))

    @cached_property
    def v_times(self) -> list[int]:
        times: list[int] = self.data.v_nodes.time[self.v_rows].tolist()
        return times

    @cached_property
    def iv_index(self) -> LabelIndex:
        return LabelIndex(self.data.ivs.label)

    @cached_property
    def iv_of_edge(self) -> Ints:
        """For each edge, the row that declares its IV, or -1."""
        return self.iv_index.find(self.data.edges.iv)

    @cached_property
    def edge_of_iv(self) -> Ints:
        """For each row of the IVs its edge, or -1. A spare last entry answers for the row -1."""
        edges = np.full(len(self.data.ivs.label) + 1, -1, self.iv_of_edge.dtype)
        edges[self.iv_of_edge] = np.arange(len(self.iv_of_edge), dtype=edges.dtype)
        return edges

    def edge_rows(self, labels: Ints) -> Ints:
        """For each label the edge that has it as its IV, or -1."""
        return self.edge_of_iv.take(self.iv_index.find(labels))

    def travel_times(self, edges: Ints | slice) -> Ints:
        return self.data.ivs.time.take(self.iv_of_edge[edges])

    @cached_property
    def moves(self) -> Moves:
        return Moves(self.data)

    @cached_property
    def enabling(self) -> Enabling:
        return Enabling(self.data)

    @cached_property
    def sound_collisions(self) -> Ints | None:
        """The rows that name V nodes and robots that exist; None if all do."""
        sizes = (self.vertices, self.robots) * 2
        pairs = list(zip(self.data.collisions, sizes, strict=True))
        if all(column.max(initial=0) < size for column, size in pairs):
            return None
        return np.flatnonzero(np.logical_and.reduce([column < size for column, size in pairs]))

    def collision_rows(self, indices: Ints) -> Ints:
        """Turns places in `ordered_collisions` into rows of the data."""
        return indices if self.sound_collisions is None else self.sound_collisions[indices]

    @cached_property
    def ordered_collisions(self) -> Collisions:
        columns = self.data.collisions
        if self.sound_collisions is not None:
            columns = Collisions(*(column[self.sound_collisions] for column in columns))
        return lower_robot_first(*columns)

    @cached_property
    def collision_set(self) -> TupleSet:
        """The set of collisions as (robot, node, robot, node), with the lower robot first."""
        node1, robot1, node2, robot2 = self.ordered_collisions
        return TupleSet((robot1, node1, robot2, node2), (self.robots, self.vertices) * 2)

    @cached_property
    def colliding_places(self) -> tuple[Ints, Ints]:
        """The (robot, node) pairs that some collision names. One may stand twice."""
        sides = [self.collision_set.pairs(at, at + 1) for at in (0, 2)]
        robots, nodes = map(np.concatenate, zip(*sides, strict=True))
        return robots, nodes

    @cached_property
    def colliding_robots(self) -> set[tuple[int, int]]:
        """The pairs of robots that have a collision, the lower one first."""
        lower, higher = self.collision_set.pairs(0, 2)
        return set(zip(lower.tolist(), higher.tolist(), strict=True))

    def listed(self, node1: Ints, robot1: Ints, node2: Ints, robot2: Ints) -> Bools:
        """Evaluate h, for V nodes and robots that exist."""
        node1, robot1, node2, robot2 = lower_robot_first(node1, robot1, node2, robot2)
        return self.collision_set.contains(robot1, node1, robot2, node2)


def line_of(graph: Graph, table: str, row: int) -> int | None:
    """Give the line of a table's row, or None if the instance has no file or the row is -1."""
    return getattr(graph.lines, table)[int(row)] if graph.lines and row >= 0 else None


def lower_robot_first(node1: Ints, robot1: Ints, node2: Ints, robot2: Ints) -> Collisions:
    swap = robot1 > robot2
    if not swap.any():
        return Collisions(node1, robot1, node2, robot2)
    lower, higher = np.minimum(robot1, robot2), np.maximum(robot1, robot2)
    return Collisions(np.where(swap, node2, node1), lower, np.where(swap, node1, node2), higher)
