"""The rules of `verify`."""

from collections.abc import Callable, Iterable
from math import inf

from mrsbe_cli.bounds.makespan import makespan_bound
from mrsbe_cli.findings.fault import Fault, Series, each
from mrsbe_cli.findings.registry import Faults, Registry, require_known
from mrsbe_cli.findings.rule_names import RuleName, ScheduleRuleName
from mrsbe_cli.schedule.deadlock import DeadlockReport, place_name
from mrsbe_cli.schedule.facts import ScheduleFacts
from mrsbe_cli.schedule.holds import ENCOUNTER
from mrsbe_cli.schedule.plan import Plan
from mrsbe_cli.schedule.route_check import Break
from mrsbe_cli.schedule.stated import claim_agrees, is_below, wrong_ends
from mrsbe_cli.schedule.timeline import Stay
from mrsbe_cli.search.engine import RAISE_LIMIT
from mrsbe_cli.text import listing, quoted, robot_listing, span, task_listing

SCHEDULE_RULES = rule = Registry()
_NODE, _TIME = 0, 1
_STILL_HELD = "a node that takes no time is still held"
_USUAL_DIGITS = 6  # Those of `%g` and of C++ streams.
_ENOUGH_TO_COUNT_DIGITS = 4


def blame_digits(fault: Fault, plan: Plan, times: Iterable[float | None], error: float) -> Fault:
    """Give a fault other help, if the digits that some times lack can account for its `error`."""
    short = [int(time) for time in times if time is not None and time in plan.abbreviated]
    if not short:
        return fault
    # Zeros at the end are not printed, so the longest time tells how many digits there were.
    digits = max(len(str(time).rstrip("0")) for time in plan.abbreviated)
    if len(plan.abbreviated) < _ENOUGH_TO_COUNT_DIGITS:
        digits = max(digits, _USUAL_DIGITS)
    if 2 * error > sum(10 ** max(len(str(time)) - digits, 0) for time in short):
        return fault
    example = quoted(plan.abbreviated[short[0]])
    note = f"the times were printed with too few digits to tell, as in {example}"
    return fault.with_note(note)._replace(help="print the times as integers, with all their digits")


def _at(stay: Stay, word: int, message: str, help: str) -> Fault:
    """Make a fault of one stay, which points at its node or its time."""
    fields = (stay.fields[word],) if stay.fields else ()
    return Fault(message, stay.line, fields, help, (stay.robot,), (stay.node,), stay.start)


def _in_time(stays: Iterable[Stay]) -> list[Stay]:
    """Order faulty stays, so that the few which a report shows are the earliest."""
    return sorted(stays, key=lambda stay: stay.start)


def _of_deadlock(deadlock: DeadlockReport, message: str, help: str) -> Fault:
    """Make a fault that points at the step which the first of the robots cannot take."""
    fault = Fault(message, help=help)
    if deadlock.blocked:
        fault = _at(deadlock.blocked[0].following, _NODE, message, help)
    return fault._replace(
        robots=tuple(one.stay.robot for one in deadlock.blocked),
        nodes=tuple(one.stay.node for one in deadlock.blocked),
        time=deadlock.time,
        notes=deadlock.notes,
    )


@rule("syntax", "A line cannot be read.", example="5 : soon")
def syntax(facts: ScheduleFacts) -> Faults:
    """A step is not a node and a start time, a time is not within 0.001 of a whole number, other
    text stands between two steps, or the file has none of the layouts that are read."""
    return facts.plan.faults.series(RuleName.SYNTAX)


@rule(
    "route",
    "A robot is missing or unknown, or its route leaves its edges.",
    example="5 : 41\n9 : 4787   # the IV from 5 to 9 is missing",
)
def route(facts: ScheduleFacts) -> Faults:
    """Every robot has one route. It runs from the robot's start to its terminal, alternating V
    nodes and IVs along the robot's own edges. A robot that lists only its start and its terminal
    is idle, which is allowed. If no route lists a start or a terminal, these are added."""
    timeline, found = facts.timeline, facts.breaks
    robots, surplus = facts.graph.robots, timeline.surplus_routes
    if facts.plan.is_refused:
        return
    if facts.is_for_another_instance:
        message = (
            f"{len(found):,} of {len(timeline.all_stays):,} steps do not fit {facts.graph.path}; "
            f"the first: {found[0].explain().message}"
        )
        yield _at(found[0].stay, _NODE, message, "is this the schedule of another instance?")
        return

    def unwanted(at: int) -> Fault:
        robot, line, _ = surplus[at]
        return Fault(
            f"there is no robot {robot}", line, (), f"the robots are {span(0, robots - 1)}"
        )

    def broken(one: Break) -> Fault:
        words = one.explain()
        return _at(one.stay, _NODE, words.message, words.help)

    yield from facts.plan.faults.series(ScheduleRuleName.ROUTE)
    yield each(range(len(surplus)), unwanted)
    absent = [r for r in range(robots) if r not in timeline.routes or not timeline.routes[r].steps]
    # A route that has a finding of its own may be the absent one.
    unassigned = len(timeline.plan.routes) - len(timeline.routes)
    if len(absent) > unassigned:
        last = timeline.plan.routes[-1].line if timeline.plan.routes else None
        line = timeline.routes[absent[0]].line if absent[0] in timeline.routes else last
        help = "an idle robot lists its start and its terminal"
        yield Fault(f"there is no route for robot {listing(absent, len(absent))}", line, (), help)
    in_time = sorted(found, key=lambda one: one.stay.start)
    yield Series(len(found), map(broken, in_time))


@rule("coverage", "A task is done never, or more than once.", example="5 : 41\n...\n5 : 44893")
def coverage(facts: ScheduleFacts) -> Faults:
    """Every task stands exactly once in all the routes together."""
    timeline = facts.timeline
    if facts.is_for_another_instance:
        return
    if skipped := timeline.skipped_tasks:
        reaching, tasks = facts.graph.moves.reach
        robots = reaching[tasks == skipped[0]].tolist()
        help = f"task {skipped[0]} is in the reach of robot {listing(robots, len(robots))}"
        line = timeline.routes[robots[0] if robots else 0].line
        message = f"no robot does {task_listing(skipped)}"
        yield Fault(message, line, (), help if robots else "no robot reaches it either")

    def again(stay: Stay) -> Fault:
        first = timeline.visits[stay.node][0]
        message = (
            f"robot {stay.robot} does task {stay.node} again {timeline.when(stay)}; "
            f"robot {first.robot} did it {timeline.when(first)}"
        )
        return _at(stay, _NODE, message, "keep one of the visits")

    yield Series(len(timeline.repeated_tasks), map(again, _in_time(timeline.repeated_tasks)))


@rule(
    "duration",
    "A node is left before its time is up.",
    example="5 : 41\n45 : 4040   # task 5 takes 4000",
)
def duration(facts: ScheduleFacts) -> Faults:
    """A robot holds a node from its start time until the next node's start time, and that stay
    lasts at least the node's time. The terminal is never left."""
    timeline = facts.timeline

    def describe(stay: Stay) -> Fault:
        following, left = (
            timeline.stays[stay.robot][stay.position + 1],
            stay.start + (stay.time or 0),
        )
        name = place_name(facts.graph, stay)
        message = (
            f"robot {stay.robot} enters {name} at time {stay.start:,} and leaves at "
            f"{stay.end:,}, but the node takes {stay.time:,}"
        )
        help = f"start the next node at {left} or later"
        next_given = stay.end
        if facts.plan.times_from == "moves-filled" and following and following.move:
            message += f" and {following.name} takes {following.time:,}"
            help = f"start node {following.move.head} at {left + (following.time or 0)} or later"
            next_given = following.end
        fault, lacking = _at(stay, _TIME, message, help), left - (stay.end or 0)
        return blame_digits(fault, facts.plan, (stay.start, next_given), lacking)

    if facts.checks_times:
        yield Series(len(timeline.short_stays), map(describe, _in_time(timeline.short_stays)))


@rule(
    "stated-end",
    "A step's stated end is before its work is done, or after the robot has left.",
    example="robot,node,start,end\n0,5,41,42   # task 5 takes 4000",
)
def stated_end(facts: ScheduleFacts) -> Faults:
    """An `end` column or key may mean the end of the work or the end of the stay, so any time
    between the two is accepted. A terminal's end is free. One program writes all the ends, so the
    wrong ones share one finding."""
    wrong = list(wrong_ends(facts.timeline)) if facts.checks_times else []
    if wrong:
        stay, stated, why, earliest, latest = wrong[0]
        message = f"robot {stay.robot} is said to end {stay.name} at {quoted(stated)}, but {why}"
        if len(wrong) > 1:
            message += f" ({len(wrong):,} ends are wrong in all)"
        help = f"write the end of the work or of the stay, here {span(earliest, latest)}"
        yield _at(stay, _NODE, message, help)


def _instant_deadlocks(
    facts: ScheduleFacts, name: str, describe: Callable[[DeadlockReport], Fault]
) -> Series:
    found = [deadlock for deadlock in facts.instant_deadlocks if deadlock.rule == name]
    return each(range(len(found)), lambda at: describe(found[at]))


def _too_early_in_any_order(deadlock: DeadlockReport) -> Fault:
    steps = f"the steps of {robot_listing(deadlock.robots)} at time {deadlock.time:,}"
    return _of_deadlock(deadlock, f"in any order of {steps}, a task starts too early", _STILL_HELD)


def _passing_through(deadlock: DeadlockReport) -> Fault:
    robots = robot_listing(deadlock.robots, 4)
    message = f"{robots} would have to pass through each other at {deadlock.time:,}"
    return _of_deadlock(deadlock, message, _STILL_HELD)._replace(until=deadlock.time)


@rule(
    "enabling",
    "A task starts before any of its enablers has been left.",
    example="10 : 827   # its enablers 9, 11 and 13 all come later",
)
def enabling(facts: ScheduleFacts) -> Faults:
    """A task starts no earlier than the moment at which some robot leaves one of its enablers. A
    start node is left when its robot's next node starts. This holds within one instant too, so a
    task cannot be enabled by one that comes later on its own route."""
    timeline = facts.timeline

    def describe(at: int) -> Fault:
        stay, first = early[at]
        enablers = timeline.enablers(stay.node)
        why = f"its first enabler, node {first[1]}, is left at {first[0]:,}" if first else ""
        message = (
            f"robot {stay.robot} starts task {stay.node} at time {stay.start:,}, but "
            f"{why or 'none of its enablers is ever left'}"
        )
        help = f"one of these must be left first: {listing(enablers, len(enablers), 8)}"
        fault, left = _at(stay, _TIME, message, help), first[0] if first else inf
        return blame_digits(fault, facts.plan, (stay.start, left), left - stay.start)

    if facts.checks_times:
        early = sorted(timeline.early_stays, key=lambda item: item[0].start)
        yield each(range(len(early)), describe)
        yield _instant_deadlocks(facts, "enabling", _too_early_in_any_order)


@rule(
    "collision",
    "Two overlapping stays collide under f.",
    example="Robot: 0\n12 : 100\n...\nRobot: 1\n13 : 200   # the instance lists 12 0 13 1",
)
def collision(facts: ScheduleFacts) -> Faults:
    """Stays of two robots that overlap must not collide under f. Touching end points do not
    overlap. A start is held from time 0 and a terminal for good. A node that takes no time is
    still held, so robots cannot pass through each other within one instant. One listed collision
    is reported once, at the first moment it happens, with the time until which the two robots go
    on colliding."""
    if not facts.checks_times:
        return
    stays, (rows, firsts, seconds) = facts.holds.stays, facts.holds.distinct_clashes

    def describe(at: int) -> Fault:
        return _collision(facts, int(rows[at]), stays[firsts[at]], stays[seconds[at]])

    yield each(range(len(rows)), describe)
    yield _instant_deadlocks(facts, "collision", _passing_through)


def _collision(facts: ScheduleFacts, row: int, first: Stay, second: Stay) -> Fault:
    """Word the collision that begins as the `second` stay does."""
    time = second.held_from
    since, end = facts.encounters.around(first.robot, second.robot, time)
    until = None if end == inf else int(end)
    stretch = f"from {since:,} on" if until is None else f"from {since:,} until {until:,}"
    message = f"{robot_listing(sorted((first.robot, second.robot)))} collide "
    message += f"at {time:,}" if since == until else stretch
    names = [place_name(facts.graph, stay) for stay in (second, first)]
    occasion = (
        f"at {time:,}, robot {second.robot} on {names[0]} meets robot {first.robot} on {names[1]}"
    )
    notes = (str(facts.graph.cite("collisions", row)),)
    held = f"robot {first.robot} holds {names[1]}"
    if first.line:
        held += f" (line {first.line})"
    if first.is_at_start:
        held += " from time 0"
    if facts.timeline.is_final(first):
        held += " for good"
    # No length is given: a robot that waits meets the other at later nodes than it does now.
    help = f"{held}; one must wait for as long as the other is in its way"
    robots, nodes = (second.robot, first.robot), (second.node, first.node)
    fault = _at(second, _NODE, message, help)._replace(kind=ENCOUNTER, occasion=occasion)
    fault = fault._replace(robots=robots, nodes=nodes, time=time, notes=notes, until=until)
    return blame_digits(fault, facts.plan, (since, end), end - since)


@rule(
    "deadlock",
    "No start times fit routes that were given without times.",
    example="0,4,5,1\n2,7,6,3   # task 5 needs 6 done, and 6 needs 5",
)
def deadlock(facts: ScheduleFacts) -> Faults:
    """However the robots wait for one another, they get stuck. This is proved by a search, not
    guessed. The finding names as few robots as it can, and then the furthest that they were seen
    to get: first the robots that wait for each other, and then those that queue behind them."""
    if facts.deadlock:
        robots, summary = robot_listing(facts.deadlock.robots), facts.deadlock.summary
        message = f"no timing gets {robots} to the end" + (f": {summary}" if summary else "")
        help = "change the order of the tasks, or who does them"
        yield _of_deadlock(facts.deadlock, message, help)


@rule("undecided", "A search passed its limit.", example="mrsbe verify cell.txt routes.txt")
def undecided(facts: ScheduleFacts) -> Faults:
    """The schedule may be valid or not, and the exit code is 2. The limit counts steps, so the
    answer is the same on every machine. MRSBE_MAX_STEPS raises it."""
    if facts.undecided:
        yield Fault(f"undecided {facts.undecided}: {facts.budget.excuse}", help=RAISE_LIMIT)


@rule(
    "unused-numbers",
    "As many words with a digit were not read as the instance has tasks.",
    example='{"routes": [[0, 4, 5, 1], [2, 6, 3]], "times": [[0, 1, 2, 3], [0, 1, 2]]}',
)
def unused_numbers(facts: ScheduleFacts) -> Faults:
    """They may be your start times, or a second schedule, and nothing has checked them. Text above
    a timed schedule, comments, and further fields of a step with a start are not counted. If the
    words are only a log, give `--ignore unused-numbers`."""
    plan = facts.plan
    has_reading_fault = any(map(plan.faults.series, (RuleName.SYNTAX, ScheduleRuleName.ROUTE)))
    if not has_reading_fault and (fault := plan.unread.fault(facts.graph.tasks, plan.form)):
        yield fault


@rule(
    "claimed-makespan",
    "The file states a makespan that is not the schedule's.",
    example="1 : 44854\nMakespan: 44000",
    severity="warning",
)
def claimed_makespan(facts: ScheduleFacts) -> Faults:
    """The last makespan that the file states counts; with none, the last cost or objective. The
    real makespan is the latest start of a terminal. Beside routes without times, a stated one must
    not lie below the instance's lower bound."""
    plan, makespan = facts.plan, facts.timeline.makespan
    for line, stated in plan.claims if facts.has_makespan and not plan.is_retimed else ():
        if plan.times_from == "found":
            bound = makespan_bound(facts.graph).time
            is_wrong, truth = is_below(stated, bound), f"no schedule ends before {bound:,}"
        else:
            is_wrong, truth = not claim_agrees(stated, makespan), f"the makespan is {makespan:,}"
        if is_wrong:
            help = "state the latest start of a terminal, or name the number otherwise"
            yield Fault(f"the file states {quoted(stated)}, but {truth}", line, (), help)
            return


require_known("a name in ScheduleRuleName", ScheduleRuleName, SCHEDULE_RULES)
