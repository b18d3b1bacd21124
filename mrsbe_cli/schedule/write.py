"""Writes a schedule, as the author's text or as JSON."""

import os
from collections.abc import Iterator

from mrsbe_cli.errors import ArgumentError
from mrsbe_cli.files.names import promised_form
from mrsbe_cli.files.replace import Target, path_of, write_to
from mrsbe_cli.parse.excerpts import no_lines
from mrsbe_cli.schedule.load import sound_routes
from mrsbe_cli.schedule.plan import Plan, Routes, Step
from mrsbe_cli.schedule.read.memory import plan_from_memory
from mrsbe_cli.write.targets import require_other_target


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
