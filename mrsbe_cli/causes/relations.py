"""Causes in the direction in which a script lists collisions and enablers."""

import numpy as np

from mrsbe_cli.arrays import TupleSet
from mrsbe_cli.causes.registry import Guesses, Stage, Undo, are_slips, cause
from mrsbe_cli.causes.rewrite import changed
from mrsbe_cli.rules.examine import RuleResults


@cause(
    "both-orders",
    "The script lists each collision from both sides.",
    example="4 0 5 1\n5 1 4 0   # the same collision again",
    stage=Stage.ROWS,
    symptoms=("collision-order", "duplicate-collision"),
)
def both_orders(results: RuleResults) -> Guesses:
    """A collision is listed once, with the lower robot first. The second row says nothing new, so
    `--fix` can remove this cause from a file."""
    document, graph = results.facts.document, results.facts.graph
    node1, robot1, node2, robot2 = graph.data.collisions
    is_sound = (np.maximum(node1, node2) < graph.vertices) & (robot1 < graph.robots)
    is_sound &= robot2 < graph.robots
    is_reversed, is_ordered = is_sound & (robot1 > robot2), is_sound & (robot1 < robot2)
    reversed_rows = int(np.count_nonzero(is_reversed))
    if not are_slips(abs(len(robot1) - 2 * reversed_rows), len(robot1)):
        return
    ordered = [column[is_ordered] for column in (robot1, node1, robot2, node2)]
    listed = TupleSet(ordered, (graph.robots, graph.vertices) * 2)
    is_mirror = is_reversed.copy()
    is_mirror[is_reversed] = listed.contains(
        *(column[is_reversed] for column in (robot2, node2, robot1, node1))
    )
    mirrors = int(np.count_nonzero(is_mirror))
    if mirrors and are_slips(reversed_rows - mirrors, reversed_rows):
        yield Undo(
            changed(document, collisions=document.collisions.select(np.flatnonzero(~is_mirror))),
            mirrors,
            document.collisions.location(int(is_mirror.argmax())),
            "lists each collision from both sides",
            "the rows that start with the higher robot left out",
            "write a collision only where its first robot has the lower index",
        )


@cause(
    "enablers-reversed",
    "The script lists what a node enables.",
    example="0 4 5   # the start enables tasks 4 and 5; must be the rows 4 0 and 5 0",
    stage=Stage.ROWS,
    symptoms=("useless-enabler", "never-enabled"),
)
def enablers_reversed(results: RuleResults) -> Guesses:
    """An enabler row starts with a task, and goes on with the nodes that enable it. Written the
    other way round the file may well be valid, but it lets tasks start in other orders than the
    ones that were meant. The sign is that starts have rows."""
    document, graph = results.facts.document, results.facts.graph
    table = graph.data.enablers
    start_rows = np.flatnonzero((table.task < graph.first_task) & (table.lengths > 0))
    named_depots = int(np.count_nonzero(table.enabler < graph.first_task))
    if not len(start_rows) or not are_slips(named_depots, int(table.lengths[start_rows].sum())):
        return
    order = np.argsort(table.enabler, kind="stable")
    origins = table.row_of_each[order]
    tasks, firsts, sizes = np.unique(table.enabler[order], return_index=True, return_counts=True)
    rows = document.enabler_rows.select(origins[firsts])
    undone = changed(
        document,
        enabler_rows=rows.with_columns([tasks, sizes.cumsum()]),
        enablers=table.task[origins].astype(np.uint64),
    )
    yield Undo(
        undone,
        len(start_rows),
        document.enabler_rows.location(start_rows[0]),
        "lists what each node enables, not what enables each task",
        "the rows turned round",
        "write a row for each task: first the task, then the nodes that enable it",
    )
