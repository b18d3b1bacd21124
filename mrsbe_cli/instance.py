"""An instance in memory, and the questions it answers."""

from operator import index
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from mrsbe_cli.arrays import Bools, Ints
from mrsbe_cli.checker import first_error
from mrsbe_cli.collect import faults_to_keep
from mrsbe_cli.errors import InvalidFileError, QueryError
from mrsbe_cli.findings import Finding
from mrsbe_cli.model.collisions import CollisionFunction
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.read.parser import parse
from mrsbe_cli.read.source import Origin, Progress, Source

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


class Move(NamedTuple):
    """What an IV stands for: `robot` travels from V node `tail` to V node `head`."""

    robot: int
    tail: int
    head: int


class Collision(NamedTuple):
    """A listed collision, with the asked-about robot first, and its line in the file."""

    node1: int
    robot1: int
    node2: int
    robot2: int
    line: int


def as_listed(cause: Collision) -> str:
    """The collision with the lower robot first, as a file has it."""
    row = cause[:4] if cause.robot1 < cause.robot2 else cause[2:4] + cause[:2]
    return " ".join(map(str, row))


class Instance:
    """An MRSBE instance; get one from `read_instance`.

    Methods raise `QueryError` when asked about a node or robot that does not exist.

    Attributes
    ----------
    path, name
        Where it was read from, and its NAME.
    robots, tasks, vertices, intermediate_nodes, collisions
        The counts M, N, 2M+N, of IVs, and of collision rows.
    first_error
        ``None`` for a valid file. Otherwise its first error, which is of a kind that leaves
        every row readable, such as a missing edge.
    """

    def __init__(self, graph: Graph, first_error: Finding | None) -> None:
        self._graph = graph
        self._function = CollisionFunction(graph)
        self.path: str = graph.document.path
        self.name: str = graph.document.name
        self.robots: int = graph.robots
        self.tasks: int = graph.tasks
        self.vertices: int = graph.vertices
        self.intermediate_nodes: int = len(graph.document.ivs)
        self.collisions: int = len(graph.document.collisions)
        self.first_error = first_error

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {self.robots} robots, {self.tasks} tasks>"

    def _node(self, node: int) -> int:
        if reason := self._function.unknown_node(node := index(node)):
            raise QueryError(reason)
        return node

    def _v_node(self, node: int) -> int:
        if (node := self._node(node)) >= self.vertices:
            raise QueryError(f"node {node} is an IV; the V nodes are 0 to {self.vertices - 1}")
        return node

    def kind(self, node: int) -> str:
        """``"start"``, ``"terminal"``, ``"task"`` or ``"IV"``."""
        return self._graph.kind(self._node(node))

    def time(self, node: int) -> int:
        """A V node's service time, or an IV's travel time."""
        graph = self._graph
        if (node := self._node(node)) < self.vertices:
            return graph.v_times[node]
        return graph.document.ivs.row(graph.iv_index.row_of(node))[1]

    def coordinates(self, node: int) -> tuple[float, float]:
        """A V node's position."""
        x, y = self._graph.document.coordinates[self._graph.v_rows[self._v_node(node)]]
        return float(x), float(y)

    def reach(self, robot: int) -> list[int]:
        """H_r: the tasks that a robot has edges at, in order."""
        if reason := self._function.unknown_robot(index(robot)):
            raise QueryError(reason)
        tasks: list[int] = self._graph.routes.reach_of(index(robot)).tolist()
        return tasks

    def reached_by(self, node: int) -> list[int]:
        """The robots that can be on a node, in order."""
        if (node := self._node(node)) >= self.vertices:
            return [self.move(node).robot]
        if node < self._graph.first_task:
            return [node // 2]
        robots, tasks = self._graph.routes.reach
        found: list[int] = robots[tasks == node].tolist()
        return found

    def move(self, iv: int) -> Move:
        """g: an IV's robot and end points."""
        if (iv := self._node(iv)) < self.vertices:
            raise QueryError(f"node {iv} is a V node; IV labels start at {self.vertices}")
        row = int(self._function.edge_rows(np.array([iv], np.uint64))[0])
        if row < 0:
            raise QueryError(f"IV {iv} belongs to no edge")
        routes = self._graph.routes
        return Move(int(routes.robot[row]), int(routes.tail[row]), int(routes.head[row]))

    def enablers(self, node: int) -> list[int]:
        """The nodes of which any one enables a task, in file order. Empty if it needs none."""
        return list(dict.fromkeys(self._graph.enabling.enablers_of[self._v_node(node)]))

    def enables(self, node: int) -> list[int]:
        """The tasks that name a V node as an enabler, in order."""
        return sorted(set(self._graph.enabling.enabled_by[self._v_node(node)]))

    def listed_collision(self, node1: int, robot1: int, node2: int, robot2: int) -> bool:
        """h: whether the file lists a collision of two V nodes, in either order."""
        return self.collides(self._v_node(node1), robot1, self._v_node(node2), robot2)

    def collides(self, node1: int, robot1: int, node2: int, robot2: int) -> bool:
        """f: whether two robots collide on these nodes, which may be V nodes or their own IVs."""
        query = index(node1), index(robot1), index(node2), index(robot2)
        self._function.check(*query, None)
        return bool(self._function.collide(*np.array(query, np.uint64)[:, None])[0])

    def collides_many(
        self, nodes1: "ArrayLike", robots1: "ArrayLike", nodes2: "ArrayLike", robots2: "ArrayLike"
    ) -> Bools:
        """f for integer arrays, which are broadcast against each other.

        Raises
        ------
        QueryError
            For the first query that cannot be asked; its `index` is the flat position.
        """
        columns = np.broadcast_arrays(*map(_integers, (nodes1, robots1, nodes2, robots2)))
        answers = self._function.collide(*(column.ravel() for column in columns))
        return answers.reshape(columns[0].shape)

    def collision_causes(self, node1: int, robot1: int, node2: int, robot2: int) -> list[Collision]:
        """The listed collisions that make f true, in file order; none if f is false."""
        node1, robot1, node2, robot2 = map(index, (node1, robot1, node2, robot2))
        self._function.check(node1, robot1, node2, robot2, None)
        ends = self._function.ends_of(node2, robot2)
        return self._listed(node1, robot1, (ends, robot2))

    def conflicts(self, node: int, robot: int) -> list[Collision]:
        """For each V node and robot that collide with this stay, the first line that says so.

        Ordered by `robot2`, then `node2`.
        """
        if reason := self._function.objection(node := index(node), robot := index(robot)):
            raise QueryError(reason)
        first = {(found.robot2, found.node2): found for found in self._listed(node, robot)[::-1]}
        return [first[key] for key in sorted(first)]

    def _listed(
        self, node: int, robot: int, against: tuple[list[int], int] | None = None
    ) -> list[Collision]:
        table = self._graph.document.collisions
        return [
            Collision(end, robot, other, other_robot, table.line(row))
            for row, end, other, other_robot in self._function.opponents(node, robot)
            if against is None or (other_robot == against[1] and other in against[0])
        ]


def _integers(values: Any) -> Ints:
    array = np.asarray(values)
    if array.dtype.kind in "iu":
        return array
    if isinstance(values, list | tuple) and all(type(v) is int and 0 <= v < 2**64 for v in values):
        return np.array(values, np.uint64)  # NumPy makes floats of labels on both sides of 2**63.
    raise QueryError(f"nodes and robots must be integers of at most 64 bits, not {array.dtype}")


def read_instance(source: Origin, *, progress: Progress | None = None) -> Instance:
    """Read an instance.

    Parameters
    ----------
    source
        A path, ``"-"`` for standard input, or a binary stream; plain or compressed.
    progress
        Called with the bytes read so far and the total, or ``None`` for a pipe.

    Raises
    ------
    ReadError
        If the file is missing, unreadable, a corrupt archive, or past a limit.
    InvalidFileError
        If a line cannot be read, the file is cut short, or rows contradict each other.
    """
    with Source(source, progress) as opened:
        graph = Graph(parse(opened, faults_to_keep()))
        if cause := first_error(graph, opened, lambda rule: rule.blocks_answers):
            raise InvalidFileError(opened.name, cause)
        return Instance(graph, first_error(graph, opened, lambda rule: not rule.blocks_answers))
