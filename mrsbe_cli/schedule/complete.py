"""Supplies what a plan leaves out: the order of simultaneous steps, its moves, and its times."""

from collections import deque
from itertools import chain, compress, groupby, pairwise
from typing import NamedTuple

import numpy as np

from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.rule_names import ScheduleRuleName
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.model.moves import Move
from mrsbe_cli.schedule.holds import meetings, place_pairs
from mrsbe_cli.schedule.plan import Plan, Route, Step
from mrsbe_cli.schedule.timeline import Timeline, look_up_ivs
from mrsbe_cli.search.tracks import Place, Tracks

_FOR_GOOD = 2**66


def complete(graph: Graph, plan: Plan) -> None:
    ivs = {label: move for label, (_, move) in look_up_ivs(graph, plan).items()}
    labels = list(chain.from_iterable(plan.labels()))
    if labels and not ivs and min(labels) >= graph.first_task:
        _add_depots(graph, plan)
    elif _count_from_zero(graph, plan):
        ivs = {label: move for label, (_, move) in look_up_ivs(graph, plan).items()}
    if plan.is_sorted_by_time and plan.has_times:
        for route in plan.routes:
            if all(route.steps):
                route.steps[:] = _along_edges([step for step in route.steps if step], ivs)
    if plan.retime and plan.has_times:
        _set_times_aside(plan)
    if plan.depots_added and plan.has_times:
        _time_terminals(graph, plan)
    if not plan.has_times or not ivs:
        _fill_in_moves(graph, plan)


def _add_depots(graph: Graph, plan: Plan) -> None:
    """Put each route of tasks between its robot's start and terminal."""
    if [route.robot for route in plan.routes] == list(range(1, graph.robots + 1)):
        plan.routes[:] = [route._replace(robot=robot) for robot, route in enumerate(plan.routes)]
        _report_counting_from_1(plan, "robots")
    for robot, line, steps in plan.routes:
        if robot is not None:
            last = max(
                (step for step in steps if step), key=lambda s: s.start, default=Step(0, 0, line)
            )
            steps.insert(0, Step(2 * robot, min([0, *(s.start for s in steps if s)]), line))
            steps.append(Step(2 * robot + 1, last.start + 1, last.line))
    plan.depots_added = True


def _time_terminals(graph: Graph, plan: Plan) -> None:
    """Start each last move as soon as the work is done and the terminal is clear for good."""
    lasts = [
        _Gap(number, len(steps) - 1, robot, steps[-2], steps[-1])
        for number, (robot, _, steps) in enumerate(plan.routes)
        if robot is not None and robot < graph.robots and steps[-2] and steps[-1]
        if steps[-2].node < graph.vertices
    ]
    moves = [gap for gap in lasts if graph.is_task(gap.tail.node)]
    travel = {gap.robot: gap.travel for gap in _with_their_moves(graph, moves)} if moves else {}
    before_the_end = {(gap.robot, gap.head.node): _FOR_GOOD - 1 for gap in lasts}
    clear_from: dict[Place, int] = {}
    # A robot may have to wait for another's last move, and that one for a third.
    for _ in range(len(lasts) + 1):
        for number, _, robot, tail, head, _, _ in lasts:
            work_done = tail.start + graph.v_times[tail.node]
            leaves = max(work_done, clear_from.get((robot, head.node), 0))
            plan.routes[number].steps[-1] = head._replace(start=leaves + travel.get(robot, 0))
        if clear_from == (clear_from := _clear_from(graph, plan, before_the_end)):
            break


def _set_times_aside(plan: Plan) -> None:
    """Make bare routes of a plan, once its times have put the steps in order."""
    for route in plan.routes:
        numbered = enumerate(route.steps, 1)
        route.steps[:] = [step and step._replace(start=at, end="") for at, step in numbered]
    plan.has_times, plan.is_retimed, plan.rounded = False, True, 0


def _count_from_zero(graph: Graph, plan: Plan) -> bool:
    """Renumber a plan that counts from 1, and report that as its one fault. Says if it did."""
    routes = sorted(plan.routes, key=lambda route: route.robot or 0)
    if len(routes) != graph.robots:
        return False
    shifts = set()
    for robot, (number, _, steps) in enumerate(routes):
        nodes = [step.node for step in steps if step]
        if number is None or not nodes or nodes[-1] - nodes[0] != 1 or nodes[0] != min(nodes):
            return False
        shifts.add((number - robot, nodes[0] - 2 * robot))
    if shifts not in ({(1, 0)}, {(0, 1)}, {(1, 1)}):
        return False
    robot_shift, node_shift = shifts.pop()
    plan.routes[:] = [
        Route(robot, line, [step and step._replace(node=step.node - node_shift) for step in steps])
        for robot, (_, line, steps) in enumerate(routes)
    ]
    what = " and ".join(
        name for name, shift in (("robots", robot_shift), ("nodes", node_shift)) if shift
    )
    _report_counting_from_1(plan, what)
    return True


def _report_counting_from_1(plan: Plan, what: str) -> None:
    message = f"the {what} are counted from 1, but the instance counts them from 0"
    help = f"lower the numbers of the {what} by 1"
    plan.faults.add(ScheduleRuleName.ROUTE, Fault(message, plan.routes[0].line, (), help))


def _along_edges(steps: list[Step], ivs: dict[int, Move]) -> list[Step]:
    """Order steps of the same time as their IVs lead, and otherwise as they stand."""
    ordered: list[Step] = []
    for _, group in groupby(steps, lambda step: step.start):
        left = dict(enumerate(group))
        # An IV waits for its tail to be reached, and a V node for an IV that leads to it.
        waiting: dict[tuple[str, int], deque[int]] = {}
        for at, step in left.items():
            key = ("from", ivs[step.node].tail) if step.node in ivs else ("to", step.node)
            waiting.setdefault(key, deque()).append(at)
        as_they_stand = iter(list(left))
        while left:
            last = ordered[-1].node if ordered else -1
            may_follow = waiting.get(("to", ivs[last].head) if last in ivs else ("from", last))
            at = may_follow.popleft() if may_follow else next(as_they_stand)
            if at in left:
                ordered.append(left.pop(at))
    return ordered


class _Gap(NamedTuple):
    """Two V nodes in a row, with the move that a route leaves out between them."""

    route: int
    position: int
    """That of the `head` in its route."""
    robot: int
    tail: Step
    head: Step
    iv: int = 0
    travel: int = 0


def _gaps(graph: Graph, plan: Plan) -> list[_Gap]:
    """Find the V nodes that follow one another with no IV. An idle robot needs none."""
    gaps = []
    for number, route in enumerate(plan.routes):
        robot, _, steps = route
        if robot is None or robot >= graph.robots or route.labels == [2 * robot, 2 * robot + 1]:
            continue
        for position, (tail, head) in enumerate(pairwise(steps), 1):
            if tail and head and max(tail.node, head.node) < graph.vertices:
                gaps.append(_Gap(number, position, robot, tail, head))
    return gaps


def _with_their_moves(graph: Graph, gaps: list[_Gap]) -> list[_Gap]:
    """Look up each gap's IV. A gap that has none is left for the rule `route`."""
    columns = np.array([(gap.robot, gap.tail.node, gap.head.node) for gap in gaps]).T
    edges = graph.moves.find(*columns)
    has_edge = edges >= 0
    ivs, travel = graph.moves.iv[edges[has_edge]], graph.travel_times(edges[has_edge])
    found = zip(compress(gaps, has_edge), ivs.tolist(), travel.tolist(), strict=True)
    return [gap._replace(iv=iv, travel=time) for gap, iv, time in found]


def _fill_in_moves(graph: Graph, plan: Plan) -> None:
    if not (gaps := _gaps(graph, plan)):
        return
    gaps = _with_their_moves(graph, gaps)
    latest = {(gap.robot, gap.head.node): gap.head.start - gap.travel for gap in gaps}
    clear_from = _clear_from(graph, plan, latest) if plan.has_times else {}
    moves: dict[tuple[int, int], Step] = {}
    for gap in gaps:
        start = _start_of_move(graph, gap, clear_from) if plan.has_times else gap.head.start
        moves[gap.route, gap.position] = gap.head._replace(node=gap.iv, start=start, end="")
    for number, route in enumerate(plan.routes):
        filled: list[Step | None] = []
        for position, step in enumerate(route.steps):
            if (number, position) in moves:
                filled.append(moves[number, position])
            filled.append(step)
        route.steps[:] = filled
    plan.times_from = "moves-filled"


def _start_of_move(graph: Graph, gap: _Gap, clear_from: dict[Place, int]) -> int:
    """Start a move once its work is done and its way is clear, but in time for its arrival."""
    tail, head = gap.tail, gap.head
    work_done = tail.start + graph.v_times[tail.node]
    earliest = max(work_done, clear_from.get((gap.robot, head.node), 0))
    in_time = min(earliest, head.start - gap.travel)
    return max(in_time, min(tail.start, head.start))  # Too tight a schedule must not go backwards.


def _clear_from(graph: Graph, plan: Plan, latest: dict[Place, int]) -> dict[Place, int]:
    """For each place, when the last robot that collides with it and goes first has let go.

    A robot lets go of a node as it arrives at the next, so that does not depend on the moves.
    """
    let_go: dict[Place, int] = {}
    for robot, _, steps in plan.routes:
        if robot is not None and robot < graph.robots:
            for step, following in pairwise([*steps, None]):
                if step and step.node < graph.vertices:
                    let_go.setdefault(
                        (robot, step.node), following.start if following else _FOR_GOOD
                    )
    places, clear_from = list(let_go), dict[Place, int]()
    for pair in place_pairs(places, meetings(graph, places)):
        for place, other in (pair, pair[::-1]):
            if clear_from.get(place, 0) < let_go[other] <= latest.get(place, 0):
                clear_from[place] = let_go[other]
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
