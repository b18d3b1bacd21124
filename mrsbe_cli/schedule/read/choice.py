"""Chooses the layout of a file's schedule, and makes sure that the file holds no other one."""

from collections.abc import Callable, Iterator
from itertools import takewhile

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.findings.finding import Fault
from mrsbe_cli.schedule.plan import Plan, tasks_of
from mrsbe_cli.schedule.read import blocks, from_json, lists, table
from mrsbe_cli.schedule.read.account import JSON_FORM, settle
from mrsbe_cli.schedule.read.lines import Bid, Evidence, Text, is_route

NewPlan = Callable[[], Plan]
# A log of many small tables has a bid for each.
_MOST_BIDS_TRIED = 12


def only_schedule(text: Text, new_plan: NewPlan) -> Plan:
    """Read a file's schedule. A second one is a fault of the plan, unless it only sums up."""
    first = _read(_bids(text)[0], text, new_plan())
    again = _line_where_robots_return(first)
    if again is not None:
        # It is read again by itself, so that what stands between the two counts as its log.
        own = text.between(1, again)
        first = _read(_bids(own)[0], own, new_plan())
    settle(first)

    plans = [first]
    for other in _others_around(first, text, new_plan):
        plans.append(other)
        if _second_schedule(plans):
            break
    chosen = _chosen(plans)
    for other in plans:
        if other is not chosen:
            chosen.unread.forget(other.lines)
            chosen.remarks = sorted({*chosen.remarks, *other.remarks})

    line = _second_schedule(plans)
    is_one_of_them_bare = any(
        plan.lines.start == again and plan.has_times != first.has_times for plan in plans
    )
    if again is not None and not is_one_of_them_bare:
        line = again
    if line:
        fault = Fault("a second schedule starts here", line, (), "keep one schedule in a file")
        chosen.faults.add("route", fault)
    return chosen


def _bids(text: Text) -> list[Bid]:
    """Ask each reader for its offers, and put the best first."""
    bids = [*blocks.bids(text), *from_json.bids(text), *lists.bids(text), *table.bids(text)]
    return sorted(bids, key=lambda bid: (bid.evidence, bid.lines), reverse=True)


def _read(bid: Bid, text: Text, plan: Plan) -> Plan:
    plan.form = bid.form
    if bid.form != JSON_FORM:  # In JSON, what looks like a comment may be inside a string.
        for line, comment, may_claim in text.comments:
            plan.unread.add_text(comment, line)
            if may_claim:
                plan.remarks.append((line, comment))
    bid.read(plan)
    return plan


def _line_where_robots_return(plan: Plan) -> int | None:
    """Find the line from which all the robots get a route again, in the same layout."""
    if plan.form == JSON_FORM:
        return None  # JSON is one value, which cannot be cut at a line.
    routes = [route for route in plan.routes if route.robot is not None]
    robots = [route.robot for route in routes]
    size = len(set(robots))
    if size < 2 or len(robots) < 2 * size or robots[:size] != robots[size : 2 * size]:
        return None
    return routes[size].line if routes[size].line != routes[size - 1].line else None


def _others_around(first: Plan, text: Text, new_plan: NewPlan) -> Iterator[Plan]:
    """Find the schedules in the text that the first one leaves, and in what they leave in turn."""
    if first.is_refused:
        return
    parts = text.around(first.lines)
    while parts:
        part = parts.pop()
        if other := _schedule_in(part, first, new_plan):
            yield other
            parts += part.around(other.lines)


def _schedule_in(text: Text, first: Plan, new_plan: NewPlan) -> Plan | None:
    if not _may_hold_a_schedule(text):
        return None
    bids = takewhile(lambda bid: bid.evidence > Evidence.NUMBERS, _bids(text)[:_MOST_BIDS_TRIED])
    for bid in bids:
        if bid.evidence == Evidence.NAMED_FIELDS and bid.form != JSON_FORM:
            continue  # A table that lacks one of our columns.
        try:
            plan = _read(bid, text, new_plan())
        except InvalidFileError:
            continue
        if _is_for_the_same_work(plan, first):
            settle(plan)
            return plan
    return None


def _may_hold_a_schedule(text: Text) -> bool:
    """Whether a text mentions robots or routes, or lists robot 0's route."""
    whole = "\n".join(text.raw).lower()
    from_node_0 = (line.labels for line in text.lines if line.content.startswith("0"))
    return "robot" in whole or "route" in whole or any(map(is_route, from_node_0))


def _is_for_the_same_work(plan: Plan, first: Plan) -> bool:
    """Whether a plan has the first one's robots do most of its tasks, as no log's rows would.

    Bare routes must all be whole. A plan with times counts even if it is faulty.
    """
    robots = {route.robot for route in first.routes if route.robot is not None}
    tasks = {task for own in tasks_of(first.labels()) for task in own}
    routes = plan.labels() if plan.has_times else plan.whole_routes()
    labels = [label for route in routes for label in route]
    lost_steps = sum(series.total for series in plan.faults.series("syntax")) * plan.has_times
    if not robots or 2 * (len(tasks.intersection(labels)) + lost_steps) <= len(tasks):
        return False
    if robots <= {route[0] // 2 for route in plan.whole_routes()}:
        return True
    most_steps = 2 * sum(map(len, first.labels())) + len(robots)
    is_no_trace = len(set(labels)) == len(labels) and len(labels) + lost_steps <= most_steps
    has_the_robots = len(plan.routes) == len(robots) or bool(plan.whole_routes())
    return plan.has_times and is_no_trace and has_the_robots


def _chosen(plans: list[Plan]) -> Plan:
    """Choose the plan to check: the first that has times, or else the first."""
    return next((plan for plan in plans if plan.has_times), plans[0])


def _second_schedule(plans: list[Plan]) -> int | None:
    """Give the line at which a second schedule starts, if any plan is more than a summary."""
    chosen = _chosen(plans)
    for other in plans:
        if other is not chosen and (other.has_times or not _sums_up(other, chosen)):
            return max(other.lines.start, chosen.lines.start)
    return None


def _sums_up(summary: Plan, schedule: Plan) -> bool:
    """Whether bare routes have the tasks of a schedule, for the same robots in the same order."""
    own, theirs = summary.whole_routes(), schedule.labels()
    if not own or not theirs:
        return True  # One of them has a fault of reading, which says more.
    # IVs are above all tasks, so this leaves out those that only one of the two lists.
    largest = min(max(map(max, routes)) for routes in (own, theirs))

    def shortened(routes: list[list[int]]) -> set[tuple[int, ...]]:
        return {tuple(label for label in route if label <= largest) for route in routes}

    return shortened(own) <= shortened(theirs)
