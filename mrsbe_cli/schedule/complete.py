"""Supplies what a plan leaves out: the order of simultaneous steps, its moves, and its times."""

from collections import deque
from itertools import groupby, pairwise

import numpy as np

from mrsbe_cli.findings.finding import Fault
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.model.moves import Move
from mrsbe_cli.schedule.holds import meetings, place_pairs
from mrsbe_cli.schedule.plan import Plan, Route, Step
from mrsbe_cli.schedule.timeline import Timeline, look_up_ivs
from mrsbe_cli.search.tracks import Place, Tracks


def complete(graph: Graph, plan: Plan) -> None:
    _count_from_zero(graph, plan)
    ivs = {label: move for label, (_, move) in look_up_ivs(graph, plan).items()}
    if plan.is_sorted_by_time and plan.has_times:
        for route in plan.routes:
            if all(route.steps):
                route.steps[:] = _along_edges([step for step in route.steps if step], ivs)
    if not plan.has_times or not ivs:
        _fill_in_moves(graph, plan)


def _count_from_zero(graph: Graph, plan: Plan) -> None:
    """Renumber a plan that counts from 1, and report that as its one fault."""
    routes = sorted(plan.routes, key=lambda route: route.robot or 0)
    if len(routes) != graph.robots:
        return
    shifts = set()
    for robot, (number, _, steps) in enumerate(routes):
        nodes = [step.node for step in steps if step]
        if number is None or not nodes or nodes[-1] - nodes[0] != 1 or nodes[0] != min(nodes):
            return
        shifts.add((number - robot, nodes[0] - 2 * robot))
    if shifts not in ({(1, 0)}, {(0, 1)}, {(1, 1)}):
        return
    robot_shift, node_shift = shifts.pop()
    plan.routes[:] = [
        Route(robot, line, [step and step._replace(node=step.node - node_shift) for step in steps])
        for robot, (_, line, steps) in enumerate(routes)
    ]
    what = " and ".join(
        name for name, shift in (("robots", robot_shift), ("nodes", node_shift)) if shift
    )
    message = f"the {what} are counted from 1, but the instance counts them from 0"
    help = f"lower the numbers of the {what} by 1"
    plan.faults.add("route", Fault(message, routes[0].line, (), help))


def _along_edges(steps: list[Step], ivs: dict[int, Move]) -> list[Step]:
    """Order steps of the same time as their IVs lead, and otherwise as they stand."""
    ordered: list[Step] = []
    for _, group in groupby(steps, lambda step: step.start):
        left = dict(enumerate(group))
        following: dict[tuple[str, int], deque[int]] = {}
        for at, step in left.items():
            key = ("from", ivs[step.node].tail) if step.node in ivs else ("on", step.node)
            following.setdefault(key, deque()).append(at)
        in_order = iter(list(left))
        while left:
            last = ordered[-1].node if ordered else -1
            fits = following.get(("on", ivs[last].head) if last in ivs else ("from", last))
            at = fits.popleft() if fits else next(in_order)
            if at in left:
                ordered.append(left.pop(at))
    return ordered


def _fill_in_moves(graph: Graph, plan: Plan) -> None:
    gaps = [
        (number, at, route.robot, tail, head)
        for number, route in enumerate(plan.routes)
        if route.robot is not None and route.robot < graph.robots and len(route.steps) > 2
        for at, (tail, head) in enumerate(pairwise(route.steps), 1)
        if tail and head and max(tail.node, head.node) < graph.vertices
    ]
    if not gaps:
        return
    columns = np.array([(robot, tail.node, head.node) for *_, robot, tail, head in gaps]).T
    edges = graph.moves.find(*columns)
    gaps, edges = (
        [gap for gap, edge in zip(gaps, edges, strict=True) if edge >= 0],
        edges[edges >= 0],
    )
    labels, travel = graph.moves.iv[edges].tolist(), graph.travel_times(edges).tolist()
    latest = {
        (robot, head.node): head.start - time
        for (*_, robot, _, head), time in zip(gaps, travel, strict=True)
    }
    clear_from = _clear_from(graph, plan, latest) if plan.has_times else {}
    moves: dict[tuple[int, int], Step] = {}
    for (number, at, robot, tail, head), label, time in zip(gaps, labels, travel, strict=True):
        start = head.start
        if plan.has_times:
            earliest = max(
                tail.start + graph.v_times[tail.node], clear_from.get((robot, head.node), 0)
            )
            start = max(min(earliest, head.start - time), min(tail.start, head.start))
        moves[number, at] = head._replace(node=label, start=start, end="")
    for number, route in enumerate(plan.routes):
        filled: list[Step | None] = []
        for at, step in enumerate(route.steps):
            filled += [moves[number, at], step] if (number, at) in moves else [step]
        route.steps[:] = filled
    plan.times_from = "moves-filled"


def _clear_from(graph: Graph, plan: Plan, latest: dict[Place, int]) -> dict[Place, int]:
    """For each place, when the last robot that collides with it and goes first has let go.

    A robot lets go of a node as it arrives at the next, so that does not depend on the moves.
    """
    let_go: dict[Place, int] = {}
    for robot, _, steps in plan.routes:
        if robot is not None and robot < graph.robots:
            for step, following in pairwise([*steps, None]):
                if step and step.node < graph.vertices:
                    let_go.setdefault((robot, step.node), following.start if following else 2**64)
    places, clear_from = list(let_go), dict[Place, int]()
    for pair in place_pairs(places, meetings(graph, places)):
        for place, rival in (pair, pair[::-1]):
            if clear_from.get(place, 0) < let_go[rival] <= latest.get(place, 0):
                clear_from[place] = let_go[rival]
    return clear_from


def tracks_of(timeline: Timeline) -> Tracks:
    """Lay out routes that have no fault as tracks for the search."""
    routes = {robot: timeline.route_of(robot) for robot in timeline.stays}
    stands = {robot: [stay.end_points for stay in route] for robot, route in routes.items()}
    durations = {
        robot: [stay.time or 0 for stay in route[:-1]] + [0] for robot, route in routes.items()
    }
    places = [(stays[0].robot, node) for node, stays in timeline.visits.items()]
    collisions = place_pairs(places, meetings(timeline.graph, places))
    enablers = {node: found for node in timeline.visits if (found := timeline.enablers(node))}
    return Tracks.lay(stands, durations, collisions, enablers)


def with_times(timeline: Timeline, times: list[list[int]]) -> Timeline:
    for robot, route in timeline.routes.items():
        pairs = zip(route.steps, times[robot], strict=True)
        route.steps[:] = [step and step._replace(start=time) for step, time in pairs]
    timeline.plan.has_times, timeline.plan.times_from = True, "found"
    return Timeline(timeline.graph, timeline.plan)
