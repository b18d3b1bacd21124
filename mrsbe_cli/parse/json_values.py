"""JSON values that stand somewhere in a text, such as a log. Each object keeps its line."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import Any, NamedTuple

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.findings.rule_names import RuleName

_STRING = r'"[^"\\\n]*+(?:\\.[^"\\\n]*+)*+"?'
_OPENS_A_LINE = r'(?m)^[ \t]*+(?=(?:\[\s*+)?\{\s*+")(?=(.*))'


class JsonObject(dict[str, Any]):
    """A decoded object, which knows where it and its keys stand."""

    line: int
    _spans: dict[str, tuple[int, int]] | None = None

    def place(self, line: int, key_lines: list[int], last_line: int) -> None:
        """Record the lines of its braces and its keys. A value ends above whatever follows it."""
        self.line = line
        spans = (
            (first_line, max(first_line, later - 1))
            for first_line, later in pairwise([*key_lines, last_line])
        )
        self._spans = dict(zip(self, spans, strict=True))

    def lines_of(self, key: str) -> tuple[int, int]:
        """Give the first and the last line of a member."""
        return self._spans[key] if self._spans else (self.line, self.line)


class Value(NamedTuple):
    """A decoded value, and where it stands. Its numbers are strings, so that no digit is lost."""

    content: Any
    line: int
    start: int
    stop: int


class JsonText:
    """Decodes parts of a text. A fault raises InvalidFileError, with `help` as its help."""

    def __init__(self, path: str, text: str, help: str, first_line: int = 1) -> None:
        self.text, self._path, self._help = text, path, help
        self._top = self._counted = 0, first_line

    def line_at(self, at: int) -> int:
        """Count lines from the place that was last asked about, which is usually just before."""
        known, line = self._counted if at >= self._counted[0] else self._top
        self._counted = at, line + self.text.count("\n", known, at)
        return self._counted[1]

    def refusal(self, message: str, at: int) -> InvalidFileError:
        start = self.text.rfind("\n", 0, at) + 1
        source, column = self.text[start:].partition("\n")[0], at - start + 1
        finding = Finding(
            RuleName.SYNTAX.value, "error", message, self.line_at(at), column, self._help
        )
        finding = finding._replace(source=source, spans=((column - 1, column),))
        return InvalidFileError(self._path, finding)

    def _objects(self, start: int) -> Iterator[tuple[int, list[int]]]:
        """Give each object's place and lines, in the order in which the decoder ends them.

        The lines are those of its opening brace, of its keys, and of its closing brace.
        """
        opened: list[tuple[int, list[int]]] = []
        for token in re.compile(rf"{_STRING}(\s*+:)?|[{{}}]").finditer(self.text, start):
            is_key = token[1] is not None
            if token[0] == "{":
                opened.append((token.start(), []))
            if is_key or token[0] in "{}":
                opened[-1][1].append(self.line_at(token.start()))
            if token[0] == "}":
                yield opened.pop()

    def decode(self, start: int, may_be_nested: bool = False) -> Value:
        """Decode the value at a place. Unless it `may_be_nested`, no further JSON may follow it."""
        line, objects = self.line_at(start), self._objects(start)

        def make_object(pairs: list[tuple[str, Any]]) -> JsonObject:
            made = JsonObject(pairs)
            at, (first_line, *key_lines, last_line) = next(objects)
            if len(made) < len(pairs):
                raise self.refusal("this object repeats a key", at)
            made.place(first_line, key_lines, last_line)
            return made

        decoder = json.JSONDecoder(object_pairs_hook=make_object, parse_int=str, parse_float=str)
        try:
            content, stop = decoder.raw_decode(self.text, start)
        except json.JSONDecodeError as error:
            raise self.refusal(f"this is not valid JSON: {error.msg}", error.pos) from None
        except RecursionError:
            raise self.refusal("the JSON is nested too deeply", start) from None
        extra = re.compile(r"\s*[],}]").match(self.text, stop)
        if extra and not may_be_nested:
            raise self.refusal("this is not valid JSON: Extra data", extra.end() - 1)
        return Value(content, line, start, stop)

    def _open_braces(self, start: int, stop: int) -> list[int]:
        opened = []
        for token in re.compile(_STRING + "|[{}]").finditer(self.text, start, stop):
            if token[0] == "{":
                opened.append(token.start())
            elif token[0] == "}" and opened:
                opened.pop()
        return opened

    def object_with(self, key: str, start: int = 0) -> Value:
        """Decode the next object around a pattern, or else whatever stands at the start."""
        first, found = (re.compile(pattern).search(self.text, start) for pattern in (r"\S", key))
        opened = self._open_braces(start, found.start() if found else start)
        at = opened[-1] if opened else first.start() if first else start
        is_a_member = self.text[start:at].rstrip().endswith((":", "[", ","))
        return self.decode(at, may_be_nested=is_a_member)

    def outermost_around(self, value: Value) -> Value:
        """Decode the whole document that holds a value. A log's stray brace leaves the value."""
        if opened := self._open_braces(0, value.start):
            with suppress(InvalidFileError):
                return self.decode(opened[0], may_be_nested=True)
        return value

    def values_with(self, key: str) -> Iterator[Value]:
        """Decode the objects, and lists of them, that start a line and may hold a pattern."""
        stop = 0
        for opening in re.finditer(_OPENS_A_LINE, self.text):
            is_whole_line = opening[1].rstrip().endswith(("}", "]"))
            if opening.end() >= stop and (not is_whole_line or re.search(key, opening[1])):
                yield (value := self.decode(opening.end()))
                stop = value.stop

    def lines_around(self, values: list[Value]) -> Iterator[tuple[int, str]]:
        """Give the text that these values leave, line by line."""
        starts = [0, *(value.stop for value in values)]
        for start, stop in zip(starts, [*(value.start for value in values), None], strict=True):
            yield from enumerate(self.text[start:stop].split("\n"), self.line_at(start))
