"""Detects scripts that number robots or nodes in another way."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from mrsbe_cli.arrays import Ints, distinct, narrow
from mrsbe_cli.causes.registry import Candidate, Candidates, Stage, cause, could_be_typos
from mrsbe_cli.causes.rewrite import changed, mapped, minus_one, plus, relabelled
from mrsbe_cli.files.keywords import COLLISION, EDGE, ENABLER, SECTIONS, START_END
from mrsbe_cli.findings.fault import Location
from mrsbe_cli.parse.document import Document
from mrsbe_cli.rules.checker import CheckResult
from mrsbe_cli.text import span

_PLACES = {
    EDGE: "`ROBOT:` lines",
    COLLISION: "collisions",
    ENABLER: "enabler rows",
    START_END: "start-end rows",
}
_SUBTRACT_1 = "subtract 1 when you write a label, so that robot 0 starts at node 0"
_BUT_COLLISIONS = " (but not in the collisions)"


def _named(sections: Sequence[str]) -> str:
    return " and ".join(_PLACES[section] for section in sections)


def _rows_with(value: int, *columns: Ints) -> int:
    """Count the rows that hold a value in any of these columns."""
    return int(np.count_nonzero(np.logical_or.reduce([column == value for column in columns])))


@cause(
    "robots-from-1",
    "The script counts robots from 1.",
    example="ROBOT: 2   # the last of two robots; must be ROBOT: 1",
    stage=Stage.NUMBERING,
    symptoms=("robot-range",),
)
def robots_from_1(results: CheckResult) -> Candidates:
    """Julia and MATLAB count from 1, but the format's robots are 0 to M-1. The script may do so
    everywhere, or only in some of the `ROBOT:` lines, the collisions and the start-end rows."""
    document, robots = results.facts.document, results.facts.graph.robots
    headings = [block.robot for block in document.blocks if block.robot is not None]
    columns = {
        EDGE: [np.array(headings, np.uint64)],
        COLLISION: document.collisions.columns[1::2],
        START_END: document.start_ends.columns[:1],
    }
    rows = {place: len(indices[0]) for place, indices in columns.items() if len(indices[0])}
    without_robot_0 = [p for p in rows if could_be_typos(_rows_with(0, *columns[p]), rows[p])]
    too_high = {place: _rows_with(robots, *columns[place]) for place in without_robot_0}
    surely_shifted = [place for place in without_robot_0 if too_high[place]]
    # With the last robot too high, every heading and start-end row is one too high.
    evidence = sum(too_high[p] if p == COLLISION else rows[p] for p in surely_shifted)
    for places in dict.fromkeys([tuple(without_robot_0), tuple(surely_shifted)]):
        if not places:
            continue
        is_everywhere = len(places) == len(rows)
        yield Candidate(
            _robots_from_0(document, places),
            evidence,
            example=_first_robot_line(document, places),
            did="counts robots from 1" + ("" if is_everywhere else f" in {_named(places)}"),
            undone=f"1 taken from {'every robot index' if is_everywhere else 'each of those'}",
            help="subtract 1 when you write a robot's index, so that the last robot is "
            f"{robots - 1}",
        )


def _robots_from_0(document: Document, places: tuple[str, ...]) -> Document:
    parts: dict[str, object] = {}
    if EDGE in places:
        parts["blocks"] = [
            block._replace(robot=block.robot - 1 if block.robot else None)
            for block in document.blocks
        ]
    if COLLISION in places:
        parts["collisions"] = mapped(document.collisions, [1, 3], minus_one)
    if START_END in places:
        parts["start_ends"] = mapped(document.start_ends, [0], minus_one)
    return changed(document, **parts)


def _first_robot_line(document: Document, places: tuple[str, ...]) -> Location:
    if EDGE in places:
        return next(block.line for block in document.blocks if block.robot is not None)
    return (document.collisions if COLLISION in places else document.start_ends).location(0)


@cause(
    "labels-from-1",
    "The script counts node labels from 1.",
    example="V 1 0 0 1   # robot 0's start; must be V 0 0 0 1",
    stage=Stage.NUMBERING,
    symptoms=("label-range", "unknown-node", "node-kind", "useless-enabler"),
)
def labels_from_1(results: CheckResult) -> Candidates:
    """Julia and MATLAB count from 1, but the format's V nodes are 0 to 2M+N-1, and its IVs start
    at 2M+N. The script may do so everywhere, or only in the collisions or the enabler rows."""
    document = results.facts.document
    labels, ivs = document.v_nodes.columns[0], document.ivs.columns[0]
    has_nodes = len(labels) > 0 and len(ivs) > 0
    if has_nodes and labels.min() > 0 and ivs.min() > results.facts.graph.vertices:
        yield from _all_labels_from_1(results)
    else:
        yield from _some_sections_from_1(results)


def _all_labels_from_1(results: CheckResult) -> Candidates:
    document = results.facts.document
    lowest_v_line = document.v_nodes.location(int(document.v_nodes.columns[0].argmin()))
    for sections in _with_and_without_collisions(results):
        aside = "" if COLLISION in sections else _BUT_COLLISIONS
        yield Candidate(
            relabelled(document, minus_one, sections),
            evidence=len(document.v_nodes) + len(document.ivs),
            example=lowest_v_line,
            did=f"counts labels from 1{aside}",
            undone=f"1 taken from every label{aside}",
            help=_SUBTRACT_1 + aside,
        )


def _some_sections_from_1(results: CheckResult) -> Candidates:
    """Propose that only the collisions or the enabler rows count from 1."""
    document, past_the_last_task = results.facts.document, results.facts.graph.vertices
    evidence = {
        COLLISION: _rows_with(past_the_last_task, *document.collisions.columns[::2]),
        ENABLER: _rows_with_shifted_enablers(results),
    }
    tables = {COLLISION: document.collisions, ENABLER: document.enabler_rows}
    if shifted := [section for section in tables if evidence[section] > 1]:
        yield Candidate(
            relabelled(document, minus_one, shifted),
            evidence=sum(evidence[section] for section in shifted),
            example=tables[shifted[0]].location(0),
            did=f"counts labels from 1 in {_named(shifted)}",
            undone="1 taken from each of those",
            help=_SUBTRACT_1,
        )


def _rows_with_shifted_enablers(results: CheckResult) -> int:
    """Count the enabler rows that name a terminal for a start, or the label past the last task."""
    graph = results.facts.graph
    task, _, enabler = table = graph.data.enablers
    is_depot = enabler < graph.first_task
    # Counted from 1, an even label up to 2M would be a terminal, which no honest row names.
    if np.any((enabler <= graph.first_task) & (enabler % 2 == 0)) or graph.first_task in task:
        return 0
    is_shifted = task == graph.vertices
    is_shifted[table.row_of_each[is_depot | (enabler == graph.vertices)]] = True
    return int(np.count_nonzero(is_shifted))


def _with_and_without_collisions(results: CheckResult) -> list[tuple[str, ...]]:
    """List the sets of sections to renumber: all, and all but collisions that may hold indices."""
    if not any(_may_hold_indices(results, first) for first in (0, 1)):
        return [SECTIONS]
    return [SECTIONS, tuple(section for section in SECTIONS if section != COLLISION)]


def _may_hold_indices(results: CheckResult, first: int) -> bool:
    """Whether the collisions' nodes all fit the tasks' indices, counted from `first`."""
    graph = results.facts.graph
    node1, _, node2, _ = graph.data.collisions
    is_outside = (np.maximum(node1, node2) >= graph.tasks + first) | (
        np.minimum(node1, node2) < first
    )
    return len(node1) > 0 and could_be_typos(int(np.count_nonzero(is_outside)), len(node1))


@cause(
    "label-order",
    "The script numbers starts, terminals and tasks in another order.",
    example="0 0 2\n1 1 3   # all starts come first; must be 0 0 1 and 1 2 3",
    stage=Stage.NUMBERING,
    symptoms=("start-end", "edge-endpoint"),
)
def label_order(results: CheckResult) -> Candidates:
    """The start-end rows do not choose the labels. Robot i always starts at node 2i and ends at
    node 2i+1, and the tasks follow. A script that puts all starts first, or the tasks first, must
    renumber the nodes in every section."""
    document, graph = results.facts.document, results.facts.graph
    robot, start, terminal = document.start_ends.columns
    depots = np.stack((start, terminal), 1)[np.argsort(robot)].ravel()
    has_each_robot = np.array_equal(np.sort(robot), np.arange(graph.robots))
    if not has_each_robot or len(distinct(depots)) < len(depots) or depots.max() >= graph.vertices:
        return
    depots = depots.astype(np.intp)
    in_new_order = np.concatenate((depots, np.setdiff1d(np.arange(graph.vertices), depots)))
    new_label = narrow(np.argsort(in_new_order))
    has_wrong_start = start != 2 * robot.astype(int)
    wrong_rows = np.flatnonzero(has_wrong_start | (terminal != start.astype(int) + 1))
    if not len(wrong_rows):
        return

    def renumbered(labels: Ints) -> Ints:
        is_v = labels < graph.vertices
        if not is_v.any():
            return labels
        return np.where(is_v, new_label.take((labels * is_v).astype(np.intp)), labels)

    for sections in _with_and_without_collisions(results):
        aside = "" if COLLISION in sections else _BUT_COLLISIONS
        yield Candidate(
            relabelled(document, renumbered, sections),
            len(wrong_rows) + len(graph.moves.faulty),
            document.start_ends.location(wrong_rows[0]),
            f"numbers starts, terminals and tasks in another order{aside}",
            f"the nodes renumbered as the start-end rows show{aside}",
            f"label robot i's start 2i, its terminal 2i+1, and the tasks from {graph.first_task}, "
            f"in every section{aside}",
        )


@cause(
    "task-index",
    "The script names tasks by their index in collisions.",
    example="0 0 1 1   # the first two tasks of two robots; must be 4 0 5 1",
    stage=Stage.NUMBERING,
    symptoms=("collision-unreachable",),
)
def task_index(results: CheckResult) -> Candidates:
    """Collisions name nodes by label, and the first task has the label 2M. With the indices 0 to
    N-1 in their place the file may break no rule, but its collisions are between other nodes than
    the ones that were meant."""
    document, graph = results.facts.document, results.facts.graph
    for first in (0, 1):
        if _may_hold_indices(results, first):
            shift = graph.first_task - first
            yield Candidate(
                relabelled(document, partial(plus, amount=shift), [COLLISION]),
                results.found.by_rule["collision-unreachable"],
                document.collisions.location(0),
                f"names tasks {span(first, first + graph.tasks - 1)} in collisions, not by label",
                f"{shift} added to every node there",
                f"write the tasks' labels there, which start at 2M = {graph.first_task}",
            )
