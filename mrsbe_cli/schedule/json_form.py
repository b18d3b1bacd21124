"""Reads the JSON form of a schedule, keeping the line of every object."""

import json
import re
from collections.abc import Iterator
from typing import Any

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.findings import Fault, Finding
from mrsbe_cli.schedule.plan import Plan, Route

_SHAPE = 'write {"routes": [{"robot": 0, "steps": [{"node": 0, "start": 0}, ...]}, ...]}'


class _Number(str):
    """A number as it was written, so that no digit is lost to a float."""


class _Object(dict[str, Any]):
    line: int


def _object_lines(text: str) -> Iterator[int]:
    """The line where each object opens, in the order in which the decoder completes them."""
    line, opened = 1, []
    for token in re.finditer(r'"[^"\\]*(?:\\.[^"\\]*)*"|[{}\n]', text):
        if token[0] == "\n":
            line += 1
        elif token[0] == "{":
            opened.append(line)
        elif token[0] == "}":
            yield opened.pop()


def read_json(plan: Plan, text: str) -> None:
    plan.points_at_words = False
    lines = _object_lines(text)

    def make_object(pairs: list[tuple[str, Any]]) -> _Object:
        made = _Object(pairs)
        made.line = next(lines)
        if len(made) < len(pairs):
            plan.faults.add("syntax", Fault("this object repeats a key", made.line, ()), kind="key")
        return made

    def refuse(message: str, line: int, column: int) -> InvalidFileError:
        source = text.split("\n", line)[line - 1]
        spans = ((column - 1, column),)
        finding = Finding("syntax", "error", message, line, column, _SHAPE, 1, source, spans)
        return InvalidFileError(plan.path, finding)

    try:
        top = json.loads(
            text, object_pairs_hook=make_object, parse_int=_Number, parse_float=_Number
        )
    except json.JSONDecodeError as error:
        raise refuse(f"this is not valid JSON: {error.msg}", error.lineno, error.colno) from None
    except RecursionError:
        raise refuse("the JSON is nested too deeply", 1, 1) from None
    if not isinstance(top, _Object) or not isinstance(top.get("routes"), list):
        raise refuse('the JSON has no list "routes"', 1, 1)
    for route in top["routes"]:
        _read_route(plan, route, top.line)


def _has(plan: Plan, value: Any, keys: tuple[str, str], what: str, line: int) -> bool:
    if isinstance(value, _Object) and all(key in value for key in keys):
        return True
    message = f'{what} must be an object with "{keys[0]}" and "{keys[1]}"'
    plan.faults.add("syntax", Fault(message, getattr(value, "line", line), (), _SHAPE), kind=what)
    return False


def _scalar(value: Any) -> object:
    return "a list or an object" if isinstance(value, list | dict) else value


def _read_route(plan: Plan, route: Any, outer_line: int) -> None:
    if not _has(plan, route, ("robot", "steps"), "a route", outer_line):
        plan.routes.append(Route(None, outer_line, []))
        return
    robot = plan.whole(_scalar(route["robot"]), "the robot", route.line)
    read = Route(robot, route.line, [])
    plan.routes.append(read)
    steps: list[Any] = route["steps"] if isinstance(route["steps"], list) else [None]
    for step in steps:
        if _has(plan, step, ("node", "start"), "a step", route.line):
            node, start = _scalar(step["node"]), _scalar(step["start"])
            read.steps.append(plan.step(node, start, "this step", step.line))
        else:
            read.steps.append(None)
