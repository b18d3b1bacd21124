"""Finishes a plan in any layout: sorts its steps, or refuses it as a whole."""

from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.rule_names import RuleName, ScheduleRuleName
from mrsbe_cli.parse.bad_line import BadLineKind
from mrsbe_cli.schedule.plan import Plan, Route, tasks_of
from mrsbe_cli.text import quoted

TEXT_FORM = "a form that works is a line `Robot: 0`, then lines `node : start time`"
TABLE_FORM = "a form that works is a header `robot,node,start`, then three numbers a row"
JSON_FORM = (
    'a form that works is {"routes": [{"robot": 0, "steps": [{"node": 0, "start": 0}, ...]}, ...]}'
)


def finish_plan(plan: Plan) -> None:
    """Finish a plan that a reader has filled."""
    _fold_unreadable(plan)
    if plan.is_sorted_by_time and plan.faults.series(RuleName.SYNTAX):
        # With a row lost, no order of the others is sure, so nothing more can be said of them.
        plan.routes[:] = [route._replace(steps=[None]) for route in plan.routes]
        plan.routes.append(Route(None, None, []))
    sort_by_time(plan)


def _fold_unreadable(plan: Plan) -> None:
    """Where much of a file is unreadable, the way that it is printed is the one fault."""
    series = plan.faults.series(RuleName.SYNTAX)
    faults = sum(one.total for one in series)
    steps = sum(step is not None for route in plan.routes for step in route.steps)
    if faults > 1 and 2 * faults >= steps:
        first = first_syntax_fault(plan)
        if first.kind == BadLineKind.UNROUNDED_TIME:
            first = first.with_note(f"{faults:,} steps could not be read, and nothing was checked")
        elif first.kind != BadLineKind.WORD_IN_ROUTE:
            message = f"the routes are in a layout that is not read: {first.message}"
            first = first._replace(message=message, help=plan.form)
        refuse(plan, first)


def first_syntax_fault(plan: Plan) -> Fault:
    faults = (fault for one in plan.faults.series(RuleName.SYNTAX) for fault in one.faults)
    return min(faults, key=lambda fault: fault.line or 0)


def refuse(plan: Plan, fault: Fault, rule: str = RuleName.SYNTAX) -> None:
    """Leave a plan with this one fault, and with no route for the rules to judge."""
    plan.faults.discard_rule(RuleName.SYNTAX)
    plan.faults.discard_rule(rule)
    plan.faults.add(rule, fault)
    plan.routes[:] = [Route(None, None, [])]
    plan.is_refused = True


def sort_by_time(plan: Plan) -> None:
    """Put the steps in order, if only their times tell it."""
    for route in plan.routes if plan.is_sorted_by_time and plan.has_times else ():
        start = 2 * (route.robot or 0)
        depots = {start: -1, start + 1: 1}
        route.steps.sort(key=lambda s: (s.start, depots.get(s.node, 0)) if s else (0, 0))


def refuse_without_depots(plan: Plan) -> None:
    """Refuse routes that leave out all starts and terminals, as routing solvers print them."""
    labels = [label for route in plan.labels() for label in route]
    visits = sum(label in plan.tasks for label in labels)
    has_no_depot = 2 * visits > len(labels) and min(labels) >= plan.tasks.start
    if not has_no_depot or plan.faults.series(RuleName.SYNTAX):
        return
    robots = range(plan.tasks.start // 2)
    pairs = [f"{2 * robot} and {2 * robot + 1} for robot {robot}" for robot in robots[:2]]
    which = ", ".join(pairs) + (", and so on" if robots[2:] else "")
    message = f"the routes lack their starts and terminals: {which}"
    help = "put each robot's start before its tasks, and its terminal behind them"
    depots = tuple(range(plan.tasks.start))
    fault = Fault(message, plan.routes[0].line, (), help, robots=tuple(robots), nodes=depots)
    refuse(plan, fault, ScheduleRuleName.ROUTE)


def refuse_named_times(plan: Plan) -> None:
    """Refuse routes without times if the file plainly has times for them."""
    has_unread = plan.unread.passages or plan.unread.members
    if plan.has_times or not has_unread or plan.is_refused or plan.faults.series(RuleName.SYNTAX):
        return
    from mrsbe_cli.schedule.read.named_times import named_times

    routes = plan.labels()
    if times := named_times(plan.unread, routes, tasks_of(routes, plan.vertices)):
        message = (
            f"the numbers under {quoted(times.word)} fit the routes, but their form is not read"
        )
        help = f"{plan.form}; for bare routes, leave them out"
        refuse(plan, Fault(message, times.line, (), help))
