"""Whether a schedule can put two robots on two nodes at all, whatever the collisions say.

It can if each robot visits its node and the two share no task, since a task is done once. The
functions take only queries that f answers.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, slices
from mrsbe_cli.model.collisions import CollisionFunction
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.model.lookup import move_lookup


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
