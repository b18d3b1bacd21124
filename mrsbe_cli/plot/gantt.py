"""Each robot's service, travel and waiting over time."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.plot.faults import JOIN, Window, fault_look, faulty_groups
from mrsbe_cli.plot.routes import explain_milestones, milestones, tasks_in
from mrsbe_cli.plot.style import LABEL, axes_or_new, colour_of, legend, paler
from mrsbe_cli.schedule.read.reader import Schedule
from mrsbe_cli.schedule.timeline import Stay, Timeline
from mrsbe_cli.schedule.verifier import CheckedSchedule, check_schedule

# Each activity has a height of its own, so it shows without colour and when bars are hair-thin.
_BANDS = {"service": (-0.3, 0.08), "travel": (0.08, 0.18), "waiting": (0.18, 0.34)}
_NEUTRAL = {"travel": "#333333", "waiting": "#AAAAAA"}
_LABELLED_SHARE, _LONG_WAIT_SHARE = 0.028, 0.01
_FEWEST_LINKS, _MOST_LINKS = 3, 14
_MOST_SEPARATE_BARS = 120


def plot_gantt(
    instance: Instance,
    schedule: Schedule,
    ax: Axes | None = None,
    *,
    start: int | None = None,
    end: int | None = None,
) -> Axes:
    """Draw a Gantt chart from `start` to `end`, with faults marked and long waits explained.

    `schedule` is as for `verify`.
    """
    return draw_gantt(check_schedule(graph_of(instance), schedule, 0), Window(start, end), ax)


def draw_gantt(checked: CheckedSchedule, window: Window, ax: Axes | None) -> Axes:
    ax, facts = axes_or_new(ax), checked.facts
    timeline = facts.timeline
    window.check(facts)
    horizon = max([1, *(stay.start for stay in timeline.all_stays)])
    first, last = window.start or 0, horizon if window.end is None else min(window.end, horizon)
    ax.set(title="Schedule", xlabel="time" if facts.plan.has_times else "step", ylabel="robot")
    margins = 0.01 * (last - first) * (not first), 0.02 * (last - first) * (last == horizon)
    ax.set(xlim=(first - margins[0], last + margins[1]), ylim=(facts.graph.robots - 0.45, -0.6))
    _draw_bars(ax, timeline, Window(first, last))
    explain_milestones(ax)
    _link_waits(ax, checked, first, last)
    if timeline.finishes and facts.plan.has_times and window.shows(timeline.makespan):
        label = f"makespan\n{timeline.makespan:,}"
        if facts.plan.times_from == "found":
            label += "\n(mrsbe's times)"
        ax.axvline(float(timeline.makespan), color="black", linestyle="--", lw=1, label=label)
    for rule, groups in faulty_groups(facts, window).items():
        points = [[(float(stay.start), stay.robot - 0.3) for stay in group] for group in groups]
        ax.add_collection(LineCollection([p for p in points if len(p) > 1], **JOIN), False)
        ax.scatter(
            *zip(*(point for group in points for point in group), strict=True), **fault_look(rule)
        )
    ax.yaxis.set_major_locator(MaxNLocator(12, integer=True, min_n_ticks=1))
    ax.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    ax.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    legend(ax, ("service",))
    return ax


def _done(timeline: Timeline, stay: Stay) -> int:
    """When a stay's own time is up. Routes that could not be timed have no waits."""
    end = stay.end or 0
    return min(stay.held_from + (stay.time or 0), end) if timeline.plan.has_times else end


def _draw_bars(ax: Axes, timeline: Timeline, window: Window) -> None:
    first, last = window.start or 0, window.end or 0
    bars: dict[str, list[tuple[int, int, int, object]]] = {activity: [] for activity in _BANDS}
    for robot in timeline.stays:
        tasks = [(n, stay) for n, stay in tasks_in(timeline, robot, window) if stay.end is not None]
        # Bars too thin to tell apart get stripes and counts, which show the pace instead.
        marks = milestones(tasks) if len(tasks) > _MOST_SEPARATE_BARS // 3 else []
        every = marks[0][0] if len(marks) == 1 else marks[1][0] - marks[0][0] if marks else 0
        for number, stay in tasks:
            is_pale = every and (number - 1) // every % 2
            bars["service"].append(
                (robot, stay.start, _done(timeline, stay), paler(robot, 0.35 * is_pale))
            )
            left, right = max(stay.start, first), min(_done(timeline, stay), last)
            if right - left > _LABELLED_SHARE * (last - first):
                ax.text((left + right) / 2, robot - 0.11, str(stay.node), size=7.5, **LABEL)
        for number, stay in marks:
            if first <= (done := _done(timeline, stay)) <= last:
                ax.text(float(done), robot - 0.4, f"#{number}", size=7, **LABEL)
        for stay in timeline.route_of(robot):
            if (
                stay.end is not None
                and stay.node != 2 * robot + 1
                and window.shows(stay.held_from, stay.end)
            ):
                done = max(_done(timeline, stay), stay.held_from)
                bars["travel"] += [(robot, stay.start, done, _NEUTRAL["travel"])] * bool(stay.move)
                bars["waiting"].append((robot, done, stay.end, _NEUTRAL["waiting"]))
    for activity, (top, bottom) in _BANDS.items():
        shown = [bar for bar in bars[activity] if bar[2] > bar[1]]
        boxes = [
            [(float(x), robot + y) for x, y in ((a, top), (b, top), (b, bottom), (a, bottom))]
            for robot, a, b, _ in shown
        ]
        gap = 0.5 if activity == "service" and len(boxes) <= _MOST_SEPARATE_BARS else 0
        colours = [bar[3] for bar in shown] or [_NEUTRAL.get(activity, "white")]
        is_crisp = activity == "service" and not gap
        look: dict[str, Any] = {
            "edgecolors": "white",
            "lw": gap,
            "snap": False,
            "antialiased": not is_crisp,
        }
        ax.add_collection(PolyCollection(boxes, facecolors=colours, label=activity, **look))


def _link_waits(ax: Axes, checked: CheckedSchedule, first: int, last: int) -> None:
    """An arrow from a long wait to the robot that causes the most of it."""
    links = []
    for pause in checked.pauses:
        parts = [
            (min(wait.end, last) - max(wait.start, first), max(wait.start, first), by)
            for wait, by in pause.waits
            if by and wait.start < last and first < wait.end
        ]
        if parts:
            links.append((sum(part[0] for part in parts), pause.stay.robot, *max(parts)))
    links.sort(reverse=True)
    for rank, (total, robot, length, since, by) in enumerate(links[:_MOST_LINKS]):
        if rank < _FEWEST_LINKS or total > _LONG_WAIT_SHARE * (last - first):
            # It points at a moment when the blocker is on the node, and the robot is waiting.
            time, is_above = since + length / 2, by.robot < robot
            arrow = {"arrowstyle": "-|>", "color": "black", "lw": 1, "shrinkA": 0, "shrinkB": 0}
            is_waiting = time >= by.held_from + (by.time or 0)
            band = _BANDS["waiting" if is_waiting else "travel" if by.move else "service"]
            tip = time, by.robot + band[is_above]
            ax.annotate("", tip, (time, robot + 0.26), arrowprops=arrow, zorder=5)
            ax.scatter(
                time,
                robot + 0.26,
                s=28,
                color=colour_of(by.robot),
                edgecolors="black",
                lw=0.7,
                zorder=5.5,
            )
    if links:
        ax.plot([], [], color="black", marker=">", lw=1, markersize=5, label="waits for")
