"""The changes between two instances, in groups that describe their members only when asked."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice, zip_longest
from typing import Any, NamedTuple

import numpy as np

from mrsbe_cli.arrays import Ints

MOST_EXAMPLES = 5
_BATCH = 4096


class What(NamedTuple):
    """The thing that has changed, such as `task 5`, or robot 1's `4 -> 5`."""

    name: str
    robot: int | None = None
    label: int = 0
    """For a robot or a task that only one side has, its label there."""

    def __str__(self) -> str:
        return self.name if self.robot is None else f"robot {self.robot}: {self.name}"


class Example(NamedTuple):
    """One change: its values `a` and `b`, which are None where a file has no such thing."""

    what: What
    a: Any
    b: Any
    line_a: int | None
    line_b: int | None


class Members(NamedTuple):
    """Rows that have changed, the largest change first, and the function that describes some."""

    rows: Ints
    describe: Callable[[Ints], Iterable[Example]]

    def examples(self, most: int | None = None) -> Iterator[Example]:
        rows = self.rows[:most]
        for start in range(0, len(rows), _BATCH):
            yield from self.describe(rows[start : start + _BATCH])


class Shift(NamedTuple):
    """The range of a change in times, from a to b. It has no `percent` if a time was 0."""

    least: int
    most: int
    percent: tuple[float, float] | None

    @classmethod
    def between(cls, old: Ints, new: Ints) -> "Shift":
        sizes, has_grown = distances(old, new), new > old
        rises, falls = sizes[has_grown], sizes[~has_grown]
        least = -int(falls.max()) if len(falls) else int(rises.min())
        most = int(rises.max()) if len(rises) else -int(falls.min())
        if not old.all():
            return cls(least, most, None)
        percent = np.where(has_grown, 100.0, -100.0) * sizes / old
        return cls(least, most, (float(percent.min()), float(percent.max())))


def distances(old: Ints, new: Ints) -> Ints:
    """Give how far times lie apart, without the negative numbers that their type cannot hold."""
    apart: Ints = np.maximum(old, new) - np.minimum(old, new)
    return apart


class Group(NamedTuple):
    """The changes of one kind for a robot or a pair of them, or for no robot in particular."""

    robots: tuple[int, ...]
    parts: Sequence[Members]
    """For moves and collisions, those that were removed and those that were added."""
    shift: Shift | None = None

    @property
    def total(self) -> int:
        return sum(len(part.rows) for part in self.parts)

    @property
    def weight(self) -> int:
        """What orders the groups: the largest change of a time, or else the number of changes."""
        return max(-self.shift.least, self.shift.most) if self.shift else self.total

    def examples(self, most: int) -> list[Example]:
        return _in_turns((part.examples(most) for part in self.parts), most)

    def all_changes(self) -> Iterator[Example]:
        return chain.from_iterable(part.examples() for part in self.parts)


class Change(NamedTuple):
    """All changes of one kind. The weightiest group comes first."""

    kind: str
    groups: list[Group]

    @classmethod
    def of(cls, kind: str, groups: Iterable[Group]) -> "Change":
        filled = (group for group in groups if group.total)
        return cls(kind, sorted(filled, key=lambda group: -group.weight))

    @property
    def total(self) -> int:
        return sum(group.total for group in self.groups)

    @property
    def examples(self) -> list[Example]:
        """A few changes, with at least one from each group."""
        most = max(MOST_EXAMPLES, len(self.groups))
        examples = _in_turns((group.examples(MOST_EXAMPLES) for group in self.groups), most)
        if self.groups[0].shift:
            examples.sort(key=lambda example: -abs(example.b - example.a))
        return examples


def _in_turns(sources: Iterable[Iterable[Example]], most: int) -> list[Example]:
    return list(islice(filter(None, chain.from_iterable(zip_longest(*sources))), most))
