"""Judges an account of a file: the bugs that were undone in turn, and what the rules then find."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Ints
from mrsbe_cli.causes.registry import CAUSES, Suspect, Undo, are_slips
from mrsbe_cli.findings.finding import Location
from mrsbe_cli.model.distances import pairs_of_moves
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.parse.document import SECTION_OF_TABLE, Document
from mrsbe_cli.parse.keywords import EDGE
from mrsbe_cli.rules.checker import RuleResults
from mrsbe_cli.rules.facts import SIZES
from mrsbe_cli.rules.registry import RULES

_SLIPS_IN_ANY_SECTION = 2
_MOST_SHARE_WRONG = 0.05


class Step(NamedTuple):
    """One bug that has been undone, and what the rules find before and afterwards."""

    suspect: Suspect
    undo: Undo
    before: RuleResults
    after: RuleResults


Account = tuple[Step, ...]


def bears_on_causes(rule: str) -> bool:
    """Whether a rule has a say in judging. A warning has none unless some cause lists it."""
    is_symptom = any(rule in suspect.symptoms for suspect in CAUSES.values())
    return is_symptom or RULES[rule].severity == "error"


def faults_in(results: RuleResults) -> Counter[str]:
    """Count by rule the faults that bear on causes."""
    by_rule = results.found.by_rule
    return Counter({rule: total for rule, total in by_rule.items() if bears_on_causes(rule)})


def holds(step: Step, end: RuleResults) -> bool:
    """Whether a bug fits the file. `end` is the check with the later bugs undone as well."""
    return (
        end.facts.allows(SIZES)
        and _removes_its_faults(step, end)
        and _keeps_other_rows(step)
        and _leaves_its_sections_sound(step, end)
    )


def _removes_its_faults(step: Step, end: RuleResults) -> bool:
    """Whether the bug's faults are gone but for slips, and no new one has appeared.

    A fault that its rule could not have seen before is not new. Still, such errors must be few.
    """
    before, left = step.before, 0
    faults_before, rows_before = faults_in(before), _rows_by_rule(before)
    rows_in_the_end = _rows_by_rule(end)
    for rule, total in faults_in(end).items():
        is_worse = total > faults_before[rule]
        was_blind = not before.is_trusted or rule in before.found.withheld
        if is_worse and not was_blind:
            return False
        if rule in step.suspect.symptoms:
            left += rows_in_the_end[rule]
        elif is_worse and RULES[rule].severity == "error":
            left += max(rows_in_the_end[rule] - rows_before[rule], 1)
    has_helped = rows_in_the_end.total() < rows_before.total() or not before.is_trusted
    return has_helped and are_slips(left, step.undo.evidence)


def _keeps_other_rows(step: Step) -> bool:
    """Whether the undoing drops only rows that the bug has written. Deleting cures any fault."""
    old, new = step.before.facts.document, step.undo.document
    for table in SECTION_OF_TABLE:
        unaccounted = len(getattr(old, table)) - len(getattr(new, table)) - step.undo.extra_rows
        if unaccounted > 0 and not are_slips(unaccounted, step.undo.evidence):
            return False
    return True


def _leaves_its_sections_sound(step: Step, end: RuleResults) -> bool:
    """Whether each section that the undoing rewrote is left with no more than slips."""
    at_fault, rows = Counter[str | None](), Counter[str]()
    for _, location, faulty in _faulty_rows(end):
        at_fault[end.facts.document.section_at(location)] += faulty
    for table, section in SECTION_OF_TABLE.items():
        rows[section] += len(getattr(end.facts.document, table))
    return all(
        at_fault[section] <= _SLIPS_IN_ANY_SECTION or are_slips(at_fault[section], rows[section])
        for section in _rewritten_sections(step.before.facts.document, step.undo.document)
    )


def _rewritten_sections(old: Document, new: Document) -> Iterator[str]:
    if old.blocks is not new.blocks:
        yield EDGE
    for table, section in SECTION_OF_TABLE.items():
        if getattr(old, table) is not getattr(new, table):
            yield section


def _faulty_rows(results: RuleResults) -> Iterator[tuple[str, Location, int]]:
    """Give each finding's rule and place, and how many wrong or missing rows it stands for."""
    for finding, fault, *_ in results.found.collected:
        if bears_on_causes(finding.rule):
            yield finding.rule, fault.location, fault.rows + finding.occurrences - 1


def _rows_by_rule(results: RuleResults) -> Counter[str]:
    by_rule: Counter[str] = Counter()
    for rule, _, rows in _faulty_rows(results):
        by_rule[rule] += rows
    return by_rule


def best_of(accounts: list[Account]) -> list[Account]:
    """Keep the accounts that fit best, and of those that end in the same instance the first."""
    for measure in (_faults_left, _defies_the_distances, len, _nodes_in_one_place, _liberties):
        if len(accounts) > 1:
            values = list(map(measure, accounts))
            accounts = [
                candidate
                for candidate, value in zip(accounts, values, strict=True)
                if value == min(values)
            ]
    kept: list[Account] = []
    for account in accounts:
        graph = account[-1].after.facts.graph
        if not any(_mean_the_same(graph, other[-1].after.facts.graph) for other in kept):
            kept.append(account)
    return kept


def _faults_left(account: Account) -> int:
    return faults_in(account[-1].after).total()


def _nodes_in_one_place(account: Account) -> int:
    """Count the V nodes that stand where another does, as when a time is taken for a coordinate."""
    points = account[-1].after.facts.document.coordinates
    return len(points) - len(set(points))


def _liberties(account: Account) -> int:
    return sum(step.undo.liberty for step in account)


def _defies_the_distances(account: Account) -> bool:
    """Whether the travel times speak against the coordinates that the account ends with."""
    end = account[-1].after
    if not end.is_trusted:
        return True
    is_wrong = pairs_of_moves(end.facts.graph).is_longer_quicker
    return bool(np.count_nonzero(is_wrong) > _MOST_SHARE_WRONG * len(is_wrong))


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
