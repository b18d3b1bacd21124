"""Puts into words where robots are stuck: who stands where, and what each waits for."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from mrsbe_cli.model.collisions import CollisionFunction
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.schedule.timeline import Stay
from mrsbe_cli.search.blame import Deadlock
from mrsbe_cli.text import listing

_MOST_ROBOTS_TOLD = 6


class DeadlockReport(NamedTuple):
    """A deadlock in words."""

    robots: str
    reasons: str
    stays: list[Stay]
    """The stays that the robots cannot get to."""
    rule: str = "deadlock"
    time: int | None = None
    """For a deadlock among the steps of one instant, that instant."""


def cite_collision(graph: Graph, first: Stay, second: Stay) -> str:
    row = next(
        row
        for row, _, node, robot in CollisionFunction(graph).opponents(first.node, first.robot)
        if robot == second.robot and node in second.end_points
    )
    return graph.cite("collisions", row)


def _name(graph: Graph, stay: Stay) -> str:
    if stay.move or graph.is_task(stay.node):
        return stay.name if stay.move else f"task {stay.node}"
    return f"its {graph.kind(stay.node)} (node {stay.node})"


def describe(graph: Graph, stuck: Deadlock, stays: Mapping[int, Sequence[Stay]]) -> DeadlockReport:
    """`stays` has, by robot, the stay at each position of its track."""
    tracks, at = stuck
    here = [stays[track.robot][position] for track, position in zip(tracks, at, strict=True)]
    reasons: list[str] = []
    wanted: list[Stay] = []
    for index, (track, stay) in enumerate(zip(tracks, here, strict=True)):
        if len(reasons) == _MOST_ROBOTS_TOLD:
            reasons.append(f"and so on, for {len(tracks) - index:,} more")
            break
        where = f"robot {track.robot} on {_name(graph, stay)}"
        if rival := next(
            (here[o] for o, bits in track.rivals[at[index]].items() if bits >> at[o] & 1), None
        ):
            why = f"{where} collides with robot {rival.robot} on {_name(graph, rival)}"
            reasons, wanted = [f"{why} ({cite_collision(graph, stay, rival)})"], [stay]
            break
        if at[index] == track.last:
            reasons.append(f"{where} stays there")
            continue
        following = stays[track.robot][at[index] + 1]
        rivals = track.rivals[at[index] + 1].items()
        if rival := next((here[other] for other, bits in rivals if bits >> at[other] & 1), None):
            goal = _name(graph, following)
            why = f"robot {rival.robot} to leave {_name(graph, rival)}, which blocks {goal}"
            cause = cite_collision(graph, following, rival)
        elif at[index] + 1 in track.needs:
            enablers = dict.fromkeys(graph.enabling.enablers_of[following.node])
            choices = listing(enablers, len(enablers), 8)
            why = f"an enabler of task {following.node} to be left: {choices}"
            cause = graph.cite("enablers", graph.enabling.row_of(following.node))
        else:
            continue
        reasons.append(f"{where} waits for {why} ({cause})")
        wanted.append(following)
    robots = [track.robot for track in tracks]
    names = f"robots {listing(robots[:-1], len(robots) - 1, 8)} and {robots[-1]}"
    return DeadlockReport(
        names if len(robots) > 1 else f"robot {robots[0]}", "; ".join(reasons), wanted or here
    )
