"""The public record of a broken rule. It is built last, from the faults that a report shows."""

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
