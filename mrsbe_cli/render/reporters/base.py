"""What every reporter is, and what several of them share."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence
from importlib import import_module

from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.render import totals
from mrsbe_cli.render.machine import as_finding, concise, concise_cause
from mrsbe_cli.render.reporters import REPORTERS
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.text import printable
from mrsbe_cli.validation.run import CheckedFile, Run
from mrsbe_cli.validation.validate import Report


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

    def note_totals(self) -> None:
        """Sum up on standard error, for a format that has no place for notes or totals."""
        if not self.quiet:
            screen = Screen(stderr=True)
            for report in self.reports:
                for name, message in report.notes:
                    screen.plain(f"{report.path}: note[{name}]: {message}")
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


def concise_lines(report: Report) -> list[str]:
    lines = [concise_cause(report.path, cause) for cause in report.causes]
    return lines + [concise(report.path, finding) for finding in report.findings]


def with_help(finding: Finding) -> str:
    return printable(finding.message) + (
        f"\nhelp: {printable(finding.help)}" if finding.help else ""
    )
