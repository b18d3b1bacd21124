"""A file as it was read: its rows, its spelling, and what could not be read."""

from bisect import bisect_right
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Ints
from mrsbe_cli.files.keywords import COLLISION, EDGE, ENABLER, NODE, SECTIONS, START_END
from mrsbe_cli.files.spellings import Spellings
from mrsbe_cli.findings.fault import DataRow, Location
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.model.data import Enablers, InstanceData, Lines
from mrsbe_cli.parse.bad_line import BadLineKind
from mrsbe_cli.parse.fault_log import FaultLog
from mrsbe_cli.parse.row_store import RowStore

# By their attributes in a document. The enablers count one by one, since rows may be regrouped.
SECTION_OF_TABLE = {
    "v_nodes": NODE,
    "ivs": NODE,
    "edges": EDGE,
    "collisions": COLLISION,
    "enablers": ENABLER,
    "start_ends": START_END,
}


class RobotBlock(NamedTuple):
    """The edges under one `ROBOT:` line. `robot` is None if that line is absent or broken."""

    robot: int | None
    first_row: int
    line: int | None


class BrokenLine(NamedTuple):
    """What is left of an unreadable row, so that rules do not report its loss a second time."""

    line: int
    words: list[str]
    numbers: set[int]
    kind: BadLineKind


class Unrounded:
    """The node rows that were refused only because their time has a fraction."""

    def __init__(self) -> None:
        self.ivs, self.v_nodes = RowStore(2), RowStore(2)
        """Their labels, and the whole part of their times."""
        self.coordinates: list[tuple[str, str]] = []
        self.first: tuple[int, str] | None = None
        """The line of the first one, and its time as written."""

    def add(self, label: int, time: str, line: int, point: tuple[str, str] | None = None) -> None:
        self.first = self.first or (line, time)
        whole_part = int(min(abs(float(time.replace(",", "."))), 2**63))
        (self.v_nodes if point else self.ivs).add_row([label, whole_part], line)
        if point:
            self.coordinates.append(point)


class Document:
    """What the parser made of a file: its rows in file order, and its faults of reading."""

    data: InstanceData
    """The rows alone, with the sizes that the file agrees on; there once reading has ended."""

    def __init__(self, path: str, seen: Spellings, keep: int) -> None:
        self.path = path
        self.name = ""
        self.name_had_cells = False
        self.vertices: int | None = None
        self.robots: int | None = None
        self.keyword_lines: dict[str, int] = {}
        self.field_values: dict[str, str] = {}
        self.line_count = 0

        self.v_nodes = RowStore(3)
        """Label, time, and the number of IVs that stand above the row."""
        self.coordinates: list[tuple[str, str]] = []
        self.ivs = RowStore(2)
        self.edges = RowStore(3)
        self.blocks: list[RobotBlock] = []
        self.collisions = RowStore(4)
        self.enabler_rows = RowStore(2)
        """Task, and where its enablers end in `enablers`."""
        self.enablers: Ints = np.zeros(0, np.uint64)
        self.start_ends = RowStore(3)
        self.unrounded = Unrounded()
        self.refused_v_lines: list[BrokenLine] = []
        """The V lines that have five words, but not the right ones."""

        self.spellings = seen
        self.comments = 0
        """Lines with text that the author's format has no place for."""
        self.first_heading_is_trimmed = False
        self.compression: str | None = None
        self.unterminated = False

        self.faults = FaultLog(keep)
        self.broken: dict[str, list[BrokenLine]] = {section: [] for section in SECTIONS}
        self.incomplete: set[str] = set()
        """Sections that lost an unknown number of rows: no absence can be held against them."""
        self.mixed_up: set[str] = set()
        """Sections that hold another section's rows: no row can be held against them."""
        self.repeated: set[str] = set()
        self.copied_lines: dict[str, list[int]] = {RuleName.HEADER: [], RuleName.SECTION: []}
        """By rule, the fields and headings that only say again what a line above has said."""
        self.has_unread_rest = False

    def drop_last_line(self) -> None:
        """Forget the half line that ends a file which is cut short, so that no rule blames it."""
        line = self.line_count
        self.faults.discard_last_line(line)
        self.blocks = [block for block in self.blocks if block.line != line or block.robot is None]
        for table in (self.v_nodes, self.ivs, self.edges, self.collisions, self.enabler_rows):
            if len(table) and table.line(len(table) - 1) == line:
                table.drop_last_row()
        del self.coordinates[len(self.v_nodes) :]
        self.enablers = self.enablers[: int(self.enabler_rows.columns[1].max(initial=0))]

    def v_line(self, row: int) -> str:
        """Spell a V row, with its coordinates as they were written."""
        label, time, _ = self.v_nodes.row(row)
        return f"V {label} {' '.join(self.coordinates[row])} {time}"

    def enabler_row(self, row: int) -> list[int]:
        tasks, ends = self.enabler_rows.columns
        return Enablers(tasks, ends, self.enablers).row(row)

    def section_at(self, location: Location) -> str | None:
        if isinstance(location, DataRow):
            return SECTION_OF_TABLE[location.table]
        headings = sorted(
            (line, key) for key, line in self.keyword_lines.items() if key in SECTIONS
        )
        above = bisect_right([line for line, _ in headings], location or 0)
        return headings[above - 1][1] if above else None

    def rows_in(self, section: str) -> int:
        """Count the rows of a section, with those that could not be read."""
        read = {
            NODE: len(self.v_nodes) + len(self.ivs),
            EDGE: len(self.edges),
            COLLISION: len(self.collisions),
            ENABLER: len(self.enabler_rows),
            START_END: len(self.start_ends),
        }
        return read[section] + self.faults.refused_rows(section)

    @property
    def lines(self) -> Lines:
        tables = self.v_nodes, self.ivs, self.edges, self.collisions, self.enabler_rows
        return Lines(self.keyword_lines, *(table.lines for table in tables))
