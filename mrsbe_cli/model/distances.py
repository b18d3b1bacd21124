"""Compares the travel times with the distances, on a sample of the moves."""

from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Bools, Floats, Ints, distinct
from mrsbe_cli.model.graph import Graph

LARGEST_INT32 = 2**31 - 1
_SAMPLED_MOVES, _PARTNERS = 1024, 24
_GOLDEN_RATIO = 0.6180339887498949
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
    first, distance = np.divmod(np.arange(len(edges) * _PARTNERS), _PARTNERS)
    second = first + distance + 1
    first, second = first[second < len(edges)], second[second < len(edges)]
    is_first_longer = lengths[first] > lengths[second]
    long, short = np.where(is_first_longer, first, second), np.where(is_first_longer, second, first)
    is_pair = (robots[long] == robots[short]) & (lengths[long] / _CLEARLY_LONGER > lengths[short])
    is_pair &= (dx[long] >= dx[short]) & (dy[long] >= dy[short])
    long, short = long[is_pair], short[is_pair]
    return MovePairs(edges[long], edges[short], times[long] < times[short])


def _sampled_edges(graph: Graph) -> Ints:
    """Pick moves between tasks, grouped by robot and shuffled within each.

    Steps of the golden ratio fall in step with no matrix's rows, and need no random numbers.
    """
    moves = graph.moves
    edges = np.arange(min(len(moves.tail), _SAMPLED_MOVES))
    if len(moves.tail) > _SAMPLED_MOVES:
        edges = distinct((edges * _GOLDEN_RATIO % 1 * len(moves.tail)).astype(np.intp))
    shuffled = np.arange(len(edges)) * _GOLDEN_RATIO % 1
    edges = edges[np.lexsort((shuffled, moves.robot[edges]))]
    is_between_tasks = np.minimum(moves.tail[edges], moves.head[edges]) >= graph.first_task
    is_usual = graph.travel_times(edges) <= LARGEST_INT32  # The others may mean "forbidden".
    sample: Ints = edges[is_between_tasks & is_usual]
    return sample


def _extents(graph: Graph, edges: Ints) -> tuple[Floats, Floats]:
    """Measure moves along each axis, at a quarter of their size so that no coordinate overflows."""
    tails, heads = (graph.v_rows[ends[edges]] for ends in (graph.moves.tail, graph.moves.head))
    x, y = graph.data.v_nodes.x / 4, graph.data.v_nodes.y / 4
    return np.abs(x[tails] - x[heads]), np.abs(y[tails] - y[heads])
