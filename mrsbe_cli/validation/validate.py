"""Applies the rules to a file."""

from collections.abc import Collection, Iterable, Mapping
from typing import TYPE_CHECKING, NamedTuple, SupportsIndex

from mrsbe_cli.errors import InvalidFileError, check_switches
from mrsbe_cli.files.source import Origin, Progress, Source
from mrsbe_cli.parse.document import Document
from mrsbe_cli.parse.document_data import to_document
from mrsbe_cli.parse.excerpts import Fetch, no_lines, with_excerpts
from mrsbe_cli.parse.fault_log import faults_to_keep, findings_wanted
from mrsbe_cli.parse.parser import parse
from mrsbe_cli.rules import RULES
from mrsbe_cli.rules.checker import CheckResult
from mrsbe_cli.rules.facts import InstanceFacts
from mrsbe_cli.validation.check_table import checks_of, solvable_check, verified_by
from mrsbe_cli.validation.notes import notes_on
from mrsbe_cli.validation.report import CheckedFile, Report
from mrsbe_cli.validation.summary import summarise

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
        Names of rules to leave out.
    max_findings
        The most findings to return. By default 50, with many repeats of a slip folded into three.
    progress
        Called with the bytes read so far and the total, or ``None`` for a pipe.

    Raises
    ------
    ReadError
        If the file is missing, unreadable, a corrupt archive, or past a limit.
    """
    check_switches(strict=strict, full_reach=full_reach, solvable=solvable)
    if isinstance(ignore, Mapping):
        ignore = [rule for rule, is_ignored in ignore.items() if is_ignored is not False]
    ignored = {ignore} if isinstance(ignore, str) else set(ignore)
    if unknown := ignored - RULES.keys():
        raise ValueError(f"there is no rule {min(unknown)!r}")
    from mrsbe_cli.instance.instance import Instance, graph_of

    options = Options(strict, full_reach, solvable, ignored, findings_wanted(max_findings))
    if not isinstance(source, Instance):
        return check_file(source, options, progress).report
    graph = graph_of(source)
    document = to_document(
        graph.data, graph.path, faults_to_keep(options.max_findings), graph.lines
    )
    examination = _examined(document, options)
    examination.results.found.withdraw_fixes(lambda offer: True)  # There is no file to repair.
    return report_on(examination, no_lines, options).report


def check_file(source: Origin, options: Options, progress: Progress | None) -> CheckedFile:
    try:
        with Source(source, progress) as opened:
            return report_on(examine(opened, options), opened.fetch, options)
    except InvalidFileError as error:
        return CheckedFile.refused(error.path, error.finding, options.max_findings)


class Examination(NamedTuple):
    """What the rules found, and its causes if there is anything to explain."""

    results: CheckResult
    diagnosis: "Diagnosis | None" = None


def examine(source: Source, options: Options) -> Examination:
    return _examined(parse(source, faults_to_keep(options.max_findings)), options)


def _examined(document: Document, options: Options) -> Examination:
    facts = InstanceFacts(document, options.full_reach, options.ignore)
    results = CheckResult(facts, options.max_findings)
    if not results.may_have_causes:
        return Examination(results)
    from mrsbe_cli.causes.diagnosis import Diagnosis

    diagnosis = Diagnosis(results)
    hiding, mostly_wrong_sections = diagnosis.unsafe_to_fix(), diagnosis.mostly_wrong_without_cause
    results.found.withdraw_fixes(
        lambda offer: (
            offer.rule in hiding or (offer.fix.deletes and offer.section in mostly_wrong_sections)
        )
    )
    return Examination(results, diagnosis)


def report_on(examination: Examination, fetch: Fetch, options: Options) -> CheckedFile:
    results, diagnosis = examination
    facts, found = results.facts, results.found
    solvable = witness = None
    if options.solvable:
        from mrsbe_cli.validation.solvable import decide

        solvable, witness = decide(results, options.ignore, options.search_progress)
    makespan = max(route[-1][1] for route in witness) if witness else None
    rows = list(checks_of(results, options.strict, has_searched=options.solvable))
    if options.solvable:
        rows.append(solvable_check(results, solvable, makespan))
    errors, warnings = found.totals["error"], found.totals["warning"]
    shown = with_excerpts(found.shown(), fetch, facts.document.faults.texts)
    causes, left = (
        diagnosis.explain(fetch, options.strict, options.solvable) if diagnosis else ((), ())
    )
    report = Report(
        path=facts.document.path,
        valid=not errors and not (options.strict and warnings),
        findings=tuple(item.finding for item in shown),
        errors=errors,
        warnings=warnings,
        summary=summarise(facts) if results.is_trusted else None,
        unchecked=tuple(results.unchecked),
        verified=verified_by(rows),
        fixable=found.fixable_by_rule.total(),
        solvable=solvable,
        makespan_upper_bound=makespan,
        witness=witness,
        causes=causes,
        checks=tuple(row.joined() for row in rows),
        notes=notes_on(facts.graph) if results.is_trusted else (),
    )
    is_undecided = options.solvable and solvable is None and not errors
    return CheckedFile(report, shown, left if causes else shown, rows, is_undecided=is_undecided)
