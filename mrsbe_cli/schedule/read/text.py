"""A schedule file as the layouts see it, and what a layout says about it."""

from collections.abc import Callable, Iterable, Sequence
from enum import IntEnum
from typing import NamedTuple

from mrsbe_cli.schedule.read.json_text import JsonText
from mrsbe_cli.schedule.read.lines import Line, is_route, lines_of_text


class ScheduleText:
    """A file's JSON values, and the lines that they leave."""

    def __init__(self, raw: list[str]) -> None:
        self.raw = raw
        self.json = JsonText("\n".join(raw))
        self.values = list(self.json.values())
        parts, at = [], 0
        for value in (value for value in self.values if not value.error):
            line_ends = "\n" * self.json.text.count("\n", value.start, value.stop)
            parts += [self.json.text[at : value.start], " ", line_ends]
            at = value.stop
        self.without_json = "".join([*parts, self.json.text[at:]]).split("\n") if parts else raw
        self.lines = lines_of_text(self.without_json)
        self.read_lines: set[int] = set()
        """The lines that a layout has read. All others count as unread."""
        self.read_values: set[int] = set()
        """The same for the JSON values, by their `start`."""

    def mark_read(self, lines: Iterable[Line]) -> None:
        self.read_lines.update(number for line in lines for number in line.numbers)


class Rank(IntEnum):
    """Which layouts are tried first."""

    TIMED = 0
    WHOLE_ROUTES = 1
    """Without times, and with a route from a start to its terminal."""
    OTHER = 2

    @classmethod
    def of(cls, has_times: bool, routes: Iterable[Sequence[str]]) -> "Rank":
        if has_times:
            return cls.TIMED
        return cls.WHOLE_ROUTES if any(map(is_route, routes)) else cls.OTHER


class FoundLayout(NamedTuple):
    """A place where a file has some layout."""

    rank: Rank
    line: int
    form: str
    """For help: how to write times in this layout."""
    read: Callable[[], None]
    """Fills the plan, and marks in the text what it has read. Raises Refusal."""
