"""Each robot's route on the panel."""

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
from mrsbe_cli.schedule.read.reader import Schedule
from mrsbe_cli.schedule.timeline import Stay, Timeline
from mrsbe_cli.schedule.verifier import CheckedSchedule, check_schedule
from mrsbe_cli.schedule.waits import critical_chain
from mrsbe_cli.schedule.window import Window

_MOST_ARROWS, _MOST_THICK_MOVES = 60, 120
_MOST_MILESTONES, _MOST_LABELLED_IN_A_WINDOW = 8, 50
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
    return draw_routes(check_schedule(graph_of(instance), schedule, 0), Window.of(start, end), ax)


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
    if any(text.get_text().startswith("#") for text in ax.texts):
        ax.scatter([], [], marker=r"$\#$", color="black", linewidths=0, label="tasks so far")


def draw_routes(checked: CheckedSchedule, window: Window, ax: Axes | None) -> Axes:
    facts = checked.facts
    timeline, graph = facts.as_it_runs, facts.graph
    window.check(timeline)
    until = " up to their deadlock" if facts.deadlock else ""
    view = Map(graph, ax, f"Routes{until}, from pale to dark")
    shown = {robot: tasks_in(timeline, robot, window) for robot in timeline.stays}
    drawn = {stay.node for tasks in shown.values() for _, stay in tasks}
    if window != Window():
        view.zoom_to(window.held_nodes(timeline))
    is_few = window != Window() and len(drawn) <= _MOST_LABELLED_IN_A_WINDOW
    is_sparse = sum(map(len, shown.values())) <= _MOST_THICK_MOVES
    for robot, tasks in shown.items():
        _draw_route(view, timeline, robot, window, is_sparse)
        name = f"robot {robot}{'' if tasks or window != Window() or until else ' (idle)'}"
        nodes, style = [stay.node for _, stay in tasks], robot_look(robot)
        scale = 1 if view.names_every_task or not is_sparse else 2
        view.dots(nodes, scale, label=name if robot < MOST_NAMED else None, **style)
        shades = [paler(robot, by) for by in np.linspace(_PALEST, 0, len(nodes) + 1)[1:]]
        view.dots(nodes, scale, **style | {"color": shades})
        most = min(_MOST_MILESTONES, max(2, 24 // len(shown)))
        is_counted = not view.names_every_task and robot < MOST_NAMED and not is_few
        for number, stay in milestones(tasks, most) if is_counted else ():
            view.dots(
                [stay.node], 2.2 * scale, zorder=4, edgecolors="black", linewidths=0.8, **style
            )
            view.label(stay.node, f"#{number}", color=colour_of(robot), weight="bold", size=8)
    explain_milestones(view.ax)
    planned = facts.timeline.visits
    if others := [task for task in planned if graph.is_task(task) and task not in drawn]:
        view.dots(
            others, color=FAINT, label="still to do" if until else "at another time", zorder=1
        )
    if undone := [task for task in view.tasks.tolist() if task not in planned]:
        edge = "black" if timeline.is_whole else GREY
        label = "fault: coverage\n(never done)" if timeline.is_whole else "on no route"
        view.dots(undone, 1.4, label=label, facecolors="white", edgecolors=edge, linewidths=1.2)
    for rule, groups in faulty_groups(facts, window).items():
        # A fault on an IV is marked halfway along its move.
        points = [
            [
                view.points[[*s.end_points]].mean(axis=0)
                for s in group
                if s.end_points[0] < graph.vertices
            ]
            for group in groups
        ]
        if any(points):
            view.ax.add_collection(LineCollection([p for p in points if len(p) > 1], **JOIN), False)
            view.ax.scatter(*np.concatenate([p for p in points if p]).T, **fault_look(rule))
    if facts.deadlock:
        _draw_deadlock(view, facts.deadlock)
    named = _tasks_in_reports(checked)
    return view.finish(named + sorted(drawn) if is_few else named)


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

    def point(stay: Stay) -> Floats:
        middle: Floats = view.points[[*stay.end_points]].mean(axis=0)
        return middle

    stands = {one.stay.robot: point(one.stay) for one in deadlock.blocked}
    if not stands:
        return
    look = fault_look("deadlock")
    look.update(color=[*map(colour_of, stands)], edgecolors="black")
    look.update(linewidths=2, s=150)
    view.ax.scatter(*np.array([*stands.values()]).T, **look)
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
    shades = [paler(robot, by) for by in np.linspace(_PALEST, 0, len(moves) + 1)[1:]]
    segments = [view.points[[*move]] for move in pairwise(nodes)]
    view.ax.add_collection(LineCollection(segments, colors=shades, linewidths=width, zorder=2))
    lengths = np.array([np.hypot(*(head - tail)) for tail, head in segments])
    longest = np.argsort(-lengths, kind="stable")[: max(4, _MOST_ARROWS // len(timeline.stays))]
    for at in longest[lengths[longest] > 0.05 * view.size]:
        view.arrow(nodes[at], nodes[at + 1], 0.6, color=shades[at], lw=0, shrinkB=0)
