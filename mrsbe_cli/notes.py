"""What is legal in an instance, but looks unintended. A note fails no file unless it is denied."""

from collections.abc import Callable
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, TupleSet, sample_of
from mrsbe_cli.files.keywords import COLLISION
from mrsbe_cli.findings.fault import WITHHELD, Fault, Withheld, either
from mrsbe_cli.findings.registry import explanation_of
from mrsbe_cli.model.distances import (
    LARGEST_INT32,
    MovePairs,
    pairs_of_moves,
    sharing_without_collision,
)
from mrsbe_cli.model.graph import Graph, line_of
from mrsbe_cli.text import count, iv_name, robot_listing

_MOST_OTHERS_NAMED = 3
_LEAST_PAIRS = 20
_ONE_SIDED_BEYOND_CHANCE, _SAMPLED_ROWS = 7, 1 << 14
# Unrelated times get up to half of the pairs wrong. A law of motion gets none wrong.
_LEAST_SHARE_WRONG = 0.1


class Note(NamedTuple):
    """A fact about an instance that its author may not have intended, and what to do about it."""

    note: str
    message: str
    help: str = ""


Observe = Callable[[Graph], Fault | Withheld | None]


class NoteKind(NamedTuple):
    """One kind of note, as the decorator `note` records it."""

    name: str
    summary: str
    explanation: str
    example: str
    observe: Observe


NOTES: dict[str, NoteKind] = {}


def note(name: str, summary: str, *, example: str) -> Callable[[Observe], Observe]:
    """Make a note of a function. It returns a fault, None, or WITHHELD if it cannot tell."""

    def register(observe: Observe) -> Observe:
        NOTES[name] = NoteKind(name, summary, explanation_of(observe, summary), example, observe)
        return observe

    return register


def _percent(part: int, whole: int) -> str:
    """Round down, so that 100% means all."""
    return f"{100 * part // whole}%"


def _on_line(graph: Graph, table: str, row: int) -> str:
    """Give the words that follow a row's name, which are none if the instance has no file."""
    return f" on line {line_of(graph, table, row)}" if graph.lines else ""


def _node(graph: Graph, table: str, row: int) -> str:
    """Name a row of `v_nodes` or `ivs`, with its line."""
    label = int(getattr(graph.data, table).label[row])
    return graph.describe(label) + _on_line(graph, table, row)


def _move(graph: Graph, edge: int) -> str:
    """Name an edge's IV, with its ends and the line that has its time."""
    tail, iv, head = (int(column[edge]) for column in graph.data.edges)
    return iv_name(iv, tail, head) + _on_line(graph, "ivs", graph.iv_of_edge[edge])


def _time(graph: Graph, edge: int) -> int:
    return int(graph.data.ivs.time[graph.iv_of_edge[edge]])


def _zeros(times: Ints) -> int:
    return len(times) - int(np.count_nonzero(times))


def _do_most_moves_take_no_time(graph: Graph) -> bool:
    return 2 * _zeros(graph.data.ivs.time) > len(graph.data.ivs.time)


@note("zero-times", "Most moves take no time, or a task takes none.", example="IV 8 0")
def zero_times(graph: Graph) -> Fault | None:
    """Starts and terminals are not counted, since they often take none."""
    travel, v_nodes = graph.data.ivs.time, graph.data.v_nodes
    facts, lines = [], []
    if _do_most_moves_take_no_time(graph):
        share, example = _percent(_zeros(travel), len(travel)), int(travel.argmin())
        facts.append(f"{share} of the moves take no time, such as {_node(graph, 'ivs', example)}")
        lines.append(line_of(graph, "ivs", example))
    if len(idle := np.flatnonzero((v_nodes.time == 0) & (v_nodes.label >= graph.first_task))):
        words = "takes no time:" if len(idle) == 1 else "take no time, such as"
        task = _node(graph, "v_nodes", idle[0])
        facts.append(f"{len(idle):,} of {count(graph.tasks, 'task')} {words} {task}")
        lines.append(line_of(graph, "v_nodes", idle[0]))
    help = "check how your script scales and rounds the times"
    return Fault(", and ".join(facts), lines[0], (), help) if facts else None


@note("huge-time", "A time is past 2^31-1.", example="IV 8 18446744073709550015")
def huge_time(graph: Graph) -> Fault | None:
    """The format author's reader overflows on it. It may be a negative number that wrapped round,
    or a stand-in for a move that is forbidden."""
    tables = [table for table in (graph.data.v_nodes, graph.data.ivs) if len(table.time)]
    worst = max(tables, key=lambda table: int(table.time.max()))
    if (largest := int(worst.time.max())) <= LARGEST_INT32:
        return None
    huge = sum(int(np.count_nonzero(table.time > LARGEST_INT32)) for table in tables)
    place = graph, "ivs" if worst is graph.data.ivs else "v_nodes", int(worst.time.argmax())
    message = (
        f"{count(huge, 'time')} {'is' if huge == 1 else 'are'} past 2^31-1, where the format "
        f"author's reader overflows; {_node(*place)} takes {largest:,}"
    )
    return Fault(message, line_of(*place), (), "check this time against your data")


@note(
    "no-collisions",
    "Two robots share tasks, and no collision of theirs is listed.",
    example="COLLISION_DESCRIPTION_SECTION:\nENABLER_DESCRIPTION_SECTION:",
)
def no_collisions(graph: Graph) -> Fault | None:
    """A solver will let them work side by side anywhere, so a block of rows may be lost. Two
    robots that have only one task between them get no note, since it cannot collide with itself."""
    if not (message := _pairs_without_collisions(graph)):
        return None
    heading = graph.lines.keywords.get(COLLISION) if graph.lines else None
    return Fault(message, heading, (), "check that all collisions were exported")


def _pairs_without_collisions(graph: Graph) -> str | None:
    if graph.tasks < 2:
        return None
    if not len(graph.data.collisions.node1):
        shared = np.flatnonzero(np.bincount(graph.moves.reach[1]) > 1).tolist()
        return f"robots {_share(graph, shared)}, and no collision is listed" if shared else None
    pairs = sharing_without_collision(graph, needs_two_tasks=True)
    if not (first := next(pairs, None)):
        return None
    others = [f"{pair.robot1} and {pair.robot2}" for pair in islice(pairs, _MOST_OTHERS_NAMED)]
    message = f"robots {first.robot1} and {first.robot2} {_share(graph, first.shared_tasks)}"
    message += ", and no collision of the two is listed"
    if others:
        message += f"; nor is one of robots {', or '.join(others)}"
    return message + (", or of further pairs" if next(pairs, None) else "")


def _share(graph: Graph, tasks: list[int]) -> str:
    example = _node(graph, "v_nodes", graph.v_rows[tasks[0]])
    return f"share {len(tasks):,} of {graph.tasks:,} tasks, such as {example}"


@note(
    "one-sided-collisions",
    "Two robots collide on their shared tasks in only one order of the labels.",
    example="4 0 5 1\n4 0 6 1\n5 0 6 1   # and never 5 0 4 1",
)
def one_sided_collisions(graph: Graph) -> Fault | None:
    """`4 0 5 1` and `5 0 4 1` are different collisions, since the robots have changed places. A
    loop over the pairs `a < b` writes only one of them, so colliding schedules pass. It takes
    seven such rows of two robots, and none of the other kind."""
    total = len(graph.data.collisions.node1)
    if total < _ONE_SIDED_BEYOND_CHANCE:
        return None
    # In an honest file, a sample of the rows already has both kinds for each pair of robots.
    sample = sample_of(total, _SAMPLED_ROWS)
    rows, lower, higher = _shared_rows_by_side(graph, sample)
    if len(sample) < total:
        others = _rows_of_other_robots(graph, rows[lower * higher > 0])
        rows, lower, higher = _shared_rows_by_side(graph, others)
    pairs = np.flatnonzero((lower * higher == 0) & (lower + higher >= _ONE_SIDED_BEYOND_CHANCE))
    if not len(pairs):
        return None
    pair, row = pairs[0], int(rows[pairs[0]])
    node1, robot1, node2, robot2 = (int(column[row]) for column in graph.ordered_collisions)
    message = (
        f"among the tasks that robots {robot1} and {robot2} share, all "
        f"{lower[pair] + higher[pair]:,} of their collisions have the "
        f"{'lower' if lower[pair] else 'higher'} label first, such as "
        f"`{node1} {robot1} {node2} {robot2}`{_on_line(graph, 'collisions', row)}"
    )
    if len(pairs) > 1:
        message += f"; the same holds for {count(len(pairs) - 1, 'more pair')} of robots"
    help = "check that your script tries both orders of two tasks, and not only `a < b`"
    return Fault(message, line_of(graph, "collisions", row), (), help)


def _shared_rows_by_side(graph: Graph, rows: Ints) -> tuple[Ints, Ints, Ints]:
    """Count those of some collisions that are on two tasks which both their robots reach.

    Gives for each pair of robots its first such row, and how many have the lower label first, and
    how many the higher.
    """
    node1, robot1, node2, robot2 = (column[rows] for column in graph.ordered_collisions)
    is_counted = (node1 != node2) & (np.minimum(node1, node2) >= graph.first_task)
    for robots, nodes in product((robot1, robot2), (node1, node2)):
        is_counted &= graph.moves.visits(robots, nodes)
    keys = robot1[is_counted].astype(np.int64) * graph.robots + robot2[is_counted]
    _, first, pair, totals = np.unique(
        keys, return_index=True, return_inverse=True, return_counts=True
    )
    lower = np.bincount(pair[(node1 < node2)[is_counted]], minlength=len(totals))
    return rows[is_counted][first], lower, totals - lower


def _rows_of_other_robots(graph: Graph, rows: Ints) -> Ints:
    """Find the collisions of all pairs of robots but those that some rows name."""
    _, lower, _, higher = graph.ordered_collisions
    named = TupleSet((lower[rows], higher[rows]), (graph.robots, graph.robots))
    if named.size == len(graph.colliding_robots):
        return rows[:0]
    return np.flatnonzero(~named.contains(lower, higher))


@note(
    "odd-travel-times",
    "Travel times do not grow with distance.",
    example="IV 8 1794   # between two neighbours\nIV 9 40     # across the panel",
)
def odd_travel_times(graph: Graph) -> Fault | Withheld | None:
    """A sample of each robot's moves between tasks is compared in pairs, of which one move is over
    half as long again as the other, and no shorter along either axis. The note appears if that move
    is the quicker one in a tenth of the pairs, or if all of a robot's moves take the same time.
    Coordinates that are all alike give no pairs."""
    if _do_most_moves_take_no_time(graph):
        return WITHHELD  # `zero-times` says more about these.
    pairs = pairs_of_moves(graph)
    owners = graph.moves.robot[pairs.long]
    robots = np.flatnonzero(np.bincount(owners) >= _LEAST_PAIRS).tolist()
    samples = {robot: pairs.long[owners == robot] for robot in robots}
    if alike := [robot for robot in robots if _has_one_time(graph, robot, samples[robot])]:
        edge = int(samples[alike[0]][0])
        others = f"; so it is for {robot_listing(alike[1:])}" if alike[1:] else ""
        message = (
            f"all moves of robot {alike[0]} take the same time, {_time(graph, edge):,}, such as "
            f"{_move(graph, edge)}{others}"
        )
        return _about_a_time(graph, edge, message)
    groups = {f"robot {robot}'s moves": owners == robot for robot in robots}
    odd = [whose for whose, is_own in groups.items() if _is_odd(pairs, is_own)]
    if len(odd) != 1 and _is_odd(pairs, every := np.ones(len(owners), bool)):
        return _odd_times(graph, pairs, every, "moves")
    return _odd_times(graph, pairs, groups[odd[0]], odd[0]) if odd else None


def _has_one_time(graph: Graph, robot: int, sample: Ints) -> bool:
    """Whether all of a robot's moves take the same time. A sample of them mostly shows not."""
    if np.ptp(graph.travel_times(sample)):
        return False
    return not np.ptp(graph.travel_times(np.flatnonzero(graph.moves.robot == robot)))


def _is_odd(pairs: MovePairs, is_counted: Bools) -> bool:
    is_wrong = pairs.is_longer_quicker[is_counted]
    return len(is_wrong) >= _LEAST_PAIRS and is_wrong.mean() >= _LEAST_SHARE_WRONG


def _odd_times(graph: Graph, pairs: MovePairs, is_counted: Bools, whose: str) -> Fault:
    wrong, total = np.flatnonzero(pairs.is_longer_quicker & is_counted), int(is_counted.sum())
    long, short = int(pairs.long[wrong[0]]), int(pairs.short[wrong[0]])
    message = (
        f"the longer move is the quicker one in {_percent(len(wrong), total)} of {total:,} sampled "
        f"pairs of {whose}; {_move(graph, long)} takes {_time(graph, long):,}, and the shorter "
        f"{_move(graph, short)} takes {_time(graph, short):,}"
    )
    return _about_a_time(graph, long, message)


def _about_a_time(graph: Graph, edge: int, message: str) -> Fault:
    line = line_of(graph, "ivs", graph.iv_of_edge[edge])
    return Fault(message, line, (), "check that your script gives each IV the time of its own move")


@note(
    "author-solver",
    "The format author's solver would misread the file.",
    example="V 0 0 0 1\nV 1 5 0 1   # the terminal stands apart from the start",
)
def author_solver(graph: Graph) -> Fault | None:
    """Its reader keeps one position and time for a robot's start and terminal, the start's, and
    overflows on a label past 2^31-1. Its scheduler reads past the end of a route when a collision
    names a terminal. Ignore this note if you use another solver."""
    checks = _terminal_unlike_start, _huge_label, _collision_at_terminal
    if not (faults := [fault for check in checks if (fault := check(graph))]):
        return None
    facts = "; ".join(fault.message for fault in faults)
    help = either("if you use that solver, change these rows", "if not, ignore `author-solver`")
    return Fault(
        f"the format author's solver would misread this file: {facts}", faults[0].line, (), help
    )


def _terminal_unlike_start(graph: Graph) -> Fault | None:
    rows = graph.v_rows[: graph.first_task]
    starts, terminals = rows[::2], rows[1::2]
    differs = [column[starts] != column[terminals] for column in graph.data.v_nodes[1:]]
    if not len(robots := np.flatnonzero(np.logical_or.reduce(differs))):
        return None
    terminal = graph, "v_nodes", terminals[robots[0]]
    message = f"it drops the position and time of {_node(*terminal)}, which differ from the start's"
    return Fault(message, line_of(*terminal))


def _huge_label(graph: Graph) -> Fault | None:
    if graph.iv_index.highest <= LARGEST_INT32:
        return None
    iv = graph, "ivs", graph.iv_index.row_of(graph.iv_index.highest)
    return Fault(f"it overflows on the label of {_node(*iv)}, which is past 2^31-1", line_of(*iv))


def _collision_at_terminal(graph: Graph) -> Fault | None:
    def is_terminal(nodes: Ints) -> Bools:
        is_odd: Bools = nodes % 2 == 1
        return is_odd & (nodes < graph.first_task)

    if not is_terminal(graph.colliding_places[1]).any():
        return None
    node1, _, node2, _ = graph.data.collisions
    row = int((is_terminal(node1) | is_terminal(node2)).argmax())
    collision = f"`{graph.cite('collisions', row).row}`{_on_line(graph, 'collisions', row)}"
    message = f"it reads past the end of a route, since the collision {collision} names a terminal"
    return Fault(message, line_of(graph, "collisions", row))


@note(
    "no-enabler",
    "A task has no enabler, in a file that names starts as enablers.",
    example="4 0\n5   # robot 0's start enables task 4, and nothing is said to enable task 5",
)
def no_enabler(graph: Graph) -> Fault | None:
    """Such a task may be done first. A file that says of other tasks that a start enables them
    would say so of this one too, so its row was probably lost or emptied. A file that never names
    a start gets no note."""
    enabling = graph.enabling
    names_a_start = ((enabling.enabler < graph.first_task) & (enabling.enabler % 2 == 0)).any()
    if not names_a_start or not len(tasks := np.flatnonzero(enabling.is_free)):
        return None
    task = int(tasks[0])
    if (row := enabling.row_of(task)) >= 0:
        line = line_of(graph, "enablers", row)
        example = f"the row of task {task}{_on_line(graph, 'enablers', row)} is empty"
    else:
        line = line_of(graph, "v_nodes", graph.v_rows[task])
        example = f"{_node(graph, 'v_nodes', graph.v_rows[task])} has no row"
    share = f"{len(tasks):,} of {count(graph.tasks, 'task')} {'has' if len(tasks) == 1 else 'have'}"
    message = f"{share} no enabler, though others name a start: {example}"
    help = either(
        "if the task needs an enabler, restore its row",
        "if it may come first, name the starts as its enablers",
    )
    return Fault(message, line, (), help)
