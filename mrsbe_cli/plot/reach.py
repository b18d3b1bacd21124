"""Which robots reach each task."""

from itertools import count

from matplotlib.axes import Axes

from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.plot.map import Map
from mrsbe_cli.plot.shades import shade
from mrsbe_cli.plot.style import MOST_NAMED, group_look, robot_look
from mrsbe_cli.text import listing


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
