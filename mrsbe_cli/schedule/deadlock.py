"""Says where robots are stuck: who stands where, and what each waits for."""

import os
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from mrsbe_cli.model.collisions import CollisionFunction
from mrsbe_cli.model.graph import Citation, Graph
from mrsbe_cli.schedule.timeline import Stay, Timeline
from mrsbe_cli.search.instance_index import has
from mrsbe_cli.search.tracks import Tracks
from mrsbe_cli.text import count, robot_listing

_MOST_ROBOTS_TOLD, _MOST_ENABLERS_TOLD = 12, 4
_LONGEST_NOTE = 150


class Stuck(NamedTuple):
    """A robot that can never leave `node`. The causes mean what they do in a `Wait`.

    With ``"collision"``, its next node collides with `by_robot` on `by_node`. With ``"enabler"``,
    its next node is a task that `by_robot` has yet to enable by leaving `by_node`. That may be the
    robot itself, and both are ``None`` if no route leaves an enabler.
    """

    robot: int
    node: int
    cause: Literal["collision", "enabler"]
    by_robot: int | None
    by_node: int | None


class Blocked(NamedTuple):
    """A stuck robot's stay, the stay that it cannot get to, and the stay that is the cause."""

    stay: Stay
    following: Stay
    cause: Literal["collision", "enabler"]
    by: Stay | None

    @property
    def stuck(self) -> Stuck:
        by_robot, by_node = (self.by.robot, self.by.node) if self.by else (None, None)
        return Stuck(self.stay.robot, self.stay.node, self.cause, by_robot, by_node)


class DeadlockReport(NamedTuple):
    """A deadlock, as data and in words."""

    robots: list[int]
    """The smallest set of robots for which the search proved that not all can finish."""
    blocked: list[Blocked]
    """Those that wait for each other come first, and then those that queue behind them."""
    summary: str
    notes: tuple[str, ...]
    rule: str = "deadlock"
    time: int | None = None
    """For a deadlock among the steps of one instant, that instant."""


def cite_collision(graph: Graph, first: Stay, second: Stay) -> Citation:
    """Quote the first listed collision behind two stays."""
    row = next(
        row
        for row, _, node, robot in CollisionFunction(graph).opponents(first.node, first.robot)
        if robot == second.robot and node in second.end_points
    )
    return graph.cite("collisions", row)


def cite_cause(graph: Graph, following: Stay, cause: str, by: Stay | None) -> Citation:
    """Quote the line of the instance that keeps a robot from its next stay."""
    if cause == "collision" and by:
        return cite_collision(graph, following, by)
    return graph.cite("enablers", graph.enabling.row_of(following.node))


def place_name(graph: Graph, stay: Stay) -> str:
    if stay.move or graph.is_task(stay.node):
        return stay.name if stay.move else f"task {stay.node}"
    return f"its {graph.kind(stay.node)} (node {stay.node})"


def describe_deadlock(
    timeline: Timeline,
    tracks: Tracks,
    at: Sequence[int],
    stays: Mapping[int, Sequence[Stay]],
    robots: Collection[int],
) -> DeadlockReport:
    """Describe the deadlock of `robots`. `at` has the position of each on its track.

    `stays` has, by robot, the stay at each position of its track.
    """
    here = [stays[track.robot][position] for track, position in zip(tracks, at, strict=True)]
    found = (
        _find_blocker(timeline, tracks, at, index, here, stays, robots) for index in range(len(at))
    )
    by_robot = {blocked.stay.robot: blocked for blocked in found if blocked}
    roots, queue = _roots_and_queue(by_robot, robots)
    blocked = [by_robot[robot] for robot in (*(r for root in roots for r in root), *queue)]
    summary = "; ".join(_root_text(timeline, [by_robot[r] for r in root]) for root in roots[:3])
    notes = [_note(timeline, one) for one in blocked[:_MOST_ROBOTS_TOLD]]
    if queue and (first := len(blocked) - len(queue)) < len(notes):
        verb = "queues" if len(queue) == 1 else "queue"
        notes.insert(first, f"{robot_listing(queue)} {verb} behind that:")
    if len(blocked) > _MOST_ROBOTS_TOLD:
        more = count(len(blocked) - _MOST_ROBOTS_TOLD, "more robot")
        notes.append(f"and {more}; --format json lists them all")
    return DeadlockReport(sorted(robots), blocked, summary, tuple(notes))


def _note(timeline: Timeline, blocked: Blocked) -> str:
    """Write the line on one stuck robot. One that is too long lists and quotes less."""
    graph, stay = timeline.graph, blocked.stay
    source = cite_cause(graph, *blocked[1:])
    with_name = source._replace(path=os.path.basename(source.path))
    choices = [(_MOST_ENABLERS_TOLD, str(source)), (_MOST_ENABLERS_TOLD, str(with_name))]
    choices += [(2, str(with_name)), (2, with_name.place), (1, with_name.place)]
    for most, cited in choices:
        reason = waiting_reason(timeline, blocked, most)
        note = f"robot {stay.robot} on {place_name(graph, stay)} {reason} ({cited})"
        if len(note) <= _LONGEST_NOTE:
            break
    return note


def _find_blocker(
    timeline: Timeline,
    tracks: Tracks,
    at: Sequence[int],
    index: int,
    here: Sequence[Stay],
    stays: Mapping[int, Sequence[Stay]],
    robots: Collection[int],
) -> Blocked | None:
    """Find what keeps one robot from its next step, preferring a blocker among `robots`."""
    track, position, stay = tracks[index], at[index], here[index]

    def blocker_at(position: int) -> Stay | None:
        candidates = [here[o] for o, bits in track.conflicts[position].items() if has(bits, at[o])]
        return min(
            candidates,
            key=lambda blocker: (blocker.robot not in robots, blocker.robot),
            default=None,
        )

    # Robots never step into a collision, so if this one collides already, it is at its start.
    if blocker := blocker_at(position):
        return Blocked(stay, stay, "collision", blocker)
    if position == track.last:
        return None
    following = stays[track.robot][position + 1]
    if blocker := blocker_at(position + 1):
        return Blocked(stay, following, "collision", blocker)
    needs = track.needs.get(position + 1)
    if needs is None or any(at[other] > enabler for other, enabler in needs):
        return None
    reached = {stay.robot: stay.position for stay in here}

    def remoteness(enabler: Stay) -> tuple[bool, bool, int]:
        """Prefer an enabler on the route of another deadlocked robot, and then the nearest."""
        steps_to_go = enabler.position - reached.get(enabler.robot, 0)
        return enabler.robot == stay.robot, enabler.robot not in robots, steps_to_go

    by = min(_enablers(timeline, following), key=remoteness, default=None)
    return Blocked(stay, following, "enabler", by)


def _enablers(timeline: Timeline, task: Stay) -> Iterator[Stay]:
    """List the first visit to each enabler of a task. A terminal enables nothing."""
    for node in timeline.enablers(task.node):
        if node != task.node and timeline.graph.kind(node) != "terminal":
            yield from timeline.visits.get(node, ())[:1]


def _roots_and_queue(
    blocked: Mapping[int, Blocked], robots: Collection[int]
) -> tuple[list[list[int]], list[int]]:
    """Split the stuck robots into the roots of the deadlock, and a queue behind those.

    A root is a ring of robots that wait for each other, or one robot whose blocker is not stuck.
    The queue has the robots that wait for a root, directly or through others, the nearest first.
    """
    waits_for = {robot: one.by.robot if one.by else None for robot, one in blocked.items()}
    roots, seen = [], set()
    for first in sorted(robots):
        walk: list[int] = []
        robot: int | None = first
        while robot is not None and robot in blocked and robot not in seen:
            seen.add(robot)
            walk.append(robot)
            robot = waits_for[robot]
        if robot is not None and robot in walk:
            roots.append(walk[walk.index(robot) :])
        elif walk and robot not in blocked:
            roots.append(walk[-1:])
    return roots, _queue_behind(roots, waits_for)


def _queue_behind(roots: list[list[int]], waits_for: Mapping[int, int | None]) -> list[int]:
    listed = [robot for root in roots for robot in root]
    at_roots, behind = set(listed), dict[int | None, list[int]]()
    for robot, other in waits_for.items():
        if robot not in at_roots:
            behind.setdefault(other, []).append(robot)
    for robot in listed:  # The list grows as it is walked, so the nearest come first.
        listed += behind.get(robot, ())
    return listed[len(at_roots) :]


def _root_text(timeline: Timeline, root: list[Blocked]) -> str:
    robots, (stay, following, cause, by) = [one.stay.robot for one in root], root[0]
    if following == stay:
        return "their starts collide"
    if len(root) == 2:
        return f"{robot_listing(robots)} wait for each other"
    if len(root) > 2:
        return f"{robot_listing(robots)} wait in a ring, each for the next"
    if by and cause == "collision":
        where = place_name(timeline.graph, by)
        return f"robot {by.robot} stays on {where}, in the way of robot {stay.robot}"
    return f"robot {stay.robot} gets to task {following.node} before any enabler of it"


def waiting_reason(timeline: Timeline, blocked: Blocked, most: int = _MOST_ENABLERS_TOLD) -> str:
    """Say what a stuck robot waits for, in words that follow its name."""
    graph, (stay, following, cause, by) = timeline.graph, blocked
    if cause != "collision" or not by:
        choices = _enabler_choices(timeline, blocked, most)
        return f"waits for an enabler of task {following.node}: {choices}"
    blocker = f"robot {by.robot} on {place_name(graph, by)}"
    if following == stay:
        return f"collides with {blocker}"
    return f"is barred from {graph.describe(following.end_points[1])} by {blocker}"


def _enabler_choices(timeline: Timeline, blocked: Blocked, most: int) -> str:
    """List the first enablers that a stuck robot waits for, by the route that each is on."""
    enablers = sorted(
        _enablers(timeline, blocked.following), key=lambda enabler: enabler != blocked.by
    )
    by_robot: dict[int, list[int]] = {}
    for enabler in enablers[:most]:
        by_robot.setdefault(enabler.robot, []).append(enabler.node)
    parts = []
    for robot, nodes in by_robot.items():
        is_own = robot == blocked.stay.robot
        where = "later on its own route" if is_own else f"on robot {robot}'s route"
        parts.append(f"{' or '.join(map(str, nodes))} {where}")
    if len(enablers) > most:
        parts.append(f"and {len(enablers) - most:,} more")
    return ", ".join(parts) or "no route leaves one"
