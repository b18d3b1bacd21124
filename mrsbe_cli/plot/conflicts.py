"""Draws one node's conflicts for one robot, and its enablers."""

from operator import index
from typing import Any, SupportsIndex

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path

from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.instance.places import ends_of
from mrsbe_cli.plot.map import Map
from mrsbe_cli.plot.style import FAINT, MOST_NAMED, colour_of
from mrsbe_cli.text import count, iv_name, listing

_MOST_ARROWS = 12
_BENT_ARROW: dict[str, Any] = {
    "color": "black",
    "lw": 0.8,
    "shrinkA": 9,
    "shrinkB": 10,
    "connectionstyle": "arc3,rad=0.12",
}


def plot_conflicts(
    instance: Instance, node: SupportsIndex, robot: SupportsIndex, ax: Axes | None = None
) -> Axes:
    """Draw the nodes that each other robot may not be on, a node's enablers and what it enables.

    `node` may be one of the robot's IVs.
    """
    node, robot = index(node), index(robot)
    graph, barred = graph_of(instance), dict[int, list[int]]()
    for conflict in instance.conflicts(node, robot):
        barred.setdefault(conflict.robot2, []).append(conflict.node2)
    is_move = node >= instance.vertices
    ends = ends_of(instance, node)
    name = iv_name(node, *ends) if is_move else f"{instance.kind(node)} {node}"
    view = Map(
        graph, ax, f"Robot {robot} on {name}: {count(sum(map(len, barred.values())), 'conflict')}"
    )
    enablers, enabled = instance.enablers(ends[-1]), instance.enables(ends[0])
    shown = [*ends, *enablers, *enabled, *(node for nodes in barred.values() for node in nodes)]
    if not view.names_every_task:  # Among many tasks, it shows only the part that matters.
        part = np.ptp(view.points[shown], axis=0).max() / view.size + 0.16
        view.dot_size = min(view.dot_size / min(part, 1) ** 2, 40)
        view.zoom_to(shown)
    view.dots(view.tasks, color=FAINT, label="other tasks", zorder=1)
    barred_entries = _draw_barred(view, barred)
    robot_style = {"color": colour_of(robot), "edgecolors": "black", "linewidths": 0.8, "zorder": 5}
    view.dots(ends, marker="*", s=300, label=f"robot {robot} is here", **robot_style)
    if is_move:
        view.arrow(*ends, color=colour_of(robot), lw=2.5, shrinkB=8)
    _draw_frames(view, enablers, "s", "its enablers")
    _draw_arrows(view, [(enabler, ends[-1]) for enabler in enablers])
    _draw_frames(view, enabled, "D", "it enables")
    _draw_arrows(view, [(ends[0], task) for task in enabled])
    return view.finish(filter(graph.is_task, ends), barred_entries)


def _draw_barred(view: Map, nodes_by_robot: dict[int, list[int]]) -> list[str]:
    """Mark the nodes that are barred to each robot, and give the legend's entries for them."""
    slices = len(nodes_by_robot)  # Each robot gets a slice of the marker, so none hides another.
    entries = {robot: f"barred to robot {robot}" for robot in list(nodes_by_robot)[:MOST_NAMED]}
    for number, (robot, nodes) in enumerate(nodes_by_robot.items()):
        degrees = 90 - 360 * np.array([number + 1, number]) / slices
        marker = Path.wedge(*degrees) if slices > 1 else "o"
        label = entries.get(robot)
        view.dots(nodes, 2.4, color=colour_of(robot), label=label, marker=marker, linewidths=0)
    return list(entries.values())


def _draw_frames(view: Map, nodes: list[int], marker: str, label: str) -> None:
    """Frame some nodes. Where the map labels no tasks, the legend lists them."""
    if not nodes:
        return
    if not view.names_every_task:
        label += f":\n{listing(nodes, len(nodes), 4)}"
    rim = {"facecolors": "none", "edgecolors": "black", "linewidths": 1.0, "zorder": 4}
    view.dots(nodes, 3.2, marker=marker, label=label, **rim)


def _draw_arrows(view: Map, pairs: list[tuple[int, int]]) -> None:
    """Point from enablers to tasks, if they are few and far enough apart for an arrow."""
    if len(pairs) > _MOST_ARROWS:
        return
    for tail, head in pairs:
        if np.hypot(*(view.points[head] - view.points[tail])) > 0.06 * view.size:
            view.arrow(tail, head, **_BENT_ARROW)
