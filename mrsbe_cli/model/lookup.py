"""Answers one question at a time, without NumPy's cost of a microsecond for each call.

Each function reads the columns through memoryviews, so there is no Python object per row. It
returns None for a question that has no answer, and leaves the explanation to its caller.
"""

from collections.abc import Callable, Sequence

from mrsbe_cli.model.graph import Graph
from mrsbe_cli.model.moves import Move


def time_lookup(graph: Graph) -> Callable[[int], int | None]:
    vertices, v_times = graph.vertices, graph.v_times
    row_of, iv_times = graph.iv_index.one_by_one(), graph.data.ivs.time.data

    def time(node: int) -> int | None:
        if 0 <= node < vertices:
            return v_times[node]
        row = row_of(node)
        return iv_times[row] if row >= 0 else None

    return time


def move_lookup(graph: Graph) -> Callable[[int], Move | None]:
    row_of, edge_of, moves = graph.iv_index.one_by_one(), graph.edge_of_iv.data, graph.moves
    robots, tails, heads = moves.robot.data, moves.tail.data, moves.head.data
    make = tuple.__new__  # Half the cost of the named tuple's own constructor.

    def move(iv: int) -> Move | None:
        edge = edge_of[row_of(iv)]
        return make(Move, (robots[edge], tails[edge], heads[edge])) if edge >= 0 else None

    return move


def iv_lookup(graph: Graph) -> Callable[[int, int, int], int | None]:
    robots, vertices = graph.robots, graph.vertices
    edge_of, ivs = graph.moves.index.one_by_one(), graph.moves.iv.data

    def iv(robot: int, tail: int, head: int) -> int | None:
        if 0 <= robot < robots and 0 <= tail < vertices and 0 <= head < vertices:
            edge = edge_of((robot * vertices + tail) * vertices + head)
            return ivs[edge] if edge >= 0 else None
        return None

    return iv


def collision_lookup(graph: Graph) -> Callable[[int, int, int, int], bool | None]:
    robots, vertices, moves = graph.robots, graph.vertices, graph.moves
    row_of, edge_of = graph.iv_index.one_by_one(), graph.edge_of_iv.data
    owners, tails, heads = moves.robot.data, moves.tail.data, moves.head.data
    listed: Sequence[bool] = graph.collision_set.one_by_one()
    stride = robots * vertices

    def collides(node1: int, robot1: int, node2: int, robot2: int) -> bool | None:
        if robot1 > robot2:
            node1, robot1, node2, robot2 = node2, robot2, node1, robot1
        if not 0 <= robot1 < robot2 < robots:
            return None
        # The key of (robot1, node1, robot2, node2) is pair + node1 * stride + node2.
        pair = (robot1 * stride + robot2) * vertices
        if 0 <= node1 < vertices:
            tail = head = pair + node1 * stride
        else:
            edge = edge_of[row_of(node1)]
            if edge < 0 or owners[edge] != robot1:
                return None
            tail, head = pair + tails[edge] * stride, pair + heads[edge] * stride
        if 0 <= node2 < vertices:
            return listed[tail + node2] or listed[head + node2]
        edge = edge_of[row_of(node2)]
        if edge < 0 or owners[edge] != robot2:
            return None
        first, last = tails[edge], heads[edge]
        return (
            listed[tail + first]
            or listed[tail + last]
            or listed[head + first]
            or listed[head + last]
        )

    return collides
