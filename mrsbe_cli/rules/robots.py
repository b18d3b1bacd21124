"""The rule about robot indices."""

import numpy as np

from mrsbe_cli.findings.fault import Fault, FaultyRows, Location, each
from mrsbe_cli.findings.registry import Faults
from mrsbe_cli.parse.keywords import COLLISION, EDGE, ROBOTS, START_END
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
        help = f"with ROBOTS: {robots}, the robots are {span(0, robots - 1)}"
        return Fault(f"there is no robot {robot}", location, (field,), help)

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
        strays = np.flatnonzero((robot1 >= robots) | (robot2 >= robots))
        yield each(strays, in_collision, rows=FaultyRows(COLLISION, strays))
    if START_END not in document.mixed_up:
        strays = np.flatnonzero(document.start_ends.columns[0] >= robots)
        yield each(strays, in_start_end, rows=FaultyRows(START_END, strays))
