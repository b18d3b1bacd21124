"""The stays of a schedule: which robot holds which node when, and which are at fault."""

from functools import cached_property, partial
from itertools import pairwise
from typing import NamedTuple, Self, SupportsIndex

import numpy as np

from mrsbe_cli.errors import MrsbeError
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.model.moves import Move
from mrsbe_cli.schedule.plan import Plan, Route, Step
from mrsbe_cli.text import iv_name


class Stay(NamedTuple):
    """A robot's time on one node, from its step there until its next step."""

    robot: int
    node: int
    start: int
    end: int | None
    """None where the next step is unreadable, or the route stops short of its terminal."""
    line: int | None
    fields: tuple[int, int] | None
    time: int | None
    """The node's own time; None if this robot cannot be on this node."""
    move: Move | None
    position: int

    @property
    def end_points(self) -> tuple[int, int]:
        """The V nodes that the stay holds: an IV's two ends, or one V node twice."""
        return (self.move.tail, self.move.head) if self.move else (self.node, self.node)

    @property
    def name(self) -> str:
        return iv_name(self.node, *self.end_points) if self.move else f"node {self.node}"

    @property
    def is_at_start(self) -> bool:
        return self.position == 0 and self.node == 2 * self.robot

    @property
    def held_from(self) -> int:
        """A start is held from time 0, whatever time its line gives."""
        return 0 if self.is_at_start else self.start


def look_up_ivs(graph: Graph, plan: Plan) -> dict[int, tuple[int, Move]]:
    """The travel time and the move of each IV that a plan names."""
    nodes = {step.node for route in plan.routes for step in route.steps if step}
    labels = np.array([node for node in nodes if node >= graph.vertices], np.uint64)
    if not len(labels):
        return {}
    edges = graph.edge_rows(labels)
    labels, edges = labels[edges >= 0], edges[edges >= 0]
    times = graph.travel_times(edges).tolist()
    moves = map(Move, *(column.tolist() for column in graph.moves.edges_at(edges)))
    return dict(zip(labels.tolist(), zip(times, moves, strict=True), strict=True))


class Timeline:
    """The stays of all robots, and what can be told from them without a search."""

    def __init__(self, graph: Graph, plan: Plan) -> None:
        self.graph, self.plan = graph, plan
        self.routes: dict[int, Route] = {}
        self.surplus_routes: list[Route] = []
        for route in plan.routes:
            if route.robot is None:
                continue
            if route.robot < graph.robots:
                self.routes[route.robot] = route
            else:
                self.surplus_routes.append(route)
        self.is_whole = not plan.faults.series(RuleName.SYNTAX) and len(self.routes) == graph.robots
        """Whether every robot's route was read, so that what is absent is really absent."""

        self.finishes = {
            robot: last.start
            for robot, route in self.routes.items()
            if route.steps and (last := route.steps[-1]) and last.node == 2 * robot + 1
        }
        self.makespan = max(self.finishes.values(), default=0)
        self._ivs = look_up_ivs(graph, plan)
        self.stays = {robot: self._stays(robot) for robot in sorted(self.routes)}
        self.all_stays = [stay for stays in self.stays.values() for stay in stays if stay]

    def _stays(self, robot: int) -> list[Stay | None]:
        after = Step(0, self.makespan, None) if robot in self.finishes else None
        return [
            step and self._stay(robot, index, step, following.start if following else None)
            for index, (step, following) in enumerate(pairwise([*self.routes[robot].steps, after]))
        ]

    def _stay(self, robot: int, index: int, step: Step, end: int | None) -> Stay:
        time, move = self._ivs.get(step.node, (None, None))
        if step.node < self.graph.vertices:
            time = self.graph.v_times[step.node]
        elif move and move.robot != robot:
            time = None
        return Stay(robot, step.node, step.start, end, step.line, step.fields, time, move, index)

    def route_of(self, robot: int) -> list[Stay]:
        return [stay for stay in self.stays[robot] if stay]

    @cached_property
    def horizon(self) -> int:
        """The end of what there is to show: the last step, or a little past a deadlock."""
        last = max([1, *(stay.start for stay in self.all_stays)])
        if not self.plan.ends_in_deadlock:
            return last
        last = max([last, *(stay.start + (stay.time or 0) for stay in self.all_stays)])
        return last + max(1, last // 12)

    def end_of(self, stay: Stay) -> int:
        """When a stay is shown to end. A stuck robot stays, and an unknown end is its start."""
        if self.plan.ends_in_deadlock and self.is_never_left(stay):
            return self.horizon
        return stay.start if stay.end is None else stay.end

    def done_at(self, stay: Stay) -> int:
        """When a stay's own time is up, or it is left if that is sooner. With no times, its end."""
        end = self.end_of(stay)
        return min(stay.held_from + (stay.time or 0), end) if self.plan.has_times else end

    def free_from(self, stay: Stay) -> int:
        """As `done_at`, but never before the stay begins, though a faulty one may end earlier."""
        return max(self.done_at(stay), stay.held_from)

    def is_never_left(self, stay: Stay) -> bool:
        is_last = stay.position == len(self.stays[stay.robot]) - 1
        return is_last and (self.plan.ends_in_deadlock or stay.robot in self.finishes)

    def is_final(self, stay: Stay) -> bool:
        """Whether it is at the terminal, which is held for good."""
        return stay.robot in self.finishes and stay.position == len(self.stays[stay.robot]) - 1

    def when(self, stay: Stay) -> str:
        return f"at time {stay.start:,}" if self.plan.has_times else f"at step {stay.start}"

    @cached_property
    def visits(self) -> dict[int, list[Stay]]:
        """The stays at each V node, earliest first."""
        visits: dict[int, list[Stay]] = {}
        for stay in sorted(self.all_stays, key=lambda stay: stay.start):
            if stay.node < self.graph.vertices:
                visits.setdefault(stay.node, []).append(stay)
        return visits

    @cached_property
    def skipped_tasks(self) -> list[int]:
        tasks = self.graph.task_labels
        return [task for task in tasks if task not in self.visits] if self.is_whole else []

    @cached_property
    def repeated_tasks(self) -> list[Stay]:
        is_task = self.graph.is_task
        return [stay for node, stays in self.visits.items() if is_task(node) for stay in stays[1:]]

    @cached_property
    def short_stays(self) -> list[Stay]:
        return [
            stay
            for stay in self.all_stays
            if stay.end is not None
            and stay.time is not None
            and stay.node != 2 * stay.robot + 1
            and stay.end - stay.start < stay.time
        ]

    @cached_property
    def first_left(self) -> dict[int, int | None]:
        """When each visited start or task is first left; None where that is not known."""
        # A start that its route omits is a fault of the route, and of no task that it enables.
        left: dict[int, int | None] = {2 * robot: None for robot in self.routes}
        for node, stays in self.visits.items():
            ends = [stay.end for stay in stays if stay.end is not None]
            if self.plan.ends_in_deadlock and not ends:
                left.pop(node, None)  # It is known that this one is never left.
            elif self.graph.is_task(node) or node % 2 == 0:
                left[node] = min(ends) if len(ends) == len(stays) else None
        return left

    def enablers(self, node: int) -> list[int]:
        is_task = self.graph.is_task(node)
        return list(dict.fromkeys(self.graph.enabling.enablers_of[node])) if is_task else []

    @cached_property
    def first_enablers(self) -> dict[int, tuple[int, int] | None]:
        """By task, (when, which) its first enabler is left, if it needs one and that is sure."""
        firsts, first_left = {}, self.first_left
        for task in self.visits:
            enablers = self.enablers(task)
            left = [(first_left[e], e) for e in enablers if e in first_left and e != task]
            known = [(time, enabler) for time, enabler in left if time is not None]
            if enablers and len(known) == (len(left) if self.is_whole else len(enablers)):
                firsts[task] = min(known, key=partial(self._precedence, task), default=None)
        return firsts

    def _precedence(self, task: int, left: tuple[int, int]) -> tuple[int, bool, bool, int]:
        """Order a task's enablers by when they are left, also within one instant."""
        time, enabler = left
        stay, by = self.visits[task][0], self.visits[enabler][0]
        comes_later = by.robot == stay.robot and by.position > stay.position
        # One that is entered in that very instant may itself have waited for the task.
        return time, comes_later, by.held_from == time, enabler

    @cached_property
    def early_stays(self) -> list[tuple[Stay, tuple[int, int] | None]]:
        """Tasks that start too soon, each with its first enabler."""
        return [
            (stay, first)
            for task, first in self.first_enablers.items()
            for stay in self.visits[task]
            if not first or stay.start < first[0]
        ]


class Window(NamedTuple):
    """The part of a schedule's time that is drawn. None leaves a side open."""

    start: int | None = None
    end: int | None = None

    @classmethod
    def of(cls, start: SupportsIndex | None, end: SupportsIndex | None) -> Self:
        """Take the arguments of a public function, which may be NumPy's numbers."""
        return cls(*(None if time is None else int(time) for time in (start, end)))

    def shows(self, start: int, end: int | None = None) -> bool:
        end = start if end is None else end
        return (self.start or 0) <= end and (self.end is None or start <= self.end)

    def held_nodes(self, timeline: Timeline) -> list[int]:
        """List the V nodes that robots hold in the window, except those that have finished."""
        shown = (s for s in timeline.all_stays if self.shows(s.held_from, timeline.end_of(s)))
        held = {node for stay in shown if not timeline.is_final(stay) for node in stay.end_points}
        return sorted(node for node in held if node < timeline.graph.vertices)

    def check(self, timeline: Timeline) -> None:
        """Raise MrsbeError unless some of the timeline lies in the window."""
        if self == Window():
            return
        if not timeline.plan.has_times:
            raise MrsbeError("these routes could not be timed, so they have no window of time")
        last = max((stay.start for stay in timeline.all_stays), default=0)
        if (self.start or 0) >= (last if self.end is None else min(self.end, last)):
            raise MrsbeError(f"the window is empty; the schedule runs from 0 to {last}")
