"""Chooses the waits that matter and puts their causes into words, for reports and pictures."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from mrsbe_cli.model.graph import Graph
from mrsbe_cli.schedule.deadlock import cite_cause, place_name
from mrsbe_cli.schedule.timeline import Stay
from mrsbe_cli.schedule.waits import Link, Pause, Wait
from mrsbe_cli.text import listing

_MOST_WAITS, _MOST_TASKS_NAMED = 3, 4
_MOST_LINKS, _LONGEST_LINKS = 5, 3


class Blocker(NamedTuple):
    """All the time that one other robot blocks a pause, as its waits and that robot's stays."""

    waits: list[tuple[Wait, Stay]]

    @property
    def length(self) -> int:
        return sum(wait.end - wait.start for wait, _ in self.waits)

    @property
    def longest(self) -> tuple[Wait, Stay]:
        return max(self.waits, key=lambda item: item[0].end - item[0].start)

    def tasks(self, graph: Graph) -> list[int]:
        return [by.node for _, by in self.waits if graph.is_task(by.node)]


def main_cause(pause: Pause) -> Blocker | None:
    """Find the robot that blocks longest, or of equals the last. None if none blocks at all."""
    by_robot: dict[int, Blocker] = {}
    for wait, by in sorted(pause.blocks, key=lambda block: (block[1].robot, block[0].start)):
        by_robot.setdefault(by.robot, Blocker([])).waits.append((wait, by))
    return max(by_robot.values(), key=lambda c: (c.length, c.waits[-1][0].end), default=None)


def pauses_to_show(
    pauses: Sequence[Pause], chain: Sequence[Link]
) -> tuple[list[Pause], list[Pause]]:
    """Choose the longest pauses on the chain that sets the makespan, and the longest off it."""
    on_chain = {stay for link in chain for stay in link.waited_on}
    longest = sorted(pauses, key=lambda pause: -pause.length)
    first = [pause for pause in longest if pause.stay in on_chain][:_MOST_WAITS]
    others = [pause for pause in longest if pause.stay not in on_chain]
    return first, others[: max(1, _MOST_WAITS - len(first))]


def link_groups(chain: Sequence[Link]) -> list[list[Link]]:
    """Group a chain for showing: a long one's longest links alone, and those between together."""
    alone = list(chain)
    if len(chain) > _MOST_LINKS:
        alone = sorted(chain, key=lambda link: link.start - link.end)[:_LONGEST_LINKS]
    groups: list[list[Link]] = []
    for link in chain:
        if link in alone or not groups or groups[-1][0] in alone:
            groups.append([])
        groups[-1].append(link)
    return groups


def pause_text(graph: Graph, pause: Pause) -> str:
    """Say what a robot waits for, and how much of the pause that accounts for."""
    if not (cause := main_cause(pause)):
        return "waits with nothing in its way"
    text = f"waits {cause_text(graph, cause)}"
    # Before a blocker it waits to let that robot pass. Only after the last is time to be saved.
    last, by = pause.waits[-1]
    slack = 0 if by else last.end - last.start
    if cause.length + slack < pause.length:
        text += f" ({cause.length:,} of it), and otherwise to let robots pass"
    return text + (f"; for the last {slack:,} nothing is in its way" if slack else "")


def cause_text(graph: Graph, cause: Blocker) -> str:
    wait, by = cause.longest
    if wait.cause == "enabler":
        return f"for its enabler, robot {by.robot} on {place_name(graph, by)}"
    if tasks := cause.tasks(graph):
        moving = sum(wait.end - wait.start for wait, stay in cause.waits if stay.move)
        mostly = " and travels" if 2 * moving > cause.length else ""
        return f"while robot {by.robot} does {_tasks_text(tasks)}{mostly}"
    if by.move:
        return f"while robot {by.robot} is on its way from {by.move.tail} to {by.move.head}"
    return f"while robot {by.robot} is on {place_name(graph, by)}"


def cite_pause(graph: Graph, pause: Pause) -> str | None:
    """Quote the line of the instance behind most of a pause."""
    if not (cause := main_cause(pause)):
        return None
    wait, by = cause.longest
    return str(cite_cause(graph, pause.following, wait.cause, by))


def _tasks_text(tasks: list[int]) -> str:
    if len(tasks) == 1:
        return f"task {tasks[0]}"
    if len(tasks) > 2 and all(b == a + 1 for a, b in pairwise(sorted(tasks))):
        return f"tasks {min(tasks)} to {max(tasks)}"
    if len(tasks) <= _MOST_TASKS_NAMED:
        return f"tasks {listing(tasks[:-1], len(tasks) - 1)} and {tasks[-1]}"
    return f"{len(tasks):,} tasks, first {tasks[0]} and last {tasks[-1]}"


def named_tasks(graph: Graph, pauses: Sequence[Pause], chain: Sequence[Link]) -> list[int]:
    """List the tasks that `verify --explain` names, so that a map can label them."""
    named: list[int] = []
    for pause in (pause for shown in pauses_to_show(pauses, chain) for pause in shown):
        named += pause.stay.end_points
        if cause := main_cause(pause):
            named += _nodes_in_text(graph, cause)
    for link, *others in link_groups(chain):
        if others:
            continue  # A group is told only by its counts.
        if len(link.tasks) == 1:
            named += link.tasks
        if link.cause and link.cause.cause == "enabler":
            named.append(link.cause.by_node or 0)
    return [node for node in dict.fromkeys(named) if graph.is_task(node)]


def _nodes_in_text(graph: Graph, cause: Blocker) -> Sequence[int]:
    """List the nodes that `cause_text` may name."""
    tasks = cause.tasks(graph)
    if not tasks:
        _, stay = cause.longest
        return stay.end_points
    if len(tasks) <= _MOST_TASKS_NAMED:
        return tasks
    return tasks[0], tasks[-1], min(tasks), max(tasks)
