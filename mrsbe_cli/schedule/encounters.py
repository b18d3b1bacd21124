"""Finds the time span for which two robots collide without a break."""

from bisect import bisect_right
from itertools import pairwise, product
from math import inf

from mrsbe_cli.schedule.holds import Holds
from mrsbe_cli.schedule.timeline import Stay, Timeline

ENCOUNTER = "encounter"
"""The kind of a fault that is one moment of such a stretch."""
Stretch = tuple[int, float]
"""From one time up to another, which is infinite if both robots stay for good."""


class Encounters:
    """Works out a pair of robots when it is first asked about."""

    def __init__(self, timeline: Timeline, holds: Holds) -> None:
        self._timeline = timeline
        self._stays: dict[int, list[Stay]] = {}
        for stay in holds.stays:
            if stay.held_from < self._end(stay):
                self._stays.setdefault(stay.robot, []).append(stay)
        columns = (column[holds.clashes.row].tolist() for column in timeline.graph.data.collisions)
        self._clashing_rows = set(zip(*columns, strict=True))
        self._stretches: dict[tuple[int, int], list[Stretch]] = {}

    def around(self, robot: int, other: int, time: int) -> Stretch:
        """Give the stretch in which two robots collide at this time, be it one instant."""
        pair = min(robot, other), max(robot, other)
        if pair not in self._stretches:
            self._stretches[pair] = self._stretches_of(*pair)
        stretches = self._stretches[pair]
        at = bisect_right(stretches, (time, inf)) - 1
        return stretches[at] if at >= 0 and time <= stretches[at][1] else (time, time)

    def _end(self, stay: Stay) -> float:
        return inf if self._timeline.is_never_left(stay) else stay.end or 0

    def _stretches_of(self, robot: int, other: int) -> list[Stretch]:
        stays = [*self._stays.get(robot, ()), *self._stays.get(other, ())]
        moments = {stay.held_from for stay in stays} | set(map(self._end, stays))
        stretches: list[Stretch] = []
        for since, until in pairwise(sorted(moments)):
            if not self._collide(self._stay_at(robot, since), self._stay_at(other, since)):
                continue
            if stretches and stretches[-1][1] == since:
                stretches[-1] = stretches[-1][0], until
            else:
                stretches.append((int(since), until))
        return stretches

    def _stay_at(self, robot: int, time: float) -> Stay | None:
        stays = self._stays.get(robot, [])
        at = bisect_right(stays, time, key=lambda stay: stay.held_from) - 1
        return stays[at] if at >= 0 and time < self._end(stays[at]) else None

    def _collide(self, stay: Stay | None, other: Stay | None) -> bool:
        if stay is None or other is None:
            return False
        return any(
            (ours, stay.robot, theirs, other.robot) in self._clashing_rows
            or (theirs, other.robot, ours, stay.robot) in self._clashing_rows
            for ours, theirs in product(stay.end_points, other.end_points)
        )
