"""Compares two instances, apart from their row order, spelling, NAME and IV labels."""

from collections.abc import Callable, Iterable, Iterator
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np

from mrsbe_cli.arrays import Ints, slices
from mrsbe_cli.files.keywords import ROBOTS, VERTICES
from mrsbe_cli.instance.differences import Change, Example, Group, Members, Shift, What, distances
from mrsbe_cli.model.graph import Graph, line_of

_RowsByRobots = dict[tuple[int, ...], Ints]


class Comparison(NamedTuple):
    same_iv_labels: bool
    """Whether each move that both have has the same IV in both."""
    changes: list[Change]
    same_labels: bool | None = None
    """Whether what was paired by position has the same labels. None if it was paired by label."""
    changes_by_position: int | None = None
    """How many changes pairing by position would leave, if that explains most of these."""


def compare(a: Graph, b: Graph) -> Comparison:
    in_b = _same_moves(a, b)
    shared = np.flatnonzero(in_b >= 0)
    same_iv_labels = bool((a.moves.iv[shared] == b.moves.iv[in_b[shared]]).all())
    changes = [_sizes(a, b), *_nodes(a, b), _moves(a, b, in_b), _travel_times(a, b, shared, in_b)]
    changes += [_collisions(a, b), _enablers(a, b)]
    return Comparison(same_iv_labels, [change for change in changes if change.total])


def ungrouped(
    kind: str, rows: Any, describe: Callable[[int], Example], shift: Shift | None = None
) -> Change:
    members = Members(np.asarray(rows, np.int64), lambda some: map(describe, some.tolist()))
    return Change.of(kind, [Group((), [members], shift)])


def _by_robots(rows: Ints, *robots: Ints) -> _RowsByRobots:
    """Split rows by their robot, or their pair of robots. Each part keeps its order."""
    if not len(rows):
        return {}
    columns = [column[rows] for column in robots]
    order = np.lexsort(columns[::-1])
    columns = [column[order] for column in columns]
    cuts = (
        np.flatnonzero(np.logical_or.reduce([column[1:] != column[:-1] for column in columns])) + 1
    )
    keys = (tuple(int(column[first]) for column in columns) for first in (0, *cuts))
    return dict(zip(keys, np.split(rows[order], cuts), strict=True))


def _removed_and_added(
    kind: str, *sides: tuple[_RowsByRobots, Callable[[Ints], Iterable[Example]]]
) -> Change:
    no_rows = np.zeros(0, np.int64)
    groups = (
        Group(robots, [Members(rows.get(robots, no_rows), describe) for rows, describe in sides])
        for robots in sorted({robots for rows, _ in sides for robots in rows})
    )
    return Change.of(kind, groups)


def _largest_first(sizes: Any) -> Ints:
    """Give the order of falling size, in which equal ones keep their places."""
    return len(sizes) - 1 - np.argsort(sizes[::-1], kind="stable")[::-1]


def _lines(graph: Graph, table: str, rows: Ints) -> Iterable[int | None]:
    if not graph.lines:
        return repeat(None)
    order, lines = np.argsort(rows), np.empty(len(rows), np.int64)
    lines[order] = getattr(graph.lines, table).of(rows[order].astype(np.int64))
    found: list[int] = lines.tolist()
    return found


def _sizes(a: Graph, b: Graph) -> Change:
    examples = [
        Example(
            What(what),
            getattr(a, what),
            getattr(b, what),
            *(g.lines and g.lines.keywords[key] for g in (a, b)),
        )
        for what, key in (("robots", ROBOTS), ("tasks", VERTICES))
        if getattr(a, what) != getattr(b, what)
    ]
    return ungrouped("size", range(len(examples)), examples.__getitem__)


def _nodes(a: Graph, b: Graph) -> Iterator[Change]:
    if not len(a.data.v_nodes.label):  # Paired by position, the two may have nothing in common.
        return
    shared = min(a.vertices, b.vertices)
    in_one_only = np.arange(shared, max(a.vertices, b.vertices))
    for kind, names in (("coordinates", ("x", "y")), ("service-time", ("time",))):
        values = [
            np.stack([getattr(g.data.v_nodes, name)[g.v_rows] for name in names], 1) for g in (a, b)
        ]

        def describe(node: int, values: list[Ints] = values) -> Example:
            old, new = (
                side[node].squeeze().tolist() if node < len(side) else None for side in values
            )
            lines = (line_of(g, "v_nodes", g.v_index.row_of(node)) for g in (a, b))
            return Example(What(f"node {node}"), old, new, *lines)

        first, second = (side[:shared] for side in values)
        nodes = np.flatnonzero((first != second).any(axis=1) & (a.v_rows[:shared] >= 0))
        sizes = np.abs(first[nodes] / 4 - second[nodes] / 4).sum(axis=1)  # So nothing overflows.
        shift = None
        if kind == "service-time" and len(nodes) and not len(in_one_only):
            shift = Shift.between(first[nodes, 0], second[nodes, 0])
        yield ungrouped(kind, np.append(nodes[_largest_first(sizes)], in_one_only), describe, shift)


def _same_moves(a: Graph, b: Graph) -> Ints:
    """For each edge of a, the edge of b with the same move, or -1."""
    found = np.full(len(a.moves.iv), -1, b.iv_of_edge.dtype)
    for part in slices(len(found)):
        robot, tail, head = (column[part] for column in (a.moves.robot, a.moves.tail, a.moves.head))
        fits = (robot < b.robots) & (np.maximum(tail, head) < b.vertices)
        keep = slice(None) if fits.all() else fits
        found[part][keep] = b.moves.find(robot[keep], tail[keep], head[keep])
    return found


def _move_names(graph: Graph, edges: Ints) -> Iterator[What]:
    columns = (column.tolist() for column in graph.moves.edges_at(edges))
    return (What(f"{tail} -> {head}", robot) for robot, tail, head in zip(*columns, strict=True))


def _moves(a: Graph, b: Graph, in_b: Ints) -> Change:
    # The spare last entry takes the edges of a that b lacks.
    is_new = np.ones(len(b.moves.iv) + 1, bool)
    is_new[in_b] = False
    absent = repeat(None)

    def removed(edges: Ints) -> Iterator[Example]:
        times, lines = a.travel_times(edges).tolist(), _lines(a, "edges", edges)
        return map(Example, _move_names(a, edges), times, absent, lines, absent)

    def added(edges: Ints) -> Iterator[Example]:
        times, lines = b.travel_times(edges).tolist(), _lines(b, "edges", edges)
        return map(Example, _move_names(b, edges), absent, times, absent, lines)

    return _removed_and_added(
        "move",
        (_by_robots(np.flatnonzero(in_b < 0), a.moves.robot), removed),
        (_by_robots(np.flatnonzero(is_new[:-1]), b.moves.robot), added),
    )


def _travel_times(a: Graph, b: Graph, shared: Ints, in_b: Ints) -> Change:
    def describe(edges: Ints) -> Iterator[Example]:
        sides = (a, edges), (b, in_b[edges])
        old, new = (graph.travel_times(rows).tolist() for graph, rows in sides)
        lines = (_lines(graph, "ivs", graph.iv_of_edge[rows]) for graph, rows in sides)
        return map(Example, _move_names(a, edges), old, new, *lines)

    differs = a.travel_times(shared) != b.travel_times(in_b[shared])
    groups = []
    for robots, edges in _by_robots(shared[differs], a.moves.robot).items():
        old, new = a.travel_times(edges), b.travel_times(in_b[edges])
        members = Members(edges[_largest_first(distances(old, new))], describe)
        groups.append(Group(robots, [members], Shift.between(old, new)))
    return Change.of("travel-time", groups)


def _collisions_only_in(graph: Graph, other: Graph) -> _RowsByRobots:
    node1, robot1, node2, robot2 = columns = graph.ordered_collisions
    fits = (robot2 < other.robots) & (np.maximum(node1, node2) < other.vertices)
    keep = slice(None) if fits.all() else fits
    is_absent = np.ones(len(fits), bool)
    is_absent[keep] = ~other.listed(*(column[keep] for column in columns))
    is_absent[graph.collision_set.repeats()[0]] = False
    return _by_robots(np.flatnonzero(is_absent), robot1, robot2)


def _collisions(a: Graph, b: Graph) -> Change:
    def names(graph: Graph, rows: Ints) -> Iterator[What]:
        columns = (column[rows].tolist() for column in graph.ordered_collisions)
        return map(What, map("{} {} {} {}".format, *columns))

    listed, absent, no_line = repeat(True), repeat(False), repeat(None)

    def removed(rows: Ints) -> Iterator[Example]:
        return map(Example, names(a, rows), listed, absent, _lines(a, "collisions", rows), no_line)

    def added(rows: Ints) -> Iterator[Example]:
        return map(Example, names(b, rows), absent, listed, no_line, _lines(b, "collisions", rows))

    return _removed_and_added(
        "collision", (_collisions_only_in(a, b), removed), (_collisions_only_in(b, a), added)
    )


def _enablers(a: Graph, b: Graph) -> Change:
    def enablers(graph: Graph, task: int) -> list[int] | None:
        return sorted(set(graph.enabling.enablers_of[task])) if task < graph.vertices else None

    def describe(task: int) -> Example:
        lines = (line_of(graph, "enablers", graph.enabling.row_of(task)) for graph in (a, b))
        return Example(What(f"task {task}"), enablers(a, task), enablers(b, task), *lines)

    tasks = range(min(a.first_task, b.first_task), max(a.vertices, b.vertices))
    return ungrouped("enabler", [t for t in tasks if enablers(a, t) != enablers(b, t)], describe)
