"""Routes that a program passes: for each robot its (node, start time) pairs, or its labels."""

from collections.abc import Iterable, Mapping
from typing import Any

from mrsbe_cli.errors import ArgumentError
from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.schedule.plan import Plan, Route, Routes, Step
from mrsbe_cli.schedule.read.finish import AMBIGUOUS, Refusal, finish_plan, refuse
from mrsbe_cli.schedule.read.lines import is_route
from mrsbe_cli.schedule.read.numbers import as_word, label_or_none, step_or_none
from mrsbe_cli.schedule.read.rows import START_NAMES

_SHAPE = "for each robot a list of (node, start time) pairs, or of labels"


def _is_sequence(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def plan_from_memory(routes: Routes, plan: Plan) -> Plan:
    """Fill a plan with routes in memory."""
    if not _is_sequence(routes):
        raise ArgumentError(f"a schedule is a path, a stream, or {_SHAPE}")
    plan.form = f"pass {_SHAPE}"
    try:
        _read(routes, plan)
        finish_plan(plan)
    except Refusal as refusal:
        refuse(plan, refusal.fault)
    return plan


def _read(routes: Routes, plan: Plan) -> None:
    given = _by_robot(routes)
    if not all(_is_sequence(route) for _, route in given):
        raise Refusal(Fault("this is one list, not a list for each robot"))
    given = [(robot, _items(plan, robot, route)) for robot, route in given]
    items = [item for _, route in given for item in route]
    plan.has_times = not items or any(map(_is_sequence, items))
    are_all_two_long = not plan.has_times and all(len(route) == 2 for _, route in given)
    may_be_pairs = are_all_two_long and not plan.are_tasks(map(as_word, items))
    if may_be_pairs and not all(is_route([*map(as_word, route)]) for _, route in given):
        raise Refusal(Fault(AMBIGUOUS))
    for robot, route in given:
        steps = [_step(plan, robot, number, item) for number, item in enumerate(route, 1)]
        plan.routes.append(Route(label_or_none(plan, as_word(robot), "a robot", None), None, steps))


def _by_robot(routes: Any) -> list[tuple[Any, Any]]:
    if isinstance(routes, set | frozenset):
        message = "a set has no order, so it does not tell whose each route is"
        raise Refusal(Fault(message, help="pass a list, or a dict by robot"))
    if isinstance(routes, Mapping):
        return list(routes.items())
    # A pandas Series is indexed by robot if its index holds just the robots.
    is_series = hasattr(routes, "iloc") and routes.ndim == 1
    if is_series and set(routes.index) == set(range(len(routes))):
        return list(routes.items())
    return list(enumerate(routes))


def _items(plan: Plan, robot: object, route: Any) -> list[Any]:
    """A route's labels or pairs. Only the times order the pairs of a dict or a set."""
    if isinstance(route, Mapping) and any(time is not None for time in route.values()):
        plan.is_sorted_by_time = True
        return list(route.items())
    index_name = str(getattr(getattr(route, "index", None), "name", "")).lower()
    if index_name in ("node", *START_NAMES) and route.ndim == 1:  # A pandas Series with times.
        plan.is_sorted_by_time = True
        return [pair if index_name == "node" else pair[::-1] for pair in route.items()]
    items = list(route)
    # The keys and items of a dict are sets that do have an order.
    if isinstance(route, set | frozenset):
        if not all(map(_is_sequence, items)):
            message = f"robot {robot}'s route is a set, which has no order"
            raise Refusal(Fault(message))
        plan.is_sorted_by_time = True
    return items


def _step(plan: Plan, robot: object, number: int, item: Any) -> Step | None:
    where = f"robot {robot}'s step {number}"
    if not plan.has_times:
        node = label_or_none(plan, as_word(item), where, None)
        return None if node is None else Step(node, number, None)
    is_ordered = _is_sequence(item) and not isinstance(item, Mapping | set | frozenset)
    try:
        node, start = item if is_ordered else [item]
    except (TypeError, ValueError):
        plan.faults.add(RuleName.SYNTAX, Fault(f"{where} is not a pair (node, start time)"))
        return None
    return step_or_none(plan, as_word(node), as_word(start), where, None)
