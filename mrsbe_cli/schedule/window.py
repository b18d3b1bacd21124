"""A window of a schedule's time, as `--from` and `--to` give it."""

from typing import NamedTuple, Self, SupportsIndex

from mrsbe_cli.errors import MrsbeError
from mrsbe_cli.schedule.timeline import Timeline


class Window(NamedTuple):
    """The part of a schedule's time that is drawn. None leaves a side open."""

    start: int | None = None
    end: int | None = None

    @classmethod
    def of(cls, start: SupportsIndex | None, end: SupportsIndex | None) -> Self:
        """Take the arguments of a public function, which may be NumPy's numbers."""
        return cls(*(None if time is None else int(time) for time in (start, end)))

    def shows(self, start: int, end: int | None = None) -> bool:
        end = start if end is None else end
        return (self.start or 0) <= end and (self.end is None or start <= self.end)

    def held_nodes(self, timeline: Timeline) -> list[int]:
        """List the V nodes that robots hold in the window, except those that have finished."""
        shown = (s for s in timeline.all_stays if self.shows(s.held_from, timeline.end_of(s)))
        held = {node for stay in shown if not timeline.is_final(stay) for node in stay.end_points}
        return sorted(node for node in held if node < timeline.graph.vertices)

    def check(self, timeline: Timeline) -> None:
        """Raise MrsbeError unless some of the timeline lies in the window."""
        if self == Window():
            return
        if not timeline.plan.has_times:
            raise MrsbeError("these routes could not be timed, so they have no window of time")
        last = max((stay.start for stay in timeline.all_stays), default=0)
        if (self.start or 0) >= (last if self.end is None else min(self.end, last)):
            raise MrsbeError(f"the window is empty; the schedule runs from 0 to {last}")
