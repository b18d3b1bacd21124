"""Checks a schedule against an instance."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple, cast

from mrsbe_cli.collect import Collector, Fetch
from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.findings import Finding
from mrsbe_cli.instance import Instance
from mrsbe_cli.model.bound import makespan_lower_bound
from mrsbe_cli.read.source import Origin, Source
from mrsbe_cli.schedule.plan import Plan, Routes, plan_from_memory
from mrsbe_cli.schedule.rules import SCHEDULE_RULES
from mrsbe_cli.schedule.text_form import read_plan
from mrsbe_cli.schedule.timeline import Timeline

Schedule = Origin | Routes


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
    """The verdict on one schedule.

    Attributes
    ----------
    makespan
        The latest start of a terminal; ``None`` unless every robot ends at its own.
    lower_bound
        The instance's makespan bound; ``None`` for an invalid schedule.
    errors
        All faults, also those folded into a finding or left out by ``max_findings``.
    per_robot
        Empty for an invalid schedule.
    """

    path: str
    valid: bool
    makespan: int | None
    findings: tuple[Finding, ...]
    errors: int
    lower_bound: int | None = None
    per_robot: tuple[RobotUse, ...] = ()


def verify(instance: Instance, schedule: Schedule, *, max_findings: int | None = None) -> Verdict:
    """Check a schedule.

    Parameters
    ----------
    instance
        From `read_instance`.
    schedule
        A path, ``"-"`` or a binary stream, in the text or the JSON form. Or routes in memory:
        for each robot its ``(node, start time)`` pairs, in a list or in a dict by robot.
    max_findings
        As for `validate`.

    Raises
    ------
    ReadError
        If the file is missing, unreadable, a corrupt archive, or past a limit.
    """
    try:
        with open_plan(schedule, max_findings) as (plan, fetch):
            return judge(Timeline(instance, plan), fetch, max_findings)
    except InvalidFileError as error:
        finding = error.finding._replace(rule="syntax")
        return Verdict(error.path, False, None, (finding,)[:max_findings], 1)


@contextmanager
def open_plan(schedule: Schedule, max_findings: int | None = None) -> Iterator[tuple[Plan, Fetch]]:
    if isinstance(schedule, str | os.PathLike) or hasattr(schedule, "read"):
        with Source(cast(Origin, schedule)) as source:
            yield read_plan(source, max_findings), source.fetch
    else:
        yield plan_from_memory(schedule, max_findings), lambda lines: {}


def judge(timeline: Timeline, fetch: Fetch, max_findings: int | None = None) -> Verdict:
    instance, plan = timeline.instance, timeline.plan
    found = Collector(max_findings)
    for rule in SCHEDULE_RULES.values():
        found.run(rule, timeline)
    errors = found.totals["error"]
    makespan = timeline.makespan if len(timeline.finishes) == instance.robots else None
    verdict = Verdict(
        plan.path, not errors, makespan, found.findings(fetch, plan.faults.texts), errors
    )
    if errors:
        return verdict
    uses = tuple(_use(timeline, robot) for robot in timeline.stays)
    return verdict._replace(lower_bound=makespan_lower_bound(instance._graph), per_robot=uses)


def _use(timeline: Timeline, robot: int) -> RobotUse:
    stays = [stay for stay in timeline.stays[robot] if stay]
    services = [stay.time or 0 for stay in stays if timeline.is_task(stay.node)]
    travel = sum(stay.time or 0 for stay in stays if stay.move)
    finish = timeline.finishes[robot]
    waiting = finish - sum(services) - travel - (stays[0].time or 0)
    return RobotUse(robot, len(services), sum(services), travel, waiting, finish)
