"""The JSON layout of a schedule. It keeps the line of every object."""

import json
import re
from collections.abc import Iterator
from typing import Any

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.findings.finding import Fault, Finding
from mrsbe_cli.schedule.plan import Claim, Plan, Route, Step
from mrsbe_cli.schedule.read import numbers
from mrsbe_cli.schedule.read.account import JSON_FORM
from mrsbe_cli.schedule.read.lists import refuse_flat_pairs
from mrsbe_cli.schedule.read.table import START_NAMES

OWN_KEYS = r'"(routes|steps)"\s*:'
RECORDS = r'(?m)^[ \t]*+\[\s*+\{(?=[^{}]{0,1000}"node"\s*:)'
MEMBER_LINE = r'[\s\[{,]*+"\w++"\s*+:'
_STRING = r'"[^"\\\n]*+(?:\\.[^"\\\n]*+)*+"?'
_MOST_KEYS_PLACED = 100


class _Object(dict[str, Any]):
    line: int


def _object_lines(text: str, start: int, line: int) -> Iterator[int]:
    """The line where each object opens, in the order in which the decoder completes them."""
    opened = []
    for token in re.compile(_STRING + r"|[{}\n]").finditer(text, start):
        if token[0] == "\n":
            line += 1
        elif token[0] == "{":
            opened.append(line)
        elif token[0] == "}":
            yield opened.pop()


def _refusal(plan: Plan, text: str, message: str, at: int) -> InvalidFileError:
    start = text.rfind("\n", 0, at) + 1
    source, column = text[start:].partition("\n")[0], at - start + 1
    line, spans = text.count("\n", 0, at) + 1, ((column - 1, column),)
    finding = Finding("syntax", "error", message, line, column, JSON_FORM, 1, source, spans)
    return InvalidFileError(plan.path, finding)


def _decode(plan: Plan, text: str, start: int) -> tuple[Any, int]:
    lines = _object_lines(text, start, text.count("\n", 0, start) + 1)

    def make_object(pairs: list[tuple[str, Any]]) -> _Object:
        made = _Object(pairs)
        made.line = next(lines)
        if len(made) < len(pairs):
            plan.faults.add("syntax", Fault("this object repeats a key", made.line, ()), kind="key")
        return made

    # Numbers stay as they were written, so that no digit is lost to a float.
    decoder = json.JSONDecoder(object_pairs_hook=make_object, parse_int=str, parse_float=str)
    try:
        return decoder.raw_decode(text, start)
    except json.JSONDecodeError as error:
        raise _refusal(plan, text, f"this is not valid JSON: {error.msg}", error.pos) from None
    except RecursionError:
        raise _refusal(plan, text, "the JSON is nested too deeply", start) from None


def _opening(text: str) -> int:
    """Where the object with the routes opens. A log above it may have braces of its own."""
    first = len(text) - len(text.lstrip())
    if not (key := re.search(r'"routes"\s*:', text)):
        return first
    opened = []
    for token in re.finditer(_STRING + "|[{}]", text[: key.start()]):
        if token[0] == "{":
            opened.append(token.start())
        elif token[0] == "}" and opened:
            opened.pop()
    return opened[-1] if opened else first


def read_json(plan: Plan, text: str) -> None:
    """Read an object with a list "routes"."""
    start = _opening(text)
    top, end = _decode(plan, text, start)
    if not isinstance(top, _Object) or not isinstance(top.get("routes"), list):
        raise _refusal(plan, text, 'the JSON has no list "routes"', start)
    _pass_over_log(plan, text, start, end)
    for key, value in top.items():
        if key != "routes":
            _pass_over_member(
                plan, key, value, _line_of_key(text, start, key, len(top)) or top.line
            )
    steps = [step for route in top["routes"] for step in _steps_of(route)]
    plan.has_times = not steps or any(_has_time(step, "start") for step in steps)
    for route in top["routes"]:
        _read_route(plan, route, top.line)
    if not plan.has_times:
        refuse_flat_pairs(plan)


def read_records(plan: Plan, text: str, start: int) -> None:
    """Read a list of objects with the keys robot, node and start, as pandas writes a table."""
    start = text.index("[", start)
    records, end = _decode(plan, text, start)
    _pass_over_log(plan, text, start, end)
    names = {re.sub(r"[\s_]", "", key.lower()): key for key in records[0]}
    time_key = next((names[name] for name in START_NAMES if name in names), "start")
    plan.has_times = plan.is_sorted_by_time = any(_has_time(r, time_key) for r in records)
    routes: dict[int | None, Route] = {}
    for record in records:
        line, robot = getattr(record, "line", records[0].line), None
        if _has(plan, record, ("robot",), "a record", line):
            robot = numbers.label_or_none(plan, _word(record.pop("robot")), "the robot", line)
        steps = routes.setdefault(robot, Route(robot, line, [])).steps
        is_lost = robot is None
        steps.append(None if is_lost else _read_step(plan, record, len(steps) + 1, line, time_key))
    plan.routes += routes.values()


def _pass_over_log(plan: Plan, text: str, start: int, end: int) -> None:
    if more := re.compile(OWN_KEYS).search(text, end) or re.compile(RECORDS).search(text, end):
        raise _refusal(plan, text, "more routes follow the schedule's JSON", more.start())
    if extra := re.compile(r"\s*[],}]").match(text, end):
        raise _refusal(plan, text, "this is not valid JSON: Extra data", extra.end() - 1)
    for first_line, log in ((1, text[:start]), (text.count("\n", 0, end) + 1, text[end:])):
        for line, entry in enumerate(log.split("\n"), first_line):
            numbers.pass_over(plan, entry, line)


def _line_of_key(text: str, start: int, key: str, keys: int) -> int | None:
    """Search the text for a key of the top object, unless there are too many to look for."""
    at = text.find(f'"{key}"', start) if keys < _MOST_KEYS_PLACED else -1
    return text.count("\n", 0, at) + 1 if at >= 0 else None


def _pass_over_member(plan: Plan, key: str, value: Any, line: int) -> None:
    cost = re.fullmatch(numbers.COST_WORD, key.lower())
    if cost and isinstance(value, str) and numbers.is_number(value):
        plan.note_claim(Claim(value, line, cost[1] == "makespan"))
    plan.leftovers.add_json(key, value, line)


def _pass_over_others(plan: Plan, item: _Object, used: tuple[str, ...], is_step: bool) -> None:
    if not plan.has_times:
        for key, value in item.items():
            if key not in used:
                plan.leftovers.add_json(key, value, item.line, is_step)


def _steps_of(route: Any) -> list[Any]:
    steps = route.get("steps") if isinstance(route, dict) else None
    return steps if isinstance(steps, list) else []


def _has_time(step: Any, key: str) -> bool:
    return isinstance(step, dict) and step.get(key) is not None


def _has(plan: Plan, value: Any, keys: tuple[str, ...], what: str, line: int) -> bool:
    if isinstance(value, _Object) and all(key in value for key in keys):
        return True
    message = f"{what} must be an object with " + " and ".join(f'"{key}"' for key in keys)
    plan.faults.add(
        "syntax", Fault(message, getattr(value, "line", line), (), JSON_FORM), kind=what
    )
    return False


def _word(value: Any) -> str:
    if isinstance(value, list | dict):
        return "[...]" if isinstance(value, list) else "{...}"
    return str(value).strip()


def _read_route(plan: Plan, route: Any, outer_line: int) -> None:
    if not _has(plan, route, ("robot", "steps"), "a route", outer_line):
        plan.routes.append(Route(None, outer_line, []))
        return
    robot = numbers.label_or_none(plan, _word(route["robot"]), "the robot", route.line)
    read = Route(robot, route.line, [])
    plan.routes.append(read)
    _pass_over_others(plan, route, ("robot", "steps"), is_step=False)
    steps = route["steps"] if isinstance(route["steps"], list) else [None]
    for number, step in enumerate(steps, 1):
        line = getattr(step, "line", route.line)
        read.steps.append(_read_step(plan, step, number, line, "start"))


def _read_step(plan: Plan, step: Any, number: int, line: int, time_key: str) -> Step | None:
    if plan.has_times:
        if not _has(plan, step, ("node", time_key), "a step", line):
            return None
        node, start = _word(step["node"]), _word(step[time_key])
        return numbers.step_or_none(plan, node, start, "this step", line)
    if not isinstance(step, str):
        if not _has(plan, step, ("node",), "a step", line):
            return None
        _pass_over_others(plan, step, ("node",), is_step=True)
        step = step["node"]
    label = numbers.label_or_none(plan, _word(step), "the node of this step", line)
    return None if label is None else Step(label, number, line)
