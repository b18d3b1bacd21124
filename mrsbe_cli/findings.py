"""What a check returns: findings as data, with no thought of how they are shown."""

from collections.abc import Callable, Iterable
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


class Fault(NamedTuple):
    """What a rule yields; the checker adds the rule's name and the source line."""

    message: str
    line: int | None = None
    fields: tuple[int, ...] = (0,)
    """Which words of the line to point at. -1 is the value after a colon."""
    help: str = ""


class Series(NamedTuple):
    """Faults of one kind. Only those that are shown get described."""

    total: int
    faults: Iterable[Fault]


def each(items: Any, describe: Callable[[int], Fault]) -> Series:
    """One fault for each number in an array or list."""
    return Series(len(items), (describe(int(item)) for item in items))
