"""A schedule as it was given: routes of steps, and what could not be read."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, SupportsIndex

from mrsbe_cli.findings.fault import Fault, either
from mrsbe_cli.parse.fault_log import FaultLog, faults_to_keep
from mrsbe_cli.text import consecutive_runs, count, listing, quoted, span

Timed = tuple[tuple[tuple[int, int], ...], ...]
"""For each robot its (node, start time) pairs."""
_OneRoute = Iterable[Iterable[SupportsIndex]] | Iterable[SupportsIndex]
Routes = Mapping[Any, _OneRoute] | Iterable[_OneRoute]
TimesFrom = Literal["given", "moves-filled", "found"]
# A word ends at every sign but a decimal point, so that `0,150,2500` is three.
_WORD_WITH_A_DIGIT = re.compile(r"\d++(?:\.\d++)?(?:[eE][-+]\d++)?[^\W_]*+")
_has_text = re.compile(r"[^\W_]").search


class Unread:
    """The parts of a schedule file that were not read."""

    def __init__(self) -> None:
        self.lines: set[int] = set()
        """Every line with such text."""
        self.log: set[int] = set()
        """The lines above a timed schedule. Like comments and fields, they are not counted."""
        self.comments: set[int] = set()
        self.fields: dict[str, None] = {}
        """The further fields of steps that have a start."""
        self.words_by_line: Counter[int] = Counter()
        self.words_by_key: Counter[str] = Counter()
        """For each JSON key or column, how many of its words have a digit."""
        self._first_line: int | None = None

    def add_text(self, text: str, line: int, is_log: bool = False) -> None:
        if _has_text(text):
            self.lines.add(line)
            if is_log:
                self.log.add(line)
            else:
                self.words_by_line[line] += self._count(text, line)

    def add_comment(self, line: int) -> None:
        self.lines.add(line)
        self.comments.add(line)

    def add_key(self, name: str, text: str, lines: range) -> None:
        self.lines.update(lines)
        self.words_by_key[name] += self._count(text, lines.start)

    def _count(self, text: str, line: int) -> int:
        words = _WORD_WITH_A_DIGIT.subn("", text)[1]
        if words:
            self._first_line = min(self._first_line or line, line)
        return words

    def fault(self, tasks: int, form: str) -> Fault | None:
        """Object if enough words hold a digit to give each task a time."""
        words = self.words_by_line.total() + self.words_by_key.total()
        if words < max(tasks, 1):
            return None
        places = [lines_in_words(+self.words_by_line), _names("under", +self.words_by_key)]
        message = (
            f"{count(words, 'word')} with digits {'was' if words == 1 else 'were'} not read, "
            f"{' and '.join(filter(None, places))}; any times or routes there were not checked"
        )
        help = either(
            f"if they are times or routes, keep one schedule in the file, and {form}",
            "if they are only a log, add `--ignore unused-numbers`",
        )
        return Fault(message, self._first_line, (), help)

    def describe(self) -> str:
        """Name all that was passed over."""
        parts = [
            self.log and f"the text above the schedule, {lines_in_words(self.log)}",
            self.words_by_line and f"the text {lines_in_words(self.words_by_line)}",
            self.comments and count(len(self.comments), "comment"),
            _names("the values under", self.words_by_key),
            _names("each step's", self.fields),
        ]
        return "; ".join(part for part in parts if isinstance(part, str) and part)


def _names(lead: str, names: Collection[str]) -> str:
    return f"{lead} {listing(map(quoted, names), len(names), 4)}" if names else ""


def lines_in_words(lines: Collection[int]) -> str:
    """Say where some lines are, as `on lines 1 to 4, 9`."""
    runs = consecutive_runs(sorted(lines))
    spans = listing((span(run[0], run[-1]) for run in runs), len(runs), 4)
    return f"on line{'s' if len(lines) > 1 else ''} {spans}" if lines else ""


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
