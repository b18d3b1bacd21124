"""Turns JSON that holds rows into records: a list of them, one alone, or any of pandas' forms."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from mrsbe_cli.parse.json_values import JsonObject, Value
from mrsbe_cli.schedule.read.rows import names_steps


class Frame(NamedTuple):
    """Rows, and all else that their JSON value holds."""

    records: list[JsonObject]
    rest: dict[str, Any]

    @property
    def holds_steps(self) -> bool:
        return bool(self.records) and names_steps(list(self.records[0]))


def frame_in(value: Value) -> Frame:
    rows, rest = value.content, dict[str, Any]()
    if isinstance(rows, dict):
        rows, rest = _rows_and_rest(rows)
    records = [_record(row, value.line) for row in rows] if isinstance(rows, list) else []
    return Frame(records, rest)


def _record(row: Any, line: int) -> JsonObject:
    if isinstance(row, JsonObject):
        return row
    record = JsonObject(row if isinstance(row, dict) else {})
    record.line = line
    return record


def _rows_and_rest(frame: dict[str, Any]) -> tuple[list[Any], dict[str, Any]]:
    """Take a frame apart, whichever `orient` pandas wrote it with."""
    data, columns = frame.get("data"), frame.get("columns")
    if isinstance(data, list) and isinstance(columns, list):  # "split"
        rest = {
            key: member for key, member in frame.items() if key not in ("data", "columns", "index")
        }
        rows = [_named(columns, _cells(row).values()) for row in data]
        return rows, rest | _unusual_index(_cells(frame.get("index")).values())
    if isinstance(data, list) and "schema" in frame:  # "table"
        return data, {key: member for key, member in frame.items() if key not in ("data", "schema")}
    if all(key.isdigit() for key in frame):  # "index"
        return list(frame.values()), _unusual_index(frame)
    if 2 * sum(bool(_cells(column)) for column in frame.values()) <= len(frame):  # One record.
        return [frame], {}
    by_index: dict[object, dict[str, Any]] = {}  # "columns", or a dict of lists.
    for name, column in frame.items():
        for index, cell in _cells(column).items():
            by_index.setdefault(index, {})[name] = cell
    rest = {name: column for name, column in frame.items() if not _cells(column)}
    return list(by_index.values()), rest | _unusual_index(by_index)


def _named(columns: list[Any], cells: Iterable[Any]) -> dict[str, Any]:
    """Give cells the names of their columns. Any past the last column share the name ''."""
    cells = list(cells)
    row = dict(zip(map(str, columns), cells, strict=False))
    return row | {"": cells[len(columns) :]} if len(cells) > len(columns) else row


def _unusual_index(index: Iterable[object]) -> dict[str, Any]:
    """Give an index as a member, unless it only counts the rows. Another one may hold times."""
    labels = list(map(str, index))
    return {} if counts_rows(labels) else {"index": labels}


def counts_rows(labels: Iterable[object]) -> bool:
    """Whether labels are 0, 1, 2 and so on, in any order, or again for each of several frames."""
    distinct = set(map(str, labels))
    return distinct == set(map(str, range(len(distinct))))


def _cells(column: Any) -> dict[Any, Any]:
    if isinstance(column, list):
        return dict(enumerate(column))
    return column if isinstance(column, dict) else {}
