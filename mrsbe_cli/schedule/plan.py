"""A schedule as it was given: routes of steps, and what could not be read."""

from collections.abc import Callable, Iterable, Mapping, Sequence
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


class OtherKey(NamedTuple):
    """A JSON key beside a schedule, which may hold another one."""

    read: Callable[["Plan"], None]
    take_over: Callable[["Plan"], None] | None
    """Completes the plan that `read` has filled, if it may be checked instead of the first."""


class Plan:
    """A schedule as a reader has made it out, before it is laid over an instance."""

    def __init__(
        self, path: str, max_findings: int | None = None, tasks: range | None = None
    ) -> None:
        self.path = path
        self.tasks = tasks or range(0)
        """The labels of the instance's tasks. It is empty where a schedule is read by itself."""
        self.vertices = None if tasks is None else tasks.stop
        """The number of its V nodes, or None in that case."""
        self.routes: list[Route] = []
        self.faults = FaultLog(faults_to_keep(max_findings))
        self.lines = range(1, 1)
        """The lines that the routes stand on."""
        self.key_lines: range | None = None
        """The lines of the one key that holds them, in JSON that has others."""
        self.unread_keys: list[tuple[str, range]] = []
        """The keys of that JSON that were passed over, with their lines."""
        self.document_lines = range(1, 1)
        """The lines of the whole JSON document that the routes stand in."""
        self.other_keys: Iterable[OtherKey] = ()
        """The other keys of that document that may hold routes."""
        self.unread_lines: set[int] = set()
        """The other lines that hold text, but for those that were `understood`."""
        self.understood: set[int] = set()
        """Lines beside the routes that belong to their layout, or only repeat them."""
        self.unread = Unread()
        self.form = ""
        """For help: a layout with times, of the kind that the user has tried."""
        self.has_times = True
        self.is_retimed = False
        """Whether it had times, which the user has asked to set aside."""
        self.is_refused = False
        """Whether one fault stands for the whole file."""
        self.is_sorted_by_time = False
        """Whether only their times tell the order of the steps."""
        self.times_from: TimesFrom = "given"
        self.ends_in_deadlock = False
        """Whether the routes are cut short where their robots are stuck."""
        self.rounded = 0
        self.abbreviated: dict[int, str] = {}
        """The times whose last digits the file leaves out, with their spelling: 1.00551e+06."""
        self.remarks: list[tuple[int, str]] = []
        """The lines that may state a makespan, behind their numbers."""
        self.nearest_claims: list[tuple[int, str]] = []
        """The same for the JSON keys that state one, of those that stand nearest to the routes."""

    @property
    def own_lines(self) -> range:
        return self.key_lines or self.lines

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

    @property
    def has_only_tasks(self) -> bool:
        routes = self.labels()
        return bool(routes) and all(label in self.tasks for route in routes for label in route)

    def whole_routes(self) -> list[list[int]]:
        """List the labels of the routes that run from a start to its terminal."""
        return [route for route in self.labels() if owner_of(route) is not None]


def owner_of(labels: Sequence[int]) -> int | None:
    """Give the robot from whose start to whose terminal these labels run, if they do."""
    if labels and labels[0] % 2 == 0 and labels[-1] == labels[0] + 1:
        return labels[0] // 2
    return None


def without_ivs(routes: Sequence[Sequence[int]], vertices: int | None) -> list[list[int]]:
    """Give the V nodes of each route, for an instance with so many of them.

    With no instance, every second label is taken for an IV if those are larger than all others.
    """
    if vertices is not None:
        return [[label for label in route if label < vertices] for route in routes]
    between = [label for route in routes for label in route[1:-1:2]]
    around = [label for route in routes for label in route[::2]]
    has_odd_lengths = all(len(route) % 2 or len(route) == 2 for route in routes)
    lists_ivs = has_odd_lengths and min(between, default=0) > max(around, default=0)
    lists_ivs &= all(len(route) != 3 for route in routes)  # Between two depots stands a task.
    return [list(route[::2] if lists_ivs and len(route) > 2 else route) for route in routes]


def tasks_of(routes: Sequence[Sequence[int]], vertices: int | None) -> list[list[int]]:
    return [route[1:-1] for route in without_ivs(routes, vertices)]
