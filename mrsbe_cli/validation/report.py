"""The result of validating one file: the public `Report`, and what the reporters need too."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np

from mrsbe_cli.errors import FixError, ReadError
from mrsbe_cli.findings.fault import Fault, Fix, Series
from mrsbe_cli.findings.finding import Cause, Finding
from mrsbe_cli.findings.folding import Shown
from mrsbe_cli.findings.registry import Collector
from mrsbe_cli.notes import Note
from mrsbe_cli.text import listing
from mrsbe_cli.validation.check_table import Check, RowResult, rows_of_unread_file
from mrsbe_cli.validation.figures import Summary

if TYPE_CHECKING:
    from mrsbe_cli.schedule.plan import Timed

UNREADABLE = "unreadable"


class Repair(NamedTuple):
    """The faults of one rule that were repaired. `edits` counts lines as the old file did."""

    rule: str
    faults: int
    edits: str


def repairs_of(found: Collector) -> tuple[Repair, ...]:
    repairs = []
    for rule, faults in found.fixable_by_rule.items():
        fixes = [series.fix for series in found.series if series.fix and series.rule == rule]
        repairs.append(Repair(rule, faults, "; ".join(_edits(fixes))))
    return tuple(repairs)


def _edits(fixes: list[Fix]) -> Iterator[str]:
    parts_by_verb: dict[str, list[Any]] = {
        "deleted": [fix.delete for fix in fixes],
        "swapped the halves of": [fix.swap_halves for fix in fixes],
        "rewrote": [list(fix.set_numbers) for fix in fixes],
        "moved": [lines for fix in fixes for lines in fix.move_above.values()],
        "added rows below": [list(fix.add_below) for fix in fixes],
    }
    for verb, parts in parts_by_verb.items():
        if parts and len(lines := np.sort(np.concatenate(parts).astype(np.int64))):
            yield f"{verb} {'line' if len(lines) == 1 else 'lines'} {listing(lines, len(lines), 3)}"


class Report(NamedTuple):
    """The verdict on one file. It is true if the file is valid.

    Attributes
    ----------
    valid
        No errors; under ``strict``, no warnings either.
    findings
        In line order.
    errors, warnings
        All faults, also those folded into a finding or left out by ``max_findings``.
    summary
        ``None`` if the faults leave the sizes in doubt.
    unchecked
        The rules that a fault kept from checking the whole file. With any, it is not valid.
    fixable
        How many of the faults ``mrsbe validate --fix`` repairs.
    solvable
        Whether a schedule exists; ``None`` if that was not asked, or is undecided.
    witness, makespan_upper_bound
        The verified schedule that shows it, in the form that `verify` takes, and its makespan.
    causes
        The confirmed bugs of the script that wrote the file. With any, it is not valid.
    checks
        What was checked, with its status and this file's figures.
    notes
        What is legal but looks unintended. There are none while faults leave the rows in doubt.
    """

    path: str
    valid: bool
    findings: tuple[Finding, ...]
    errors: int
    warnings: int
    summary: Summary | None = None
    unchecked: tuple[str, ...] = ()
    fixable: int = 0
    solvable: bool | None = None
    makespan_upper_bound: int | None = None
    witness: "Timed | None" = None
    causes: tuple[Cause, ...] = ()
    checks: tuple[Check, ...] = ()
    notes: tuple[Note, ...] = ()

    def __bool__(self) -> bool:
        return self.valid


class CheckedFile(NamedTuple):
    """A file's report, with the facts behind its words and what the run did about it."""

    report: Report
    shown: Sequence[Shown]
    """The fault behind each of the report's findings."""
    unexplained: Sequence[Series]
    """The faults that no cause explains, which are all if there is none."""
    texts: Mapping[int, str]
    """The lines that those quote."""
    rows: Sequence[RowResult]
    """The report's checks."""
    heading_lines: Sequence[int] = ()
    """Where the sections begin, in order."""
    ignored: Sequence[str] = ()
    repairs: Sequence[Repair] = ()
    failure: ReadError | None = None
    is_undecided: bool = False
    """Whether its only error is that a schedule was neither found nor ruled out."""

    @property
    def unexplained_faults(self) -> int:
        report = self.report
        return report.errors + report.warnings - sum(cause.explains for cause in report.causes)

    @property
    def unexplained_findings(self) -> Sequence[Finding]:
        causes = self.report.causes
        return causes[0].unexplained if causes else self.report.findings

    @property
    def fixed(self) -> int:
        return sum(repair.faults for repair in self.repairs)

    @property
    def failure_words(self) -> str:
        return "could not be fixed" if isinstance(self.failure, FixError) else "could not be read"

    @classmethod
    def refused(cls, path: str, finding: Finding, max_findings: int | None = None) -> Self:
        """Make the result of a file that one fault keeps from being read at all."""
        rows = rows_of_unread_file(None if finding.rule == UNREADABLE else finding.rule)
        checks = tuple(row.joined() for row in rows)
        report = Report(path, False, (finding,)[:max_findings], 1, 0, checks=checks)
        fault = Fault(finding.message, finding.line, help=finding.help)
        series = Series(1, (fault,), rule=finding.rule)
        texts = {finding.line: finding.source} if finding.line and finding.source else {}
        return cls(report, [Shown(fault, series)][:max_findings], [series], texts, rows)

    @classmethod
    def failed(cls, error: ReadError) -> Self:
        """Make the result of a file that could not be read. Its report is never valid."""
        finding = Finding(UNREADABLE, "error", error.reason, error.line)
        return cls.refused(error.path, finding)._replace(failure=error)
