"""Holds the travel times of a sound instance against its coordinates, on a sample of the moves."""

import numpy as np

from mrsbe_cli.arrays import Bools, Floats, Ints, distinct
from mrsbe_cli.model.graph import Graph

LARGEST_INT32 = 2**31 - 1
_SAMPLED_MOVES, _PARTNERS = 1024, 24
_GOLDEN_RATIO = 0.6180339887498949
# Past the root of 2, the longer move is also the longer along the axes, or along the worse one.
_CLEARLY_LONGER = 1.5


def pairs_of_moves(graph: Graph) -> tuple[Ints, Bools]:
    """Pair moves of one robot that differ clearly in length.

    Gives each pair's robot, and whether its longer move takes more time.
    """
    edges = _sampled_edges(graph)
    robots, times, lengths = (
        graph.moves.robot[edges],
        graph.travel_times(edges),
        _lengths(graph, edges),
    )
    first, distance = np.divmod(np.arange(len(edges) * _PARTNERS), _PARTNERS)
    second = first + distance + 1
    first, second = first[second < len(edges)], second[second < len(edges)]
    is_first_longer = lengths[first] > lengths[second]
    long, short = np.where(is_first_longer, first, second), np.where(is_first_longer, second, first)
    is_pair = (robots[long] == robots[short]) & (lengths[long] / _CLEARLY_LONGER > lengths[short])
    long, short = long[is_pair], short[is_pair]
    return robots[long].astype(np.intp), times[long] > times[short]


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


def _lengths(graph: Graph, edges: Ints) -> Floats:
    """Measure moves, at a quarter of their size so that no coordinate overflows."""
    tails, heads = (graph.v_rows[ends[edges]] for ends in (graph.moves.tail, graph.moves.head))
    x, y = graph.data.v_nodes.x / 4, graph.data.v_nodes.y / 4
    lengths: Floats = np.hypot(x[tails] - x[heads], y[tails] - y[heads])
    return lengths
