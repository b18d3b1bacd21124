"""Routes that a program passes: for each robot its (node, start time) pairs, or its labels."""

from collections.abc import Iterable, Mapping
from typing import Any

from mrsbe_cli.errors import ArgumentError
from mrsbe_cli.findings import Fault
from mrsbe_cli.schedule.plan import Plan, Route, Routes, Step
from mrsbe_cli.schedule.read.lines import refusal
from mrsbe_cli.schedule.read.lists import AMBIGUOUS, is_route, refuse_flat_pairs
from mrsbe_cli.schedule.read.numbers import as_word, label_or_none, step_or_none

_SHAPE = "for each robot a list of (node, start time) pairs, or of labels"


def _is_sequence(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def plan_from_memory(routes: Routes, max_findings: int | None = None) -> Plan:
    if not _is_sequence(routes):
        raise ArgumentError(f"a schedule is a path, a stream, or {_SHAPE}")
    plan = Plan("<routes>", max_findings)
    given: list[tuple[Any, Any]] = list(
        routes.items() if isinstance(routes, Mapping) else enumerate(routes)
    )
    if not all(_is_sequence(route) for _, route in given):
        raise refusal(plan, "this is one list, not a list for each robot", help=f"pass {_SHAPE}")
    given = [(robot, list(route)) for robot, route in given]
    items = [item for _, route in given for item in route]
    plan.has_times = not items or any(map(_is_sequence, items))
    if not plan.has_times and all(len(route) == 2 for _, route in given):  # noqa: SIM102
        if not all(is_route([*map(as_word, route)]) for _, route in given):
            raise refusal(plan, AMBIGUOUS, help=f"pass {_SHAPE}")
    for robot, route in given:
        steps = [_step(plan, robot, number, item) for number, item in enumerate(route, 1)]
        plan.routes.append(Route(label_or_none(plan, as_word(robot), "a robot", None), None, steps))
    if not plan.has_times:
        refuse_flat_pairs(plan)
    return plan


def _step(plan: Plan, robot: object, number: int, item: Any) -> Step | None:
    where = f"robot {robot}'s step {number}"
    if not plan.has_times:
        node = label_or_none(plan, as_word(item), where, None)
        return None if node is None else Step(node, number, None)
    try:
        node, start = item
    except (TypeError, ValueError):
        plan.faults.add("syntax", Fault(f"{where} is not a pair (node, start time)"))
        return None
    return step_or_none(plan, as_word(node), as_word(start), where, None)
