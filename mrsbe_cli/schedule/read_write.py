"""Reads and writes a schedule by itself, with no instance to check it against."""

import os
import warnings
from collections.abc import Iterator

from mrsbe_cli.errors import ArgumentError, InvalidFileError
from mrsbe_cli.files import compression
from mrsbe_cli.files.replace import Target, write_to
from mrsbe_cli.files.source import Origin
from mrsbe_cli.findings.collector import Collector, Fetch, no_lines
from mrsbe_cli.findings.finding import Fault
from mrsbe_cli.schedule.plan import Plan, Routes, Step, Timed
from mrsbe_cli.schedule.read.memory import plan_from_memory
from mrsbe_cli.schedule.read.reader import open_plan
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
        If numbers that may be times stand unused beside routes without times.
    """
    with open_plan(source) as (plan, fetch):
        routes = _sound_routes(plan, fetch)
    for series in plan.faults.series("unused-numbers"):
        for fault in series.faults:
            warnings.warn(f"{plan.path}:{fault.line}: {fault.message}", stacklevel=2)
    if plan.has_times:
        return tuple(tuple((step.node, step.start) for step in route) for route in routes)
    return tuple(tuple(step.node for step in route) for route in routes)


def write_schedule(routes: Routes, target: Target) -> None:
    """Write routes, such as `Verdict.routes`, as the format author's solver does.

    Parameters
    ----------
    target
        As for `write_instance`. A name that ends in ``.json`` gets the JSON layout.

    Raises
    ------
    MrsbeError
        If a step is not whole numbers, or the file cannot be written.
    """
    is_misplaced = isinstance(routes, str | os.PathLike) or hasattr(routes, "findings")
    if is_misplaced or not (plan := plan_from_memory(routes)).routes:
        raise ArgumentError("pass the routes of a valid schedule, such as `verdict.routes`, first")
    steps = _sound_routes(plan, no_lines)
    name = os.fspath(target).lower() if isinstance(target, str | os.PathLike) else ""
    is_json = (os.path.splitext(name)[0] if compression.by_suffix(name) else name).endswith(".json")
    write_to(
        target, (text.encode() for text in (_json if is_json else _text)(steps, plan.has_times))
    )


def _sound_routes(plan: Plan, fetch: Fetch) -> list[list[Step]]:
    found = Collector()
    found.add(SCHEDULE_RULES["syntax"], plan.faults.series("syntax"))
    found.add(SCHEDULE_RULES["route"], plan.faults.series("route"))
    routes = sorted(plan.routes, key=lambda route: route.robot or 0)
    for robot, route in enumerate(routes):
        if route.robot != robot and not found.totals["error"]:
            why = f"there is no route for robot {robot}"
            if route.robot == robot - 1:
                why = f"robot {route.robot} has a second route"
            found.add(
                SCHEDULE_RULES["route"], [Fault(why, route.line, (), "count the robots from 0")]
            )
    if findings := found.findings(fetch, plan.faults.texts):
        raise InvalidFileError(plan.path, findings[0])
    return [[step for step in route.steps if step] for route in routes]


def _text(routes: list[list[Step]], has_times: bool) -> Iterator[str]:
    for robot, steps in enumerate(routes):
        lines = (f"{s.node} : {s.start}\n" if has_times else f"{s.node}\n" for s in steps)
        yield "\n" * bool(robot) + f"Robot: {robot}\n" + "".join(lines)


def _json(routes: list[list[Step]], has_times: bool) -> Iterator[str]:
    yield '{"routes": ['
    for robot, steps in enumerate(routes):
        items = (
            f'\n  {{"node": {s.node}' + f', "start": {s.start}' * has_times + "}" for s in steps
        )
        yield "," * bool(robot) + f'\n {{"robot": {robot}, "steps": [{",".join(items)}]}}'
    yield "\n]}\n"
