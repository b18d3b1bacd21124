"""Which robots reach each task."""

from matplotlib.axes import Axes

from mrsbe_cli.instance import Instance
from mrsbe_cli.plot.layout import MOST_NAMED, Map, look
from mrsbe_cli.plot.shades import shade
from mrsbe_cli.text import listing


def plot_reach(instance: Instance, ax: Axes | None = None) -> Axes:
    """Draw the tasks, coloured by which robots reach them.

    Past twelve different sets of robots, the colour shows how many reach a task instead.
    """
    view = Map(instance, ax, "Reach")
    reaching: dict[int, list[int]] = {task: [] for task in view.tasks.tolist()}
    for robot, task in zip(*(c.tolist() for c in instance._graph.routes.reach), strict=True):
        reaching[task].append(robot)
    groups: dict[tuple[int, ...], list[int]] = {}
    for task, robots in reaching.items():
        groups.setdefault(tuple(robots), []).append(task)
    if len(groups) > MOST_NAMED:
        counts = [len(robots) for robots in reaching.values()]
        shade(view, view.tasks, counts, "robots that reach the task")
        return view.finish()
    for number, group in enumerate(sorted(groups, key=lambda group: (group[:1], group[-1:]))):
        view.dots(groups[group], label=_name(group, instance.robots), **look(number))
    return view.finish()


def _name(group: tuple[int, ...], robots: int) -> str:
    if len(group) < 2:
        return f"robot {group[0]} only" if group else "no robot"
    return (
        ("both robots" if robots == 2 else f"all {robots} robots")
        if len(group) == robots
        else f"robots {listing(group, len(group))}"
    )
