"""Proves without a search that a task can never be done, and gives the chain of reasons.

From the starts it grows the set of nodes that each robot can ever be on. A task joins a robot's
set when one of its enablers has joined some set, and every other robot has a node in its own set
that does not collide with it. Just before a robot enters a task it holds that task, and each
other robot holds a node that it has entered earlier. So no schedule does a task that never joins.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Bools
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.search.engine import ARRAY_CALL_STEPS, Budget
from mrsbe_cli.search.tracks import Place
from mrsbe_cli.text import listing, task_listing

_START, _TERMINAL = 0, 1
"""Where these stand among a robot's nodes. Its tasks follow."""
_MOST_REASONS = 4


class Obstruction(NamedTuple):
    """Why an instance has no schedule, and a listed collision that is part of the cause."""

    claim: str
    reasons: list[str]
    collision: tuple[Place, Place] | None


class Places:
    """Each robot's nodes, and which of them fit beside another robot's place."""

    def __init__(self, graph: Graph, budget: Budget) -> None:
        self.graph, self.budget = graph, budget
        self.nodes, self.fits = cache(graph.moves.nodes_of), cache(self._fits)
        self.robots_at: dict[int, list[int]] = {}
        for robot, task in zip(*(column.tolist() for column in graph.moves.reach), strict=True):
            self.robots_at.setdefault(task, []).append(robot)
        robots, tails, heads = graph.moves.at_depots
        from_start = (column[tails == 2 * robots].tolist() for column in (robots, heads))
        self.first_moves = set(zip(*from_start, strict=True))
        self.barred_by_starts: dict[Place, set[int]] = {}
        """For a robot on a task, the robots that must have left their starts."""
        node1, robot1, node2, robot2 = graph.ordered_collisions
        for task, robot, node, other in (
            (node1, robot1, node2, robot2),
            (node2, robot2, node1, robot1),
        ):
            rows = np.flatnonzero(node < graph.first_task)
            values = (column[rows].tolist() for column in (robot, task, other, node))
            for barred_robot, at, barring, depot in zip(*values, strict=True):
                if depot == 2 * barring and barred_robot != barring:
                    self.barred_by_starts.setdefault((barred_robot, at), set()).add(barring)

    def _fits(self, place: Place, other: int) -> Bools:
        self.budget.spend(ARRAY_CALL_STEPS)
        return self._free_nodes(place, other)

    def _free_nodes(self, place: Place, other: int) -> Bools:
        """Mark the nodes that another robot can be on while this place is held."""
        nodes = self.nodes(other)
        robots, place_nodes, others = (np.full(len(nodes), value) for value in (*place, other))
        fits: Bools = ~self.graph.listed(place_nodes, robots, nodes, others) & (nodes != place[1])
        return fits

    def blockers(self, task: int) -> dict[int, int]:
        """If no robot can do a task, give for each the other robot that is always in its way."""
        found = {}
        for robot in self.robots_at[task]:
            others = sorted(self.barred_by_starts.get((robot, task), ()))
            always = (other for other in others if not self._free_nodes((robot, task), other).any())
            if (blocker := next(always, None)) is None:
                return {}
            found[robot] = blocker
        return found

    def only_node(self, place: Place, other: int) -> int | None:
        """The node that another robot has to be on while this place is held, if there is one."""
        nodes = self.nodes(other)[self.fits(place, other)]
        return int(nodes[0]) if len(nodes) == 1 else None


class _Growth:
    """The nodes that each robot can be on, while one may be kept from its terminal or at its start.

    With `by_pairs`, the other robots need nodes that do not collide with one another either, and
    an enabler does not count if a robot would have to stay on it.
    """

    def __init__(
        self, places: Places, by_pairs: bool, working: int | None = None, idle: int | None = None
    ) -> None:
        self._places, self._graph, self._by_pairs = places, places.graph, by_pairs
        self._working, self._idle = working, idle
        self._sets = cache(self._first_set)
        self.done = {2 * robot for robot in range(self._graph.robots) if robot != idle}
        """The nodes that can be left, and so enable others."""
        self._waiting: list[Place] = []
        """The places whose task is enabled, and that have not joined."""
        self._enabled: set[int] = set()
        self._started: set[int] = set()
        """The robots that have a task in their set."""
        self._enable(np.flatnonzero(self._graph.enabling.is_free).tolist())
        for start in sorted(self.done):
            self._enable(self._graph.enabling.enabled_by[start])
        while self._grow():
            pass

    def _first_set(self, robot: int) -> Bools:
        has_joined = np.zeros(len(self._places.nodes(robot)), bool)
        has_joined[_START] = True
        has_joined[_TERMINAL] = robot not in (self._working, self._idle)
        return has_joined

    def _enable(self, tasks: Sequence[int]) -> None:
        for task in tasks:
            if task not in self._enabled:
                self._enabled.add(task)
                robots = self._places.robots_at.get(task, ())
                self._waiting += [(robot, task) for robot in robots if robot != self._idle]

    def _grow(self) -> bool:
        """Go through the waiting places once, new ones included. Returns whether any joined."""
        barred = []
        for robot, task in self._waiting:
            if not self._has_room((robot, task)):
                barred.append((robot, task))
                continue
            self._sets(robot)[2 + self._places.nodes(robot)[2:].searchsorted(task)] = True
            self._started.add(robot)
            if task not in self.done:
                self.done.add(task)
                self._enable(self._graph.enabling.enabled_by[task])
        has_grown, self._waiting = len(barred) < len(self._waiting), barred
        return has_grown

    def _choices(self, place: Place) -> dict[int, Bools]:
        """For each robot that cannot just stay at its start, where else it could be."""
        others = sorted(self._places.barred_by_starts.get(place, ()))
        self._places.budget.spend(1 + len(others))
        return {other: self._places.fits(place, other) & self._sets(other) for other in others}

    def _has_room(self, place: Place) -> bool:
        choices = self._choices(place)
        if not self._has_move_to(place) or not all(nodes.any() for nodes in choices.values()):
            return False
        return not self._by_pairs or (self._fit_together(choices) and self._is_enabled(place))

    def _has_move_to(self, place: Place) -> bool:
        return place[0] in self._started or place in self._places.first_moves

    def _fit_together(self, choices: dict[int, Bools]) -> bool:
        if len(choices) < 2:
            return all(nodes.any() for nodes in choices.values())
        robot = min(choices, key=lambda robot: np.count_nonzero(choices[robot]))
        for node in self._places.nodes(robot)[choices[robot]].tolist():
            self._places.budget.spend(len(choices))
            others = (other for other in choices if other != robot)
            if self._fit_together(
                {o: choices[o] & self._places.fits((robot, node), o) for o in others}
            ):
                return True
        return False

    def _is_enabled(self, place: Place) -> bool:
        others = self._places.barred_by_starts.get(place, ())
        held = {self._places.only_node(place, other) for other in others}
        enablers = self._graph.enabling.enablers_of[place[1]]
        return not enablers or not self.done.isdisjoint(set(enablers) - held)

    def obstruction(self, claim: str, tasks: Sequence[int]) -> Obstruction:
        """Explain why these tasks have not joined, beginning with one that is only barred."""
        first = next((task for task in tasks if task in self._enabled), tasks[0])
        queue: list[Place] = [(robot, first) for robot in self._places.robots_at[first][:1]]
        reasons: list[str] = []
        collision = None
        for place in queue:
            if len(reasons) == _MOST_REASONS:
                break
            reason, causes, other = self._reason(place)
            if reason not in reasons:
                reasons.append(reason)
            if other is not None and not collision:
                collision = place, (other, 2 * other)
            # A task that is explained for one robot is not explained again for another.
            queue += [cause for cause in causes[:2] if all(cause[1] != seen[1] for seen in queue)]
        return Obstruction(claim, reasons, collision)

    def _reason(self, place: Place) -> tuple[str, list[Place], int | None]:
        """Say why a place has not joined. Also gives the places behind that, and who bars it."""
        (robot, task), places = place, self._places
        if task not in self._enabled:
            enablers = list(dict.fromkeys(self._graph.enabling.enablers_of[task]))
            causes = [(places.robots_at[e][0], e) for e in enablers if e in places.robots_at]
            return f"task {task} needs {self._either(enablers)} to be left first", causes, None
        who = f"robot {robot}"
        if len(places.robots_at[task]) > 1 and task not in self.done:
            who += ", for one,"
        choices = self._choices(place)
        for other, nodes in choices.items():
            if not nodes.any():
                fitting = places.nodes(other)[places.fits(place, other)].tolist()
                if not fitting:
                    return f"{who} collides on task {task} with robot {other} anywhere", [], other
                where = f"robot {other} is on {self._either(fitting)}"
                causes = [(other, node) for node in fitting if self._graph.is_task(node)]
                return f"{who} can be on task {task} only while {where}", causes, other
        if robot == self._idle:
            return f"robot {robot} would have to leave its start", [], None
        if not self._has_move_to(place):
            firsts = sorted(head for mover, head in places.first_moves if mover == robot)
            causes = [(robot, node) for node in firsts if self._graph.is_task(node)]
            if not causes:
                return f"robot {robot} has no way from its start to task {task}", [], None
            by = self._either([node for _, node in causes])
            return f"robot {robot} gets from its start to task {task} only by {by}", causes, None
        why = "stays on its enabler"
        if not self._fit_together(choices):
            why = "and the others are on nodes that collide with one another"
        other = min(choices, key=lambda robot: np.count_nonzero(choices[robot]))
        return f"{who} can be on task {task} only while robot {other} {why}", [], other

    def _either(self, nodes: Sequence[int]) -> str:
        if len(nodes) == 1:
            return self._graph.describe(nodes[0])
        return f"one of the nodes {listing(nodes, len(nodes))}"


def never_done(places: Places, by_pairs: bool = False) -> Obstruction | None:
    """Look for tasks that never join. All must be reached and enabled. May raise OutOfSteps."""
    if not places.barred_by_starts:
        return None
    growth = _Growth(places, by_pairs)
    tasks = sorted(places.robots_at.keys() - growth.done)
    claim = f"no robot can ever do {task_listing(tasks)}"
    return growth.obstruction(claim, tasks) if tasks else None


def find_obstruction(places: Places) -> Obstruction | None:
    """Try all proofs, also those that cost a growth for each robot. May raise OutOfSteps.

    Beyond `by_pairs`, a task that a robot's terminal bars must be possible before that robot goes
    there. One that needs a robot to be at its start must be possible before that robot leaves.
    """
    return never_done(places, by_pairs=True) or next(_too_late(places), None)


def _too_late(places: Places) -> Iterator[Obstruction]:
    """Find tasks that are due before a robot has finished, or started, and cannot be done then."""
    robots, nodes = places.graph.colliding_places
    for other in sorted(set(robots[nodes // 2 == robots].tolist())):
        before_terminal = _barred_by_terminal(places, other)
        before_start = [
            task
            for task in before_terminal
            if all(
                robot != other and places.only_node((robot, task), other) == 2 * other
                for robot in places.robots_at[task]
            )
        ]
        for due, when, kept in (
            (before_terminal, "reaches its terminal", {"working": other}),
            (before_start, "leaves its start", {"idle": other}),
        ):
            if due:
                growth = _Growth(places, True, **kept)
                if late := [task for task in due if task not in growth.done]:
                    claim = (
                        f"task {late[0]} must be done before robot {other} {when}, and cannot be"
                    )
                    yield growth.obstruction(claim, late[:1])


def _barred_by_terminal(places: Places, other: int) -> list[int]:
    """List the tasks that no robot can do once this one is at its terminal."""
    robots, tasks = places.graph.moves.reach
    places.budget.spend(len(tasks))
    terminals, others = np.full(len(tasks), 2 * other + 1), np.full(len(tasks), other)
    is_free = (robots != other) & ~places.graph.listed(tasks, robots, terminals, others)
    return sorted(places.robots_at.keys() - set(tasks[is_free].tolist()))
