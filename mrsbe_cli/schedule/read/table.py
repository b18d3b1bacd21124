"""A table with the columns robot, node and start, its rows and columns in any order."""

import csv
import re
from collections.abc import Sequence
from typing import NamedTuple

from mrsbe_cli.parse.cells import error_value
from mrsbe_cli.parse.words import BadLine
from mrsbe_cli.schedule.plan import Plan, Route, Step
from mrsbe_cli.schedule.read.lines import Line, body_of, refusal
from mrsbe_cli.schedule.read.lists import is_route
from mrsbe_cli.schedule.read.numbers import is_number, note_claim, read_label, read_time
from mrsbe_cli.text import count

START_NAMES = ("start", "starttime", "time")


class Header(NamedTuple):
    at: int
    separator: str | None
    names: list[str]


def _cells(text: str, separator: str | None) -> list[str]:
    text = (text if error_value(text) else text.partition("#")[0]).lstrip("\ufeff")
    try:
        cells = next(csv.reader([text], delimiter=separator)) if separator else text.split()
    except csv.Error:
        cells = [text]
    return [cell.strip().strip("\"'") for cell in cells]


def find_header(lines: Sequence[Line]) -> Header | None:
    for at, line in enumerate(lines):
        if "node" in line.text.lower():
            separator = next((sign for sign in "\t;," if sign in line.text), None)
            names = [re.sub(r"[\s_]", "", cell.lower()) for cell in _cells(line.text, separator)]
            if {"robot", "node"} <= set(names) and (separator or len(names) <= 4):
                return Header(at, separator, names)
    return None


def with_commented_header(
    lines: Sequence[Line], texts: Sequence[str]
) -> tuple[list[Line], Header] | None:
    """Bring back a header that stands behind a `#` above the first row, as savetxt writes it."""
    for at, row in enumerate(lines):
        above = texts[row.number - 2].lstrip("\ufeff ") if row.number > 1 else ""
        if not above.startswith("#") or not row.content[0].isdigit():
            continue
        line = Line(row.number - 1, above.replace("#", " ", 1), "header")
        header = find_header([line])
        if header and len(row.labels) == len(header.names):
            if is_route(row.labels) and not set(START_NAMES) & set(header.names):
                continue
            # savetxt's delimiter does not apply to its header.
            separator = next((sign for sign in "\t;," if sign in row.text), None)
            return [*lines[:at], line, *lines[at:]], Header(at, separator, header.names)
    return None


def read_table(plan: Plan, lines: Sequence[Line], header: Header) -> None:
    start = next((name for name in START_NAMES if name in header.names), None)
    wanted = ("robot", "node", start or "start")
    for name in wanted:
        if header.names.count(name) != 1:
            message = f"the table has {count(header.names.count(name), 'column')} named `{name}`"
            raise refusal(
                plan, message, lines[header.at], "it needs robot, node and start once each"
            )
    columns = [header.names.index(name) for name in wanted]

    def is_row(line: Line) -> bool:
        cells = _cells(line.text, header.separator)
        numbers = sum(is_number(cell) for at, cell in enumerate(cells) if at in columns)
        return numbers > 1 or (
            numbers == 1 and len(cells) > 2 and not note_claim(plan, line.text, line.number)
        )

    last = next(at for at in range(len(lines) - 1, -1, -1) if at == header.at or is_row(lines[at]))
    routes: dict[int, Route] = {}
    for line in body_of(plan, lines, header.at, last)[1:]:
        try:
            robot, step = _read_row(plan, line, header, columns)
            routes.setdefault(robot, Route(robot, line.number, [])).steps.append(step)
        except BadLine as bad:
            plan.faults.add_bad_line("syntax", "", bad, line.number, line.text)
    plan.is_sorted_by_time = True
    plan.routes += [route for _, route in sorted(routes.items())]


def _read_row(plan: Plan, line: Line, header: Header, columns: list[int]) -> tuple[int, Step]:
    cells = _cells(line.text, header.separator)
    # Printed, a data frame has no heading over its index.
    shift = int(header.separator is None and len(cells) == len(header.names) + 1)
    robot, node, start = (column + shift for column in columns)
    if len(cells) <= max(robot, node, start) or any(cells[len(header.names) + shift :]):
        message = (
            f"the header has {count(len(header.names), 'field')}, but this row has {len(cells)}"
        )
        raise BadLine("width", message, help="give each row a robot, a node and a start")
    for field in (robot, node, start):
        if not cells[field]:
            raise BadLine("empty", f"cell {field + 1} of this row is empty", field, "fill it in")
    step = Step(read_label(cells[node], node), read_time(plan, cells[start], start), line.number)
    return read_label(cells[robot], robot), step._replace(fields=(node, start))
