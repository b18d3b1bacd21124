"""What the views share: a robot's colour, labels and the legend."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.colors import to_rgb

# From Okabe and Ito's and from Paul Tol's palettes for colour-blind readers, ordered so that the
# first six stay apart when pale. They mean a robot and nothing else; shapes repeat the difference.
_ROBOT_COLOURS = (
    *("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#332288", "#999933"),
    *("#56B4E9", "#D55E00", "#882255", "#44AA99", "#AA4499", "#F0E442"),
)
_GROUP_COLOURS = ("#333333", "#B2182B", "#A6A6A6", "#6B3E1D", "#FF9D8A", "#D8C3A5")
_MARKERS = ("o", "s", "D", "P", "p", "h", "<", ">")
GREY, FAINT = "#999999", "#D9D9D9"
MOST_NAMED = len(_ROBOT_COLOURS)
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
    return _ROBOT_COLOURS[robot % len(_ROBOT_COLOURS)]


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


def legend(ax: Axes, neutral: tuple[str, ...] = ()) -> None:
    """The `neutral` entries stand for all robots, so they get no robot's colour."""
    if ax.get_legend_handles_labels()[0]:
        box = ax.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False)
        handles: list[Any] = box.legend_handles
        for handle, text in zip(handles, box.get_texts(), strict=True):
            if hasattr(handle, "set_sizes"):
                handle.set_sizes([240 if text.get_text().startswith("barred") else 70])
            if text.get_text() in neutral:
                handle.set_edgecolor("#555555")
                handle.set_facecolor("none" if hasattr(handle, "set_sizes") else "#777777")
