"""Detects scripts that write wrong edges: self-loops, one direction only, or shared IV labels."""

from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, distinct, narrow
from mrsbe_cli.causes.registry import (
    Candidate,
    Candidates,
    Stage,
    cause,
    could_be_typos,
    nearly_all,
)
from mrsbe_cli.causes.rewrite import changed, mapped, new_iv_labels, only_edges
from mrsbe_cli.findings.fault import MOST_TYPOS
from mrsbe_cli.model.data import Edges
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.parse.document import Document, RobotBlock
from mrsbe_cli.parse.row_store import RowStore
from mrsbe_cli.rules.checker import CheckResult
from mrsbe_cli.rules.facts import REACH, InstanceFacts
from mrsbe_cli.text import count


@cause(
    "shared-ivs",
    "The script gives one IV label to several robots, or to both directions.",
    example="4 8 5\n5 8 4   # the way back needs an IV of its own",
    stage=Stage.ROWS,
    symptoms=("duplicate-edge", "duplicate-node"),
)
def shared_ivs(results: CheckResult) -> Candidates:
    """An IV stands for one move of one robot in one direction, even where the travel times are
    equal. The usual bug is a counter that starts again for each robot. `--fix` does not renumber,
    since only the script knows which time belongs to which move."""
    facts = results.facts
    document, moves = facts.document, facts.graph.moves
    later, first = (rows[~facts.is_edge_copy] for rows in facts.shared_ivs)
    if not len(later):
        return
    has_ivs_left = not could_be_typos(len(_spare_ivs(facts)), len(later))
    # A mistyped IV is shared too, but then the IV that was meant has no edge.
    if has_ivs_left and len(later) <= MOST_TYPOS:
        return
    if (given := give_ivs(facts, len(later))) is None:
        return
    labels, ivs = given
    tail, iv, head = document.edges.columns
    iv = iv.astype(np.result_type(iv, labels))
    iv[later] = labels
    is_same_robot = moves.robot[later] == moves.robot[first]
    is_way_back = is_same_robot & (tail[later] == head[first]) & (head[later] == tail[first])
    whom = "several moves"
    if nearly_all(~is_same_robot):
        whom = "several robots"
    elif nearly_all(is_way_back):
        whom = "both directions"
    # With unused IVs for these edges, the script has another bug, such as a wrong column.
    if has_ivs_left and (len(facts.undeclared_iv_edges) or whom == "several moves"):
        return
    yield Candidate(
        changed(document, ivs=ivs, edges=document.edges.with_columns([tail, iv, head])),
        len(later),
        document.edges.location(later[0]),
        f"gives one IV label to {whom}",
        "an IV of its own for every edge",
        "number the IVs with one counter for all robots and both directions, and write an IV "
        "line for each",
    )


def _is_first_declaration(facts: InstanceFacts) -> Bools:
    return facts.graph.iv_index.is_first(facts.document.ivs.columns[0])


def _spare_ivs(facts: InstanceFacts) -> Ints:
    """List the declared labels that no edge has."""
    return facts.document.ivs.columns[0][~facts.iv_is_used & _is_first_declaration(facts)]


def give_ivs(facts: InstanceFacts, wanted: int) -> tuple[Ints, RowStore] | None:
    """Find labels for some edges, and make the IV table that declares each label once.

    Where the script has declared IVs for those edges without naming them, these are taken.
    """
    ivs, spare = facts.document.ivs, _spare_ivs(facts)
    are_meant_for_these_edges = not could_be_typos(len(spare), wanted)
    reused = spare[:wanted] if are_meant_for_these_edges else spare[:0]
    new = new_iv_labels(facts.document, wanted - len(reused))
    if new is None or not len(ivs):
        return None
    # No error depends on how long an IV takes, so each new one copies the last.
    kept = np.flatnonzero(_is_first_declaration(facts))
    table = ivs.select(np.concatenate((kept, np.full(len(new), len(ivs) - 1))))
    declared = np.concatenate((table.columns[0][: len(kept)], new))
    return np.concatenate((reused, new)), table.with_columns([declared, table.columns[1]])


@cause(
    "self-loops",
    "The script writes the diagonal of the travel matrix too.",
    example="4 8 4   # a move from task 4 to itself",
    stage=Stage.ROWS,
    symptoms=("edge-endpoint",),
)
def self_loops(results: CheckResult) -> Candidates:
    """An edge joins two different nodes. A double loop over the tasks has to skip the pairs in
    which both are the same, in the IV lines and in the edges."""
    facts = results.facts
    document, graph = facts.document, facts.graph
    tail, iv, head = document.edges.columns
    loops = np.flatnonzero(tail == head)
    diagonal, reached = _diagonal_size(graph, loops), len(graph.moves.reach[0])
    if not diagonal or not could_be_typos(max(reached - diagonal, 0), reached):
        return
    parts = only_edges(document, tail != head)
    is_kept = np.ones(len(document.ivs) + 1, bool)
    is_kept[graph.iv_of_edge[loops]] = False
    is_kept[graph.iv_of_edge[tail != head]] = True
    undone = changed(document, ivs=document.ivs.select(np.flatnonzero(is_kept[:-1])), **parts)
    yield Candidate(
        _with_first_iv(undone, int(iv[loops].min())),
        diagonal,
        document.edges.location(loops[0]),
        "writes an edge from each task to itself",
        "those edges and their IVs left out",
        "skip the diagonal of the travel matrix, for the IV lines and for the edges, and give it "
        "no IV labels",
        extra_rows=diagonal,
    )


def _diagonal_size(graph: Graph, loops: Ints) -> int:
    """Count the loops that a diagonal accounts for: one for each node that its robot visits."""
    moves = graph.moves
    loops = loops[(moves.tail[loops] < graph.vertices) & (moves.robot[loops] < graph.robots)]
    robots, nodes, _ = moves.edges_at(loops)
    places = (robots * graph.vertices + nodes)[moves.visits(robots, nodes)]
    return len(distinct(places))


def _with_first_iv(document: Document, freed: int) -> Document:
    """Give the lowest IV the label of a deleted one, since the IVs must still start at 2M+N."""
    labels = document.ivs.columns[0]
    if not len(labels) or (lowest := int(labels.min())) <= freed:
        return document

    def renamed(column: Ints) -> Ints:
        return np.where(column == lowest, freed, column)

    ivs, edges = mapped(document.ivs, [0], renamed), mapped(document.edges, [1], renamed)
    return changed(document, ivs=ivs, edges=edges)


@cause(
    "one-way-edges",
    "The script writes only half of the travel matrix.",
    example="4 8 5   # and no edge from 5 to 4",
    stage=Stage.ROWS,
    symptoms=("iv-count", "edge-endpoint", "unused-iv"),
)
def one_way_edges(results: CheckResult) -> Candidates:
    """Edges have a direction. Each pair of tasks in a robot's reach needs two edges and two IVs,
    even where the travel time is the same both ways."""
    facts = results.facts
    if not facts.allows(REACH):
        return
    document, graph, moves = facts.document, facts.graph, facts.graph.moves
    is_between_tasks = np.minimum(moves.tail, moves.head) >= graph.first_task
    is_between_tasks[moves.faulty] = False
    pairs = int((moves.reach_sizes * (moves.reach_sizes - 1)).sum()) // 2
    present = int(np.count_nonzero(is_between_tasks))
    if not pairs or not could_be_typos(abs(pairs - present), pairs):
        return
    rows = np.flatnonzero(is_between_tasks)
    is_one_way = ~moves.sound.contains(moves.robot[rows], moves.head[rows], moves.tail[rows])
    if not nearly_all(is_one_way):
        return
    rows = rows[is_one_way]
    turned = _backward_edges(facts)
    tail, _, head = edges = _with_edges_turned(facts, turned)
    at_depots = _lost_depot_moves(facts, tail, head)
    ways_back = _NewEdges(rows, moves.robot[rows], head[rows], tail[rows])
    if (undone := _with_edges(facts, edges, [ways_back, *at_depots.values()])) is None:
        return
    changes = ["the other half of the matrix added"]
    changes += [f"the moves {which} added" for which in at_depots]
    if len(turned):
        changes.append(f"{count(len(turned), 'edge')} at starts and terminals turned round")
    help = "write an IV line and an edge for each direction between two tasks"
    if at_depots or len(turned):
        help += ", and for each move from a start or to a terminal"
    yield Candidate(
        undone,
        len(rows),
        document.edges.location(rows[0]),
        "writes each pair of tasks in one direction only",
        " and ".join(changes),
        help,
    )


class _NewEdges(NamedTuple):
    """Edges to add. Each stands on the line of the old edge that is its `origin`."""

    origin: Ints
    robot: Ints
    tail: Ints
    head: Ints


def _backward_edges(facts: InstanceFacts) -> Ints:
    """Find the edges that leave a terminal or enter a start, unless they may be typos."""
    moves = facts.graph.moves
    rows = moves.odd.rows[moves.odd.is_backwards]
    return rows[:0] if could_be_typos(len(rows), len(moves.reach[0])) else rows


def _with_edges_turned(facts: InstanceFacts, rows: Ints) -> Edges:
    tail, iv, head = facts.graph.data.edges
    if len(rows):
        tail, head = (column.astype(np.result_type(tail, head)) for column in (tail, head))
        tail[rows], head[rows] = head[rows], tail[rows]
    return Edges(tail, iv, head)


def _lost_depot_moves(facts: InstanceFacts, tail: Ints, head: Ints) -> dict[str, _NewEdges]:
    """Make the edges from starts if the file has none, and likewise those to terminals."""
    graph, moves = facts.graph, facts.graph.moves
    first_rows = np.array([block.first_row for block in facts.document.blocks])
    first_row_of_robot = first_rows[np.unique(moves.run_owners, return_index=True)[1]]
    if len(first_row_of_robot) != graph.robots:
        return {}
    robots, tasks = moves.reach
    origins, starts, tasks = first_row_of_robot[robots], narrow(2 * robots), narrow(tasks)
    lost = {}
    if not np.any(tail < graph.first_task):
        lost["from starts"] = _NewEdges(origins, robots, starts, tasks)
    if not np.any((head < graph.first_task) & (tail >= graph.first_task)):
        lost["to terminals"] = _NewEdges(origins, robots, tasks, narrow(2 * robots + 1))
    return lost


def _with_edges(facts: InstanceFacts, old: Edges, parts: list[_NewEdges]) -> Document | None:
    """Add edges below the old ones, each with an IV, under new `ROBOT:` lines."""
    document = facts.document
    new = _NewEdges(*map(np.concatenate, zip(*parts, strict=True)))
    by_robot = np.argsort(narrow(new.robot), kind="stable")
    new = _NewEdges(*(column[by_robot] for column in new))
    if (given := give_ivs(facts, len(by_robot))) is None:
        return None
    labels, ivs = given
    added = Edges(new.tail, labels, new.head)
    columns = [np.concatenate(pair) for pair in zip(old, added, strict=True)]
    old_rows = len(old.tail)
    origins = np.concatenate((np.arange(old_rows), new.origin.clip(max=old_rows - 1)))
    blocks = [
        RobotBlock(robot, old_rows + int(np.searchsorted(new.robot, robot)), document.line_count)
        for robot in distinct(narrow(new.robot)).tolist()
    ]
    edges = document.edges.select(origins).with_columns(columns)
    return changed(document, ivs=ivs, edges=edges, blocks=document.blocks + blocks)
