"""A schedule as it was given: routes of steps, and what could not be read."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, NamedTuple, SupportsIndex

from mrsbe_cli.parse.fault_log import FaultLog, faults_to_keep
from mrsbe_cli.schedule.leftovers import Leftovers

Timed = tuple[tuple[tuple[int, int], ...], ...]
"""For each robot its (node, start time) pairs."""
_OneRoute = Iterable[Iterable[SupportsIndex]] | Iterable[SupportsIndex]
Routes = Mapping[Any, _OneRoute] | Iterable[_OneRoute]
TimesFrom = Literal["given", "moves-filled", "found"]


class Step(NamedTuple):
    node: int
    start: int
    """In a plan without times, the step's number."""
    line: int | None
    fields: tuple[int, int] | None = None
    """Which words of the line are the node and the time, if that is known."""
    end: str = ""
    """What the file gives as its end, as it is written."""


class Route(NamedTuple):
    """A robot's steps. None stands for a robot or a step that could not be read."""

    robot: int | None
    line: int | None
    steps: list[Step | None]


class Claim(NamedTuple):
    """A makespan that the file states."""

    text: str
    line: int | None
    is_named_makespan: bool


class Plan:
    """A schedule as a reader has made it out, before it meets an instance."""

    def __init__(self, path: str, max_findings: int | None = None) -> None:
        self.path = path
        self.routes: list[Route] = []
        self.faults = FaultLog(faults_to_keep(max_findings))
        self.leftovers = Leftovers()
        self.has_times = True
        self.is_refused = False
        """Whether one syntax fault stands for the whole file."""
        self.is_sorted_by_time = False
        """Whether only their times tell the order of the steps."""
        self.times_from: TimesFrom = "given"
        self.ends_in_deadlock = False
        """Whether the routes are cut short where their robots are stuck."""
        self.rounded = 0
        self.claim: Claim | None = None

    def note_claim(self, claim: Claim) -> None:
        """Keep the claim that counts: the last one, and a makespan before a cost."""
        if not self.claim or claim.is_named_makespan >= self.claim.is_named_makespan:
            self.claim = claim
