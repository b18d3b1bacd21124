"""A plan laid over an instance: who holds which node when, and which stays are at fault."""

from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mrsbe_cli.instance import Instance, Move
from mrsbe_cli.schedule.plan import Plan, Route, Step


class Stay(NamedTuple):
    robot: int
    node: int
    start: int
    end: int | None
    """None where the next step is unreadable, or the route stops short of its terminal."""
    line: int | None
    time: int | None
    """The node's own time; None if this robot cannot be on this node."""
    move: Move | None

    @property
    def end_points(self) -> tuple[int, int]:
        """g, with any node but an IV as both its own ends."""
        return (self.move.tail, self.move.head) if self.move else (self.node, self.node)


class Timeline:
    def __init__(self, instance: Instance, plan: Plan) -> None:
        self.instance, self.plan = instance, plan
        self.routes: dict[int, Route] = {}
        self.surplus_routes: list[Route] = []
        for route in plan.routes:
            if route.robot is None:
                continue
            if route.robot < instance.robots and route.robot not in self.routes:
                self.routes[route.robot] = route
            else:
                self.surplus_routes.append(route)
        self.is_whole = not plan.faults.series("syntax") and len(self.routes) == instance.robots
        """Whether every robot's route was read, so that what is absent is really absent."""

        self.finishes = {
            robot: last.start
            for robot, route in self.routes.items()
            if route.steps and (last := route.steps[-1]) and last.node == 2 * robot + 1
        }
        self.makespan = max(self.finishes.values(), default=0)
        self._ivs = self._look_up_ivs()
        self.stays = {robot: self._stays(robot) for robot in sorted(self.routes)}
        self.all_stays = [stay for stays in self.stays.values() for stay in stays if stay]

    def _look_up_ivs(self) -> dict[int, tuple[int, Move]]:
        graph = self.instance._graph
        nodes = {step.node for route in self.routes.values() for step in route.steps if step}
        labels = np.array([node for node in nodes if node >= graph.vertices], np.uint64)
        edges = self.instance._function.edge_rows(labels)
        labels, edges = labels[edges >= 0], edges[edges >= 0]
        times = graph.document.ivs.columns[1][graph.iv_of_edge[edges]].tolist()
        moves = map(Move, *(column.tolist() for column in graph.routes.edges_at(edges)))
        return dict(zip(labels.tolist(), zip(times, moves, strict=True), strict=True))

    def _stays(self, robot: int) -> list[Stay | None]:
        after = Step(0, self.makespan, None) if robot in self.finishes else None
        return [
            step and self._stay(robot, step, following.start if following else None)
            for step, following in pairwise([*self.routes[robot].steps, after])
        ]

    def _stay(self, robot: int, step: Step, end: int | None) -> Stay:
        time, move = self._ivs.get(step.node, (None, None))
        if step.node < self.instance.vertices:
            time = self.instance._graph.v_times[step.node]
        elif move and move.robot != robot:
            time = None
        return Stay(robot, step.node, step.start, end, step.line, time, move)

    def is_task(self, node: int) -> bool:
        return 2 * self.instance.robots <= node < self.instance.vertices

    @cached_property
    def visits(self) -> dict[int, list[Stay]]:
        """The stays at each V node, earliest first."""
        visits: dict[int, list[Stay]] = {}
        for stay in sorted(self.all_stays, key=lambda stay: stay.start):
            if stay.node < self.instance.vertices:
                visits.setdefault(stay.node, []).append(stay)
        return visits

    @cached_property
    def skipped_tasks(self) -> list[int]:
        tasks = range(2 * self.instance.robots, self.instance.vertices)
        return [task for task in tasks if task not in self.visits] if self.is_whole else []

    @cached_property
    def repeated_tasks(self) -> list[Stay]:
        return [
            stay for node, stays in self.visits.items() if self.is_task(node) for stay in stays[1:]
        ]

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
    def _first_left(self) -> dict[int, int | None]:
        """When each visited start or task is first left; None where that is not known."""
        # A start that its route omits is a fault of the route, and of no task that it enables.
        left: dict[int, int | None] = {2 * robot: None for robot in self.routes}
        for node, stays in self.visits.items():
            ends = [stay.end for stay in stays if stay.end is not None]
            if self.is_task(node) or node % 2 == 0:
                left[node] = min(ends) if len(ends) == len(stays) else None
        return left

    @cached_property
    def early_stays(self) -> list[tuple[Stay, tuple[int, int] | None]]:
        """Tasks that start too soon, each with (when, which) its first enabler is left."""
        early = []
        for task, stays in self.visits.items():
            enablers = self.instance.enablers(task) if self.is_task(task) else []
            left = [
                (self._first_left[e], e) for e in enablers if e in self._first_left and e != task
            ]
            known = [(time, enabler) for time, enabler in left if time is not None]
            if enablers and len(known) == (len(left) if self.is_whole else len(enablers)):
                first = min(known, default=None)
                early += [(stay, first) for stay in stays if not first or stay.start < first[0]]
        return early
