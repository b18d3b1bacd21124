"""Reduces a deadlock to a minimal set of robots, and finds how all robots get there."""

from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, combinations
from typing import NamedTuple

from mrsbe_cli.search.engine import Budget, JointStep, OutOfSteps, search
from mrsbe_cli.search.order import OrderResult, Position, find_order
from mrsbe_cli.search.pairs import furthest_cell
from mrsbe_cli.search.timing import StartTimes, earliest_times
from mrsbe_cli.search.tracks import Order, Tracks

_MOST_ROBOTS_FOR_EVERY_GROUP = 8
# The effort, which never bears on the verdict.
_EFFORT, _EFFORT_A_POSITION = 50_000, 40


class Deadlock(NamedTuple):
    """Robots that cannot all finish, in a state where none of them can step."""

    tracks: Tracks
    at: list[int]


def order_or_deadlock(tracks: Tracks, budget: Budget) -> OrderResult | Deadlock:
    """Find an order for the tracks, or the smallest deadlock. May raise OutOfSteps."""
    robots = frozenset(range(len(tracks)))
    try:
        outcome = find_order(tracks, budget.share(2) if len(tracks) > 3 else budget)
    except OutOfSteps:
        # A few of the robots may be easier to decide than all of them.
        if not (blamed := _smaller_group(tracks, robots, budget)):
            raise
    else:
        if outcome.order is not None:
            return outcome
        blamed = outcome.blamed
    while len(blamed) > 2 and (fewer := _smaller_group(tracks, blamed, budget)):
        blamed = fewer
    return _stuck(tracks.only(blamed), Budget(budget.limit))


def _smaller_group(tracks: Tracks, robots: frozenset[int], budget: Budget) -> frozenset[int] | None:
    groups: Iterator[tuple[int, ...]] = combinations(sorted(robots), len(robots) - 1)
    if len(tracks) <= _MOST_ROBOTS_FOR_EVERY_GROUP:
        sizes = range(2, len(robots))
        groups = chain.from_iterable(combinations(range(len(tracks)), size) for size in sizes)
    for group in groups:
        if budget.left <= 0:
            break
        with suppress(OutOfSteps):
            budget.spend(sum(len(tracks[robot].stands) for robot in group))
            outcome = find_order(tracks.only(group), budget.share(3))
            if outcome.order is None:
                return frozenset(group[robot] for robot in outcome.blamed)
    return None


def _stuck(tracks: Tracks, budget: Budget) -> Deadlock:
    """Find the furthest known state in which no robot can step."""
    if any(bits & 1 for track in tracks for bits in track.conflicts[0].values()):
        return Deadlock(tracks, [0] * len(tracks))
    at = furthest_cell(tracks) if len(tracks) == 2 else None
    if at is None and len(tracks) > 1:
        with suppress(OutOfSteps):
            at = list(find_order(tracks, budget.share(4)).furthest)
    position = Position(tracks, budget, at)
    with suppress(OutOfSteps):
        while step := next(chain.from_iterable(map(position.steps_of, range(len(tracks)))), None):
            position.shift(step)
    return Deadlock(tracks, position.at)


class Approach(NamedTuple):
    """Where each robot comes to a stop, and when it takes each step up to there."""

    at: list[int]
    times: StartTimes
    is_of_all: bool
    """If false, the robots outside the deadlock stay at their starts, and count as absent."""


def approach(tracks: Tracks, deadlock: Deadlock) -> Approach:
    """Take the deadlock's robots to it, and then the others as far as they get."""
    budget = Budget(_EFFORT + _EFFORT_A_POSITION * sum(len(track.stands) for track in tracks))
    index = {track.robot: number for number, track in enumerate(tracks)}
    group = [index[track.robot] for track in deadlock.tracks]
    own_order: Order = []
    with suppress(OutOfSteps):
        own_order = find_order(deadlock.tracks.up_to(deadlock.at), budget.share(2)).order or []
    in_all: Order = [
        {group[member]: position for member, position in step.items()} for step in own_order
    ]
    if own_order or not any(deadlock.at):
        with suppress(OutOfSteps):
            escort = _Escort(tracks, set(group), in_all, budget.share(2))
            if (order := search(escort)) is not None:
                escort.budget = budget
                order += escort.let_others_go_on()
                return Approach(escort.at, earliest_times(tracks, order), True)
    at, times = [0] * len(tracks), [[0] for _ in tracks]
    own_times = earliest_times(deadlock.tracks, own_order)
    for member, number in enumerate(group):
        at[number], times[number] = deadlock.at[member], own_times[member]
    return Approach(at, times, False)


class _Escort(Position):
    """Takes a group through its own order of steps, and moves the others out of its way."""

    def __init__(self, tracks: Tracks, group: set[int], order: Order, budget: Budget) -> None:
        super().__init__(tracks, budget)
        self._group, self._order, self._done = group, order, 0
        self._seen: set[tuple[int, ...]] = set()

    @property
    def is_done(self) -> bool:
        return self._done == len(self._order)

    def take(self, step: JointStep[int]) -> None:
        self.shift(step)
        self._done += not self._group.isdisjoint(step)

    def undo(self, step: JointStep[int]) -> None:
        self.shift(step, -1)
        self._done -= not self._group.isdisjoint(step)

    def steps(self) -> Iterator[JointStep[int]]:
        self.budget.spend(1 + len(self.at) // 8)
        if tuple(self.at) in self._seen:
            return
        self._seen.add(tuple(self.at))
        wanted = self._order[self._done]
        # First the group's step, then those who hold it up, and last whoever else may help.
        queue, has_all = [next(iter(wanted))], False
        for robot in queue:
            self.why = why = set[int]()
            for step in self.steps_of(robot):
                if self._group & set(step) in (set(), set(wanted)):
                    yield step
            queue += sorted(why - self._group - set(queue))
            if robot == queue[-1] and not has_all:
                queue += sorted(set(range(len(self.at))) - self._group - set(queue))
                has_all = True

    def let_others_go_on(self) -> Order:
        """Step until no robot outside the group can, or the effort is spent."""
        order: Order = []
        sleepers: dict[int, list[int]] = {}
        queue = deque(robot for robot in range(len(self.at)) if robot not in self._group)
        with suppress(OutOfSteps):
            while queue:
                robot = queue.popleft()
                self.why = why = set[int]()
                step = next(filter(self._group.isdisjoint, self.steps_of(robot)), None)
                if step is None:
                    for other in why:
                        sleepers.setdefault(other, []).append(robot)
                    continue
                self.shift(step)
                order.append(step)
                # A robot goes on while it can, which makes new deadlocks rarer than taking turns.
                queue.appendleft(robot)
                queue += dict.fromkeys(r for mover in step for r in sleepers.pop(mover, ()))
        return order
