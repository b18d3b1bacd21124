"""Stacks views into one picture. It uses no pyplot, so it needs no display."""

import io
import warnings
from collections.abc import Sequence

from matplotlib import rc_context
from matplotlib.figure import Figure

from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.plot.conflicts import plot_conflicts
from mrsbe_cli.plot.gantt import draw_gantt
from mrsbe_cli.plot.map import height_inches
from mrsbe_cli.plot.routes import draw_routes
from mrsbe_cli.plot.shades import plot_collisions, plot_reach, plot_rounds
from mrsbe_cli.schedule.timeline import Window
from mrsbe_cli.schedule.verifier import CheckedSchedule
from mrsbe_cli.text import count, file_name, printable, without_folders

_OF_INSTANCE = {"reach": plot_reach, "rounds": plot_rounds, "collisions": plot_collisions}
_OF_SCHEDULE = {"routes": draw_routes, "gantt": draw_gantt}


def picture(
    views: Sequence[str],
    kind: str,
    instance: Instance,
    checked: CheckedSchedule | None,
    window: Window,
    place: tuple[int, int] | None,
) -> bytes:
    """Draw the views into one picture. `place` is the node and robot of `conflicts`."""
    # LaTeX may be absent, and would take an instance's name for commands.
    with rc_context({"text.usetex": False}), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Such as a glyph of the name that the font lacks.
        gantt_inches = min(1.7 + 0.6 * instance.robots, 8)
        map_inches = height_inches(graph_of(instance))
        heights = [gantt_inches if view == "gantt" else map_inches for view in views]
        figure = Figure(figsize=(9.5, sum(heights) + 1.1), layout="constrained")
        axes = figure.subplots(len(views), squeeze=False, height_ratios=heights)[:, 0]
        for view, ax in zip(views, axes, strict=True):
            if view in _OF_INSTANCE:
                _OF_INSTANCE[view](instance, ax)
            elif view in _OF_SCHEDULE and checked:
                _OF_SCHEDULE[view](checked, window, ax)
            elif place:
                plot_conflicts(instance, *place, ax)
        figure.suptitle(_title(instance, checked, window), parse_math=False, weight="bold")
        figure.savefig(saved := io.BytesIO(), format=kind, dpi=130)
    return saved.getvalue()


def _title(instance: Instance, checked: CheckedSchedule | None, window: Window) -> str:
    sizes = f"{count(instance.robots, 'robot')}, {count(instance.tasks, 'task')}"
    title = f"{printable(without_folders(instance.name))[:40]}: {sizes}"
    if checked is None:
        return title
    verdict = checked.verdict
    word = "undecided" if verdict.undecided else f"invalid, {count(verdict.errors, 'error')}"
    if verdict:
        word = "valid routes, timed by mrsbe" if verdict.times == "found" else "valid"
    title = f"Schedule {printable(file_name(verdict.path))[:50]}: {word}\nInstance {title}"
    if window != Window():
        title += f"; from time {window.start or 0:,}" + (
            f" to {window.end:,}" if window.end else " on"
        )
    return title
