"""Finds the tasks that some robots could never do, and few further tasks that would change that.

Collisions are left aside. A robot can do a task once that is enabled and the robot has a way to it:
an edge from its start, or a first task that it can do. From there it has an edge to all its tasks.
"""

from collections.abc import Collection, Iterable
from heapq import heappop, heappush
from typing import Literal

from mrsbe_cli.model.graph import Graph

Reason = Literal["unreached", "enablers-gone", "no-first-task", "enablers-stranded"]
_Event = Literal["enabled", "under way", "done"]


class Stranding:
    """Answers for one choice of robots which sets of tasks can be done."""

    def __init__(self, graph: Graph, robots: Collection[int]) -> None:
        self._graph, self._starts = graph, {2 * robot for robot in robots}
        self._reach = {robot: graph.moves.reach_of(robot).tolist() for robot in robots}
        self._robots_at: dict[int, list[int]] = {}
        for robot, tasks in self._reach.items():
            for task in tasks:
                self._robots_at.setdefault(task, []).append(robot)
        self._first_for: dict[int, list[int]] = {}
        """For each task, the robots that have an edge to it from their start."""
        for robot, tail, head in zip(*(c.tolist() for c in graph.moves.at_depots), strict=True):
            if tail in self._starts and graph.is_task(head):
                self._first_for.setdefault(head, []).append(robot)

    def stranded(self, kept: set[int]) -> dict[int, Reason]:
        """Find the kept tasks that can never be done, in order, each with the reason."""
        possible = self._needs(kept, set()).keys()
        return {task: self._reason(task, kept, possible) for task in sorted(kept - possible)}

    def _reason(self, task: int, kept: set[int], possible: Collection[int]) -> Reason:
        enabling = self._graph.enabling
        enablers = [node for node in enabling.enablers_of[task] if node != task]
        if task not in self._robots_at:
            return "unreached"
        if enabling.is_free[task] or any(e in possible or e in self._starts for e in enablers):
            return "no-first-task"
        return "enablers-gone" if kept.isdisjoint(enablers) else "enablers-stranded"

    def can_rescue(self, kept: set[int], allowed: set[int]) -> bool:
        """Whether some allowed tasks would make a stranded one possible."""
        needs = self._needs(kept, allowed)
        return any(needs.get(task) for task in kept)

    def additions(self, kept: set[int], allowed: set[int]) -> set[int]:
        """Choose allowed tasks that make as many kept ones possible as can be. None is needless."""
        added: set[int] = set()
        while True:
            needs = self._needs(kept | added, allowed)
            lacking = [needs[task] for task in kept if needs.get(task)]
            if not lacking:
                break
            added |= min(lacking, key=lambda tasks: (len(tasks), min(tasks)))
        possible = kept & needs.keys()
        for task in sorted(added):  # A later chain may serve an earlier task as well.
            if possible <= self._needs(kept | added - {task}, set()).keys():
                added.remove(task)
        return added

    def _needs(self, kept: set[int], allowed: set[int]) -> dict[int, frozenset[int]]:
        """For each task that can be done, give a small set of allowed tasks that it needs as well.

        This is Dijkstra's algorithm on an AND-OR graph, with the size of that set as the distance.
        """
        enabling, usable = self._graph.enabling, kept | allowed
        queue: list[tuple[int, _Event, int, frozenset[int]]] = []
        settled: dict[_Event, dict[int, frozenset[int]]] = {
            "enabled": {},
            "under way": {},
            "done": {},
        }

        def offer(event: _Event, subjects: Iterable[int], needs: frozenset[int]) -> None:
            for subject in subjects:
                if subject not in settled[event]:
                    heappush(queue, (len(needs), event, subject, needs))

        def enable(tasks: Iterable[int], needs: frozenset[int]) -> None:
            for task in usable.intersection(tasks):
                offer("enabled", [task], needs if task in kept else needs | {task})

        enable((task for task in usable if enabling.is_free[task]), frozenset())
        for start in self._starts:
            enable(enabling.enabled_by[start], frozenset())
        while queue:
            _, event, subject, needs = heappop(queue)
            if subject in settled[event]:
                continue
            settled[event][subject] = needs
            if event == "done":
                enable(enabling.enabled_by[subject], needs)
            elif event == "under way":
                for task in settled["enabled"].keys() & self._reach[subject]:
                    offer("done", [task], needs | settled["enabled"][task])
            else:
                if first_for := self._first_for.get(subject):
                    offer("done", [subject], needs)
                    offer("under way", first_for, needs)
                for robot in settled["under way"].keys() & self._robots_at.get(subject, []):
                    offer("done", [subject], needs | settled["under way"][robot])
        return settled["done"]
