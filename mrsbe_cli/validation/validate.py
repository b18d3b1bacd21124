"""One run of `validate` on one file or instance, from parsing to the report."""

from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING, NamedTuple, SupportsIndex

from mrsbe_cli.errors import InvalidFileError, check_switches
from mrsbe_cli.files.keywords import SECTIONS
from mrsbe_cli.files.source import Origin, Progress, Source
from mrsbe_cli.findings.fault import as_errors
from mrsbe_cli.findings.folding import choose, fold
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.instance.load import checked_names
from mrsbe_cli.parse.document import Document
from mrsbe_cli.parse.document_data import to_document
from mrsbe_cli.parse.excerpts import Fetch, fetch_texts, no_lines, with_excerpt
from mrsbe_cli.parse.fault_log import faults_to_keep, findings_wanted
from mrsbe_cli.parse.parser import parse
from mrsbe_cli.rules.checker import CheckResult, check, may_have_a_cause
from mrsbe_cli.validation.check_table import CAUSES_ROW, RowResult, check_rows, solvable_row
from mrsbe_cli.validation.deny import check_notes
from mrsbe_cli.validation.figures import summarise
from mrsbe_cli.validation.report import CheckedFile, Report

if TYPE_CHECKING:
    from mrsbe_cli.causes.diagnosis import Diagnosis
    from mrsbe_cli.instance.instance import Instance


class Options(NamedTuple):
    """The arguments of `validate` that bear on its report."""

    strict: bool = False
    full_reach: bool = False
    solvable: bool = False
    ignore: Collection[str] = ()
    max_findings: int | None = None
    deny: Collection[str] = ()
    search_progress: Progress | None = None
    """Called with the steps that the search has taken, and its limit."""


def validate(
    source: "Origin | Instance",
    *,
    strict: bool = False,
    full_reach: bool = False,
    solvable: bool = False,
    ignore: Iterable[str] = (),
    max_findings: SupportsIndex | None = None,
    progress: Progress | None = None,
    deny: Iterable[str] = (),
) -> Report:
    """Check a file, or an instance in memory, against every rule.

    Parameters
    ----------
    source
        A path, ``"-"`` for standard input, or a stream; plain or compressed. Or an `Instance`, of
        which the rows are checked and not how its file was spelled.
    strict
        Whether warnings make the file invalid.
    full_reach
        Whether to demand the IV formula exactly.
    solvable
        Whether to search for a schedule, once the rules have passed.
    ignore
        Names of rules, causes and notes to leave out.
    max_findings
        The most findings to return. By default 50, with many repeats of a slip folded into three.
    progress
        Called with the bytes read so far and the total, or ``None`` for a pipe.
    deny
        Names of warnings and notes that count as errors, unless they are ignored.

    Raises
    ------
    ReadError
        If the file is missing, unreadable, a corrupt archive, or past a limit.
    """
    check_switches(strict=strict, full_reach=full_reach, solvable=solvable)
    ignored, denied = checked_names(ignore), checked_names(deny)
    from mrsbe_cli.instance.instance import Instance, graph_of

    options = Options(strict, full_reach, solvable, ignored, findings_wanted(max_findings), denied)
    if not isinstance(source, Instance):
        return validate_file(source, options, progress).report
    graph = graph_of(source)
    document = to_document(
        graph.data, graph.path, faults_to_keep(options.max_findings), graph.lines
    )
    results = _check(document, options)
    diagnosis = diagnose(results)
    results.found.withdraw_fixes(lambda series: True)  # There is no file to repair.
    return report_on(results, diagnosis, no_lines, options).report


def validate_file(origin: Origin, options: Options, progress: Progress | None) -> CheckedFile:
    """Parse a file, check it, look for the causes of its faults, and make its report."""
    try:
        with Source(origin, progress) as source:
            results = parse_and_check(source, options)
            return report_on(results, diagnose(results), source.fetch, options)
    except InvalidFileError as error:
        return CheckedFile.refused(error.path, error.finding, options.max_findings)


def parse_and_check(source: Source, options: Options) -> CheckResult:
    return _check(parse(source, faults_to_keep(options.max_findings)), options)


def _check(document: Document, options: Options) -> CheckResult:
    return check(document, options.full_reach, options.ignore, options.max_findings)


def diagnose(results: CheckResult) -> "Diagnosis | None":
    """Look for causes if there is anything to explain, and withdraw the fixes that are unsafe."""
    if not may_have_a_cause(results):
        return None
    from mrsbe_cli.causes.diagnosis import Diagnosis
    from mrsbe_cli.validation.fix_safety import withdraw_unsafe_fixes

    diagnosis = Diagnosis(results)
    withdraw_unsafe_fixes(results, diagnosis)
    return diagnosis


def report_on(
    results: CheckResult, diagnosis: "Diagnosis | None", fetch: Fetch, options: Options
) -> CheckedFile:
    facts, found = results.facts, results.found
    bugs = diagnosis.add_errors() if diagnosis else []
    solvable = witness = None
    if options.solvable:
        from mrsbe_cli.validation.solvable import decide

        solvable, witness = decide(results, options.ignore, options.search_progress)
    makespan = max(route[-1][1] for route in witness) if witness else None
    search_rows = [solvable_row(results, solvable, makespan)] if options.solvable else []
    found.series = as_errors(found.series, options.deny)
    rows = [*check_rows(results, options.strict, has_searched=options.solvable), *search_rows]
    if bugs:
        rows.append(RowResult(CAUSES_ROW, "failed", [f"confirmed: {', '.join(bugs)}"]))
    noted = check_notes(results, options.deny)
    found.series += noted.errors
    if noted.row:
        rows.append(noted.row)
    # Neither the search nor the notes are repeated with the causes undone.
    is_all_rechecked = not options.solvable and not noted.row
    causes, left = (
        diagnosis.explain(fetch, options.strict, is_all_rechecked, options.deny)
        if diagnosis
        else ((), ())
    )
    all_series = [series.without_arrays() for series in found.series]
    unexplained = [series.without_arrays() for series in left] if causes else all_series
    shown = choose(all_series, options.max_findings)
    quoted = (item.fault for item in (*shown, *fold(unexplained)))
    texts = fetch_texts(quoted, fetch, facts.document.faults.texts)
    report = Report(
        path=facts.document.path,
        valid=not found.errors and not (options.strict and found.warnings),
        findings=tuple(with_excerpt(item, texts) for item in shown),
        errors=found.errors,
        warnings=found.warnings,
        summary=summarise(facts) if results.is_trusted else None,
        unchecked=(*results.unchecked, *noted.unchecked),
        fixable=found.fixable_by_rule.total(),
        solvable=solvable,
        makespan_upper_bound=makespan,
        witness=witness,
        causes=causes,
        checks=tuple(row.joined() for row in rows),
        notes=noted.notes,
    )
    headings = sorted(line for key, line in facts.document.keyword_lines.items() if key in SECTIONS)
    is_undecided = RuleName.UNDECIDED in found.by_rule and found.errors == 1
    return CheckedFile(report, shown, unexplained, texts, rows, headings, is_undecided=is_undecided)
