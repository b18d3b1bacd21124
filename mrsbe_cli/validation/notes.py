"""What is legal in an instance, but looks unintended. A note is no finding, and names no cause."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Ints
from mrsbe_cli.findings.registry import explanation_of
from mrsbe_cli.model.distances import LARGEST_INT32, pairs_of_moves
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.text import count

_LEAST_PAIRS = 20
# Unrelated times get about half of the pairs right. Real files get all of them.
_LEAST_SHARE_RIGHT = 0.7


class Note(NamedTuple):
    """A fact about an instance that its author may not have intended: its name, and the fact."""

    note: str
    message: str


Observe = Callable[[Graph], str | None]


class NoteKind(NamedTuple):
    """One kind of note, as the decorator `note` records it."""

    name: str
    summary: str
    example: str
    observe: Observe

    @property
    def explanation(self) -> str:
        return explanation_of(self.observe, self.summary)


NOTES: dict[str, NoteKind] = {}


def note(name: str, summary: str, *, example: str) -> Callable[[Observe], Observe]:
    """Make a note of a function that returns its message, or None."""

    def register(observe: Observe) -> Observe:
        NOTES[name] = NoteKind(name, summary, example, observe)
        return observe

    return register


def notes_on(graph: Graph) -> tuple[Note, ...]:
    """Look over an instance whose rows are sound."""
    messages = {name: kind.observe(graph) for name, kind in NOTES.items()}
    return tuple(Note(name, message) for name, message in messages.items() if message)


def _percent(part: int, whole: int) -> str:
    """Round down, so that 100% means all."""
    return f"{100 * part // whole}%"


def _zeros(times: Ints) -> int:
    return len(times) - int(np.count_nonzero(times))


def _do_most_moves_take_no_time(graph: Graph) -> bool:
    return 2 * _zeros(graph.data.ivs.time) > len(graph.data.ivs.time)


@note("zero-times", "Most moves take no time, or a task takes none.", example="IV 8 0")
def zero_times(graph: Graph) -> str | None:
    """Starts and terminals are not counted, since they often take none."""
    travel, v_nodes = graph.data.ivs.time, graph.data.v_nodes
    facts = []
    if _do_most_moves_take_no_time(graph):
        facts.append(f"{_percent(_zeros(travel), len(travel))} of the moves take no time")
    if idle := _zeros(v_nodes.time[v_nodes.label >= graph.first_task]):
        verb = "takes" if idle == 1 else "take"
        facts.append(f"{idle:,} of {count(graph.tasks, 'task')} {verb} no time")
    return ", and ".join(facts) or None


@note("huge-time", "A time is past 2^31-1.", example="IV 8 18446744073709550015")
def huge_time(graph: Graph) -> str | None:
    """The format author's reader overflows on it. It may be a negative number that wrapped round,
    or a stand-in for a move that is forbidden."""
    tables = [table for table in (graph.data.v_nodes, graph.data.ivs) if len(table.time)]
    worst = max(tables, key=lambda table: int(table.time.max()))
    if (largest := int(worst.time.max())) <= LARGEST_INT32:
        return None
    huge = sum(int(np.count_nonzero(table.time > LARGEST_INT32)) for table in tables)
    node = graph.describe(int(worst.label[worst.time.argmax()]))
    return (
        f"{count(huge, 'time')} {'is' if huge == 1 else 'are'} past 2^31-1, where the format "
        f"author's reader overflows; {node} takes {largest:,}"
    )


@note(
    "no-collisions",
    "Robots share tasks, and no collision is listed.",
    example="COLLISION_DESCRIPTION_SECTION:\nENABLER_DESCRIPTION_SECTION:",
)
def no_collisions(graph: Graph) -> str | None:
    """A solver will let the robots work side by side anywhere. An instance of one task gets no
    note, since it has no two tasks that could collide."""
    if len(graph.data.collisions.node1) or graph.tasks < 2:
        return None
    robots_by_task = np.bincount(graph.moves.reach[1])
    if shared := int(np.count_nonzero(robots_by_task > 1)):
        return f"robots share {shared:,} of {graph.tasks:,} tasks, and no collision is listed"
    return None


@note(
    "odd-travel-times",
    "Travel times do not grow with distance.",
    example="IV 8 1794   # between two neighbours\nIV 9 40     # across the panel",
)
def odd_travel_times(graph: Graph) -> str | None:
    """A sample of each robot's moves between tasks is compared in pairs, of which one move is over
    half as long again as the other. The note appears if the longer takes more time in under 70% of
    the pairs. Coordinates that tell no places apart give no pairs."""
    if _do_most_moves_take_no_time(graph):
        return None  # `zero-times` says more about these.
    robots, is_right = pairs_of_moves(graph)
    pairs, right = np.bincount(robots), np.bincount(robots, weights=is_right).astype(int)
    if _is_odd(int(right.sum()), len(robots)):
        return _odd_times_message(int(right.sum()), len(robots), "moves")
    for robot in np.flatnonzero(pairs).tolist():
        if _is_odd(right[robot], pairs[robot]):
            return _odd_times_message(right[robot], pairs[robot], f"robot {robot}'s moves")
    return None


def _is_odd(right: int, pairs: int) -> bool:
    return pairs >= _LEAST_PAIRS and right < _LEAST_SHARE_RIGHT * pairs


def _odd_times_message(right: int, pairs: int, whose: str) -> str:
    return (
        f"the longer move takes more time in {_percent(right, pairs)} of {pairs:,} sampled pairs "
        f"of {whose}"
    )
