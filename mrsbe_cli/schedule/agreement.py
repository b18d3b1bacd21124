"""The one comparison of a file's other schedules with the one that is checked, route by route."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise, takewhile

from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.schedule.plan import Plan, Route, owner_of, without_ivs

_LONGER_THAN_BY_CHANCE = 6
_WIDEST_LOG_TABLE = 12


class Reference:
    """A schedule's routes, indexed so that many other plans can be held against them."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        routes = [route for route in plan.routes if route.labels]
        v_nodes = without_ivs([route.labels for route in routes], plan.vertices)
        self._by_v_nodes = dict(zip(map(tuple, v_nodes), routes, strict=True))
        self._by_tasks = {
            frozenset(nodes[1:-1]): (list(nodes[1:-1]), route)
            for nodes, route in self._by_v_nodes.items()
        }
        self._inner_labels = {label for route in routes for label in route.labels[1:-1]}
        self._route_from = {nodes[0]: nodes for nodes in v_nodes if nodes}
        self._route_of_move = {
            move: nodes for nodes in self._by_v_nodes for move in pairwise(nodes)
        }
        self.tasks = {task for nodes in v_nodes for task in nodes[1:-1]}
        self.robots = {route.robot for route in plan.routes if route.robot is not None}
        self.steps = sum(len(route.labels) for route in routes)

    def repeated_by(self, other: Plan) -> set[tuple[int, ...]] | None:
        """Give the routes that another plan repeats, or None if it says anything else."""
        if other.faults.series(RuleName.SYNTAX) or (other.has_times and not self.plan.has_times):
            return None
        repeated = set()
        v_nodes = without_ivs([route.labels for route in other.routes], self.plan.vertices)
        for route, nodes in zip(other.routes, map(tuple, v_nodes), strict=True):
            ours = self._by_v_nodes.get(nodes)
            if (
                not ours
                or nodes in repeated
                or not _agree(ours, route, len(nodes), other.has_times)
            ):
                return None
            repeated.add(nodes)
        return repeated

    def is_all_of(self, routes: Iterable[tuple[int, ...]]) -> bool:
        return set(routes) == self._by_v_nodes.keys()

    def is_same(self, other: Plan) -> bool:
        """Whether another plan has all these routes, and says nothing else."""
        repeated = self.repeated_by(other)
        return repeated is not None and self.is_all_of(repeated)

    def is_summed_up_by(self, other: Plan) -> bool:
        """Whether another plan only lists the tasks of these routes, in their order or sorted."""
        if other.has_times and not self.plan.has_times:
            return False
        # With no terminal to end it, the last route runs on into the text below.
        routes = [
            route._replace(steps=list(takewhile(bool, route.steps))) for route in other.routes
        ]
        if len(routes) == 1:  # The robot of a lone JSON list is not stated.
            routes = [routes[0]._replace(robot=None)]
        return any(route.steps for route in routes) and all(
            self._lists_tasks(route, other.has_times) for route in routes
        )

    def _lists_tasks(self, theirs: Route, has_times: bool) -> bool:
        if not theirs.steps:
            return True
        tasks, ours = self._by_tasks.get(frozenset(theirs.labels), ([], None))
        if not ours or theirs.labels not in (tasks, sorted(tasks)):
            return False
        return _agree(ours, theirs, len(tasks), has_times)

    def is_resembled_by(self, other: Plan) -> bool:
        """Whether another plan has a route that resembles one of these, or one for each robot.

        In the latter case they may lead through any nodes.
        """
        whole = other.whole_routes()
        has_all_robots = self.robots <= set(map(owner_of, whole))
        inner_steps = sum(len(labels) - 2 for labels in whole)
        least = 1 if len(self.robots) > 1 else _LONGER_THAN_BY_CHANCE - 2
        return (
            (has_all_robots and inner_steps >= least)
            or (other.has_times and any(map(self._leads_from_start_to_tasks, other.routes)))
            or any(self.are_routes(other.labels()))
        )

    def _leads_from_start_to_tasks(self, route: Route) -> bool:
        """Whether steps begin at their robot's start, and then visit only tasks, each once."""
        [nodes] = without_ivs([route.labels], self.plan.vertices)
        if route.robot is None or nodes[:1] != [2 * route.robot]:
            return False
        return len(set(nodes)) == len(nodes) > 1 and self.tasks.issuperset(nodes[1:])

    def are_routes(self, rows: Sequence[Sequence[int]]) -> list[bool]:
        """Tell which rows resemble a route. One row of a log's table may do so by chance."""
        candidates = [(len(row), self._resembles(row)) for row in rows]
        other_rows = Counter(width for width, resembles in candidates if not resembles)
        table_widths = {
            width
            for width, height in other_rows.items()
            if width <= _WIDEST_LOG_TABLE and height >= max(len(self.robots), 2)
        }
        return [resembles and width not in table_widths for width, resembles in candidates]

    def _resembles(self, labels: Sequence[int]) -> bool:
        """Whether labels are a route for the same work, be it a damaged one, and no row of a log.

        They must lead from a robot's start through this schedule's nodes, to the terminal or
        further than a row of a log would by chance. Or else they have the beginning of one route,
        all its tasks, or most of its moves.
        """
        if len(labels) == len(set(labels)) > 3 and frozenset(labels) in self._by_tasks:
            return True
        [nodes] = without_ivs([labels], self.plan.vertices)
        ours = self._route_from.get(labels[0], []) if labels else []
        if len(nodes) > 2 and nodes[:3] == ours[:3]:
            return True
        inner = set(labels[1:-1])
        if 2 * len(inner & self._inner_labels) > len(labels) - 2 > 0:
            is_long = ours and len(nodes) >= max(_LONGER_THAN_BY_CHANCE, len(ours) / 2)
            if owner_of(labels) in self.robots or (is_long and self.tasks.issuperset(nodes[1:-1])):
                return True
        moves = self._route_of_move.keys() & pairwise(nodes)
        shared = Counter(id(self._route_of_move[move]) for move in moves)
        routes = (self._route_of_move[move] for move in moves)
        return any(2 * shared[id(route)] >= len(route) > 2 for route in routes)


def _agree(ours: Route, theirs: Route, v_nodes: int, has_times: bool) -> bool:
    """Whether two routes through the same V nodes agree on the robot, the IVs and the times.

    Either may leave out the IVs.
    """
    lists_ivs = len(ours.labels) > v_nodes and len(theirs.labels) > v_nodes
    if not all(theirs.steps) or (lists_ivs and ours.labels != theirs.labels):
        return False
    if theirs.robot is not None and theirs.robot != ours.robot:
        return False
    start_of = {step.node: step.start for step in ours.steps if step}
    steps = (step for step in theirs.steps if step and has_times)
    return all(start_of.get(step.node, step.start) == step.start for step in steps)
