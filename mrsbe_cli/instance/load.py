"""Reads an instance, and refuses one whose faults rule out what it is wanted for."""

from collections.abc import Collection, Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.files.source import Origin, Progress, Source
from mrsbe_cli.findings.fault import Series
from mrsbe_cli.findings.finding import Cause, Finding
from mrsbe_cli.findings.folding import choose
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse.document import Document
from mrsbe_cli.parse.excerpts import Fetch, findings_of
from mrsbe_cli.parse.fault_log import faults_to_keep
from mrsbe_cli.parse.parser import parse
from mrsbe_cli.rules import RULES
from mrsbe_cli.rules.checker import CheckResult, check, check_facts, may_have_a_cause
from mrsbe_cli.rules.facts import InstanceFacts
from mrsbe_cli.rules.first_fault import first_error
from mrsbe_cli.rules.reading import loses_rows

if TYPE_CHECKING:
    from mrsbe_cli.causes.diagnosis import Diagnosis

_LOSE_NOTHING = (RuleName.COLLISION_ORDER, RuleName.NODE_ORDER)


class Loaded(NamedTuple):
    """An instance that was read, and the first of the errors that did not stop that."""

    facts: InstanceFacts
    first_error: Finding | None


def read_whole(source: Source) -> Document:
    """Read a file for respelling. Only faults that lose part of it are refused."""
    facts = InstanceFacts(document := parse(source, faults_to_keep()))
    if fault := first_error(facts, source.fetch, partial(loses_rows, facts)):
        raise InvalidFileError(source.name, fault, causes_of(facts, source.fetch))
    return document


def read_as_it_is(origin: Origin, progress: Progress | None = None) -> Loaded:
    """Read a file to show or to mend it. Only rows without one clear meaning are refused."""
    with Source(origin, progress) as source:
        facts = InstanceFacts(parse(source, faults_to_keep()))
        facts.prepare_for_all_rules()
        if fault := first_error(facts, source.fetch, lambda rule: rule.blocks_answers):
            raise InvalidFileError(source.name, fault, causes_of(facts, source.fetch))
        return Loaded(facts, first_error(facts, source.fetch, lambda rule: not rule.blocks_answers))


def read_for_answers(origin: Origin, progress: Progress | None, ignore: Collection[str]) -> Loaded:
    """Read a file that `validate` passes, or that fails only by the order of its rows."""
    with Source(origin, progress) as source:
        document = parse(source, faults_to_keep())
        results, diagnosis = check_for_answers(document, ignore)
        errors = [series for series in results.found.series if series.severity == "error"]
        grave = [series for series in errors if not _loses_nothing(series)]
        findings = findings_of(choose(grave or errors)[:1], source.fetch, document.faults.texts)
        if grave or (errors and results.unchecked) or (diagnosis and diagnosis.changes_the_meaning):
            causes = diagnosis.explain(source.fetch).causes if diagnosis else ()
            raise InvalidFileError(source.name, findings[0], causes)
        return Loaded(results.facts, findings[0] if findings else None)


def check_for_answers(
    document: Document, ignore: Collection[str]
) -> "tuple[CheckResult, Diagnosis | None]":
    """Check as `validate` does. A rule that leaves rows without one meaning is never ignored."""
    ignored = {name for name in ignore if can_be_ignored(name)}
    results = check(document, ignored=ignored)
    if not may_have_a_cause(results):
        return results, None
    from mrsbe_cli.causes.diagnosis import Diagnosis

    diagnosis = Diagnosis(results)
    diagnosis.add_errors()
    return results, diagnosis


def can_be_ignored(name: str) -> bool:
    return name not in RULES or not RULES[name].blocks_answers


def _loses_nothing(series: Series) -> bool:
    # A robot that collides with itself stands where the row's other robot was meant.
    return series.rule in _LOSE_NOTHING and all(fault.kind != "itself" for fault in series.faults)


def causes_of(facts: InstanceFacts, fetch: Fetch) -> tuple[Cause, ...]:
    """Find the causes of a file that is known to have an error."""
    from mrsbe_cli.causes.diagnosis import Diagnosis

    return Diagnosis(check_facts(facts)).explain(fetch).causes


def known_names() -> set[str]:
    """Give the names that `ignore` and `deny` take."""
    from mrsbe_cli.causes import CAUSES
    from mrsbe_cli.notes import NOTES

    return {*RULES, *CAUSES, *NOTES}


def checked_names(given: Iterable[str], others: Collection[str] = ()) -> set[str]:
    """Check the `ignore` or `deny` of a public function, which may also take some `others`."""
    if isinstance(given, Mapping):
        given = [name for name, is_chosen in given.items() if is_chosen is not False]
    names = {given} if isinstance(given, str) else set(given)
    for name in sorted(names.difference(others)):
        if not is_known_name(name):
            raise ValueError(f"there is no rule {name!r}")
    return names


def is_known_name(name: str) -> bool:
    return name in RULES or name in known_names()
