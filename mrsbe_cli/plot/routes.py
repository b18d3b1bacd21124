"""Each robot's route on the panel."""

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes

from mrsbe_cli.instance import Instance
from mrsbe_cli.plot.layout import GREY, MOST_NAMED, Map, look
from mrsbe_cli.plot.marks import fault_look, faulty_stays, lay_out
from mrsbe_cli.schedule.timeline import Timeline
from mrsbe_cli.schedule.verifier import Schedule

_MOST_ARROWS = 120


def plot_routes(instance: Instance, schedule: Schedule, ax: Axes | None = None) -> Axes:
    """Draw each robot's route, with faults marked. `schedule` is as for `verify`."""
    return draw_routes(lay_out(instance, schedule), ax)


def draw_routes(timeline: Timeline, ax: Axes | None) -> Axes:
    instance = timeline.instance
    view = Map(instance, ax, "Routes")
    is_sparse = instance.tasks <= _MOST_ARROWS
    for robot, stays in timeline.stays.items():
        nodes = [stay.node for stay in stays if stay and stay.node < instance.vertices]
        tasks = [node for node in nodes if timeline.is_task(node)]
        style = look(robot)
        view.ax.plot(*view.at(nodes), color=style["color"], lw=1.3 if is_sparse else 0.5, alpha=0.7)
        if is_sparse:
            _arrows(view, nodes, style["color"])
        name = f"robot {robot}{'' if tasks else ' (idle)'}"
        view.dots(tasks, label=name if robot < MOST_NAMED else None, **style)
    if undone := [task for task in view.tasks.tolist() if task not in timeline.visits]:
        hollow = {"facecolors": "white", "edgecolors": "black", "linewidths": 1.2}
        label = "fault: coverage\n(never done)" if timeline.is_whole else "on no route"
        view.dots(
            undone, 1.4, label=label, **hollow | ({} if timeline.is_whole else {"edgecolors": GREY})
        )
    for rule, faulty in faulty_stays(timeline).items():
        # A fault on an IV is marked halfway along its move.
        ends = [stay.end_points for stay in faulty]
        if known := [pair for pair in ends if pair[0] < instance.vertices]:
            tails, heads = (np.array(view.at(list(side))) for side in zip(*known, strict=True))
            view.ax.scatter(*(tails + heads) / 2, **fault_look(rule))
    return view.finish()


def _arrows(view: Map, nodes: list[int], colour: str) -> None:
    points = np.array(view.at(nodes)).T
    shortest = 0.06 * np.ptp(np.array(view.at(view.tasks)), axis=1).max() if len(view.tasks) else 0
    for tail, head in pairwise(points[: _MOST_ARROWS + 2]):
        if np.hypot(*(head - tail)) > shortest:
            arrow = {"arrowstyle": "-|>", "color": colour, "lw": 0, "mutation_scale": 14}
            view.ax.annotate("", tail + 0.6 * (head - tail), tail, arrowprops=arrow)
