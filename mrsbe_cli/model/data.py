"""The immutable columns that hold an instance, and the line numbers of its rows."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, Self

import numpy as np

from mrsbe_cli.arrays import Floats, Ints, narrow

_NONE = np.zeros(0, np.uint8)


class VNodes(NamedTuple):
    label: Ints = _NONE
    x: Floats = np.zeros(0)
    y: Floats = np.zeros(0)
    time: Ints = _NONE


class Ivs(NamedTuple):
    label: Ints = _NONE
    time: Ints = _NONE


class Edges(NamedTuple):
    tail: Ints = _NONE
    iv: Ints = _NONE
    head: Ints = _NONE


class EdgeRun(NamedTuple):
    """`size` neighbouring edges of one robot."""

    robot: int
    size: int


class Collisions(NamedTuple):
    node1: Ints = _NONE
    robot1: Ints = _NONE
    node2: Ints = _NONE
    robot2: Ints = _NONE


class Enablers(NamedTuple):
    """The enabler rows. Each has a `task`, and its part of `enabler` stops at `end`."""

    task: Ints = _NONE
    end: Ints = _NONE
    enabler: Ints = _NONE

    @classmethod
    def from_rows(cls, rows: Iterable[Sequence[int]]) -> Self:
        """Make the table from rows that each hold a task and then its enablers."""
        rows = list(rows)
        return cls(
            np.array([row[0] for row in rows], np.uint64),
            np.cumsum([len(row) - 1 for row in rows], dtype=np.uint64),
            np.array([enabler for row in rows for enabler in row[1:]], np.uint64),
        )

    def row(self, row: int) -> list[int]:
        start = self.end[row - 1] if row else 0
        return [int(self.task[row]), *self.enabler[start : self.end[row]].tolist()]

    def rows(self) -> Iterable[list[int]]:
        return map(self.row, range(len(self.task)))

    @property
    def lengths(self) -> Ints:
        return np.diff(self.end.astype(np.int64), prepend=0)

    @property
    def row_of_each(self) -> Ints:
        """For each entry of `enabler`, the row that it stands in."""
        return np.repeat(np.arange(len(self.task)), self.lengths)


class StartEnds(NamedTuple):
    robot: Ints = _NONE
    start: Ints = _NONE
    terminal: Ints = _NONE

    @classmethod
    def of(cls, robots: int) -> Self:
        robot = np.arange(robots)
        return cls(robot, 2 * robot, 2 * robot + 1)


class InstanceData(NamedTuple):
    """An instance's rows in file order, as columns of whatever width they need.

    One with only some of the rows is a *part*: a large instance can be streamed as parts.
    """

    name: str
    robots: int
    vertices: int
    v_nodes: VNodes = VNodes()
    ivs: Ivs = Ivs()
    edges: Edges = Edges()
    edge_runs: tuple[EdgeRun, ...] = ()
    collisions: Collisions = Collisions()
    enablers: Enablers = Enablers()
    start_ends: StartEnds = StartEnds()

    def frozen(self) -> Self:
        """The same value, with its columns made read-only."""
        tables: Iterable[Iterable[Any]] = (
            self.v_nodes,
            self.ivs,
            self.edges,
            self.collisions,
            self.enablers,
            self.start_ends,
        )
        for table in tables:
            for column in table:
                column.flags.writeable = False
        return self


class RowLines:
    """The line of each row of a table. It keeps one entry a run of rows, not one a row."""

    def __init__(self) -> None:
        self._first_rows: list[int] = []
        self._runs: list[tuple[int, Ints | None]] = []

    def add_run(self, first_row: int, first_line: int, offsets: Ints | None = None) -> None:
        """Record a run of rows. If its lines have gaps, `offsets` count from its first line."""
        self._first_rows.append(first_row)
        self._runs.append((first_line, offsets))

    def __getitem__(self, row: int) -> int:
        run = bisect_right(self._first_rows, row) - 1
        first_line, offsets = self._runs[run]
        within = int(row) - self._first_rows[run]
        return first_line + (within if offsets is None else int(offsets[within]))

    def first(self, rows: int) -> Ints:
        """The lines of a whole table that has this many rows, in the narrowest type."""
        sizes = np.diff([*self._first_rows, rows]).tolist()
        runs = [np.zeros(0, np.uint8)]
        for size, (first_line, offsets) in zip(sizes, self._runs, strict=True):
            within = np.arange(size) if offsets is None else offsets[:size].astype(np.int64)
            runs.append(narrow(first_line + within))
        return np.concatenate(runs)

    def of(self, rows: Ints) -> Ints:
        """The lines of many rows, which must be in order."""
        lines = np.empty(len(rows), np.int64)
        cuts = [*np.searchsorted(rows, self._first_rows).tolist(), len(rows)]
        for run, (first_line, offsets) in enumerate(self._runs):
            part = slice(cuts[run], cuts[run + 1])
            within = rows[part] - self._first_rows[run]
            lines[part] = within if offsets is None else offsets[within]
            lines[part] += first_line
        return lines


class Lines(NamedTuple):
    """Where the rows of an `InstanceData` stand in a file."""

    keywords: Mapping[str, int]
    v_nodes: RowLines
    ivs: RowLines
    edges: RowLines
    collisions: RowLines
    enablers: RowLines
