"""The search space in which each robot follows a given route, called its track."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple, Self

from mrsbe_cli.search.engine import Ends, JointStep

Order = list[JointStep[int]]
Place = tuple[int, int]
"""A robot and a V node."""
Conflicts = dict[int, int]
"""By track, its positions that collide with something, as the bits of an integer."""
Needs = dict[int, list[tuple[int, int]]]
"""By position, the (track, position) pairs of which one must have been left first."""


class Track(NamedTuple):
    """One robot's route as the search sees it: a list of positions."""

    robot: int
    stands: Sequence[Ends]
    durations: Sequence[int]
    conflicts: list[Conflicts]
    """For each position."""
    new_conflicts: list[Conflicts]
    """For each position, those of the node that the step to it takes hold of."""
    needs: Needs

    @property
    def last(self) -> int:
        return len(self.stands) - 1


class Tracks(list[Track]):
    """The tracks of some robots, which the search knows by their index in this list."""

    @classmethod
    def lay(
        cls,
        stands: Mapping[int, Sequence[Ends]],
        durations: Mapping[int, Sequence[int]],
        collisions: Iterable[tuple[Place, Place]],
        enablers: Mapping[int, Iterable[int]],
    ) -> Self:
        """Make the tracks of routes. `enablers` has only the tasks that still wait for one."""
        index = {robot: track for track, robot in enumerate(stands)}
        positions: dict[Place, int] = {}
        left_at: dict[int, tuple[int, int]] = {}
        for robot, route in stands.items():
            for position, (tail, head) in enumerate(route):
                for node in {tail, head}:
                    positions[robot, node] = positions.get((robot, node), 0) | 1 << position
                if tail == head and position < len(route) - 1:
                    left_at[head] = index[robot], position
        conflicts: dict[Place, Conflicts] = {place: {} for place in positions}
        for first, second in collisions:
            mine, theirs, track, other = (
                conflicts[first],
                conflicts[second],
                index[first[0]],
                index[second[0]],
            )
            mine[other] = mine.get(other, 0) | positions[second]
            theirs[track] = theirs.get(track, 0) | positions[first]
        return cls(
            Track(
                robot,
                route,
                durations[robot],
                [_merged(conflicts[robot, tail], conflicts[robot, head]) for tail, head in route],
                [
                    {} if position and head in route[position - 1] else conflicts[robot, head]
                    for position, (_, head) in enumerate(route)
                ],
                _needs(index[robot], route, enablers, left_at),
            )
            for robot, route in stands.items()
        )

    def only(
        self, tracks: Collection[int], collisions: bool = True, needs: bool = True
    ) -> "Tracks":
        """Keep some tracks, as if the other robots were gone with all their tasks done."""
        index = {old: new for new, old in enumerate(sorted(tracks))}

        def kept(by_position: list[Conflicts]) -> list[Conflicts]:
            return [
                {index[o]: bits for o, bits in conflicts.items() if collisions and o in index}
                for conflicts in by_position
            ]

        return Tracks(
            track._replace(
                conflicts=kept(track.conflicts),
                new_conflicts=kept(track.new_conflicts),
                needs={
                    position: [(index[other], at) for other, at in choices]
                    for position, choices in track.needs.items()
                    if needs and all(other in index for other, _ in choices)
                },
            )
            for track in map(self.__getitem__, index)
        )

    def up_to(self, at: Sequence[int]) -> "Tracks":
        """Cut each track short at a position."""

        def kept(by_position: list[Conflicts], last: int) -> list[Conflicts]:
            return [
                {other: bits & ((2 << at[other]) - 1) for other, bits in conflicts.items()}
                for conflicts in by_position[: last + 1]
            ]

        return Tracks(
            Track(
                track.robot,
                track.stands[: last + 1],
                track.durations[: last + 1],
                kept(track.conflicts, last),
                kept(track.new_conflicts, last),
                {position: needs for position, needs in track.needs.items() if position <= last},
            )
            for track, last in zip(self, at, strict=True)
        )

    def neighbours(self, track: int) -> set[int]:
        """The tracks that this one collides with or waits for."""
        waited_for = (other for choices in self[track].needs.values() for other, _ in choices)
        return set(waited_for).union(*self[track].conflicts)

    def is_harmless(self, at: Sequence[int], track: int, to: Collection[int] | None = None) -> bool:
        """Whether a robot's next step can never stand in the way of the others, or of some."""
        return not any(
            bits >> at[other] and (to is None or other in to)
            for other, bits in self[track].new_conflicts[at[track] + 1].items()
        )

    def must_join(
        self, at: Sequence[int], step: JointStep[int], why: set[int] | None = None
    ) -> list[int] | None:
        """Give the robots of which one would have to step too, or None for a sound step.

        `why` gains the robots whose positions the answer rests on.
        """
        for track, position in step.items():
            company: list[int] | None = None
            for other, colliding in self[track].conflicts[position].items():
                # Bit 0 is the position that the other has after this step, and bit 1 its next.
                ahead = colliding >> step.get(other, at[other])
                if not ahead & 1:
                    continue
                stays_in_the_way = ahead & 2 or other in step or at[other] == self[other].last
                if stays_in_the_way:
                    return _held_up([], [other], why)
                company = company or [other]
            if company:
                return _held_up(company, company, why)
            choices = self[track].needs.get(position)
            if choices is None:
                continue
            if not any(step.get(other, at[other]) > enabler for other, enabler in choices):
                on_enabler = [other for other, enabler in choices if at[other] == enabler]
                return _held_up(on_enabler, [other for other, _ in choices], why)
        return None


def _held_up(company: list[int], cause: list[int], why: set[int] | None) -> list[int]:
    if why is not None:
        why.update(cause)
    return company


def _merged(first: Conflicts, second: Conflicts) -> Conflicts:
    if first is second or not first:
        return second
    return first | {other: bits | first.get(other, 0) for other, bits in second.items()}


def _needs(
    track: int,
    route: Sequence[Ends],
    enablers: Mapping[int, Iterable[int]],
    left_at: Mapping[int, tuple[int, int]],
) -> Needs:
    needs = {}
    for position, (tail, head) in enumerate(route):
        if position and tail == head and head in enablers:
            choices = [left_at[node] for node in enablers[head] if node in left_at]
            if not any(other == track and at < position for other, at in choices):
                needs[position] = [choice for choice in choices if choice[0] != track]
    return needs
