"""The search space in which each robot may take any of its moves. Sets of nodes are bitsets."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from mrsbe_cli.search.engine import Budget, Ends, JointStep, joint_steps
from mrsbe_cli.search.instance_index import InstanceIndex, has, members

Strategy = Literal["together", "upwards", "downwards", "everything"]
"""Who goes first: whoever is ready, or the lowest or highest robot. The last prunes nothing."""


class _Sets(NamedTuple):
    unclaimed: int
    enabled: int
    working: int
    """The robots that are not yet on their way to the terminal."""
    unfinished: int


class FreeRouting:
    """The state of a search for a schedule: where each robot stands, and what is done.

    It is the `Space` that `search` walks. Its manner decides which steps are tried first.
    """

    def __init__(self, index: InstanceIndex, strategy: Strategy, budget: Budget) -> None:
        graph = self._graph = index.graph
        self._index, self._strategy, self._budget = index, strategy, budget
        self._stands = [(2 * robot, 2 * robot) for robot in range(graph.robots)]
        self._ready = graph.v_times[: graph.first_task : 2]
        tasks, robots = (1 << graph.vertices) - (1 << graph.first_task), (1 << graph.robots) - 1
        self._sets = _Sets(
            tasks, index.bits(np.flatnonzero(graph.enabling.is_free)), robots, robots
        )
        self._exposed = {r for r in range(graph.robots) if (r, 2 * r) in index.colliding}
        """The robots that hold a node which some collision names."""
        self._history: list[tuple[_Sets, list[tuple[Ends, int]]]] = []
        self._failed: set[tuple[tuple[Ends, ...], int]] = set()
        self.times = [0]
        """After a 0, when each step taken so far is taken."""
        self.ever_done = 0

    @property
    def is_done(self) -> bool:
        return not self._sets.unfinished and not self._sets.unclaimed

    def take(self, step: JointStep[Ends]) -> None:
        index = self._index
        self._history.append((self._sets, [(self._stands[r], self._ready[r]) for r in step]))
        self.times.append(now := max(self.times[-1], *(self._ready[robot] for robot in step)))
        unclaimed, _, working, unfinished = self._sets
        enabled = self._enabled_after(step)
        for robot, (tail, head) in step.items():
            if head == 2 * robot + 1:
                working &= ~(1 << robot)
                if tail == head:
                    unfinished &= ~(1 << robot)
            elif tail == head:
                self.ever_done |= 1 << head
            else:
                unclaimed ^= 1 << head
            self._put(
                robot, (tail, head), now + (index.time(index.label(robot, (tail, head))) or 0)
            )
        self._sets = _Sets(unclaimed, enabled, working, unfinished)

    def undo(self, step: JointStep[Ends]) -> None:
        self.times.pop()
        self._sets, before = self._history.pop()
        for robot, (stand, ready) in zip(step, before, strict=True):
            self._put(robot, stand, ready)

    def _put(self, robot: int, stand: Ends, ready: int) -> None:
        self._stands[robot], self._ready[robot] = stand, ready
        if (robot, stand[0]) in self._index.colliding or (robot, stand[1]) in self._index.colliding:
            self._exposed.add(robot)
        else:
            self._exposed.discard(robot)

    def _enabled_after(self, movers: Iterable[int]) -> int:
        enabled = self._sets.enabled
        for robot in movers:
            tail, head = self._stands[robot]
            if tail == head:
                enabled |= self._index.enables(head)
        return enabled

    def _near(self, robot: int) -> set[int]:
        """The robots that may be in this one's way."""
        near = self._exposed & self._index.neighbours[robot]
        self._budget.spend(len(near) // 2)
        return near

    def _blocked_by(self, other: int, stand: Ends, robot: int) -> int:
        conflicts = self._index.conflicts
        return conflicts(other, stand[0], robot) | conflicts(other, stand[1], robot)

    def _way_home(self, robot: int) -> Ends | None:
        node, terminal = self._stands[robot][1], 2 * robot + 1
        if self._strategy != "everything":
            others = self._sets.working & ~(1 << robot)
            for task in members(self._sets.unclaimed & self._index.reach(robot)):
                if not self._index.robots_of[task] & others:
                    return None
        if node == 2 * robot:
            return terminal, terminal  # An idle robot needs no move.
        return None if self._index.iv(robot, node, terminal) is None else (node, terminal)

    def options(self, robot: int) -> Iterator[Ends]:
        tail, head = self._stands[robot]
        if tail != head:
            yield head, head
        elif head != 2 * robot + 1:
            if home := self._way_home(robot):
                yield home
            unclaimed = self._sets.unclaimed
            yield from ((tail, t) for t in self._index.tasks_from(robot, tail) if has(unclaimed, t))

    def must_join(self, step: JointStep[Ends]) -> Sequence[int] | None:
        if len(step) > 1 and len({head for _, head in step.values()}) < len(step):
            return []
        for robot, (tail, head) in step.items():
            for other in sorted(self._near(robot) | (self._index.neighbours[robot] & set(step))):
                stand = step.get(other) or self._stands[other]
                if self._blocked_by(other, stand, robot) & (1 << tail | 1 << head):
                    # Only arriving, or going home idle, lets go of a node.
                    can_let_go = stand[0] != stand[1] or stand[0] == 2 * other
                    return [other] if can_let_go and other not in step else []
            is_entering = tail == head != 2 * robot + 1
            if is_entering and not has(self._enabled_after(step), head):
                self._budget.spend(len(self._stands) // 4)
                enablers = self._graph.enabling.enablers_of[head]
                on_enabler = {(node, node) for node in enablers}
                return [
                    o for o, at in enumerate(self._stands) if at in on_enabler and o not in step
                ]
        return None

    def _in_turn(self) -> Iterator[int]:
        robots = self._sets.unfinished
        if self._strategy == "together":
            self._budget.spend(len(self._stands) // 4)
            yield from sorted(members(robots), key=self._ready.__getitem__)
        elif self._strategy == "everything":
            # Robots on a move go first, since arriving is never a mistake.
            self._budget.spend(len(self._stands) // 4)
            yield from sorted(
                members(robots), key=lambda r: len(set(self._stands[r])), reverse=True
            )
        elif self._strategy == "upwards":
            yield from members(robots)
        else:
            while robots:
                yield (robot := robots.bit_length() - 1)
                robots ^= 1 << robot

    def steps(self) -> Iterator[JointStep[Ends]]:
        if self._failed and self._state() in self._failed:
            return
        tried: set[tuple[int, Ends]] = set()
        for robot in self._in_turn():
            for stand in self._promising(robot):
                tried.add((robot, stand))
                yield {robot: stand}
                if self._stands[robot][0] != self._stands[robot][1]:
                    # Arriving only lets go of a node. If that fails, so does everything else.
                    self._failed.add(self._state())
                    return
        for robot in self._in_turn():
            for stand in self.options(robot):
                if (robot, stand) not in tried:
                    yield from joint_steps(self, robot, stand, self._budget)
        self._failed.add(self._state())

    def _state(self) -> tuple[tuple[Ends, ...], int]:
        self._budget.spend(1 + len(self._stands) // 8)
        return tuple(self._stands), self._sets.unclaimed

    def _promising(self, robot: int) -> Iterator[Ends]:
        """Steps that a robot can take alone: arrive, go to a task that it can start, go home."""
        tail, head = self._stands[robot]
        self._budget.spend(1 + self._graph.vertices // 10_000)
        if tail != head:
            if head == 2 * robot + 1 or has(self._sets.enabled, head):
                yield head, head
            return
        blocked = 0
        for other in self._near(robot):
            blocked |= self._blocked_by(other, self._stands[other], robot)
        left = self._sets.unclaimed & self._index.reach(robot)
        if tasks := left & self._enabled_after([robot]) & ~blocked:
            yield from ((tail, t) for t in self._index.tasks_from(robot, tail) if has(tasks, t))
        may_go_home = not left or self._strategy != "together"
        is_terminal_free = not has(blocked, 2 * robot + 1)
        if may_go_home and is_terminal_free and (home := self._way_home(robot)):
            yield home
