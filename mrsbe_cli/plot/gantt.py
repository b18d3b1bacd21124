"""Each robot's service, travel and waiting over time."""

from typing import Any, NamedTuple, SupportsIndex

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.plot.faults import JOIN, fault_look, faulty_groups
from mrsbe_cli.plot.routes import explain_milestones, milestones, tasks_in
from mrsbe_cli.plot.style import LABEL, axes_or_new, colour_of, explain_arrows, legend
from mrsbe_cli.schedule.deadlock import DeadlockReport
from mrsbe_cli.schedule.explain import main_cause, pauses_to_show
from mrsbe_cli.schedule.read.reader import Schedule
from mrsbe_cli.schedule.timeline import Stay, Timeline, Window
from mrsbe_cli.schedule.verifier import CheckedSchedule, VerifyOptions, check_schedule
from mrsbe_cli.schedule.waits import critical_chain

# Each activity has a height of its own, so it shows without colour and when bars are hair-thin.
_BANDS = {"service": (-0.3, 0.08), "travel": (0.08, 0.18), "waiting": (0.18, 0.34)}
_NEUTRAL = {"travel": "#333333", "waiting": "#AAAAAA"}
_LABELLED_SHARE, _LONG_WAIT_SHARE = 0.028, 0.01
_MOST_LINKS = 14
_ARROW = {"arrowstyle": "-|>", "color": "black", "lw": 1, "shrinkA": 0, "shrinkB": 0}
_MOST_SEPARATE_BARS = 120


def plot_gantt(
    instance: Instance,
    schedule: Schedule,
    ax: Axes | None = None,
    *,
    start: SupportsIndex | None = None,
    end: SupportsIndex | None = None,
) -> Axes:
    """Draw a Gantt chart from `start` to `end`, with faults marked and long waits explained.

    `schedule` is as for `verify`.
    """
    return draw_gantt(
        check_schedule(graph_of(instance), schedule, VerifyOptions(0)), Window.of(start, end), ax
    )


def draw_gantt(checked: CheckedSchedule, window: Window, ax: Axes | None) -> Axes:
    ax, facts = axes_or_new(ax), checked.facts
    timeline = facts.executed_timeline
    window.check(timeline)
    horizon = timeline.horizon
    first, last = window.start or 0, horizon if window.end is None else min(window.end, horizon)
    title = "Schedule, up to its deadlock" if facts.deadlock else "Schedule"
    ax.set(title=title, xlabel="time" if timeline.plan.has_times else "step", ylabel="robot")
    left = first if first else -0.01 * last
    right = last + 0.02 * (last - first) if last == horizon else last
    ax.set(xlim=(left, right), ylim=(facts.graph.robots - 0.45, -0.6))
    shown = Window(first, last)
    milestones_drawn = sum(_label_tasks(ax, timeline, robot, shown) for robot in timeline.stays)
    _draw_bars(ax, timeline, shown)
    if milestones_drawn:
        explain_milestones(ax)
    _link_waits(ax, checked, first, last)
    if facts.deadlock and last == horizon:
        _link_stuck_robots(ax, facts.deadlock, horizon)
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
    colours = tuple(Patch(color=colour_of(robot), lw=0) for robot in list(timeline.stays)[:6])
    legend(ax, replacements={"service": colours} if colours else {})
    return ax


class _Bar(NamedTuple):
    robot: int
    start: int
    end: int


def _label_tasks(ax: Axes, timeline: Timeline, robot: int, window: Window) -> int:
    """Label the bars that have room. Thinner ones get milestones; returns how many there are."""
    first, last = window.start or 0, window.end or 0
    tasks = tasks_in(timeline, robot, window)
    for _, stay in tasks:
        left, right = max(stay.start, first), min(timeline.done_at(stay), last)
        if right - left > _LABELLED_SHARE * (last - first):
            ax.text((left + right) / 2, robot - 0.11, str(stay.node), size=7.5, **LABEL)
    if len(tasks) <= _MOST_SEPARATE_BARS // 3:
        return 0
    drawn = 0
    for number, stay in milestones(tasks):
        if first <= (done := timeline.done_at(stay)) <= last:
            ax.text(float(done), robot - 0.4, f"#{number}", size=7, **LABEL)
            drawn += 1
    return drawn


def _bars_by_activity(timeline: Timeline, window: Window) -> dict[str, list[_Bar]]:
    bars: dict[str, list[_Bar]] = {activity: [] for activity in _BANDS}
    for robot in timeline.stays:
        for _, stay in tasks_in(timeline, robot, window):
            bars["service"].append(_Bar(robot, stay.start, timeline.done_at(stay)))
        for stay in timeline.route_of(robot):
            end = timeline.end_of(stay)
            if stay.node == 2 * robot + 1 or not window.shows(stay.held_from, end):
                continue
            done = timeline.free_from(stay)
            if stay.time is None:  # Another robot's IV is a faulty move, and no wait.
                done = max(end, done)
            if stay.move:
                bars["travel"].append(_Bar(robot, stay.start, done))
            bars["waiting"].append(_Bar(robot, done, end))
    return bars


def _draw_bars(ax: Axes, timeline: Timeline, window: Window) -> None:
    for activity, bars in _bars_by_activity(timeline, window).items():
        top, bottom = _BANDS[activity]
        shown = [bar for bar in bars if bar.end > bar.start]
        boxes = [
            [(float(x), robot + y) for x, y in ((a, top), (b, top), (b, bottom), (a, bottom))]
            for robot, a, b in shown
        ]
        gap = 0.5 if activity == "service" and len(boxes) <= _MOST_SEPARATE_BARS else 0
        colours = [_NEUTRAL.get(activity) or colour_of(bar.robot) for bar in shown]
        colours = colours or [_NEUTRAL.get(activity, "white")]  # The legend needs one.
        is_crisp = activity == "service" and not gap
        look: dict[str, Any] = {
            "edgecolors": "white",
            "lw": gap,
            "snap": False,
            "antialiased": not is_crisp,
        }
        ax.add_collection(PolyCollection(boxes, facecolors=colours, label=activity, **look))


def _link_waits(ax: Axes, checked: CheckedSchedule, first: int, last: int) -> None:
    """Draw an arrow from each long wait, and each that `--explain` shows, to its main cause."""
    if not checked.pauses:
        return
    chain = critical_chain(checked.facts.timeline, checked.pauses)
    explained = [pause for shown in pauses_to_show(checked.pauses, chain) for pause in shown]
    long = [p for p in checked.pauses if p.length > _LONG_WAIT_SHARE * (last - first)]
    long.sort(key=lambda pause: -pause.length)
    links = 0
    for pause in {pause.stay: pause for pause in (*explained, *long)}.values():
        cause = main_cause(pause)
        parts = [
            (min(wait.end, last) - max(wait.start, first), max(wait.start, first), by)
            for wait, by in (cause.waits if cause else ())
            if wait.start < last and first < wait.end
        ]
        if parts and links < _MOST_LINKS:
            length, since, by = max(parts)
            _link(ax, pause.stay.robot, by, since + length / 2)
            links += 1
    if links:
        explain_arrows(ax)


def _link(ax: Axes, robot: int, by: Stay, time: float) -> None:
    """Point from a robot's waiting to what its blocker does at the same moment."""
    is_waiting = time >= by.held_from + (by.time or 0)
    top, bottom = _BANDS["waiting" if is_waiting else "travel" if by.move else "service"]
    tip = time, by.robot + (bottom if by.robot < robot else top)
    ax.annotate("", tip, (time, robot + 0.26), arrowprops=_ARROW, zorder=5)
    look: dict[str, Any] = {
        "color": colour_of(by.robot),
        "edgecolors": "black",
        "lw": 0.7,
        "zorder": 5.5,
    }
    ax.scatter(time, robot + 0.26, s=28, **look)


def _link_stuck_robots(ax: Axes, deadlock: DeadlockReport, horizon: int) -> None:
    """Mark each stuck robot at the end of its row, with a bent arrow to its blocker's."""
    ends = [(float(horizon), one.stay.robot + 0.26) for one in deadlock.blocked]
    if not ends:
        return
    ax.scatter(*zip(*ends, strict=True), **fault_look("deadlock"))
    for end, (stay, _, _, by) in zip(ends, deadlock.blocked, strict=True):
        if by and by.robot != stay.robot:
            bent = _ARROW | {"connectionstyle": "arc3,rad=0.25", "shrinkB": 7, "lw": 1.3}
            ax.annotate("", (horizon, by.robot + 0.26), end, arrowprops=bent, zorder=5)
    ax.set_xlim(right=horizon + 0.08 * (horizon - ax.get_xlim()[0]))
    explain_arrows(ax)
