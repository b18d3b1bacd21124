"""The layout of a text table, with a header that names its columns."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse import tables
from mrsbe_cli.parse.bad_line import BadLine
from mrsbe_cli.parse.cells import error_value
from mrsbe_cli.schedule.plan import Plan
from mrsbe_cli.schedule.read.finish import TABLE_FORM
from mrsbe_cli.schedule.read.numbers import is_number
from mrsbe_cli.schedule.read.rows import (
    TableRow,
    columns_of,
    names_steps,
    pass_over_field,
    read_rows,
)
from mrsbe_cli.schedule.read.text import FoundLayout, Rank, ScheduleText

_may_name_columns = re.compile(r"(?i)(?=.*robot)(?=.*(?:node|task))").match


class _Table(NamedTuple):
    header: TableRow
    records: list[tuple[range, str]]
    """Each row's lines and text."""


def find_table(text: ScheduleText, plan: Plan) -> Iterator[FoundLayout]:
    found = []
    for number, line in enumerate(text.without_json, 1):
        if (names := _header_names(line)) and (records := _records_below(text.raw, number, names)):
            found.append(_Table(TableRow(number, names), records))
    timed = [table for table in found if "start" in columns_of(table.header.cells)]
    if chosen := timed or found:
        rank = Rank.TIMED if timed else Rank.WHOLE_ROUTES
        yield FoundLayout(
            rank, chosen[0].header.line, TABLE_FORM, partial(_read, text, plan, chosen)
        )


def _header_names(line: str) -> list[str]:
    """Split a line that names a robot and a node. numpy.savetxt writes it behind a `#`."""
    if not _may_name_columns(line):
        return []
    is_comment = re.match(r"\s*#(?![,;\t])", line)
    line = line[is_comment.end() if is_comment else 0 :]
    names = tables.split(re.sub(r"\s#\s.*", "", line))
    # Without a start, a comment may well describe the bare routes below it.
    is_header = names_steps(names) and (not is_comment or "start" in columns_of(names))
    return names if is_header and not any(map(is_number, names)) else []


def _needed_columns(names: Sequence[str]) -> list[int]:
    return [places[0] for field, places in columns_of(names).items() if field != "end"]


def _records_below(raw: list[str], header: int, names: list[str]) -> list[tuple[range, str]]:
    """Give the rows below a header, up to a line with too few numbers or another separator."""
    needed, records, fitting = _needed_columns(names), [], 0
    separators: set[str | None] = set()
    for lines, record in tables.records(raw, header):
        cells = tables.cells_under(len(names), needed, record)
        if not any(cells) or _is_commented_out(cells, names):
            continue
        numbers = sum(is_number(cells[at]) for at in needed if at < len(cells))
        separators.add(separator := tables.separator_in(re.sub(r"\s#\s.*", "", record)))
        is_one_enough = separator and len(cells) == len(names) > 2
        if numbers < (1 if is_one_enough else 2) or len(separators) > 1:
            break
        records.append((lines, record))
        if not any(cells[len(names) + 1 :]):
            fitting = len(records)
    return records[:fitting]


def _is_commented_out(cells: list[str], names: list[str]) -> bool:
    """Whether a row stands behind a `#`. In a column of names, `#4` is a name."""
    has_names_first = names[0].lower() not in ("", "id", *tables.INDEX_COLUMNS)
    is_a_name = has_names_first and cells[0][1:2].isdigit()
    return cells[0].startswith("#") and not is_a_name and not error_value(cells[0])


def _read(text: ScheduleText, plan: Plan, found: list[_Table]) -> None:
    for header, records in found:
        text.read_lines.add(header.line)
        needed = _needed_columns(header.cells)
        rows, index = [], []
        for lines, record in records:
            text.read_lines.update(lines)
            try:
                cells, before = tables.row_under(len(header.cells), needed, record)
            except BadLine as bad:
                plan.faults.add(RuleName.SYNTAX, bad.on_line(lines.start), kind=bad.kind)
                continue
            # Findings point at words, which are not the cells once one has a space in it.
            has_spaces = any(cell.split()[1:] for cell in cells[: max(needed)])
            rows.append(TableRow(lines.start, cells, None if has_spaces else len(before)))
            index += [(lines.start, cell) for cell in before]
        pass_over_field(plan, "", index)
        read_rows(plan, header, rows)
