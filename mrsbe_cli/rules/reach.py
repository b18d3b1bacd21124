"""Rules about each robot's reach and the number of its edges."""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from mrsbe_cli.files.keywords import EDGE, NODE
from mrsbe_cli.findings.fault import MOST_IN_A_SUBJECT, WITHHELD, Fault, either
from mrsbe_cli.findings.registry import Faults
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.rules.advice import CHECK_THE_LABEL
from mrsbe_cli.rules.facts import REACH, InstanceFacts
from mrsbe_cli.rules.lost_edges import (
    is_reached,
    may_have_lost_tasks,
    with_advice,
    with_larger_fact,
)
from mrsbe_cli.rules.registry import CheckName, rule
from mrsbe_cli.text import count, listing, task_listing


@rule(
    "iv-count",
    "A robot lacks edges.",
    example="11 95 4\n11 97 6   # the robot reaches task 5, but has no edge from 11 to 5",
    blocks_answers=False,
    row=CheckName.IV_COUNT,
    needs=(REACH, EDGE),
    sees=(NODE,),
)
def iv_count(facts: InstanceFacts) -> Faults:
    """A robot that reaches n tasks needs n(n-1) + 2n IVs: one for each ordered pair of tasks, and
    one from its start and to its terminal for each task. At full reach these add up to the
    formula 2*C(N,2)*M + 2MN. One shortfall is excused: start edges that go to exactly those
    tasks of the robot's reach that its start enables, or that need no enabler. An edge from
    start to terminal is allowed and not counted. `--full-reach` demands the formula exactly."""
    missing = facts.shortfall.missing(facts.full_reach)
    robots = facts.robots_that_lack_edges
    if np.count_nonzero(missing > 0) > len(robots) or facts.shortfall.excuses_on_trust:
        yield WITHHELD
    if not _do_ivs_match_edges(facts) or may_have_lost_tasks(facts).any():
        yield WITHHELD
    if len(robots) <= 2:
        yield from (_lacking(facts, robot, int(missing[robot])) for robot in robots)
        return
    total = sum(missing[robots].tolist())
    moves = (f"{move} (robot {robot})" for robot in robots for move in _moves(facts, robot))
    message = f"{len(robots):,} robots lack {total:,} edges: {listing(moves, total)}"
    line, subject = facts.heading_line(robots[0]), _subject(facts, robots)
    fault = with_advice(facts, Fault(message, line, (), rows=total, subject=subject), robots)
    yield with_larger_fact(facts, fault, robots[0])


def _do_ivs_match_edges(facts: InstanceFacts) -> bool:
    """Whether counting edges counts IVs, but for faults that the user has chosen to ignore."""
    if len(facts.undeclared_iv_edges) or len(facts.labels_of_both_kinds):
        return False
    graph = facts.graph
    faults = {
        RuleName.DUPLICATE_NODE: not graph.iv_index.unique,
        RuleName.DUPLICATE_EDGE: not facts.is_edge_copy.all() or len(graph.moves.repeated[0]) > 0,
        RuleName.EDGE_ENDPOINT: len(graph.moves.faulty) > 0,
    }
    return not any(is_there for name, is_there in faults.items() if name not in facts.ignored)


def _moves(facts: InstanceFacts, robot: int) -> Iterator[str]:
    moves = facts.shortfall.missing_moves(robot, facts.full_reach)
    return (f"{tail} -> {head}" for tail, head in moves)


def _subject(facts: InstanceFacts, robots: Sequence[int]) -> tuple[object, ...]:
    missing = facts.shortfall.missing_moves
    moves = ((robot, *move) for robot in robots for move in missing(robot, facts.full_reach))
    return tuple(islice(moves, MOST_IN_A_SUBJECT))


def _lacking(facts: InstanceFacts, robot: int, total: int) -> Fault:
    graph = facts.graph
    moves = graph.moves
    message = f"robot {robot} lacks {count(total, 'edge')}: {listing(_moves(facts, robot), total)}"
    reached, subject = int(moves.reach_sizes[robot]), _subject(facts, [robot])
    if not facts.full_reach and total > reached > 2:
        # A mistyped end adds a task to the reach, and with it a demand for all its edges.
        rows = np.flatnonzero(moves.robot == robot)
        ends = np.concatenate((moves.tail[rows], moves.head[rows]))
        labels, first, uses = np.unique(ends, return_index=True, return_counts=True)
        lone = np.flatnonzero(
            (uses == 1) & (labels >= graph.first_task) & (labels < graph.vertices)
        )
        if len(lone) == 1:
            side, at = divmod(int(first[lone[0]]), len(rows))
            location = facts.document.edges.location(rows[at])
            fault = Fault(message, location, (2 * side,), CHECK_THE_LABEL, subject=subject)
            return fault.with_note(f"this is the robot's only edge at task {labels[lone[0]]}")
    fault = Fault(message, facts.heading_line(robot), (), rows=total, subject=subject)
    fault = with_advice(facts, fault, [robot])
    return fault if facts.full_reach else with_larger_fact(facts, fault, robot)


@rule(
    "unreachable-task",
    "No robot reaches a task.",
    example="V 23 6 4 4000   # no edge names 23",
    blocks_answers=False,
    row=CheckName.EDGES,
    needs=(REACH, EDGE),
)
def unreachable_task(facts: InstanceFacts) -> Faults:
    """Every task must be done, so some robot needs edges to it."""
    graph = facts.graph
    document, moves = facts.document, graph.moves
    unreached = ~is_reached(facts)
    before_excuses = np.count_nonzero(unreached)
    for ends in (moves.tail[moves.faulty], moves.head[moves.faulty]):
        unreached[ends[ends < graph.vertices]] = False
    for broken in document.broken[EDGE]:
        unreached[[number for number in broken.numbers if number < graph.vertices]] = False
    both_kinds = facts.labels_of_both_kinds
    unreached[both_kinds[both_kinds < graph.vertices]] = False
    tasks = np.flatnonzero(unreached)
    if len(tasks) < before_excuses:
        yield WITHHELD
    if len(tasks):
        message = f"no robot reaches {task_listing(tasks)}"
        them = "them" if len(tasks) > 1 else "it"
        help = either(
            f"if the edges give {them} other labels, correct the edges",
            f"if no edge was written for {them}, export the file again",
        )
        if len(facts.unused_ivs):
            help = f"restore the edge lines that lead to {them} and from {them}"
        location = document.v_nodes.location(graph.v_rows[tasks[0]])
        fault = Fault(message, location, (1,), help, rows=len(tasks), subject=tuple(tasks.tolist()))
        yield with_larger_fact(facts, fault) if (moves.edge_counts == 0).any() else fault


@rule(
    "start-edges",
    "There are fewer IVs than the formula gives, since robots lack start edges they cannot use.",
    example="ROBOT: 0\n0 28 8   # no edge from 0 to 14, a task that node 0 does not enable",
    severity="warning",
    row=CheckName.EDGES,
    needs=(REACH, EDGE),
)
def start_edges(facts: InstanceFacts) -> Faults:
    """The author's generator gives a robot start edges only to tasks that its start enables. Such
    a file is valid, but a program that relies on the formula will expect more IVs."""
    graph = facts.graph
    if facts.full_reach:
        return
    shortfall = facts.shortfall
    excused = int(shortfall.excused.sum())
    is_full = (graph.moves.reach_sizes == graph.tasks).all()
    if excused and is_full and not shortfall.missing(False).any():
        formula = shortfall.formula
        message = (
            f"{formula - excused:,} IVs against the formula's {formula:,}: robots have start edges "
            "only to the tasks that their start enables"
        )
        help = "if your solver takes such files, add `--ignore start-edges`"
        yield Fault(message, facts.document.keyword_lines.get(EDGE), (), help)
