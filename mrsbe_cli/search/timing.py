"""Start times for tracks: the earliest that an order allows, and a search for a better order."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from heapq import heappop, heappush
from itertools import accumulate
from operator import le
from typing import Any, NamedTuple

from mrsbe_cli.search.engine import Budget, JointStep, OutOfSteps
from mrsbe_cli.search.order import DeadEnds, Position
from mrsbe_cli.search.tracks import Order, Tracks

StartTimes = list[list[int]]
Hold = tuple[int, int] | None
"""A robot has chosen to wait until this other robot is past this position."""

# The effort for a better order, which never bears on the verdict.
_EFFORT, _EFFORT_A_POSITION = 30_000, 30
_MOST_ROBOTS = 64


def earliest_times(tracks: Tracks, order: Order) -> StartTimes:
    """Time each step as early as the steps that it collides with, or waits for, allow."""
    times: StartTimes = [[0] for _ in tracks]
    for step in order:
        when = 0
        for robot, position in step.items():
            track = tracks[robot]
            when = max(when, times[robot][-1] + track.durations[position - 1])
            for other, bits in track.new_conflicts[position].items():
                # The other robot has to have left the last colliding position that is behind it.
                positions_left = len(times[other]) - 1
                behind = bits & ((1 << positions_left) - 1)
                when = max(when, times[other][behind.bit_length()])
            if choices := track.needs.get(position):
                left = [times[o][at + 1] for o, at in choices if at + 1 < len(times[o])]
                is_joint = any(step.get(other) == at + 1 for other, at in choices)
                when = when if is_joint else max(when, min(left))
        for robot in step:
            times[robot].append(when)
    return times


def best_times(tracks: Tracks, order: Order, dead_ends: DeadEnds | None) -> StartTimes:
    """Widens a beam search until it has left nothing out, or its effort is spent."""
    best = earliest_times(tracks, order)
    if dead_ends is None or len(tracks) > _MOST_ROBOTS:
        return best
    beam = _Beam(tracks, dead_ends, Budget(_EFFORT + _EFFORT_A_POSITION * len(order)))
    width, is_cut = 1, True
    with suppress(OutOfSteps):
        while is_cut:
            better, is_cut = beam.run(width, max(times[-1] for times in best))
            best = earliest_times(tracks, better) if better else best
            width *= 3
    return best


class _Label(NamedTuple):
    """A schedule up to some moment."""

    bound: float
    total: float
    """The sum of the robots' own bounds, which tells equal bounds apart."""
    at: tuple[int, ...]
    ready: tuple[int, ...]
    holds: tuple[Hold, ...]
    trail: Any
    """(last step, the trail before it), or None."""


class _Beam(Position):
    """Runs the clock forwards. A robot that could get in another's way goes, or lets it pass."""

    def __init__(self, tracks: Tracks, dead_ends: DeadEnds, budget: Budget) -> None:
        super().__init__(tracks, budget)
        self._dead_ends = dead_ends
        self._ends = [[*accumulate(track.durations)] for track in tracks]
        self._ready: list[int] = []
        self._holds: list[Hold] = []
        self._robots = range(len(tracks))

    def run(self, width: int, to_beat: int) -> tuple[Order | None, bool]:
        """An order with a smaller makespan, and whether the beam was too narrow for something."""
        ready = [track.durations[0] for track in self.tracks]
        start = self._label([0] * len(ready), ready, [None] * len(ready), None)
        layers, keys = {(0, 0): [start]}, [(0, 0)]
        best, is_cut = None, False
        while keys:
            labels = _undominated(
                [x for x in layers.pop(heappop(keys)) if x.bound < to_beat], width
            )
            is_cut |= len(labels) > width
            for label in labels[:width]:
                for child in self._children(label):
                    if child.bound >= to_beat:
                        continue
                    if all(at == t.last for at, t in zip(child.at, self.tracks, strict=True)):
                        best, to_beat = child.trail, int(child.bound)
                    elif (key := (sum(child.at), sum(map(bool, child.holds)))) in layers:
                        layers[key].append(child)
                    else:
                        layers[key] = [child]
                        heappush(keys, key)
        order = []
        while best:
            step, best = best
            order.append(step)
        return order[::-1] or None, is_cut

    def _label(self, at: list[int], ready: list[int], holds: list[Hold], trail: Any) -> _Label:
        bounds = []
        for robot, position in enumerate(at):
            to_go = self._ends[robot][-1] - self._ends[robot][position]
            for other, grid in self._dead_ends.pairs.of[robot]:
                to_go = max(to_go, grid[position, at[other]])
            bounds.append(ready[robot] + to_go)
        self.budget.spend(len(at))
        return _Label(max(bounds), sum(bounds), tuple(at), tuple(ready), tuple(holds), trail)

    def must_join(self, step: JointStep[int]) -> Sequence[int] | None:
        for robot in step:
            if (hold := self._holds[robot]) and step.get(hold[0], self.at[hold[0]]) <= hold[1]:
                return [hold[0]] if self.at[hold[0]] == hold[1] else []
        return super().must_join(step)

    def _earliest_step(self) -> tuple[int, JointStep[int]] | None:
        ready, first = self._ready, None
        for robot in sorted(self._robots, key=ready.__getitem__):
            if first and ready[robot] > first[0]:
                break
            for step in self.steps_of(robot):
                when = max(ready[member] for member in step)
                if not first or (when, len(step)) < (first[0], len(first[1])):
                    first = when, step
            if first and len(first[1]) == 1:
                break
        return first

    def _go(self, when: int, step: JointStep[int]) -> None:
        self.shift(step)
        at = self.at
        self._ready = [
            when + track.durations[at[robot]] if robot in step else max(when, self._ready[robot])
            for robot, track in enumerate(self.tracks)
        ]
        self._holds = [hold if hold and at[hold[0]] <= hold[1] else None for hold in self._holds]

    def _children(self, label: _Label) -> Iterator[_Label]:
        self.at, self._ready, self._holds = list(label.at), list(label.ready), list(label.holds)
        trail = label.trail
        while first := self._earliest_step():
            when, step = first
            is_choice = not all(self.tracks.is_harmless(self.at, robot) for robot in step)
            for robot in step if is_choice else ():
                yield from self._waits(robot, trail)
            self._go(when, step)
            trail = step, trail
            if is_choice:
                if not self._dead_ends.find(self.at, step, self.budget):
                    yield self._label(self.at, self._ready, self._holds, trail)
                return
        if not any(map(self.options, self._robots)):
            yield self._label(self.at, self._ready, self._holds, trail)

    def _waits(self, robot: int, trail: Any) -> Iterator[_Label]:
        """For each robot that will collide with this one's next node: wait until it has passed."""
        at = self.at
        for other, bits in self.tracks[robot].new_conflicts[at[robot] + 1].items():
            if self._holds[robot] or not (ahead := bits >> at[other]):
                continue
            # Adding the lowest bit carries to the end of the first run of colliding positions.
            past_run = (ahead + (ahead & -ahead)) & ~ahead
            until = at[other] + past_run.bit_length() - 2
            if until < self.tracks[other].last and not self._waits_for(other, robot):
                ready, holds = list(self._ready), list(self._holds)
                passed = ready[other] + self._ends[other][until] - self._ends[other][at[other]]
                ready[robot], holds[robot] = max(ready[robot], passed), (other, until)
                yield self._label(at, ready, holds, trail)

    def _waits_for(self, robot: int, other: int) -> bool:
        while hold := self._holds[robot]:
            if (robot := hold[0]) == other:
                return True
        return False


def _undominated(labels: list[_Label], width: int) -> list[_Label]:
    """The best first, and no more than one past the width."""
    kept: list[_Label] = []
    by_state: dict[object, list[tuple[int, ...]]] = {}
    for label in sorted(labels, key=lambda label: label[:2]):
        ready_times = by_state.setdefault((label.at, label.holds), [])
        if not any(all(map(le, ready, label.ready)) for ready in ready_times):
            ready_times.append(label.ready)
            kept.append(label)
            if len(kept) > width:
                break
    return kept
