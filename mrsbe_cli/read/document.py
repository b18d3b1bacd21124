"""A file as it was read: its rows, its spelling, and what could not be read."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Ints
from mrsbe_cli.findings import Fault, Series
from mrsbe_cli.read.forms import Forms
from mrsbe_cli.read.keywords import SECTIONS
from mrsbe_cli.read.table import Table
from mrsbe_cli.read.words import BadLine


class RobotBlock(NamedTuple):
    """The edges under one `ROBOT:` line. `robot` is None if that line is absent or broken."""

    robot: int | None
    first_row: int
    line: int


class BrokenLine(NamedTuple):
    """What is left of an unreadable row, so that rules do not report its loss a second time."""

    line: int
    words: list[str]
    numbers: set[int]


class FaultLog:
    """Counts every fault, and keeps the first few of each kind."""

    def __init__(self, keep: int) -> None:
        self._keep = keep
        self._kept: dict[tuple[str, str, str], list[Fault]] = {}
        self._totals: Counter[tuple[str, str, str]] = Counter()
        self.texts: dict[int, str] = {}
        """Lines that findings are likely to quote, to save reading the file again."""

    def add(self, rule: str, fault: Fault, section: str = "", kind: str = "") -> None:
        key = rule, section, kind
        self._totals[key] += 1
        if self._totals[key] <= self._keep:
            self._kept.setdefault(key, []).append(fault)

    def add_bad_line(self, rule: str, section: str, bad: BadLine, line: int, text: str) -> None:
        if not self.count_only(rule, section, bad.kind, 1):
            self.add(rule, Fault(bad.message, line, (bad.field,), bad.help), section, bad.kind)
            self.texts[line] = text

    def count_only(self, rule: str, section: str, kind: str, faults: int) -> bool:
        """Count faults without describing them, if enough of their kind are kept already."""
        key = rule, section, kind
        if self._totals[key] < self._keep:
            return False
        self._totals[key] += faults
        return True

    def discard(self, rule: str, section: str, kind: str) -> list[Fault]:
        self._totals.pop((rule, section, kind), None)
        return self._kept.pop((rule, section, kind), [])

    def discard_line(self, line: int) -> None:
        for key, kept in self._kept.items():
            self._totals[key] -= sum(fault.line == line for fault in kept)
            kept[:] = [fault for fault in kept if fault.line != line]

    def series(self, rule: str) -> list[Series]:
        return [
            Series(self._totals[key], kept) for key, kept in self._kept.items() if key[0] == rule
        ]


class Document:
    """Rows stand in file order, and nothing is known yet about what they refer to."""

    def __init__(self, path: str, seen: Forms, keep: int) -> None:
        self.path = path
        self.name = ""
        self.vertices: int | None = None
        self.robots: int | None = None
        self.keyword_lines: dict[str, int] = {}
        self.line_count = 0

        self.v_nodes = Table(3)
        """Label, time, and the number of IVs that stand above the row."""
        self.coordinates: list[tuple[str, str]] = []
        self.ivs = Table(2)
        self.edges = Table(3)
        self.blocks: list[RobotBlock] = []
        self.collisions = Table(4)
        self.enabler_rows = Table(2)
        """Task, and where its enablers end in `enablers`."""
        self.enablers: Ints = np.zeros(0, np.uint64)
        self.start_ends = Table(3)

        self.forms = seen
        self.comments = 0
        """Lines with text that the author's format has no place for."""
        self.first_heading_is_trimmed = False
        self.compression: str | None = None
        self.unterminated = False

        self.faults = FaultLog(keep)
        self.broken: dict[str, list[BrokenLine]] = {section: [] for section in SECTIONS}
        self.partial: set[str] = set()
        """Sections that lost an unknown number of rows: no absence can be held against them."""
        self.muddled: set[str] = set()
        """Sections that hold another section's rows: no row can be held against them."""
        self.repeated: set[str] = set()
        self.cut_line: int | None = None
        """The half line at the end of a file that is cut short; its row is not blamed."""

    def enabler_row(self, row: int) -> list[int]:
        task, end = self.enabler_rows.row(row)
        start = self.enabler_rows.row(row - 1)[1] if row else 0
        return [task, *self.enablers[start:end].tolist()]

    def block_bounds(self) -> list[int]:
        return [block.first_row for block in self.blocks] + [len(self.edges)]
