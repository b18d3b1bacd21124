"""Reads an instance for `fmt` or for queries, and refuses one whose faults rule that out."""

from functools import partial

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.files.source import Origin, Progress, Source
from mrsbe_cli.findings.cause import Cause
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.parse.document import Document
from mrsbe_cli.parse.excerpts import Fetch
from mrsbe_cli.parse.fault_log import faults_to_keep
from mrsbe_cli.parse.parser import parse
from mrsbe_cli.rules.checker import check_facts
from mrsbe_cli.rules.facts import InstanceFacts
from mrsbe_cli.rules.first_fault import first_error
from mrsbe_cli.rules.reading import loses_rows


def read_whole(source: Source) -> Document:
    """Read a file for respelling. Only faults that lose part of it are refused."""
    facts = InstanceFacts(document := parse(source, faults_to_keep()))
    if fault := first_error(facts, source.fetch, partial(loses_rows, facts)):
        raise InvalidFileError(source.name, fault, causes_of(facts, source.fetch))
    return document


def read_for_answers(
    origin: Origin, progress: Progress | None
) -> tuple[InstanceFacts, Finding | None]:
    """Read a file for questions, and refuse it if its rows are in doubt.

    Also gives the first of the errors that leave every row with one clear meaning.
    """
    with Source(origin, progress) as source:
        facts = InstanceFacts(parse(source, faults_to_keep()))
        facts.prepare_for_all_rules()
        if fault := first_error(facts, source.fetch, lambda rule: rule.blocks_answers):
            raise InvalidFileError(source.name, fault, causes_of(facts, source.fetch))
        return facts, first_error(facts, source.fetch, lambda rule: not rule.blocks_answers)


def causes_of(facts: InstanceFacts, fetch: Fetch) -> tuple[Cause, ...]:
    """Find the causes of a file that is known to have an error."""
    from mrsbe_cli.causes.diagnosis import Diagnosis

    return Diagnosis(check_facts(facts)).explain(fetch).causes
