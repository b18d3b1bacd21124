"""One object for rules and queries to ask; each part is worked out once, when first needed."""

from functools import cached_property

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, LabelIndex, TupleSet, repeats
from mrsbe_cli.model.enabling import Enabling
from mrsbe_cli.model.routes import Routes
from mrsbe_cli.model.shortfall import Shortfall
from mrsbe_cli.model.sizes import count_robots, count_vertices
from mrsbe_cli.read.document import Document
from mrsbe_cli.read.keywords import EDGE, NODE


class Graph:
    """Every label below `vertices` counts as a V node, declared or not.

    That way a lost V line is one fault, and not a fault of every row that names it.
    """

    def __init__(self, document: Document, full_reach: bool = False) -> None:
        self.document, self.full_reach = document, full_reach
        self.robots = count_robots(document)
        self.vertices = count_vertices(document)
        self.first_task = 2 * self.robots
        self.tasks = self.vertices - self.first_task
        self.is_sized = self.robots > 0 and self.tasks >= 0 and NODE not in document.muddled

    def kind(self, node: int) -> str:
        if node < self.first_task:
            return "terminal" if node % 2 else "start"
        return "task" if node < self.vertices else "IV"

    def describe(self, node: int) -> str:
        if node < self.first_task:
            return f"robot {node // 2}'s {self.kind(node)} (node {node})"
        return f"{self.kind(node)} {node}"

    @cached_property
    def v_index(self) -> LabelIndex:
        return LabelIndex(self.document.v_nodes.columns[0])

    @cached_property
    def v_rows(self) -> Ints:
        """By label, the row that declares a V node, or -1."""
        return self.v_index.find(np.arange(self.vertices))

    @cached_property
    def v_times(self) -> list[int]:
        times: list[int] = self.document.v_nodes.columns[1][self.v_rows].tolist()
        return times

    @cached_property
    def iv_index(self) -> LabelIndex:
        return LabelIndex(self.document.ivs.columns[0])

    @cached_property
    def iv_of_edge(self) -> Ints:
        """For each edge, the row that declares its IV, or -1."""
        return self.iv_index.find(self.document.edges.columns[1])

    @cached_property
    def undeclared_iv_edges(self) -> Ints:
        return np.flatnonzero(self.iv_of_edge < 0)

    @cached_property
    def iv_is_used(self) -> Bools:
        # The spare last entry takes the edges whose IV is -1.
        used = np.zeros(len(self.document.ivs) + 1, bool)
        used[self.iv_of_edge] = True
        return used[:-1]

    @cached_property
    def shared_ivs(self) -> tuple[Ints, Ints]:
        """The edges whose IV an earlier edge has, and those earlier edges."""
        with_iv = len(self.iv_of_edge) - len(self.undeclared_iv_edges)
        if with_iv == np.count_nonzero(self.iv_is_used):
            return np.zeros(0, np.intp), np.zeros(0, np.intp)
        later, first = repeats(self.iv_of_edge)
        declared = self.iv_of_edge[later] >= 0
        return later[declared], first[declared]

    @cached_property
    def routes(self) -> Routes:
        return Routes(self.document, self.robots, self.vertices)

    @property
    def reach_is_known(self) -> bool:
        return self.is_sized and EDGE not in self.document.partial and self.routes.owners_are_known

    @cached_property
    def enabling(self) -> Enabling:
        return Enabling(self.document, self.robots, self.vertices)

    @cached_property
    def shortfall(self) -> Shortfall:
        return Shortfall(self.routes, self.enabling, self.robots, self.tasks)

    @cached_property
    def sound_collisions(self) -> Ints | None:
        """The rows that name V nodes and robots that exist; None if all do."""
        columns = self.document.collisions.columns
        sizes = (self.vertices, self.robots) * 2
        pairs = list(zip(columns, sizes, strict=True))
        if all(column.max(initial=0) < size for column, size in pairs):
            return None
        return np.flatnonzero(np.logical_and.reduce([column < size for column, size in pairs]))

    def collision_rows(self, indices: Ints) -> Ints:
        """Turns places in `ordered_collisions` into rows of the file."""
        return indices if self.sound_collisions is None else self.sound_collisions[indices]

    @cached_property
    def ordered_collisions(self) -> tuple[Ints, Ints, Ints, Ints]:
        columns = self.document.collisions.columns
        if self.sound_collisions is not None:
            columns = [column[self.sound_collisions] for column in columns]
        return lower_robot_first(*columns)

    @cached_property
    def collision_set(self) -> TupleSet:
        """(robot, node, robot, node), with the lower robot first."""
        node1, robot1, node2, robot2 = self.ordered_collisions
        return TupleSet((robot1, node1, robot2, node2), (self.robots, self.vertices) * 2)


def lower_robot_first(
    node1: Ints, robot1: Ints, node2: Ints, robot2: Ints
) -> tuple[Ints, Ints, Ints, Ints]:
    swap = robot1 > robot2
    if not swap.any():
        return node1, robot1, node2, robot2
    lower, higher = np.minimum(robot1, robot2), np.maximum(robot1, robot2)
    return np.where(swap, node2, node1), lower, np.where(swap, node1, node2), higher
