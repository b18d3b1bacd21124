"""Rules about robot indices and the start-end rows, and the repairs of those rows."""

from itertools import count as count_up

import numpy as np

from mrsbe_cli.files.keywords import COLLISION, EDGE, ROBOTS, START_END
from mrsbe_cli.findings.fault import (
    WITHHELD,
    Fault,
    FaultyRows,
    Fix,
    Location,
    Series,
    each,
    either,
)
from mrsbe_cli.findings.registry import Faults
from mrsbe_cli.rules.advice import with_gap_advice
from mrsbe_cli.rules.facts import SIZES, InstanceFacts
from mrsbe_cli.rules.registry import CheckName, rule
from mrsbe_cli.text import count, listing, span


def wrong_robot_count(facts: InstanceFacts) -> Fault:
    graph = facts.graph
    document = facts.document
    message = (
        f"ROBOTS is {document.robots}, but there are edges and start-end rows for "
        f"{count(graph.robots, 'robot')}"
    )
    return Fault(
        message,
        document.keyword_lines[ROBOTS],
        (-1,),
        f"write `ROBOTS: {graph.robots}`",
        kind="count",
    )


def absent_robot(facts: InstanceFacts) -> int | None:
    """Find a robot with no edges and no start-end row, while one past the last has both."""
    headed = {block.robot for block in facts.document.blocks if block.robot is not None}
    with_row, robots = set(facts.document.start_ends.columns[0].tolist()), facts.graph.robots
    if max(headed & with_row, default=0) < robots:
        return None
    present = headed | with_row
    return next((robot for robot in range(robots) if robot not in present), None)


def with_absent_robot(fault: Fault, robot: int) -> Fault:
    evidence = f"robot {robot} has no edges and no start-end row, but a higher one has"
    return with_gap_advice(fault, evidence, f"robot {robot}")


@rule(
    "robot-range",
    "A robot index is outside 0 to M-1.",
    example="ROBOT: 2   # with ROBOTS: 2",
    row=CheckName.REFERENCES,
    needs=(SIZES,),
    sees=(EDGE, COLLISION, START_END),
)
def robot_range(facts: InstanceFacts) -> Faults:
    """Robots count from 0, in `ROBOT:` lines, collisions and start-end rows alike."""
    graph = facts.graph
    document, robots = facts.document, graph.robots
    if document.robots and document.robots < robots:
        yield wrong_robot_count(facts)

    def outside(robot: int | None, location: Location, field: int) -> Fault:
        help = "check this index against your data"
        fault = Fault(f"there is no robot {robot}", location, (field,), help)
        if (absent := absent_robot(facts)) is not None:
            return with_absent_robot(fault, absent)
        return fault.with_note(f"with ROBOTS: {robots}, the robots are {span(0, robots - 1)}")

    def in_collision(row: int) -> Fault:
        values = document.collisions.row(row)
        field = 1 if values[1] >= robots else 3
        return outside(values[field], document.collisions.location(row), field)

    def in_start_end(row: int) -> Fault:
        return outside(document.start_ends.row(row)[0], document.start_ends.location(row), 0)

    if EDGE not in document.mixed_up:
        blocks = document.blocks
        wrong = [at for at, block in enumerate(blocks) if (block.robot or 0) >= robots]
        yield each(wrong, lambda at: outside(blocks[at].robot, blocks[at].line, -1))
    if COLLISION not in document.mixed_up and graph.sound_collisions is not None:
        _, robot1, _, robot2 = document.collisions.columns
        overshooting = np.flatnonzero((robot1 >= robots) | (robot2 >= robots))
        yield each(overshooting, in_collision, rows=FaultyRows(COLLISION, overshooting))
    if START_END not in document.mixed_up:
        strays = np.flatnonzero(document.start_ends.columns[0] >= robots)
        yield each(strays, in_start_end, rows=FaultyRows(START_END, strays))


@rule(
    "start-end",
    "Robot i's row is missing, repeated, or is not `i 2i 2i+1`.",
    example="0 1 0   # must be 0 0 1",
    row=CheckName.LAYOUT,
    needs=(SIZES, START_END),
)
def start_end(facts: InstanceFacts) -> Faults:
    """The last section has one row for each robot. Robot i starts at node 2i and ends at node
    2i+1. A missing row is often the sign of a file cut short."""
    graph = facts.graph
    document, robots = facts.document, graph.robots
    if document.robots and robots < document.robots <= graph.vertices // 2:
        yield wrong_robot_count(facts)
    rows = document.start_ends
    first_rows: dict[int, int] = {}
    wrong = []
    explained = sum(max(1, len(broken.words) // 3) for broken in document.broken[START_END])
    for row, values in enumerate(zip(*(column.tolist() for column in rows.columns), strict=True)):
        robot = values[0]
        is_right = values == _values(robot)
        is_repeat = first_rows.setdefault(robot, row) != row
        explained += not is_right and (is_repeat or robot >= robots)
        if robot < robots and (not is_right or (is_repeat and START_END not in document.repeated)):
            wrong.append(row)

    def describe(row: int) -> Fault:
        robot, *_ = values = rows.row(row)
        if first_rows[robot] != row:
            message = f"robot {robot} has a second row; its first is on line "
            help = f"keep one row for this robot: `{_row(robot)}`"
            return Fault(
                f"{message}{rows.line(first_rows[robot])}",
                rows.location(row),
                help=help,
                kind="second",
                related=[rows.location(first_rows[robot])],
            )
        fields = tuple(at for at in (1, 2) if values[at] != _values(robot)[at])
        message = f"robot {robot} must start at node {2 * robot} and end at node {2 * robot + 1}"
        fault = Fault(message, rows.location(row), fields, f"write `{_row(robot)}`")
        if (wrong_edges := len(graph.moves.faulty)) > len(wrong):
            help = "export the file again, with robot i at nodes 2i and 2i+1 in every section"
            return fault._replace(help=help, keeps_help=True).with_note(
                f"{wrong_edges:,} edges have a wrong end too"
            )
        return fault

    missing = robots - sum(robot < robots for robot in first_rows)
    reports_missing = missing > explained and START_END not in document.incomplete
    rewritten, added = _repairs(facts, wrong)
    if added and not reports_missing:
        rewritten = {}  # Half a repair would leave the rest to a second run.
    for are_first in (True, False):
        same_kind_rows = [
            row for row in wrong if (first_rows[rows.row(row)[0]] == row) == are_first
        ]
        yield each(
            same_kind_rows,
            describe,
            _row_fix(facts, same_kind_rows, rewritten),
            FaultyRows(START_END, same_kind_rows),
        )
    if reports_missing:
        first = next(robot for robot in count_up() if robot not in first_rows)
        absent = listing((robot for robot in range(robots) if robot not in first_rows), missing)
        line = rows.line(len(rows) - 1) if len(rows) else document.keyword_lines[START_END]
        help = either(
            f"if the rest of the file is there, add `{_row(first)}`",
            "if the file is cut short, write it again",
        )
        fault = Fault(
            f"there is no start-end row for robot {absent}",
            line,
            (),
            help,
            kind="missing",
            subject=(first, missing),
        )
        if absent_robot(facts) == first:
            fault = with_absent_robot(fault, first)
        yield Series(1, [fault], _additions(facts, added) if added else None)
    elif missing:
        yield WITHHELD


def _repairs(facts: InstanceFacts, wrong: list[int]) -> tuple[dict[int, int | None], list[int]]:
    """The robot that each wrong row becomes (None: it is a copy), and the robots to add."""
    graph = facts.graph
    rows, robots = facts.document.start_ends, graph.robots
    if not wrong and len(rows) >= robots:
        return {}, []
    # The edges must say the same as ROBOTS, or the fault may lie there.
    is_confirmed = (
        facts.document.robots == robots
        and {block.robot for block in facts.document.blocks} == set(range(robots))
        and not len(graph.moves.faulty)
        and rows.columns[0].max(initial=0) < robots
    )
    if not is_confirmed:
        return {}, []
    values = [tuple(rows.row(row)) for row in range(len(rows))]
    lacking = set(range(robots)) - {row[0] for row in values if row == _values(row[0])}
    first_rows = {row: at for at, row in reversed(list(enumerate(values)))}
    rewritten: dict[int, int | None] = {}
    for row in wrong:
        if first_rows[values[row]] < row:
            rewritten[row] = None
        elif (robot := values[row][0]) in lacking:
            lacking.remove(robot)
            rewritten[row] = robot
    for row in wrong:
        # As in `0 2 3`, where only the robot's index is wrong.
        robot = values[row][1] // 2
        if row not in rewritten and robot in lacking and values[row][1:] == _values(robot)[1:]:
            lacking.remove(robot)
            rewritten[row] = robot
    return (rewritten, sorted(lacking)) if len(rewritten) == len(wrong) else ({}, [])


def _row_fix(
    facts: InstanceFacts, wrong: list[int], rewritten: dict[int, int | None]
) -> Fix | None:
    if not rewritten:
        return None
    line = facts.document.start_ends.line
    right = {row: _values(robot) for row in wrong if (robot := rewritten[row]) is not None}
    return Fix(
        True,
        delete=[line(row) for row in wrong if row not in right],
        set_numbers={line(row): dict(enumerate(values)) for row, values in right.items()},
    )


def _additions(facts: InstanceFacts, robots: list[int]) -> Fix:
    """Make the fix that adds rows, each below the last row of a lower robot."""
    rows, heading = facts.document.start_ends, facts.document.keyword_lines[START_END]
    highest_so_far = np.maximum.accumulate(rows.columns[0])
    below: dict[int, list[str]] = {}
    for robot, rows_above in zip(robots, np.searchsorted(highest_so_far, robots), strict=True):
        below.setdefault(rows.line(rows_above - 1) if rows_above else heading, []).append(
            _row(robot)
        )
    return Fix(True, add_below=below)


def _values(robot: int) -> tuple[int, int, int]:
    return robot, 2 * robot, 2 * robot + 1


def _row(robot: int) -> str:
    return " ".join(map(str, _values(robot)))
