"""Reads steps from rows with named fields: those of a text table, or JSON records."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse.bad_line import BadLine, BadLineKind
from mrsbe_cli.parse.tables import INDEX_COLUMNS, columns_by_field
from mrsbe_cli.schedule.plan import Plan, Route, Step
from mrsbe_cli.schedule.read.finish import Refusal
from mrsbe_cli.schedule.read.numbers import read_label, read_time
from mrsbe_cli.text import listing, quoted

START_NAMES = ("start", "starttime", "time")
_NAMES = {
    "robot": ("robot", "robotid"),
    "node": ("node", "nodeid", "task", "taskid"),
    "start": START_NAMES,
    "end": ("end", "endtime", "finish"),
}


class TableRow(NamedTuple):
    line: int
    cells: Sequence[str]
    offset: int | None = None
    """How many words stand before its first cell. None where its words are not its cells."""


def columns_of(names: Sequence[str]) -> dict[str, list[int]]:
    return columns_by_field(names, _NAMES)


def keys_by_field(objects: Iterable[Iterable[str]]) -> dict[str, str]:
    """Find the key under which some JSON objects have each field."""
    keys = list(dict.fromkeys(key for json_object in objects for key in json_object))
    return {field: keys[places[0]] for field, places in columns_of(keys).items()}


def names_steps(names: Sequence[str]) -> bool:
    return {"robot", "node"} <= columns_of(names).keys()


def read_rows(plan: Plan, header: TableRow, rows: Sequence[TableRow]) -> None:
    """Read a step a row. Where the plan has no times, the rows are in the order of the routes."""
    found = columns_of(header.cells)
    needed = ("robot", "node", "start") if plan.has_times else ("robot", "node")
    if any(len(found.get(field, ())) != 1 for field in needed):
        raise wrong_columns(header)
    column_of = {field: found[field][0] for field in needed}
    if plan.has_times and "end" in found:
        column_of["end"] = found["end"][0]
    routes: dict[int, Route] = {}
    for row in rows:
        try:
            _read_row(plan, row, column_of, routes)
        except BadLine as bad:
            fault = _fault(bad, header, row.line, row.offset)
            plan.faults.add(RuleName.SYNTAX, fault, kind=bad.kind)
    for at, name in enumerate(header.cells):
        if at not in column_of.values():
            pass_over_field(plan, name, [(r.line, r.cells[at]) for r in rows if r.cells[at:]])
    plan.is_sorted_by_time = True
    plan.routes += [route for _, route in sorted(routes.items())]


def pass_over_field(plan: Plan, name: str, cells: Sequence[tuple[int, str]]) -> None:
    """Leave a field of the steps unread. Beside no start, it may hold the times."""
    is_index = name in ("", *INDEX_COLUMNS)
    if plan.has_times:
        plan.unread.fields |= {} if is_index else {name: None}
    elif not (is_index and counts_rows(cell for _, cell in cells)):
        for line, cell in cells:
            plan.unread.add_key(name, cell, range(line, line + 1))


def counts_rows(labels: Iterable[object]) -> bool:
    """Whether labels count up from 0 or 1, in any order, or again for each of several frames."""
    distinct = set(map(str, labels))
    first = 0 if "0" in distinct else 1
    return distinct == set(map(str, range(first, first + len(distinct))))


def _read_row(
    plan: Plan, row: TableRow, column_of: dict[str, int], routes: dict[int, Route]
) -> None:
    """Add a row's step to the route of its robot. Raises BadLine."""
    line, cells, offset = row
    for field, at in column_of.items():
        if field != "end" and not cells[at]:
            cell = f"`{field}`" if offset is None else f"cell {at + offset + 1}"
            raise BadLine(BadLineKind.EMPTY_CELL, f"{cell} of this row is empty", at, "fill it in")
    robot_at, node_at = column_of["robot"], column_of["node"]
    robot, node = read_label(cells[robot_at], robot_at), read_label(cells[node_at], node_at)
    steps = routes.setdefault(robot, Route(robot, line, [])).steps
    start_at = column_of.get("start", node_at)
    start = read_time(plan, cells[start_at], start_at) if plan.has_times else len(steps) + 1
    fields = None if offset is None else (node_at + offset, start_at + offset)
    end_at = column_of.get("end", len(cells))
    end = cells[end_at].partition(" #")[0] if end_at < len(cells) else ""
    steps.append(Step(node, start, line, fields, end))


def _fault(bad: BadLine, header: TableRow, line: int, offset: int | None) -> Fault:
    """Point at a bad cell of a text table. In JSON, name its field instead."""
    if offset is not None:
        return Fault(bad.fault.message, line, (bad.field + offset,), bad.fault.help)
    field = (
        "" if bad.kind == BadLineKind.EMPTY_CELL else f"under {quoted(header.cells[bad.field])}: "
    )
    return Fault(field + bad.fault.message, line, (), bad.fault.help)


def wrong_columns(header: TableRow) -> Refusal:
    seen = [quoted(name, 20) for name in header.cells if name]
    message = f"the columns are {listing(seen, len(seen), 8)}; robot, node and start are needed"
    help = "name one column each so; `robot_id`, `node_id`, `task` and `time` are read too"
    return Refusal(Fault(message, header.line, (), help))
