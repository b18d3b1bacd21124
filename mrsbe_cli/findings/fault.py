"""The internal record of what is wrong: a `Fault`, in a `Series` with an exact count."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from mrsbe_cli.findings.finding import Severity


class DataRow(NamedTuple):
    """A row of data that has no file, such as one that `build_instance` was given."""

    table: str
    """One of `TABLES`."""
    number: int


TABLES = ("v_nodes", "ivs", "edges", "collisions", "enablers", "start_ends")
Location = int | DataRow | None
"""Where a fault is: on a line of a file, in a row of data, or nowhere in particular."""


def top_down(location: Location) -> tuple[int, int]:
    """A sort key that puts locations in the order that a file has, or would have."""
    if isinstance(location, DataRow):
        return 1 + TABLES.index(location.table), location.number
    return 0, location or 0


def either(first: str, second: str) -> str:
    """Make the help for a fault that has two explanations. Each gets a line of the text report."""
    return f"{first}\n{second}"


MOST_IN_A_SUBJECT = 1000
"""A fault that sums up more rows than this is told from others by the first ones."""
MOST_RELATED = 3
"""A fault that rests on many rows shows this many beside its own."""
MOST_TYPOS = 10
"""Up to this many faults of one kind may be separate typos. More are one mistake, repeated."""


class Fault(NamedTuple):
    """One thing that is wrong, as the parser or a rule describes it."""

    message: str
    location: Location = None
    fields: tuple[int, ...] = (0,)
    """Which words of the line to point at. -1 is the value after a colon."""
    help: str = ""
    """What to do, in at most two lines. Evidence belongs in the message or in `notes`."""
    robots: tuple[int, ...] = ()
    nodes: tuple[int, ...] = ()
    time: int | None = None
    notes: tuple[str, ...] = ()
    until: int | None = None
    rows: int = 1
    """How many wrong or missing rows it sums up."""
    kind: str = ""
    """Tells it from the other kinds of fault that its rule finds."""
    subject: tuple[object, ...] = ()
    """What is at fault, as labels or keywords, where that is not the row at `location`."""
    related: Sequence[Location] = ()
    """The other rows that it rests on, which a report shows too."""
    points_to: str | None = None
    """Another section that the help sends the user to."""
    occasion: str = ""
    """For one of several collisions with the same message: when and where this one begins."""
    keeps_help: bool = False
    """Whether its help holds however many rows fail, so that no advice on the section is due."""
    fixable: bool = False
    """Whether `--fix` repairs it. The collector sets this, from the series' `Fix`."""

    @property
    def help_on_one_line(self) -> str:
        return self.help.replace("\n", "; ")

    def with_note(self, note: str) -> "Fault":
        return self._replace(notes=(*self.notes, note))

    @property
    def line(self) -> int | None:
        return None if isinstance(self.location, DataRow) else self.location


class Fix(NamedTuple):
    """The edits that repair a series of faults. Lines are ordered arrays or lists of numbers."""

    repairs: Any
    """For each fault of the series, whether these edits repair it; or True for all."""
    delete: Any = ()
    swap_halves: Any = ()
    """Lines of four numbers whose first two change places with the last two."""
    set_numbers: Mapping[int, Mapping[int, int | None]] = {}
    """By line, what some of its numbers become, counted from 0. None drops one."""
    move_above: Mapping[int, Sequence[int]] = {}
    """By line, the lines that go above it."""
    add_below: Mapping[int, Sequence[str]] = {}

    @property
    def deletes(self) -> bool:
        """Whether it takes a line or a number away."""
        drops = (None in numbers.values() for numbers in self.set_numbers.values())
        return len(self.delete) > 0 or any(drops)


class FaultyRows(NamedTuple):
    """The rows of one section that a series of faults is on."""

    section: str
    listed: Any = ()
    """Their numbers among the rows that were read, each once."""
    unlisted: int = 0
    """How many more there are, such as rows that could not be read."""

    @property
    def total(self) -> int:
        return len(self.listed) + self.unlisted


class Series(NamedTuple):
    """Faults of one kind. All are counted, and only the first few are ever described."""

    total: int
    faults: Iterable[Fault]
    """A rule gives them lazily. Once collected, they are a tuple of the first few."""
    fix: Fix | None = None
    rows: FaultyRows | None = None
    rule: str = ""
    """The collector sets this and the severity."""
    severity: Severity = "error"
    is_widespread: bool = False
    """Whether so many rows of its section fail that a script is at fault."""

    @property
    def section(self) -> str | None:
        return self.rows.section if self.rows else None

    @property
    def row_count(self) -> int:
        """How many rows of its section it is on, or 0 if its faults are not about rows."""
        return self.rows.total if self.rows else 0

    def without_fix(self) -> "Series":
        faults = tuple(fault._replace(fixable=False) for fault in self.faults)
        return self._replace(faults=faults, fix=None)

    def without_arrays(self) -> "Series":
        """Keep the counts alone, so that the report on a large file stays small."""
        rows = self.rows and FaultyRows(self.rows.section, unlisted=self.rows.total)
        return self._replace(fix=None, rows=rows)


class Withheld:
    """A rule's sign that it kept quiet about something which another finding explains."""


WITHHELD = Withheld()


def each(
    items: Any,
    describe: Callable[[int], Fault],
    fix: Fix | None = None,
    rows: FaultyRows | None = None,
) -> Series:
    """Make a series with a fault for each number in an array or list. All must be of one kind."""
    return Series(len(items), (describe(int(item)) for item in items), fix, rows)


def as_errors(all_series: Iterable[Series], denied: Collection[str]) -> list[Series]:
    """Make errors of the warnings that the user has denied."""
    return [s._replace(severity="error") if s.rule in denied else s for s in all_series]
