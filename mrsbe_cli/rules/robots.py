"""The rule about robot indices."""

import numpy as np

from mrsbe_cli.files.keywords import COLLISION, EDGE, ROBOTS, START_END
from mrsbe_cli.findings.fault import Fault, FaultyRows, Location, each
from mrsbe_cli.findings.registry import Faults
from mrsbe_cli.rules.advice import with_gap_advice
from mrsbe_cli.rules.facts import SIZES, InstanceFacts
from mrsbe_cli.rules.registry import CheckName, rule
from mrsbe_cli.text import count, span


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
