"""`--format text`: the report for people."""

from collections.abc import Iterator, Sequence

from mrsbe_cli.findings.finding import errors_first
from mrsbe_cli.render import totals
from mrsbe_cli.render.findings import (
    COLOURS,
    GUTTER,
    show_cause,
    show_finding,
    show_hidden,
    tallies,
    verdict_word,
)
from mrsbe_cli.render.reporters.base import Reporter
from mrsbe_cli.render.screen import GREEN, Fact, Part, Screen
from mrsbe_cli.text import count, listing
from mrsbe_cli.validation.check_table import SOLVABLE, RowResult, Status
from mrsbe_cli.validation.report import CheckedFile, Report
from mrsbe_cli.validation.run import Run

_MOST_FILES_IN_FULL = 10  # Unless --max-findings says otherwise.
_SYMBOLS = {"passed": "✓", "failed": "✗", "unchecked": "?", "ignored": "-"}
_ASCII = {"passed": "+", "failed": "x", "unchecked": "?", "ignored": "-"}
_STYLES = {
    "passed": GREEN,
    "failed": COLOURS["error"],
    "unchecked": COLOURS["warning"],
    "ignored": "bold",
}
_SUMMED_UP: dict[Status, str] = {"unchecked": "not checked", "passed": "passed"}
_LONGEST_DETAIL = 59
"""What 80 columns leave beside the mark and the longest title."""


def show_checks(screen: Screen, checks: Sequence[RowResult], is_valid: bool) -> None:
    """Print the checks: all with their figures for a valid file, and briefly for an invalid one."""
    marks = _SYMBOLS if screen.can_show("".join(_SYMBOLS.values())) else _ASCII
    rows = []
    for check in checks if is_valid else _in_brief(checks):
        detail = check.joined().detail
        first, *others = check.clauses if len(detail) > _LONGEST_DETAIL else [detail]
        rows.append(Fact(check.title, first, (marks[check.status], _STYLES[check.status])))
        rows += [Fact("", clause) for clause in others]
    screen.facts(rows)


def _in_brief(checks: Sequence[RowResult]) -> Iterator[RowResult]:
    """Give one row for the checks that passed, one for those not made, and the others in full."""
    names: dict[Status, list[str]] = {status: [] for status in _SUMMED_UP}
    for check in checks:
        if check.status in _SUMMED_UP and check.check != SOLVABLE:
            is_qualified = check.status == "passed" and check.has_warnings
            names[check.status].append(check.title + (" (warnings)" if is_qualified else ""))
        else:
            yield check
    for status, title in _SUMMED_UP.items():
        if names[status]:
            yield RowResult(title, status, [", ".join(names[status])])


class TextReporter(Reporter):
    """Shows one file in full. Of several, it lists the valid ones at once and the failures last."""

    def __init__(self, run: Run, quiet: bool) -> None:
        super().__init__(run, quiet)
        self._screen = Screen()
        self._is_one_file = len(run.found.paths) == 1

    def add(self, item: CheckedFile) -> None:
        super().add(item)
        if self.quiet and item.report.valid:
            return
        if self._is_one_file and not item.failure:
            _show_report(self._screen, item, self.run)
        elif item.report.valid:
            _show_line(self._screen, item)

    def finish(self) -> None:
        screen, run, checked = self._screen, self.run, self.checked
        failures = [] if self._is_one_file else [c for c in checked if not c.report.valid]
        has_lines_above = not self.quiet and len(failures) < len(checked)
        _show_failures(screen, failures, run.max_findings is not None, has_lines_above)
        if not self.quiet:
            for line in totals.settings_lines(run, checked):
                screen.flowing(line, indent=2)
        if len(checked) > 1:
            for item in failures:
                _show_line(screen, item)
        has_totals = len(checked) > 1 or (run.found.skipped and not run.found.failures)
        if has_totals and not self.quiet:
            for line in totals.closing_lines(run, checked):
                screen.flowing((line, "bold"))
        elif not self.quiet or not all(self.reports):
            for line in totals.fix_lines(checked):
                screen.flowing(line)


def _show_failures(
    screen: Screen, failures: Sequence[CheckedFile], in_full: bool, gap: bool
) -> None:
    read = [item for item in failures if not item.failure]
    if gap and failures:
        screen.line()
    for item in read[: None if in_full else _MOST_FILES_IN_FULL]:
        (_show_in_full if in_full else _show_blocks)(screen, item)
    if not in_full and len(read) > _MOST_FILES_IN_FULL:
        more = count(len(read) - _MOST_FILES_IN_FULL, "more file")
        screen.flowing(f"findings in {more} are not shown; use --format concise or --max-findings")
        screen.line()


def _show_blocks(screen: Screen, item: CheckedFile) -> None:
    if item.report.errors or item.report.warnings:
        from mrsbe_cli.render.fault_blocks import show_faults

        show_faults(screen, item)


def _show_in_full(screen: Screen, item: CheckedFile) -> None:
    """Print the causes, and every finding that --max-findings has let into the report."""
    report = item.report
    for cause in report.causes:
        show_cause(screen, report.path, cause)
    findings = zip(report.findings, item.shown, strict=True)
    for finding, shown in sorted(findings, key=lambda pair: errors_first(pair[0])):
        show_finding(screen, report.path, finding._replace(help=shown.fault.help))
    listed = sum(finding.occurrences for finding in report.findings)
    show_hidden(screen, report.errors + report.warnings - listed)


def _verdict(item: CheckedFile) -> list[Part]:
    report = item.report
    name: list[Part] = [(report.path, "bold"), ": "]
    if item.is_undecided:
        return [*name, ("undecided", COLOURS["warning"]), " whether a schedule exists"]
    words = [
        *name,
        verdict_word(report.valid),
        tallies(report.valid, report.errors, report.warnings),
    ]
    if report.solvable is False and not report.errors:  # The user has ignored `no-schedule`.
        words += ["; ", ("no schedule exists", COLOURS["warning"])]
    return words


def _show_line(screen: Screen, item: CheckedFile) -> None:
    report = item.report
    if item.failure:
        screen.whole((report.path, "bold"), ": ", (item.failure_words, COLOURS["error"]))
        return
    findings = item.unexplained_findings
    rules = dict.fromkeys(f"cause: {cause.cause}" for cause in report.causes)
    rules |= dict.fromkeys(f.rule for f in sorted(findings, key=errors_first))
    extras = [f" [{listing(rules, len(rules), 3)}]"] if rules else []
    if report.solvable:
        extras.append(f"; a schedule exists, makespan at most {report.makespan_upper_bound:,}")
    if item.fixed:
        extras.append(f"; fixed {item.fixed:,}")
    screen.whole(*_verdict(item), *extras)
    _show_notes(screen, report, lead="  ")


def _show_notes(screen: Screen, report: Report, lead: str = "") -> None:
    for note in report.notes:
        title = (f"note[{note.note}]", COLOURS["note"])
        screen.flowing(title, ": ", note.message, lead=lead, indent=len(lead) + 2)
        screen.flowing(note.help, lead=[(f"{lead}  = ", GUTTER), "help: "])


def _show_report(screen: Screen, item: CheckedFile, run: Run) -> None:
    """Print the faults, the notes, the verdict and the table of checks."""
    report = item.report
    (_show_blocks if run.max_findings is None else _show_in_full)(screen, item)
    if report.notes:
        _show_notes(screen, report)
        screen.line()
    screen.whole(*_verdict(item))
    if not report.causes:
        show_checks(screen, item.rows, report.valid)
        return
    # The checks would tell of the file as the bug has left it, so only the options are recalled.
    facts = [(check.check, check.detail) for check in report.checks if check.check == SOLVABLE]
    if item.ignored and not run.settings.path:
        facts.append(("ignored", ", ".join(item.ignored)))
    screen.facts(facts)
