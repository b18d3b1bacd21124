"""Checks a schedule against an instance."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple, SupportsIndex

from mrsbe_cli.bounds.makespan import makespan_bound
from mrsbe_cli.errors import InvalidFileError, check_switches
from mrsbe_cli.files.source import Origin
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.findings.folding import Shown, choose
from mrsbe_cli.findings.registry import Collector
from mrsbe_cli.findings.rule_names import IGNORABLE, RuleName, ScheduleRuleName
from mrsbe_cli.instance.instance import Instance, as_instance, graph_of
from mrsbe_cli.instance.load import checked_names
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.parse.excerpts import Fetch, findings_of, no_lines
from mrsbe_cli.parse.fault_log import findings_wanted
from mrsbe_cli.schedule.complete import tracks_of, with_times
from mrsbe_cli.schedule.deadlock import Stuck
from mrsbe_cli.schedule.facts import ScheduleFacts
from mrsbe_cli.schedule.plan import Plan, Route, Step, Timed, TimesFrom
from mrsbe_cli.schedule.read.reader import Schedule, open_plan
from mrsbe_cli.schedule.rules import SCHEDULE_RULES
from mrsbe_cli.schedule.timeline import Timeline
from mrsbe_cli.schedule.waits import Pause, Wait, pauses
from mrsbe_cli.search.timing import earliest_times
from mrsbe_cli.search.tracks import Order


class RobotUse(NamedTuple):
    """How a robot spends the time until it reaches its terminal, at `finish`.

    `service`, `travel`, `waiting` and the start node's own time add up to `finish`.
    """

    robot: int
    tasks: int
    service: int
    travel: int
    waiting: int
    finish: int


class Verdict(NamedTuple):
    """The verdict on one schedule. It is true if the schedule is valid.

    Attributes
    ----------
    valid
        No errors; under ``strict``, no warnings either.
    makespan
        The latest start of a terminal; ``None`` unless every robot ends at its own.
    lower_bound, bound_argument
        The instance's makespan bound, and in a few words what sets it. Both are ``None`` for an
        invalid schedule.
    errors, warnings
        All faults, also those folded into a finding or left out by ``max_findings``.
    undecided
        Whether a search passed its limit before it could tell. Then `valid` is false.
    times
        ``"given"``; ``"moves-filled"`` if the schedule lists no IV; ``"found"`` if it has no times.
    rounded
        How many times were rounded to whole numbers.
    per_robot, waits, routes
        Empty for an invalid schedule. `routes` has each robot's (node, start time) pairs.
    stuck
        For routes that deadlock: the robots that wait for each other, then those behind them.
    first_line, last_line
        The lines of the schedule that was judged; ``None`` if it has no file, or none was found.
    unread_lines
        How many lines hold text that was not read, such as a log, comments or other JSON keys.
    retimed
        Whether the schedule had times that were set aside.
    depots_added
        Whether the routes listed only tasks, so that starts and terminals were added.
    """

    path: str
    valid: bool
    makespan: int | None
    findings: tuple[Finding, ...]
    errors: int
    lower_bound: int | None = None
    per_robot: tuple[RobotUse, ...] = ()
    warnings: int = 0
    undecided: bool = False
    times: TimesFrom = "given"
    rounded: int = 0
    waits: tuple[Wait, ...] = ()
    routes: Timed = ()
    bound_argument: str | None = None
    stuck: tuple[Stuck, ...] = ()
    first_line: int | None = None
    last_line: int | None = None
    unread_lines: int = 0
    retimed: bool = False
    depots_added: bool = False

    def __bool__(self) -> bool:
        return self.valid


class CheckedSchedule(NamedTuple):
    """A verdict, with what pictures and explanations need."""

    verdict: Verdict
    facts: ScheduleFacts
    pauses: list[Pause]
    shown: Sequence[Shown]
    """The fault behind each of the verdict's findings."""


class VerifyOptions(NamedTuple):
    """The arguments of `verify` that bear on its verdict."""

    max_findings: int | None = None
    strict: bool = False
    retime: bool = False
    ignore: Collection[str] = ()


_DEFAULTS = VerifyOptions()


def verify(
    instance: Instance | Origin,
    schedule: Schedule,
    *,
    max_findings: SupportsIndex | None = None,
    strict: bool = False,
    retime: bool = False,
    ignore: Iterable[str] = (),
) -> Verdict:
    """Check a schedule. For routes without times, find the times.

    Parameters
    ----------
    instance
        An `Instance`, or what `read_instance` takes.
    schedule
        A path, ``"-"`` or a stream. Or routes in memory, in a list or in a dict by robot: for
        each robot its ``(node, start time)`` pairs, a dict from node to start time, or only its
        labels.
    max_findings, strict
        As for `validate`.
    retime
        Whether to set the schedule's times aside, and treat its routes as bare ones.
    ignore
        ``"unused-numbers"``, ``"claimed-makespan"``, and what `read_instance` takes.

    Raises
    ------
    ReadError
        If the file is missing, unreadable, a corrupt archive, or past a limit.
    """
    check_switches(strict=strict, retime=retime)
    ignored = checked_names(ignore, IGNORABLE)
    graph = graph_of(as_instance(instance, ignored.difference(IGNORABLE)))
    return judge(
        graph, schedule, VerifyOptions(findings_wanted(max_findings), strict, retime, ignored)
    )


def judge(graph: Graph, schedule: Schedule, options: VerifyOptions) -> Verdict:
    """Give the verdict on a schedule, also if its file is of another kind."""
    try:
        return check_schedule(graph, schedule, options).verdict
    except InvalidFileError as error:
        return unreadable(error, options.max_findings)


def unreadable(error: InvalidFileError, max_findings: int | None) -> Verdict:
    finding = error.finding._replace(rule=RuleName.SYNTAX.value)
    return Verdict(error.path, False, None, (finding,)[:max_findings], 1)


def check_schedule(
    graph: Graph, schedule: Schedule, options: VerifyOptions = _DEFAULTS
) -> CheckedSchedule:
    """Read and verify a schedule. Raises InvalidFileError if its file is of another kind."""
    with open_plan(schedule, graph.task_labels, options.max_findings, options.retime) as opened:
        facts = ScheduleFacts(graph, opened[0])
        verdict, shown = _verdict(facts, opened[1], options.max_findings, options.ignore)
    if options.strict and verdict.warnings:
        verdict = verdict._replace(valid=False)
    if not verdict:
        return CheckedSchedule(verdict, facts, [], shown)
    timeline = facts.timeline
    found, bound = pauses(timeline, facts.holds), makespan_bound(graph)
    verdict = verdict._replace(
        lower_bound=bound.time,
        bound_argument=bound.argument,
        per_robot=tuple(robot_use(timeline, robot) for robot in timeline.stays),
        waits=tuple(wait for pause in found for wait, _ in pause.waits),
        routes=_timed(timeline),
    )
    return CheckedSchedule(verdict, facts, found, shown)


def verdict_on_routes_alone(checked: CheckedSchedule) -> Verdict | None:
    """Verify a faulty schedule again without its times. None unless only those are at fault."""
    facts = checked.facts
    has_own_times = facts.plan.has_times and facts.plan.times_from != "found"
    has_other_faults = not facts.routes_are_sound or facts.plan.faults.series(
        ScheduleRuleName.ROUTE
    )
    if not has_own_times or has_other_faults or not checked.verdict.errors:
        return None
    plan = Plan(facts.plan.path)
    plan.has_times = False
    for robot in facts.timeline.stays:
        numbered = enumerate(facts.timeline.route_of(robot), 1)
        plan.routes.append(Route(robot, None, [Step(stay.node, at, None) for at, stay in numbered]))
    return _verdict(ScheduleFacts(facts.graph, plan), no_lines, 0)[0]


def confirm(graph: Graph, routes: list[list[tuple[int, int]]], order: Order | None) -> Timed | None:
    """Verify routes that a search has found, and return them if they are valid.

    With an order, each step is first moved as early as that allows.
    """
    plan = Plan("<routes>")
    for robot, route in enumerate(routes):
        plan.routes.append(Route(robot, None, [Step(node, start, None) for node, start in route]))
    if order:
        timeline = Timeline(graph, plan)
        with_times(timeline, earliest_times(tracks_of(timeline), order))
    facts = ScheduleFacts(graph, plan)
    return _timed(facts.timeline) if _verdict(facts, no_lines, 0)[0] else None


def _verdict(
    facts: ScheduleFacts, fetch: Fetch, max_findings: int | None, ignore: Collection[str] = ()
) -> tuple[Verdict, Sequence[Shown]]:
    plan, timeline = facts.plan, facts.timeline
    found = Collector(max_findings)
    for rule in SCHEDULE_RULES.values():
        if rule.name not in ignore or rule.name not in IGNORABLE:
            found.run(rule, facts)
    errors = found.errors
    shown = choose(found.series, max_findings)
    findings = findings_of(shown, fetch, plan.faults.texts)
    if not plan.has_times:  # Its steps have numbers in the place of times.
        findings = tuple(finding._replace(time=None) for finding in findings)
    verdict = Verdict(
        path=plan.path,
        valid=not errors,
        makespan=timeline.makespan if facts.has_makespan else None,
        findings=findings,
        errors=errors,
        warnings=found.warnings,
        undecided=bool(facts.undecided) and errors == 1,
        times=plan.times_from if plan.has_times else "found",
        rounded=plan.rounded,
        stuck=tuple(one.stuck for one in facts.deadlock.blocked) if facts.deadlock else (),
        first_line=plan.lines[0] if plan.lines else None,
        last_line=plan.lines[-1] if plan.lines else None,
        unread_lines=len(plan.unread.lines),
        retimed=plan.is_retimed,
        depots_added=plan.depots_added,
    )
    return verdict, shown


def _timed(timeline: Timeline) -> Timed:
    routes = map(timeline.route_of, timeline.stays)
    return tuple(tuple((stay.node, stay.start) for stay in route) for route in routes)


def robot_use(timeline: Timeline, robot: int) -> RobotUse:
    stays = timeline.route_of(robot)
    services = [stay.time or 0 for stay in stays if timeline.graph.is_task(stay.node)]
    travel = sum(stay.time or 0 for stay in stays if stay.move)
    finish = timeline.finishes[robot]
    waiting = finish - sum(services) - travel - (stays[0].time or 0)
    return RobotUse(robot, len(services), sum(services), travel, waiting, finish)
