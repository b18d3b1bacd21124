"""The layout with one line of labels for each robot, and any times below `SCHEDULE:`."""

from collections import deque
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, groupby, takewhile

from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse.bad_line import BadLine
from mrsbe_cli.schedule.plan import Plan, Route, Step, owner_of
from mrsbe_cli.schedule.read.finish import BLOCK_FORM, LIST_FORM
from mrsbe_cli.schedule.read.lines import Line, add_labels, is_list, is_route, is_step, step_words
from mrsbe_cli.schedule.read.numbers import read_label, read_time
from mrsbe_cli.schedule.read.text import FoundLayout, Rank, ScheduleText
from mrsbe_cli.text import listing


def find_lists(text: ScheduleText, plan: Plan) -> Iterator[FoundLayout]:
    lines = text.lines
    for at, line in enumerate(lines):
        if line.content.lower() in ("schedule", "schedule:") and at and is_list(lines[at - 1]):
            above = list(takewhile(is_list, reversed(lines[:at])))[::-1]
            times = [line, *takewhile(is_step, lines[at + 1 :])]
            routes = _routes_among([above], plan) or above
            read = partial(_read, text, plan, routes, times)
            if times[1:]:
                yield FoundLayout(Rank.TIMED, routes[0].number, LIST_FORM, read)
                return
    runs = [list(run) for are_lists, run in groupby(lines, is_list) if are_lists]
    if routes := _routes_among(runs, plan):
        rank = Rank.of(False, (line.labels for line in routes))
        yield FoundLayout(
            rank, routes[0].number, BLOCK_FORM, partial(_read, text, plan, routes, [])
        )


def _routes_among(runs: list[list[Line]], plan: Plan) -> list[Line]:
    """Take the lines that begin as routes. If a robot is left without, take neighbours too."""
    lines = list(chain.from_iterable(runs))
    taken = {line for line in lines if _begins_as_a_route(line.labels, plan)}
    starts = {line.labels[0] for line in taken}
    idle = (line for line in lines if len(line.labels) == 2 and is_route(line.labels))
    robots = plan.robots or range(len(lines))
    for line in idle if taken else ():
        if line.labels[0] not in starts and read_label(line.labels[0]) // 2 in robots:
            taken.add(line)
            starts.add(line.labels[0])
    next_start = str(2 * len(starts))
    may_lack_a_robot = len(starts) < len(plan.robots) or (
        not plan.robots and any(line.labels[0] == next_start for line in lines)
    )
    if taken and not may_lack_a_robot:
        return [line for line in lines if line in taken]
    taken = (
        taken
        or {line for line in lines if plan.are_tasks(line.labels)}
        or {line for line in lines if line.labels[2:] and is_route(line.labels, True)}
    )
    neighbours = [line for run in runs if not taken.isdisjoint(run) for line in run]
    is_a_table = len(neighbours) > max(2 * len(taken), len(plan.robots) + 1)
    return [] if is_a_table else neighbours


def _begins_as_a_route(words: list[str], plan: Plan) -> bool:
    """Whether labels run from a start through a task, to its terminal or as far as they go."""
    if not plan.robots:
        return is_route(words) and len(words) > 2
    try:
        first, *rest = map(read_label, words)
    except BadLine:
        return is_route(words)
    if first % 2 or first // 2 not in plan.robots or not any(node in plan.tasks for node in rest):
        return False
    has_ivs = min(rest[::2]) >= plan.tasks.stop
    are_tasks = all(node in plan.tasks for node in (rest[1::2] if has_ivs else rest))
    return rest[-1] == first + 1 or are_tasks


def _read(text: ScheduleText, plan: Plan, routes: list[Line], times: list[Line]) -> None:
    text.mark_read([*routes, *times])
    for line in routes:
        route = Route(len(plan.routes), line.number, [])
        try:
            add_labels(route.steps, line)
            plan.routes.append(with_its_robot(plan, route))
        except BadLine as bad:
            plan.routes.append(route._replace(robot=None))
            plan.faults.add_bad_line(RuleName.SYNTAX, "", bad, line.number, line.text)
    if times:
        _join_times(plan, times[1:])


def with_its_robot(plan: Plan, route: Route) -> Route:
    """Give a route that names no robot to the one whose start it has, if any."""
    first = route.labels[0] if route.labels else 1
    is_start = first < plan.tasks.start if plan.robots else owner_of(route.labels) is not None
    return route._replace(robot=first // 2) if is_start and first % 2 == 0 else route


def _join_times(plan: Plan, lines: Sequence[Line]) -> None:
    """Give each step of the routes the time from its line `node time`."""
    timed: dict[int, deque[Step]] = {}
    for line in lines:
        try:
            node, start = step_words(line.content)
            step = Step(read_label(node), read_time(plan, start, 1), line.number, (0, -1))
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
            fault = Fault(message, route.line, (), "add a line `node time`")
            plan.faults.add(RuleName.SYNTAX, fault)
    if not plan.faults.series(RuleName.SYNTAX):
        for spare in sorted(chain.from_iterable(timed.values()), key=lambda step: step.line or 0):
            message = f"this time for node {spare.node} belongs to no step of the routes"
            help = "if the step was lost, restore it; if not, delete this line"
            plan.faults.add(RuleName.SYNTAX, Fault(message, spare.line, (0,), help), kind="spare")
