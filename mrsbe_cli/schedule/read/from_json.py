"""The JSON layout of a schedule. It keeps the line of every object."""

import json
import re
from collections.abc import Iterator
from typing import Any

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.findings import Fault, Finding
from mrsbe_cli.schedule.plan import Claim, Plan, Route, Step
from mrsbe_cli.schedule.read import numbers
from mrsbe_cli.schedule.read.lists import refuse_flat_pairs

OWN_KEYS = r'"(routes|steps)"\s*:'
_SHAPE = 'write {"routes": [{"robot": 0, "steps": [{"node": 0, "start": 0}, ...]}, ...]}'


class _Object(dict[str, Any]):
    line: int


def _object_lines(text: str, start: int, line: int) -> Iterator[int]:
    """The line where each object opens, in the order in which the decoder completes them."""
    opened = []
    for token in re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"|[{}\n]').finditer(text, start):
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
    finding = Finding("syntax", "error", message, line, column, _SHAPE, 1, source, spans)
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
    for token in re.finditer(r'"[^"\\\n]*(?:\\.[^"\\\n]*)*"|[{}]', text[: key.start()]):
        if token[0] == "{":
            opened.append(token.start())
        elif token[0] == "}" and opened:
            opened.pop()
    return opened[-1] if opened else first


def read_json(plan: Plan, text: str) -> None:
    start = _opening(text)
    top, end = _decode(plan, text, start)
    if not isinstance(top, _Object) or not isinstance(top.get("routes"), list):
        raise _refusal(plan, text, 'the JSON has no list "routes"', start)
    if more := re.compile(OWN_KEYS).search(text, end):
        raise _refusal(plan, text, "more routes follow the schedule's JSON", more.start())
    if extra := re.compile(r"\s*[],}]").match(text, end):
        raise _refusal(plan, text, "this is not valid JSON: Extra data", extra.end() - 1)
    for first_line, log in ((1, text[:start]), (text.count("\n", 0, end) + 1, text[end:])):
        for line, entry in enumerate(log.split("\n"), first_line):
            numbers.note_claim(plan, entry, line)
    for key, value in top.items():
        if (match := re.fullmatch(numbers.COST_WORD, key.lower())) and numbers.is_number(
            str(value)
        ):
            line = text.count("\n", 0, max(text.find(f'"{key}"', start), start)) + 1
            plan.note_claim(Claim(value, line, match[1] == "makespan"))
    steps = [step for route in top["routes"] for step in _steps_of(route)]
    plan.has_times = not steps or not all(map(_is_untimed, steps))
    for route in top["routes"]:
        _read_route(plan, route, top.line)
    if not plan.has_times:
        refuse_flat_pairs(plan)


def _steps_of(route: Any) -> list[Any]:
    steps = route.get("steps") if isinstance(route, dict) else None
    return steps if isinstance(steps, list) else []


def _is_untimed(step: Any) -> bool:
    """A time under some other key must not pass for no time at all."""
    if not isinstance(step, dict):
        return isinstance(step, str)
    is_time = re.compile(r"(?i)start|time|begin|^t$|^at$").search
    return not any(is_time(key) and value is not None for key, value in step.items())


def _has(plan: Plan, value: Any, keys: tuple[str, ...], what: str, line: int) -> bool:
    if isinstance(value, _Object) and all(key in value for key in keys):
        return True
    message = f"{what} must be an object with " + " and ".join(f'"{key}"' for key in keys)
    plan.faults.add("syntax", Fault(message, getattr(value, "line", line), (), _SHAPE), kind=what)
    return False


def _word(value: Any) -> str:
    return "a list or an object" if isinstance(value, list | dict) else str(value).strip()


def _read_route(plan: Plan, route: Any, outer_line: int) -> None:
    if not _has(plan, route, ("robot", "steps"), "a route", outer_line):
        plan.routes.append(Route(None, outer_line, []))
        return
    robot = numbers.label_or_none(plan, _word(route["robot"]), "the robot", route.line)
    read = Route(robot, route.line, [])
    plan.routes.append(read)
    for number, step in enumerate(
        route["steps"] if isinstance(route["steps"], list) else [None], 1
    ):
        read.steps.append(_read_step(plan, step, number, getattr(step, "line", route.line)))


def _read_step(plan: Plan, step: Any, number: int, line: int) -> Step | None:
    if plan.has_times:
        if not _has(plan, step, ("node", "start"), "a step", line):
            return None
        return numbers.step_or_none(
            plan, _word(step["node"]), _word(step["start"]), "this step", line
        )
    if not isinstance(step, str) and not _has(plan, step, ("node",), "a step", line):
        return None
    word = _word(step if isinstance(step, str) else step["node"])
    node = numbers.label_or_none(plan, word, "the node of this step", line)
    return None if node is None else Step(node, number, line)
