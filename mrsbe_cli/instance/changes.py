"""Builds and checks the data for `build_instance` and `Instance.replace`."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np

from mrsbe_cli.arrays import Ints, narrow
from mrsbe_cli.errors import BuildError
from mrsbe_cli.findings.fault import DataRow, Location
from mrsbe_cli.findings.folding import choose, to_finding
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.instance.arguments import (
    NO_MOVE,
    are_aligned,
    by_column_names,
    by_label,
    column,
    finite,
    in_order,
    matrix_by_label,
    members,
    whole,
)
from mrsbe_cli.instance.load import CheckedInstance, checked_names
from mrsbe_cli.model.data import (
    Collisions,
    EdgeRun,
    Edges,
    Enablers,
    InstanceData,
    Ivs,
    StartEnds,
    VNodes,
)
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.parse.document_data import to_document
from mrsbe_cli.parse.fault_log import faults_to_keep
from mrsbe_cli.parse.header import name_problem
from mrsbe_cli.rules.registry import RULES

_PATH = "<built>"
_ROWS_OF_FOUR = "rows of four numbers"
ARGUMENTS = ("name", "coordinates", "times", "travel_times", "collisions", "enablers")


def changed(old: Graph | None, changes: Mapping[str, Any], ignore: Iterable[str]) -> Graph:
    """Apply the changes to a graph, or to nothing. Raises BuildError."""
    if unknown := changes.keys() - set(ARGUMENTS):
        raise BuildError(f"`{min(unknown)}` is not one of {', '.join(ARGUMENTS)}", min(unknown))
    data = old.data if old else InstanceData("", 0, 0)
    if "name" in changes:
        if problem := name_problem(changes["name"]):
            raise BuildError(f"name {problem}", "name", "header")
        data = data._replace(name=changes["name"])
    if changes.keys() & {"coordinates", "times"}:
        data = _with_nodes(data, changes)
    if "travel_times" in changes:
        data = _with_moves(data, changes["travel_times"], old)
    elif old and data.vertices != old.vertices:
        raise BuildError("another number of V nodes needs new travel_times too", "travel_times")
    if "collisions" in changes:
        data = data._replace(collisions=_collisions(changes["collisions"]))
    if "enablers" in changes:
        data = data._replace(enablers=_enablers(changes["enablers"]))
    return _checked(data, checked_names(ignore))


def _collisions(given: Any) -> Collisions:
    """Convert rows of four, or a table as `collision_table` gives one."""
    names = Collisions._fields
    if not isinstance(given, Mapping) or not any(name in given for name in names):
        rows = by_column_names(members(given, "collisions"), names)
        return Collisions(*map(column, whole(rows, "collisions", (None, 4), _ROWS_OF_FOUR).T))
    if set(given) != set(names):
        message = f"a table of collisions has just the columns {', '.join(names)}"
        raise BuildError(message, "collisions")
    if not are_aligned(given.values()):
        raise BuildError("the columns of collisions are indexed in different orders", "collisions")
    columns: list[Ints] = []
    for name in names:
        where, rows = f"collisions[{name!r}]", len(columns[0]) if columns else None
        wanted = f"a column of {rows:,} numbers, as `node1` is" if rows else "a column of numbers"
        columns.append(column(whole(in_order(given[name], where), where, (rows,), wanted)))
    return Collisions(*columns)


def _with_nodes(data: InstanceData, changes: Mapping[str, Any]) -> InstanceData:
    rows = np.argsort(data.v_nodes.label)
    _, x, y, times = (values[rows] for values in data.v_nodes)
    if "coordinates" in changes:
        points = by_label(by_column_names(changes["coordinates"], ("x", "y")), "coordinates")
        x, y = finite(points, "coordinates", (None, 2), "a V by 2 array").T
    wanted = f"one time for each of the {len(x):,} rows of coordinates"
    times = column(
        whole(by_label(changes.get("times", times), "times"), "times", (len(x),), wanted)
    )
    labels = data.v_nodes.label if len(x) == data.vertices else np.arange(len(x))
    nodes = VNodes(labels, x[labels], y[labels], times[labels])
    return data._replace(vertices=len(x), v_nodes=nodes)


def _with_moves(data: InstanceData, matrices: Any, old: Graph | None) -> InstanceData:
    vertices, parts = data.vertices, []
    matrices = by_label(matrices, "travel_times")
    wanted = f"a {vertices} by {vertices} matrix, as there are {vertices} V nodes"
    for robot, given in enumerate(matrices if isinstance(matrices, Iterable) else ()):
        name = f"travel_times[{robot}]"
        matrix = whole(matrix_by_label(given, name), name, (vertices, vertices), wanted, NO_MOVE)
        tails, heads = np.nonzero(matrix != NO_MOVE)
        parts.append((narrow(tails), narrow(heads), column(matrix[tails, heads])))
    if not parts:
        raise BuildError("travel_times must hold a matrix for each robot", "travel_times", "header")
    runs = tuple(EdgeRun(robot, len(part[0])) for robot, part in enumerate(parts))
    tails, heads, times = map(np.concatenate, zip(*parts, strict=True))
    if old and (old.robots, old.vertices, len(old.moves.iv)) == (len(runs), vertices, len(tails)):
        robots = np.repeat(np.arange(len(runs)), [run.size for run in runs])
        if ((edges := old.moves.find(robots, tails, heads)) >= 0).all():
            return data._replace(ivs=_retimed(data.ivs, old.iv_of_edge[edges], times))
    labels = narrow(np.arange(vertices, vertices + len(tails)))
    return data._replace(
        robots=len(runs),
        ivs=Ivs(labels, times),
        edges=Edges(tails, labels, heads),
        edge_runs=runs,
        start_ends=StartEnds.of(len(runs)),
    )


def _retimed(ivs: Ivs, rows: Ints, times: Ints) -> Ivs:
    all_times = ivs.time.astype(np.uint64)
    all_times[rows] = times
    return Ivs(ivs.label, narrow(all_times))


def _enablers(given: Any) -> Enablers:
    if not isinstance(given, Mapping):
        raise BuildError("enablers must be a dict from each task to its enablers", "enablers")
    tasks = whole(list(given), "the keys of enablers", (None,), "labels")
    rows = []
    for task, nodes in zip(tasks, given.values(), strict=True):
        name = f"enablers[{task}]"
        labels = whole(members(nodes, name), name, (None,), "a list of labels")
        rows.append([int(task), *map(int, labels)])
    return Enablers.from_rows(rows)


def _checked(data: InstanceData, ignore: Collection[str]) -> Graph:
    checked = CheckedInstance(to_document(data, _PATH, faults_to_keep()), ignore)
    if not checked.errors:
        return checked.graph.without_lines()
    first = choose(checked.blocking or checked.errors)[0]
    rule = first.series.rule
    message = to_finding(first).message if rule in RULES else checked.causes()[0].message
    if rule == RuleName.EDGE_ENDPOINT:
        message += f"; {NO_MOVE} stands for no move"
    where = _argument_at(checked.graph, first.fault.location, rule)
    raise BuildError(f"{where}: {message}", where, rule)


def _argument_at(graph: Graph, location: Location, rule: str) -> str:
    """Name the part of the arguments that a faulty row was made from."""
    match location:
        case DataRow("edges", row):
            moves = graph.moves
            return f"travel_times[{moves.robot[row]}][{moves.tail[row]}, {moves.head[row]}]"
        case DataRow("collisions", row):
            return f"collisions[{row}]"
        case DataRow("enablers", row):
            return f"enablers[{graph.data.enablers.task[row]}]"
    return "coordinates" if rule == RuleName.VERTEX_COUNT else "travel_times"
