"""Reduces a deadlock to a minimal set of robots, and finds where they get stuck."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, combinations
from typing import NamedTuple

from mrsbe_cli.search.engine import Budget, OutOfSteps
from mrsbe_cli.search.order import OrderResult, Position, find_order
from mrsbe_cli.search.pairs import furthest_cell
from mrsbe_cli.search.tracks import Tracks

_MOST_ROBOTS_FOR_EVERY_GROUP = 8


class Deadlock(NamedTuple):
    """Robots that cannot all finish, in a state where none of them can step."""

    tracks: Tracks
    at: list[int]


def order_or_deadlock(tracks: Tracks, budget: Budget) -> OrderResult | Deadlock:
    """Find an order for the tracks, or the smallest deadlock. May raise OutOfSteps."""
    robots = frozenset(range(len(tracks)))
    try:
        outcome = find_order(tracks, budget.share(2) if len(tracks) > 3 else budget)
    except OutOfSteps:
        # A few of the robots may be easier to decide than all of them.
        if not (blamed := _smaller_group(tracks, robots, budget)):
            raise
    else:
        if outcome.order is not None:
            return outcome
        blamed = outcome.blamed
    while len(blamed) > 2 and (fewer := _smaller_group(tracks, blamed, budget)):
        blamed = fewer
    return _stuck(tracks.only(blamed), Budget(budget.limit))


def _smaller_group(tracks: Tracks, robots: frozenset[int], budget: Budget) -> frozenset[int] | None:
    groups: Iterator[tuple[int, ...]] = combinations(sorted(robots), len(robots) - 1)
    if len(tracks) <= _MOST_ROBOTS_FOR_EVERY_GROUP:
        sizes = range(2, len(robots))
        groups = chain.from_iterable(combinations(range(len(tracks)), size) for size in sizes)
    for group in groups:
        if budget.left <= 0:
            break
        with suppress(OutOfSteps):
            budget.spend(sum(len(tracks[robot].stands) for robot in group))
            outcome = find_order(tracks.only(group), budget.share(3))
            if outcome.order is None:
                return frozenset(group[robot] for robot in outcome.blamed)
    return None


def _stuck(tracks: Tracks, budget: Budget) -> Deadlock:
    """Find the furthest known state in which no robot can step."""
    if any(bits & 1 for track in tracks for bits in track.conflicts[0].values()):
        return Deadlock(tracks, [0] * len(tracks))
    at = furthest_cell(tracks) if len(tracks) == 2 else None
    if at is None and len(tracks) > 1:
        with suppress(OutOfSteps):
            at = list(find_order(tracks, budget.share(4)).furthest)
    position = Position(tracks, budget, at)
    with suppress(OutOfSteps):
        while step := next(chain.from_iterable(map(position.steps_of, range(len(tracks)))), None):
            position.shift(step)
    return Deadlock(tracks, position.at)
