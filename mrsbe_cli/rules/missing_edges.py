"""The advice on edges that a robot lacks. It never sends the user to make up an IV's time."""

from collections.abc import Sequence
from itertools import islice, takewhile

import numpy as np

from mrsbe_cli.arrays import distinct
from mrsbe_cli.findings.fault import MOST_RELATED, Fault, Location
from mrsbe_cli.parse.keywords import ENABLER
from mrsbe_cli.rules.facts import InstanceFacts
from mrsbe_cli.text import count, robot_listing


def with_advice(facts: InstanceFacts, fault: Fault, robots: Sequence[int]) -> Fault:
    """Add the help to the fault of some robots that lack edges, and the rows that ask for them."""
    if facts.full_reach:
        help = "--full-reach demands every move of every robot; drop it to allow real files"
        return fault._replace(help=help)
    if _has_the_ivs(facts):
        lines = f"{count(fault.rows, 'edge line')} of {robot_listing(robots)}"
        why = "they were lost or stand" if fault.rows > 1 else "it was lost or stands"
        help = f"restore {lines}: the IV lines are there, so {why} under the wrong robot"
        return fault._replace(help=help)
    help = "restore the lines of each missing move, or export the file again"
    tasks = _lacking_start_edges(facts, robots[0])
    if not tasks:
        return fault._replace(help=help)
    demand, related = _demand(facts, robots[0], tasks)
    help = f"check the enabler rows first: {demand}. If that is right, {help}"
    return fault._replace(help=help, related=related, points_to=ENABLER)


def _has_the_ivs(facts: InstanceFacts) -> bool:
    """Whether there are IV lines to spare for all missing edges. A repeated label is none."""
    labels = facts.document.ivs.columns[0]
    repeated = 0 if facts.graph.iv_index.unique else len(labels) - len(distinct(labels))
    missing = facts.shortfall.missing(full_reach=False)[facts.robots_that_lack_edges]
    return bool(facts.spare_iv_lines - repeated >= missing.sum())


def _lacking_start_edges(facts: InstanceFacts, robot: int) -> list[int]:
    moves = facts.shortfall.missing_moves(robot, full_reach=False)
    from_start = takewhile(lambda move: move[0] == 2 * robot, moves)
    return [task for _, task in islice(from_start, MOST_RELATED)]


def _demand(facts: InstanceFacts, robot: int, tasks: list[int]) -> tuple[str, list[Location]]:
    """Say why the enabler rows ask for start edges to some tasks, and give those rows."""
    enabling, start, task = facts.graph.enabling, 2 * robot, tasks[0]
    if enabling.is_free[task]:
        demand = f"task {task} has no enabler, so it needs a start edge"
    elif start in enabling.enablers_of[task]:
        demand = f"node {start} enables task {task}, so it needs a start edge"
    else:
        tasks = [facts.shortfall.extra_start(robot) or task]
        demand = (
            f"node {start} has an edge to task {tasks[0]} and does not enable it, so it needs one "
            "to every task"
        )
    rows = (row for lacking in tasks for row in _rows_about(facts, lacking, start))
    return demand, [facts.document.enabler_rows.location(row) for row in rows][:MOST_RELATED]


def _rows_about(facts: InstanceFacts, task: int, start: int) -> list[int]:
    """Find the row that gives a task its start, or else its first, or the one above its place."""
    table = facts.graph.data.enablers
    if its_rows := np.flatnonzero(table.task == task).tolist():
        return [next((row for row in its_rows if start in table.row(row)[1:]), its_rows[0])]
    lower = np.flatnonzero(table.task < task)
    return [int(lower[table.task[lower].argmax()])] if len(lower) else []
