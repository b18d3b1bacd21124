"""Finishes a plan in any layout: sorts its steps, or refuses it as a whole."""

from mrsbe_cli.findings.fault import Fault, either
from mrsbe_cli.findings.rule_names import RuleName, ScheduleRuleName
from mrsbe_cli.parse.bad_line import BadLineKind
from mrsbe_cli.schedule.plan import Plan, Route

BLOCK_FORM = "write a line `Robot: 0`, then lines `node : start time`"
LIST_FORM = f"write a line such as `0 4 5 1` for each robot; with times, {BLOCK_FORM}"
TABLE_FORM = "write a header `robot,node,start`, then three numbers a row"
JSON_FORM = 'write {"routes": [{"robot": 0, "steps": [{"node": 0, "start": 0}, ...]}, ...]}'
AMBIGUOUS = "these numbers may be the labels of a route or `node time` pairs"


class Refusal(Exception):
    """Carries the one fault that keeps a whole schedule from being read."""

    def __init__(self, fault: Fault) -> None:
        self.fault = fault


def refuse(plan: Plan, fault: Fault) -> None:
    """Leave a plan with this one fault, and with no route for the rules to judge."""
    for rule in (RuleName.SYNTAX, ScheduleRuleName.ROUTE):
        plan.faults.discard_rule(rule)
    plan.faults.add(RuleName.SYNTAX, fault._replace(help=fault.help or plan.form))
    plan.routes[:] = [Route(None, None, [])]
    plan.is_refused = True


def finish_plan(plan: Plan) -> None:
    """Finish a plan that a reader has filled. Raises Refusal."""
    _refuse_if_mostly_unreadable(plan)
    if not plan.has_times:
        _refuse_flat_pairs(plan)
    if plan.is_sorted_by_time and plan.faults.series(RuleName.SYNTAX):
        # With a row lost, no order of the others is sure, so nothing more can be said of them.
        plan.routes[:] = [route._replace(steps=[None]) for route in plan.routes]
        plan.routes.append(Route(None, None, []))
    for route in plan.routes if plan.is_sorted_by_time and plan.has_times else ():
        start = 2 * (route.robot or 0)
        depots = {start: -1, start + 1: 1}
        route.steps.sort(key=lambda s: (s.start, depots.get(s.node, 0)) if s else (0, 0))
    _drop_second_routes(plan)


def _refuse_if_mostly_unreadable(plan: Plan) -> None:
    """Where routes have words, or many unreadable steps, their layout is the one fault."""
    series = plan.faults.series(RuleName.SYNTAX)
    faults = sum(one.total for one in series)
    steps = sum(len(route.labels) for route in plan.routes)
    kept = sorted((fault for one in series for fault in one.faults), key=lambda f: f.line or 0)
    if faults and 2 * faults >= steps and (faults > 1 or not steps):
        if kept[0].kind == BadLineKind.UNROUNDED_TIME:
            raise Refusal(kept[0].with_note(f"{faults:,} steps could not be read"))
        raise Refusal(kept[0]._replace(help=plan.form))
    if any(fault.kind == BadLineKind.WORD_IN_ROUTE for fault in kept):
        raise Refusal(kept[0])


def _refuse_flat_pairs(plan: Plan) -> None:
    """Refuse labels that may be `node time` pairs, since every second number rises."""
    for route in plan.routes:
        labels = route.labels
        is_paired = len(labels) % 2 == 0 and len(labels) > 2 and labels[-2] == labels[0] + 1
        has_rising_times = labels[1::2] == sorted(labels[1::2]) and len(set(labels[-2:])) > 1
        if is_paired and has_rising_times and labels[0] not in plan.tasks:
            raise Refusal(Fault(AMBIGUOUS, route.line, ()))


def _drop_second_routes(plan: Plan) -> None:
    """Report the first robot that has two routes. Bare ones that only repeat are no fault."""
    firsts: dict[int | None, Route] = {}
    kept = []
    for route in plan.routes:
        first = firsts.setdefault(route.robot, route)
        if first is route or route.robot is None:
            kept.append(route)
        elif plan.has_times or route.labels != first.labels:
            message = f"robot {route.robot} has a second route"
            help = either(
                "if a second schedule starts here, keep only one in a file",
                "if this route is another robot's, correct its number",
            )
            fault = Fault(message, route.line, (), help, related=[first.line])
            plan.faults.add_once(ScheduleRuleName.ROUTE, fault, "second")
            kept.append(route._replace(robot=None))
    plan.routes[:] = kept
