"""What the views share: colours, the map of the panel, and the legend."""

from math import sqrt
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from mrsbe_cli.arrays import Ints
from mrsbe_cli.errors import MrsbeError
from mrsbe_cli.instance import Instance

# Okabe and Ito's palette for colour-blind readers, then darker shades for the rare twelve sets.
# Shapes repeat the difference.
_OKABE_ITO = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442")
COLOURS = (*_OKABE_ITO, "#332288", "#999933", "#882255", "#777777", "#000000")
MARKERS = ("o", "s", "D", "P", "p", "h", "<", ">")
GREY = "#999999"
MOST_NAMED = 12
_MOST_LABELLED_TASKS = 40
_LARGEST_COORDINATE = 1e100


def axes_or_new(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(figsize=(9, 5), layout="constrained")[1]


def look(number: int) -> dict[str, Any]:
    return {"color": COLOURS[number % len(COLOURS)], "marker": MARKERS[number % len(MARKERS)]}


def legend(ax: Axes) -> None:
    if ax.get_legend_handles_labels()[0]:
        box = ax.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False)
        for handle in box.legend_handles:
            if hasattr(handle, "set_sizes"):
                handle.set_sizes([70])  # type: ignore[union-attr]


class Map:
    """The panel's plane, with starts and terminals marked."""

    def __init__(self, instance: Instance, ax: Axes | None, title: str) -> None:
        self.ax = axes_or_new(ax)
        self._instance = instance
        self._points = np.array([instance.coordinates(node) for node in range(instance.vertices)])
        if np.abs(self._points).max() > _LARGEST_COORDINATE:
            raise MrsbeError(
                f"{instance.path}: coordinates past {_LARGEST_COORDINATE} cannot be drawn"
            )
        self.tasks = np.arange(2 * instance.robots, instance.vertices)
        self.dot_size = min(60.0, max(6.0, 450 / sqrt(max(instance.tasks, 1))))
        self.ax.set(title=title, xlabel="x", ylabel="y")
        self.ax.margins(0.09)
        self.ax.set_aspect("equal", adjustable="datalim")

    def at(self, nodes: Ints | list[int]) -> tuple[Ints, Ints]:
        points = self._points[np.asarray(nodes, np.intp)]
        return points[:, 0], points[:, 1]

    def dots(self, nodes: Ints | list[int], scale: float = 1, /, **style: Any) -> Any:
        # A white rim keeps a close pair of holes from merging into one mark.
        rim: dict[str, Any] = {"edgecolors": "white", "linewidths": self.dot_size / 80}
        style = {**rim, "zorder": 3, "s": self.dot_size * scale} | style
        return self.ax.scatter(*self.at(nodes), **style)

    def finish(self) -> Axes:
        robots = self._instance.robots
        for first, marker, label in ((0, "^", "start"), (1, "v", "terminal")):
            nodes = np.arange(first, 2 * robots, 2)
            hollow = {"facecolors": "none", "edgecolors": "black", "linewidths": 1.0}
            self.dots(nodes, marker=marker, label=label, s=170, zorder=2, **hollow)
        middle = self._points.mean(axis=0)
        if robots <= MOST_NAMED:
            starts: dict[tuple[float, float], list[str]] = {}
            for robot in range(robots):
                starts.setdefault(self._instance.coordinates(2 * robot), []).append(str(robot))
            for (x, y), names in starts.items():
                self._label(f"robot {', '.join(names)}", x, y, (0, 15 if y > middle[1] else -16), 9)
        if len(self.tasks) <= _MOST_LABELLED_TASKS:
            self._label_tasks()
        legend(self.ax)
        return self.ax

    def _label_tasks(self) -> None:
        points = self._points[self.tasks]
        for task, point in zip(self.tasks.tolist(), points, strict=True):
            # On the side away from the nearest other task, as holes often come in close pairs.
            order = np.argsort(np.abs(points - point).sum(axis=1))
            side = -1 if points[order[:2][-1]][0] > point[0] else 1
            self._label(str(task), point[0], point[1], (13 * side, 0), 7.5)

    def _label(self, text: str, x: float, y: float, offset: tuple[int, int], size: float) -> None:
        self.ax.annotate(
            text, (x, y), offset, textcoords="offset points", ha="center", va="center", size=size
        )
