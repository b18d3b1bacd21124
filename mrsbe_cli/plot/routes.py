"""Each robot's route on the panel."""

from functools import partial
from itertools import pairwise
from typing import SupportsIndex

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from mrsbe_cli.arrays import Floats
from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.plot.faults import JOIN, fault_look, faulty_groups
from mrsbe_cli.plot.map import Map
from mrsbe_cli.plot.style import (
    FAINT,
    GREY,
    MOST_NAMED,
    colour_of,
    explain_arrows,
    paler,
    robot_look,
)
from mrsbe_cli.schedule.deadlock import DeadlockReport
from mrsbe_cli.schedule.explain import named_tasks
from mrsbe_cli.schedule.facts import ScheduleFacts
from mrsbe_cli.schedule.read.reader import Schedule
from mrsbe_cli.schedule.timeline import Stay, Timeline, Window
from mrsbe_cli.schedule.verifier import CheckedSchedule, VerifyOptions, check_schedule
from mrsbe_cli.schedule.waits import critical_chain

_MOST_ARROWS, _MOST_THICK_MOVES = 60, 120
_MOST_MILESTONES, _MOST_LABELLED_IN_A_WINDOW = 8, 50
_MILESTONES_OF_ALL_ROBOTS = 24
_PALEST = 0.72

Numbered = list[tuple[int, Stay]]


def plot_routes(
    instance: Instance,
    schedule: Schedule,
    ax: Axes | None = None,
    *,
    start: SupportsIndex | None = None,
    end: SupportsIndex | None = None,
) -> Axes:
    """Draw each robot's route from time `start` to `end`, pale to dark, with faults marked.

    `schedule` is as for `verify`.
    """
    return draw_routes(
        check_schedule(graph_of(instance), schedule, VerifyOptions(0)), Window.of(start, end), ax
    )


def tasks_in(timeline: Timeline, robot: int, window: Window) -> Numbered:
    """List a robot's tasks in a window, each with its number along the whole route."""
    tasks = (stay for stay in timeline.route_of(robot) if timeline.graph.is_task(stay.node))
    return [
        (number, s)
        for number, s in enumerate(tasks, 1)
        if window.shows(s.start, timeline.end_of(s))
    ]


def milestones(tasks: Numbered, most: int = _MOST_MILESTONES) -> Numbered:
    """Pick the tasks with round numbers, which get a label."""
    rounds = (digit * 10**power for power in range(9) for digit in (5, 10, 20))
    every = next(step for step in rounds if step * most >= len(tasks))
    return [(number, stay) for number, stay in tasks if number % every == 0]


def explain_milestones(ax: Axes) -> None:
    ax.scatter([], [], marker=r"$\#$", color="black", linewidths=0, label="tasks so far")


def draw_routes(checked: CheckedSchedule, window: Window, ax: Axes | None) -> Axes:
    facts = checked.facts
    timeline = facts.executed_timeline
    window.check(timeline)
    until = " up to their deadlock" if facts.deadlock else ""
    view = Map(facts.graph, ax, f"Routes{until}, from pale to dark")
    tasks_by_robot = {robot: tasks_in(timeline, robot, window) for robot in timeline.stays}
    drawn = {stay.node for tasks in tasks_by_robot.values() for _, stay in tasks}
    is_zoomed = window != Window()
    if is_zoomed:
        view.zoom_to(window.held_nodes(timeline))
    labels_all_drawn = is_zoomed and len(drawn) <= _MOST_LABELLED_IN_A_WINDOW
    has_milestones = not view.names_every_task and not labels_all_drawn
    is_sparse = sum(map(len, tasks_by_robot.values())) <= _MOST_THICK_MOVES
    scale = 2 if is_sparse and not view.names_every_task else 1

    counted: Numbered = []
    for robot, tasks in tasks_by_robot.items():
        _draw_route(view, timeline, robot, window, is_sparse)
        is_idle = not tasks and not is_zoomed and not facts.deadlock
        _draw_tasks(view, robot, tasks, scale, is_idle)
        if has_milestones and robot < MOST_NAMED:
            counted += _draw_milestones(view, robot, tasks, scale, len(tasks_by_robot))
    if any(view.is_in_view(stay.node) for _, stay in counted):
        explain_milestones(view.ax)
    _draw_other_tasks(view, facts, drawn)
    _draw_faults(view, facts, window)
    if facts.deadlock:
        _draw_deadlock(view, facts.deadlock)
    named = _tasks_in_reports(checked)
    return view.finish(named + sorted(drawn) if labels_all_drawn else named)


def _draw_tasks(view: Map, robot: int, tasks: Numbered, scale: float, is_idle: bool) -> None:
    """Draw a robot's tasks from pale to dark, over dots in its full colour for the legend."""
    nodes, style = [stay.node for _, stay in tasks], robot_look(robot)
    name = f"robot {robot} (idle)" if is_idle else f"robot {robot}"
    view.dots(nodes, scale, label=name if robot < MOST_NAMED else None, **style)
    view.dots(nodes, scale, **style | {"color": _shades(robot, len(nodes))})


def _shades(robot: int, number: int) -> list[tuple[float, ...]]:
    return [paler(robot, by) for by in np.linspace(_PALEST, 0, number + 1)[1:]]


def _draw_milestones(view: Map, robot: int, tasks: Numbered, scale: float, robots: int) -> Numbered:
    """Mark and label some of a robot's tasks with their numbers, and give those."""
    most = min(_MOST_MILESTONES, max(2, _MILESTONES_OF_ALL_ROBOTS // robots))
    look = {"s": 2.2 * scale * view.dot_size, "zorder": 4, "edgecolors": "black", "linewidths": 0.8}
    chosen = milestones(tasks, most)
    for number, stay in chosen:
        view.marks(view.points[[stay.node]], **look, **robot_look(robot))
        view.label(stay.node, f"#{number}", color=colour_of(robot), weight="bold", size=8)
    return chosen


def _draw_other_tasks(view: Map, facts: ScheduleFacts, drawn: set[int]) -> None:
    """Draw the tasks that are done at another time, and those that no robot does."""
    planned, is_whole = facts.timeline.visits, facts.executed_timeline.is_whole
    if others := [task for task in planned if facts.graph.is_task(task) and task not in drawn]:
        label = "still to do" if facts.deadlock else "at another time"
        view.dots(others, color=FAINT, label=label, zorder=1)
    if undone := [task for task in view.tasks.tolist() if task not in planned]:
        edge = "black" if is_whole else GREY
        label = "fault: coverage\n(never done)" if is_whole else "on no route"
        view.dots(undone, 1.4, label=label, facecolors="white", edgecolors=edge, linewidths=1.2)


def _place_of(view: Map, stay: Stay) -> Floats:
    """Give the point of a stay. On an IV, that is halfway along its move."""
    middle: Floats = view.points[[*stay.end_points]].mean(axis=0)
    return middle


def _draw_faults(view: Map, facts: ScheduleFacts, window: Window) -> None:
    """Mark each faulty stay, and join those that share a fault."""
    for rule, groups in faulty_groups(facts, window).items():
        places = [
            [_place_of(view, stay) for stay in group if stay.end_points[0] < facts.graph.vertices]
            for group in groups
        ]
        if points := [point for group in places for point in group]:
            joins = LineCollection([group for group in places if len(group) > 1], **JOIN)
            view.ax.add_collection(joins, False)
            view.marks(np.array(points), **fault_look(rule))


def _tasks_in_reports(checked: CheckedSchedule) -> list[int]:
    """List the tasks that `verify --explain` or a deadlock's finding names first."""
    facts = checked.facts
    if facts.deadlock:
        blocked = facts.deadlock.blocked[:MOST_NAMED]
        stays = (stay for one in blocked for stay in (one.stay, one.following, one.by) if stay)
        return [node for stay in stays for node in stay.end_points if facts.graph.is_task(node)]
    if not checked.verdict:
        return []
    return named_tasks(facts.graph, checked.pauses, critical_chain(facts.timeline, checked.pauses))


def _draw_deadlock(view: Map, deadlock: DeadlockReport) -> None:
    """Mark where each stuck robot stands, with an arrow to the robot that it waits for."""
    point = partial(_place_of, view)
    stands = {one.stay.robot: point(one.stay) for one in deadlock.blocked}
    if not stands:
        return
    look = fault_look("deadlock")
    look.update(color=[*map(colour_of, stands)], edgecolors="black")
    look.update(linewidths=2, s=150)
    view.marks(np.array([*stands.values()]), **look)
    for stay, _, _, by in deadlock.blocked:
        if stay.move:
            way = np.array([view.points[stay.move.tail], point(stay)])
            view.ax.plot(*way.T, color=colour_of(stay.robot), lw=1.5, zorder=2)
        if by:
            # A robot that waits for itself points at the enabler that it has yet to do.
            tip = point(by) if by.robot == stay.robot else stands.get(by.robot, point(by))
            bent = {"arrowstyle": "-|>", "connectionstyle": "arc3,rad=0.25", "color": "black"}
            arrow = bent | {"lw": 1.4, "shrinkA": 7, "shrinkB": 8, "mutation_scale": 16}
            view.ax.annotate("", tuple(tip), tuple(point(stay)), arrowprops=arrow, zorder=7)
    explain_arrows(view.ax)


def _draw_route(view: Map, timeline: Timeline, robot: int, window: Window, is_sparse: bool) -> None:
    stays = [stay for stay in timeline.route_of(robot) if stay.node < timeline.graph.vertices]
    moves = [(a, b) for a, b in pairwise(stays) if window.shows(a.end or a.start, b.start)]
    if not moves:
        return
    nodes = [moves[0][0].node, *(head.node for _, head in moves)]
    width = 1.5 if is_sparse else 0.8
    view.ax.plot(*view.at(nodes), color=colour_of(robot), lw=width, alpha=0.15, zorder=1.5)
    shades = _shades(robot, len(moves))
    segments = [view.points[[*move]] for move in pairwise(nodes)]
    view.ax.add_collection(LineCollection(segments, colors=shades, linewidths=width, zorder=2))
    lengths = np.array([np.hypot(*(head - tail)) for tail, head in segments])
    longest = np.argsort(-lengths, kind="stable")[: max(4, _MOST_ARROWS // len(timeline.stays))]
    for at in longest[lengths[longest] > 0.05 * view.size]:
        view.arrow(nodes[at], nodes[at + 1], 0.6, color=shades[at], lw=0, shrinkB=0)
