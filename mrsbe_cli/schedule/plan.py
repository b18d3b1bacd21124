"""A schedule as it was given: routes of steps, and what could not be read."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, SupportsIndex

from mrsbe_cli.parse.fault_log import FaultLog, faults_to_keep
from mrsbe_cli.schedule.unread import Unread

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

    @property
    def labels(self) -> list[int]:
        """The labels that could be read."""
        return [step.node for step in self.steps if step]


class Claim(NamedTuple):
    """A makespan that a file states."""

    line: int
    number: str


class Plan:
    """A schedule as a reader has made it out, before it is laid over an instance."""

    def __init__(
        self,
        path: str,
        max_findings: int | None = None,
        tasks: range | None = None,
        retime: bool = False,
    ) -> None:
        self.path = path
        self.tasks = range(0) if tasks is None else tasks
        """The labels of the instance's tasks. It is empty where a schedule is read by itself."""
        self.robots = range(self.tasks.start // 2)
        self.retime = retime
        """Whether the user has asked to set any times aside."""
        self.routes: list[Route] = []
        self.faults = FaultLog(faults_to_keep(max_findings))
        self.lines = range(1, 1)
        """From the first line of the routes to their last."""
        self.unread = Unread()
        self.claims: list[Claim] = []
        self.form = ""
        """For help: how to write times in the layout that is nearest to the file's."""
        self.has_times = True
        self.is_retimed = False
        """Whether it had times, which were set aside."""
        self.is_refused = False
        """Whether one fault stands for the whole file."""
        self.is_sorted_by_time = False
        """Whether only their times tell the order of the steps."""
        self.times_from: TimesFrom = "given"
        self.depots_added = False
        """Whether the routes listed only tasks."""
        self.ends_in_deadlock = False
        """Whether the routes are cut short where their robots are stuck."""
        self.rounded = 0
        self.abbreviated: dict[int, str] = {}
        """The times whose last digits the file leaves out, with their spelling: 1.00551e+06."""

    def labels(self) -> list[list[int]]:
        """List the labels that could be read, for each route that has any."""
        return [labels for route in self.routes if (labels := route.labels)]

    def are_tasks(self, words: Iterable[str]) -> bool:
        """Whether there are words, and all are labels of tasks, which no table's cells are."""
        are_tasks = False
        for word in words:
            are_tasks = word.isdecimal() and len(word) < 20 and int(word) in self.tasks
            if not are_tasks:
                break
        return are_tasks


def owner_of(labels: Sequence[int]) -> int | None:
    """Give the robot from whose start to whose terminal these labels run, if they do."""
    if labels and labels[0] % 2 == 0 and labels[-1] == labels[0] + 1:
        return labels[0] // 2
    return None
