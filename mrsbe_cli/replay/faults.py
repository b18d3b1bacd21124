"""When each robot of a schedule is at fault, in a few words for its line on the page."""

from collections.abc import Iterator, Mapping
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.schedule.deadlock import place_name
from mrsbe_cli.schedule.facts import ScheduleFacts
from mrsbe_cli.schedule.stated import wrong_ends
from mrsbe_cli.schedule.timeline import Stay

# A valid route holds a node in at most three stays. One that returns to it often is cut short.
_MOST_STAYS_A_PLACE = 60


class FaultSpan(NamedTuple):
    """A fault of one robot. It lasts from `start` up to `end`, and at least for that instant."""

    robot: int
    start: int
    end: int
    rule: str
    text: str
    other: int | None = None
    """The robot that it collides with."""


def fault_spans(facts: ScheduleFacts, shown: Mapping[Stay, tuple[int, int]]) -> list[FaultSpan]:
    """List all faults in order of time. `shown` has the time that the page gives each stay."""

    def on(stay: Stay, rule: str, text: str) -> FaultSpan:
        return FaultSpan(stay.robot, *shown[stay], rule, text)

    timeline = facts.executed_timeline
    past_the_end = timeline.horizon + 1
    if facts.deadlock:
        last_stays = (timeline.route_of(one.stay.robot)[-1] for one in facts.deadlock.blocked)
        stops = [(stay.robot, timeline.free_from(stay)) for stay in last_stays]
        return [FaultSpan(*stop, past_the_end, "deadlock", "it gets no further") for stop in stops]
    found = [on(stay, "syntax", text) for stay, text in _stays_next_to_unreadable_steps(facts)]
    found += [on(one.stay, "route", one.explain().why) for one in facts.breaks]
    found += [on(s, "coverage", f"task {s.node} is done again") for s in timeline.repeated_tasks]
    if not facts.plan.faults.series(RuleName.SYNTAX):
        absent = (r for r in range(facts.graph.robots) if not timeline.stays.get(r))
        found += [
            FaultSpan(robot, 0, past_the_end, "route", "it needs a route") for robot in absent
        ]
    if facts.checks_times:
        for stay in timeline.short_stays:
            text = f"it leaves after {(stay.end or 0) - stay.start:,}, but needs {stay.time:,}"
            found.append(on(stay, "duration", text))
        for wrong in wrong_ends(timeline):
            found.append(on(wrong.stay, "stated-end", f"its end is wrong: {wrong.why}"))
        for stay, first in timeline.early_stays:
            span = on(stay, "enabling", f"no enabler of task {stay.node} has been left")
            found.append(span._replace(end=min(span.end, first[0])) if first else span)
        found += _collisions(facts, past_the_end)
        for deadlock in facts.instant_deadlocks:
            time, text = deadlock.time or 0, "the steps of this instant fit in no order"
            found += [
                FaultSpan(robot, time, time, deadlock.rule, text) for robot in deadlock.robots
            ]
    return sorted(found, key=lambda span: span[:3])


def _stays_next_to_unreadable_steps(facts: ScheduleFacts) -> Iterator[tuple[Stay, str]]:
    for stays in facts.timeline.stays.values():
        for stay, following in pairwise(stays):
            if stay and not following:
                yield stay, "its next step cannot be read"
        if stays and not stays[0] and (first := next(filter(None, stays), None)):
            yield first, "its first step cannot be read"


def _collisions(facts: ScheduleFacts, past_the_end: int) -> Iterator[FaultSpan]:
    """Find every two stays that collide. The findings show each collision row only once."""
    timeline, holds = facts.timeline, facts.holds
    _, firsts, seconds = holds.touching.where(np.isin(holds.touching.row, holds.clashes.row))
    pairs = set[tuple[Stay, Stay]]()
    for places in zip(firsts.tolist(), seconds.tolist(), strict=True):
        ours, theirs = (holds.stays_at(place)[:_MOST_STAYS_A_PLACE] for place in places)
        pairs.update(product(ours, theirs))

    def held(stay: Stay) -> tuple[int, int]:
        begin = -1 if stay.is_at_start else stay.start
        return begin, past_the_end if timeline.is_final(stay) else stay.end or 0

    for pair in sorted(pairs, key=lambda pair: [(stay.robot, stay.position) for stay in pair]):
        (begin1, end1), (begin2, end2) = map(held, pair)
        if begin1 < end2 and begin2 < end1:
            start, end = max(begin1, begin2, 0), min(end1, end2)
            for stay, other in (pair, pair[::-1]):
                text = f"it meets robot {other.robot} on {place_name(facts.graph, other)}"
                yield FaultSpan(stay.robot, start, end, "collision", text, other.robot)
