"""Reads the JSON that `mrsbe parse` prints."""

import json
import re
from collections.abc import Iterator
from math import isfinite
from typing import Any

import numpy as np

from mrsbe_cli.arrays import Ints, narrow
from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.files.identify import has_parts_of_an_instance
from mrsbe_cli.files.source import Source
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.model import data as model
from mrsbe_cli.model.data import InstanceData
from mrsbe_cli.parse.header import name_problem
from mrsbe_cli.parse.words import LARGEST
from mrsbe_cli.text import quoted

_ROWS = {
    "v_nodes": "[label, x, y, time]",
    "iv_nodes": "[label, time]",
    "edges": "[robot, tail, iv, head]",
    "collisions": "[node, robot, node, robot]",
    "enablers": "[task, [enabler, ...]]",
    "start_end": "[robot, start, terminal]",
}
_WIDTHS = {"iv_nodes": 2, "edges": 4, "collisions": 4, "start_end": 3}
_KEYS = ("name", "robots", "tasks", "vertices", *_ROWS)
_CHUNK_CHARACTERS = 1 << 20


def is_json(head: bytes) -> bool:
    return bool(re.match(rb'\s*\{\s*("|\}|$)', head)) and not has_parts_of_an_instance(head)


def read_json(source: Source) -> tuple[InstanceData, int]:
    """The instance, and how many keys of the document have no place in it."""
    try:
        reader = _Reader(source.name, b"".join(source.parts()).decode())
    except UnicodeDecodeError:
        raise _Reader(source.name, "").refusal("the JSON is not UTF-8") from None
    try:
        values = dict(reader.members())
    except json.JSONDecodeError as error:
        raise reader.refusal(f"this is not valid JSON: {error.msg}", error.pos) from None
    except (RecursionError, ValueError):
        raise reader.refusal("the JSON is nested too deeply, or has an endless number") from None
    return reader.instance(values), len(values.keys() - set(_KEYS))


def _is_whole(value: Any) -> bool:
    is_number = type(value) is int or (type(value) is float and value.is_integer())
    return is_number and 0 <= value <= LARGEST


def _is_coordinate(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < 2**1024 and isfinite(value)


def _fits(key: str, row: Any) -> bool:
    match key, row:
        case "v_nodes", [label, x, y, time]:
            return _is_whole(label) and _is_whole(time) and _is_coordinate(x) and _is_coordinate(y)
        case "enablers", [task, [*enablers]]:
            return all(map(_is_whole, [task, *enablers]))
        case _, [*numbers]:
            return len(numbers) == _WIDTHS.get(key) and all(map(_is_whole, numbers))
    return False


class _Reader:
    """Reads the JSON member by member, so that a large table needs no object a number."""

    def __init__(self, path: str, text: str) -> None:
        self._path, self._text, self._at = path, text, 0
        self._decoder = json.JSONDecoder()
        self._starts: dict[str, int] = {}

    def refusal(
        self, message: str, at: int = 0, rule: str = RuleName.SYNTAX.value
    ) -> InvalidFileError:
        help = "`mrsbe parse FILE --format json` prints the JSON that is read"
        line = self._text.count("\n", 0, at) + 1
        return InvalidFileError(self._path, Finding(rule, "error", message, line, help=help))

    def _take(self, *signs: str) -> str:
        """Pass over the next sign if it is one of these, and over the spaces around it."""
        match = re.compile(rf"\s*([{re.escape(''.join(signs))}]?)\s*").match(self._text, self._at)
        assert match
        self._at = match.end()
        return match[1]

    def _expect(self, *signs: str) -> str:
        if not (sign := self._take(*signs)):
            raise json.JSONDecodeError(f"Expecting {' or '.join(signs)}", self._text, self._at)
        return sign

    def _value(self) -> Any:
        value, self._at = self._decoder.raw_decode(self._text, self._at)
        return value

    def members(self) -> Iterator[tuple[str, Any]]:
        if not self._take("{"):
            raise self.refusal("this JSON is not an MRSBE instance", rule=RuleName.FILE_TYPE.value)
        while True:
            if not isinstance(key := self._value(), str):
                raise json.JSONDecodeError("Expecting a key", self._text, self._at)
            if key in self._starts:
                raise self.refusal(f"the key {quoted(key)} is repeated", self._at)
            self._expect(":")
            self._starts[key] = self._at
            yield key, self._rows(key) if key in _ROWS else self._value()
            if self._expect(",", "}") == "}":
                break
        if self._at < len(self._text):
            raise json.JSONDecodeError("Extra data", self._text, self._at)

    def _rows(self, key: str) -> list[Any]:
        """Read the rows of a member: as lists, or whole numbers as arrays of many rows."""
        rows: list[Any] = []
        self._expect("[")
        is_more, careful_until = not self._take("]"), 0
        while is_more:
            if key in _WIDTHS and self._at >= careful_until:
                careful_until = self._chunk(_WIDTHS[key], rows)
            if key not in _WIDTHS or self._at < careful_until:
                start = self._at
                if not _fits(key, row := self._value()):
                    shown = quoted(self._text[start : self._at])
                    raise self.refusal(f'a row of "{key}" is {_ROWS[key]}, not {shown}', start)
                rows.append(np.array([[*map(int, row)]], np.uint64) if key in _WIDTHS else row)
            is_more = self._expect(",", "]") == ","
        return rows

    def _chunk(self, width: int, rows: list[Ints]) -> int:
        """Read many plain rows at once. Failing that, say how far to read row by row."""
        text = self._text[self._at : self._at + _CHUNK_CHARACTERS]
        last = re.search(r"\]\s*\]", text)
        text = text[: last.start() + 1 if last else text.rfind("]") + 1]
        if text and not re.search(r"[^0-9,\[\]\s]", text):
            try:
                values = np.array(json.loads(f"[{text}]"), np.uint64)
            except (ValueError, OverflowError):
                values = np.zeros(0, np.uint64)
            if values.shape[1:] == (width,):
                rows.append(narrow(values))
                self._at += len(text)
                return 0
        return self._at + len(text) + 1

    def instance(self, values: dict[str, Any]) -> InstanceData:
        if missing := [key for key in _KEYS if key not in values and key != "tasks"]:
            message = f'this JSON is not an MRSBE instance: it lacks "{missing[0]}"'
            raise self.refusal(message, rule=RuleName.FILE_TYPE.value)
        if problem := name_problem(values["name"]):
            raise self.refusal(f'"name" {problem}', self._starts["name"], "header")
        for key in ("robots", "vertices"):
            if not _is_whole(values[key]) or not values[key]:
                raise self.refusal(f'"{key}" must be a count above 0', self._starts[key], "header")
        robots, vertices = int(values["robots"]), int(values["vertices"])
        if values.get("tasks", vertices - 2 * robots) != vertices - 2 * robots:
            message = f'"tasks" must be {vertices - 2 * robots}, which is vertices - 2 * robots'
            raise self.refusal(message, self._starts["tasks"], "header")
        ivs, (owners, *edges), collisions, start_ends = (
            np.concatenate([np.zeros((0, width), np.uint8), *values[key]]).T
            for key, width in _WIDTHS.items()
        )
        nodes = (
            np.array([kind(row[at]) for row in values["v_nodes"]], dtype)
            for at, (kind, dtype) in enumerate(
                [(int, "u8"), (float, "f8"), (float, "f8"), (int, "u8")]
            )
        )
        return InstanceData(
            values["name"],
            robots,
            vertices,
            model.VNodes(*nodes),
            model.Ivs(*ivs),
            model.Edges(*edges),
            _runs(owners, min(robots, len(start_ends[0]))),
            model.Collisions(*collisions),
            model.Enablers.from_rows(
                [*map(int, (task, *rest))] for task, rest in values["enablers"]
            ),
            model.StartEnds(*start_ends),
        )


def _runs(owners: Ints, robots: int) -> tuple[model.EdgeRun, ...]:
    """A robot with no edge still has its `ROBOT:` line, above that of the first higher robot."""
    starts = np.flatnonzero(np.concatenate(([True], owners[1:] != owners[:-1]))[: len(owners)])
    runs = map(model.EdgeRun, owners[starts].tolist(), np.diff([*starts, len(owners)]).tolist())
    idle = sorted(set(range(robots)) - set(owners[starts].tolist()), reverse=True)
    ordered = []
    for run in runs:
        while idle and idle[-1] < run.robot:
            ordered.append(model.EdgeRun(idle.pop(), 0))
        ordered.append(run)
    return (*ordered, *(model.EdgeRun(robot, 0) for robot in reversed(idle)))
