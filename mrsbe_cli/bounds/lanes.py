"""A lower bound for a region that admits k robots at once: its work split into k sequences.

The moves inside k lanes form a forest of k trees, so the cheapest such forest bounds their travel.
As in Held and Karp's bound for the travelling salesman, each task gets a weight that is added to
every move at it and taken off twice. That leaves the cost of real lanes as it is, and raises that
of forests in which a task has other than two moves. Any weights give a valid bound.
"""

from math import ceil
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Floats, Ints

# Weights are multiples of this, which floats hold exactly.
_GRAIN = 1 / 64
_FIRST_STEP, _LAST_STEP = 0.6, 0.004


class Lanes(NamedTuple):
    """The tasks of some lanes, and what it costs to go to, between and from them."""

    service: Floats
    links: Floats
    """From the end of one task to the start of the next."""
    heads: Floats
    """By lane and task, when the task can start if it is the lane's first."""
    tails: Floats
    """By lane and task, the time that has to follow if it is the lane's last."""


def lanes_bound(lanes: Lanes, rounds: int) -> int:
    """Improve the weights for some rounds, and return the best bound. 0 if no lanes fit at all."""
    lanes = lanes._replace(links=np.minimum(lanes.links, lanes.links.T))
    weights, direction = np.zeros((2, len(lanes.service)))
    best, degrees, travel = _relaxation(lanes, weights)
    if best == np.inf:
        return 0
    step = _FIRST_STEP * travel / len(weights)
    for done in range(rounds):
        if (degrees == 2).all():
            break
        direction = (3 * (degrees - 2) + direction) / 4
        share_left = 1 - done / rounds
        size = step * (share_left * share_left * share_left + _LAST_STEP)
        weights = weights + np.round(direction * size / _GRAIN) * _GRAIN
        value, degrees, _ = _relaxation(lanes, weights)
        best = max(best, value)
    return ceil(best)


def _relaxation(lanes: Lanes, weights: Floats) -> tuple[float, Ints, float]:
    """Give the bound under these weights, each task's number of moves, and their total cost."""
    costs, ends = _spanning_tree(lanes.links, weights)
    heads, tails = lanes.heads + weights, lanes.tails + weights
    lane_costs, firsts, lasts = _cheapest_ends(heads, tails)
    # Lanes may stay empty. With k in use, the tree loses its k - 1 longest moves.
    used = np.arange(1, len(lane_costs) + 1)
    forests = np.concatenate(([0], costs.cumsum()))[len(weights) - used]
    travel = forests + lane_costs - 2 * weights.sum()
    makespans = (travel + lanes.service.sum()) / used
    k = int(makespans.argmin()) + 1
    moved_at = np.concatenate(
        (ends[: len(weights) - k].ravel(), firsts[k - 1][:k], lasts[k - 1][:k])
    )
    return makespans[k - 1], np.bincount(moved_at, minlength=len(weights)), travel[k - 1]


def _cheapest_ends(heads: Floats, tails: Floats) -> tuple[Floats, list[Ints], list[Ints]]:
    """For 1, 2, ... lanes: the least cost of their ends, and their first and last tasks.

    Each end has a lane of its own and a task of its own. The costlier of these two counts.
    """
    most = min(heads.shape)
    by_lane = heads.min(axis=1) + tails.min(axis=1)
    lanes = by_lane.argsort(kind="stable")[:most]
    of_lanes = heads.argmin(axis=1)[lanes], tails.argmin(axis=1)[lanes]
    head, tail = heads.min(axis=0), tails.min(axis=0)
    of_tasks = head.argsort(kind="stable")[:most], tail.argsort(kind="stable")[:most]
    lane_costs = by_lane[lanes].cumsum()
    task_costs = (head[of_tasks[0]] + tail[of_tasks[1]]).cumsum()
    chosen = [of_lanes if is_costlier else of_tasks for is_costlier in lane_costs >= task_costs]
    return np.maximum(lane_costs, task_costs), [c[0] for c in chosen], [c[1] for c in chosen]


def _spanning_tree(links: Floats, weights: Floats) -> tuple[Floats, Ints]:
    """Give the costs and the ends of a cheapest tree's moves, cheapest first, by Prim's method."""
    size = len(weights)
    costs, ends = np.empty(size - 1), np.empty((size - 1, 2), np.intp)
    # Infinite for the tasks that are in the tree, so that no move to them is taken.
    outside = weights.copy()
    nearest, neighbour, task = np.full(size, np.inf), np.zeros(size, np.intp), 0
    for number in range(size - 1):
        outside[task] = nearest[task] = np.inf
        offers = links[task] + outside
        offers += weights[task]
        neighbour[offers < nearest] = task
        np.minimum(nearest, offers, out=nearest)
        task = int(nearest.argmin())
        if nearest[task] == np.inf:  # No move leads to the rest.
            task = int(outside.argmin())
        costs[number], ends[number] = nearest[task], (task, neighbour[task])
    order = costs.argsort(kind="stable")
    return costs[order], ends[order]
