"""The JSON layouts: an object with a list "routes", or records."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import Any

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse.json_values import JsonObject, JsonText, Value
from mrsbe_cli.parse.tables import INDEX_COLUMNS
from mrsbe_cli.schedule.plan import OtherKey, Plan, Route, Step, owner_of
from mrsbe_cli.schedule.read import numbers
from mrsbe_cli.schedule.read.finish import JSON_FORM
from mrsbe_cli.schedule.read.frames import counts_rows, frame_in
from mrsbe_cli.schedule.read.json_keys import Key, keys_beside, keys_in
from mrsbe_cli.schedule.read.lines import Evidence, LayoutMatch, Text
from mrsbe_cli.schedule.read.lists import refuse_flat_pairs
from mrsbe_cli.schedule.read.logs import values_with_steps
from mrsbe_cli.schedule.read.rows import TableRow, columns_of, keys_by_field, names_steps, read_rows
from mrsbe_cli.schedule.unread import Member

_ROUTES, _STEPS = r'"routes"\s*:\s*\[', r'"steps"\s*:\s*\['
_NODE_KEY, _ROBOT_KEY = r'"(?i:node[ _]?(id)?)"', r'"(?i:robot[ _]?(id)?)"'
_LIST_OF_RECORDS = rf"(?m:^[ \t]*+\[\s*+\{{(?=[^{{}}]{{0,1000}}{_NODE_KEY}))"
_MORE_ROUTES = rf"{_ROUTES}|{_STEPS}\s*\{{|{_LIST_OF_RECORDS}"
_ROUTES_WITH_STEPS = rf"{_ROUTES}\s*\{{[^{{}}]{{0,1000}}?{_STEPS}"
_ONE_ROUTE = rf'"robot"[^{{}}]{{0,200}}?{_STEPS}|{_STEPS}\s*\{{\s*{_NODE_KEY}'
_USUAL_KEYS = {field: field for field in ("node", "start", "end")}
_ONE_LIST_OF_LABELS = r"\s*+\[\s*+\[\s*+\d++\s*+,[\d\s,]++\]\s*+\]\s*+$"
_STARTS_AS_JSON = rf"(?!{_ONE_LIST_OF_LABELS})\s*(\{{|\[\s*[\[{{\]])"


def layout_matches(text: Text) -> Iterator[LayoutMatch]:
    whole = text.joined()
    as_document, as_records = (
        partial(read, whole, text.first) for read in (_read_document, _read_records)
    )
    if re.search(_ROUTES, whole) or re.search(_ONE_ROUTE, whole):
        yield LayoutMatch(Evidence.DOCUMENT, 0, JSON_FORM, as_document, is_json=True)
    if "{" in whole and re.search(_NODE_KEY, whole):
        has_robots = re.search(_ROBOT_KEY, whole)
        evidence = Evidence.NAMED_FIELDS if has_robots else Evidence.NUMBERS
        yield LayoutMatch(evidence, text.stop - text.first, JSON_FORM, as_records, is_json=True)
    if re.match(_STARTS_AS_JSON, whole):
        yield LayoutMatch(Evidence.NUMBERS, 1, JSON_FORM, as_records, is_json=True)


def lines_behind_documents(text: Text) -> list[int]:
    """Give the line behind each whole JSON document with routes that more routes follow."""
    whole, cuts, stop = text.joined(), [], 0
    document = JsonText("", whole, JSON_FORM, text.first)
    with suppress(InvalidFileError):  # The reader meets the same fault, and knows the file's name.
        while re.compile(_ROUTES).search(whole, stop):
            stop = document.object_with(_ROUTES, stop).stop
            stands_alone = re.compile(r"(?!\s*[],}])[^\n{[]*\n").match(whole, stop)
            if not stands_alone or not re.compile(_MORE_ROUTES).search(whole, stop):
                break
            cuts.append(document.line_at(stop) + 1)
    return cuts


def lines_behind_frames(text: Text) -> list[int]:
    """Give the lines at which the records of one schedule have ended, and more are to come."""
    document, cuts = JsonText("", text.joined(), JSON_FORM, text.first), []
    with suppress(InvalidFileError):
        frames = [(value, frame_in(value)) for value in document.values_with(_NODE_KEY)]
        with_steps = [(value, frame.records) for value, frame in frames if frame.holds_steps]
        for (value, records), (_, following) in pairwise(with_steps):
            if len(records) > 1 or len(following) > 1:  # Otherwise they are JSON Lines.
                cuts.append(document.line_at(value.stop) + 1)
    return cuts


def _read_document(whole: str, first_line: int, plan: Plan) -> None:
    text = JsonText(plan.path, whole, JSON_FORM, first_line)
    top, line, start, stop = value = text.object_with(_ROUTES)
    routes = top.get("routes") if isinstance(top, JsonObject) else None
    if not isinstance(routes, list):
        raise text.refusal('the JSON has no list "routes"', start)
    if more := re.compile(_MORE_ROUTES).search(whole, stop):
        raise text.refusal("more routes follow the schedule's JSON", more.start())
    inner = list(re.compile(_ROUTES_WITH_STEPS).finditer(whole, start, stop))
    if len(inner) > 1:
        raise text.refusal("a second schedule starts here", inner[1].start())
    _pass_over_log(plan, text, [value])
    for key, member in top.items():
        if _states_a_cost(key, member):
            plan.remarks.append((top.lines_of(key)[0], f"{key} {member}"))
    _read_routes(plan, routes, line)
    _pass_over_others(plan, top, ("routes",), is_in_route=False)
    document, first, _, end = text.outermost_around(value)
    routes_key = next((key for key in keys_in(document, True) if key.holder == top), None)
    routes_key = (
        Key(top, "routes", None) if routes_key is None else routes_key._replace(name="routes")
    )
    _pass_over_keys(plan, routes_key)
    plan.document_lines = range(first, text.line_at(end) + 1)
    plan.other_keys = _other_keys(plan, document, routes_key)
    if not plan.has_times:
        refuse_flat_pairs(plan)


def _other_keys(plan: Plan, document: Any, routes_key: Key | None) -> Iterator[OtherKey]:
    """Give a reader for each key that may hold routes, other than the one that was read."""
    may_take_over = set()
    if routes_key and not plan.has_times:
        may_take_over = {key.place for key in keys_in(document, False)}
    taken = {routes_key.place} if routes_key else set()
    for key in keys_in(document, True):
        is_in_a_taken_one = key.outer and key.outer.place in taken and _is_read_with_outer(key)
        if key.place in taken or is_in_a_taken_one or not (read := _reader_of(key)):
            continue
        taken.add(key.place)
        take_over = None
        if routes_key and key.place in may_take_over:
            take_over = partial(_take_over, key, routes_key, plan.document_lines)
        yield OtherKey(partial(_read_key, key, read), take_over)


def _is_read_with_outer(key: Key) -> bool:
    """Whether a key is a route's steps, or a column of a data frame."""
    return key.name == "steps" or (key.outer is not None and key.outer.value is key.holder)


def _reader_of(key: Key) -> Callable[[Plan], None] | None:
    """Find the reader for a key's value: routes, rows, or the labels of one route."""
    value, line = key.value, key.lines.start
    if isinstance(value, list) and value:
        has_steps = any(isinstance(route, dict) and "steps" in route for route in value)
        if has_steps or all(map(_is_list_of_labels, value)):
            return lambda plan: _read_routes(plan, value, line)
        if _is_list_of_labels(value):
            return lambda plan: _read_routes(plan, [value], line)
    frame = frame_in(Value(value, line, 0, 0))
    if frame.holds_steps and len(frame.records) > 1:
        return lambda plan: _read_rows(plan, frame.records)
    return None


def _read_key(key: Key, read: Callable[[Plan], None], plan: Plan) -> None:
    plan.form, plan.lines, plan.key_lines = JSON_FORM, key.lines, key.lines
    read(plan)


def _take_over(key: Key, routes_key: Key, document_lines: range, plan: Plan) -> None:
    plan.lines = document_lines
    _pass_over_keys(plan, key, routes_key)


def _nearest_claims(routes_key: Key) -> list[tuple[int, str]]:
    """Find the costs that stand beside a key, or else beside the nearest key that holds it.

    With none of those, take the only makespan further down, as in `stats`, unless it stands beside
    other routes.
    """
    for enclosing in routes_key.with_outer_ones():
        keys = (enclosing._replace(name=name) for name in enclosing.holder)
        if costs := [key for key in keys if _states_a_cost(key.name, key.value)]:
            return [(key.lines.start, f"{key.name} {key.value}") for key in costs]
    deeper = [
        key
        for key in keys_in(routes_key.holder, False)
        if "makespan" in key.name.lower() and _states_a_cost(key.name, key.value)
    ]
    if len(deeper) != 1 or any(
        _reader_of(key) for key in keys_beside(deeper[0]._replace(outer=None))
    ):
        return []
    return [(deeper[0].lines.start, f"{deeper[0].name} {deeper[0].value}")]


def _states_a_cost(key: str, value: Any) -> bool:
    return bool(re.fullmatch(numbers.COST_WORD, key.lower())) and numbers.is_number(_word(value))


def _pass_over_keys(plan: Plan, routes_key: Key, *compared: Key) -> None:
    plan.nearest_claims = _nearest_claims(routes_key)
    for key in keys_beside(routes_key, *compared):
        if not (plan.has_times and _states_a_cost(key.name, key.value)):
            plan.unread_keys.append((key.name, key.lines))
            plan.key_lines = routes_key.lines


def _read_routes(plan: Plan, routes: list[Any], line: int) -> None:
    steps = [step for route in routes for step in _steps_of(route)]
    key_of = _USUAL_KEYS | keys_by_field(step for step in steps if isinstance(step, dict))
    route_keys = keys_by_field(route for route in routes if isinstance(route, dict))
    key_of["robot"] = route_keys.get("robot", "robot")
    plan.has_times = not steps or any(_has_time(step, key_of["start"]) for step in steps)
    if all(map(_is_list_of_labels, routes)):
        plan.routes += [_read_labels(plan, at, labels, line) for at, labels in enumerate(routes)]
    else:
        plan.routes += [_read_route(plan, route, key_of, line) for route in routes]


def _read_records(whole: str, first_line: int, plan: Plan) -> None:
    """Read a list of records, JSON Lines or a data frame."""
    text = JsonText(plan.path, whole, JSON_FORM, first_line)
    values = values_with_steps(list(text.values_with(_NODE_KEY)) or [text.object_with(_ROUTES)])
    frames = [frame_in(value) for value in values]
    records = [record for frame in frames for record in frame.records]
    if not any(records):
        raise text.refusal('the JSON has no list "routes"', values[0].start)
    if 1 < len(values) < len(records):
        raise text.refusal("more routes follow the schedule's JSON", values[1].start)
    _pass_over_log(plan, text, values)
    for frame in frames:
        for key, member in frame.rest.items():
            plan.unread.members.append(Member(plan.lines[0], plan.lines[-1], key, member, False))
    _read_rows(plan, records)
    if len(values) == 1 and isinstance(top := values[0].content, JsonObject) and frames[0].rest:
        rest = JsonObject({key: top[key] for key in frames[0].rest if key in top})
        rest.line = top.line
        plan.other_keys = _other_keys(plan, rest, None)


def _read_rows(plan: Plan, records: list[JsonObject]) -> None:
    names = list(dict.fromkeys(key for record in records for key in record))
    key_of = keys_by_field(records)
    plan.has_times = any(_has_time(record, key_of.get("start")) for record in records)
    indexes = [name for name in INDEX_COLUMNS if counts_rows(row.get(name) for row in records)]
    used = (key_of.get("robot"), key_of.get("node"), *indexes)
    for record in records:
        _pass_over_others(plan, record, used, is_in_route=True)
    if names_steps(names):  # Otherwise all names stay, for the finding that lists them.
        names = [name for name in names if columns_of([name])]
    rows = (TableRow(row.line, [_word(row.get(name, "")) for name in names]) for row in records)
    read_rows(plan, TableRow(records[0].line, names), rows)


def _pass_over_log(plan: Plan, text: JsonText, used: list[Value]) -> None:
    plan.lines = range(used[0].line, text.line_at(used[-1].stop) + 1)
    for line, entry in text.lines_around(used):
        plan.remarks.append((line, entry))
        plan.unread.add_text(entry, line)


def _pass_over_others(
    plan: Plan, item: JsonObject, used: tuple[object, ...], is_in_route: bool
) -> None:
    for key, value in item.items():
        if key not in used and not plan.has_times:
            plan.unread.members.append(Member(*item.lines_of(key), key, value, is_in_route))


def _steps_of(route: Any) -> list[Any]:
    steps = route.get("steps") if isinstance(route, dict) else None
    return steps if isinstance(steps, list) else [None]


def _has_time(step: Any, key: str | None) -> bool:
    return isinstance(step, dict) and step.get(key) is not None


def _has(plan: Plan, value: Any, keys: tuple[str, ...], what: str, line: int) -> bool:
    if isinstance(value, JsonObject) and all(key in value for key in keys):
        return True
    message = f"{what} must be an object with " + " and ".join(f'"{key}"' for key in keys)
    plan.faults.add(RuleName.SYNTAX, Fault(message, line, (), JSON_FORM), kind=what)
    return False


def _word(value: Any) -> str:
    if isinstance(value, list | dict):
        return "[...]" if isinstance(value, list) else "{...}"
    return str(value).strip()


def _is_list_of_labels(route: Any) -> bool:
    return isinstance(route, list) and not any(isinstance(step, list | dict) for step in route)


def _read_labels(plan: Plan, position: int, labels: list[Any], line: int) -> Route:
    """Read a list as the route of the robot whose start it has, or else by its position."""
    numbered = enumerate(map(_word, labels), 1)
    steps = [numbers.step_or_none(plan, word, str(at), "this step", line) for at, word in numbered]
    route = Route(position, line, steps)
    owner = owner_of(route.labels)
    if owner is None or route.labels[0] in plan.tasks:
        return route
    return route._replace(robot=owner)


def _read_route(plan: Plan, route: Any, key_of: dict[str, str], outer_line: int) -> Route:
    line, keys = getattr(route, "line", outer_line), (key_of["robot"], "steps")
    if not _has(plan, route, keys, "a route", line):
        return Route(None, outer_line, [])
    robot = numbers.label_or_none(plan, _word(route[key_of["robot"]]), "the robot", line)
    _pass_over_others(plan, route, keys, is_in_route=True)
    plan.unread_keys += [(key, Key(route, key, None).lines) for key in route if key not in keys]
    steps = [
        _read_step(plan, step, key_of, number, getattr(step, "line", line))
        for number, step in enumerate(_steps_of(route), 1)
    ]
    return Route(robot, line, steps)


def _read_step(
    plan: Plan, step: Any, key_of: dict[str, str], number: int, line: int
) -> Step | None:
    if isinstance(step, str) and not plan.has_times:
        return numbers.step_or_none(plan, step, str(number), "this step", line)
    node_key, start_key = key_of["node"], key_of["start"]
    if not _has(
        plan, step, (node_key, start_key) if plan.has_times else (node_key,), "a step", line
    ):
        return None
    _pass_over_others(plan, step, (node_key,), is_in_route=True)
    start, end = (step[start_key], step.get(key_of["end"], "")) if plan.has_times else (number, "")
    read = numbers.step_or_none(plan, _word(step[node_key]), _word(start), "this step", line)
    return read and read._replace(end=_word(end))
