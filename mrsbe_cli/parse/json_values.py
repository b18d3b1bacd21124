"""JSON values that stand somewhere in a text, such as a log. Each object keeps its line."""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.findings.finding import Finding

_STRING = r'"[^"\\\n]*+(?:\\.[^"\\\n]*+)*+"?'
_OPENS_A_LINE = r'(?m)^[ \t]*+(?=(?:\[\s*+)?\{\s*+")(?=(.*))'


class JsonObject(dict[str, Any]):
    line: int


class Value(NamedTuple):
    """A decoded value, and where it stands. Its numbers are strings, so that no digit is lost."""

    content: Any
    line: int
    start: int
    stop: int


class JsonText:
    """Decodes parts of a text. A fault raises InvalidFileError, with `help` as its help."""

    def __init__(self, path: str, text: str, help: str) -> None:
        self.text, self._path, self._help = text, path, help
        self._counted = 0, 1

    def line_at(self, at: int) -> int:
        """Count lines from the place that was last asked about, which is usually just before."""
        known, line = self._counted if at >= self._counted[0] else (0, 1)
        self._counted = at, line + self.text.count("\n", known, at)
        return self._counted[1]

    def refusal(self, message: str, at: int) -> InvalidFileError:
        start = self.text.rfind("\n", 0, at) + 1
        source, column = self.text[start:].partition("\n")[0], at - start + 1
        finding = Finding("syntax", "error", message, self.line_at(at), column, self._help)
        finding = finding._replace(source=source, spans=((column - 1, column),))
        return InvalidFileError(self._path, finding)

    def _openings(self, start: int) -> Iterator[tuple[int, int]]:
        """Give the place and line of each object, in the order in which the decoder ends them."""
        opened = []
        for token in re.compile(_STRING + "|[{}]").finditer(self.text, start):
            if token[0] == "{":
                opened.append((token.start(), self.line_at(token.start())))
            elif token[0] == "}":
                yield opened.pop()

    def decode(self, start: int) -> Value:
        line, openings = self.line_at(start), self._openings(start)

        def make_object(pairs: list[tuple[str, Any]]) -> JsonObject:
            made = JsonObject(pairs)
            at, made.line = next(openings)
            if len(made) < len(pairs):
                raise self.refusal("this object repeats a key", at)
            return made

        decoder = json.JSONDecoder(object_pairs_hook=make_object, parse_int=str, parse_float=str)
        try:
            content, stop = decoder.raw_decode(self.text, start)
        except json.JSONDecodeError as error:
            raise self.refusal(f"this is not valid JSON: {error.msg}", error.pos) from None
        except RecursionError:
            raise self.refusal("the JSON is nested too deeply", start) from None
        if extra := re.compile(r"\s*[],}]").match(self.text, stop):
            raise self.refusal("this is not valid JSON: Extra data", extra.end() - 1)
        return Value(content, line, start, stop)

    def object_with(self, key: str) -> Value:
        """Decode the object around a pattern, or else whatever the text starts with."""
        opened, found = [len(self.text) - len(self.text.lstrip())], re.search(key, self.text)
        for token in re.finditer(_STRING + "|[{}]", self.text[: found.start() if found else 0]):
            if token[0] == "{":
                opened.append(token.start())
            elif token[0] == "}" and len(opened) > 1:
                opened.pop()
        return self.decode(opened[-1])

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


def records_in(value: Value) -> list[JsonObject]:
    """Turn a list of records, one record, or a data frame in any of pandas' forms into records."""
    content = value.content
    if isinstance(content, dict):
        content = _rows_of_frame(content)
    records = []
    for item in content if isinstance(content, list) else []:
        records.append(JsonObject(item if isinstance(item, dict) else {}))
        records[-1].line = getattr(item, "line", value.line)
    return records


def _rows_of_frame(frame: dict[str, Any]) -> list[Any]:
    if isinstance(frame.get("columns"), list) and isinstance(frame.get("data"), list):
        names = list(map(str, frame["columns"]))
        return [dict(zip(names, _cells(row).values(), strict=False)) for row in frame["data"]]
    if all(key.isdigit() for key in frame):
        return list(frame.values())
    if 2 * sum(bool(_cells(column)) for column in frame.values()) <= len(frame):
        return [frame]
    rows: dict[object, dict[str, Any]] = {}
    for name, column in frame.items():
        for index, cell in _cells(column).items():
            rows.setdefault(index, {})[name] = cell
    return list(rows.values())


def _cells(column: Any) -> dict[Any, Any]:
    if isinstance(column, list):
        return dict(enumerate(column))
    return column if isinstance(column, dict) else {}
