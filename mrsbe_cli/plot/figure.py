"""Stacks views into one figure. It uses no pyplot, so it needs no display."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from mrsbe_cli.instance import Instance
from mrsbe_cli.plot import plot_collisions, plot_reach, plot_rounds
from mrsbe_cli.plot.gantt import draw_gantt
from mrsbe_cli.plot.routes import draw_routes
from mrsbe_cli.schedule.timeline import Timeline
from mrsbe_cli.text import count, printable

_OF_INSTANCE = {"reach": plot_reach, "rounds": plot_rounds, "collisions": plot_collisions}
_OF_SCHEDULE = {"routes": draw_routes, "gantt": draw_gantt}
_MAP_INCHES = 5.0


def compose(
    instance: Instance, timeline: Timeline | None, views: Sequence[str], errors: int
) -> Figure:
    gantt_inches = min(1.6 + 0.45 * instance.robots, 8)
    heights = [gantt_inches if view == "gantt" else _MAP_INCHES for view in views]
    figure = Figure(figsize=(9.5, sum(heights) + 0.9), layout="constrained")
    axes = figure.subplots(len(views), squeeze=False, height_ratios=heights)[:, 0]
    for view, ax in zip(views, axes, strict=True):
        if view in _OF_INSTANCE:
            _OF_INSTANCE[view](instance, ax)
        elif timeline:
            _OF_SCHEDULE[view](timeline, ax)
    sizes = f"{count(instance.robots, 'robot')}, {count(instance.tasks, 'task')}"
    title = f"{printable(instance.name)[:40]}: {sizes}"
    if timeline:
        title += f"; schedule with {count(errors, 'error')}" if errors else "; valid schedule"
    figure.suptitle(title, parse_math=False, weight="bold")
    return figure
