"""Rows with named fields, in any order: the reader of text tables, and of JSON's records too."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from mrsbe_cli.findings.finding import Fault
from mrsbe_cli.parse.cells import error_value
from mrsbe_cli.parse.words import BadLine
from mrsbe_cli.schedule.plan import Plan, Route, Step
from mrsbe_cli.schedule.read.account import TABLE_FORM, refuse
from mrsbe_cli.schedule.read.lines import Bid, Evidence, Line, Text, body_of, is_route
from mrsbe_cli.schedule.read.numbers import is_number, note_claim, read_label, read_time
from mrsbe_cli.text import count, listing, quoted

START_NAMES = ("start", "starttime", "time")
_NAMES = {"robot": ("robot", "robotid"), "node": ("node", "nodeid"), "start": START_NAMES}
_NAMES["end"] = "end", "endtime"


class Row(NamedTuple):
    line: int
    cells: Sequence[str]
    offset: int | None = None
    """How many words stand before its first cell. None unless the row is a line of text."""


def columns_of(names: Sequence[str]) -> dict[str, list[int]]:
    """Find the columns of each field, under the first of its names that there is."""
    places: dict[str, list[int]] = {}
    for at, name in enumerate(names):
        places.setdefault(re.sub(r"[\s_]", "", name.lower()), []).append(at)
    return {field: places[n] for field, own in _NAMES.items() for n in own[::-1] if n in places}


def names_steps(names: Sequence[str]) -> bool:
    return {"robot", "node"} <= columns_of(names).keys()


def read_rows(plan: Plan, header: Row, rows: Iterable[Row]) -> None:
    """Read a step a row. Where the plan has no times, the rows are in the order of the routes."""
    found = columns_of(header.cells)
    needed = ("robot", "node", "start") if plan.has_times else ("robot", "node")
    if any(len(found.get(field, ())) != 1 for field in needed):
        seen = [quoted(name, 20) for name in header.cells if name]
        message = f"the columns are {listing(seen, len(seen), 8)}; robot, node and start are needed"
        help = "name one column each so; `robot_id`, `node_id` and `time` are read too"
        refuse(plan, Fault(message, header.line, (), help))
        return
    columns, routes = [found[field][0] for field in needed], dict[int, Route]()
    for line, cells, offset in rows:
        try:
            for field, at in zip(needed, columns, strict=True):
                if not cells[at]:
                    cell = f"`{field}`" if offset is None else f"cell {at + offset + 1}"
                    raise BadLine("empty", f"{cell} of this row is empty", at, "fill it in")
            robot, node = (read_label(cells[at], at) for at in columns[:2])
            steps, at = routes.setdefault(robot, Route(robot, line, [])).steps, columns[-1]
            start = read_time(plan, cells[at], at) if plan.has_times else len(steps) + 1
            fields = None if offset is None else (columns[1] + offset, at + offset)
            ends = [cells[at] for at in found.get("end", ()) if plan.has_times and at < len(cells)]
            steps.append(Step(node, start, line, fields, *ends[:1]))
        except BadLine as bad:
            plan.faults.add("syntax", _fault(bad, header, line, offset), kind=bad.kind)
    plan.is_sorted_by_time = True
    plan.routes += [route for _, route in sorted(routes.items())]


def _fault(bad: BadLine, header: Row, line: int, offset: int | None) -> Fault:
    """Point at a bad cell of a text table. In JSON, name its field instead."""
    if offset is not None:
        return Fault(bad.message, line, (bad.field + offset,), bad.help)
    field = "" if bad.kind == "empty" else f"under {quoted(header.cells[bad.field])}: "
    return Fault(field + bad.message, line, (), bad.help)


def _cells(text: str, separator: str | None) -> list[str]:
    text = (text if error_value(text) else text.partition("#")[0]).lstrip("\ufeff")
    try:
        cells = next(csv.reader([text], delimiter=separator)) if separator else text.split()
    except csv.Error:
        cells = [text]
    return [cell.strip().strip("\"'") for cell in cells]


def _separator(text: str) -> str | None:
    return next((sign for sign in "\t;," if sign in text), None)


def bids(text: Text) -> Iterator[Bid]:
    """Bid for each header. One that lacks robot or node may as well be a log's."""
    for at, row in enumerate(lines := text.lines):
        above = text.raw[row.number - 2].lstrip("\ufeff ") if row.number > 1 else ""
        # numpy.savetxt writes the header behind a `#`, and without the rows' separator.
        if is_comment := above[:1] == "#" and names_steps(_cells(above[1:], _separator(above))):
            number, words = row.number - 1, above[1:]
        elif at and re.match(r"(?i)(?!.*\{)(\W*+[^\W\d]|.*node)", lines[at - 1].text):
            number, words = lines[at - 1][:2]
        else:
            continue
        if not row.content[0].isdigit() and "node" not in words.lower():
            continue
        separator = _separator(row.text if is_comment else words)
        names, cells = _cells(words, _separator(words)), _cells(row.text, separator)
        has_index = not separator and len(cells) > len(names)
        width = len(row.labels) if is_comment else len(cells) - has_index
        fits = width == len(names) > 1 and 2 * sum(map(is_number, cells)) > width
        if is_comment and not (fits and ("start" in columns_of(names) or not is_route(cells))):
            continue
        read = partial(_read_text, lines, at, Row(number, names), separator)
        if names_steps(names) and (separator or len(names) <= 4 or fits):
            yield Bid(Evidence.STEPS, len(lines) - at, TABLE_FORM, read)
        elif fits and not any(map(is_number, names)):
            yield Bid(Evidence.NAMED_FIELDS, len(lines) - at, TABLE_FORM, read)


def _read_text(lines: list[Line], first: int, header: Row, sign: str | None, plan: Plan) -> None:
    width = len(header.cells)
    columns = [own[0] for field, own in columns_of(header.cells).items() if field != "end"]

    def is_row(line: Line) -> bool:
        cells = _cells(line.text, sign)
        numbers = sum(is_number(cell) for at, cell in enumerate(cells) if at in columns)
        is_long = numbers == 1 and len(cells) > 2
        return numbers > 1 or (is_long and not note_claim(plan, line.text, line.number))

    rows, backwards = [], reversed(range(first, len(lines)))
    last = next((at for at in backwards if is_row(lines[at])), first - 1)
    for line in body_of(plan, lines, first, last):
        cells = _cells(line.text, sign)
        # Printed, a data frame has no heading over its index.
        shift = int(sign is None and len(cells) == width + 1)
        if len(cells) <= max(columns) + shift or any(cells[width + shift :]):
            message = f"the header has {count(width, 'field')}, but this row has {len(cells)}"
            help = "give each row a robot, a node and a start"
            plan.faults.add("syntax", Fault(message, line.number, help=help), kind="width")
        else:
            rows.append(Row(line.number, cells[shift:], shift))
    read_rows(plan, header, rows)
