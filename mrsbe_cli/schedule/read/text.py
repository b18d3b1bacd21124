"""A schedule file as the layouts see it: its JSON values, its other lines, and what was read."""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import IntEnum
from typing import Any, NamedTuple, cast

from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.schedule.read.finish import Refusal
from mrsbe_cli.schedule.read.lines import Line, is_route, lines_of_text, split_comment

# Numbers stay strings, so that no digit is lost.
_AS_WORDS: dict[str, Any] = {"parse_int": str, "parse_float": str, "parse_constant": str}
_decode = json.JSONDecoder(**_AS_WORDS).raw_decode
_OPENING = re.compile(r'\{\s*+"|\[\s*+\{\s*+"|\[\s*+\[')
_SPACES = re.compile(r"\s*+")
_BRACE_OR_STRING = re.compile(r'[{}]|"[^"\\]*+(?:\\.[^"\\]*+)*+"')


class JsonObject(dict[str, Any]):
    """A decoded object, which knows the line that it opens on."""

    line: int


class Value(NamedTuple):
    """A JSON value, or what begins as one, and where it stands."""

    content: Any
    start: int
    stop: int
    line: int
    error: Fault | None = None


class Member(NamedTuple):
    """A key with its value, or an item of a list, which has no name."""

    name: str
    start: int
    value_start: int
    stop: int


class JsonText:
    """A text that may have JSON values among its lines."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._counted = 0, 1

    def line_at(self, at: int) -> int:
        """Count lines from the place that was last asked about, which is usually near."""
        known, line = self._counted
        line += self.text.count("\n", known, at) - self.text.count("\n", at, known)
        self._counted = at, line
        return line

    def lines_between(self, start: int, stop: int) -> range:
        return range(self.line_at(start), self.line_at(stop) + 1)

    def values(self) -> Iterator[Value]:
        """Give the outermost objects and lists of lists or objects, but for those in comments."""
        at = 0
        while opening := _OPENING.search(self.text, at):
            start = opening.start()
            before = self.text[max(self.text.rfind("\n", at, start) + 1, at) : start]
            if split_comment(before)[1]:
                at = self._line_end(start)
                continue
            value = self._value_at(start)
            at = value.stop
            if not value.error or "{" in opening[0]:  # NumPy prints `[[` too.
                yield value

    def _line_end(self, at: int) -> int:
        end = self.text.find("\n", at)
        return len(self.text) if end < 0 else end

    def _value_at(self, start: int) -> Value:
        line, rest_of_line = self.line_at(start), self.text[start : self._line_end(start)]
        try:
            try:
                content, size = _decode(rest_of_line)
            except json.JSONDecodeError as error:
                # An error counts all lines above it, so a log's broken line is decoded alone.
                if error.pos < len(rest_of_line.rstrip()):
                    raise
                content, size = _decode(self.text[start:])
        except json.JSONDecodeError as error:
            message = f"this is not valid JSON: {error.msg}"
            fault = Fault(message, line + error.lineno - 1, ())
            return Value(None, start, self._line_end(start + error.pos), line, fault)
        except RecursionError:
            fault = Fault("the JSON is nested too deeply", line, ())
            return Value(None, start, len(self.text), line, fault)
        return Value(content, start, start + size, line)

    def members(self, start: int) -> Iterator[Member]:
        """Give the parts of the valid object or list at a place."""

        def past_spaces(at: int) -> int:
            return cast(re.Match[str], _SPACES.match(self.text, at)).end()

        at = start
        while self.text[at] not in "]}" and self.text[first := past_spaces(at + 1)] not in "]}":
            name, at = "", first
            if self.text[start] == "{":
                name, at = _decode(self.text, first)
                at = past_spaces(past_spaces(at) + len(":"))
            stop = _decode(self.text, at)[1]
            yield Member(name, first, at, stop)
            at = past_spaces(stop)

    def with_lines(self, start: int) -> Any:
        """Decode the valid value at a place to `JsonObject`s. Raises Refusal if keys repeat."""
        lines = self._opening_lines(start)

        def make_object(pairs: list[tuple[str, Any]]) -> JsonObject:
            made = JsonObject(pairs)
            made.line = next(lines)
            if len(made) < len(pairs):
                raise Refusal(Fault("this object repeats a key", made.line, ()))
            return made

        decoder = json.JSONDecoder(object_pairs_hook=make_object, **_AS_WORDS)
        return decoder.raw_decode(self.text, start)[0]

    def _opening_lines(self, start: int) -> Iterator[int]:
        """Give each object's first line, in the order in which the decoder ends them."""
        opened = []
        for token in _BRACE_OR_STRING.finditer(self.text, start):
            if token[0] == "{":
                opened.append(self.line_at(token.start()))
            elif token[0] == "}":
                yield opened.pop()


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
