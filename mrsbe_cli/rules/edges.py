"""Rules about single edges."""

import numpy as np

from mrsbe_cli.findings import Fault, each
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.read.keywords import EDGE
from mrsbe_cli.rules.registry import Faults, rule
from mrsbe_cli.text import listing


@rule(
    "edge-endpoint",
    "An edge has an end that its robot cannot have.",
    example="ROBOT: 0\n2 96 5   # node 2 is robot 1's start",
    reads=EDGE,
)
def edge_endpoint(graph: Graph) -> Faults:
    """An edge runs from its robot's start or a task to another task or its robot's terminal. It
    never enters a start, leaves a terminal, touches another robot's start or terminal, or is a
    loop. Where many edges fit another robot, the `ROBOT:` line is blamed instead."""
    routes, edges = graph.routes, graph.document.edges

    def wrong_end(row: int) -> Fault:
        robot, (tail, _, head) = int(routes.robot[row]), edges.row(row)
        help = "an edge runs from the robot's own start or a task to a task or its own terminal"
        if tail == head:
            return Fault(f"the edge is a loop at node {tail}", edges.line(row), (0, 2), help)
        if tail < graph.first_task and (tail % 2 or tail // 2 != robot < graph.robots):
            verb, field, node = "leaves", 0, tail
        else:
            verb, field, node = "enters", 2, head
        whose = f"an edge of robot {robot}" if robot < graph.robots else "an edge"
        return Fault(f"{whose} {verb} {graph.describe(node)}", edges.line(row), (field,), help)

    def wrong_heading(row: int) -> Fault:
        tail, _, head = edges.row(row)
        owner = (tail if tail < graph.first_task else head) // 2
        block = graph.document.blocks[int(routes.block_of(np.array([row]))[0])]
        message = (
            f"edges under `ROBOT: {block.robot}` use robot {owner}'s start or terminal, "
            f"first on line {edges.line(row)}"
        )
        help = f"robot {owner}'s edges need the line `ROBOT: {owner}` above them"
        return Fault(message, block.line, (-1,), help)

    yield each(routes.misfiled, wrong_heading)
    yield each(routes.wrong_ends, wrong_end)


@rule(
    "duplicate-edge",
    "An IV serves two edges, or one robot has two edges for the same move.",
    example="11 96 5\n11 96 6",
    reads=EDGE,
)
def duplicate_edge(graph: Graph) -> Faults:
    """An IV stands for one move of one robot, and a move has one IV. Otherwise g and the travel
    time have two answers."""
    if EDGE in graph.document.repeated:
        return
    routes, edges = graph.routes, graph.document.edges
    shared, first_use = graph.shared_ivs

    def shared_iv(at: int) -> Fault:
        row, first = shared[at], first_use[at]
        message = f"IV {edges.row(row)[1]} already serves the edge on line {edges.line(first)}"
        is_copy = edges.row(row) == edges.row(first)
        help = "delete this line" if is_copy else "give each of the two edges its own IV"
        return Fault(message, edges.line(row), (1,), help)

    yield each(range(len(shared)), shared_iv)
    if not routes.owners_are_known:
        return
    later, earlier = routes.repeated_moves

    def same_move(at: int) -> Fault:
        tail, _, head = edges.row(later[at])
        message = (
            f"robot {routes.robot[later[at]]} already has an edge from {tail} to {head}, "
            f"on line {edges.line(earlier[at])}"
        )
        help = "correct the ends of one of the two, or delete it with its IV"
        return Fault(message, edges.line(later[at]), (0, 2), help)

    yield each(np.flatnonzero(routes.iv[later] != routes.iv[earlier]), same_move)


@rule(
    "unused-iv",
    "An IV belongs to no edge.",
    example="IV 370 40   # no edge names 370",
    reads=EDGE,
    blocks_answers=False,
)
def unused_iv(graph: Graph) -> Faults:
    """An IV gets its robot and its end points from an edge. Without one it means nothing."""
    document, routes = graph.document, graph.routes
    if EDGE in document.partial or graph.iv_is_used.all():
        return
    rows = np.flatnonzero(~graph.iv_is_used)
    labels = document.ivs.columns[0][rows].astype(np.uint64)
    # A second or misnumbered declaration has its own finding.
    keep = (labels >= graph.vertices) & (graph.iv_index.find(labels) == rows)
    rows, labels = rows[keep], labels[keep]

    # Each edge with a wrong or unreadable IV leaves one IV over.
    accounted = 0
    for broken in document.broken[EDGE]:
        named = np.isin(labels, np.array(list(broken.numbers), np.uint64))
        rows, labels = rows[~named], labels[~named]
        accounted += not named.any() and len(broken.words) > 1
    wrong = routes.iv[graph.undeclared_iv_edges]
    in_gap = (wrong >= graph.vertices) & (wrong < graph.vertices + len(document.ivs))
    accounted += int(np.count_nonzero(~in_gap))
    later, first = graph.shared_ivs
    is_copy = np.logical_and.reduce(
        [column[later] == column[first] for column in (routes.robot, routes.tail, routes.head)]
    )
    accounted += int(np.count_nonzero(~is_copy))
    if len(rows) <= accounted:
        return
    help = "add the edge `tail IV head` under its robot, or delete the IV"
    if len(rows) > 2:
        message = f"{len(rows):,} IVs belong to no edge: {listing(labels, len(labels))}"
        yield Fault(message, document.ivs.line(rows[0]), (1,), help)
    else:
        for row, label in zip(rows, labels, strict=True):
            yield Fault(f"IV {label} belongs to no edge", document.ivs.line(row), (1,), help)
