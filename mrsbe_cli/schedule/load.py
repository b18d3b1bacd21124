"""Loads a schedule by itself, with no instance to check it against."""

from collections.abc import Iterable, Sequence

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.files.source import Origin
from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.folding import choose
from mrsbe_cli.findings.registry import Collector
from mrsbe_cli.findings.rule_names import IGNORABLE, RuleName, ScheduleRuleName
from mrsbe_cli.instance.load import checked_names
from mrsbe_cli.parse.excerpts import Fetch, findings_of
from mrsbe_cli.schedule.plan import Plan, Step, Timed
from mrsbe_cli.schedule.read.reader import open_plan
from mrsbe_cli.schedule.rules import SCHEDULE_RULES


def read_schedule(
    source: Origin, *, ignore: Iterable[str] = ()
) -> Timed | tuple[tuple[int, ...], ...]:
    """Read a schedule in any layout that `verify` takes.

    With ``ignore=["unused-numbers"]``, any amount of other text may stand beside it.

    Returns
    -------
    tuple
        For each robot its (node, start time) pairs, or its labels if the file has no times.

    Raises
    ------
    ReadError
        If the file is missing, unreadable, a corrupt archive, or past a limit.
    InvalidFileError
        If a line cannot be read, the robots are not 0, 1, ... once each, or as many numbers were
        not read as the routes have tasks.
    """
    ignored = checked_names(ignore, IGNORABLE)
    with open_plan(source, None) as (plan, fetch):
        unused = plan.unread.fault(_count_tasks(plan.labels()), plan.form)
        is_ignored = ScheduleRuleName.UNUSED_NUMBERS in ignored
        routes = sound_routes(plan, fetch, [] if is_ignored or not unused else [unused])
    if plan.has_times:
        return tuple(tuple((step.node, step.start) for step in route) for route in routes)
    return tuple(tuple(step.node for step in route) for route in routes)


def _count_tasks(routes: list[list[int]]) -> int:
    """Count tasks with no instance at hand. Every second label is an IV, if those are largest."""
    working = [route for route in routes if len(route) > 2]
    ivs = [label for route in working for label in route[1::2]]
    lists_ivs = min(ivs, default=0) > max((max(route[::2]) for route in working), default=0)
    labels = (label for route in routes for label in (route[::2] if lists_ivs else route))
    return sum(label >= 2 * len(routes) for label in labels)


def sound_routes(plan: Plan, fetch: Fetch, unused: Sequence[Fault] = ()) -> list[list[Step]]:
    """Give each robot's steps. Raises InvalidFileError unless all were read, once a robot."""
    found = Collector()
    found.add(SCHEDULE_RULES[RuleName.SYNTAX], plan.faults.series(RuleName.SYNTAX))
    found.add(SCHEDULE_RULES[ScheduleRuleName.ROUTE], plan.faults.series(ScheduleRuleName.ROUTE))
    routes = sorted(plan.routes, key=lambda route: route.robot or 0)
    for robot, route in enumerate(routes):
        if route.robot != robot and not found.errors:
            message = f"there is no route for robot {robot}"
            fault = Fault(message, route.line, (), "count the robots from 0")
            found.add(SCHEDULE_RULES[ScheduleRuleName.ROUTE], [fault])
    if not found.errors:
        found.add(SCHEDULE_RULES[ScheduleRuleName.UNUSED_NUMBERS], unused)
    if findings := findings_of(choose(found.series), fetch, plan.faults.texts):
        raise InvalidFileError(plan.path, findings[0])
    return [[step for step in route.steps if step] for route in routes]
