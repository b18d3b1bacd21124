"""The JSON layouts: an object with a list "routes", or records."""

import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from mrsbe_cli.findings.finding import Fault
from mrsbe_cli.parse.json_values import JsonObject, JsonText, Value, records_in
from mrsbe_cli.schedule.leftovers import Leftovers
from mrsbe_cli.schedule.plan import Plan, Route, Step
from mrsbe_cli.schedule.read import numbers, table
from mrsbe_cli.schedule.read.account import JSON_FORM
from mrsbe_cli.schedule.read.lines import Bid, Evidence, Text
from mrsbe_cli.schedule.read.lists import refuse_flat_pairs

_ROUTES, _OWN_KEYS = r'"routes"\s*:\s*\[', r'"(routes|steps)"\s*:\s*\['
_NODE_KEY = r'"(?i:node[ _]?(id)?)"'
_MORE_ROUTES = rf"{_OWN_KEYS}|(?m:^[ \t]*+\[\s*+\{{(?=[^{{}}]{{0,1000}}{_NODE_KEY}))"
_MOST_KEYS_PLACED = 100


def bids(text: Text) -> Iterator[Bid]:
    whole = "\n".join(text.raw)
    if re.search(_OWN_KEYS, whole):
        yield Bid(Evidence.DOCUMENT, 0, JSON_FORM, partial(_read_document, whole))
    if "{" in whole and re.search(_NODE_KEY, whole):
        yield Bid(Evidence.NAMED_FIELDS, len(text.raw), JSON_FORM, partial(_read_records, whole))
    if re.match(r"\s*(\{|\[\s*[\[{\]])", whole):
        yield Bid(Evidence.NUMBERS, 1, JSON_FORM, partial(_read_records, whole))


def _read_document(whole: str, plan: Plan) -> None:
    text = JsonText(plan.path, whole, JSON_FORM)
    top, line, start, stop = value = text.object_with(_ROUTES)
    if not isinstance(top, JsonObject) or not isinstance(routes := top.get("routes"), list):
        raise text.refusal('the JSON has no list "routes"', start)
    if more := re.compile(_MORE_ROUTES).search(whole, stop):
        raise text.refusal("more routes follow the schedule's JSON", more.start())
    _pass_over_log(plan, text, [value])
    for key in (key for key in top if key != "routes"):
        at = whole.find(f'"{key}"', start) if len(top) < _MOST_KEYS_PLACED else start
        plan.leftovers.add_json(key, top[key], key_line := text.line_at(max(at, start)))
        if re.fullmatch(numbers.COST_WORD, key.lower()) and numbers.is_number(_word(top[key])):
            numbers.note_claim(plan, f"{key} {top[key]}", key_line)
    steps = [step for route in routes for step in _steps_of(route)]
    plan.has_times = not steps or any(_has_time(step, "start") for step in steps)
    plan.routes += [_read_route(plan, route, line) for route in routes]
    if not plan.has_times:
        refuse_flat_pairs(plan)


def _read_records(whole: str, plan: Plan) -> None:
    """Read a list of records, JSON Lines or a data frame. A log may be JSON Lines too."""
    text = JsonText(plan.path, whole, JSON_FORM)
    values = list(text.values_with(_NODE_KEY)) or [text.object_with(_ROUTES)]
    firsts = [next(iter(records_in(value)), ()) for value in values]
    steps = [at for at, first in enumerate(firsts) if table.names_steps(list(first))] or [0]
    values = values[steps[0] : steps[-1] + 1]
    records = [record for value in values for record in records_in(value)]
    if not any(records):
        raise text.refusal('the JSON has no list "routes"', values[0].start)
    if 1 < len(values) < len(records):
        raise text.refusal("more routes follow the schedule's JSON", values[1].start)
    _pass_over_log(plan, text, values)
    names = list(dict.fromkeys(key for record in records for key in record))
    used = {field: names[own[0]] for field, own in table.columns_of(names).items()}
    plan.has_times = any(_has_time(record, used.get("start")) for record in records)
    for record in records:
        _pass_over_others(plan, record, (used.get("robot"), used.get("node")), is_step=True)
    names = [name for name in names if table.columns_of([name]) or not table.names_steps([*used])]
    rows = (table.Row(row.line, [_word(row.get(name, "")) for name in names]) for row in records)
    table.read_rows(plan, table.Row(records[0].line, names), rows)


def _pass_over_log(plan: Plan, text: JsonText, used: list[Value]) -> None:
    plan.leftovers = Leftovers()  # What looked like comments may have been inside strings.
    for line, entry in text.lines_around(used):
        numbers.pass_over(plan, entry, line)


def _pass_over_others(
    plan: Plan, item: JsonObject, used: tuple[object, ...], is_step: bool
) -> None:
    if not plan.has_times:
        others = {key: value for key, value in item.items() if key not in used}
        plan.leftovers.add_json("", others, item.line, is_step)


def _steps_of(route: Any) -> list[Any]:
    steps = route.get("steps") if isinstance(route, dict) else None
    return steps if isinstance(steps, list) else [None]


def _has_time(step: Any, key: str | None) -> bool:
    return isinstance(step, dict) and step.get(key) is not None


def _has(plan: Plan, value: Any, keys: tuple[str, ...], what: str, line: int) -> bool:
    if isinstance(value, JsonObject) and all(key in value for key in keys):
        return True
    message = f"{what} must be an object with " + " and ".join(f'"{key}"' for key in keys)
    plan.faults.add("syntax", Fault(message, line, (), JSON_FORM), kind=what)
    return False


def _word(value: Any) -> str:
    if isinstance(value, list | dict):
        return "[...]" if isinstance(value, list) else "{...}"
    return str(value).strip()


def _read_route(plan: Plan, route: Any, outer_line: int) -> Route:
    line = getattr(route, "line", outer_line)
    if not _has(plan, route, ("robot", "steps"), "a route", line):
        return Route(None, outer_line, [])
    robot = numbers.label_or_none(plan, _word(route["robot"]), "the robot", line)
    _pass_over_others(plan, route, ("robot", "steps"), is_step=False)
    steps = enumerate(_steps_of(route), 1)
    return Route(robot, line, [_read_step(plan, s, n, getattr(s, "line", line)) for n, s in steps])


def _read_step(plan: Plan, step: Any, number: int, line: int) -> Step | None:
    if isinstance(step, str) and not plan.has_times:
        return numbers.step_or_none(plan, step, str(number), "this step", line)
    if not _has(plan, step, ("node", "start") if plan.has_times else ("node",), "a step", line):
        return None
    _pass_over_others(plan, step, ("node",), is_step=True)
    start, end = (step["start"], step.get("end", "")) if plan.has_times else (number, "")
    read = numbers.step_or_none(plan, _word(step["node"]), _word(start), "this step", line)
    return read and read._replace(end=_word(end))
