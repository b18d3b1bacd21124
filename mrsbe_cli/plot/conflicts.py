"""One robot on one node: where the others may not be, and what enables what."""

from operator import index
from typing import SupportsIndex

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path

from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.plot.map import Map
from mrsbe_cli.plot.style import FAINT, MOST_NAMED, colour_of
from mrsbe_cli.text import count, iv_name, listing

_MOST_ARROWS = 12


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
    ends = list(instance.move(node)[1:]) if is_move else [node]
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
    for number, (other, nodes) in enumerate(barred.items()):
        # A slice of each mark for each robot, so that none hides another.
        turns = 90 - 360 * np.array([number + 1, number]) / len(barred)
        look = {"marker": Path.wedge(*turns) if len(barred) > 1 else "o", "linewidths": 0}
        label = f"barred to robot {other}" if number < MOST_NAMED else None
        view.dots(nodes, 2.4, color=colour_of(other), label=label, **look)
    own = {"color": colour_of(robot), "edgecolors": "black", "linewidths": 0.8, "zorder": 5}
    view.dots(ends, marker="*", s=300, label=f"robot {robot} is here", **own)
    if is_move:
        view.arrow(*ends, color=colour_of(robot), lw=2.5, shrinkB=8)
    links = (
        ("its enablers", "s", [(enabler, ends[-1]) for enabler in enablers], 0),
        ("it enables", "D", [(ends[0], task) for task in enabled], 1),
    )
    for label, marker, pairs, side in links:
        if pairs:
            rim = {"facecolors": "none", "edgecolors": "black", "linewidths": 1.0, "zorder": 4}
            nodes = [pair[side] for pair in pairs]
            if not view.names_every_task:
                label += f":\n{listing(nodes, len(nodes), 4)}"
            view.dots(nodes, 3.2, marker=marker, label=label, **rim)
        for tail, head in pairs if len(pairs) <= _MOST_ARROWS else ():
            if np.hypot(*(view.points[head] - view.points[tail])) > 0.06 * view.size:
                view.arrow(
                    tail,
                    head,
                    color="black",
                    lw=0.8,
                    shrinkA=9,
                    shrinkB=10,
                    connectionstyle="arc3,rad=0.12",
                )
    return view.finish(filter(graph.is_task, ends))
