"""Detects scripts that list collisions or enablers in another way."""

import numpy as np

from mrsbe_cli.arrays import TupleSet
from mrsbe_cli.causes.registry import (
    Candidate,
    Candidates,
    EditKind,
    Stage,
    cause,
    could_be_typos,
    nearly_all,
)
from mrsbe_cli.causes.rewrite import changed
from mrsbe_cli.rules.checker import CheckResult

_FAULTS_OF_A_COUNT = ("useless-enabler", "redundant-enabler", "unknown-node", "node-kind")
# In fewer rows, the first enabler may be the number of the others by chance.
_ROWS_BEYOND_CHANCE = 5


@cause(
    "both-orders",
    "The script lists each collision from both sides.",
    example="4 0 5 1\n5 1 4 0   # the same collision again",
    stage=Stage.ROWS,
    symptoms=("collision-order", "duplicate-collision"),
)
def both_orders(results: CheckResult) -> Candidates:
    """A collision is listed once, with the lower robot first. The second row says nothing new, so
    `--fix` can remove this cause from a file."""
    document, graph = results.facts.document, results.facts.graph
    node1, robot1, node2, robot2 = graph.data.collisions
    is_sound = (np.maximum(node1, node2) < graph.vertices) & (robot1 < graph.robots)
    is_sound &= robot2 < graph.robots
    is_reversed, is_ordered = is_sound & (robot1 > robot2), is_sound & (robot1 < robot2)
    reversed_rows = int(np.count_nonzero(is_reversed))
    if not could_be_typos(abs(len(robot1) - 2 * reversed_rows), len(robot1)):
        return
    ordered = [column[is_ordered] for column in (robot1, node1, robot2, node2)]
    listed = TupleSet(ordered, (graph.robots, graph.vertices) * 2)
    is_mirror = is_reversed.copy()
    is_mirror[is_reversed] = listed.contains(
        *(column[is_reversed] for column in (robot2, node2, robot1, node1))
    )
    mirrors = int(np.count_nonzero(is_mirror))
    if mirrors and could_be_typos(reversed_rows - mirrors, reversed_rows):
        yield Candidate(
            changed(document, collisions=document.collisions.select(np.flatnonzero(~is_mirror))),
            mirrors,
            document.collisions.location(int(is_mirror.argmax())),
            "lists each collision from both sides",
            "the rows that start with the higher robot left out",
            "write a collision only where its first robot has the lower index",
            extra_rows=mirrors,
            edit_kind=EditKind.KEEPS_THE_MEANING,
        )


@cause(
    "counted-enablers",
    "The script writes the number of a task's enablers before them.",
    example="5 2 4 6   # task 5 has 2 enablers; must be 5 4 6",
    stage=Stage.COLUMNS,
    symptoms=(*_FAULTS_OF_A_COUNT, "iv-count"),
)
def counted_enablers(results: CheckResult) -> Candidates:
    """An enabler row ends with its line, so it has no count. A count is read as one more enabler,
    which may break no rule and yet let tasks start too early."""
    document = results.facts.document
    table = document.data.enablers
    lengths = table.lengths
    firsts = table.end.astype(np.int64) - lengths
    is_counted = lengths > 0
    is_counted[is_counted] = table.enabler[firsts[is_counted]] == lengths[is_counted] - 1
    # A row `4 0` fits too, but far more often it means that node 0 enables the task.
    telling_rows = np.flatnonzero(is_counted & (lengths > 1))
    if not len(telling_rows) or not nearly_all(is_counted):
        return
    evidence = len(telling_rows)
    if evidence < _ROWS_BEYOND_CHANCE:
        faults = sum(results.found.by_rule.get(rule, 0) for rule in _FAULTS_OF_A_COUNT)
        evidence = min(evidence, faults)
    ends = (lengths - is_counted).cumsum().astype(np.uint64)
    undone = changed(
        document,
        enabler_rows=document.enabler_rows.with_columns([table.task, ends]),
        enablers=np.delete(table.enabler, firsts[is_counted]),
    )
    yield Candidate(
        undone,
        evidence,
        document.enabler_rows.location(telling_rows[0]),
        "writes the number of a task's enablers before them",
        "that number left out",
        "write only the task and its enablers, with no count",
        extra_rows=int(np.count_nonzero(is_counted)),
    )


@cause(
    "enablers-reversed",
    "The script lists what a node enables.",
    example="0 4 5   # the start enables tasks 4 and 5; must be the rows 4 0 and 5 0",
    stage=Stage.ROWS,
    symptoms=("enabler-rows", "useless-enabler", "never-enabled"),
)
def enablers_reversed(results: CheckResult) -> Candidates:
    """An enabler row starts with a task, and goes on with the nodes that enable it. Written the
    other way round, it lets tasks start in other orders than the ones that were meant. The sign is
    that starts have rows."""
    document, graph = results.facts.document, results.facts.graph
    table = graph.data.enablers
    start_rows = np.flatnonzero((table.task < graph.first_task) & (table.lengths > 0))
    named_depots = int(np.count_nonzero(table.enabler < graph.first_task))
    if not len(start_rows) or not could_be_typos(
        named_depots, int(table.lengths[start_rows].sum())
    ):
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
    yield Candidate(
        undone,
        len(start_rows),
        document.enabler_rows.location(start_rows[0]),
        "lists what each node enables, not what enables each task",
        "the rows turned round",
        "write a row for each task: first the task, then the nodes that enable it",
        edit_kind=EditKind.MOVES_NUMBERS,
    )
