"""Reads steps from rows with named fields: those of a text table, or JSON records."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse.bad_line import BadLine, BadLineKind
from mrsbe_cli.parse.tables import columns_by_field
from mrsbe_cli.schedule.plan import Plan, Route, Step
from mrsbe_cli.schedule.read.finish import refuse
from mrsbe_cli.schedule.read.numbers import read_label, read_time
from mrsbe_cli.text import listing, quoted

START_NAMES = ("start", "starttime", "time")
_NAMES = {
    "robot": ("robot", "robotid"),
    "node": ("node", "nodeid"),
    "start": START_NAMES,
    "end": ("end", "endtime"),
}
_has_a_value = re.compile(r"(?:robot|node)[\"\s:=#]*+\d").search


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


def needed_columns(names: Sequence[str]) -> list[int]:
    return [places[0] for field, places in columns_of(names).items() if field != "end"]


def may_name_columns(line: str) -> bool:
    """Whether a line has the word `node` as a header would, and not with a value as a log does."""
    lowered = line.lower()
    return "node" in lowered and not _has_a_value(lowered)


def names_steps(names: Sequence[str]) -> bool:
    return {"robot", "node"} <= columns_of(names).keys()


def read_rows(plan: Plan, header: TableRow, rows: Iterable[TableRow]) -> None:
    """Read a step a row. Where the plan has no times, the rows are in the order of the routes."""
    found = columns_of(header.cells)
    needed = ("robot", "node", "start") if plan.has_times else ("robot", "node")
    if any(len(found.get(field, ())) != 1 for field in needed):
        seen = [quoted(name, 20) for name in header.cells if name]
        message = f"the columns are {listing(seen, len(seen), 8)}; robot, node and start are needed"
        help = "name one column each so; `robot_id`, `node_id` and `time` are read too"
        refuse(plan, Fault(message, header.line, (), help))
        return
    column_of = {field: found[field][0] for field in needed}
    if plan.has_times and "end" in found:
        column_of["end"] = found["end"][0]
    routes: dict[int, Route] = {}
    for row in rows:
        try:
            _read_row(plan, row, column_of, routes)
        except BadLine as bad:
            plan.faults.add(
                RuleName.SYNTAX, _fault(bad, header, row.line, row.offset), kind=bad.kind
            )
    plan.is_sorted_by_time = True
    plan.routes += [route for _, route in sorted(routes.items())]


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
    steps.append(Step(node, start, line, fields, cells[end_at] if end_at < len(cells) else ""))


def _fault(bad: BadLine, header: TableRow, line: int, offset: int | None) -> Fault:
    """Point at a bad cell of a text table. In JSON, name its field instead."""
    if offset is not None:
        return Fault(bad.fault.message, line, (bad.field + offset,), bad.fault.help)
    field = (
        "" if bad.kind == BadLineKind.EMPTY_CELL else f"under {quoted(header.cells[bad.field])}: "
    )
    return Fault(field + bad.fault.message, line, (), bad.fault.help)
