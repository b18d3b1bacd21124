"""Tells a robot whose edge lines are missing from one with a small reach, and advises on them."""

from collections.abc import Sequence
from itertools import islice, takewhile

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, distinct
from mrsbe_cli.files.keywords import EDGE, ENABLER
from mrsbe_cli.findings.fault import MOST_RELATED, Fault, Location, either
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.rules.facts import REACH, InstanceFacts
from mrsbe_cli.text import count, robot_listing


def may_have_lost_tasks(facts: InstanceFacts) -> Bools:
    """By robot, whether another finding shows that its reach may be larger than its edges say."""
    graph, moves = facts.graph, facts.graph.moves
    may_have_lost = np.zeros(graph.robots, bool)
    if RuleName.UNUSED_IV not in facts.ignored:
        # One more task needs an edge to and from each of the others, and one to the terminal.
        may_have_lost |= len(facts.unused_ivs) > 2 * moves.reach_sizes
    if RuleName.UNREACHABLE_TASK not in facts.ignored and not is_reached(facts).all():
        may_have_lost |= moves.edge_counts == 0
    return may_have_lost


def is_reached(facts: InstanceFacts) -> Bools:
    """By label, whether some robot can be on a V node. One without a V line is not asked about."""
    graph = facts.graph
    reached: Bools = graph.v_rows < 0
    reached[: graph.first_task] = True
    reached[graph.moves.reach[1]] = True
    return reached


def with_larger_fact(facts: InstanceFacts, symptom: Fault, robot: int | None = None) -> Fault:
    """Put before a symptom of lost edges what they lack as a whole, for one robot or for any."""
    moves = facts.graph.moves
    if not facts.is_whole(REACH) or len(moves.faulty):
        return symptom
    idle = np.flatnonzero((moves.edge_counts == 0) & may_have_lost_tasks(facts)).tolist()
    if idle and robot is None:
        fact = f"{robot_listing(idle)} {'has' if len(idle) == 1 else 'have'} no edges"
        help = f"restore the edge lines under `ROBOT: {idle[0]}`, each as `tail IV head`"
        if not len(facts.unused_ivs):
            help = f"export the file again, with the edges and IVs of robot {idle[0]}"
        return symptom._replace(message=f"{fact}; {symptom.message}", help=help)
    if symptom.rows > 1 and (dead_end := _dead_end(facts, robot)):
        return symptom._replace(message=f"{dead_end}; {symptom.message}")
    return symptom


def _dead_end(facts: InstanceFacts, robot: int | None) -> str | None:
    """Name a task that a robot can enter and not leave, or else the reverse."""
    graph = facts.graph
    pairs = (graph.moves.sound.pairs(0, column) for column in (1, 2))
    left, entered = (owners * graph.vertices + nodes for owners, nodes in pairs)
    for has, lacks, words in (
        (entered, left, "in and none out"),
        (left, entered, "out and none in"),
    ):
        owners, nodes = np.divmod(np.setdiff1d(has, lacks), graph.vertices)
        is_wanted = nodes >= graph.first_task
        if robot is not None:
            is_wanted &= owners == robot
        if has is left:
            # A robot's only task has no edge in if its start does not enable it.
            is_wanted &= graph.moves.reach_sizes[owners] > 1
        if len(at := np.flatnonzero(is_wanted)):
            task, owner = nodes[at[0]], owners[at[0]]
            whose = f" for robot {owner}" if (lacks % graph.vertices == task).any() else ""
            return f"task {task} has edges {words}{whose}"
    return None


def may_be_visited(facts: InstanceFacts, robots: Ints, nodes: Ints) -> Bools:
    """Whether edges that another finding is about may be all that keeps a robot from its node."""
    graph, moves = facts.graph, facts.graph.moves
    in_doubt = may_have_lost_tasks(facts)[robots]
    if RuleName.UNREACHABLE_TASK not in facts.ignored:
        in_doubt |= ~is_reached(facts)[nodes]
    if RuleName.EDGE_ENDPOINT not in facts.ignored:
        owners = moves.robot[moves.faulty].astype(np.int64)
        for ends in (moves.tail[moves.faulty], moves.head[moves.faulty]):
            is_node = ends < graph.vertices
            named = owners[is_node] * graph.vertices + ends[is_node].astype(np.int64)
            in_doubt |= np.isin(robots.astype(np.int64) * graph.vertices + nodes, named)
    broken = facts.document.broken[EDGE]
    on_broken_lines = [
        number for line in broken for number in line.numbers if number < graph.vertices
    ]
    in_doubt |= np.isin(nodes, on_broken_lines) & (facts.lost_edges[robots] > 0)
    is_task: Bools = nodes >= graph.first_task
    return is_task & in_doubt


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
