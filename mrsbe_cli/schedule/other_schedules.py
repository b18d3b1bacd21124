"""Finds the other schedules of a file, and tells them from a log and from a summary.

`vertices` is the number of the instance's V nodes, or None where a schedule is read by itself.
"""

from collections.abc import Iterator

from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.schedule.plan import Plan, owner_of, tasks_of, without_ivs
from mrsbe_cli.schedule.read.finish import finish_plan
from mrsbe_cli.schedule.read.printouts import NewPlan, Printout, plans_in


def others_beside(printout: Printout, new_plan: NewPlan, vertices: int | None) -> Iterator[Plan]:
    """Find the schedules in the text that a printout leaves, and in what they leave in turn."""
    first = printout.plan
    if first.is_refused:
        return
    lines = first.lines
    for inner in _timed_inside(first, new_plan, vertices):
        lines = inner.lines
        yield inner
    parts = printout.text.around(lines)
    while parts:
        part = parts.pop()
        if other := _best_of(plans_in(part, new_plan), first, vertices):
            yield other
            # One with times would have come first, and more bare routes that differ add nothing.
            if other.has_times or sums_up(other, first, vertices):
                parts += part.around(other.lines)


def _timed_inside(first: Plan, new_plan: NewPlan, vertices: int | None) -> Iterator[Plan]:
    """Find the timed schedules that stand in one JSON document with bare routes."""
    at_work = {route.robot for route in first.routes if len(route.steps) > 2}
    for read in first.inner:
        read(plan := new_plan())
        # Rows that are split up by robot are no layout, and one part is no schedule.
        has_all_robots = at_work <= {route.robot for route in plan.routes}
        if plan.has_times and has_all_robots and _is_for_the_same_work(plan, first, vertices):
            finish_plan(plan)
            yield plan


def _best_of(plans: Iterator[Plan], first: Plan, vertices: int | None) -> Plan | None:
    """Find a schedule for the same work as the first, and one with times if there is any."""
    found = None
    for plan in plans:
        if _is_for_the_same_work(plan, first, vertices):
            finish_plan(plan)
            if plan.has_times:
                return plan
            found = found or plan
    return found


def _is_for_the_same_work(plan: Plan, first: Plan, vertices: int | None) -> bool:
    """Whether a plan has the first one's robots do most of its tasks, as no log's rows would."""
    robots = {route.robot for route in first.routes if route.robot is not None}
    tasks = {task for of_robot in tasks_of(first.labels(), vertices) for task in of_robot}
    if not robots:
        return False
    has_whole_routes = robots <= set(map(owner_of, plan.labels()))
    if not plan.has_times:
        return has_whole_routes and _is_most_of(tasks, plan.whole_routes(), 0)

    # A schedule with times counts even if it is faulty, and a line that was lost may be any task's.
    lost_steps = sum(series.total for series in plan.faults.series(RuleName.SYNTAX))
    if not _is_most_of(tasks, plan.labels(), lost_steps):
        return False
    has_the_robots = len(plan.routes) == len(robots) or bool(plan.whole_routes())
    return has_whole_routes or (has_the_robots and not _is_a_trace(plan, first, lost_steps))


def _is_most_of(tasks: set[int], routes: list[list[int]], lost_steps: int) -> bool:
    named = tasks.intersection(label for route in routes for label in route)
    return 2 * (len(named) + lost_steps) > len(tasks)


def _is_a_trace(plan: Plan, first: Plan, lost_steps: int) -> bool:
    """Whether rows come back to a node, or are more than the first plan would have with its IVs."""
    labels = [label for route in plan.labels() for label in route]
    most_steps = 2 * sum(map(len, first.labels())) + len(first.routes)
    return len(set(labels)) < len(labels) or len(labels) + lost_steps > most_steps


def sums_up(summary: Plan, schedule: Plan, vertices: int | None) -> bool:
    """Whether bare routes are some of a schedule's. Either side may leave out the IVs."""
    ours, theirs = summary.whole_routes(), schedule.labels()
    if not ours or not theirs:
        return not theirs  # A schedule that could not be read has a finding that says more.
    listed = set(map(tuple, theirs))
    forms = listed | set(map(tuple, without_ivs(theirs, vertices)))
    pairs = zip(ours, without_ivs(ours, vertices), strict=True)
    return all(tuple(route) in forms or tuple(v_nodes) in listed for route, v_nodes in pairs)
