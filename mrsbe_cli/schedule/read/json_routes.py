"""The layout of JSON with a key "routes", or of a bare list of lists of labels."""

import json
import re
from collections.abc import Iterator
from functools import partial
from itertools import chain, islice
from typing import Any, NamedTuple

from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.schedule.plan import Claim, Plan, Route, Step
from mrsbe_cli.schedule.read.finish import JSON_FORM, Refusal
from mrsbe_cli.schedule.read.frames import word_of
from mrsbe_cli.schedule.read.lines import is_route
from mrsbe_cli.schedule.read.lists import with_its_robot
from mrsbe_cli.schedule.read.numbers import COST_WORD, is_number, label_or_none, step_or_none
from mrsbe_cli.schedule.read.rows import keys_by_field, pass_over_field
from mrsbe_cli.schedule.read.text import FoundLayout, JsonText, Member, Rank, ScheduleText, Value

_HAS_ROUTES = re.compile(r'"routes"\s*+:\s*+[\[{]')
_STATED_MAKESPAN = re.compile(r'(?i)"makespan"\s*+:\s*+"?(\d[-+\d.e]*)')
_MAY_HOLD_STEPS = re.compile(r'(?i)"(routes|node|task)(_?id)?"')


class _Document(NamedTuple):
    value: Value
    routes: Member
    others: list[Member]
    """The keys beside the routes, and then those beside each key that holds them."""
    has_times: bool


def find_json_routes(text: ScheduleText, plan: Plan) -> Iterator[FoundLayout]:
    documents = []
    for value in text.values:
        if value.error and _MAY_HOLD_STEPS.search(text.json.text, value.start, value.stop):
            has_times = '"start' in text.json.text[value.start : value.stop]
            yield FoundLayout(
                Rank.of(has_times, []), value.line, JSON_FORM, partial(_refuse, value.error)
            )
        elif not value.error and (document := _document(text, value, plan)):
            documents.append(document)
    timed = [document for document in documents if document.has_times]
    if chosen := timed or documents:
        rank = Rank.TIMED if timed else Rank.WHOLE_ROUTES
        yield FoundLayout(rank, chosen[0].value.line, JSON_FORM, partial(_read, text, plan, chosen))


def _refuse(fault: Fault) -> None:
    raise Refusal(fault)


def _document(text: ScheduleText, value: Value, plan: Plan) -> _Document | None:
    """Find the routes in a value: at its top, or else under the first key that has any."""
    content, start, others = value.content, value.start, list[Member]()
    if isinstance(content, list) and all(map(_is_list_of_labels, content)):
        is_alone = len(text.values) == 1 and not text.lines
        are_routes = any(is_route(route) or plan.are_tasks(route) for route in content)
        whole = Member("", start, start, value.stop)
        return _Document(value, whole, [], False) if is_alone or are_routes else None
    stop = value.stop
    while _HAS_ROUTES.search(text.json.text, start, stop) and text.json.text[start] in "[{":
        members = list(text.json.members(start))
        routes = [m for m in members if _HAS_ROUTES.match(text.json.text, m.start)]
        holders = (m for m in members if _HAS_ROUTES.search(text.json.text, m.start, m.stop))
        if not (inner := next(chain(routes, holders), None)):
            break
        others = [member for member in members if member is not inner] + others
        if routes:
            has_times = _has_times(
                json.loads(text.json.text[inner.value_start : inner.stop], parse_int=str)
            )
            return _Document(value, inner, others, has_times)
        start, stop = inner.value_start, inner.stop
    return None


def _is_list_of_labels(route: Any) -> bool:
    return isinstance(route, list) and all(isinstance(step, str) for step in route)


def _steps_of(route: Any) -> Any:
    """Give a route's steps: a list, or the pairs of an object from node to start time."""
    if isinstance(route, dict) and "steps" not in route and all(map(is_number, route)):
        return [list(pair) for pair in route.items()]
    return route.get("steps") if isinstance(route, dict) else route


def _all_steps(routes: Any) -> list[Any]:
    lists = map(_steps_of, routes.values() if isinstance(routes, dict) else routes)
    return [step for steps in lists if isinstance(steps, list) for step in steps]


def _keys_of(steps: list[Any]) -> dict[str, str]:
    usual = {field: field for field in ("node", "start", "end")}
    return usual | keys_by_field(step for step in steps if isinstance(step, dict))


def _has_times(routes: Any) -> bool:
    steps = _all_steps(routes)
    key = _keys_of(steps)["start"]
    objects = (step for step in steps if isinstance(step, dict))
    return any(isinstance(step, list) for step in steps) or any(
        s.get(key) is not None for s in objects
    )


def _read(text: ScheduleText, plan: Plan, documents: list[_Document]) -> None:
    for value, member, others, _ in documents:
        text.read_values.add(value.start)
        routes = text.json.with_lines(member.value_start)
        key_of, line = _keys_of(_all_steps(routes)), text.json.line_at(member.value_start)
        named = routes.items() if isinstance(routes, dict) else enumerate(routes)
        plan.routes += [_read_route(plan, place, route, key_of, line) for place, route in named]
        _pass_over(text.json, plan, value, others)
    first = documents[0]
    lines = (first.routes.start, first.routes.stop) if first.others else first.value[1:3]
    plan.lines = text.json.lines_between(*lines)


def _pass_over(text: JsonText, plan: Plan, document: Value, others: list[Member]) -> None:
    """Count the other keys. The nearest stated makespan, or the only one at any depth, is read."""
    claim = None
    for name, start, value_start, stop in others:
        lines, number = text.lines_between(start, stop), text.text[value_start:stop].strip('"')
        if not claim and re.fullmatch(COST_WORD, name.lower()) and is_number(number):
            claim = Claim(lines.start, number)
        else:
            plan.unread.add_key(name or "[...]", text.text[start:stop], lines)
    deeper = list(islice(_STATED_MAKESPAN.finditer(text.text, document.start, document.stop), 2))
    if not claim and len(deeper) == 1:
        claim = Claim(text.line_at(deeper[0].start()), deeper[0][1])
    plan.claims += [claim] if claim else []


def _read_route(
    plan: Plan, place: int | str, route: Any, key_of: dict[str, str], line: int
) -> Route:
    """Read a route, whose `place` is its position in a list or its key in an object."""
    line, steps, robot = getattr(route, "line", line), _steps_of(route), str(place)
    if not isinstance(steps, list):
        raise Refusal(
            Fault('a route must be a list, or an object with "robot" and "steps"', line, ())
        )
    robot_key = None
    if isinstance(route, dict) and "steps" in route:
        robot_key = keys_by_field([route]).get("robot")
        robot = word_of(route[robot_key]) if robot_key else robot
        for key in route.keys() - {"steps", robot_key}:
            plan.unread.add_key(key, word_of(route[key]), range(line, line + 1))
    plan.is_sorted_by_time |= isinstance(route, dict) and "steps" not in route
    read = Route(label_or_none(plan, robot, "the robot", line), line, [])
    for step in steps:
        step_line = getattr(step, "line", line)
        read.steps.append(_read_step(plan, step, key_of, len(read.steps) + 1, step_line))
    return read if robot_key or isinstance(place, str) else with_its_robot(plan, read)


def _read_step(
    plan: Plan, step: Any, key_of: dict[str, str], number: int, line: int
) -> Step | None:
    needed = [key_of["node"], key_of["start"]] if plan.has_times else [key_of["node"]]
    if isinstance(step, list) and len(step) == 2:
        step = dict(zip(needed, step, strict=True))
    elif isinstance(step, str) and not plan.has_times:
        step = {key_of["node"]: step}
    if not isinstance(step, dict) or not all(key in step for key in needed):
        message = "a step must be an object with " + " and ".join(f'"{key}"' for key in needed)
        plan.faults.add(RuleName.SYNTAX, Fault(message, line, (), JSON_FORM), kind="step")
        return None
    end = word_of(step.get(key_of["end"], "")) if plan.has_times else ""
    for key, value in step.items():
        if key not in needed and not (end and key == key_of["end"]):
            pass_over_field(plan, key, [(line, word_of(value))])
    start = word_of(step[key_of["start"]]) if plan.has_times else str(number)
    read = step_or_none(plan, word_of(step[key_of["node"]]), start, "this step", line)
    return read and read._replace(end=end)
