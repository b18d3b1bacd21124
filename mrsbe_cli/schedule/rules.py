"""The rules of `verify`."""

from mrsbe_cli.findings import Fault, Series, each
from mrsbe_cli.instance import as_listed
from mrsbe_cli.rules.registry import Faults, Registry
from mrsbe_cli.schedule.route_check import breaks
from mrsbe_cli.schedule.sweep import clashes
from mrsbe_cli.schedule.timeline import Stay, Timeline
from mrsbe_cli.text import listing, span, task_listing

SCHEDULE_RULES = rule = Registry()
_NODE, _TIME = (0,), (-1,)


def _at(timeline: Timeline, stay: Stay, fields: tuple[int, ...], message: str, help: str) -> Fault:
    return Fault(message, stay.line, fields if timeline.plan.points_at_words else (), help)


@rule("syntax", "A line cannot be read.", example="5 : soon")
def syntax(timeline: Timeline) -> Faults:
    """A schedule has a line `Robot: r` for each robot, and below it lines `node : start time`
    of whole numbers. In the JSON form, a value is missing or of the wrong type."""
    return timeline.plan.faults.series("syntax")


@rule(
    "route",
    "A robot is missing or unknown, or its route leaves its edges.",
    example="5 : 41\n9 : 4787   # the IV from 5 to 9 is missing",
)
def route(timeline: Timeline) -> Faults:
    """Every robot has one route. It runs from the robot's start to its terminal, alternating V
    nodes and IVs along the robot's own edges. A robot that lists only its start and its terminal
    is idle, which is allowed."""
    robots, surplus = timeline.instance.robots, timeline.surplus_routes

    def unwanted(at: int) -> Fault:
        robot, line, _ = surplus[at]
        if robot in timeline.routes:
            return Fault(f"robot {robot} has a second route", line, (), "give a robot one route")
        return Fault(
            f"there is no robot {robot}", line, (), f"the robots are {span(0, robots - 1)}"
        )

    yield each(range(len(surplus)), unwanted)
    absent = [r for r in range(robots) if r not in timeline.routes or not timeline.routes[r].steps]
    if len(absent) > len(timeline.plan.routes) - len(timeline.routes):
        last = timeline.plan.routes[-1].line if timeline.plan.routes else None
        line = timeline.routes[absent[0]].line if absent[0] in timeline.routes else last
        help = "an idle robot lists its start and its terminal"
        yield Fault(f"there is no route for robot {listing(absent, len(absent))}", line, (), help)
    found = breaks(timeline)
    yield Series(len(found), (_at(timeline, b.stay, _NODE, b.message, b.help) for b in found))


@rule("coverage", "A task is done never, or more than once.", example="5 : 41\n...\n5 : 44893")
def coverage(timeline: Timeline) -> Faults:
    """Every task stands exactly once in all the routes together."""
    if skipped := timeline.skipped_tasks:
        robots = timeline.instance.reached_by(skipped[0])
        help = f"task {skipped[0]} is in the reach of robot {listing(robots, len(robots))}"
        line = timeline.routes[robots[0] if robots else 0].line
        message = f"no robot does {task_listing(skipped)}"
        yield Fault(message, line, (), help if robots else "no robot reaches it either")

    def again(stay: Stay) -> Fault:
        first = timeline.visits[stay.node][0]
        message = (
            f"robot {stay.robot} does task {stay.node} again at time {stay.start}; "
            f"robot {first.robot} did it at time {first.start}"
        )
        return _at(timeline, stay, _NODE, message, "keep one of the visits")

    yield Series(len(timeline.repeated_tasks), map(again, timeline.repeated_tasks))


@rule(
    "duration",
    "A node is left before its time is up.",
    example="5 : 41\n45 : 4040   # task 5 takes 4000",
)
def duration(timeline: Timeline) -> Faults:
    """A robot holds a node from its start time until the next node's start time, and that stay
    lasts at least the node's time. The terminal is never left."""

    def describe(stay: Stay) -> Fault:
        message = (
            f"robot {stay.robot} enters node {stay.node} at time {stay.start} and leaves at "
            f"{stay.end}, but the node takes {stay.time}"
        )
        help = f"start the next node at {stay.start + (stay.time or 0)} or later"
        return _at(timeline, stay, _TIME, message, help)

    yield Series(len(timeline.short_stays), map(describe, timeline.short_stays))


@rule(
    "enabling",
    "A task starts before any of its enablers has been left.",
    example="10 : 827   # its enablers 9, 11 and 13 all come later",
)
def enabling(timeline: Timeline) -> Faults:
    """A task starts no earlier than the moment at which some robot leaves one of its enablers. A
    start node is left when its robot's next node starts."""

    def describe(at: int) -> Fault:
        stay, first = timeline.early_stays[at]
        enablers = timeline.instance.enablers(stay.node)
        why = f"its first enabler, node {first[1]}, is left at {first[0]}" if first else ""
        message = (
            f"robot {stay.robot} starts task {stay.node} at time {stay.start}, but "
            f"{why or 'none of its enablers is ever left'}"
        )
        help = f"one of these must be left first: {listing(enablers, len(enablers), 8)}"
        return _at(timeline, stay, _TIME, message, help)

    yield each(range(len(timeline.early_stays)), describe)


@rule(
    "collision",
    "Two overlapping stays collide under f.",
    example="Robot: 0\n12 : 100\n...\nRobot: 1\n13 : 200   # the instance lists 12 0 13 1",
)
def collision(timeline: Timeline) -> Faults:
    """Stays of two robots that overlap for a positive time must not collide under f. Touching end
    points do not overlap, and a terminal is held until the makespan. One listed collision is
    reported once, at the first moment it happens."""
    instance, pairs = timeline.instance, clashes(timeline)

    def describe(at: int) -> Fault:
        first, second = pairs[at]
        cause = instance.collision_causes(first.node, first.robot, second.node, second.robot)[0]
        message = (
            f"robot {second.robot} on node {second.node} collides with robot {first.robot} on node "
            f"{first.node} from time {second.start} to {min(first.end or 0, second.end or 0)}; "
            f"{instance.path}:{cause.line} lists `{as_listed(cause)}`"
        )
        where = f" (line {first.line})" if first.line else ""
        help = (
            f"robot {first.robot} holds node {first.node}{where} until {first.end}; one must wait"
        )
        return _at(timeline, second, _NODE, message, help)

    yield each(range(len(pairs)), describe)
