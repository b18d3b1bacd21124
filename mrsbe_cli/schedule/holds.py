"""Finds the stays of a schedule that collide, by going through the listed collisions.

So the work follows the size of the two files, however many stays overlap in time.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import pairwise, product
from math import inf
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, LabelIndex, slices
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.schedule.timeline import Stay, Timeline
from mrsbe_cli.search.tracks import Place

_BATCH_STAYS = 1 << 18
ENCOUNTER = "encounter"
"""The kind of a fault that is one moment of such a stretch."""
Stretch = tuple[int, float]
"""From one time up to another, which is infinite if both robots stay for good."""


class Meetings(NamedTuple):
    """Listed collisions of two places: the row, and each place's index."""

    row: Ints
    first: Ints
    second: Ints

    def where(self, keep: Bools | Ints) -> "Meetings":
        return Meetings(*(column[keep] for column in self))


def meetings(graph: Graph, places: list[Place]) -> Meetings:
    robots, nodes = np.array(places, np.int64).reshape(-1, 2).T
    index = LabelIndex(robots * graph.vertices + nodes)
    node1, robot1, node2, robot2 = graph.data.collisions

    def find(robot: Ints, node: Ints) -> Ints:
        return index.find(robot.astype(np.int64) * graph.vertices + node.astype(np.int64))

    found = [np.zeros((3, 0), np.int64)]
    for part in slices(len(node1)):
        first = find(robot1[part], node1[part])
        rows = np.flatnonzero((first >= 0) & (robot1[part] != robot2[part]))
        first, rows = first[rows], rows + part.start
        second = find(robot2[rows], node2[rows])
        found.append(np.stack((rows, first, second))[:, second >= 0])
    return Meetings(*np.concatenate(found, axis=1))


def place_pairs(places: list[Place], met: Meetings) -> Iterable[tuple[Place, Place]]:
    sides = (map(places.__getitem__, side.tolist()) for side in (met.first, met.second))
    return zip(*sides, strict=True)


class Clashes(NamedTuple):
    """For each listed collision that happens, the first two stays behind it, the later second."""

    row: Ints
    first: Ints
    second: Ints


def _spans(timeline: Timeline) -> list[tuple[int, int, Stay]]:
    """Sort the sound stays by their beginning. A start's is -1, and a terminal outlasts all."""
    never = 1 + max((max(s.start, s.end or 0) for s in timeline.all_stays), default=0)
    spans = []
    for stay in timeline.all_stays:
        begin = -1 if stay.is_at_start else stay.start
        end = never if timeline.is_never_left(stay) else stay.end
        if stay.time is not None and end is not None and end >= begin:
            spans.append((begin, end, stay))
    return sorted(spans, key=lambda span: span[0])


class Holds:
    """The stays that hold each place. A stay on an IV holds both its ends.

    Times are replaced by their ranks, in which a start begins before time 0 and a terminal never
    ends. Two stays then overlap exactly if each begins before the other ends.
    """

    def __init__(self, timeline: Timeline) -> None:
        self._graph = timeline.graph
        spans = _spans(timeline)
        self.stays = [stay for _, _, stay in spans]
        self.times = sorted({time for begin, end, _ in spans for time in (begin, end)})
        self.rank = {time: rank for rank, time in enumerate(self.times)}
        self.index: dict[Place, int] = {}
        entries = []
        for at, (begin, end, stay) in enumerate(spans):
            for node in dict.fromkeys(stay.end_points):
                number = self.index.setdefault((stay.robot, node), len(self.index))
                entries.append((number, at, self.rank[begin], self.rank[end]))
        self.places = list(self.index)
        place, self._stay, self._begin, self._end = (
            np.array(sorted(entries), np.int64).reshape(-1, 4).T
        )
        self._bounds = np.searchsorted(place, np.arange(len(self.places) + 1))
        # The latest end so far within each place. Adding a multiple of the place keeps the places
        # apart, and makes the whole array sorted, so that one binary search serves them all.
        self._ends_so_far = np.maximum.accumulate(place * len(self.times) + self._end)
        self.begin: Ints = self._begin[self._bounds[:-1]]
        self.end: Ints = self._ends_so_far[self._bounds[1:] - 1] % max(len(self.times), 1)

    def stays_at(self, place: int) -> list[Stay]:
        return [self.stays[at] for at in self._stay[self._bounds[place] : self._bounds[place + 1]]]

    @cached_property
    def met(self) -> Meetings:
        return meetings(self._graph, self.places)

    @cached_property
    def _meeting_index(self) -> LabelIndex:
        _, first, second = self.met
        return LabelIndex(np.minimum(first, second) * len(self.places) + np.maximum(first, second))

    def first_row(self, stay: Stay, other: Stay) -> int:
        """Find the first listed collision of two stays that collide, with no pass over all rows."""
        ours, theirs = ([self.index[s.robot, node] for node in s.end_points] for s in (stay, other))
        keys = [min(a, b) * len(self.places) + max(a, b) for a in ours for b in theirs]
        meetings = self._meeting_index.find(np.array(keys))
        return int(self.met.row[meetings[meetings >= 0]].min())

    @cached_property
    def touching(self) -> Meetings:
        """The meetings whose places are held at the same time, be it for an instant."""
        _, first, second = self.met
        return self.met.where(
            (self.begin[first] <= self.end[second]) & (self.begin[second] <= self.end[first])
        )

    @cached_property
    def clashes(self) -> Clashes:
        """The collisions that happen, in order of time. Stays are indices into `stays`."""
        found = np.concatenate([np.zeros((3, 0), np.int64), *self._first_overlaps()], axis=1)
        return Clashes(*found[:, np.argsort(found[2], kind="stable")])

    def _first_overlaps(self) -> Iterator[Ints]:
        """Give the clashes in batches, as rows of (listed collision, earlier stay, later stay).

        Each stay at the place with fewer of them is looked up among those at the other place.
        """
        rows, first, second = self.touching
        sizes = np.diff(self._bounds)
        is_smaller = sizes[first] <= sizes[second]
        few, many = np.where(is_smaller, first, second), np.where(is_smaller, second, first)
        totals = sizes[few].cumsum()
        cuts = np.searchsorted(totals, np.arange(_BATCH_STAYS, sizes[few].sum(), _BATCH_STAYS))
        for low, high in pairwise([0, *cuts.tolist(), len(rows)]):
            counts = sizes[few[low:high]]
            meeting = np.repeat(np.arange(low, high), counts)
            within = np.arange(len(meeting)) - np.repeat(counts.cumsum() - counts, counts)
            mine, other = self._bounds[few[meeting]] + within, many[meeting]
            # The other place's first stay that ends after this one begins.
            key = other * len(self.times) + self._begin[mine]
            theirs = np.searchsorted(self._ends_so_far, key, "right")
            overlaps = theirs < self._bounds[other + 1]
            overlaps[overlaps] = self._begin[theirs[overlaps]] < self._end[mine[overlaps]]
            pairs = np.sort([self._stay[mine[overlaps]], self._stay[theirs[overlaps]]], axis=0)
            hits = np.concatenate(([rows[meeting[overlaps]]], pairs))
            hits = hits[:, np.lexsort((hits[2], hits[0]))]
            yield hits[:, np.diff(hits[0], prepend=-1) > 0]

    @cached_property
    def distinct_clashes(self) -> Clashes:
        """The clashes with each two stays once, however many listed collisions they have."""
        rows, first, second = self.clashes
        _, keep = np.unique(second * len(self.stays) + first, return_index=True)
        return Clashes(rows[keep], first[keep], second[keep])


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
