"""Finds an order in which robots get along their tracks, or proves that there is none."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from mrsbe_cli.search.engine import Budget, JointStep, OutOfSteps, joint_steps, search
from mrsbe_cli.search.pairs import PairBounds
from mrsbe_cli.search.tracks import Order, Tracks

Group = frozenset[int]
_MOST_ROBOTS_BY_CLOCK = 64


class Position:
    """Where the robots are on their tracks, and the steps that this allows."""

    def __init__(self, tracks: Tracks, budget: Budget, at: Iterable[int] | None = None) -> None:
        self.tracks, self.budget = tracks, budget
        self.at = [0] * len(tracks) if at is None else list(at)
        self.why: set[int] | None = None
        """If set, gains the robots that have stood in the way of a step."""

    def options(self, robot: int) -> Sequence[int]:
        return (self.at[robot] + 1,) if self.at[robot] < self.tracks[robot].last else ()

    def must_join(self, step: JointStep[int]) -> Sequence[int] | None:
        return self.tracks.must_join(self.at, step, self.why)

    def steps_of(self, robot: int) -> list[JointStep[int]]:
        if self.at[robot] == self.tracks[robot].last:
            return []
        return list(joint_steps(self, robot, self.at[robot] + 1, self.budget))

    def shift(self, step: JointStep[int], by: int = 1) -> None:
        for robot in step:
            self.at[robot] += by


class DeadEnds:
    """Positions from which some of the robots cannot finish, whatever the others do."""

    def __init__(self, tracks: Tracks, budget: Budget) -> None:
        self.pairs = PairBounds(tracks, budget)
        self._known: dict[tuple[int, ...], set[tuple[int, ...]]] = {}
        self._groups_of: list[list[tuple[int, ...]]] = [[] for _ in tracks]

    def add(self, group: Group, at: Sequence[int]) -> None:
        if (robots := tuple(sorted(group))) not in self._known:
            self._known[robots] = set()
            for robot in robots:
                self._groups_of[robot].append(robots)
        self._known[robots].add(tuple(at[robot] for robot in robots))

    def find(self, at: Sequence[int], moved: Iterable[int], budget: Budget) -> Group | None:
        for robot in moved:
            if (other := self.pairs.doomed_with(at, robot)) is not None:
                return frozenset((robot, other))
            budget.spend((len(self._groups_of[robot]) + len(self.pairs.of[robot])) // 4)
            for robots in self._groups_of[robot]:
                if tuple(map(at.__getitem__, robots)) in self._known[robots]:
                    return frozenset(robots)
        return None


class _Dispatch(Position):
    """A dispatcher that goes back when it is stuck, and remembers which robots were to blame.

    It then goes back past every step of other robots at once. That keeps six robots from trying
    each order of steps that have nothing to do with the deadlock.
    """

    def __init__(
        self, start: Position, dead_ends: DeadEnds, budget: Budget, by_clock: bool
    ) -> None:
        super().__init__(start.tracks, budget, start.at)
        self._dead_ends, self._by_clock = dead_ends, by_clock
        self._steps_left = sum(track.last for track in self.tracks) - sum(self.at)
        self._ready = [
            sum(t.durations[: at + 1]) for t, at in zip(self.tracks, self.at, strict=True)
        ]
        self._history: list[tuple[int, int, list[int]]] = []
        self._now = self._last_mover = 0
        self.blamed: Group = frozenset()
        self.furthest, self._fewest_left = list(self.at), self._steps_left

    @property
    def is_done(self) -> bool:
        return not self._steps_left

    def take(self, step: JointStep[int]) -> None:
        ready = [self._ready[robot] for robot in step]
        self._history.append((self._now, self._last_mover, ready))
        self._now, self._last_mover = max(self._now, *ready), next(iter(step))
        for robot, position in step.items():
            self._ready[robot] = self._now + self.tracks[robot].durations[position]
        self.shift(step)
        self._steps_left -= len(step)

    def undo(self, step: JointStep[int]) -> None:
        if self._steps_left < self._fewest_left:
            self.furthest, self._fewest_left = list(self.at), self._steps_left
        self._now, self._last_mover, ready = self._history.pop()
        for robot, time in zip(step, ready, strict=True):
            self._ready[robot] = time
        self.shift(step, -1)
        self._steps_left += len(step)

    def _first_to_try(self) -> list[int]:
        robots = len(self.tracks)
        if self._by_clock:
            self.budget.spend(robots // 4)
            return sorted(filter(self.options, range(robots)), key=self._ready.__getitem__)
        in_turn = ((self._last_mover + offset) % robots for offset in range(robots))
        first = next(filter(self.options, in_turn))
        self.budget.spend((first - self._last_mover) % robots // 4)
        return [first]

    def steps(self) -> Iterator[JointStep[int]]:
        held_by: dict[int, set[int]] = {}
        to_try = self._first_to_try()
        for robot in to_try:
            if robot in held_by:
                continue
            self.why = why = set[int]()
            for step in self.steps_of(robot):
                self.shift(step)
                blamed = self._dead_ends.find(self.at, step, self.budget)
                self.shift(step, -1)
                if blamed is None:
                    yield step
                    blamed = self.blamed
                # Those robots were lost already if the step did nothing to them.
                if blamed.isdisjoint(step) or (
                    len(step) == 1 and self.tracks.is_harmless(self.at, robot, blamed)
                ):
                    self._give_up(blamed)
                    return
                why |= blamed
            held_by[robot] = why
            if group := self._closed_group(robot, held_by):
                self._give_up(group)
                return
            to_try += (other for other in sorted(why) if self.options(other))

    def _closed_group(self, robot: int, held_by: dict[int, set[int]]) -> Group | None:
        """Find robots that have each tried everything, and are held up only by one another."""
        group, queue = {robot}, [robot]
        for member in queue:
            self.budget.spend()
            if member in held_by:
                queue += held_by[member] - group
                group |= held_by[member]
            elif self.options(member):
                return None
        return frozenset(group)

    def _give_up(self, group: Group) -> None:
        self.blamed = group
        self._dead_ends.add(group, self.at)


class OrderResult(NamedTuple):
    order: Order | None
    blamed: Group = frozenset()
    """With no order: robots that cannot all finish, even with the others out of the way."""
    furthest: Sequence[int] = ()
    dead_ends: DeadEnds | None = None
    """None if no robot ever had to give way."""


def find_order(tracks: Tracks, budget: Budget) -> OrderResult:
    """Find an order of steps, or rule one out. May raise OutOfSteps."""
    start = Position(tracks, budget)
    for robot, track in enumerate(tracks):
        if not all(track.needs.values()):
            return OrderResult(None, frozenset([robot]), start.at)
    for robot, track in enumerate(tracks):
        for other, bits in track.conflicts[0].items():
            if bits & 1:
                return OrderResult(None, frozenset((robot, other)), start.at)
    harmless = _take_harmless_steps(start)
    if not any(map(start.options, range(len(tracks)))):
        return OrderResult(harmless)
    dead_ends = DeadEnds(tracks, budget)
    if blamed := dead_ends.find(start.at, range(len(tracks)), budget):
        return OrderResult(None, blamed, start.at)

    def attempt(dispatch: _Dispatch) -> OrderResult:
        if (rest := search(dispatch)) is None:
            return OrderResult(None, dispatch.blamed, dispatch.furthest)
        return OrderResult(harmless + rest, dead_ends=dead_ends)

    # First come, first served gives short schedules; one robot at a time gets stuck less.
    if len(tracks) <= _MOST_ROBOTS_BY_CLOCK:
        with suppress(OutOfSteps):
            return attempt(_Dispatch(start, dead_ends, budget.share(2), by_clock=True))
    return attempt(_Dispatch(start, dead_ends, budget, by_clock=False))


def _take_harmless_steps(position: Position) -> Order:
    """Take the steps that can be in nobody's way. They need no search and no budget."""
    tracks, at = position.tracks, position.at
    order: Order = []
    sleepers: dict[int, list[int]] = {}
    queue = deque(range(len(tracks)))
    while queue:
        robot, taken = queue.popleft(), len(order)
        while position.options(robot):
            step, why = {robot: at[robot] + 1}, set[int]()
            conflicts = tracks[robot].new_conflicts[at[robot] + 1].items()
            if (ahead := next((o for o, bits in conflicts if bits >> at[o]), None)) is not None:
                why.add(ahead)
            elif tracks.must_join(at, step, why) is None:
                position.shift(step)
                order.append(step)
                continue
            for other in why:
                sleepers.setdefault(other, []).append(robot)
            break
        if len(order) > taken:
            queue += dict.fromkeys(sleepers.pop(robot, ()))
    return order
