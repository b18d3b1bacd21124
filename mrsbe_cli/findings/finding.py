"""The public records of a broken rule, and of a script bug that explains many."""

from typing import Literal, NamedTuple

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


class Cause(NamedTuple):
    """A bug of the script that wrote a file, confirmed by undoing it and checking again.

    Attributes
    ----------
    cause, message, help
        The bug's name; what the script did and what was confirmed; and what to change in it.
    line
        A line that shows the bug, or ``None`` for an instance that has no file.
    explains
        How many of the report's errors and warnings it accounts for. That is 0 where another
        cause hides all of its faults.
    severity, rules
        Always ``"error"``; and the rules of those faults.
    source, corrected
        That line as it is, and the lines that should stand in its place, if any.
    unexplained
        The findings that are left with all of the file's causes undone.
    rivals
        For each other hypothesis that fits equally well, the lines that it would put there instead.
    """

    cause: str
    message: str
    help: str
    line: int | None
    explains: int
    severity: Severity = "error"
    rules: tuple[str, ...] = ()
    source: str | None = None
    corrected: tuple[str, ...] = ()
    unexplained: tuple[Finding, ...] = ()
    rivals: tuple[tuple[str, ...], ...] = ()
