"""Puts confirmed bugs into words, each with a line as it is and as it should be."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from mrsbe_cli.causes.hypotheses import Hypothesis, Trial
from mrsbe_cli.causes.registry import EditKind
from mrsbe_cli.findings.fault import DataRow
from mrsbe_cli.findings.finding import Cause, Finding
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

    @property
    def name(self) -> str:
        return self.trial.kind.name

    @property
    def keeps_the_meaning(self) -> bool:
        is_harmless = self.trial.candidate.edit_kind == EditKind.KEEPS_THE_MEANING
        return is_harmless and not self.alternatives

    @property
    def way_out(self) -> str:
        return f"if the file is as you meant it, add `--ignore {self.name}`"


def as_causes(
    bugs: Sequence[ExplainedFaults],
    undone: Document,
    unexplained: tuple[Finding, ...],
    texts: Mapping[int, str],
    *,
    ends_valid: bool,
) -> tuple[Cause, ...]:
    """Describe bugs. `undone` is the file without them, and `unexplained` what remains."""
    causes = []
    for bug in bugs:
        cause = Cause(
            cause=bug.name,
            message=_message(bug, bug is bugs[0], ends_valid and bug is bugs[-1]),
            help=_help(bug),
            line=bug.line,
            explains=bug.faults.total(),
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


def _message(bug: ExplainedFaults, is_first: bool, makes_valid: bool) -> str:
    candidate = bug.trial.candidate
    outcome = "the file is valid" if makes_valid else _faults_gone(bug.faults.total())
    undone = candidate.undone if is_first else f"{candidate.undone} as well"
    message = f"the script {candidate.did}; with {undone}, {outcome}"
    if not bug.alternatives:
        return message
    others = "; or it ".join(
        " and ".join(trial.candidate.did for trial in other) for other in bug.alternatives
    )
    return f"{message}. Another explanation fits equally well: the script {others}"


def _help(bug: ExplainedFaults) -> str:
    help = bug.trial.candidate.help
    if bug.alternatives:
        help = "look in your script to see which of these it does, and correct that"
    is_only_error = bug.name in bug.faults
    return f"{help}; {bug.way_out}" if is_only_error else help


def _faults_gone(total: int) -> str:
    if not total:
        return "its faults are gone"
    return f"{count(total, 'fault')} {'is' if total == 1 else 'are'} gone"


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
