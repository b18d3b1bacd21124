"""What the notes measure: travel times against distances, and robots that share a place."""

from collections.abc import Iterator
from math import comb
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from mrsbe_cli.arrays import Bools, Floats, Ints, sample_of, scattered
from mrsbe_cli.model.graph import Graph

LARGEST_INT32 = 2**31 - 1
_SAMPLED_MOVES, _PARTNERS = 1024, 24
_CLEARLY_LONGER = 1.5


class MovePairs(NamedTuple):
    """Pairs of one robot's moves, as rows of the edges."""

    long: Ints
    short: Ints
    is_longer_quicker: Bools


def pairs_of_moves(graph: Graph) -> MovePairs:
    """Pair moves of one robot, of which one is clearly longer and no shorter along either axis.

    No usual law of motion makes such a move the quicker one, whatever the speed of each axis.
    """
    edges = _sampled_edges(graph)
    robots, times = graph.moves.robot[edges], graph.travel_times(edges)
    dx, dy = _extents(graph, edges)
    lengths = np.hypot(dx, dy)
    # A row for each step to a partner, and a column for each move. The padding is no robot's.
    padded = np.full((4, len(edges) + _PARTNERS + 1), -1.0)
    padded[:, : len(edges)] = robots, lengths, dx, dy
    windows = sliding_window_view(padded, len(edges), axis=1)
    ours, theirs = windows[:, :1], windows[:, 1 : _PARTNERS + 1]
    is_first_longer = _is_clearly_longer(ours, theirs)
    is_pair = is_first_longer | _is_clearly_longer(theirs, ours)
    first, step = np.divmod(np.flatnonzero(is_pair.T), _PARTNERS)
    second, is_first_longer = first + step + 1, is_first_longer[step, first]
    long, short = np.where(is_first_longer, first, second), np.where(is_first_longer, second, first)
    return MovePairs(edges[long], edges[short], times[long] < times[short])


def _is_clearly_longer(moves: Floats, others: Floats) -> Bools:
    """Compare moves that are given as (robot, length, dx, dy)."""
    is_longer: Bools = (moves[0] == others[0]) & (moves[1] / _CLEARLY_LONGER > others[1])
    is_longer &= (moves[2] >= others[2]) & (moves[3] >= others[3])
    return is_longer


def _sampled_edges(graph: Graph) -> Ints:
    """Pick moves between tasks, grouped by robot and shuffled within each."""
    moves = graph.moves
    edges = sample_of(len(moves.tail), _SAMPLED_MOVES)
    edges = edges[np.lexsort((scattered(len(edges)), moves.robot[edges]))]
    is_between_tasks = np.minimum(moves.tail[edges], moves.head[edges]) >= graph.first_task
    is_usual = graph.travel_times(edges) <= LARGEST_INT32  # The others may mean "forbidden".
    sample: Ints = edges[is_between_tasks & is_usual]
    return sample


def _extents(graph: Graph, edges: Ints) -> tuple[Floats, Floats]:
    """Measure moves along each axis, at a quarter of their size so that no coordinate overflows."""
    tails, heads = (graph.v_rows[ends[edges]] for ends in (graph.moves.tail, graph.moves.head))
    x, y = graph.data.v_nodes.x / 4, graph.data.v_nodes.y / 4
    return np.abs(x[tails] - x[heads]), np.abs(y[tails] - y[heads])


class SharingPair(NamedTuple):
    robot1: int
    robot2: int
    shared_tasks: list[int]


def sharing_without_collision(graph: Graph, needs_two_tasks: bool = False) -> Iterator[SharingPair]:
    """Give, in order, each two robots that share a task and have no listed collision.

    They are found one by one, since a small file can have millions. With `needs_two_tasks`, two
    robots that have just one task between them are left out.
    """
    if sum(lower < higher for lower, higher in graph.colliding_robots) == comb(graph.robots, 2):
        return
    robots, tasks = graph.moves.reach
    is_shared = np.bincount(tasks)[tasks] > 1
    tasks_of: dict[int, set[int]] = {}
    robots_at: dict[int, list[int]] = {}
    for robot, task in zip(robots[is_shared].tolist(), tasks[is_shared].tolist(), strict=True):
        tasks_of.setdefault(robot, set()).add(task)
        robots_at.setdefault(task, []).append(robot)
    has_several = graph.moves.reach_sizes > 1
    with_several_at = {
        task: [r for r in there if has_several[r]] for task, there in robots_at.items()
    }
    for robot, its_tasks in tasks_of.items():
        partners_at = with_several_at if needs_two_tasks and not has_several[robot] else robots_at
        for other in sorted(set[int]().union(*(partners_at[task] for task in its_tasks))):
            if robot < other and (robot, other) not in graph.colliding_robots:
                yield SharingPair(robot, other, sorted(its_tasks & tasks_of[other]))
