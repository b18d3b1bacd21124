"""Finds the other schedules of a file, and tells them from a log."""

from collections.abc import Iterator

from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.schedule.agreement import Reference
from mrsbe_cli.schedule.plan import Plan, owner_of
from mrsbe_cli.schedule.read.finish import finish_plan, sort_by_time
from mrsbe_cli.schedule.read.fragments import fragments_in
from mrsbe_cli.schedule.read.lines import Text
from mrsbe_cli.schedule.read.printouts import NewPlan, Printout, plans_in


class OtherSchedules:
    """Searches the JSON keys and the text that one printout leaves.

    A *complete* schedule has the printout's robots do most of its tasks. Only such a one may be
    checked in the printout's place, or make the file ambiguous. The rest are *remnants*.
    """

    def __init__(self, printout: Printout, new_plan: NewPlan) -> None:
        self._first, self._text, self._new_plan = printout.plan, printout.text, new_plan
        self._reference = Reference(printout.plan)
        self._other_keys: list[Plan] = []
        self._other_parts: list[tuple[Text, list[Plan]]] = []

    def complete(self) -> Iterator[Plan]:
        """Give the complete schedules, and set aside what else was read for `remnants`."""
        if self._first.is_refused:
            return
        lines = self._first.lines
        for plan in self._complete_in_keys():
            lines = plan.lines
            yield plan
        parts = self._text.around(lines)
        while parts:
            part = parts.pop()
            if other := self._complete_in(part):
                yield other
                # One with times would have come first. More bare routes that differ add nothing.
                if other.has_times or self._reference.is_same(other):
                    parts += part.around(other.lines)

    def _complete_in_keys(self) -> Iterator[Plan]:
        at_work = {route.robot for route in self._first.routes if len(route.steps) > 2}
        for key in self._first.other_keys:
            key.read(plan := self._new_plan())
            # Rows that are split up by robot are no layout, and one part is no schedule.
            has_all_robots = len(plan.routes) >= len(at_work) and at_work <= _robots_of(plan)
            if key.take_over and plan.has_times and has_all_robots and self._is_complete(plan):
                key.take_over(plan)
                finish_plan(plan)
                yield plan
            else:
                self._other_keys.append(plan)

    def _complete_in(self, part: Text) -> Plan | None:
        """Find a complete schedule, and one with times if there is any."""
        bare, others = None, []
        for plan in plans_in(part, self._new_plan):
            if not self._is_complete(plan):
                others.append(plan)
                continue
            finish_plan(plan)
            if plan.has_times:
                return plan
            bare = bare or plan
        if not bare:
            self._other_parts.append((part, others))
        return bare

    def _is_complete(self, plan: Plan) -> bool:
        robots = self._reference.robots
        if not robots:
            return False
        has_whole_routes = robots <= set(map(owner_of, plan.labels()))
        if not plan.has_times:
            return has_whole_routes and self._has_most_tasks(plan.whole_routes(), 0)

        # A schedule with times counts even if it is faulty, and a lost line may be any task's.
        lost_steps = sum(series.total for series in plan.faults.series(RuleName.SYNTAX))
        if not self._has_most_tasks(plan.labels(), lost_steps):
            return False
        has_the_robots = len(plan.routes) == len(robots) or bool(plan.whole_routes())
        return has_whole_routes or (has_the_robots and not self._is_a_trace(plan, lost_steps))

    def _has_most_tasks(self, routes: list[list[int]], lost_steps: int) -> bool:
        tasks = self._reference.tasks
        named = {label for route in routes for label in route if label in tasks}
        return 2 * (len(named) + lost_steps) > len(tasks)

    def _is_a_trace(self, plan: Plan, lost_steps: int) -> bool:
        """Whether rows come back to a node, or are more than the printout would have with IVs."""
        labels = [label for route in plan.labels() for label in route]
        most_steps = 2 * self._reference.steps + len(self._first.routes)
        return len(set(labels)) < len(labels) or len(labels) + lost_steps > most_steps

    def remnants(self, checked: Reference) -> Iterator[Plan]:
        """Give all else that holds a route which resembles one of the checked schedule's."""

        def has_a_route(plan: Plan) -> bool:
            sort_by_time(plan)
            return checked.is_resembled_by(plan)

        yield from filter(has_a_route, self._other_keys)
        parts = list(self._other_parts)
        while parts:
            part, plans = parts.pop()
            if plan := next(filter(has_a_route, plans), None):
                yield plan
                parts += [
                    (rest, list(plans_in(rest, self._new_plan))) for rest in part.around(plan.lines)
                ]
            else:
                outside = part.without(self._first.document_lines)
                yield from fragments_in(outside, self._new_plan, checked.are_routes)


def _robots_of(plan: Plan) -> set[int | None]:
    return {route.robot for route in plan.routes}
