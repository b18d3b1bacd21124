"""Finds the bugs of a file: undoes them one after another, and runs the rules again."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Ints
from mrsbe_cli.causes.registry import CAUSES, Candidate, CauseKind, Stage, could_be_typos
from mrsbe_cli.files.keywords import EDGE
from mrsbe_cli.findings.fault import Location
from mrsbe_cli.findings.folding import fold
from mrsbe_cli.model.distances import pairs_of_moves
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.parse.document import SECTION_OF_TABLE, Document
from mrsbe_cli.rules.checker import CheckResult, check, recheck
from mrsbe_cli.rules.facts import SIZES
from mrsbe_cli.rules.registry import RULES

_TYPOS_IN_ANY_SECTION = 2
_MOST_SHARE_WRONG = 0.05
# Each trial runs all rules. A file with three bugs needs about five.
_MOST_TRIALS = 40


class Trial(NamedTuple):
    """One candidate that has been tried, and what the rules find before and afterwards."""

    kind: CauseKind
    candidate: Candidate
    before: CheckResult
    after: CheckResult


Hypothesis = tuple[Trial, ...]


def bears_on_causes(rule: str) -> bool:
    """Whether a rule's faults count for or against a cause: errors, and listed symptoms."""
    is_symptom = any(rule in kind.symptoms for kind in CAUSES.values())
    return is_symptom or RULES[rule].severity == "error"


def faults_in(results: CheckResult) -> Counter[str]:
    """Count by rule the faults that bear on causes."""
    by_rule = results.found.by_rule
    return Counter({rule: total for rule, total in by_rule.items() if bears_on_causes(rule)})


def holds(trial: Trial, end: CheckResult) -> bool:
    """Whether a bug fits the file. `end` is the check with the later bugs undone as well."""
    return (
        end.facts.allows(SIZES)
        and _removes_its_faults(trial, end)
        and _keeps_other_rows(trial)
        and _leaves_its_sections_sound(trial, end)
    )


def _removes_its_faults(trial: Trial, end: CheckResult) -> bool:
    """Whether undoing the bug removes its faults and adds none. A few may remain, as typos.

    A rule that could not check the file before may now find errors, but only a few.
    """
    before, left = trial.before, 0
    faults_before, rows_before = faults_in(before), _rows_by_rule(before)
    rows_in_the_end = _rows_by_rule(end)
    for rule, total in faults_in(end).items():
        is_worse = total > faults_before[rule]
        could_not_check = not before.is_trusted or rule in before.found.withheld
        if is_worse and not could_not_check:
            return False
        if rule in trial.kind.symptoms:
            left += rows_in_the_end[rule]
        elif is_worse and RULES[rule].severity == "error":
            left += max(rows_in_the_end[rule] - rows_before[rule], 1)
    has_helped = rows_in_the_end.total() < rows_before.total() or not before.is_trusted
    return has_helped and could_be_typos(left, trial.candidate.evidence)


def _keeps_other_rows(trial: Trial) -> bool:
    """Whether the undoing deletes only rows that the bug added. Any deletion removes faults."""
    old, new = trial.before.facts.document, trial.candidate.document
    for table in SECTION_OF_TABLE:
        unaccounted = (
            len(getattr(old, table)) - len(getattr(new, table)) - trial.candidate.extra_rows
        )
        if unaccounted > 0 and not could_be_typos(unaccounted, trial.candidate.evidence):
            return False
    return True


def _leaves_its_sections_sound(trial: Trial, end: CheckResult) -> bool:
    """Whether each section that the undoing rewrote is left with at most a few typos."""
    at_fault, rows = Counter[str | None](), Counter[str]()
    for _, location, faulty in _faulty_rows(end):
        at_fault[end.facts.document.section_at(location)] += faulty
    for table, section in SECTION_OF_TABLE.items():
        rows[section] += len(getattr(end.facts.document, table))
    return all(
        at_fault[section] <= _TYPOS_IN_ANY_SECTION
        or could_be_typos(at_fault[section], rows[section])
        for section in _rewritten_sections(trial.before.facts.document, trial.candidate.document)
    )


def _rewritten_sections(old: Document, new: Document) -> Iterator[str]:
    if old.blocks is not new.blocks:
        yield EDGE
    for table, section in SECTION_OF_TABLE.items():
        if getattr(old, table) is not getattr(new, table):
            yield section


def _faulty_rows(results: CheckResult) -> Iterator[tuple[str, Location, int]]:
    """Give each sampled fault's rule and place, and how many rows it stands for."""
    for fault, series, occurrences in fold(results.found.series):
        if bears_on_causes(series.rule):
            yield series.rule, fault.location, fault.rows + occurrences - 1


def _rows_by_rule(results: CheckResult) -> Counter[str]:
    by_rule: Counter[str] = Counter()
    for rule, _, rows in _faulty_rows(results):
        by_rule[rule] += rows
    return by_rule


def best_of(hypotheses: list[Hypothesis]) -> list[Hypothesis]:
    """Keep the hypotheses that fit best, and of those that end in the same instance the first."""
    if len(hypotheses) > 1:
        ranks = list(map(_rank, hypotheses))
        hypotheses = list(compress(hypotheses, (rank == min(ranks) for rank in ranks)))
    kept: list[Hypothesis] = []
    for hypothesis in hypotheses:
        graph = hypothesis[-1].after.facts.graph
        if not any(_mean_the_same(graph, other[-1].after.facts.graph) for other in kept):
            kept.append(hypothesis)
    return kept


def _rank(hypothesis: Hypothesis) -> tuple[int, tuple[bool, int], int]:
    """Prefer the fewest faults, then plausible coordinates, and then the smallest edit."""
    end = hypothesis[-1].after
    edit_size = sum(trial.candidate.edit_kind for trial in hypothesis)
    return faults_in(end).total(), _oddness_of_coordinates(end), edit_size


def _oddness_of_coordinates(result: CheckResult) -> tuple[bool, int]:
    """Give two signs that a time was taken for a coordinate, which breaks no rule.

    The travel times then contradict the distances, or V nodes stand in the same place.
    """
    points = result.facts.document.coordinates
    is_contradicted = True
    if result.is_trusted:
        is_wrong = pairs_of_moves(result.facts.graph).is_longer_quicker
        is_contradicted = int(np.count_nonzero(is_wrong)) > _MOST_SHARE_WRONG * len(is_wrong)
    return is_contradicted, len(points) - len(set(points))


def _mean_the_same(graph: Graph, other: Graph) -> bool:
    """Whether two instances have the same V nodes, moves, collisions and enablers."""
    if (graph.robots, graph.vertices) != (other.robots, other.vertices):
        return False
    pairs = zip(_meaning(graph), _meaning(other), strict=True)
    return all(np.array_equal(ours, theirs) for ours, theirs in pairs)


def _meaning(graph: Graph) -> Iterator[Ints]:
    """Give an instance's tables in an order that the order of its rows does not change."""
    node1, robot1, node2, robot2 = graph.ordered_collisions
    yield np.sort(graph.collision_set.pack((robot1, node1, robot2, node2)))
    yield np.sort(graph.enabling.task * graph.vertices + graph.enabling.enabler)
    by_label = np.argsort(graph.data.v_nodes.label, kind="stable")
    yield from (column[by_label] for column in graph.data.v_nodes)
    moves = graph.moves
    yield np.sort(moves.key(moves.robot, moves.tail, moves.head))


def confirmed_hypotheses(results: CheckResult) -> list[Hypothesis]:
    """Find the hypotheses that fit a file best. Ignoring a cause's symptoms does not hide it."""
    wanted = (kind for kind in CAUSES.values() if kind.name not in results.facts.ignored)
    kinds = sorted(wanted, key=lambda kind: kind.stage)
    return _Search().hypotheses(recheck(results, full_reach=False, ignored=()), kinds)


class _Search:
    def __init__(self) -> None:
        self._trials = 0

    def hypotheses(self, before: CheckResult, kinds: Sequence[CauseKind]) -> list[Hypothesis]:
        """Try each kind of cause, followed by the later kinds that undoing it reveals."""
        best: list[Hypothesis] = []
        for at, kind in enumerate(kinds):
            for trial in self._trials_of(kind, before):
                for later_trials in self.hypotheses(trial.after, kinds[at + 1 :]) or [()]:
                    hypothesis = (trial, *later_trials)
                    if holds(trial, hypothesis[-1].after):
                        best = best_of([*best, hypothesis])
        return best

    def _trials_of(self, kind: CauseKind, before: CheckResult) -> Iterator[Trial]:
        can_be_seen = kind.stage == Stage.READING or before.facts.allows(SIZES)
        if not can_be_seen or not symptoms_of(kind, before):
            return
        for candidate in kind.propose(before):
            if candidate.evidence > 1 and self._trials < _MOST_TRIALS:
                self._trials += 1
                yield Trial(kind, candidate, before, check(candidate.document))


def symptoms_of(kind: CauseKind, results: CheckResult) -> list[str]:
    return [rule for rule in kind.symptoms if rule in results.found.by_rule]
