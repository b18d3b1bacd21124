"""Rules about the collision section."""

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, TupleSet
from mrsbe_cli.findings import Fault, each
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.read.keywords import COLLISION
from mrsbe_cli.rules.registry import Faults, rule


@rule(
    "collision-order",
    "A collision's first robot index is not below its second.",
    example="13 1 12 0   # must be 12 0 13 1",
    reads=COLLISION,
    blocks_answers=False,
)
def collision_order(graph: Graph) -> Faults:
    """A collision joins two different robots, and lists the lower index first."""
    collisions = graph.document.collisions
    _, robots1, _, robots2 = collisions.columns

    def describe(row: int) -> Fault:
        node1, robot1, node2, robot2 = collisions.row(row)
        message = f"robot {robot1} is listed before robot {robot2}"
        help = f"the lower robot index comes first; write `{node2} {robot2} {node1} {robot1}`"
        if robot1 == robot2:
            message = f"robot {robot1} collides with itself"
            help = "name two different robots, the lower index first"
        return Fault(message, collisions.line(row), (1, 3), help)

    rows = np.flatnonzero(robots1 >= robots2)
    yield each(rows[robots1[rows] < graph.robots], describe)


@rule(
    "duplicate-collision",
    "A collision is listed twice.",
    example="12 0 13 1\n12 0 13 1",
    severity="warning",
    reads=COLLISION,
)
def duplicate_collision(graph: Graph) -> Faults:
    """The repeat changes no answer, but may stand where another collision was meant."""
    collisions = graph.document.collisions
    later, first = (graph.collision_rows(rows) for rows in graph.collision_set.repeats())

    def describe(at: int) -> Fault:
        message = f"this collision is already listed on line {collisions.line(first[at])}"
        return Fault(message, collisions.line(later[at]), (0, 1, 2, 3), "delete this line")

    yield each(range(len(later)), describe)


@rule(
    "collision-unreachable",
    "A collision puts a robot on a node that it never visits.",
    example="23 0 13 1   # robot 0 has no edge at task 23",
    severity="warning",
    reads=COLLISION,
)
def collision_unreachable(graph: Graph) -> Faults:
    """A robot visits its own start, its own terminal and the tasks of its reach. A collision
    anywhere else can never happen, which hints at a wrong label or robot index."""
    if not graph.reach_is_known:
        return
    collisions = graph.document.collisions
    reach = TupleSet(graph.routes.reach, (graph.robots, graph.vertices))

    def visits(robots: Ints, nodes: Ints) -> Bools:
        at_own_depot: Bools = nodes // 2 == robots
        return reach.contains(robots, nodes) | at_own_depot

    def describe(row: int) -> Fault:
        node1, robot1, node2, robot2 = values = collisions.row(row)
        field = 2 if visits(np.array([robot1, robot2]), np.array([node1, node2]))[0] else 0
        message = f"robot {values[field + 1]} never visits {graph.describe(values[field])}"
        help = "correct the node or the robot, or delete this line"
        return Fault(message, collisions.line(row), (field, field + 1), help)

    # The distinct (robot, node) pairs are few; the rows are searched only if one is wrong.
    if not all(visits(*graph.collision_set.pairs(at, at + 1)).all() for at in (0, 2)):
        node1, robot1, node2, robot2 = graph.ordered_collisions
        wrong = ~(visits(robot1, node1) & visits(robot2, node2)) & (robot1 != robot2)
        yield each(graph.collision_rows(np.flatnonzero(wrong)), describe)
