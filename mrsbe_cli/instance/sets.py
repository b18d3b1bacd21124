"""A query of `collide` whose words stand for many pairs, answered a block at a time."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, narrow, slices
from mrsbe_cli.errors import QueryError
from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.instance.places import ALL, MOVES, TASKS, Node, checked_label, ends_of
from mrsbe_cli.model.collisions import CollisionFunction, share_a_node
from mrsbe_cli.model.graph import Graph

_BLOCK_PAIRS = 1 << 16
_COLLIDES, _SHARES_A_TASK, _IS_NEVER_VISITED = 1, 2, 4


class Stays(NamedTuple):
    """Robots on nodes, by robot and then by label. A V node is its own tail and head."""

    robot: Ints
    label: Ints
    tail: Ints
    head: Ints

    def take(self, rows: Ints | slice) -> "Stays":
        return Stays(*(column[rows] for column in self))


class AnswerBlock(NamedTuple):
    """Answers with a row for each of some first stays, and a column for each of some second."""

    firsts: slice
    seconds: slice
    collides: Bools
    possible: Bools
    is_kept: Bools


def least_pairs(
    graph: Graph, node1: Node | str, robot1: int | str, node2: Node | str, robot2: int | str
) -> int:
    """Bound from below how many pairs two words stand for, by counts alone. 0 for other queries."""
    if not isinstance(node1, str) or not isinstance(node2, str) or robot1 == robot2 != ALL:
        return 0
    firsts, seconds = _stay_counts(graph, node1, robot1), _stay_counts(graph, node2, robot2)
    if {TASKS, MOVES} & {node1, node2}:
        # A first stay has up to two tasks. A robot has under 2V stays at each of them.
        seconds = [max(stays - 4 * graph.vertices, 0) for stays in seconds]
    pairs, partners = 0, sum(seconds)
    for as_first, as_second in zip(firsts, seconds, strict=True):
        pairs += as_first * (partners - as_second)
        if robot1 == robot2 == ALL:
            partners -= as_second
    return pairs


def _stay_counts(graph: Graph, word: str, wanted: int | str) -> list[int]:
    tasks, moves = graph.moves.reach_sizes, graph.moves.edge_counts[: graph.robots]
    counts = {TASKS: tasks, MOVES: moves, ALL: 2 + tasks + moves}[word].tolist()
    return [stays if wanted in (ALL, robot) else 0 for robot, stays in enumerate(counts)]


class PairSet:
    """The pairs that a query stands for. Raises QueryError if it names what does not exist."""

    def __init__(
        self,
        instance: Instance,
        node1: Node | str,
        robot1: int | str,
        node2: Node | str,
        robot2: int | str,
    ) -> None:
        self._graph = graph = graph_of(instance)
        firsts, seconds = _stays(instance, node1, robot1), _stays(instance, node2, robot2)
        if isinstance(robot1, int) and isinstance(robot2, int):
            CollisionFunction(graph).check(0, robot1, 0, robot2, None)
        elif isinstance(robot1, int):
            seconds = seconds.take(seconds.robot != robot1)
        elif isinstance(robot2, int):
            firsts = firsts.take(firsts.robot != robot2)
        self.firsts, self.seconds = firsts, seconds
        self.has_moves = tuple(node == MOVES or isinstance(node, tuple) for node in (node1, node2))
        """For each side, whether its nodes were asked for as moves, and not as labels."""
        self._is_lower_first = robot1 == robot2 == ALL
        self._drops_shared_tasks = bool({TASKS, MOVES} & {node1, node2})

    def products(self) -> Iterator[tuple[slice, slice]]:
        """Give the stays of each first robot, with the second stays that they are paired with."""
        robots = np.arange(self._graph.robots + 1)
        firsts = np.searchsorted(self.firsts.robot, robots).tolist()
        seconds = np.searchsorted(self.seconds.robot, robots).tolist()
        for robot in range(self._graph.robots):
            lowest = seconds[robot + 1] if self._is_lower_first else 0
            if firsts[robot] < firsts[robot + 1] and lowest < seconds[-1]:
                yield slice(firsts[robot], firsts[robot + 1]), slice(lowest, seconds[-1])

    def most_pairs(self) -> int:
        """Count the pairs, with those that `tasks` and `moves` leave out."""
        return sum(_length(firsts) * _length(seconds) for firsts, seconds in self.products())

    def most_left_out(self) -> int:
        """Give an upper bound on how many pairs `tasks` and `moves` leave out."""
        if not self._drops_shared_tasks:
            return 0
        first, second = (self._stays_by_task(stays) for stays in (self.firsts, self.seconds))
        return sum(size * other for size, other in zip(first, second, strict=True))

    def _stays_by_task(self, stays: Stays) -> list[int]:
        ends = np.concatenate((stays.tail, stays.head[stays.head != stays.tail]))
        by_node = np.bincount(ends.astype(np.intp), minlength=self._graph.vertices)
        by_task: list[int] = by_node[self._graph.first_task :].tolist()
        return by_task

    def blocks(self) -> Iterator[AnswerBlock]:
        """Answer all pairs, in the order of the first stay and then of the second."""
        for firsts, seconds in self.products():
            rows = max(_BLOCK_PAIRS // _length(seconds), 1)
            for some_firsts in _cut(firsts, rows):
                yield from self._blocks_of(some_firsts, seconds)

    def _blocks_of(self, firsts: slice, seconds: slice) -> Iterator[AnswerBlock]:
        _, _, place_of_tail, place_of_head = self._second_places
        by_place = self._flags_by_place(self.firsts.take(firsts))
        for columns in _cut(seconds, _BLOCK_PAIRS):
            flags = by_place.take(place_of_tail[columns], 1)
            flags |= by_place.take(place_of_head[columns], 1)
            is_kept = flags & (_SHARES_A_TASK if self._drops_shared_tasks else 0) == 0
            possible = flags & (_SHARES_A_TASK | _IS_NEVER_VISITED) == 0
            yield AnswerBlock(firsts, columns, flags & _COLLIDES != 0, possible, is_kept)

    @cached_property
    def _second_places(self) -> tuple[Ints, Ints, Ints, Ints]:
        """The distinct (robot, V node) of the second stays, and which is each tail and head.

        N tasks have about N^2 moves between them, so h is evaluated far less often than f.
        """
        vertices, seconds = self._graph.vertices, self.seconds
        offsets = seconds.robot.astype(np.int64) * vertices
        tails, heads = (narrow(offsets + end.astype(np.int64)) for end in seconds[2:])
        keys = np.union1d(tails, heads)
        robots, nodes = np.divmod(keys.astype(np.int64), vertices)
        return robots, nodes, narrow(keys.searchsorted(tails)), narrow(keys.searchsorted(heads))

    def _flags_by_place(self, firsts: Stays) -> Ints:
        """Work out what holds between each of some first stays and each of the second places."""
        graph, (robots2, nodes2, _, _) = self._graph, self._second_places
        robots1 = firsts.robot.astype(np.int64)[:, None]
        flags = np.zeros((len(robots1), len(robots2)), np.uint8)
        for end in (firsts.tail, firsts.head):
            nodes1 = end.astype(np.int64)[:, None]
            pairs = (
                column.ravel() for column in np.broadcast_arrays(nodes1, robots1, nodes2, robots2)
            )
            flags[graph.listed(*pairs).reshape(flags.shape)] |= _COLLIDES
        shared = share_a_node(firsts.tail[:, None], firsts.head[:, None], nodes2, nodes2)
        flags[shared & (nodes2 >= graph.first_task)] |= _SHARES_A_TASK
        flags[~graph.moves.visits(firsts.robot, firsts.tail)] |= _IS_NEVER_VISITED
        flags[:, ~graph.moves.visits(robots2, nodes2)] |= _IS_NEVER_VISITED
        return flags


def _length(rows: slice) -> int:
    return int(rows.stop - rows.start)


def _cut(rows: slice, size: int) -> Iterator[slice]:
    for part in slices(_length(rows), size):
        yield slice(rows.start + part.start, rows.start + part.stop)


def _stays(instance: Instance, node: Node | str, robot: int | str) -> Stays:
    """List what one side of a query stands for."""
    graph = graph_of(instance)
    function = CollisionFunction(graph)
    if isinstance(robot, int) and (reason := function.unknown_robot(robot)):
        raise QueryError(reason)
    if isinstance(node, str):
        return _stays_of_word(graph, node, robot)
    if isinstance(robot, int):
        return _stays_on(instance, checked_label(instance, node, robot), [robot])
    if isinstance(node, int):
        return _stays_on(instance, node, instance.reached_by(node))
    if reason := function.not_a_v_node(node[0]) or function.not_a_v_node(node[1]):
        raise QueryError(reason)
    moves = graph.moves
    return _in_order(_moves(graph, (moves.tail == node[0]) & (moves.head == node[1])))


def _stays_on(instance: Instance, label: int, robots: list[int]) -> Stays:
    ends = ends_of(instance, label)
    columns = (np.full(len(robots), node, np.uint64) for node in (label, ends[0], ends[-1]))
    return Stays(np.array(robots, np.int64), *map(narrow, columns))


def _stays_of_word(graph: Graph, word: str, robot: int | str) -> Stays:
    def are_wanted(robots: Ints) -> Bools:
        return np.ones(len(robots), bool) if robot == ALL else robots == robot

    def on_v_nodes(robots: Ints, nodes: Ints) -> Stays:
        nodes = narrow(nodes)
        return Stays(narrow(robots), nodes, nodes, nodes).take(are_wanted(robots))

    parts = []
    if word == ALL:
        depots = np.arange(graph.first_task)
        parts.append(on_v_nodes(depots // 2, depots))
    if word in (ALL, TASKS):
        parts.append(on_v_nodes(*graph.moves.reach))
    if word in (ALL, MOVES):
        parts.append(_moves(graph, are_wanted(graph.moves.robot)))
    return _in_order(Stays(*map(np.concatenate, zip(*parts, strict=True))))


def _moves(graph: Graph, is_wanted: Bools) -> Stays:
    moves = graph.moves
    return Stays(moves.robot, moves.iv, moves.tail, moves.head).take(is_wanted)


def _in_order(stays: Stays) -> Stays:
    return stays.take(np.lexsort((stays.label, stays.robot)))
