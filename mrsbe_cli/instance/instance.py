"""An instance in memory, and the questions it answers."""

from collections.abc import Callable, Iterable
from functools import cached_property
from operator import index
from typing import TYPE_CHECKING, Any, NamedTuple, Never, SupportsIndex

import numpy as np

from mrsbe_cli.arrays import Bools, Ints
from mrsbe_cli.errors import ArgumentError, QueryError, check_switches
from mrsbe_cli.files.source import Origin, Progress
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.instance.arguments import are_aligned
from mrsbe_cli.instance.load import checked_names, read_for_answers
from mrsbe_cli.model import lookup, tables
from mrsbe_cli.model.collisions import CollisionFunction
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.model.moves import Move

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


class Collision(NamedTuple):
    """A listed collision, with the asked-about robot first, and its line if it has a file."""

    node1: int
    robot1: int
    node2: int
    robot2: int
    line: int | None


class Instance:
    """An MRSBE instance, which never changes. Get one from `read_instance` or `build_instance`.

    Methods raise `QueryError` when asked about a node or robot that does not exist. A table is a
    dict of read-only columns; a matrix is the caller's own. Integers in both have 64 bits.

    Attributes
    ----------
    path, name
        Where it was read from, and its NAME.
    robots, tasks, vertices, intermediate_nodes, collisions
        The counts M, N, 2M+N, of IVs, and of collision rows.
    task_labels
        The tasks, as a range.
    first_error
        ``None`` for a valid file. Otherwise its first error, which for a file that was read is
        one of ``collision-order`` and ``node-order``.
    """

    path: str
    name: str
    robots: int
    tasks: int
    vertices: int
    intermediate_nodes: int
    collisions: int
    task_labels: range
    first_error: Finding | None
    _graph: Graph
    _function: CollisionFunction

    def __init__(self, graph: Graph, first_error: Finding | None = None) -> None:
        vars(self).update(
            _graph=graph,
            _function=CollisionFunction(graph),
            path=graph.path,
            name=graph.data.name,
            robots=graph.robots,
            tasks=graph.tasks,
            vertices=graph.vertices,
            intermediate_nodes=len(graph.data.ivs.label),
            collisions=len(graph.data.collisions.node1),
            task_labels=graph.task_labels,
            first_error=first_error,
        )

    def __setattr__(self, name: str, value: object = None) -> Never:
        raise AttributeError(f"an Instance cannot be changed ({name}); `replace` gives a copy")

    __delattr__ = __setattr__

    def __reduce__(self) -> tuple[Any, ...]:
        graph = self._graph
        return Instance, (Graph(graph.data, graph.path, graph.lines), self.first_error)

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {self.robots} robots, {self.tasks} tasks>"

    @cached_property
    def _time(self) -> Callable[[int], int | None]:
        return lookup.time_lookup(self._graph)

    @cached_property
    def _move(self) -> Callable[[int], Move | None]:
        return lookup.move_lookup(self._graph)

    @cached_property
    def _iv(self) -> Callable[[int, int, int], int | None]:
        return lookup.iv_lookup(self._graph)

    @cached_property
    def _collides(self) -> Callable[[int, int, int, int], bool | None]:
        return lookup.collision_lookup(self._graph)

    def _node(self, node: SupportsIndex) -> int:
        if reason := self._function.unknown_node(node := index(node)):
            raise QueryError(reason)
        return node

    def _v_node(self, node: SupportsIndex) -> int:
        if reason := self._function.not_a_v_node(node := index(node)):
            raise QueryError(reason)
        return node

    def _robot(self, robot: SupportsIndex) -> int:
        if reason := self._function.unknown_robot(robot := index(robot)):
            raise QueryError(reason)
        return robot

    def kind(self, node: SupportsIndex) -> str:
        """What a node is: ``"start"``, ``"terminal"``, ``"task"`` or ``"IV"``."""
        return self._graph.kind(self._node(node))

    def time(self, node: SupportsIndex) -> int:
        """A V node's service time, or an IV's travel time."""
        if (time := self._time(index(node))) is None:
            raise QueryError(str(self._function.unknown_node(index(node))))
        return time

    def coordinates(self, node: SupportsIndex) -> tuple[float, float]:
        """A V node's position."""
        nodes, row = self._graph.data.v_nodes, self._graph.v_rows[self._v_node(node)]
        return float(nodes.x[row]), float(nodes.y[row])

    def reach(self, robot: SupportsIndex) -> list[int]:
        """H_r: the tasks that a robot has edges at, in order."""
        tasks: list[int] = self._graph.moves.reach_of(self._robot(robot)).tolist()
        return tasks

    def reached_by(self, node: SupportsIndex) -> list[int]:
        """The robots that can be on a node, in order."""
        if (node := self._node(node)) >= self.vertices:
            return [self.move(node).robot]
        if node < self._graph.first_task:
            return [node // 2]
        robots, tasks = self._graph.moves.reach
        found: list[int] = robots[tasks == node].tolist()
        return found

    def move(self, iv: SupportsIndex) -> Move:
        """g: an IV's robot and end points."""
        if (move := self._move(index(iv))) is not None:
            return move
        if self._node(iv) < self.vertices:
            raise QueryError(f"node {iv} is a V node; IV labels start at {self.vertices}")
        raise QueryError(f"IV {iv} belongs to no edge")

    def iv(self, robot: SupportsIndex, tail: SupportsIndex, head: SupportsIndex) -> int:
        """The IV of a robot's move from one V node to another."""
        if (iv := self._iv(index(robot), index(tail), index(head))) is None:
            raise QueryError(self._function.why_no_move(index(robot), index(tail), index(head)))
        return iv

    def enablers(self, node: SupportsIndex) -> list[int]:
        """The nodes of which any one enables a task, in file order. Empty if it needs none."""
        return list(dict.fromkeys(self._graph.enabling.enablers_of[self._v_node(node)]))

    def enables(self, node: SupportsIndex) -> list[int]:
        """The tasks that name a V node as an enabler, in order."""
        return sorted(set(self._graph.enabling.enabled_by[self._v_node(node)]))

    def listed_collision(
        self,
        node1: SupportsIndex,
        robot1: SupportsIndex,
        node2: SupportsIndex,
        robot2: SupportsIndex,
    ) -> bool:
        """h: whether the file lists a collision of two V nodes, in either order."""
        return self.collides(self._v_node(node1), robot1, self._v_node(node2), robot2)

    def collides(
        self,
        node1: SupportsIndex,
        robot1: SupportsIndex,
        node2: SupportsIndex,
        robot2: SupportsIndex,
    ) -> bool:
        """f: whether two robots collide on these nodes, which may be V nodes or their own IVs."""
        answer = self._collides(index(node1), index(robot1), index(node2), index(robot2))
        if answer is None:
            self._function.check(index(node1), index(robot1), index(node2), index(robot2), None)
        return answer is True

    def collides_many(
        self, nodes1: "ArrayLike", robots1: "ArrayLike", nodes2: "ArrayLike", robots2: "ArrayLike"
    ) -> Bools:
        """Evaluate f for integer arrays, which are broadcast against each other.

        Raises
        ------
        QueryError
            For the first query that cannot be asked; its `index` is the flat position.
        """
        columns = _query_columns(nodes1, robots1, nodes2, robots2)
        answers = self._function.collide(*(column.ravel() for column in columns))
        return answers.reshape(columns[0].shape)

    def collision_causes(
        self,
        node1: SupportsIndex,
        robot1: SupportsIndex,
        node2: SupportsIndex,
        robot2: SupportsIndex,
    ) -> list[Collision]:
        """The listed collisions that make f true, in file order; none if f is false."""
        node1, robot1, node2, robot2 = map(index, (node1, robot1, node2, robot2))
        self._function.check(node1, robot1, node2, robot2, None)
        ends = self._function.ends_of(node2, robot2)
        return self._listed(node1, robot1, (ends, robot2))

    def conflicts(self, node: SupportsIndex, robot: SupportsIndex) -> list[Collision]:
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
        lines = self._graph.lines
        return [
            Collision(end, robot, other, other_robot, lines.collisions[row] if lines else None)
            for row, end, other, other_robot in self._function.opponents(node, robot)
            if against is None or (other_robot == against[1] and other in against[0])
        ]

    def node_table(self) -> dict[str, Ints]:
        """The V nodes' ``label``, ``x``, ``y`` and ``time``, in label order."""
        return tables.widened(tables.nodes(self._graph))

    def task_table(self) -> dict[str, Ints]:
        """Each ``task`` in label order, with ``x``, ``y``, ``time``, ``round`` and four counts.

        The counts are the ``robots`` that reach it, its ``enablers``, the tasks that it
        ``enables``, and the rows of ``collisions`` that name it. Never enabled is round -1.
        """
        return tables.widened(tables.tasks(self._graph))

    def edge_table(self) -> dict[str, Ints]:
        """The edges' ``robot``, ``tail``, ``iv``, ``head`` and travel ``time``."""
        return tables.widened(tables.edges(self._graph))

    def collision_table(self) -> dict[str, Ints]:
        """The listed collisions' ``node1``, ``robot1``, ``node2`` and ``robot2``."""
        return tables.widened(tables.collisions(self._graph))

    def travel_times(self, robot: SupportsIndex) -> Ints:
        """A V by V matrix, indexed by tail and head, with -1 where the robot has no move."""
        return tables.travel_matrix(self._graph, self._robot(robot))

    def collision_matrix(self, robot1: SupportsIndex, robot2: SupportsIndex) -> Bools:
        """h as a V by V matrix of bools, indexed by the node of `robot1` and that of `robot2`."""
        self._function.check(0, robot1 := index(robot1), 0, robot2 := index(robot2), None)
        return tables.collision_matrix(self._graph, robot1, robot2)

    def replace(self, *, ignore: Iterable[str] = (), **changes: Any) -> "Instance":
        """A copy with some arguments of `build_instance` changed, checked as a new instance is.

        The IV labels are kept while the moves stay the same.
        """
        from mrsbe_cli.instance.changes import changed

        return Instance(changed(self._graph, changes, ignore))

    def subset(
        self,
        *,
        robots: Iterable[SupportsIndex] | None = None,
        tasks: Iterable[SupportsIndex] | None = None,
        drop_robots: Iterable[SupportsIndex] = (),
        drop_tasks: Iterable[SupportsIndex] = (),
        with_enablers: bool = False,
        drop_stranded: bool = False,
    ) -> "Subset":
        """Keep some of the robots and tasks, in their order, and number them without gaps.

        Parameters
        ----------
        robots, tasks
            What stays; by default, all.
        drop_robots, drop_tasks
            What goes, even if it is named above.
        with_enablers
            Whether to keep the tasks that the chosen ones depend on, except `drop_tasks`.
        drop_stranded
            Whether to drop the tasks that are still stranded.

        Raises
        ------
        QueryError
            If a label is unknown, or no robot or no task is left.
        StrandedError
            If no kept robot could ever do some kept task, collisions aside.
        """
        from mrsbe_cli.instance.subset import choose, cut

        check_switches(with_enablers=with_enablers, drop_stranded=drop_stranded)
        choice = choose(
            self._graph, robots, tasks, drop_robots, drop_tasks, with_enablers, drop_stranded
        )
        graph, first_error, labels = cut(self._graph, choice)
        new_robots, new_nodes = (
            {old: new for old, new in enumerate(column.tolist()) if new >= 0} for column in labels
        )
        part = Instance(graph, first_error)
        return Subset(part, new_robots, new_nodes, tuple(choice.added), choice.stranded)


class Subset(NamedTuple):
    """A part of an instance, and how it was made. All labels but the new ones are the original's.

    Attributes
    ----------
    instance
        The part. Its `first_error` tells whether it is valid.
    robot_map, node_map
        The new label of each robot, and of each start, terminal and task, that stays.
    added
        The tasks that ``with_enablers`` has added.
    stranded
        The tasks that ``drop_stranded`` has dropped, each with the reason.
    """

    instance: Instance
    robot_map: dict[int, int]
    node_map: dict[int, int]
    added: tuple[int, ...]
    stranded: dict[int, str]


def graph_of(instance: Instance) -> Graph:
    """Give the model behind a public `Instance`, for the rest of this package."""
    if not isinstance(instance, Instance):
        raise ArgumentError(
            f"an Instance is needed, not {type(instance).__name__}; pass `read_instance(path)`"
        )
    return instance._graph


def _query_columns(*given: Any) -> list[Ints]:
    if not are_aligned(given):
        raise QueryError("the columns are indexed in different orders; sort them alike")
    try:
        return list(np.broadcast_arrays(*map(_integers, given)))
    except QueryError:
        raise
    except ValueError as error:
        raise QueryError(f"the nodes and robots do not fit together: {error}") from None


def _integers(values: Any) -> Ints:
    if isinstance(values, np.ndarray) and np.any(getattr(values, "mask", False)):
        raise QueryError("a node or robot is masked, so it cannot be asked about")
    array = np.asarray(values)
    if array.dtype.kind in "iu":
        return array
    if isinstance(values, list | tuple) and all(type(v) is int and 0 <= v < 2**64 for v in values):
        return np.array(values, np.uint64)  # NumPy makes floats of labels on both sides of 2**63.
    raise QueryError(f"nodes and robots must be integers of at most 64 bits, not {array.dtype}")


def read_instance(
    source: Origin, *, progress: Progress | None = None, ignore: Iterable[str] = ()
) -> Instance:
    """Read an instance that `validate` passes, or that fails only by the order of its rows.

    Parameters
    ----------
    source
        A path, ``"-"`` for standard input, or a stream; plain or compressed.
    progress
        Called with the bytes read so far and the total, or ``None`` for a pipe.
    ignore
        Names of rules and causes whose faults are wanted. A rule whose faults leave a row without
        one clear meaning still applies.

    Raises
    ------
    ReadError
        If the file is missing, unreadable, a corrupt archive, or past a limit.
    InvalidFileError
        If the file has any other error, or a confirmed cause.
    """
    return Instance(*read_for_answers(source, progress, checked_names(ignore)))


def as_instance(instance: Instance | Origin, ignore: Iterable[str] = ()) -> Instance:
    return instance if isinstance(instance, Instance) else read_instance(instance, ignore=ignore)
