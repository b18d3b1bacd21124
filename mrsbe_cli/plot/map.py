"""The panel's plane, on which most views draw."""

from math import cos, pi, sin, sqrt
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from mrsbe_cli.arrays import Floats, Ints
from mrsbe_cli.errors import MrsbeError
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.plot.style import LABEL, MOST_NAMED, axes_or_new, colour_of, legend

_MOST_LABELLED_TASKS = 40
_LARGEST_COORDINATE = 1e100
# About how many points the longer side of the panel takes, which is enough to keep labels apart.
_PANEL_POINTS = 380
_SIDES = [(cos(turn * pi / 4), sin(turn * pi / 4)) for turn in (0, 4, 2, 6, 1, 3, 7, 5)]


class Map:
    """The axes of a view on the panel. `finish` adds the depots, labels and legend."""

    def __init__(self, graph: Graph, ax: Axes | None, title: str) -> None:
        self.ax, self._graph = axes_or_new(ax), graph
        self.points: Floats = np.stack(graph.data.v_nodes[1:3], 1)[graph.v_rows]
        if np.abs(self.points).max() > _LARGEST_COORDINATE:
            raise MrsbeError(
                f"{graph.path}: coordinates past {_LARGEST_COORDINATE} cannot be drawn"
            )
        self.size = float(np.ptp(self.points, axis=0).max()) or 1.0
        self.tasks = np.arange(graph.first_task, graph.vertices)
        self.names_every_task = len(self.tasks) <= _MOST_LABELLED_TASKS
        self.dot_size = min(60.0, max(6.0, 450 / sqrt(max(graph.tasks, 1))))
        self._taken = self.points * (_PANEL_POINTS / self.size)
        self.ax.set(title=title, xlabel="x", ylabel="y")
        self.ax.margins(0.14)
        self.ax.set_aspect("equal", adjustable="datalim")

    def at(self, nodes: Ints | list[int]) -> tuple[Floats, Floats]:
        points = self.points[np.asarray(nodes, np.intp)]
        return points[:, 0], points[:, 1]

    def dots(self, nodes: Ints | list[int], scale: float = 1, /, **style: Any) -> Any:
        # A white rim keeps a close pair of holes from merging into one mark.
        rim: dict[str, Any] = {"edgecolors": "white", "linewidths": self.dot_size / 80}
        style = {**rim, "zorder": 3, "s": self.dot_size * scale} | style
        return self.ax.scatter(*self.at(nodes), **style)

    def zoom_to(self, nodes: list[int]) -> None:
        """Show these nodes, and no more than they need."""
        points, room = self.points[nodes], 0.08 * self.size
        self.ax.ignore_existing_data_limits = True
        self.ax.update_datalim([points.min(axis=0) - room, points.max(axis=0) + room])
        self.ax.margins(0)

    def arrow(self, tail: int, head: int, share: float = 1, **style: Any) -> None:
        """Draw an arrow from one node, a share of the way to another."""
        start, end = self.points[tail], self.points[head]
        look = {"arrowstyle": "-|>", "mutation_scale": 14, "shrinkA": 0, "shrinkB": 4} | style
        self.ax.annotate("", start + share * (end - start), start, arrowprops=look, zorder=3.5)

    def label(self, node: int, text: str, distance: float = 13, **style: Any) -> None:
        """Label a node, on the side that is furthest from every mark and label so far."""
        centre = self.points[node] * (_PANEL_POINTS / self.size)
        reach = np.array([distance + 1.6 * max(len(text) - 2, 0), distance])
        offsets = np.array(_SIDES) * reach
        gaps = np.abs((centre + offsets)[:, None] - self._taken) / reach
        offset = offsets[gaps.max(axis=2).min(axis=1).round(1).clip(max=0.9).argmax()]
        self._taken = np.concatenate((self._taken, [centre + offset]))
        look: dict[str, Any] = LABEL | {"size": 7.5} | style
        self.ax.annotate(
            text, tuple(self.points[node]), tuple(offset), textcoords="offset points", **look
        )

    def finish(self) -> Axes:
        robots = self._graph.robots
        colours = [colour_of(robot) for robot in range(robots)]
        for first, marker, label in ((0, "^", "start"), (1, "v", "terminal")):
            hollow = {"facecolors": "none", "edgecolors": colours, "linewidths": 1.6}
            self.dots(
                np.arange(first, 2 * robots, 2),
                marker=marker,
                label=label,
                s=380,
                zorder=4.5,
                **hollow,
            )
        if robots <= MOST_NAMED:
            starts: dict[tuple[float, ...], list[int]] = {}
            for robot in range(robots):
                starts.setdefault(tuple(self.points[2 * robot]), []).append(robot)
            middle = self.points[:, 1].mean()
            for (x, y), sharing in starts.items():
                offset = (0, 21 if y > middle else -21)
                name = f"robot {', '.join(map(str, sharing))}"
                self.ax.annotate(name, (x, y), offset, textcoords="offset points", size=9, **LABEL)
                self._taken = np.concatenate(
                    (self._taken, [np.array([x, y]) * _PANEL_POINTS / self.size + offset])
                )
        depots = {tuple(point) for point in self.points[: 2 * robots]}
        for task in self.tasks.tolist() if self.names_every_task else ():
            self.label(task, str(task), 21 if tuple(self.points[task]) in depots else 13)
        legend(self.ax, ("start", "terminal"))
        return self.ax
