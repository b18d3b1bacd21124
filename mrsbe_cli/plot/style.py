"""What the views share: a robot's colour, labels and the legend."""

from collections.abc import Collection, Mapping
from typing import Any

from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.legend_handler import HandlerTuple

from mrsbe_cli.palette import ROBOT_COLOURS

_GROUP_COLOURS = ("#333333", "#B2182B", "#A6A6A6", "#6B3E1D", "#FF9D8A", "#D8C3A5")
_MARKERS = ("o", "s", "D", "P", "p", "h", "<", ">")
GREY, FAINT = "#999999", "#D9D9D9"
MOST_NAMED = len(ROBOT_COLOURS)
# On a white patch, so that no line strikes through.
LABEL: dict[str, Any] = {
    "ha": "center",
    "va": "center",
    "zorder": 6,
    "bbox": {"boxstyle": "round,pad=0.12", "facecolor": "white", "edgecolor": "none"},
}


def axes_or_new(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(figsize=(9, 5), layout="constrained")[1]


def colour_of(robot: int) -> str:
    return ROBOT_COLOURS[robot % len(ROBOT_COLOURS)]


def paler(robot: int, by: float) -> tuple[float, ...]:
    return tuple(part + (1 - part) * by for part in to_rgb(colour_of(robot)))


def robot_look(robot: int) -> dict[str, Any]:
    return {"color": colour_of(robot), "marker": _MARKERS[robot % len(_MARKERS)]}


def group_look(number: int) -> dict[str, Any]:
    """Give the colour and marker for a set of robots."""
    return {
        "color": _GROUP_COLOURS[number % len(_GROUP_COLOURS)],
        "marker": _MARKERS[(number + 2) % len(_MARKERS)],
    }


def explain_arrows(ax: Axes) -> None:
    """Add the legend's entry for the arrows from a robot to its blocker."""
    ax.plot([], [], color="black", marker=">", lw=1, markersize=5, label="waits for")


def legend(
    ax: Axes,
    neutral: Collection[str] = (),
    replacements: Mapping[str, Any] = {},
    large: Collection[str] = (),
) -> None:
    """Put a legend beside the axes.

    The `neutral` entries stand for all robots, so they get no robot's colour. `replacements` has,
    by label, what to show in an entry's place; a tuple is drawn side by side. The `large`
    entries get a larger marker.
    """
    handles, labels = ax.get_legend_handles_labels()
    if not handles:
        return
    box = ax.legend(
        [replacements.get(label, handle) for handle, label in zip(handles, labels, strict=True)],
        labels,
        loc="upper left",
        bbox_to_anchor=(1.01, 1),
        frameon=False,
        handler_map={tuple: HandlerTuple(ndivide=None, pad=0)},
    )
    shown: list[Any] = box.legend_handles
    for handle, label in zip(shown, labels, strict=True):
        if hasattr(handle, "set_sizes"):
            handle.set_sizes([240 if label in large else 70])
        if label in neutral:
            handle.set_edgecolor("#555555")
            handle.set_facecolor("none")
