"""Puts confirmed bugs into words, each with a line as it is and as it should be."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Set
from typing import NamedTuple

from mrsbe_cli.causes.hypotheses import Hypothesis, Trial
from mrsbe_cli.findings.cause import Cause
from mrsbe_cli.findings.fault import DataRow
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.parse.document import Document
from mrsbe_cli.text import count


class ExplainedFaults(NamedTuple):
    """A bug, the faults that it explains, and the hypotheses that fit as well in its place."""

    trial: Trial
    faults: Counter[str]
    alternatives: list[Hypothesis]

    @property
    def line(self) -> int | None:
        example = self.trial.candidate.example
        return None if isinstance(example, DataRow) else example


def as_causes(
    bugs: Sequence[ExplainedFaults],
    undone: Document,
    unexplained: tuple[Finding, ...],
    texts: Mapping[int, str],
    *,
    ends_valid: bool,
    rules_with_errors: Set[str],
) -> tuple[Cause, ...]:
    """Describe bugs. `undone` is the file without them, and `unexplained` what remains."""
    causes = []
    for bug in bugs:
        has_errors = not rules_with_errors.isdisjoint(bug.faults)
        is_hidden_by_errors = bool(rules_with_errors) and not bug.faults
        cause = Cause(
            cause=bug.trial.kind.name,
            message=_message(bug, bug is bugs[0], ends_valid and bug is bugs[-1], has_errors),
            help=_help(bug),
            line=bug.line,
            explains=bug.faults.total(),
            severity="error" if has_errors or is_hidden_by_errors else "warning",
            rules=tuple(rule for rule, _ in bug.faults.most_common()),
            unexplained=unexplained,
        )
        if bug.line and bug.line in texts:
            alternatives = (
                alternative[-1].after.facts.document for alternative in bug.alternatives
            )
            cause = cause._replace(
                source=texts[bug.line].lstrip("\ufeff"),
                corrected=tuple(_rows_on(undone, bug.line)),
                rivals=tuple(
                    tuple(_rows_on(alternative, bug.line)) for alternative in alternatives
                ),
            )
        causes.append(cause)
    return tuple(causes)


def _message(bug: ExplainedFaults, is_first: bool, makes_valid: bool, has_errors: bool) -> str:
    candidate = bug.trial.candidate
    outcome = "the file is valid" if makes_valid else _faults_gone(bug.faults, has_errors)
    undone = candidate.undone if is_first else f"{candidate.undone} as well"
    message = f"the script {candidate.did}; with {undone}, {outcome}"
    if not bug.alternatives:
        return message
    others = "; or it ".join(
        " and ".join(trial.candidate.did for trial in other) for other in bug.alternatives
    )
    return f"{message}. Another explanation fits equally well: the script {others}"


def _help(bug: ExplainedFaults) -> str:
    if not bug.alternatives:
        return bug.trial.candidate.help
    return "look in your script to see which of these it does, and correct that"


def _faults_gone(faults: Counter[str], has_errors: bool) -> str:
    if not faults:
        return "its faults are gone"
    total = faults.total()
    noun = "fault" if has_errors else "warning"
    return f"{count(total, noun)} {'is' if total == 1 else 'are'} gone"


def _rows_on(document: Document, line: int) -> Iterator[str]:
    """Spell the rows of a document that come from one line."""

    def spelled(values: Sequence[object]) -> str:
        return " ".join(map(str, values))

    yield from map(document.v_line, document.v_nodes.rows_on(line))
    for row in document.ivs.rows_on(line):
        yield spelled(["IV", *document.ivs.row(row)])
    yield from (f"ROBOT: {block.robot}" for block in document.blocks if block.line == line)
    for table in (document.edges, document.collisions, document.start_ends):
        yield from (spelled(table.row(row)) for row in table.rows_on(line))
    yield from (spelled(document.enabler_row(row)) for row in document.enabler_rows.rows_on(line))
