"""What two instances say differently. Row order, spelling, NAME and IV labels say nothing."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from mrsbe_cli.arrays import Ints, slices
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.parse.keywords import ROBOTS, VERTICES

_MOST_EXAMPLES = 5


class Example(NamedTuple):
    """One change: its values `a` and `b`, which are None where a file has no such thing."""

    what: str
    a: Any
    b: Any
    line_a: int | None
    line_b: int | None


class Change(NamedTuple):
    kind: str
    total: int
    examples: list[Example]


class Comparison(NamedTuple):
    same_iv_labels: bool
    """Whether each move that both have has the same IV in both."""
    changes: list[Change]


def compare(a: Graph, b: Graph) -> Comparison:
    in_b = _same_moves(a, b)
    shared = np.flatnonzero(in_b >= 0)
    same_iv_labels = bool((a.moves.iv[shared] == b.moves.iv[in_b[shared]]).all())
    changes = [_sizes(a, b), *_nodes(a, b), _moves(a, b, in_b), _travel_times(a, b, shared, in_b)]
    changes += [_collisions(a, b), _enablers(a, b)]
    return Comparison(same_iv_labels, [change for change in changes if change.total])


def _change(kind: str, *groups: tuple[Any, Callable[[int], Example]]) -> Change:
    """The examples are taken from the groups in turn."""
    examples = [
        describe(int(items[at]))
        for at in range(_MOST_EXAMPLES)
        for items, describe in groups
        if at < len(items)
    ]
    return Change(kind, sum(len(items) for items, _ in groups), examples[:_MOST_EXAMPLES])


def _line(graph: Graph, table: str, row: int) -> int | None:
    return getattr(graph.lines, table)[row] if graph.lines and row >= 0 else None


def _sizes(a: Graph, b: Graph) -> Change:
    examples = [
        Example(
            what,
            getattr(a, what),
            getattr(b, what),
            *(g.lines and g.lines.keywords[key] for g in (a, b)),
        )
        for what, key in (("robots", ROBOTS), ("tasks", VERTICES))
        if getattr(a, what) != getattr(b, what)
    ]
    return Change("size", len(examples), examples)


def _nodes(a: Graph, b: Graph) -> Iterator[Change]:
    shared = min(a.vertices, b.vertices)
    for kind, names in (("coordinates", ("x", "y")), ("service-time", ("time",))):
        first, second = (
            np.stack([getattr(g.data.v_nodes, name)[g.v_rows[:shared]] for name in names], 1)
            for g in (a, b)
        )

        def describe(node: int, values: tuple[Ints, Ints] = (first, second)) -> Example:
            old, new = (side[node].squeeze().tolist() for side in values)
            lines = (_line(g, "v_nodes", g.v_rows[node]) for g in (a, b))
            return Example(f"node {node}", old, new, *lines)

        yield _change(kind, (np.flatnonzero((first != second).any(axis=1)), describe))


def _same_moves(a: Graph, b: Graph) -> Ints:
    """For each edge of a, the edge of b with the same move, or -1."""
    found = np.full(len(a.moves.iv), -1, b.iv_of_edge.dtype)
    for part in slices(len(found)):
        robot, tail, head = (column[part] for column in (a.moves.robot, a.moves.tail, a.moves.head))
        fits = (robot < b.robots) & (np.maximum(tail, head) < b.vertices)
        keep = slice(None) if fits.all() else fits
        found[part][keep] = b.moves.find(robot[keep], tail[keep], head[keep])
    return found


def _move_name(graph: Graph, edge: int) -> str:
    moves = graph.moves
    return f"robot {moves.robot[edge]}: {moves.tail[edge]} -> {moves.head[edge]}"


def _travel(graph: Graph, edge: int) -> int:
    return int(graph.data.ivs.time[graph.iv_of_edge[edge]])


def _moves(a: Graph, b: Graph, in_b: Ints) -> Change:
    # The spare last entry takes the edges of a that b lacks.
    is_new = np.ones(len(b.moves.iv) + 1, bool)
    is_new[in_b] = False

    def lost(edge: int) -> Example:
        return Example(_move_name(a, edge), _travel(a, edge), None, _line(a, "edges", edge), None)

    def new(edge: int) -> Example:
        return Example(_move_name(b, edge), None, _travel(b, edge), None, _line(b, "edges", edge))

    return _change("move", (np.flatnonzero(in_b < 0), lost), (np.flatnonzero(is_new[:-1]), new))


def _travel_times(a: Graph, b: Graph, shared: Ints, in_b: Ints) -> Change:
    def describe(edge: int) -> Example:
        sides = (a, edge), (b, int(in_b[edge]))
        old, new = (_travel(*side) for side in sides)
        lines = (_line(graph, "ivs", graph.iv_of_edge[row]) for graph, row in sides)
        return Example(_move_name(a, edge), old, new, *lines)

    differs = a.travel_times(shared) != b.travel_times(in_b[shared])
    return _change("travel-time", (shared[differs], describe))


def _collisions_only_in(graph: Graph, other: Graph) -> Ints:
    node1, _, node2, robot2 = columns = graph.ordered_collisions
    fits = (robot2 < other.robots) & (np.maximum(node1, node2) < other.vertices)
    keep = slice(None) if fits.all() else fits
    is_absent = np.ones(len(fits), bool)
    is_absent[keep] = ~other.listed(*(column[keep] for column in columns))
    is_absent[graph.collision_set.repeats()[0]] = False
    return np.flatnonzero(is_absent)


def _collisions(a: Graph, b: Graph) -> Change:
    def name(graph: Graph, row: int) -> str:
        return " ".join(str(column[row]) for column in graph.ordered_collisions)

    def lost(row: int) -> Example:
        return Example(name(a, row), True, False, _line(a, "collisions", row), None)

    def new(row: int) -> Example:
        return Example(name(b, row), False, True, None, _line(b, "collisions", row))

    return _change("collision", (_collisions_only_in(a, b), lost), (_collisions_only_in(b, a), new))


def _enablers(a: Graph, b: Graph) -> Change:
    def enablers(graph: Graph, task: int) -> list[int]:
        return sorted(set(graph.enabling.enablers_of[task]))

    def describe(task: int) -> Example:
        lines = (_line(graph, "enablers", graph.enabling.row_of(task)) for graph in (a, b))
        return Example(f"task {task}", enablers(a, task), enablers(b, task), *lines)

    tasks = range(min(a.first_task, b.first_task), min(a.vertices, b.vertices))
    return _change("enabler", ([t for t in tasks if enablers(a, t) != enablers(b, t)], describe))
