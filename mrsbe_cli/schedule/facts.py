"""What the rules of `verify` ask about a plan. Each answer is worked out once."""

from functools import cached_property

from mrsbe_cli.model.graph import Graph
from mrsbe_cli.schedule.complete import complete, tracks_of, with_times
from mrsbe_cli.schedule.deadlock import DeadlockReport, describe_deadlock
from mrsbe_cli.schedule.holds import Encounters, Holds
from mrsbe_cli.schedule.instants import instant_deadlocks
from mrsbe_cli.schedule.plan import Plan, Route, Step
from mrsbe_cli.schedule.route_check import breaks
from mrsbe_cli.schedule.timeline import Timeline
from mrsbe_cli.search.blame import Deadlock, approach, order_or_deadlock
from mrsbe_cli.search.engine import Budget, OutOfSteps
from mrsbe_cli.search.timing import StartTimes, best_times
from mrsbe_cli.search.tracks import Tracks

# With this many broken steps, and a quarter of all, it is not the steps that are wrong.
_BREAKS_OF_ANOTHER_INSTANCE = 10


class ScheduleFacts:
    """A plan laid over its instance, with the outcome of the searches that it needs."""

    def __init__(self, graph: Graph, plan: Plan) -> None:
        complete(graph, plan)
        self.graph, self.plan, self.budget = graph, plan, Budget()
        self.timeline = timeline = Timeline(graph, plan)
        self.breaks = breaks(timeline)
        self.is_for_another_instance = len(self.breaks) > max(
            _BREAKS_OF_ANOTHER_INSTANCE, len(timeline.all_stays) // 4
        )
        self.routes_are_sound = (
            timeline.is_whole
            and len(timeline.finishes) == graph.robots
            and not (self.breaks or timeline.skipped_tasks or timeline.repeated_tasks)
        )
        self.deadlock: DeadlockReport | None = None
        self._times_to_deadlock: StartTimes = []
        self.instant_deadlocks: list[DeadlockReport] = []
        self.undecided = ""
        """The question that a search had to leave open."""
        if self.routes_are_sound and not plan.has_times:
            self._find_times()
        if self.routes_are_sound and plan.has_times and not self.timeline.short_stays:
            self._check_instants()

    @property
    def checks_times(self) -> bool:
        return self.plan.has_times and not self.is_for_another_instance

    @property
    def has_makespan(self) -> bool:
        return self.plan.has_times and len(self.timeline.finishes) == self.graph.robots

    @cached_property
    def holds(self) -> Holds:
        return Holds(self.timeline)

    @cached_property
    def encounters(self) -> Encounters:
        return Encounters(self.timeline, self.holds)

    def _find_times(self) -> None:
        timeline = self.timeline
        tracks = tracks_of(timeline)
        try:
            outcome = order_or_deadlock(tracks, self.budget)
        except OutOfSteps:
            self.undecided = "whether these routes can be timed"
            return
        if isinstance(outcome, Deadlock):
            self._describe_deadlock(tracks, outcome)
        else:
            times = best_times(tracks, outcome.order or [], outcome.dead_ends)
            self.timeline, self.budget = with_times(timeline, times), Budget()

    def _describe_deadlock(self, tracks: Tracks, deadlock: Deadlock) -> None:
        at, times, is_of_all = approach(tracks, deadlock)
        stays = {track.robot: self.timeline.route_of(track.robot) for track in tracks}
        robots = {track.robot for track in deadlock.tracks}
        state = (tracks, at) if is_of_all else deadlock
        self.deadlock = describe_deadlock(self.timeline, *state, stays, robots)
        if not is_of_all and len(robots) < len(tracks):
            aside = "this is so even with the other robots out of the way"
            self.deadlock = self.deadlock._replace(notes=(*self.deadlock.notes, aside))
        self._times_to_deadlock = times

    @cached_property
    def executed_timeline(self) -> Timeline:
        """The steps that the robots get to make: all, or those before a deadlock."""
        if not self.deadlock:
            return self.timeline
        plan = Plan(self.plan.path)
        plan.times_from, plan.ends_in_deadlock = "found", True
        for robot, times in enumerate(self._times_to_deadlock):
            stays = zip(self.timeline.route_of(robot), times, strict=False)
            plan.routes.append(
                Route(robot, None, [Step(s.node, time, s.line) for s, time in stays])
            )
        return Timeline(self.graph, plan)

    def _check_instants(self) -> None:
        try:
            for deadlock in instant_deadlocks(self.timeline, self.holds, self.budget):
                self.instant_deadlocks.append(deadlock)
        except OutOfSteps:
            self.undecided = "whether the steps that take no time are possible in some order"
