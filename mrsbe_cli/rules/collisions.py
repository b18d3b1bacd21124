"""Rules about the collision section."""

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, by_kind
from mrsbe_cli.files.keywords import COLLISION
from mrsbe_cli.findings.fault import WITHHELD, Fault, FaultyRows, Fix, each
from mrsbe_cli.findings.registry import Faults
from mrsbe_cli.rules.advice import help_for_a_copy
from mrsbe_cli.rules.facts import REACH, SIZES, InstanceFacts
from mrsbe_cli.rules.lost_edges import may_be_visited
from mrsbe_cli.rules.registry import CheckName, rule

WITH_ITSELF = "itself"
"""The kind of fault of a collision that names one robot twice."""


@rule(
    "collision-order",
    "A collision's first robot index is not below its second.",
    example="13 1 12 0   # must be 12 0 13 1",
    blocks_answers=False,
    row=CheckName.COLLISION_ORDER,
    needs=(SIZES, COLLISION),
)
def collision_order(facts: InstanceFacts) -> Faults:
    """A collision joins two different robots, and lists the lower index first."""
    collisions = facts.document.collisions
    _, robots1, _, robots2 = collisions.columns

    def describe(row: int) -> Fault:
        node1, robot1, node2, robot2 = collisions.row(row)
        message = f"robot {robot1} is listed before robot {robot2}"
        help = f"the lower robot index comes first; write `{node2} {robot2} {node1} {robot1}`"
        if robot1 == robot2:
            message = f"robot {robot1} collides with itself"
            help = "name two different robots, the lower index first"
        elif facts.allows(REACH) and not _can_happen(facts, np.array([row]))[0]:
            message += ", and one of them cannot be on its node"
            help = "check the row against your data, then put the lower robot first"
        kind = WITH_ITSELF if robot1 == robot2 else "reversed"
        return Fault(
            message,
            collisions.location(row),
            (1, 3),
            help,
            kind=kind,
            keeps_help=kind == "reversed",
        )

    rows = np.flatnonzero(robots1 >= robots2)
    has_robots = robots1[rows] < facts.graph.robots
    if not has_robots.all():
        yield WITHHELD
    rows = rows[has_robots]
    for same_kind_rows in by_kind(rows, robots1[rows] == robots2[rows]):
        is_clear = _can_happen(facts, same_kind_rows)
        fix = Fix(is_clear, swap_halves=collisions.lines.of(same_kind_rows[is_clear]))
        yield each(same_kind_rows, describe, fix, FaultyRows(COLLISION, same_kind_rows))


def _can_happen(facts: InstanceFacts, rows: Ints) -> Bools:
    """Whether two robots visit the nodes that each row gives them. If not, it may be a typo."""
    graph = facts.graph
    node1, robot1, node2, robot2 = (column[rows] for column in graph.data.collisions)
    possible: Bools = (robot1 != robot2) & (np.maximum(node1, node2) < graph.vertices)
    if not facts.allows(REACH):
        return np.zeros_like(possible)
    for robots, nodes in ((robot1, node1), (robot2, node2)):
        possible &= graph.moves.visits(robots, nodes * possible)
    return possible


@rule(
    "duplicate-collision",
    "A collision is listed twice.",
    example="12 0 13 1\n12 0 13 1",
    severity="warning",
    row=CheckName.COLLISIONS,
    needs=(SIZES, COLLISION),
)
def duplicate_collision(facts: InstanceFacts) -> Faults:
    """The repeat changes no answer, but may stand where another collision was meant."""
    graph = facts.graph
    collisions = facts.document.collisions
    if graph.sound_collisions is not None:
        yield WITHHELD
    later, first = (graph.collision_rows(rows) for rows in graph.collision_set.repeats())

    def describe(at: int) -> Fault:
        message = f"this collision is already listed {collisions.place(first[at])}"
        help = help_for_a_copy("collision")
        return Fault(
            message,
            collisions.location(later[at]),
            (0, 1, 2, 3),
            help,
            related=[collisions.location(first[at])],
        )

    # Copies of a row that is itself wrong, such as `0 0 0 0`, may stand where rows were lost.
    _, robots1, _, robots2 = collisions.columns
    is_spare = robots1[later] != robots2[later]
    fix = Fix(is_spare, delete=collisions.lines.of(later[is_spare]))
    yield each(range(len(later)), describe, fix, FaultyRows(COLLISION, later))


@rule(
    "collision-unreachable",
    "A collision puts a robot on a node that it never visits.",
    example="23 0 13 1   # robot 0 has no edge at task 23",
    severity="warning",
    row=CheckName.COLLISIONS,
    needs=(REACH, COLLISION),
)
def collision_unreachable(facts: InstanceFacts) -> Faults:
    """A robot visits its own start, its own terminal and the tasks of its reach. A collision
    anywhere else can never happen, which hints at a wrong label or robot index."""
    graph = facts.graph
    collisions = facts.document.collisions

    def is_unvisited(robots: Ints, nodes: Ints) -> Bools:
        return ~graph.moves.visits(robots, nodes) & ~may_be_visited(facts, robots, nodes)

    def describe(row: int) -> Fault:
        node1, robot1, node2, robot2 = values = collisions.row(row)
        field = 0 if is_unvisited(np.array([robot1, robot2]), np.array([node1, node2]))[0] else 2
        message = f"robot {values[field + 1]} never visits {graph.describe(values[field])}"
        help = "check the node and the robot against your data"
        return Fault(message, collisions.location(row), (field, field + 1), help)

    # The distinct (robot, node) pairs are few; the rows are searched only if one is wrong.
    unvisited = np.count_nonzero(~graph.moves.visits(*graph.colliding_places))
    unexplained = np.count_nonzero(is_unvisited(*graph.colliding_places)) if unvisited else 0
    if unexplained < unvisited:
        yield WITHHELD
    if unexplained:
        node1, robot1, node2, robot2 = graph.ordered_collisions
        wrong = (is_unvisited(robot1, node1) | is_unvisited(robot2, node2)) & (robot1 != robot2)
        rows = graph.collision_rows(np.flatnonzero(wrong))
        yield each(rows, describe, rows=FaultyRows(COLLISION, rows))
