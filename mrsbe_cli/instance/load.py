"""Reads an instance, and refuses one whose faults rule out what it is wanted for."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.files.source import Origin, Progress, Source
from mrsbe_cli.findings.fault import Series
from mrsbe_cli.findings.finding import Cause, Finding
from mrsbe_cli.findings.folding import choose
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.parse.document import Document
from mrsbe_cli.parse.excerpts import Fetch, findings_of, no_lines
from mrsbe_cli.parse.fault_log import faults_to_keep
from mrsbe_cli.parse.parser import parse
from mrsbe_cli.rules import RULES
from mrsbe_cli.rules.checker import check, may_have_a_cause
from mrsbe_cli.rules.collisions import WITH_ITSELF
from mrsbe_cli.rules.facts import InstanceFacts
from mrsbe_cli.rules.reading import rules_that_lose_rows

_LOSE_NOTHING = (RuleName.COLLISION_ORDER, RuleName.NODE_ORDER)


class CheckedInstance:
    """An instance that is checked as `validate` does it, for a command that goes on to use it.

    A rule whose faults leave a row without one clear meaning is never ignored.
    """

    def __init__(self, document: Document, ignore: Collection[str] = ()) -> None:
        self.result = check(document, ignored=set(filter(can_be_ignored, ignore)))
        self.document, self.graph, self.diagnosis = document, self.result.facts.graph, None
        if may_have_a_cause(self.result):
            from mrsbe_cli.causes.diagnosis import Diagnosis

            self.diagnosis = Diagnosis(self.result)
            self.diagnosis.add_errors()
        self.errors = [series for series in self.result.found.series if series.severity == "error"]
        self.blocking = [series for series in self.errors if not can_be_ignored(series.rule)]
        """The errors that leave a row with no clear meaning. The others may follow from them."""

    def first_error(self, fetch: Fetch = no_lines, among: Sequence[Series] = ()) -> Finding | None:
        """Give the topmost of some errors, or else of all."""
        chosen = choose(among or self.errors)[:1]
        return next(iter(findings_of(chosen, fetch, self.document.faults.texts)), None)

    def causes(self, fetch: Fetch = no_lines) -> tuple[Cause, ...]:
        return self.diagnosis.explain(fetch).causes if self.diagnosis else ()

    def refuse(self, source: Source, errors: Sequence[Series]) -> None:
        """Raise InvalidFileError for the first of these errors, if there are any."""
        if errors and (first := self.first_error(source.fetch, errors)):
            raise InvalidFileError(source.name, first, self.causes(source.fetch))


def read_whole(source: Source) -> Document:
    """Read a file for respelling. Only faults that lose part of it are refused."""
    document = parse(source, faults_to_keep())
    if rules := rules_that_lose_rows(InstanceFacts(document)):
        checked = CheckedInstance(document)
        checked.refuse(source, [series for series in checked.errors if series.rule in rules])
    return document


def read_as_it_is(
    origin: Origin, progress: Progress | None = None
) -> tuple[CheckedInstance, Finding | None]:
    """Read a file to show or to mend it, with its first error. Only unclear rows are refused."""
    with Source(origin, progress) as source:
        checked = CheckedInstance(parse(source, faults_to_keep()))
        checked.refuse(source, checked.blocking)
        return checked, checked.first_error(source.fetch)


def read_for_answers(
    origin: Origin, progress: Progress | None, ignore: Collection[str]
) -> tuple[Graph, Finding | None]:
    """Read a file that `validate` passes, or that fails only by the order of its rows."""
    with Source(origin, progress) as source:
        checked = CheckedInstance(parse(source, faults_to_keep()), ignore)
        checked.refuse(source, [series for series in checked.errors if not _loses_nothing(series)])
        diagnosis = checked.diagnosis
        if checked.result.unchecked or (diagnosis and diagnosis.changes_the_meaning):
            checked.refuse(source, checked.errors)
        return checked.graph, checked.first_error(source.fetch)


def can_be_ignored(name: str) -> bool:
    return name not in RULES or not RULES[name].blocks_answers


def _loses_nothing(series: Series) -> bool:
    # A robot that collides with itself stands where the row's other robot was meant.
    return series.rule in _LOSE_NOTHING and all(
        fault.kind != WITH_ITSELF for fault in series.faults
    )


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
