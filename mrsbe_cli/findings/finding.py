"""What a check returns: findings as data, with no thought of how they are shown."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

Severity = Literal["error", "warning"]


class Finding(NamedTuple):
    """One broken rule.

    Attributes
    ----------
    rule, severity, message
        The rule's name, ``"error"`` or ``"warning"``, and what is wrong.
    line, column
        The place, counted from 1 in the file as saved; ``None`` where no place applies.
    help
        How to fix it.
    occurrences
        How many faults this finding stands for; above 1 where repeats were folded into it.
    source
        The text of the line.
    spans
        The slices of `source` to point at.
    fixable
        Whether ``mrsbe validate --fix`` repairs it.
    robots, nodes, time
        For a fault of a schedule: the robots, the node of each, and when it begins.
    notes
        Further lines of the explanation, such as one for each robot in a deadlock.
    until
        For a collision: when the two robots are next clear of each other, or ``None`` if never.
    related
        The other lines that it rests on, each as (number, text).
    """

    rule: str
    severity: Severity
    message: str
    line: int | None = None
    column: int | None = None
    help: str = ""
    occurrences: int = 1
    source: str | None = None
    spans: tuple[tuple[int, int], ...] = ()
    fixable: bool = False
    robots: tuple[int, ...] = ()
    nodes: tuple[int, ...] = ()
    time: int | None = None
    notes: tuple[str, ...] = ()
    until: int | None = None
    related: tuple[tuple[int, str], ...] = ()


def errors_first(finding: Finding) -> bool:
    """A sort key that puts errors before warnings."""
    return finding.severity != "error"


def earliest_first(finding: Finding) -> tuple[bool, int, int]:
    """A sort key for a schedule's findings, of which a later one may follow from an earlier one.

    A fault with no time, such as a line that cannot be read, comes before all that have one.
    """
    return errors_first(finding), -1 if finding.time is None else finding.time, finding.line or 0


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


class TypoHelp(str):
    """Help that suits a single typo. It is left out where a script is more likely at fault."""


MOST_IN_A_SUBJECT = 1000
"""A fault that sums up more rows than this is told from others by the first ones."""
MOST_RELATED = 3
"""A fault that rests on many rows shows this many beside its own."""


class Fault(NamedTuple):
    """What a rule yields. The collector adds the rule's name and severity."""

    message: str
    location: Location = None
    fields: tuple[int, ...] = (0,)
    """Which words of the line to point at. -1 is the value after a colon."""
    help: str = ""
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
    read: Any = ()
    """Their numbers among the rows that were read, each once."""
    refused: int = 0
    """How many of them could not be read."""

    @property
    def total(self) -> int:
        return len(self.read) + self.refused


class Series(NamedTuple):
    """Faults of one kind. Only those that are shown get described."""

    total: int
    faults: Iterable[Fault]
    fix: Fix | None = None
    rows: FaultyRows | None = None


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
