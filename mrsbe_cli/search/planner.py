"""A greedy heuristic that looks for a schedule by clearing the way for one task at a time.

One run goes like this, and never takes a step back:

1. It does the urgent tasks, which are those that a terminal bars. They come first because other
   tasks are then still open, and a robot that has to step aside can stand on one of them.
2. To do a task, it picks a robot and has a chain of enablers done up to the task. Each robot that
   is in the way then steps aside, to another task or to its terminal. That may take the same work
   again, one level deeper.
3. It does the other tasks greedily: the robot that is free first takes the nearest that it can.
   When no robot can take one, it clears the way for one as in step 2.

A robot goes to its terminal only if the others can still do every open task. The first run always
makes the obvious choice. A run that gets stuck names the task, and the next one begins with that
task and makes other, seeded choices. The planner proves nothing; the verifier checks what it finds.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from random import Random

import numpy as np

from mrsbe_cli.search.engine import Budget, Ends, JointStep
from mrsbe_cli.search.instance_index import InstanceIndex, has, members
from mrsbe_cli.search.tracks import Place

_DEEPEST = 6
"""How many robots may step aside for one another, each for the one before."""
_TRIES = 3
_FEW_PLACES = 12
"""With no more tasks than this to step aside to, a robot's places are kept for it."""
_RUNS_BEFORE_FORGETTING = 4

# The chances that make later runs differ from the first.
_CHANCE_TO_COUNT_ON_A_ROBOT = 0.8
"""That the task on which a robot stands is taken to enable others."""
_CHANCE_TO_PASS_OVER_THE_NEAREST = 0.6
_LARGEST_SHARE_SHUNNED = 0.5
# This one holds in the first run too.
_CHANCE_TO_WORK_BEFORE_GOING_HOME = 0.5


def plans(index: InstanceIndex, budget: Budget) -> Iterator[list[JointStep[Ends]]]:
    """Give steps that do all tasks, from run after run. Ends only by raising OutOfSteps."""
    barred = _barred_places(index)
    urgent = sorted({task for _, task in barred})
    scarce = _scarce_places(index, barred)
    failed: list[int] = []
    for seed in count():
        chance = Random(seed)
        # Now and then the earlier failures are forgotten, since they may have been bad advice.
        first = failed if seed % _RUNS_BEFORE_FORGETTING else []
        run = _Run(index, budget, chance, scarce, is_first=seed == 0)
        stuck_on = run.do_all([*first, *_shuffled(urgent, chance)])
        if stuck_on is None:
            yield run.steps
        else:
            failed = [stuck_on, *(task for task in failed if task != stuck_on)]


def _shuffled(items: Iterable[int], chance: Random) -> list[int]:
    """Shuffle by `random` alone, the one sequence that Python keeps the same in every release."""
    return sorted(items, key=lambda _: chance.random())


def _barred_places(index: InstanceIndex) -> dict[Place, list[int]]:
    """For a robot on a task, the robots whose terminals collide with it."""
    barred: dict[Place, list[int]] = {}
    for other, neighbours in enumerate(index.neighbours):
        if (other, 2 * other + 1) not in index.colliding:
            continue
        for robot in sorted(neighbours):
            for task in members(index.conflicts(other, 2 * other + 1, robot) & index.reach(robot)):
                barred.setdefault((robot, task), []).append(other)
    return barred


def _scarce_places(index: InstanceIndex, barred: dict[Place, list[int]]) -> dict[int, int]:
    """For each barred task, the few tasks that a robot may have to stand on meanwhile."""
    scarce: dict[int, int] = {}
    for (robot, task), others in barred.items():
        for other in others:
            fitting = index.reach(other) & ~index.conflicts(robot, task, other) & ~(1 << task)
            if fitting.bit_count() <= _FEW_PLACES:
                scarce[task] = scarce.get(task, 0) | fitting
    return scarce


class _Run:
    """One attempt. Robots stand on V nodes, and each move is finished before the next begins.

    Sets of nodes are integers with a bit a label. `goals` are the places that are being cleared:
    no robot steps aside to a node that bars them.
    """

    def __init__(
        self,
        index: InstanceIndex,
        budget: Budget,
        chance: Random,
        scarce: dict[int, int],
        is_first: bool,
    ) -> None:
        graph = self._graph = index.graph
        self._index, self._budget, self._chance = index, budget, chance
        self._scarce, self._is_first = scarce, is_first
        self._stands = [2 * robot for robot in range(graph.robots)]
        self._busy_until = graph.v_times[: graph.first_task : 2]
        self._open = (1 << graph.vertices) - (1 << graph.first_task)
        self._enabled = index.bits(np.flatnonzero(graph.enabling.is_free))
        self._working = list(range(graph.robots))
        self._pinned: list[int] = []
        """The robots that have to stay where they are until the present task is done."""
        self._shunned = 0
        """Tasks that this run keeps out of chains of enablers if it can, so that runs differ."""
        if not is_first:
            share = chance.random() * _LARGEST_SHARE_SHUNNED
            self._shunned = index.bits(
                [n for n in range(graph.vertices) if chance.random() < share]
            )
        self.steps: list[JointStep[Ends]] = []

    def do_all(self, urgent: Sequence[int]) -> int | None:
        """Do every task, the urgent ones first. Returns the task that it is stuck on, if any."""
        for task in urgent:
            if not self._do(task, (), 0):
                return task
        while self._open:
            by_clock = sorted(self._working, key=self._busy_until.__getitem__)
            if not any(self._step_to_any(robot, self._open) for robot in by_clock):
                task = self._pick(self._open & self._enabled or self._open)
                if not self._do(task, (), 0):
                    return task
        return None

    def _do(self, task: int, goals: Sequence[Place], depth: int) -> bool:
        """Have any robot do a task."""
        if not has(self._open, task):
            return True
        able = [robot for robot in self._working if has(self._doable_by(robot), task)]

        def trouble(robot: int) -> tuple[bool, int]:
            # A robot that is needed where it stands should stay there.
            is_needed = bool(goals) and has(self._needed(), self._stands[robot])
            blockers = self._blockers(robot, task)
            return is_needed, len(blockers) if self._is_first else 0

        for robot in sorted(_shuffled(able, self._chance), key=trouble)[:_TRIES]:
            if not depth:
                self._pinned = self._pinned_by(robot, task)
            is_done = self._bring(robot, task, goals, depth) or not has(self._open, task)
            if not depth:
                self._pinned = []
            if is_done:
                return True
        return False

    def _pinned_by(self, robot: int, task: int) -> list[int]:
        """The robots that have no other place than their present one while this task is done."""
        pinned = []
        for other in sorted(self._index.neighbours[robot]):
            other_tasks = self._index.reach(other) & self._open & ~(1 << task)
            places = other_tasks | 1 << (2 * other + 1)
            if not places & ~self._index.conflicts(robot, task, other):
                pinned.append(other)
        return pinned

    def _bring(self, robot: int, task: int, goals: Sequence[Place], depth: int) -> bool:
        """Have one robot do a task, once the others are out of the way."""
        if depth > _DEEPEST or not self._prepare(task, goals, depth):
            return False
        with_this = [*goals, (robot, task)]
        for _ in range(_TRIES + self._graph.robots):
            if not has(self._open, task) or robot not in self._working:
                return False
            if self._index.iv(robot, self._stands[robot], task) is None:
                # Its start has no edge there, so it goes by another task, which may bar a goal.
                own_goals = [(robot, goal) for _, goal in with_this]
                if not self._step_aside(robot, own_goals, depth + 1):
                    return False
                continue
            if not has(self._enabled_for(robot), task):
                in_the_way = self._on_enablers(task)
            else:
                in_the_way = self._blockers(robot, task)
                if not in_the_way:
                    self._move(robot, task)
                    return True
            if not in_the_way or not self._step_aside(in_the_way[0], with_this, depth + 1):
                return False
        return False

    def _prepare(self, task: int, goals: Sequence[Place], depth: int) -> bool:
        """Do a chain of tasks that leads to a task, until a robot has got to an enabler of it."""
        chain = self._enabler_chain(task)
        return chain is not None and all(self._do(link, goals, depth + 1) for link in chain)

    def _enabler_chain(self, task: int) -> list[int] | None:
        """Find open tasks that enable each other up to this one, first without the scarce ones."""
        in_sight, doable = self._enabled, 0
        for robot in self._working:
            is_free = robot not in self._pinned
            if is_free and (self._is_first or self._happens(_CHANCE_TO_COUNT_ON_A_ROBOT)):
                in_sight |= self._index.enables(self._stands[robot])
            doable |= self._doable_by(robot)
        spare = doable & ~self._needed()
        for allowed in (spare & ~self._shunned, spare, doable):
            leads_to, queue = {task: task}, [task]
            for link in queue:
                self._budget.spend()
                if has(in_sight, link):
                    chain = []
                    while link != task:
                        chain.append(link)
                        link = leads_to[link]
                    return chain
                for enabler in _shuffled(self._graph.enabling.enablers_of[link], self._chance):
                    if enabler not in leads_to and has(allowed, enabler):
                        leads_to[enabler] = link
                        queue.append(enabler)
        return None

    def _step_aside(self, robot: int, goals: Sequence[Place], depth: int) -> bool:
        """Move a robot to a task or to its terminal, where it bars none of the goals."""
        if robot not in self._working or robot in self._pinned or depth > _DEEPEST:
            return False
        barred = self._barred_for_good(robot)
        for other, task in goals:
            barred |= 1 << task
            if other != robot:
                barred |= self._index.conflicts(other, task, robot)
        tasks = self._open & self._index.reach(robot) & ~barred
        is_wanted = any(other == robot for other, _ in goals)
        may_go_home = not is_wanted and not has(barred, 2 * robot + 1)
        if self._step_to_any(robot, tasks & ~self._needed()):
            return True
        if may_go_home and self._go_home(robot):
            return True
        if self._step_to_any(robot, tasks):
            return True
        if tasks and (not may_go_home or self._happens(_CHANCE_TO_WORK_BEFORE_GOING_HOME)):
            task = self._pick(tasks & self._enabled_for(robot) or tasks)
            return self._bring(robot, task, goals, depth)
        return may_go_home and self._finish(robot, goals, depth)

    def _finish(self, robot: int, goals: Sequence[Place], depth: int) -> bool:
        """Do the tasks that could not be done without a robot, and then send it home."""
        for task in _shuffled(members(self._lost_without(robot)), self._chance):
            if any(task == goal for _, goal in goals) or not self._do(task, (), depth + 1):
                return False
        return robot not in self._working or self._go_home(robot)

    def _step_to_any(self, robot: int, tasks: int) -> bool:
        """Move a robot to one of these tasks that it can start at once, if there is one."""
        tasks &= self._index.reach(robot) & self._enabled_for(robot)
        for other in self._index.neighbours[robot] if tasks else ():
            tasks &= ~self._index.conflicts(other, self._stands[other], robot)
        self._budget.spend(len(self._stands))
        nearest = (t for t in self._index.tasks_from(robot, self._stands[robot]) if has(tasks, t))
        task = next(nearest, None) if tasks else None
        if task is None:
            return False
        while not self._is_first and self._happens(_CHANCE_TO_PASS_OVER_THE_NEAREST):
            task = next(nearest, task)
        self._move(robot, task)
        return True

    def _happens(self, chance: float) -> bool:
        return self._chance.random() < chance

    def _go_home(self, robot: int) -> bool:
        if self._blockers(robot, 2 * robot + 1) or self._lost_without(robot):
            return False
        self._move(robot, 2 * robot + 1)
        return True

    def _move(self, robot: int, head: int) -> None:
        index, tail = self._index, self._stands[robot]
        is_idle = (tail, head) == (2 * robot, 2 * robot + 1)
        for stand in [(head, head)] if is_idle else [(tail, head), (head, head)]:
            self.steps.append({robot: stand})
            self._busy_until[robot] += index.time(index.label(robot, stand)) or 0
        self._stands[robot] = head
        self._enabled |= index.enables(tail)
        self._open &= ~(1 << head)
        if head == 2 * robot + 1:
            self._working.remove(robot)

    def _pick(self, tasks: int) -> int:
        listed = list(members(tasks))
        self._budget.spend(1 + len(listed) // 8)
        return listed[int(self._chance.random() * len(listed))]

    def _enabled_for(self, robot: int) -> int:
        return self._enabled | self._index.enables(self._stands[robot])

    def _on_enablers(self, task: int) -> list[int]:
        movable = (robot for robot in self._working if robot not in self._pinned)
        return [r for r in movable if has(self._index.enables(self._stands[r]), task)]

    def _blockers(self, robot: int, node: int) -> list[int]:
        others = sorted(self._index.neighbours[robot])
        self._budget.spend(1 + len(others))
        return [o for o in others if has(self._index.conflicts(o, self._stands[o], robot), node)]

    def _needed(self) -> int:
        """The tasks to keep, since an open task may need a robot to stand on them."""
        self._budget.spend(len(self._scarce) // 4)
        needed = 0
        for task, places in self._scarce.items():
            if has(self._open, task):
                needed |= places
        return needed

    def _doable_by(self, robot: int) -> int:
        if robot in self._pinned:
            return 0
        return self._open & self._index.reach(robot) & ~self._barred_for_good(robot)

    def _barred_for_good(self, robot: int) -> int:
        """The nodes that robots which cannot step aside bar to this one."""
        barred = 0
        self._budget.spend(1 + len(self._index.neighbours[robot]) // 4)
        for other in self._index.neighbours[robot]:
            if self._stands[other] == 2 * other + 1 or other in self._pinned:
                barred |= self._index.conflicts(other, self._stands[other], robot)
        return barred

    def _lost_without(self, robot: int) -> int:
        """The open tasks that no one could do once this robot is at its terminal."""
        lost = self._open
        self._budget.spend(len(self._working) ** 2 // 4)
        for other in self._working:
            if other != robot:
                barred = self._barred_for_good(other)
                barred |= self._index.conflicts(robot, 2 * robot + 1, other)
                lost &= ~(self._index.reach(other) & ~barred)
        return lost
