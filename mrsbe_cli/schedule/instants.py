"""Checks that the steps of one instant are possible in some order.

Where each robot takes one step, they can all step together, and the stays before and after say
everything. Only nodes that take no time call for a search.
"""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from mrsbe_cli.schedule.deadlock import DeadlockReport, describe_deadlock
from mrsbe_cli.schedule.holds import Holds, place_pairs
from mrsbe_cli.schedule.timeline import Stay, Timeline
from mrsbe_cli.search.blame import Deadlock, order_or_deadlock
from mrsbe_cli.search.engine import Budget
from mrsbe_cli.search.tracks import Place, Tracks


def instant_deadlocks(timeline: Timeline, holds: Holds, budget: Budget) -> Iterator[DeadlockReport]:
    """Find the instants whose steps are possible in no order. May raise OutOfSteps.

    The routes must have no other faults than collisions and early tasks.
    """
    crowded = {
        s.start
        for s in timeline.all_stays
        if s.position and s.end == s.start and not timeline.is_final(s)
    }
    if not crowded:
        return
    instants: dict[int, dict[int, list[Stay]]] = {time: {} for time in sorted(crowded)}
    for robot in timeline.stays:
        route = timeline.route_of(robot)
        for time, group in groupby(route[1:], lambda stay: stay.start):
            if time in crowded:
                entered = list(group)
                instants[time][robot] = [route[entered[0].position - 1], *entered]
    collisions = _collisions_by_instant(holds)
    for time, stays in instants.items():
        waiting = {
            stay.node: timeline.enablers(stay.node)
            for route in stays.values()
            for stay in route[1:]
            if (first := timeline.first_enablers.get(stay.node)) and first[0] == time
        }
        if waiting or time in collisions:
            stands = {robot: [stay.end_points for stay in route] for robot, route in stays.items()}
            durations = {robot: [0] * len(route) for robot, route in stays.items()}
            tracks = Tracks.lay(stands, durations, collisions.get(time, ()), waiting)
            for rule, deadlock in _faults(tracks, budget):
                robots = {track.robot for track in deadlock.tracks}
                yield describe_deadlock(timeline, *deadlock, stays, robots)._replace(
                    rule=rule, time=time
                )


def _collisions_by_instant(holds: Holds) -> dict[int, list[tuple[Place, Place]]]:
    """Group by time the collisions that last only an instant and have no finding yet."""
    brief = holds.touching.where(~np.isin(holds.touching.row, holds.clashes.row))
    ranks = np.maximum(holds.begin[brief.first], holds.begin[brief.second]).tolist()
    by_instant: dict[int, list[tuple[Place, Place]]] = {}
    for rank, pair in zip(ranks, place_pairs(holds.places, brief), strict=True):
        by_instant.setdefault(holds.times[rank], []).append(pair)
    return by_instant


def _faults(tracks: Tracks, budget: Budget) -> list[tuple[str, Deadlock]]:
    """Find deadlocks by the rule that alone stops the robots; `collision` if it takes both."""
    if not isinstance(deadlock := order_or_deadlock(tracks, budget), Deadlock):
        return []
    robots = range(len(tracks))
    alone = {
        "enabling": order_or_deadlock(tracks.only(robots, collisions=False), budget),
        "collision": order_or_deadlock(tracks.only(robots, needs=False), budget),
    }
    return [(rule, found) for rule, found in alone.items() if isinstance(found, Deadlock)] or [
        ("collision", deadlock)
    ]
