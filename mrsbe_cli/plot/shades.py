"""Views that colour each task: by its robots, its enabling round, or its collisions."""

from itertools import count

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.ticker import MaxNLocator

from mrsbe_cli.arrays import Ints
from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.model import tables
from mrsbe_cli.model.enabling import NEVER
from mrsbe_cli.plot.map import Map
from mrsbe_cli.plot.style import MOST_NAMED, group_look, robot_look
from mrsbe_cli.text import listing


def shade(view: Map, tasks: Ints, values: Ints | list[int], label: str) -> None:
    from matplotlib import colormaps

    if not len(tasks):
        return
    low, high = min(values), max(values)
    # In grey, since a colour would stand for a robot.
    colours = colormaps["Greys"](np.linspace(0.12, 1, min(int(high - low) + 1, 256)))
    scale = {"cmap": ListedColormap(colours), "vmin": low - 0.5, "vmax": high + 0.5}
    # The thin edge keeps the palest colour visible on white.
    dots = view.dots(tasks, c=values, edgecolors="#444444", linewidths=0.2, **scale)
    bar = view.ax.inset_axes((1.04, 0, 0.025, 0.7))
    ticks = MaxNLocator(integer=True, min_n_ticks=1)
    view.ax.figure.colorbar(dots, cax=bar, label=label, ticks=ticks)


def plot_rounds(instance: Instance, ax: Axes | None = None) -> Axes:
    """Draw the tasks, shaded by the enabling round in which each can first start."""
    view = Map(graph := graph_of(instance), ax, "Enabling rounds")
    rounds = tables.tasks(graph)["round"]
    shade(view, view.tasks[rounds != NEVER], rounds[rounds != NEVER], "round")
    if len(never := view.tasks[rounds == NEVER]):
        view.dots(never, 1.5, color="black", marker="X", label="never enabled")
    return view.finish()


def plot_collisions(instance: Instance, ax: Axes | None = None) -> Axes:
    """Draw the tasks, shaded by how many listed collisions name each."""
    view = Map(graph := graph_of(instance), ax, "Collisions")
    shade(view, view.tasks, tables.tasks(graph)["collisions"], "collisions at the task")
    return view.finish()


def plot_reach(instance: Instance, ax: Axes | None = None) -> Axes:
    """Draw the tasks, coloured by which robots reach them.

    Past twelve different sets of robots, the colour shows how many reach a task instead.
    """
    view = Map(graph := graph_of(instance), ax, "Reach")
    reaching: dict[int, list[int]] = {task: [] for task in view.tasks.tolist()}
    for robot, task in zip(*(c.tolist() for c in graph.moves.reach), strict=True):
        reaching[task].append(robot)
    groups: dict[tuple[int, ...], list[int]] = {}
    for task, robots in reaching.items():
        groups.setdefault(tuple(robots), []).append(task)
    if len(groups) > MOST_NAMED:
        counts = [len(robots) for robots in reaching.values()]
        shade(view, view.tasks, counts, "robots that reach the task")
        return view.finish()
    shared = count()
    for group in sorted(groups, key=lambda group: (group[:1], group[-1:])):
        look = robot_look(group[0]) if len(group) == 1 else group_look(next(shared))
        view.dots(groups[group], label=_name(group, instance.robots), **look)
    return view.finish()


def _name(group: tuple[int, ...], robots: int) -> str:
    if len(group) < 2:
        return f"robot {group[0]} only" if group else "no robot"
    return (
        ("both robots" if robots == 2 else f"all {robots} robots")
        if len(group) == robots
        else f"robots {listing(group, len(group))}"
    )
