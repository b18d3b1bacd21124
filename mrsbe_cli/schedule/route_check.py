"""Follows each route along its robot's edges."""

from collections.abc import Iterator
from typing import NamedTuple

from mrsbe_cli.schedule.timeline import Stay, Timeline

_ALTERNATES = "a route alternates V nodes and the robot's own IVs between them"


class Break(NamedTuple):
    stay: Stay
    message: str
    help: str = _ALTERNATES


def breaks(timeline: Timeline) -> list[Break]:
    return [found for robot in timeline.stays for found in _breaks(timeline, robot)]


def _breaks(timeline: Timeline, robot: int) -> Iterator[Break]:
    stays = timeline.stays[robot]
    start, terminal = 2 * robot, 2 * robot + 1
    if not stays or [stay and stay.node for stay in stays] == [start, terminal]:
        return
    before: Stay | None = None
    for at, stay in enumerate(stays):
        found = None
        if stay and stay.time is None:
            reason = timeline.instance._function.objection(stay.node, robot)
            found = Break(stay, f"robot {robot} at time {stay.start}: {reason}")
        elif stay and at == 0 and stay.node != start:
            message = f"robot {robot} begins at node {stay.node}, not at its start, node {start}"
            found = Break(stay, message, f"begin the route with `{start} : 0`")
        elif stay and before and (message := _gap(before, stay)):
            found = Break(stay, f"robot {robot} at time {stay.start}: {message}")
        if found:
            yield found
        # After a fault the route is taken up afresh, so that one wrong node is one finding.
        before = None if found else stay
    last = stays[-1]
    if last and last.node != terminal:
        message = f"robot {robot} ends at node {last.node}, not at its terminal, node {terminal}"
        yield Break(last, message, f"end the route with a move to node {terminal}")


def _gap(before: Stay, stay: Stay) -> str:
    if before.move and stay.node != before.move.head:
        return f"IV {before.node} leads to node {before.move.head}, not to node {stay.node}"
    if not before.move and not stay.move:
        return f"node {stay.node} follows node {before.node} with no IV between them"
    if stay.move and stay.move.tail != before.node:
        return f"IV {stay.node} leaves node {stay.move.tail}, not node {before.node}"
    return ""
