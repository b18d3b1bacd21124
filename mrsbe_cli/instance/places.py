"""A robot on a node or a move: its label, its end points, and what it leaves to the others."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mrsbe_cli.errors import QueryError
from mrsbe_cli.instance.instance import Collision, Instance, graph_of
from mrsbe_cli.model.collisions import CollisionFunction

Node = int | tuple[int, int]
"""A label, or a move's tail and head."""
TASKS, MOVES, ALL = SET_WORDS = ("tasks", "moves", "all")
"""The words that stand for sets of nodes or robots in a query of `collide`."""


def label_of(instance: Instance, node: Node, robot: int) -> int:
    return instance.iv(robot, *node) if isinstance(node, tuple) else node


def checked_label(instance: Instance, node: Node, robot: int) -> int:
    """Give a node's label. Raises QueryError unless the robot can be asked about on it."""
    label = label_of(instance, node, robot)
    if reason := CollisionFunction(graph_of(instance)).objection(label, robot):
        raise QueryError(reason)
    return label


def ends_of(instance: Instance, node: int) -> list[int]:
    """Give the tail and head of an IV, or else the V node itself."""
    return list(instance.move(node)[1:]) if node >= instance.vertices else [node]


class Availability(NamedTuple):
    """Sums up the sets `tasks` and `moves` of another robot, which leave out a shared task."""

    robot: int
    free_tasks: list[int]
    blocked_moves: int
    moves: int


def availabilities(
    instance: Instance, node: int, robot: int, conflicts: list[Collision]
) -> Iterator[Availability]:
    """Give what stays open to each other robot, given the conflicts of the node."""
    graph = graph_of(instance)
    moves = graph.moves
    is_taken = np.zeros(graph.vertices, bool)
    is_taken[[end for end in ends_of(instance, node) if graph.is_task(end)]] = True
    barred: dict[int, list[int]] = {}
    for conflict in conflicts:
        barred.setdefault(conflict.robot2, []).append(conflict.node2)
    for other in range(graph.robots):
        if other == robot:
            continue
        is_barred = np.zeros(graph.vertices, bool)
        is_barred[barred.get(other, [])] = True
        reach, is_own = moves.reach_of(other), moves.robot == other
        tails, heads = moves.tail[is_own], moves.head[is_own]
        is_counted = ~(is_taken[tails] | is_taken[heads])
        is_blocked = is_counted & (is_barred[tails] | is_barred[heads])
        free_tasks = reach[~(is_taken | is_barred)[reach]].tolist()
        yield Availability(other, free_tasks, int(is_blocked.sum()), int(is_counted.sum()))
