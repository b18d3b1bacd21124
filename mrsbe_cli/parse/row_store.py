"""A section's rows as narrow integer columns that remember their line numbers."""

from copy import copy
from typing import Self

import numpy as np

from mrsbe_cli.arrays import Ints, narrow
from mrsbe_cli.findings.fault import DataRow, Location
from mrsbe_cli.model.data import RowLines
from mrsbe_cli.parse.bulk import Piece

_PENDING_ROWS = 1 << 13
# Room that is never written to takes no memory.
_GROWTH = 3
_MANY_ROWS, _ROOM_FOR_MANY = 1 << 15, 1 << 22


class RowStore:
    """Collects rows, singly or in runs. `columns` is there after `finish`."""

    def __init__(self, width: int) -> None:
        self.columns: list[Ints] = []
        self._stores: list[Ints] = [np.zeros(0, np.uint8)] * width
        self._pending: list[list[int]] = []
        self._rows = 0
        self._table: str | None = None
        self.lines = RowLines()

    @classmethod
    def holding(cls, table: str, *columns: Ints) -> Self:
        """Make a finished store of rows that have no file, under the name of their table."""
        store = cls(len(columns))
        store.columns, store._rows, store._table = list(columns), len(columns[0]), table
        store.lines.add_run(0, 1)  # Only fixes ask for these, and no fix is applied to such rows.
        return store

    @classmethod
    def on_lines(cls, lines: Ints, columns: list[Ints]) -> Self:
        """Make a finished store whose rows stand on any lines, in any order."""
        store = cls(len(columns))
        store.columns, store._rows = columns, len(lines)
        store.lines.add_run(0, 0, narrow(lines))
        return store

    def stand_on(self, lines: RowLines) -> None:
        """Give rows that came without their file the lines that they were read from."""
        self.lines, self._table = lines, None

    def with_columns(self, columns: list[Ints]) -> Self:
        """Copy a finished store, with other values in the same rows."""
        store = copy(self)
        store.columns = columns
        return store

    def select(self, rows: Ints) -> Self:
        """Make a store of some rows of a finished one, which keep their lines."""
        store = self.on_lines(self.all_lines()[rows], [column[rows] for column in self.columns])
        store._table = self._table
        return store

    def __len__(self) -> int:
        return self._rows + len(self._pending)

    def add_row(self, values: list[int], line: int) -> None:
        self._pending.append([line, *values])
        if len(self._pending) == _PENDING_ROWS:
            self._flush()

    def add_piece(self, piece: Piece, first_line: int) -> None:
        self._flush()
        self._add(piece.columns, first_line, piece.lines)

    def _flush(self) -> None:
        if self._pending:
            lines, *columns = np.array(self._pending, np.uint64).T
            self._pending = []
            self._add([narrow(column) for column in columns], int(lines[0]), lines)

    def _add(self, columns: list[Ints], first_line: int, lines: Ints | None) -> None:
        offsets = None if lines is None else narrow(lines - lines[0])
        self.lines.add_run(self._rows, first_line, offsets)
        start, stop = self._rows, self._rows + len(columns[0])
        # Copying each run at once frees its memory for the next block. Keeping the runs to join
        # them later costs more, in page faults.
        for at, (store, column) in enumerate(zip(self._stores, columns, strict=True)):
            if stop > len(store) or column.itemsize > store.itemsize:
                room = max(_GROWTH * stop, _ROOM_FOR_MANY if stop > _MANY_ROWS else 0)
                self._stores[at] = np.empty(room, np.result_type(store, column))
                self._stores[at][:start] = store[:start]
            self._stores[at][start:stop] = column
        self._rows = stop

    def finish(self) -> None:
        self._flush()
        self.columns = [store[: self._rows] for store in self._stores]

    def drop_last_row(self) -> None:
        self._rows -= 1
        self.finish()

    def row(self, row: int) -> list[int]:
        return [int(column[row]) for column in self.columns]

    def line(self, row: int) -> int:
        return self.lines[row]

    def all_lines(self) -> Ints:
        return self.lines.first(len(self))

    def rows_on(self, line: int) -> list[int]:
        rows: list[int] = np.flatnonzero(self.all_lines() == line).tolist()
        return rows

    def place(self, row: int) -> str:
        """Say where a row is, to follow a verb such as "listed"."""
        return f"in row {row}" if self._table else f"on line {self.lines[row]}"

    def location(self, row: int) -> Location:
        """Where a fault of this row is: on its line, or in the row itself if it has no file."""
        return DataRow(self._table, int(row)) if self._table else self.lines[row]
