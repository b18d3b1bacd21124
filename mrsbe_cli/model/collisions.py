"""The collision functions g and f, and why a question cannot be asked or a pair cannot occur."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, slices
from mrsbe_cli.errors import QueryError
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.model.lookup import move_lookup
from mrsbe_cli.model.moves import Move
from mrsbe_cli.text import span


class CollisionFunction:
    """Evaluates g and f on a graph that has no fault which blocks answers."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph

    def ends(self, nodes: Ints, robots: Ints) -> tuple[Ints, Ints, Bools]:
        """Give each node's tail and head, and whether its robot can be asked about on it.

        A V node is both its own ends.
        """
        graph, moves = self._graph, self._graph.moves
        is_v = (nodes >= 0) & (nodes < graph.vertices)
        askable = (robots >= 0) & (robots < graph.robots)
        v_labels = np.where(is_v, nodes, 0).astype(np.int64)
        if is_v.all() or not len(moves.iv):
            return v_labels, v_labels, askable & is_v
        edges = graph.edge_rows(nodes)
        askable &= is_v | ((edges >= 0) & (moves.robot.take(edges) == robots))
        tails, heads = (end.take(edges).astype(np.int64) for end in (moves.tail, moves.head))
        return np.where(is_v, v_labels, tails), np.where(is_v, v_labels, heads), askable

    def move(self, iv: int) -> Move | None:
        """Give the move of an IV that exists, or None if it belongs to no edge."""
        edge = self._graph.edge_rows(np.array([iv], np.uint64))
        return Move(*(int(c[0]) for c in self._graph.moves.edges_at(edge))) if edge >= 0 else None

    def objection(self, node: int, robot: int) -> str | None:
        """Why a robot cannot be asked about on a node."""
        if reason := self.unknown_node(node) or self.unknown_robot(robot):
            return reason
        if node >= self._graph.vertices:
            if (move := self.move(node)) is None:
                return f"IV {node} belongs to no edge"
            if move.robot != robot:
                return f"IV {node} belongs to robot {move.robot}, not robot {robot}"
        return None

    def unknown_robot(self, robot: int) -> str | None:
        robots = self._graph.robots
        if 0 <= robot < robots:
            return None
        return f"there is no robot {robot}; the robots are {span(0, robots - 1)}"

    def unknown_node(self, node: int) -> str | None:
        graph = self._graph
        if 0 <= node < graph.vertices:
            return None
        if 0 <= node < 2**64 and graph.iv_index.row_of(node) >= 0:
            return None
        known = f"the V nodes are {span(0, graph.vertices - 1)}"
        if ivs := len(graph.data.ivs.label):
            last = graph.iv_index.highest
            gaps = ", with gaps" if last - graph.vertices >= ivs else ""
            known += f" and the IVs {span(graph.vertices, last)}{gaps}"
        return f"there is no node {node}; {known}"

    def not_a_v_node(self, node: int) -> str | None:
        if reason := self.unknown_node(node):
            return reason
        last = self._graph.vertices - 1
        return f"node {node} is an IV; the V nodes are 0 to {last}" if node > last else None

    def why_no_move(self, robot: int, tail: int, head: int) -> str:
        """The reason why a move that has no edge has none."""
        graph = self._graph
        if why := self.unknown_robot(robot) or self.not_a_v_node(tail) or self.not_a_v_node(head):
            return why
        lacks = f"robot {robot} has no move from {tail} to {head}"
        for node in (tail, head):
            if not graph.moves.visits(np.array([robot]), np.array([node]))[0]:
                return f"{lacks}: it never visits {graph.describe(node)}"
        reasons = (
            (tail == head, "a move joins two different nodes"),
            (tail == 2 * robot + 1, "a terminal is never left"),
            (head == 2 * robot, "no move enters a start"),
            (tail == 2 * robot, f"its start has no edge to {graph.describe(head)}"),
        )
        why = next((why for holds, why in reasons if holds), "the instance lacks that edge")
        return f"{lacks}: {why}"

    def check(self, node1: int, robot1: int, node2: int, robot2: int, index: int | None) -> None:
        reason = self.objection(node1, robot1) or self.objection(node2, robot2)
        if not reason and robot1 == robot2:
            robots = span(0, self._graph.robots - 1)
            reason = f"robot {robot1} is named twice; a collision needs two of the robots {robots}"
        if reason:
            raise QueryError(reason, index)

    def collide(self, node1: Ints, robot1: Ints, node2: Ints, robot2: Ints) -> Bools:
        """Evaluate f. Raises QueryError for the first query that cannot be asked."""
        answers = np.zeros(len(node1), bool)
        for part in slices(len(answers)):
            query = [column[part] for column in (node1, robot1, node2, robot2)]
            tail1, head1, askable1 = self.ends(query[0], query[1])
            tail2, head2, askable2 = self.ends(query[2], query[3])
            askable = askable1 & askable2 & (query[1] != query[3])
            if not askable.all():
                at = int(askable.argmin())
                first, its_robot, second, other_robot = (int(column[at]) for column in query)
                self.check(first, its_robot, second, other_robot, part.start + at)
            robots1, robots2 = query[1].astype(np.int64), query[3].astype(np.int64)
            for end1 in (tail1, head1):
                for end2 in (tail2, head2):
                    answers[part] |= self._graph.listed(end1, robots1, end2, robots2)
        return answers

    def ends_of(self, node: int, robot: int) -> list[int]:
        tails, heads, _ = self.ends(np.array([node], np.uint64), np.array([robot]))
        return list(dict.fromkeys((int(tails[0]), int(heads[0]))))

    def opponents(self, node: int, robot: int) -> list[tuple[int, int, int, int]]:
        """The listed collisions of a stay, as (row, its own end point, other node, other robot)."""
        columns = self._graph.data.collisions
        ends = self.ends_of(node, robot)
        found: list[tuple[int, int, int, int]] = []
        for mine, theirs in ((0, 2), (2, 0)):
            rows = np.flatnonzero((columns[mine] == ends[0]) | (columns[mine] == ends[-1]))
            rows = rows[(columns[mine + 1][rows] == robot) & (columns[theirs + 1][rows] != robot)]
            values = (columns[at][rows].tolist() for at in (mine, theirs, theirs + 1))
            found += zip(rows.tolist(), *values, strict=True)
        return sorted(found)


def share_a_node(tail1: Any, head1: Any, tail2: Any, head2: Any) -> Any:
    """Whether two stays have an end in common, for numbers or for arrays.

    A node that two robots visit is a task, since starts and terminals are their own.
    """
    return (tail1 == tail2) | (tail1 == head2) | (head1 == tail2) | (head1 == head2)


def are_possible(graph: Graph, node1: Ints, robot1: Ints, node2: Ints, robot2: Ints) -> Bools:
    ends, visits = CollisionFunction(graph).ends, graph.moves.visits
    possible = np.empty(len(node1), bool)
    for part in slices(len(possible)):
        robots1, robots2 = robot1[part].astype(np.int64), robot2[part].astype(np.int64)
        tail1, head1, _ = ends(node1[part], robots1)
        tail2, head2, _ = ends(node2[part], robots2)
        are_visited = visits(robots1, tail1) & visits(robots2, tail2)
        possible[part] = are_visited & ~share_a_node(tail1, head1, tail2, head2)
    return possible


def possibility_lookup(graph: Graph) -> Callable[[int, int, int, int], bool]:
    """Make the scalar form of `are_possible`."""
    vertices, move = graph.vertices, move_lookup(graph)
    robots, tasks = graph.moves.reach
    reach = set((robots * vertices + tasks).tolist())

    def ends(node: int, robot: int) -> tuple[int, ...]:
        """Give a node's tail and head, or nothing if the robot never visits it."""
        if node >= vertices and (edge := move(node)):
            return edge[1:]
        return (node, node) if node // 2 == robot or robot * vertices + node in reach else ()

    def is_possible(node1: int, robot1: int, node2: int, robot2: int) -> bool:
        first, second = ends(node1, robot1), ends(node2, robot2)
        return bool(first and second) and not share_a_node(*first, *second)

    return is_possible


def why_impossible(graph: Graph, query: Sequence[int]) -> list[str]:
    """Say why no schedule puts the robots on these nodes. A query is one or two (node, robot)."""
    stays = list(zip(query[::2], query[1::2], strict=True))
    ends = [CollisionFunction(graph).ends_of(*stay) for stay in stays]
    reasons = [
        f"task {node} is out of robot {robot}'s reach"
        if graph.is_task(node)
        else f"robot {robot} never visits {graph.describe(node)}"
        for (node, robot), its_ends in zip(stays, ends, strict=True)
        if not graph.moves.visits(np.array([robot]), np.array(its_ends[:1]))[0]
    ]
    if not reasons and len(ends) == 2 and (shared := set(ends[0]) & set(ends[1])):
        return [f"both robots would do task {min(shared)}; a task is done once"]
    return reasons
