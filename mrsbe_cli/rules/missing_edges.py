"""The advice on edges that a robot lacks. It never sends the user to make up an IV's time."""

from collections.abc import Sequence
from itertools import islice, takewhile

import numpy as np

from mrsbe_cli.arrays import distinct
from mrsbe_cli.files.keywords import ENABLER
from mrsbe_cli.findings.fault import MOST_RELATED, Fault, Location, either
from mrsbe_cli.rules.facts import InstanceFacts
from mrsbe_cli.text import count


def with_advice(facts: InstanceFacts, fault: Fault, robots: Sequence[int]) -> Fault:
    """Add the help to the fault of some robots that lack edges, and the rows that ask for them."""
    if facts.full_reach:
        help = either(
            "if each robot should have every move, export the file again",
            "if not, leave out --full-reach",
        )
        return fault._replace(help=help)
    whose = f"robot {robots[0]}" if len(robots) == 1 else "these robots"
    if _has_the_ivs(facts):
        help = either(
            f"if lines were lost, restore {count(fault.rows, 'edge line')} of {whose}",
            "if they stand under the wrong robot, move them",
        )
        return fault._replace(help=help).with_note(
            "the node section still has IV lines that these edges could use"
        )
    tasks = _lacking_start_edges(facts, robots[0])
    if not tasks:
        return fault._replace(help="export the file again, with an edge and an IV for each move")
    notes, related = _demand(facts, robots[0], tasks)
    help = either(
        "if the enabler rows are wrong, correct them",
        f"if they are right, export the edges of {whose} again",
    )
    return fault._replace(help=help, notes=notes, related=related, points_to=ENABLER)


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


def _demand(
    facts: InstanceFacts, robot: int, tasks: list[int]
) -> tuple[tuple[str, ...], list[Location]]:
    """Say why the enabler rows ask for start edges to some tasks, and give those rows."""
    enabling, start, task = facts.graph.enabling, 2 * robot, tasks[0]
    if enabling.is_free[task]:
        demand = [f"task {task} has no enabler, so robot {robot} needs a start edge to it"]
    elif start in enabling.enablers_of[task]:
        demand = [f"node {start} enables task {task}, so robot {robot} needs a start edge to it"]
    else:
        tasks = [facts.shortfall.extra_start(robot) or task]
        demand = [
            f"robot {robot} has a start edge to task {tasks[0]}, which its start does not enable",
            "start edges must go to all of a robot's tasks, or only to enabled ones",
        ]
    rows = (row for lacking in tasks for row in _rows_about(facts, lacking, start))
    return tuple(demand), [facts.document.enabler_rows.location(row) for row in rows][:MOST_RELATED]


def _rows_about(facts: InstanceFacts, task: int, start: int) -> list[int]:
    """Find the row that gives a task its start, or else its first, or the one above its place."""
    table = facts.graph.data.enablers
    if its_rows := np.flatnonzero(table.task == task).tolist():
        return [next((row for row in its_rows if start in table.row(row)[1:]), its_rows[0])]
    lower = np.flatnonzero(table.task < task)
    return [int(lower[table.task[lower].argmax()])] if len(lower) else []
