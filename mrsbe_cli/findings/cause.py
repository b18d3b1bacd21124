"""The public record of a script bug that explains many findings."""

from typing import NamedTuple

from mrsbe_cli.findings.finding import Finding, Severity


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
