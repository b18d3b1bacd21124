"""Compares two instances whose robots and tasks are paired by position, not by label."""

from collections import Counter
from collections.abc import Collection, Iterator
from itertools import chain, product
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Ints
from mrsbe_cli.errors import QueryError
from mrsbe_cli.instance.compare import Comparison, compare, ungrouped
from mrsbe_cli.instance.differences import Change, Example, What
from mrsbe_cli.model.data import Lines, RowLines
from mrsbe_cli.model.graph import Graph, line_of
from mrsbe_cli.model.relabel import DROPPED, Relabelling, relabelled
from mrsbe_cli.text import listing

Point = tuple[float, float]
_FLOAT32_ERROR = (-(2**-23), 2**-23)


class _Side(NamedTuple):
    """One of the two instances, with the label in A of all that both have."""

    graph: Graph
    in_a: Relabelling

    def unpaired(self, kind: str) -> list[int]:
        if kind == "robot":
            return [int(robot) for robot in np.flatnonzero(self.in_a.robots == DROPPED)]
        nodes = np.flatnonzero(self.in_a.nodes == DROPPED)
        return [int(node) for node in nodes if node >= self.graph.first_task]


def compare_by_position(a: Graph, b: Graph) -> Comparison:
    """Name what only one side has, and compare the rest under the labels of `a`.

    Raises QueryError if two tasks or two starts of one instance are in the same place.
    """
    return _compare(*_paired(a, b))


def with_position_hint(by_label: Comparison, a: Graph, b: Graph) -> Comparison:
    """Try pairing by position, and note its result if that explains most of the changes."""
    changes = sum(change.total for change in by_label.changes)
    fewer = _changes_by_position(a, b) if changes else None
    is_explained = fewer is not None and 2 * fewer < changes
    return by_label._replace(changes_by_position=fewer) if is_explained else by_label


def _changes_by_position(a: Graph, b: Graph) -> int | None:
    """Count the changes by position, if that pairs most tasks and differs from pairing by label."""
    try:
        side_a, side_b = _paired(a, b)
    except QueryError:
        return None
    is_renumbered = not _keeps_labels(side_b) or (a.robots, a.tasks) != (b.robots, b.tasks)
    paired_tasks = a.tasks - len(side_a.unpaired("task"))
    paired_robots = a.robots - len(side_a.unpaired("robot"))
    if not is_renumbered or not paired_robots or 2 * paired_tasks <= min(a.tasks, b.tasks):
        return None
    return sum(change.total for change in _compare(side_a, side_b).changes)


def _paired(a: Graph, b: Graph) -> tuple[_Side, _Side]:
    of_a, of_b = [], []
    for in_a, in_b in zip(_labels_by_point(a), _labels_by_point(b), strict=True):
        partners = _partners(in_a, in_b)
        paired = set(partners.values())
        of_a.append([label if point in paired else DROPPED for point, label in in_a.items()])
        of_b.append([in_a[partners[point]] if point in partners else DROPPED for point in in_b])
    return _side(a, *of_a), _side(b, *of_b)


def _side(graph: Graph, robots: list[int], tasks: list[int]) -> _Side:
    return _Side(graph, Relabelling.of(np.array(robots, np.int64), np.array(tasks, np.int64)))


def _partners(of_a: Collection[Point], of_b: Collection[Point]) -> dict[Point, Point]:
    """Give points of B their point of A: the same one, or else the only one that agrees."""
    partners = {point: point for point in of_b if point in of_a}
    unpaired_of_a: dict[Point, list[Point]] = {}
    for point in (point for point in of_a if point not in partners):
        for rounded in _roundings(point):
            unpaired_of_a.setdefault(rounded, []).append(point)
    near = {
        point: {other for rounded in _roundings(point) for other in unpaired_of_a.get(rounded, ())}
        for point in of_b
        if point not in partners
    }
    claims = Counter(chain.from_iterable(near.values()))
    for point, others in near.items():
        if len(others) == 1 and claims[other := others.pop()] == 1:
            partners[point] = other
    return partners


def _roundings(point: Point) -> set[Point]:
    """Round to the six digits of real files. A float32's error may tip a tie either way."""
    xs, ys = ({float(f"{v * (1 + error):.6g}") for error in _FLOAT32_ERROR} for v in point)
    return set(product(xs, ys))


def _with_agreeing_points(b: Graph, a: Graph) -> Graph:
    """Give the V nodes of `b` the coordinates that they have in `a`, where the two agree."""
    nodes, of_a = b.data.v_nodes, _points(a)
    x, y = nodes.x.copy(), nodes.y.copy()
    for row, label in enumerate(nodes.label.tolist()):
        point = float(x[row]), float(y[row])
        if point != of_a[label] and _roundings(point) & _roundings(of_a[label]):
            x[row], y[row] = of_a[label]
    return Graph(b.data._replace(v_nodes=nodes._replace(x=x, y=y)), b.path, b.lines)


def _labels_by_point(graph: Graph) -> list[dict[Point, int]]:
    """Give the robots by the position of their start, and the tasks by theirs, in label order."""
    points = _points(graph)
    robots = {robot: points[2 * robot] for robot in range(graph.robots)}
    tasks = {task: points[task] for task in graph.task_labels}
    found = []
    for what, point_of in (("the starts of robots", robots), ("tasks", tasks)):
        labels_at: dict[Point, list[int]] = {}
        for label, point in point_of.items():
            labels_at.setdefault(point, []).append(label)
        if ties := [(point, labels) for point, labels in labels_at.items() if len(labels) > 1]:
            (x, y), labels = ties[0]
            others = f", and {len(ties) - 1:,} more such positions follow" if ties[1:] else ""
            raise QueryError(
                f"{graph.path}: positions do not tell {what} {listing(labels, len(labels))} apart: "
                f"each is at {x:g}, {y:g}{others}; compare without --match position"
            )
        found.append({point: label for label, point in point_of.items()})
    return found


def _points(graph: Graph) -> list[Point]:
    nodes = graph.data.v_nodes
    return list(zip(nodes.x[graph.v_rows].tolist(), nodes.y[graph.v_rows].tolist(), strict=True))


def _keeps_labels(side: _Side) -> bool:
    labels: Ints = side.in_a.nodes
    return bool(((labels == DROPPED) | (labels == np.arange(len(labels)))).all())


def _compare(a: _Side, b: _Side) -> Comparison:
    shared = compare(
        _shared_part(a, a.graph), _with_agreeing_points(_shared_part(b, a.graph), a.graph)
    )
    changes = [_unpaired("robot", a, b), _unpaired("task", a, b)]
    changes += [change for change in shared.changes if change.kind != "enabler"]
    changes.append(_enablers(a, b))
    return Comparison(shared.same_iv_labels, [c for c in changes if c.total], _keeps_labels(b))


def _shared_part(side: _Side, a: Graph) -> Graph:
    """Give the rows about what both sides have, with the labels of `a` and their own lines."""
    graph = side.graph
    data, kept = relabelled(graph, side.in_a, a.robots, a.vertices)
    if not graph.lines:
        return Graph(data, graph.path)
    tables = []
    for old, is_kept in zip(graph.lines[1:], kept, strict=True):
        tables.append(lines := RowLines())
        lines.add_run(0, 0, old.first(len(is_kept))[is_kept])
    return Graph(data, graph.path, Lines(graph.lines.keywords, *tables))


def _unpaired(kind: str, a: _Side, b: _Side) -> Change:
    """List the robots or the tasks that only one side has, each under that side's label."""

    def examples(side: _Side) -> Iterator[Example]:
        points = _points(side.graph)
        for label in side.unpaired(kind):
            node = 2 * label if kind == "robot" else label
            point = list(points[node])
            line = line_of(side.graph, "v_nodes", side.graph.v_index.row_of(node))
            values = (point, None, line, None) if side is a else (None, point, None, line)
            yield Example(What(f"{kind} {label}", label=label), *values)

    found = [*examples(a), *examples(b)]
    return ungrouped(kind, range(len(found)), found.__getitem__)


def _enablers(a: _Side, b: _Side) -> Change:
    """Compare the enablers that both sides have, and whether a task needs any at all."""

    def all_of(side: _Side, task: int) -> list[int]:
        return sorted(set(side.graph.enabling.enablers_of[task]))

    def shared(side: _Side, task: int) -> list[int]:
        return sorted(set(side.in_a.nodes[all_of(side, task)].tolist()) - {DROPPED})

    found = []
    for task_b in range(b.graph.first_task, b.graph.vertices):
        if (task_a := int(b.in_a.nodes[task_b])) == DROPPED:
            continue
        old, new = shared(a, task_a), shared(b, task_b)
        if old != new or a.graph.enabling.is_free[task_a] != b.graph.enabling.is_free[task_b]:
            sides = (a.graph, task_a), (b.graph, task_b)
            lines = (line_of(g, "enablers", g.enabling.row_of(task)) for g, task in sides)
            # An empty list would say that the task needs no enabler.
            only_in_b = [f"{node} in B" for node in all_of(b, task_b)]
            found.append(
                Example(What(f"task {task_a}"), old or all_of(a, task_a), new or only_in_b, *lines)
            )
    return ungrouped("enabler", range(len(found)), found.__getitem__)
