"""Each robot's service, travel and waiting over time."""

from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from mrsbe_cli.instance import Instance
from mrsbe_cli.plot.layout import axes_or_new, legend
from mrsbe_cli.plot.marks import fault_look, faulty_stays, lay_out
from mrsbe_cli.schedule.timeline import Timeline
from mrsbe_cli.schedule.verifier import Schedule

# Each activity has a height of its own, so it shows without colour and when bars are hair-thin.
_BANDS = {
    "service": ("#3D4F66", -0.34, 0.1),
    "travel": ("#D55E00", 0.1, 0.24),
    "waiting": ("#AAAAAA", 0.24, 0.38),
}
_LABELLED_SHARE = 0.025


def plot_gantt(instance: Instance, schedule: Schedule, ax: Axes | None = None) -> Axes:
    """Draw a Gantt chart, with faults marked. `schedule` is as for `verify`."""
    return draw_gantt(lay_out(instance, schedule), ax)


def draw_gantt(timeline: Timeline, ax: Axes | None) -> Axes:
    ax = axes_or_new(ax)
    horizon = max([1, *(stay.start for stay in timeline.all_stays)])
    bars: dict[str, list[tuple[int, int, int]]] = {activity: [] for activity in _BANDS}
    for robot, route in timeline.routes.items():
        bars["waiting"] += [(robot, 0, step.start) for step in route.steps[:1] if step]
    for stay in timeline.all_stays:
        if stay.end is None or stay.node == 2 * stay.robot + 1:
            continue
        done = min(stay.start + (stay.time or 0), stay.end)
        if timeline.is_task(stay.node):
            bars["service"].append((stay.robot, stay.start, done))
            if done - stay.start > _LABELLED_SHARE * horizon:
                centre = (stay.start + done) / 2, stay.robot - 0.12
                ax.text(*centre, str(stay.node), color="white", ha="center", va="center", size=8)
        elif stay.move:
            bars["travel"].append((stay.robot, stay.start, done))
        bars["waiting"].append((stay.robot, max(done, stay.start), stay.end))
    for activity, (colour, top, bottom) in _BANDS.items():
        boxes = [
            [(float(x), robot + y) for x, y in ((a, top), (b, top), (b, bottom), (a, bottom))]
            for robot, a, b in bars[activity]
            if b > a
        ]
        gap = 0.5 if activity == "service" and len(boxes) <= 200 else 0
        ax.add_collection(
            PolyCollection(
                boxes, facecolors=colour, label=activity, edgecolors="white", lw=gap, snap=False
            )
        )
    if timeline.finishes:
        label = f"makespan\n{timeline.makespan:,}"
        ax.axvline(float(timeline.makespan), color="black", linestyle="--", lw=1, label=label)
    for rule, stays in faulty_stays(timeline).items():
        times, rows = [float(s.start) for s in stays], [s.robot - 0.34 for s in stays]
        ax.scatter(times, rows, **fault_look(rule))
    ax.set(title="Schedule", xlabel="time", ylabel="robot")
    ax.set(xlim=(-0.01 * horizon, 1.02 * horizon), ylim=(timeline.instance.robots - 0.45, -0.6))
    ax.yaxis.set_major_locator(MaxNLocator(12, integer=True, min_n_ticks=1))
    ax.xaxis.set_major_locator(MaxNLocator(7, integer=True))
    ax.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    legend(ax)
    return ax
