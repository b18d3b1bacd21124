"""Works out which faults each confirmed bug explains and which are left, and words the causes."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from mrsbe_cli.causes.hypotheses import (
    Hypothesis,
    Trial,
    bears_on_causes,
    confirmed_hypotheses,
    faults_in,
    symptoms_of,
)
from mrsbe_cli.causes.registry import EditKind
from mrsbe_cli.findings.fault import DataRow, Fault, Series, as_errors, either
from mrsbe_cli.findings.finding import Cause, Finding
from mrsbe_cli.findings.folding import choose, fold
from mrsbe_cli.parse.document import Document
from mrsbe_cli.parse.excerpts import Fetch, lines_of, with_excerpt
from mrsbe_cli.rules.checker import CheckResult, recheck
from mrsbe_cli.rules.registry import RULES
from mrsbe_cli.text import count

_AFTER_UNDOING = "this shows with the cause undone, and its numbers are the corrected ones"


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


class FoundCauses(NamedTuple):
    """A file's causes, and the faults that are left with all of them undone."""

    causes: tuple[Cause, ...] = ()
    unexplained: tuple[Series, ...] = ()


class Diagnosis:
    """The confirmed causes of a check's faults."""

    def __init__(self, results: CheckResult) -> None:
        self._results = results
        self._rechecked_series = len(results.found.series)
        self._hypothesis, *self._alternatives = confirmed_hypotheses(results) or [()]
        self._explained: list[ExplainedFaults] = []
        self._undone = results
        """The user's own check, with all the bugs undone."""
        left = Counter(results.found.by_rule)
        for trial in self._hypothesis:
            self._undone = recheck(trial.after, results.facts.full_reach, results.facts.ignored)
            remaining = self._faults_left_after(left, trial)
            self._explained.append(
                ExplainedFaults(trial, left - remaining, self._alternatives_from(trial))
            )
            left = remaining

    def _faults_left_after(self, faults: Counter[str], trial: Trial) -> Counter[str]:
        """Count how many of these faults are still there once a bug is undone."""
        remaining = faults & faults_in(self._undone)
        remaining.update(
            {rule: faults[rule] for rule in faults if self._is_unrelated_warning(rule)}
        )
        for rule in trial.kind.symptoms:
            # `iv-count` has one fault for each robot, so an equal count may hide other edges.
            are_others = not _subjects(self._results, rule) & _subjects(self._undone, rule)
            if remaining[rule] == faults[rule] and are_others:
                del remaining[rule]
        return remaining

    def _is_unrelated_warning(self, rule: str) -> bool:
        """Whether a warning is unrelated to the causes, and still there with them undone.

        It is reported as it was first found, since an undoing invents times and labels.
        """
        return not bears_on_causes(rule) and rule in self._undone.found.by_rule

    def _alternatives_from(self, trial: Trial) -> list[Hypothesis]:
        """Find the alternatives that explain this bug in another way, from this bug on."""
        at = len(self._explained)
        shared = [earlier.candidate for earlier in self._hypothesis[:at]]
        return [
            alternative[at:]
            for alternative in self._alternatives
            if all(
                theirs.candidate is ours for theirs, ours in zip(alternative, shared, strict=False)
            )
            and alternative[at].candidate is not trial.candidate
        ]

    @property
    def mostly_wrong_without_cause(self) -> set[str]:
        """The sections in which most rows are wrong, and still are with all causes undone."""
        return self._results.mostly_wrong_sections & self._undone.mostly_wrong_sections

    def unsafe_to_fix(self) -> set[str]:
        """Name the rules whose fixes would hide a cause without removing it."""
        fixable, unsafe = self._results.found.fixable_by_rule, set[str]()
        for trial, explained, alternatives in self._explained:
            own_faults = faults_in(trial.before) - faults_in(trial.after)
            is_curable = bool(own_faults) and own_faults <= fixable and not alternatives
            if not is_curable:
                unsafe |= {*explained, *own_faults}
                # A fix may also rest on numbers that the cause has put in doubt.
                unsafe |= set(fixable - self._undone.found.fixable_by_rule)
        return unsafe

    @property
    def _reported(self) -> list[ExplainedFaults]:
        """The causes to report. A harmless one is left out if all its symptoms are ignored."""
        ignored = set(self._results.facts.ignored)
        return [
            bug
            for bug in self._explained
            if not (
                bug.keeps_the_meaning
                and ignored >= {*symptoms_of(bug.trial.kind, bug.trial.before)}
            )
        ]

    @property
    def changes_the_meaning(self) -> bool:
        """Whether answers from the file would differ from those that its author meant."""
        return not all(bug.keeps_the_meaning for bug in self._explained)

    def add_errors(self) -> list[str]:
        """Give each cause an error of its own if the check has found none, and name those."""
        found = self._results.found
        bugs = [] if found.errors else self._reported
        for bug in bugs:
            message = "this cause is confirmed, so the file does not say what was meant"
            help = either("correct the script, and export the file again", bug.way_out)
            fault = Fault(message, bug.trial.candidate.example, (), help)
            found.series.append(Series(1, (fault,), rule=bug.name))
            bug.faults[bug.name] = 1
        self._rechecked_series = len(found.series)
        return [bug.name for bug in bugs]

    def explain(
        self,
        fetch: Fetch,
        strict: bool = False,
        may_claim_valid: bool = True,
        denied: Collection[str] = (),
    ) -> FoundCauses:
        """Describe the causes, and list the faults that they leave."""
        if not (shown := self._reported):
            return FoundCauses()
        ends_valid = may_claim_valid and self._is_valid_in_the_end(strict, denied)
        left = as_errors(self._unexplained(), denied)
        chosen = choose(left)
        examples = {one.line for one in shown if one.line}
        texts = fetch(lines_of(item.fault for item in chosen) | examples)
        causes = as_causes(
            shown,
            self._undone.facts.document,
            tuple(with_excerpt(item, texts) for item in chosen),
            texts,
            ends_valid=ends_valid,
        )
        return FoundCauses(causes, tuple(left))

    def _is_valid_in_the_end(self, strict: bool, denied: Collection[str]) -> bool:
        """Whether the file would be valid with its causes undone, and with no error ignored."""
        left = as_errors(self._undone.found.series, denied)
        fails = any(strict or series.severity == "error" for series in left)
        return not fails and not self._hypothesis[-1].after.found.errors

    def _unexplained(self) -> list[Series]:
        """List the faults that are left. One that the user's file shows too keeps its words."""
        all_series = self._results.found.series
        rechecked = all_series[: self._rechecked_series]
        originals = {_identity(item.series, item.fault): item.fault for item in fold(rechecked)}
        left = [s for s in rechecked if s.rule in RULES and self._is_unrelated_warning(s.rule)]
        for series in self._undone.found.series:
            if bears_on_causes(series.rule):
                faults = (
                    originals.get(_identity(series, f)) or _revealed(f) for f in series.faults
                )
                left.append(series._replace(faults=tuple(faults)))
        # --solvable and the denied notes ran only on the file as it is, so their faults stay.
        return left + all_series[self._rechecked_series :]


def _subjects(results: CheckResult, rule: str) -> set[object]:
    faults = (item.fault for item in fold(results.found.series) if item.series.rule == rule)
    return {(fault.kind, fault.subject or fault.location) for fault in faults}


def _identity(series: Series, fault: Fault) -> tuple[object, ...]:
    """Make a key for a fault that is the same before and after labels are renumbered."""
    extent = fault.rows if fault.fields else fault.subject
    return series.rule, fault.kind, fault.location, extent


def _revealed(fault: Fault) -> Fault:
    """Add a note to a fault that only shows with the bugs undone, and remove its carets."""
    return fault._replace(notes=(*fault.notes, _AFTER_UNDOING), fixable=False, fields=())
