"""Rules about robot indices, starts and terminals."""

from itertools import count as count_up

import numpy as np

from mrsbe_cli.findings import Fault, each
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.read.keywords import COLLISION, EDGE, NODE, ROBOTS, START_END
from mrsbe_cli.rules.registry import Faults, rule
from mrsbe_cli.text import count, listing, span


def _wrong_robot_count(graph: Graph) -> Fault:
    document = graph.document
    message = (
        f"ROBOTS is {document.robots}, but there are edges and start-end rows for "
        f"{count(graph.robots, 'robot')}"
    )
    return Fault(message, document.keyword_lines[ROBOTS], (-1,), f"write `ROBOTS: {graph.robots}`")


@rule(
    "robot-range",
    "A robot index is outside 0 to M-1.",
    example="ROBOT: 2   # with ROBOTS: 2",
    reads=NODE,
)
def robot_range(graph: Graph) -> Faults:
    """Robots count from 0, in `ROBOT:` lines, collisions and start-end rows alike."""
    document, robots = graph.document, graph.robots
    if document.robots and document.robots < robots:
        yield _wrong_robot_count(graph)

    def outside(robot: int | None, line: int, field: int) -> Fault:
        help = f"with ROBOTS: {robots}, the robots are {span(0, robots - 1)}"
        return Fault(f"there is no robot {robot}", line, (field,), help)

    def in_collision(row: int) -> Fault:
        values = document.collisions.row(row)
        field = 1 if values[1] >= robots else 3
        return outside(values[field], document.collisions.line(row), field)

    if EDGE not in document.muddled:
        blocks = document.blocks
        wrong = [at for at, block in enumerate(blocks) if (block.robot or 0) >= robots]
        yield each(wrong, lambda at: outside(blocks[at].robot, blocks[at].line, -1))
    if COLLISION not in document.muddled and graph.sound_collisions is not None:
        _, robot1, _, robot2 = document.collisions.columns
        yield each(np.flatnonzero((robot1 >= robots) | (robot2 >= robots)), in_collision)
    if START_END not in document.muddled:
        rows = document.start_ends
        strays = np.flatnonzero(rows.columns[0] >= robots)
        yield each(strays, lambda row: outside(rows.row(row)[0], rows.line(row), 0))


@rule(
    "start-end",
    "Robot i's row is missing, repeated, or is not `i 2i 2i+1`.",
    example="0 1 0   # must be 0 0 1",
    reads=START_END,
)
def start_end(graph: Graph) -> Faults:
    """The last section has one row a robot. Robot i starts at node 2i and ends at node 2i+1. A
    missing row is often the sign of a file cut short."""
    document, robots = graph.document, graph.robots
    if document.robots and robots < document.robots <= graph.vertices // 2:
        yield _wrong_robot_count(graph)
    rows = document.start_ends
    first_rows: dict[int, int] = {}
    wrong = []
    accounted = sum(max(1, len(broken.words) // 3) for broken in document.broken[START_END])
    for row, values in enumerate(zip(*(column.tolist() for column in rows.columns), strict=True)):
        robot = values[0]
        is_right = values == (robot, 2 * robot, 2 * robot + 1)
        is_repeat = first_rows.setdefault(robot, row) != row
        accounted += not is_right and (is_repeat or robot >= robots)
        if robot < robots and (not is_right or (is_repeat and START_END not in document.repeated)):
            wrong.append(row)

    def describe(row: int) -> Fault:
        robot, start, terminal = rows.row(row)
        if first_rows[robot] != row:
            message = f"robot {robot} has a second row; its first is on line "
            help = "keep one row a robot"
            return Fault(f"{message}{rows.line(first_rows[robot])}", rows.line(row), help=help)
        fields = (1,) * (start != 2 * robot) + (2,) * (terminal != 2 * robot + 1)
        message = f"robot {robot} must start at node {2 * robot} and end at node {2 * robot + 1}"
        return Fault(message, rows.line(row), fields, f"write `{_row(robot)}`")

    yield each(wrong, describe)
    missing = robots - sum(robot < robots for robot in first_rows)
    if missing > accounted and START_END not in document.partial:
        first = next(robot for robot in count_up() if robot not in first_rows)
        absent = listing((robot for robot in range(robots) if robot not in first_rows), missing)
        line = rows.line(len(rows) - 1) if len(rows) else document.keyword_lines[START_END]
        help = f"add `{_row(first)}`; if the file is cut short, write it again"
        yield Fault(f"there is no start-end row for robot {absent}", line, (), help)


def _row(robot: int) -> str:
    return f"{robot} {2 * robot} {2 * robot + 1}"
