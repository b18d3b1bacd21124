"""The map of the nodes' positions, on which most views draw."""

from collections.abc import Collection, Iterable
from math import cos, pi, sin, sqrt
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from mrsbe_cli.arrays import Floats, Ints
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.model.tables import LARGEST_COORDINATE, points_to_draw
from mrsbe_cli.plot.style import LABEL, MOST_NAMED, axes_or_new, colour_of, legend

_MOST_LABELLED_TASKS = 40
_USUAL_INCHES, _WIDTH_INCHES = 5.4, 6.0
_MARGIN_POINTS = 33
_SMALLEST_ZOOM = 0.12
_HOUSE = [(-0.8, -0.8), (0.8, -0.8), (0.8, 0.2), (0, 1), (-0.8, 0.2), (-0.8, -0.8)]
# No two of these make a star where they overlap.
_DEPOT_MARKERS = {"start": "^", "terminal": "H", "start and terminal": _HOUSE}
_SIDES = np.array([(cos(turn * pi / 4), sin(turn * pi / 4)) for turn in (0, 4, 2, 6, 1, 3, 7, 5)])
_GAP, _NEXT_RING, _ROOM_ENOUGH = 2.0, 11.0, 4.0
_GAP_FOR_A_LINE = 7.0  # A shorter line reads as a minus sign.


def half_size(text: str, font_size: float) -> Floats:
    """Estimate half the width and height of a label with its white patch."""
    return np.array([(0.38 * len(text) + 0.15) * font_size, 0.65 * font_size])


class Room:
    """The boxes that labels keep clear of: dots where they can, marks and other labels first."""

    def __init__(self, dots: Floats, dot_radius: float, corners: tuple[Floats, Floats]) -> None:
        self._dots, self._dot_radius, self._corners = dots, dot_radius, corners
        self._centres, self._half_sizes = np.zeros((0, 2)), np.zeros((0, 2))

    def take(self, centres: Floats, half_size: Floats | float) -> None:
        """Reserve a box around each of some points."""
        self._centres = np.concatenate((self._centres, centres))
        sizes = np.broadcast_to(half_size, centres.shape)
        self._half_sizes = np.concatenate((self._half_sizes, sizes))

    def place(self, point: Floats, size: Floats, rings: int) -> Floats:
        """Reserve a box of this half size beside a point, and give its offset from there.

        With several `rings` it gets a line, and may stand further off.
        The nearest place with enough room wins.
        """
        is_on_the_point = (np.abs(self._centres - point) < 1).all(axis=1)
        radius = self._half_sizes[is_on_the_point].max(initial=self._dot_radius)
        gap = _GAP_FOR_A_LINE if rings > 1 else _GAP
        # A box clears a mark as soon as it does so along one axis.
        nearest = _SIDES / np.abs(_SIDES).max(axis=1, keepdims=True) * (size + radius + gap)
        offsets = np.concatenate([nearest + _SIDES * _NEXT_RING * ring for ring in range(rings)])
        centres = point + offsets
        low, high = self._corners
        is_in_view = ((centres - size >= low) & (centres + size <= high)).all(axis=1)
        from_marks = _clearance(centres, size, self._centres, self._half_sizes)
        from_dots = _clearance(centres, size, self._dots, self._dot_radius)
        best = np.lexsort((-from_dots, -from_marks, ~is_in_view))[0]
        self.take(centres[[best]], size)
        offset: Floats = offsets[best]
        return offset


def _clearance(centres: Floats, size: Floats, others: Floats, sizes: Floats | float) -> Floats:
    """Measure how far a box at each centre is from the nearest other, up to what is enough."""
    gaps = (np.abs(centres[:, None] - others) - size - sizes).max(axis=2)
    nearest: Floats = gaps.min(axis=1, initial=_ROOM_ENOUGH).round()
    return nearest


def height_inches(graph: Graph) -> float:
    """Choose how high a map is drawn, so that a long, flat panel leaves little blank."""
    width, height = np.ptp(np.stack(graph.data.v_nodes[1:3]) / 2, axis=1)
    if not 0 <= height < width < LARGEST_COORDINATE:
        return _USUAL_INCHES
    legend_inches = 0.23 * (min(graph.robots, MOST_NAMED) + 5)
    return min(_USUAL_INCHES, max(float(1.4 + _WIDTH_INCHES * height / width), legend_inches))


class Map:
    """The axes of a view on the panel. `finish` adds the depots, labels and legend."""

    def __init__(self, graph: Graph, ax: Axes | None, title: str) -> None:
        self.ax, self._graph = axes_or_new(ax), graph
        self.points = points_to_draw(graph)
        self.size = float(np.ptp(self.points, axis=0).max()) or 1.0
        self.tasks = np.arange(graph.first_task, graph.vertices)
        self.names_every_task = len(self.tasks) <= _MOST_LABELLED_TASKS
        self.dot_size = min(60.0, max(6.0, 450 / sqrt(max(graph.tasks, 1))))
        self.ax.set(title=title, xlabel="x", ylabel="y")
        self.ax.set_aspect("equal", adjustable="datalim")
        self._labels: list[tuple[int, str, dict[str, Any]]] = []
        self._frame(self.points, self.size)

    def _frame(self, points: Floats, least_size: float) -> None:
        """Choose what is in view, with a margin that has room for the labels at its edge."""
        low, high = points.min(axis=0), points.max(axis=0)
        box = self.ax.get_position().transformed(self.ax.figure.transFigure)
        # The layout will give the axes about this share of what they have before it.
        room = np.array([box.width, box.height]) * (0.95, 1.1) * 72 / self.ax.figure.dpi
        room = (room - 2 * _MARGIN_POINTS).clip(min=_MARGIN_POINTS)
        self._scale = 1 / max(float(((high - low) / room).max()), least_size / room.max())
        """About how many points a unit of length takes."""
        self._corners = low - _MARGIN_POINTS / self._scale, high + _MARGIN_POINTS / self._scale
        low, high = (corner * self._scale for corner in self._corners)
        dot_radius = sqrt(self.dot_size) / 2 + 1
        self._room = Room(self.points * self._scale, dot_radius, (low, high))

    def is_in_view(self, node: int) -> bool:
        low, high = self._corners
        edge = _MARGIN_POINTS / 2 / self._scale
        return bool(((low + edge <= self.points[node]) & (self.points[node] <= high - edge)).all())

    def at(self, nodes: Ints | list[int]) -> tuple[Floats, Floats]:
        points = self.points[np.asarray(nodes, np.intp)]
        return points[:, 0], points[:, 1]

    def dots(self, nodes: Ints | list[int], scale: float = 1, /, **style: Any) -> Any:
        # A white rim keeps a close pair of holes from merging into one mark.
        rim: dict[str, Any] = {"edgecolors": "white", "linewidths": self.dot_size / 80}
        style = {**rim, "zorder": 3, "s": self.dot_size * scale} | style
        return self.ax.scatter(*self.at(nodes), **style)

    def zoom_to(self, nodes: list[int]) -> None:
        """Show these nodes, and no more than they need. Call it before any mark is drawn."""
        if nodes:
            self._frame(self.points[nodes], _SMALLEST_ZOOM * self.size)

    def arrow(self, tail: int, head: int, share: float = 1, **style: Any) -> None:
        """Draw an arrow from one node, a share of the way to another."""
        start, end = self.points[tail], self.points[head]
        look = {"arrowstyle": "-|>", "mutation_scale": 14, "shrinkA": 0, "shrinkB": 4} | style
        self.ax.annotate("", start + share * (end - start), start, arrowprops=look, zorder=3.5)

    def marks(self, points: Floats, **style: Any) -> None:
        """Draw marks that no label may cover. Their style has their area, `s`."""
        self.ax.scatter(*points.T, **style)
        self._room.take(points * self._scale, sqrt(style["s"]) / 2 + 1)

    def label(self, node: int, text: str, **style: Any) -> None:
        """Label a node. `finish` places the label, once all that it must avoid is drawn."""
        if self.is_in_view(node):
            self._labels.append((node, text, LABEL | {"size": 7.5} | style))

    def _place_labels(self) -> None:
        # Among many marks a label may stand further off, with a line to the one that is meant.
        rings = 1 if self.names_every_task else 3
        line = {"arrowstyle": "-", "lw": 0.6, "shrinkA": 0, "shrinkB": 1}
        leader: dict[str, Any] = {} if self.names_every_task else {"arrowprops": line}
        for node, text, look in self._labels:
            point = self.points[node]
            offset = self._room.place(point * self._scale, half_size(text, look["size"]), rings)
            self.ax.annotate(
                text, tuple(point), tuple(offset), textcoords="offset points", **look, **leader
            )

    def _draw_depots(self) -> None:
        depots = np.arange(self._graph.first_task)
        is_home = (self.points[depots] == self.points[depots ^ 1]).all(axis=1)
        is_start = depots % 2 == 0
        kinds = (is_start & ~is_home, ~is_start & ~is_home, is_start & is_home)
        for (label, marker), is_of_kind in zip(_DEPOT_MARKERS.items(), kinds, strict=True):
            if len(nodes := depots[is_of_kind]):
                colours = [colour_of(node // 2) for node in nodes.tolist()]
                hollow = {"facecolors": "none", "edgecolors": colours, "linewidths": 1.6}
                self.marks(
                    self.points[nodes], marker=marker, label=label, s=380, zorder=4.5, **hollow
                )

    def finish(self, named: Iterable[int] = (), large_entries: Collection[str] = ()) -> Axes:
        """Draw what every map has. Among many tasks, only the `named` ones get their labels."""
        robots = self._graph.robots
        self._draw_depots()
        if robots <= MOST_NAMED:
            starts: dict[tuple[float, ...], list[int]] = {}
            for robot in filter(lambda robot: self.is_in_view(2 * robot), range(robots)):
                starts.setdefault(tuple(self.points[2 * robot]), []).append(robot)
            middle = self.points[:, 1].mean()
            for (x, y), sharing in starts.items():
                offset = (0, 21 if y > middle else -21)
                name = f"robot {', '.join(map(str, sharing))}"
                self.ax.annotate(name, (x, y), offset, textcoords="offset points", size=9, **LABEL)
                centre = np.array([x, y]) * self._scale + offset
                self._room.take(centre[None], half_size(name, 9))
        for task in self.tasks.tolist() if self.names_every_task else dict.fromkeys(named):
            self.label(task, str(task))
        self._place_labels()
        self.ax.ignore_existing_data_limits = True
        self.ax.update_datalim(self._corners)
        self.ax.margins(0)
        legend(self.ax, tuple(_DEPOT_MARKERS), large=large_entries)
        return self.ax
