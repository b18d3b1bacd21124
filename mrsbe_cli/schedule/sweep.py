"""Finds the colliding stays by a sweep over time."""

from itertools import pairwise

import numpy as np

from mrsbe_cli.schedule.timeline import Stay, Timeline

_BATCH_PAIRS = 1 << 18
# While time runs forwards a robot holds one node at a time, which keeps the pairs few.
_MOST_PAIRS_IF_TIME_RUNS_BACK = 1 << 23


def clashes(timeline: Timeline) -> list[tuple[Stay, Stay]]:
    """Overlapping stays that collide under f, the later one second.

    A collision at a node also involves the moves to and from it. Such pairs have one listed
    collision behind them, and only the first is returned.
    """
    function = timeline.instance._function
    stays = _stays_at_risk(timeline)
    columns = [(s.start, s.end, s.robot, *s.end_points) for s in stays]
    start, end, *rest = np.array(columns, np.uint64).reshape(-1, 5).T
    robot, tail, head = (column.astype(np.int64) for column in rest)

    # In order of start, a stay overlaps exactly the later ones that start before it ends.
    overlaps = np.searchsorted(start, end) - np.arange(len(stays)) - 1
    total = int(overlaps.sum())
    if total > _MOST_PAIRS_IF_TIME_RUNS_BACK and timeline.short_stays:
        return []
    cuts = np.searchsorted(overlaps.cumsum(), np.arange(_BATCH_PAIRS, total, _BATCH_PAIRS))
    found: dict[frozenset[tuple[int, int]], tuple[Stay, Stay]] = {}
    for low, high in pairwise([0, *cuts.tolist(), len(stays)]):
        counts = overlaps[low:high]
        first = np.repeat(np.arange(low, high), counts)
        second = first + 1 + np.arange(len(first)) - np.repeat(counts.cumsum() - counts, counts)
        apart = robot[first] != robot[second]
        first, second = first[apart], second[apart]
        for end1, end2 in ((tail, tail), (tail, head), (head, tail), (head, head)):
            hit = function.listed(end1[first], robot[first], end2[second], robot[second])
            for i, j in zip(first[hit].tolist(), second[hit].tolist(), strict=True):
                cause = frozenset({(int(end1[i]), stays[i].robot), (int(end2[j]), stays[j].robot)})
                if cause not in found or stays[j].start < found[cause][1].start:
                    found[cause] = stays[i], stays[j]
    return sorted(dict.fromkeys(found.values()), key=lambda pair: pair[1].start)


def _stays_at_risk(timeline: Timeline) -> list[Stay]:
    """Stays that take time at a node that some collision names, in order of start."""
    collisions = timeline.instance._graph.collision_set
    listed = {
        place
        for at in (0, 2)
        for place in zip(*(column.tolist() for column in collisions.pairs(at, at + 1)), strict=True)
    }
    stays = [
        stay
        for stay in timeline.all_stays
        if stay.time is not None
        and (stay.end or 0) > stay.start
        and any((stay.robot, node) in listed for node in stay.end_points)
    ]
    return sorted(stays, key=lambda stay: stay.start)
