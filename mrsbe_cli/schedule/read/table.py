"""Finds a text table with a header among the lines of a file, and cuts out its rows."""

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse.bad_line import BadLine
from mrsbe_cli.parse.tables import cells_of, row_under, separator_in
from mrsbe_cli.schedule.plan import Plan
from mrsbe_cli.schedule.read.finish import TABLE_FORM
from mrsbe_cli.schedule.read.lines import Evidence, LayoutMatch, Line, Text, is_route
from mrsbe_cli.schedule.read.logs import body_of, last_row
from mrsbe_cli.schedule.read.numbers import is_number
from mrsbe_cli.schedule.read.rows import (
    TableRow,
    columns_of,
    may_name_columns,
    names_steps,
    needed_columns,
    read_rows,
)

# With more words and no row that fits, a line that mentions robots and nodes is a sentence.
_MOST_WORDS_OF_A_LOOSE_HEADER = 4
_starts_with_a_word = re.compile(r"\W*+[^\W\d]").match


class _Header(NamedTuple):
    """A line that may be a table's header."""

    number: int
    text: str
    is_comment: bool


def _header_above(text: Text, at: int) -> _Header | None:
    """Find what may be the header of a table that starts at this line with content."""
    number = text.lines[at].number - 1
    above = text.raw[number - 1].lstrip("\ufeff ") if number else ""
    # numpy.savetxt writes the header behind a `#`, and without the rows' separator.
    is_comment = above.startswith("#") and may_name_columns(above)
    if is_comment and names_steps(cells_of(above[1:], separator_in(above))):
        return _Header(number, above[1:], True)
    if not at:
        return None
    number, above = text.lines[at - 1][:2]
    is_above_numbers = text.lines[at].content[0].isdigit() and _starts_with_a_word(above)
    if "{" not in above and (is_above_numbers or may_name_columns(above)):
        return _Header(number, above, False)
    return None


def layout_matches(text: Text) -> Iterator[LayoutMatch]:
    """Give a match for each header. One that lacks robot, node or start may as well be a log's."""
    for at, row in enumerate(text.lines):
        if not (header := _header_above(text, at)):
            continue
        separator = separator_in(row.text if header.is_comment else header.text)
        names = cells_of(header.text, separator_in(header.text))
        if evidence := _evidence(names, row, separator, header.is_comment):
            read = partial(_read_text, text.lines, at, TableRow(header.number, names), separator)
            yield LayoutMatch(evidence, len(text.lines) - at, TABLE_FORM, read)


def _evidence(
    names: list[str], row: Line, separator: str | None, is_comment: bool
) -> Evidence | None:
    """Judge a header by its names and its first row. None means that this is no table."""
    cells = cells_of(row.text, separator)
    has_index = not separator and len(cells) > len(names)
    width = len(row.labels) if is_comment else len(cells) - has_index
    row_fits = width == len(names) > 1 and 2 * sum(map(is_number, cells)) > width
    if not row_fits and (
        is_comment or not (separator or len(names) <= _MOST_WORDS_OF_A_LOOSE_HEADER)
    ):
        return None
    fields = columns_of(names)
    if is_comment and "start" not in fields and is_route(cells):
        return None  # A comment above bare routes may mention robots and nodes.
    if "robot" in fields and "node" in fields:
        return Evidence.STEPS if "start" in fields else Evidence.NAMED_FIELDS
    return Evidence.NAMED_FIELDS if row_fits and not any(map(is_number, names)) else None


def _read_text(
    lines: list[Line], first: int, header: TableRow, sign: str | None, plan: Plan
) -> None:
    width, columns = len(header.cells), needed_columns(header.cells)
    rows, last = [], last_row(lines, first, header.cells, sign)
    for line in body_of(plan, lines, first, last):
        try:
            cells, index = row_under(width, columns, line.text, sign)
        except BadLine as bad:
            plan.faults.add(
                RuleName.SYNTAX,
                Fault(bad.fault.message, line.number, help=bad.fault.help),
                kind=bad.kind,
            )
            continue
        # Findings point at words, which are not the cells once one has a space in it.
        has_spaces = any(" " in cell for cell in cells[: max(columns)])
        rows.append(TableRow(line.number, cells, None if has_spaces else index))
    plan.lines = range(header.line, plan.lines.stop)
    read_rows(plan, header, rows)
