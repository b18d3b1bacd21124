"""Follows each route along its robot's edges."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from mrsbe_cli.model.collisions import CollisionFunction
from mrsbe_cli.schedule.timeline import Stay, Timeline
from mrsbe_cli.text import iv_name

_ALTERNATES = "a route alternates V nodes and the robot's own IVs between them"


class BreakText(NamedTuple):
    why: str
    help: str
    when: str = ""
    """The robot and the time, unless `why` names the robot."""

    @property
    def message(self) -> str:
        return f"{self.when}: {self.why}" if self.when else self.why


class Break(NamedTuple):
    stay: Stay
    explain: Callable[[], BreakText]
    """It is called only for those that are shown."""


def breaks(timeline: Timeline) -> list[Break]:
    return [found for robot in timeline.stays for found in _breaks(timeline, robot)]


def _breaks(timeline: Timeline, robot: int) -> Iterator[Break]:
    stays = timeline.stays[robot]
    start, terminal = 2 * robot, 2 * robot + 1
    terminals = sum(1 for _ in takewhile(lambda s: s and s.node == terminal, reversed(stays)))
    if terminals > 1 and (again := stays[1 - terminals]):
        yield Break(again, partial(_padded, again, terminals))
        stays = stays[: 1 - terminals]
    is_idle = len(stays) == 2 and [stay and stay.node for stay in stays] == [start, terminal]
    if not stays or is_idle:
        return
    before: Stay | None = None
    for stay in stays:
        found = None
        if stay and stay.time is None:
            found = Break(stay, partial(_impossible, timeline, stay))
        elif stay and stay.position == 0 and stay.node != start:
            found = Break(stay, partial(_wrong_end, timeline, stay, start))
        elif stay and before and not _follows(before, stay):
            found = Break(stay, partial(_gap, timeline, before, stay))
        if found:
            yield found
        # After a fault the route is taken up afresh, so that one wrong node is one finding.
        before = None if found else stay
    if (last := stays[-1]) and last.node != terminal:
        yield Break(last, partial(_wrong_end, timeline, last, terminal))


def _follows(before: Stay, stay: Stay) -> bool:
    if before.move:
        return stay.node == before.move.head
    return stay.move is not None and stay.move.tail == before.node


def _impossible(timeline: Timeline, stay: Stay) -> BreakText:
    reason = CollisionFunction(timeline.graph).objection(stay.node, stay.robot)
    if stay.move:
        reason = f"{stay.name} belongs to robot {stay.move.robot}, not robot {stay.robot}"
    return BreakText(str(reason), _ALTERNATES, f"robot {stay.robot} {timeline.when(stay)}")


def _padded(stay: Stay, times: int) -> BreakText:
    message = f"robot {stay.robot} has its terminal {times:,} times in a row"
    return BreakText(message, "list the terminal once")


def _wrong_end(timeline: Timeline, stay: Stay, node: int) -> BreakText:
    if node % 2:
        message = f"robot {stay.robot} ends at {stay.name}, not at its terminal, node {node}"
        return BreakText(message, f"end the route with a move to node {node}")
    message = f"robot {stay.robot} begins at {stay.name}, not at its start, node {node}"
    step = f"{node} : 0" if timeline.plan.has_times else node
    return BreakText(message, f"begin the route with `{step}`")


def _gap(timeline: Timeline, before: Stay, stay: Stay) -> BreakText:
    help = _ALTERNATES
    if before.move:
        why = f"{before.name} leads to node {before.move.head}, not to {stay.name}"
    elif stay.move:
        why = f"{stay.name} leaves node {stay.move.tail}, not node {before.node}"
    else:
        graph, move = timeline.graph, (stay.robot, before.node, stay.node)
        why = CollisionFunction(graph).why_no_move(*move)
        if (edge := graph.moves.find(*np.array(move)[:, None])[0]) >= 0:
            missing = iv_name(graph.moves.iv[edge], before.node, stay.node)
            why = f"{stay.name} follows {before.name} with no IV between them; {missing} is missing"
            help = f"add a step for {missing}, or list no IV at all"
    return BreakText(why, help, f"robot {stay.robot} {timeline.when(stay)}")
