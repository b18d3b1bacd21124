"""The layout of JSON rows: a list of records, JSON Lines, or any form of pandas' `to_json`."""

import json
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Any

from mrsbe_cli.schedule.plan import Plan
from mrsbe_cli.schedule.read.finish import JSON_FORM, Refusal
from mrsbe_cli.schedule.read.rows import (
    TableRow,
    counts_rows,
    keys_by_field,
    names_steps,
    read_rows,
)
from mrsbe_cli.schedule.read.text import FoundLayout, Rank, ScheduleText, Value


def find_json_rows(text: ScheduleText, plan: Plan) -> Iterator[FoundLayout]:
    with_steps = [value for value in text.values if names_steps(columns_in(value))]
    timed = [value for value in with_steps if _has_times(value)]
    if chosen := timed or with_steps:
        first, last = chosen[0], with_steps[-1]
        # Whatever stands between two JSON Lines is meant as one too.
        between = [value for value in text.values if first.start <= value.start <= last.start]
        starts = {value.start for value in with_steps}
        values = [value for value in between if value.error or value.start in starts]
        rank = Rank.TIMED if timed else Rank.WHOLE_ROUTES
        yield FoundLayout(rank, first.line, JSON_FORM, partial(_read, text, plan, values))


def columns_in(value: Value) -> list[str]:
    """Give the fields of a value's first row."""
    rows, _ = _rows_and_rest(value.content)
    return list(rows[0]) if rows and isinstance(rows[0], dict) else []


def _has_times(value: Value) -> bool:
    """Whether any row has a start time, in a value whose first row names steps."""
    rows, _ = _rows_and_rest(value.content)
    key = keys_by_field(rows[:1]).get("start")
    return any(isinstance(row, dict) and row.get(key) is not None for row in rows)


def _read(text: ScheduleText, plan: Plan, values: list[Value]) -> None:
    frames: list[list[tuple[int, dict[str, Any]]]] = [[]]
    for value in values:
        if value.error:
            raise Refusal(value.error)
        text.read_values.add(value.start)
        rows, rest = _rows_and_rest(text.json.with_lines(value.start))
        for name, member in rest.items():
            if name != "index" or not (plan.has_times or counts_rows(_cells(member).values())):
                plan.unread.add_key(name, json.dumps(member), range(value.line, value.line + 1))
        records = [(getattr(r, "line", value.line), r if isinstance(r, dict) else {}) for r in rows]
        if len(records) > 1:
            frames += [records, []]
        else:
            frames[-1] += records  # JSON Lines.
    for records in filter(None, frames):
        names = list(dict.fromkeys(key for _, record in records for key in record))
        cells = [
            TableRow(line, [word_of(r.get(name, "")) for name in names]) for line, r in records
        ]
        read_rows(plan, TableRow(records[0][0], names), cells)


def word_of(value: Any) -> str:
    """Spell a decoded value as a cell."""
    return json.dumps(value) if isinstance(value, list | dict) else str(value).strip()


def _rows_and_rest(frame: Any) -> tuple[list[Any], dict[str, Any]]:
    """Take a frame apart, whichever `orient` pandas wrote it with. Its schema is left out."""
    if not isinstance(frame, dict):
        return frame or [], {}
    data, columns = frame.get("data"), frame.get("columns")
    rest = {key: member for key, member in frame.items() if key != "data"}
    if isinstance(data, list) and isinstance(rest.pop("columns", None), list):  # "split"
        return [_named(columns, list(_cells(row).values())) for row in data], rest
    if isinstance(data, list) and rest.pop("schema", None):  # "table"
        return data, rest
    if all(key.isdigit() for key in frame):  # "index"
        return list(frame.values()), {"index": list(frame)}
    if 2 * sum(bool(_cells(column)) for column in frame.values()) <= len(frame):  # One record.
        return [frame], {}
    by_index: dict[object, dict[str, Any]] = {}  # "columns", or a dict of lists.
    has_steps = names_steps(list(frame))
    for name, column in frame.items():
        # Any other object is looked at only for the names of its columns.
        for index, cell in islice(_cells(column).items(), None if has_steps else 1):
            by_index.setdefault(index, {})[name] = cell
    rest = {name: column for name, column in frame.items() if not _cells(column)}
    return list(by_index.values()), rest | {"index": list(by_index)}


def _named(columns: Any, cells: list[Any]) -> dict[str, Any]:
    """Give cells the names of their columns. Any past the last column share the name '...'."""
    row = dict(zip(map(str, columns), cells, strict=False))
    return row | {"...": cells[len(columns) :]} if len(cells) > len(columns) else row


def _cells(column: Any) -> dict[Any, Any]:
    if isinstance(column, list):
        return dict(enumerate(column))
    return column if isinstance(column, dict) else {}
