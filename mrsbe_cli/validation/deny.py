"""Makes errors of the warnings and notes that the user denies, and drops the ignored notes."""

from collections.abc import Collection
from typing import NamedTuple

from mrsbe_cli.findings.fault import Fault, Series, Withheld
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.notes import NOTES, Note
from mrsbe_cli.rules.checker import CheckResult
from mrsbe_cli.text import count
from mrsbe_cli.validation.check_table import NOTES_ROW, RowResult


class NoteResults(NamedTuple):
    """What the notes have found, sorted by whether the user has denied them."""

    notes: tuple[Note, ...]
    errors: list[Series]
    unchecked: list[str]
    """The denied notes that could not be checked."""
    row: RowResult | None
    """The row in the table of checks, if any note is denied."""


def check_notes(results: CheckResult, denied: Collection[str]) -> NoteResults:
    """Look for each note that is not ignored. That takes rows with one clear meaning."""
    notes, errors, unchecked = [], [], []
    wanted = [name for name in NOTES if name not in results.facts.ignored]
    for name in wanted:
        found = NOTES[name].observe(results.facts.graph) if results.is_trusted else Withheld()
        if isinstance(found, Fault) and name in denied:
            errors.append(Series(1, (found._replace(subject=(name,)),), rule=name))
        elif isinstance(found, Fault):
            notes.append(Note(name, found.message, found.help_on_one_line))
        elif found and name in denied:
            unchecked.append(name)
    row = _row([name for name in wanted if name in denied], errors, unchecked)
    if unchecked and not errors and not results.found.errors:
        errors.append(
            Series(1, (_why_unchecked(unchecked, results),), rule=RuleName.UNCHECKED.value)
        )
    return NoteResults(tuple(notes), errors, unchecked, row)


def _why_unchecked(unchecked: list[str], results: CheckResult) -> Fault:
    message = f"these denied notes could not be checked: {', '.join(unchecked)}"
    if results.is_trusted:
        return Fault(message, help="correct what the note `zero-times` reports")
    return Fault(message, help="correct the faults of the ignored rules")


def _row(denied: list[str], errors: list[Series], unchecked: list[str]) -> RowResult | None:
    if errors:
        names = ", ".join(series.rule for series in errors)
        return RowResult(NOTES_ROW, "failed", [f"{count(len(errors), 'error')} ({names})"])
    if unchecked:
        return RowResult(NOTES_ROW, "unchecked", [f"not checked: {', '.join(unchecked)}"])
    return RowResult(NOTES_ROW, "passed", [f"none of {', '.join(denied)}"]) if denied else None
