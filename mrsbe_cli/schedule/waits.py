"""Why the robots of a valid schedule wait, and the chain of work that sets its makespan."""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from mrsbe_cli.schedule.holds import Holds
from mrsbe_cli.schedule.timeline import Stay, Timeline


class Wait(NamedTuple):
    """A robot stays on `node` from `start` to `end`, although the node's time is up.

    `cause` is ``"collision"`` if its next node collides with `by_robot` on `by_node`;
    ``"enabler"`` if its next node is a task that `by_robot` has yet to enable by leaving
    `by_node`; and ``"none"`` if it could have gone on.
    """

    robot: int
    node: int
    start: int
    end: int
    cause: Literal["collision", "enabler", "none"]
    by_robot: int | None = None
    by_node: int | None = None


class Pause(NamedTuple):
    """All the waiting on one stay. Each wait comes with the stay that causes it."""

    stay: Stay
    following: Stay
    waits: list[tuple[Wait, Stay | None]]
    blocks: list[tuple[Wait, Stay]]
    """Each stay that is a cause, for as long as it is one. Unlike the `waits`, these overlap."""

    @property
    def whole(self) -> Wait:
        """All of it as one wait, with no cause."""
        return Wait(*self.stay[:2], self.waits[0][0].start, self.waits[-1][0].end, "none")

    @property
    def length(self) -> int:
        return self.waits[-1][0].end - self.waits[0][0].start


def pauses(timeline: Timeline, holds: Holds) -> list[Pause]:
    """Find every stay on which a robot waits, by robot and then by time."""
    slow = [
        (stay, following, done)
        for robot in timeline.stays
        for stay, following in pairwise(timeline.route_of(robot))
        if (done := stay.held_from + (stay.time or 0)) < following.start
    ]
    # A robot on a move holds its head already, so it can only be waiting for an enabler.
    wanted = {
        holds.index[stay.robot, following.end_points[1]]: (stay.held_from, following.start)
        for stay, following, _ in slow
        if not stay.move
    }
    blockers = _blockers(holds, wanted)
    found = []
    for stay, following, done in slow:
        if stay.move:
            waits = list(_for_enabler(timeline, stay, following, done))
            blocks = [(wait, by) for wait, by in waits if by]
        else:
            in_the_way = blockers.get(holds.index[stay.robot, following.end_points[1]], [])
            whole = Wait(stay.robot, stay.node, done, following.start, "none")
            blocks = _blocks(timeline, whole, in_the_way)
            waits = split(whole, blocks)
        found.append(Pause(stay, following, waits, blocks))
    return found


def _blockers(holds: Holds, wanted: dict[int, tuple[int, int]]) -> dict[int, list[Stay]]:
    """For each place, the stays that may collide with it between two times."""
    if not wanted:
        return {}
    begin, end = np.zeros((2, len(holds.places)), np.int64)
    for place, (since, until) in wanted.items():
        begin[place], end[place] = holds.rank.get(since, 0), holds.rank[until]
    blockers: dict[int, list[Stay]] = {}
    for mine, theirs in ((holds.met.first, holds.met.second), (holds.met.second, holds.met.first)):
        overlaps = (holds.begin[theirs] < end[mine]) & (begin[mine] < holds.end[theirs])
        for place, blocker in zip(mine[overlaps].tolist(), theirs[overlaps].tolist(), strict=True):
            blockers.setdefault(place, []).extend(holds.stays_at(blocker))
    return blockers


def _for_enabler(
    timeline: Timeline, stay: Stay, task: Stay, done: int
) -> Iterator[tuple[Wait, Stay | None]]:
    left, enabler = timeline.first_enablers.get(task.node) or (0, 0)
    if done < left:
        by = timeline.visits[enabler][0]
        yield Wait(stay.robot, stay.node, done, left, "enabler", by.robot, enabler), by
    if max(done, left) < task.start:
        yield Wait(stay.robot, stay.node, max(done, left), task.start, "none"), None


def _blocks(timeline: Timeline, whole: Wait, blockers: list[Stay]) -> list[tuple[Wait, Stay]]:
    """Cut the stays that collide with a robot's next node to the time that it waits."""
    blocks = []
    for blocker in set(blockers):
        start = max(blocker.held_from, whole.start)
        end = whole.end if timeline.is_final(blocker) else min(blocker.end or 0, whole.end)
        if start < end:
            wait = Wait(
                whole.robot, whole.node, start, end, "collision", blocker.robot, blocker.node
            )
            blocks.append((wait, blocker))
    return sorted(blocks, key=lambda block: block[0])


def split(
    whole: Wait, blocks: list[tuple[Wait, Stay]], preferred: int | None = None
) -> list[tuple[Wait, Stay | None]]:
    """Split a wait by its causes. If several robots block, name `preferred` or the lowest."""
    coming = list(enumerate(blocks))[::-1]
    cuts = {
        whole.start,
        whole.end,
        *(time for wait, _ in blocks for time in (wait.start, wait.end)),
    }
    present: list[tuple[bool, int, int, int]] = []
    waits: list[tuple[Wait, Stay | None]] = []
    for since, until in pairwise(sorted(cuts)):
        while coming and coming[-1][1][0].start <= since:
            at, (wait, blocker) = coming.pop()
            heappush(present, (blocker.robot != preferred, blocker.robot, wait.end, at))
        while present and present[0][2] <= since:
            heappop(present)
        wait, by = blocks[present[0][3]] if present else (whole, None)
        if waits and waits[-1][1] == by:
            waits[-1] = waits[-1][0]._replace(end=until), by
        else:
            waits.append((wait._replace(start=since, end=until), by))
    return waits


class Link(NamedTuple):
    """A stretch of one robot's time, which begins as `cause` ends."""

    robot: int
    start: int
    end: int
    tasks: list[int]
    idle: int
    """Time in it when the robot waits, though no other robot's step ends that wait."""
    cause: Wait | None
    waited_on: list[Stay]
    """The stays of the `cause` and of the idle time."""


def critical_chain(timeline: Timeline, found: list[Pause]) -> list[Link]:
    """Trace the work that sets the makespan: each link was held up by the one before it."""
    pause_on = {(pause.stay.robot, pause.stay.position): pause for pause in found}
    last_robot = max(timeline.finishes, key=timeline.finishes.__getitem__)
    stay: Stay | None = timeline.route_of(last_robot)[-2]
    links: list[Link] = []
    followed: set[Wait] = set()
    while stay:
        link, stay = _link_up_to(timeline, stay, pause_on, followed)
        links.append(link)
    return [link for link in reversed(links) if link.start < link.end or link.cause]


def _link_up_to(
    timeline: Timeline, last: Stay, pause_on: dict[tuple[int, int], Pause], followed: set[Wait]
) -> tuple[Link, Stay | None]:
    """Walk back from the end of a stay to a wait that another robot ended, and give its stay."""
    robot, end = last.robot, last.end or 0
    tasks: list[int] = []
    waited_on: list[Stay] = []
    idle = 0
    for position in range(last.position, -1, -1):
        if pause := pause_on.get((robot, position)):
            waited_on.append(pause.stay)
        for wait, by in reversed(pause.waits) if pause else ():
            # Robots that step together wait for each other, which must not be followed in circles.
            if by and by.end == wait.end and wait not in followed:
                followed.add(wait)
                return Link(robot, wait.end, end, tasks[::-1], idle, wait, waited_on), by
            idle += wait.end - wait.start
        stay = timeline.stays[robot][position]
        if stay and timeline.graph.is_task(stay.node):
            tasks.append(stay.node)
    return Link(robot, 0, end, tasks[::-1], idle, None, waited_on), None
