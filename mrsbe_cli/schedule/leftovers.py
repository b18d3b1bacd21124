"""The numbers that a schedule reader passed over, and what to say about them.

Each reader hands over whatever it does not use: logs, comments and other JSON keys. Beside routes
without times these may be the times, and then "valid" would be about some other schedule.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from mrsbe_cli.text import nearest, quoted

# A date with its time of day, a clock or a version counts as one number.
_NUMBER = r"\d{4}-\d\d-\d\d[T ][\d:.,]{5,15}|\d++(?:[.:]\d++){0,2}(?:[eE][-+]?\d++)?"
_TOKEN = rf"({_NUMBER})|[^\W\d_]++"
_TIME_WORDS = (
    r"t|ts|at|st|eta|end|ends|ende|when|fin|tid|czas|aika|"
    r".*(?:start|time|timing|begin|arriv|depart|finish|clock|schedul|enter|entry|leave|"
    r"zeit|anfang|ankunft|abfahrt|temps|d[eé]but|heure|tiempo|tempo|inicio|início|inizio|llegada|"
    r"hora|tijd|время|начал|时间|時間|時刻|开始|開始|시간|시작).*"
)
_SHORTEST_RUN, _SHORTEST_LIST = 3, 6
_NUMBERS_IN_A_SHORT_LOG = 24
_MOST_NAMES = 10_000


@dataclass
class UnusedNumbers:
    """The unused numbers that stand under one name."""

    name: str
    context: str
    """The heading and the words before the first number, or the JSON keys above it."""
    line: int | None
    size: int = 0
    longest_list: int = 0
    """The most numbers in a row, with no word between them."""
    is_on_steps: bool = False

    @property
    def place(self) -> str:
        return f"under {quoted(self.name)}" if self.name else "here"

    @property
    def suggests_time(self) -> bool:
        words = re.findall(r"[^\W\d_]+", f"{self.context[-200:]} {self.name[:100]}".lower())
        return any(
            re.fullmatch(_TIME_WORDS, word) or nearest(word, ["start", "starts"], 0.75)
            for word in words
        )


class Sizes(NamedTuple):
    """How many of each thing the routes have, which is how many times would go with them."""

    robots: int
    steps: int
    v_nodes: int

    @classmethod
    def of(cls, routes: Sequence[Sequence[int]]) -> "Sizes":
        steps = sum(map(len, routes))
        between = [label for route in routes for label in route[1:-1:2]]
        around = [label for route in routes for label in route[::2]]
        lists_ivs = min(between, default=0) > max(around, default=0)
        return cls(len(routes), steps, steps - len(between) * lists_ivs)

    @property
    def tasks(self) -> int:
        return self.v_nodes - 2 * self.robots

    def fit_one_each(self, numbers: int) -> bool:
        """Whether that is a time for each step, node or task, alone or with its node and robot."""
        with_ivs = 2 * self.v_nodes - self.robots
        counts = {self.steps, self.v_nodes, self.tasks, with_ivs}
        counts |= {self.v_nodes - self.robots, with_ivs - self.robots}
        return numbers >= _SHORTEST_RUN and any(
            numbers in (width * count, width * count + self.robots)
            for count in counts
            for width in (1, 2, 3)
        )


class Leftovers:
    """Counts unused numbers by the name that stands before them."""

    def __init__(self) -> None:
        self._runs: dict[str, UnusedNumbers] = {}
        self._heading = ""
        self._last: tuple[UnusedNumbers | None, int] = None, 0
        """The run of the last number, and how many numbers in a row it has had."""

    def add_text(self, text: str, line: int) -> None:
        """Take a line of a log or a comment. Numbers with no word before them go by the heading."""
        name, before, has_numbers = self._heading, self._heading, False
        for token in re.finditer(_TOKEN, text):
            if token[1]:
                self._count(name, before, line)
                has_numbers = True
            else:
                name, before = token[0], f"{before[-200:]} {token[0]}"
                self._last = None, 0
        if text.strip() and not has_numbers and any(map(str.isalpha, text)):
            self._heading = text.strip(" \t#:=-\"'{}[],")

    def add_json(self, key: str, value: object, line: int | None, is_on_step: bool = False) -> None:
        """Take an unused key with all that is nested in it. Its numbers are still strings."""
        pending = [(key, key, value, line)]
        self._last = None, 0
        while pending:
            name, path, item, line = pending.pop()
            if isinstance(item, dict):
                self._last = None, 0
                line = getattr(item, "line", line)
                for inner, nested in reversed(item.items()):
                    # A key such as "5" or "robot_0" is an index, and names nothing.
                    is_index = any(map(str.isdigit, inner))
                    inner_path = f"{path[-200:]} {inner}"
                    pending.append((name if is_index else inner, inner_path, nested, line))
            elif isinstance(item, list):
                pending += [(name, path, nested, line) for nested in reversed(item)]
            elif isinstance(item, str):
                for _ in re.finditer(_NUMBER, item):
                    self._count(name, path, line).is_on_steps |= is_on_step

    def _count(self, name: str, context: str, line: int | None) -> UnusedNumbers:
        key = name.lower() if len(self._runs) < _MOST_NAMES else ""
        run = self._runs.get(key) or self._runs.setdefault(key, UnusedNumbers(name, context, line))
        last, in_a_row = self._last
        in_a_row = in_a_row + 1 if last is run else 1
        run.size, run.longest_list = run.size + 1, max(run.longest_list, in_a_row)
        self._last = run, in_a_row
        return run

    def evident_times(self, sizes: Sizes) -> UnusedNumbers | None:
        """The first run that has both the size and the name of a schedule's times."""
        fitting = (r for r in self._runs.values() if r.is_on_steps or sizes.fit_one_each(r.size))
        return next((run for run in fitting if run.suggests_time), None)

    def possible_times(self, sizes: Sizes) -> UnusedNumbers | None:
        """The largest run that is too long for a line of a log or a cost."""
        most_tasks = max(_SHORTEST_RUN, 2 * sizes.tasks // 3)
        long_runs = [
            run
            for run in self._runs.values()
            if run.is_on_steps
            or run.size >= most_tasks
            or (run.longest_list >= _SHORTEST_LIST and run.size != sizes.robots)
        ]
        if long_runs:
            return max(long_runs, key=lambda run: run.size)
        # Each time may have a name of its own.
        total = sum(run.size for run in self._runs.values())
        if total >= max(most_tasks, _NUMBERS_IN_A_SHORT_LOG):
            first = min(self._runs.values(), key=lambda run: run.line or 0)
            return UnusedNumbers("", "", first.line, total)
        return None
