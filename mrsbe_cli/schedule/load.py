"""Loads a schedule by itself, with no instance to check it against."""

import warnings

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.files.source import Origin
from mrsbe_cli.findings.collector import Collector
from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.folding import choose
from mrsbe_cli.findings.rule_names import RuleName, ScheduleRuleName
from mrsbe_cli.parse.excerpts import Fetch, findings_of
from mrsbe_cli.schedule.choice import open_plan
from mrsbe_cli.schedule.plan import Plan, Step, Timed, tasks_of
from mrsbe_cli.schedule.rules import SCHEDULE_RULES


def read_schedule(source: Origin) -> Timed | tuple[tuple[int, ...], ...]:
    """Read a schedule in any layout that `verify` takes.

    Returns
    -------
    tuple
        For each robot its (node, start time) pairs, or its labels if the file has no times.

    Raises
    ------
    ReadError
        If the file is missing, unreadable, a corrupt archive, or past a limit.
    InvalidFileError
        If a line cannot be read, or the robots are not 0, 1, ... once each.

    Warns
    -----
    UserWarning
        If routes without times stand beside at least as many unread numbers as they have tasks.
    """
    with open_plan(source, None) as (plan, fetch):
        routes = sound_routes(plan, fetch)
    if plan.has_times:
        return tuple(tuple((step.node, step.start) for step in route) for route in routes)
    tasks = sum(map(len, tasks_of(plan.labels(), None)))
    if fault := plan.unread.warning(tasks, plan.form):
        warnings.warn(f"{plan.path}:{fault.line}: {fault.message}", stacklevel=2)
    return tuple(tuple(step.node for step in route) for route in routes)


def sound_routes(plan: Plan, fetch: Fetch) -> list[list[Step]]:
    """Give each robot's steps. Raises InvalidFileError unless all were read, once a robot."""
    found = Collector()
    found.add(SCHEDULE_RULES[RuleName.SYNTAX], plan.faults.series(RuleName.SYNTAX))
    found.add(SCHEDULE_RULES[ScheduleRuleName.ROUTE], plan.faults.series(ScheduleRuleName.ROUTE))
    routes = sorted(plan.routes, key=lambda route: route.robot or 0)
    for robot, route in enumerate(routes):
        if route.robot != robot and not found.errors:
            why = f"there is no route for robot {robot}"
            if route.robot == robot - 1:
                why = f"robot {route.robot} has a second route"
            found.add(
                SCHEDULE_RULES[ScheduleRuleName.ROUTE],
                [Fault(why, route.line, (), "count the robots from 0")],
            )
    if findings := findings_of(choose(found.series), fetch, plan.faults.texts):
        raise InvalidFileError(plan.path, findings[0])
    return [[step for step in route.steps if step] for route in routes]
