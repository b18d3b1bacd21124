"""A checked schedule as the page plays it. `page/data.js` describes each key."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from mrsbe_cli.errors import MrsbeError
from mrsbe_cli.schedule.deadlock import Blocked, cite_cause, place_name, reason
from mrsbe_cli.schedule.explain import main_cause, pause_text, pauses_to_show
from mrsbe_cli.schedule.holds import Holds
from mrsbe_cli.schedule.timeline import Stay
from mrsbe_cli.schedule.verifier import CheckedSchedule
from mrsbe_cli.schedule.waits import Pause, Wait, critical_chain, pauses
from mrsbe_cli.schedule.window import Window
from mrsbe_cli.text import printable

_LARGEST_TIME = 2**53
_MOST_WAITS_LISTED = 12


class _Phase(NamedTuple):
    """What a robot does from `start` until its next phase."""

    start: int
    kind: str
    text: str
    source: str = ""
    by: int | None = None


class Story:
    """Cuts each robot's time into phases, and lists the moments that are worth going to."""

    def __init__(self, checked: CheckedSchedule) -> None:
        self._checked, self._facts = checked, checked.facts
        self._graph, self._timeline = checked.facts.graph, checked.facts.as_it_runs
        if self._timeline.horizon > _LARGEST_TIME:
            raise MrsbeError(f"{checked.verdict.path}: a page cannot count times past 2^53 exactly")

    def data(self, window: Window) -> dict[str, Any]:
        timeline = self._timeline
        window.check(timeline)
        end = timeline.horizon if window.end is None else min(window.end, timeline.horizon)
        return {
            "unit": "time" if timeline.plan.has_times else "step",
            "horizon": timeline.horizon,
            "window": [window.start or 0, end],
            "focus": [] if window == Window() else window.held_nodes(timeline),
            "routes": [list(self._route(robot)) for robot in range(self._graph.robots)],
            "tasks": [
                self._task(task) for task in range(self._graph.first_task, self._graph.vertices)
            ],
            "findings": list(self._findings()),
            "waits": list(self._longest_waits()),
        }

    def _is_v_node(self, node: int) -> bool:
        return node < self._graph.vertices

    @cached_property
    def _holds(self) -> Holds:
        return Holds(self._timeline) if self._facts.deadlock else self._facts.holds

    @cached_property
    def _pauses(self) -> dict[Stay, Pause]:
        """The waits with their causes. Routes or stays that are at fault leave those in doubt."""
        found, timeline = self._checked.pauses, self._timeline
        is_sound = self._facts.routes_are_sound and timeline.plan.has_times
        if not self._checked.verdict and is_sound and not timeline.short_stays:
            found = pauses(timeline, self._holds)
        return {pause.stay: pause for pause in found}

    @cached_property
    def _stuck(self) -> dict[int, Blocked]:
        deadlock = self._facts.deadlock
        return {one.stay.robot: one for one in deadlock.blocked} if deadlock else {}

    def _done(self, stay: Stay) -> int:
        """As `Timeline.done_at`, but never before the stay begins."""
        return max(self._timeline.done_at(stay), stay.held_from)

    def _route(self, robot: int) -> Iterator[dict[str, Any]]:
        stays = self._timeline.route_of(robot) if robot in self._timeline.stays else []
        start, ends = 0, (2 * robot, 2 * robot)
        if not stays:
            yield _entry(_Phase(0, "rest", "has no route"), 2 * robot, ends)
        for stay in stays:
            # A node that the instance lacks leaves the robot where it was.
            ends = stay.end_points if self._is_v_node(stay.end_points[0]) else (ends[1], ends[1])
            for phase in self._phases(stay, stay is stays[-1]):
                # The clock cannot run backwards, though a faulty schedule may.
                start = (
                    max(start, phase.start) if stay is not stays[0] or phase.kind == "wait" else 0
                )
                yield _entry(phase._replace(start=start), stay.node, ends)

    def _phases(self, stay: Stay, is_last: bool) -> Iterator[_Phase]:
        graph, timeline, done = self._graph, self._timeline, self._done(stay)
        name = place_name(graph, stay) if stay.time is not None else f"node {stay.node}"
        if stay.move:
            yield _Phase(stay.start, "travel", f"travels on {name}")
        elif graph.is_task(stay.node):
            yield _Phase(stay.start, "work", f"does {name}")
        else:
            yield _Phase(stay.held_from, "rest", f"is on {name}")
        if timeline.is_final(stay):
            return
        if pause := self._pauses.get(stay):
            for wait, by in pause.waits:
                yield self._wait(pause, name, wait, by)
        elif is_last and self._facts.deadlock:
            yield from self._standstill(stay, name, done)
        elif done < timeline.end_of(stay):
            yield _Phase(done, "wait", f"waits on {name}")
        elif is_last:
            yield _Phase(done, "rest", f"stops on {name}, where its route ends")

    def _wait(self, pause: Pause, name: str, wait: Wait, by: Stay | None) -> _Phase:
        graph, following = self._graph, pause.following
        if by is None:
            lets_pass = any(later and other.start > wait.start for other, later in pause.waits)
            why = " to let a robot pass" if lets_pass else ", with nothing in its way"
            return _Phase(wait.start, "wait", f"waits on {name}{why}")
        blocker = f"robot {by.robot} on {place_name(graph, by)}"
        if wait.cause == "enabler":
            text = f"waits on {name} for its enabler, {blocker}"
            source = graph.cite("enablers", graph.enabling.row_of(following.node))
        else:
            text = f"waits on {name}: {blocker} bars {graph.describe(following.end_points[1])}"
            source = graph.cite("collisions", self._holds.first_row(following, by))
        return _Phase(wait.start, "wait", text, printable(source), by.robot)

    def _standstill(self, stay: Stay, name: str, done: int) -> Iterator[_Phase]:
        if (blocked := self._stuck.get(stay.robot)) is None:
            yield _Phase(done, "rest", f"is on {name}, and is not followed further")
            return
        by = blocked.by
        # The cause holds from the moment when the blocker has come to its own stop.
        since = done
        if by and blocked.cause == "collision":
            since = max(done, self._timeline.route_of(by.robot)[-1].start)
        if done < since:
            yield _Phase(done, "wait", f"waits on {name}, and will get no further")
        text = f"is stuck for good on {name}: it {reason(self._facts.timeline, blocked)}"
        source = printable(cite_cause(self._graph, *blocked[1:]))
        yield _Phase(since, "wait", text, source, by.robot if by else None)

    def _task(self, task: int) -> dict[str, Any]:
        timeline = self._timeline
        enablers = timeline.enablers(task)
        left = (timeline.first_left.get(enabler) for enabler in enablers if enabler != task)
        enabled = min((time for time in left if time is not None), default=None) if enablers else 0
        if not (visits := timeline.visits.get(task)):
            return {"enabled": enabled, "visit": None}
        stay = visits[0]
        visit = {"robot": stay.robot, "start": stay.start, "done": self._done(stay)}
        return {"enabled": enabled, "visit": visit}

    def _findings(self) -> Iterator[dict[str, Any]]:
        verdict = self._checked.verdict
        for finding in verdict.findings:
            time = self._timeline.horizon if finding.rule == "deadlock" else finding.time
            if time is None and finding.robots:
                time = self._step_of(finding.robots[0], finding.nodes[0])
            line = f", line {finding.line}" if finding.line else ""
            title = f"{finding.severity}[{finding.rule}]{line}"
            yield _moment(title, finding.message, time, finding.robots)
        hidden = verdict.errors + verdict.warnings - sum(f.occurrences for f in verdict.findings)
        if hidden:
            yield _moment(f"{hidden:,} more", "mrsbe verify --max-findings shows them", None, ())

    def _step_of(self, robot: int, node: int) -> int | None:
        return next((s.start for s in self._timeline.route_of(robot) if s.node == node), None)

    def _longest_waits(self) -> Iterator[dict[str, Any]]:
        longest = sorted(self._pauses.values(), key=lambda pause: -pause.length)
        on_chain: list[Pause] = []
        if self._checked.verdict:
            chain = critical_chain(self._timeline, self._checked.pauses)
            on_chain = pauses_to_show(longest, chain)[0]
        others = [pause for pause in longest[:_MOST_WAITS_LISTED] if pause not in on_chain]
        for pause in [*on_chain, *others][:_MOST_WAITS_LISTED]:
            cause, robot = main_cause(pause), pause.stay.robot
            wait, by = cause.longest if cause else pause.waits[0]
            title = f"{pause.length:,}" + ", on the chain that sets the makespan" * (
                pause in on_chain
            )
            text = f"robot {robot} {pause_text(self._graph, pause)}"
            yield _moment(title, text, wait.start, (robot, by.robot) if by else (robot,))


def _entry(phase: _Phase, node: int, ends: tuple[int, int]) -> dict[str, Any]:
    # A label may have more digits than JavaScript's numbers.
    return phase._asdict() | {"node": str(node), "tail": ends[0], "head": ends[1]}


def _moment(title: str, text: str, time: int | None, robots: tuple[int, ...]) -> dict[str, Any]:
    return {"title": title, "text": printable(text), "time": time, "robots": robots}
