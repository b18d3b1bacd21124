"""Reads and writes a schedule by itself, with no instance to check it against."""

import os
from collections.abc import Iterable, Iterator, Sequence

from mrsbe_cli.errors import ArgumentError, InvalidFileError
from mrsbe_cli.files.names import promised_form
from mrsbe_cli.files.replace import Target, path_of, write_to
from mrsbe_cli.files.source import Origin
from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.folding import choose
from mrsbe_cli.findings.registry import Collector
from mrsbe_cli.findings.rule_names import IGNORABLE, RuleName, ScheduleRuleName
from mrsbe_cli.instance.load import checked_names
from mrsbe_cli.parse.excerpts import Fetch, findings_of, no_lines
from mrsbe_cli.schedule.plan import Plan, Routes, Step, Timed
from mrsbe_cli.schedule.read.memory import plan_from_memory
from mrsbe_cli.schedule.read.reader import open_plan
from mrsbe_cli.schedule.rules import SCHEDULE_RULES
from mrsbe_cli.write.targets import require_other_target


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


def write_schedule(routes: Routes, target: Target) -> None:
    """Write routes, such as `Verdict.routes`, as the format author's solver does.

    Parameters
    ----------
    target
        As for `write_instance`. A name that ends in ``.json`` gets JSON, and ``.csv`` a table.

    Raises
    ------
    MrsbeError
        If a step is not whole numbers, or the file cannot be written, holds an instance, or is
        named as another format.
    """
    is_misplaced = isinstance(routes, str | os.PathLike) or hasattr(routes, "findings")
    if is_misplaced or not (plan := plan_from_memory(routes, Plan("<routes>"))).routes:
        raise ArgumentError("pass the routes of a valid schedule, such as `verdict.routes`, first")
    steps = sound_routes(plan, no_lines)
    require_schedule_target(target)
    layout = {".json": _json, ".csv": _table}.get(promised_form(path_of(target) or "") or "", _text)
    write_to(target, map(str.encode, layout(steps, plan.has_times)))


def require_schedule_target(target: Target) -> None:
    require_other_target(target, "a schedule", (".json", ".csv"))


def _table(routes: list[list[Step]], has_times: bool) -> Iterator[str]:
    yield "robot,node,start\n" if has_times else "robot,node\n"
    for robot, steps in enumerate(routes):
        yield "".join(f"{robot},{s.node}{f',{s.start}' if has_times else ''}\n" for s in steps)


def _text(routes: list[list[Step]], has_times: bool) -> Iterator[str]:
    for robot, steps in enumerate(routes):
        lines = (f"{s.node} : {s.start}\n" if has_times else f"{s.node}\n" for s in steps)
        if robot:
            yield "\n"
        yield f"Robot: {robot}\n" + "".join(lines)


def _json(routes: list[list[Step]], has_times: bool) -> Iterator[str]:
    yield '{"routes": ['
    for robot, steps in enumerate(routes):
        items = (
            f'\n  {{"node": {s.node}, "start": {s.start}}}'
            if has_times
            else f'\n  {{"node": {s.node}}}'
            for s in steps
        )
        if robot:
            yield ","
        yield f'\n {{"robot": {robot}, "steps": [{",".join(items)}]}}'
    yield "\n]}\n"
