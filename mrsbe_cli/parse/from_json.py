"""Reads the JSON that `mrsbe parse` prints."""

import json
import os
import re
from collections import Counter
from contextlib import suppress
from functools import partial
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
_NUMBER = rb"[ \t\r\n]*+(?:0|[1-9][0-9]{0,18}+)[ \t\r\n]*+"


def is_json(head: bytes) -> bool:
    return bool(re.match(rb'\s*\{\s*("|\}|$)', head)) and not has_parts_of_an_instance(head)


def read_json(source: Source) -> tuple[InstanceData, int]:
    """Give the instance, and how many keys of the document have no place in it."""
    document = _JsonDocument(source)
    document.check_header()
    return _as_data(document), len(document.values.keys() - set(_KEYS))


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


class _JsonDocument:
    """A decoded document, which can say on which line a key or a row stands."""

    def __init__(self, source: Source) -> None:
        self._path, self._text = source.name, ""
        self._tables: dict[str, Ints] = {}
        text = b"".join(source.parts())
        # As Python lists, the rows would take nine times the size of the file.
        for key, width in _WIDTHS.items():
            row = rb"\s*+\[%s\]\s*+" % b",".join([_NUMBER] * width)
            table = rb'("%s"\s*+:\s*+)\[(%s(?:,%s)*+)\]' % (key.encode(), row, row)
            text = re.sub(table, partial(self._take_out, width), text)
        try:
            self._text = text.decode()
            self.values: dict[str, Any] = json.loads(self._text, object_pairs_hook=self._object)
        except UnicodeDecodeError:
            raise self._refusal("the JSON is not UTF-8") from None
        except json.JSONDecodeError as error:
            raise self._refusal(f"this is not valid JSON: {error.msg}", error.pos) from None
        except (RecursionError, ValueError):
            raise self._refusal("the JSON is nested too deeply, or has an endless number") from None

    def _take_out(self, width: int, table: re.Match[bytes]) -> bytes:
        """Read a table of plain numbers with NumPy, and leave a token and its line ends."""
        numbers = np.fromstring(table[2].translate(None, b"[]"), np.uint64, sep=",")
        self._tables[token := os.urandom(16).hex()] = narrow(numbers).reshape(-1, width)
        return b'%s"%s"%s' % (table[1], token.encode(), b"\n" * table[2].count(b"\n"))

    def _object(self, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        for key, times in Counter(key for key, _ in pairs).items():
            if times > 1:
                raise self._refusal(f"the key {quoted(key)} is repeated", self._place_of(key))
        return dict(pairs)

    def _refusal(self, message: str, at: int = 0, rule: str = RuleName.SYNTAX) -> InvalidFileError:
        help = "`mrsbe parse FILE --format json` prints the JSON that is read"
        line = self._text.count("\n", 0, at) + 1
        return InvalidFileError(self._path, Finding(str(rule), "error", message, line, help=help))

    def _place_of(self, key: str, rows_before: int = 0) -> int:
        """Find where the value of a key begins, or a later one of its rows."""
        found = re.search(rf'"{re.escape(key)}"\s*:\s*\[?\s*', self._text)
        at, skip = found.end() if found else 0, json.JSONDecoder().raw_decode
        with suppress(ValueError, IndexError):  # An inner object may have had that key first.
            for _ in range(rows_before):
                at = skip(self._text, at)[1]
                while self._text[at] in ", \t\r\n":
                    at += 1
        return at

    def check_header(self) -> None:
        values = self.values

        def refusal(key: str, problem: str) -> InvalidFileError:
            return self._refusal(f'"{key}" {problem}', self._place_of(key), RuleName.HEADER)

        if missing := [key for key in _KEYS if key not in values and key != "tasks"]:
            message = f'this JSON is not an MRSBE instance: it lacks "{missing[0]}"'
            raise self._refusal(message, rule=RuleName.FILE_TYPE)
        if problem := name_problem(values["name"]):
            raise refusal("name", problem)
        for key in ("robots", "vertices"):
            if not _is_whole(values[key]) or not values[key]:
                raise refusal(key, "must be a count above 0")
        tasks = int(values["vertices"]) - 2 * int(values["robots"])
        if values.get("tasks", tasks) != tasks:
            raise refusal("tasks", f"must be {tasks}, which is vertices - 2 * robots")

    def rows(self, key: str) -> list[Any]:
        """Give the rows of a key, or refuse the first that has another form."""
        if not isinstance(rows := self.values[key], list):
            raise self._refusal(f'"{key}" must be a list of rows', self._place_of(key))
        for number, row in enumerate(rows):
            if not _fits(key, row):
                message = f'a row of "{key}" is {_ROWS[key]}, not {quoted(json.dumps(row))}'
                raise self._refusal(message, self._place_of(key, number))
        return rows

    def columns(self, key: str) -> Ints:
        if isinstance(token := self.values[key], str) and token in self._tables:
            return self._tables[token].T
        rows = [[int(number) for number in row] for row in self.rows(key)]
        return np.array(rows, np.uint64).reshape(-1, _WIDTHS[key]).T


def _as_data(document: _JsonDocument) -> InstanceData:
    robots, vertices = int(document.values["robots"]), int(document.values["vertices"])
    ivs, (owners, *edges), collisions, start_ends = map(document.columns, _WIDTHS)
    v_nodes = document.rows("v_nodes")
    labels, times = (np.array([int(row[at]) for row in v_nodes], np.uint64) for at in (0, 3))
    x, y = (np.array([float(row[at]) for row in v_nodes]) for at in (1, 2))
    enablers = ([*map(int, (task, *rest))] for task, rest in document.rows("enablers"))
    return InstanceData(
        document.values["name"],
        robots,
        vertices,
        model.VNodes(labels, x, y, times),
        model.Ivs(*ivs),
        model.Edges(*edges),
        _runs(owners, min(robots, len(start_ends[0]))),
        model.Collisions(*collisions),
        model.Enablers.from_rows(enablers),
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
