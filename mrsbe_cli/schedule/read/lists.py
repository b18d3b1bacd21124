"""Reads the layout with one line of labels for each robot, and any times below `SCHEDULE:`."""

import re
from collections import deque
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse.bad_line import BadLine, BadLineKind
from mrsbe_cli.schedule.plan import Plan, Route, Step
from mrsbe_cli.schedule.read.finish import TEXT_FORM
from mrsbe_cli.schedule.read.foreign import unknown_layout
from mrsbe_cli.schedule.read.lines import (
    Evidence,
    LayoutMatch,
    Line,
    Text,
    is_list,
    is_route,
    refusal,
    step_words,
)
from mrsbe_cli.schedule.read.logs import body_of, is_own_step, lists_of_routes
from mrsbe_cli.schedule.read.numbers import read_label, read_time
from mrsbe_cli.text import listing

AMBIGUOUS = "these numbers may be the labels of a route or `node time` pairs"
_END_AND_START_OF_A_LIST = r"[])][\s,;]*+(array\()?[\[(]"
_DIVIDES = ("schedule", "schedule:")
_HOW_TO_SAY = "for times write `Robot: 0`, then lines `node : time`; for routes, one label a line"


def labels_or_pairs(plan: Plan, line: Line | None) -> InvalidFileError:
    return refusal(plan, AMBIGUOUS, line, _HOW_TO_SAY)


def refuse_flat_pairs(plan: Plan) -> None:
    """Refuse labels that may be `node time` pairs, since every second number rises."""
    if plan.has_only_tasks:
        return
    for route in plan.routes:
        labels = route.labels
        is_paired = len(labels) % 2 == 0 and len(labels) > 2 and labels[-2] == labels[0] + 1
        is_padded = len(set(labels[-2:])) == 1
        if (
            is_paired
            and not is_padded
            and all(earlier <= later for earlier, later in pairwise(labels[1::2]))
        ):
            error = labels_or_pairs(plan, None)
            raise InvalidFileError(plan.path, error.finding._replace(line=route.line))


def add_labels(plan: Plan, steps: list[Step | None], line: Line) -> None:
    # Only without brackets or a heading are the labels the words that a finding can point at.
    is_bare = not re.search(r"[^\s\d,;.]", line.text.partition("#")[0])
    for field, (word, number) in enumerate(zip(line.labels, line.lines_of_labels, strict=True)):
        steps.append(None)
        fields = (field, field) if is_bare else None
        steps[-1] = Step(read_label(word, field), len(steps), number, fields)
    if re.search(r"[,;]\s*[,;]", line.content):
        raise BadLine(
            BadLineKind.EMPTY_CELL, "a label is missing between two commas", help="fill it in"
        )


def layout_matches(text: Text) -> Iterator[LayoutMatch]:
    """Match any file, so that one which fits no layout gets its finding here."""
    lines = text.lines
    lists = [at for at, line in enumerate(lines) if ":" not in line.content and is_list(line, 2)]
    divide = next((at for at, line in enumerate(lines) if line.content.lower() in _DIVIDES), 0)
    above_the_times = [at for at in lists if at < divide]
    is_whole = {at: is_route(lines[at].labels) for at in above_the_times or lists}
    lists = lists_of_routes(lines, is_whole, has_times=bool(above_the_times))
    routes = [lines[at].labels for at in lists if is_whole[at]]

    are_mostly_routes = 2 * len(routes) >= len(lists)
    has_a_task = any(len(route) > 2 for route in routes)
    evidence = Evidence.NUMBERS
    if are_mostly_routes and has_a_task:
        evidence = Evidence.STEPS if above_the_times else Evidence.ROUTES
    read = partial(_read, lines, lists, divide if above_the_times else 0)
    yield LayoutMatch(evidence, len(lists), TEXT_FORM, read)


def _read(lines: Sequence[Line], lists: list[int], divide: int, plan: Plan) -> None:
    """Read the routes at these places. `divide` is that of the line `SCHEDULE:`, or else 0."""
    if not lists:
        raise unknown_layout(plan, lines)
    last, has_times = lists[-1], divide > 0
    if has_times:
        last = max(at for at, line in enumerate(lines) if at == divide or is_own_step(line))
    else:
        _refuse_other_layouts(plan, [lines[at] for at in lists])
    body = body_of(plan, lines, lists[0], last)
    cut = lines[divide].number if has_times else lines[last].number + 1
    for line in body:
        if line.number < cut:
            _read_route(plan, line)
    plan.has_times = has_times
    if has_times:
        above = lines[: lists[0]]
        if len(above) > 1 and above[-2].content.upper().startswith("OBJECTIVE"):
            plan.understood.add(above[-1].number)  # The heading of the routes.
        _join_times(plan, [line for line in body if line.number > cut])
    else:
        refuse_flat_pairs(plan)


def _refuse_other_layouts(plan: Plan, lines: Sequence[Line]) -> None:
    """Refuse lines of numbers that are more likely `node time` pairs, a table or several lists."""
    if plan.are_tasks(label for line in lines for label in line.labels):
        return
    several = next(filter(_holds_several_lists, lines), None)
    if several and not any(is_route(line.labels) for line in lines):
        message = "this line holds several lists, in a layout that is not read"
        raise refusal(plan, message, several, "print a line for each robot, such as `0 4 5 1`")
    widths = [len(line.labels) for line in lines]
    if 2 * sum(is_route(line.labels) for line in lines) < len(lines):
        if 2 * widths.count(2) > len(lines):
            raise labels_or_pairs(plan, lines[0])
        if len(lines) > 3 and len(set(widths)) == 1:
            message = "this looks like a table, but it has no header"
            raise refusal(plan, message, lines[0], "name its columns: robot, node and start")
    elif set(widths) == {2} and not all(line.text.rstrip().endswith(",") for line in lines):
        raise labels_or_pairs(plan, lines[0])


def _holds_several_lists(line: Line) -> bool:
    """Whether brackets that were not taken for routes divide a line's labels."""
    was_divided = bool(line.label_lines) and line.last_number == line.number
    return not was_divided and re.search(_END_AND_START_OF_A_LIST, line.text) is not None


def _read_route(plan: Plan, line: Line) -> None:
    """Read a line of labels as the route of the robot whose start it has, or of the next."""
    has_depots = is_route(line.labels) and not plan.are_tasks(line.labels[:1])
    robot = read_label(line.labels[0]) // 2 if has_depots else len(plan.routes)
    route = Route(robot, line.number, [])
    plan.routes.append(route)
    try:
        add_labels(plan, route.steps, line)
    except BadLine as bad:
        plan.routes[-1] = route._replace(robot=None)
        plan.faults.add_bad_line(RuleName.SYNTAX, "", bad, line.number, line.text)


def _join_times(plan: Plan, lines: Sequence[Line]) -> None:
    """Give each step of the routes the time from its line `node time`."""
    timed: dict[int, deque[Step]] = {}
    for line in lines:
        try:
            if len(words := step_words(line.content)) != 2:
                raise BadLine(
                    BadLineKind.WIDTH, "this line is not `node time`", help="write two numbers"
                )
            step = Step(read_label(words[0]), read_time(plan, words[1], 1), line.number, (0, -1))
            timed.setdefault(step.node, deque()).append(step)
        except BadLine as bad:
            plan.faults.add_bad_line(RuleName.SYNTAX, "", bad, line.number, line.text)
    is_whole = not plan.faults.series(RuleName.SYNTAX)
    for route in plan.routes:
        listed = [step for step in route.steps if step]
        route.steps[:] = (timed[s.node].popleft() if timed.get(s.node) else None for s in listed)
        untimed = [step.node for step, new in zip(listed, route.steps, strict=True) if not new]
        if untimed and is_whole:
            message = f"SCHEDULE gives no time for node {listing(untimed, len(untimed))}"
            plan.faults.add(
                RuleName.SYNTAX, Fault(message, route.line, (), "add a line `node time`")
            )
    if not plan.faults.series(RuleName.SYNTAX):
        for spare in sorted(
            (step for steps in timed.values() for step in steps), key=lambda s: s.line or 0
        ):
            message = f"this time for node {spare.node} belongs to no step of the routes"
            plan.faults.add(
                RuleName.SYNTAX, Fault(message, spare.line, (0,), "delete it"), kind="spare"
            )
