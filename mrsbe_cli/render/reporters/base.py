"""What every reporter is, what several of them share, and the simplest one."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterator, Sequence
from importlib import import_module

import click

from mrsbe_cli.findings.finding import Finding, errors_first
from mrsbe_cli.render import totals
from mrsbe_cli.render.machine import as_finding, concise, concise_cause
from mrsbe_cli.render.reporters import REPORTERS
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.text import count, printable
from mrsbe_cli.validation.report import CheckedFile, Report
from mrsbe_cli.validation.run import Run

_MOST_FILES_LOGGED_IN_FULL, _MOST_LOGGED_A_FILE = 10, 3


class Reporter(ABC):
    """Prints a run in one format. It is handed each checked file, and then told to finish."""

    def __init__(self, run: Run, quiet: bool) -> None:
        self.run, self.quiet = run, quiet
        self.checked = run.unsearched()
        """The folders that could not be searched, and then the files so far."""

    @property
    def reports(self) -> list[Report]:
        return [item.report for item in self.checked]

    def add(self, item: CheckedFile) -> None:
        """Take one file. A reporter that prints as the run goes on extends this."""
        self.checked.append(item)

    @abstractmethod
    def finish(self) -> None:
        """Print what has not been printed yet."""

    def note_unlisted(self) -> list[str]:
        """Warn on standard error of each file that has more faults than are listed."""
        notes = [
            f"{report.path}: the report lists {len(report.findings):,} of {count(total, 'finding')}"
            f" and leaves out {total - len(report.findings):,}; raise --max-findings"
            for report in self.reports
            if (total := report.errors + report.warnings) > len(report.findings)
        ]
        for note in notes:
            Screen(stderr=True).plain(f"mrsbe: warning: {note}")
        return notes

    def note_findings(self) -> None:
        """Tell the job's log what to do, on standard error, for a format that goes to a file."""
        screen = Screen(stderr=True)
        read = [c for c in self.checked if not c.failure and not (self.quiet and c.report.valid)]
        with_findings = [item for item in read if item.report.errors or item.report.warnings]
        for number, item in enumerate(sorted(with_findings, key=lambda c: c.report.valid)):
            most = _MOST_LOGGED_A_FILE if number < _MOST_FILES_LOGGED_IN_FULL else 1
            for line in _log_lines(item, most):
                screen.plain(line)
        self.note_totals()

    def note_totals(self) -> None:
        """Sum up on standard error, for a format that has no place for notes or totals."""
        if not self.quiet:
            screen = Screen(stderr=True)
            for report in self.reports:
                for note in report.notes:
                    screen.plain(f"{report.path}: note[{note.note}]: {note.message}")
                    screen.plain(f"  help: {note.help}")
            for lines in (totals.settings_lines, totals.closing_lines):
                for line in lines(self.run, self.checked):
                    screen.plain(line)


def reporter_for(style: str, run: Run, quiet: bool) -> Reporter:
    """Make the reporter of a format in `REPORTERS`."""
    module, name = REPORTERS[style].split(".")
    reporter: Reporter = getattr(import_module(f"{__package__}.{module}"), name)(run, quiet)
    return reporter


def in_turns(reports: Sequence[Report]) -> list[tuple[str, Finding]]:
    """List all findings with their paths, the files taking turns, for readers that show few."""
    turns: Counter[tuple[int, str]] = Counter()
    ranked = []
    for number, report in enumerate(reports):
        for finding in causes_first(report):
            ranked.append((turns[number, finding.severity], report.path, finding))
            turns[number, finding.severity] += 1
    return [(path, finding) for _, path, finding in sorted(ranked, key=lambda item: item[0])]


def causes_first(report: Report) -> list[Finding]:
    return [*map(as_finding, report.causes), *report.findings]


def concise_lines(report: Report, has_help: bool = False) -> Iterator[str]:
    for cause in report.causes:
        yield concise_cause(report.path, cause)
        yield from (f"  {line}" for line in _advice(as_finding(cause)) if has_help)
    for finding in report.findings:
        yield concise(report.path, finding)
        yield from (f"  {line}" for line in _advice(finding) if has_help)


def _advice(finding: Finding) -> list[str]:
    """Give the lines that follow a message: the evidence, and what to do."""
    help = [f"help: {finding.help}"] if finding.help else []
    return list(map(printable, [*finding.notes, *help]))


def _log_lines(item: CheckedFile, most: int) -> Iterator[str]:
    """Give a file's causes, and its gravest findings that they do not explain."""
    report, findings = item.report, item.unexplained_findings
    most_severe = tuple(sorted(findings, key=errors_first)[:most])
    yield from concise_lines(report._replace(findings=most_severe), has_help=True)
    if (
        hidden := item.unexplained_faults - sum(finding.occurrences for finding in most_severe)
    ) > 0:
        yield f"{report.path} has {count(hidden, 'more finding')}"


def with_help(finding: Finding) -> str:
    return "\n".join([printable(finding.message), *_advice(finding)])


class ConciseReporter(Reporter):
    def add(self, item: CheckedFile) -> None:
        super().add(item)
        if not item.failure and not (self.quiet and item.report.valid):
            for line in concise_lines(item.report):
                click.echo(line)

    def finish(self) -> None:
        self.note_totals()
