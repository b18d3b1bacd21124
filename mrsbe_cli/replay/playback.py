"""The data of a checked schedule for the page. `page/data.js` describes each key."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from mrsbe_cli.errors import MrsbeError
from mrsbe_cli.replay.faults import fault_spans
from mrsbe_cli.schedule.deadlock import Blocked, cite_cause, place_name, waiting_reason
from mrsbe_cli.schedule.explain import main_cause
from mrsbe_cli.schedule.holds import Holds
from mrsbe_cli.schedule.timeline import Stay, Window
from mrsbe_cli.schedule.verifier import CheckedSchedule
from mrsbe_cli.schedule.waits import Link, Pause, Wait, critical_chain, pauses, split
from mrsbe_cli.text import printable

_LARGEST_TIME = 2**53


class _Phase(NamedTuple):
    """What a robot does from `start` until its next phase."""

    start: int
    kind: str
    text: str
    source: str = ""
    by: int | None = None
    named: tuple[int, ...] = ()
    """The V nodes besides its own that the text names."""


class Playback:
    """Cuts each robot's time into phases, and gives each task its times."""

    def __init__(self, checked: CheckedSchedule) -> None:
        self._checked, self._facts = checked, checked.facts
        self._graph, self._timeline = checked.facts.graph, checked.facts.executed_timeline
        if self._timeline.horizon > _LARGEST_TIME:
            raise MrsbeError(f"{checked.verdict.path}: a page cannot count times past 2^53 exactly")

    def data(self, window: Window) -> dict[str, Any]:
        timeline = self._timeline
        window.check(timeline)
        end = timeline.horizon if window.end is None else min(window.end, timeline.horizon)
        faults = self._faults()
        return {
            "unit": "time" if timeline.plan.has_times else "step",
            "horizon": timeline.horizon,
            "window": [window.start or 0, end],
            "focus": [] if window == Window() else window.held_nodes(timeline),
            "routes": [list(self._route(robot)) for robot in range(self._graph.robots)],
            "tasks": [self._task(task) for task in self._graph.task_labels],
            "faults": faults,
            "skipped": []
            if self._facts.is_for_another_instance
            else self._facts.timeline.skipped_tasks,
            "chain": [{"robot": k.robot, "start": k.start, "end": k.end} for k in self.chain],
            "opening": self._opening(window, faults),
        }

    def _opening(self, window: Window, faults: list[list[dict[str, Any]]]) -> int:
        """Choose the time to open at: the first fault, unless the window has a start."""
        if window.start is not None:
            return window.start
        # A deadlock shows once all its robots have come to their stop.
        times = [self._timeline.horizon]
        if not self._facts.deadlock:
            times = [fault["start"] for of_robot in faults for fault in of_robot]
        return min(filter(window.shows, times), default=0)

    @cached_property
    def chain(self) -> list[Link]:
        checked = self._checked
        return critical_chain(self._timeline, checked.pauses) if checked.verdict else []

    def _is_v_node(self, node: int) -> bool:
        return node < self._graph.vertices

    @cached_property
    def _holds(self) -> Holds:
        return Holds(self._timeline) if self._facts.deadlock else self._facts.holds

    @cached_property
    def pauses_by_stay(self) -> dict[Stay, Pause]:
        """The waits with their causes. It is empty if a route is broken or a stay too short."""
        found, timeline = self._checked.pauses, self._timeline
        is_sound = self._facts.routes_are_sound and timeline.plan.has_times
        if not self._checked.verdict and is_sound and not timeline.short_stays:
            found = pauses(timeline, self._holds)
        return {pause.stay: pause for pause in found}

    @cached_property
    def _stuck(self) -> dict[int, Blocked]:
        deadlock = self._facts.deadlock
        return {one.stay.robot: one for one in deadlock.blocked} if deadlock else {}

    @cached_property
    def _routes(self) -> list[list[tuple[Stay, _Phase]]]:
        """Each robot's phases, with the stay that each belongs to."""
        routes = []
        for robot in range(self._graph.robots):
            stays = self._timeline.route_of(robot) if robot in self._timeline.stays else []
            phases: list[tuple[Stay, _Phase]] = []
            for stay in stays:
                for phase in self._phases(stay, stay is stays[-1]):
                    # A faulty schedule may go back in time, but the page's clock cannot.
                    start = max(phases[-1][1].start, phase.start) if phases else 0
                    phases.append((stay, phase._replace(start=start)))
            routes.append(phases)
        return routes

    def _route(self, robot: int) -> Iterator[dict[str, Any]]:
        ends = 2 * robot, 2 * robot
        if not self._routes[robot]:
            yield _entry(_Phase(0, "rest", "has no route"), 2 * robot, ends)
        for stay, phase in self._routes[robot]:
            # An unknown node has no position, so the robot is drawn where it was before.
            ends = stay.end_points if self._is_v_node(stay.end_points[0]) else (ends[1], ends[1])
            yield _entry(phase, stay.node, ends)

    def _phases(self, stay: Stay, is_last: bool) -> Iterator[_Phase]:
        graph, timeline = self._graph, self._timeline
        done = timeline.free_from(stay)
        if stay.time is None:  # The node's duration is unknown, so no wait can be told.
            whose = f", a move of robot {stay.move.robot}" if stay.move else ""
            yield _Phase(stay.start, "travel", f"is on {stay.name}{whose}")
            return
        name = place_name(graph, stay)
        if stay.move:
            yield _Phase(stay.start, "travel", f"travels on {name}")
        elif graph.is_task(stay.node):
            yield _Phase(stay.start, "work", f"does {name}")
        else:
            yield _Phase(stay.held_from, "rest", f"is on {name}")
        if timeline.is_final(stay):
            return
        if pause := self.pauses_by_stay.get(stay):
            # If several robots block it, name the same one as the list "Longest waits" does.
            cause = main_cause(pause)
            for wait, by in split(pause.whole, pause.blocks, cause and cause.longest[1].robot):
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
        named = (*by.end_points, following.end_points[1])
        if wait.cause == "enabler":
            text = f"waits on {name} for its enabler, {blocker}"
            source = graph.cite("enablers", graph.enabling.row_of(following.node))
        else:
            text = f"waits on {name}: {blocker} bars {graph.describe(following.end_points[1])}"
            source = graph.cite("collisions", self._holds.first_row(following, by))
        return _Phase(wait.start, "wait", text, printable(str(source)), by.robot, named)

    def _standstill(self, stay: Stay, name: str, done: int) -> Iterator[_Phase]:
        if (blocked := self._stuck.get(stay.robot)) is None:
            yield _Phase(done, "rest", f"is on {name}; it has no part in the deadlock")
            return
        by = blocked.by
        # Until its blocker has stopped too, a robot only waits. From then on it is stuck.
        since = done
        if by and blocked.cause == "collision":
            since = max(done, self._timeline.route_of(by.robot)[-1].start)
        if done < since:
            yield _Phase(done, "wait", f"waits on {name}, and will get no further")
        text = f"is stuck for good on {name}: it {waiting_reason(self._facts.timeline, blocked)}"
        source = printable(str(cite_cause(self._graph, *blocked[1:])))
        named = (blocked.following.end_points[1], *(by.end_points if by else ()))
        yield _Phase(since, "wait", text, source, by.robot if by else None, named)

    def _task(self, task: int) -> dict[str, Any]:
        timeline = self._timeline
        enablers = timeline.enablers(task)
        left = (timeline.first_left.get(enabler) for enabler in enablers if enabler != task)
        enabled = min((time for time in left if time is not None), default=None) if enablers else 0
        if not (visits := timeline.visits.get(task)):
            return {"enabled": enabled, "visit": None}
        stay = visits[0]
        visit = {"robot": stay.robot, "start": stay.start, "done": timeline.free_from(stay)}
        return {"enabled": enabled, "visit": visit}

    def _faults(self) -> list[list[dict[str, Any]]]:
        by_robot: list[list[dict[str, Any]]] = [[] for _ in range(self._graph.robots)]
        if self._checked.verdict:
            return by_robot
        shown: dict[Stay, tuple[int, int]] = {}
        for phases in self._routes:
            ends = [phase.start for _, phase in phases[1:]] + [self._timeline.horizon + 1]
            for (stay, phase), end in zip(phases, ends, strict=False):
                shown[stay] = shown.get(stay, (phase.start,))[0], end
        for span in fault_spans(self._facts, shown):
            by_robot[span.robot].append(span._replace(text=printable(span.text))._asdict())
        return by_robot


def _entry(phase: _Phase, node: int, ends: tuple[int, int]) -> dict[str, Any]:
    # A label may have more digits than JavaScript's numbers.
    return phase._asdict() | {"node": str(node), "tail": ends[0], "head": ends[1]}
