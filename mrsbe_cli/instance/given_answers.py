"""Reads the answers that come with a batch of queries, and compares them with f."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Bools
from mrsbe_cli.instance.queries import USUAL_HEADER, Header
from mrsbe_cli.parse import cells, tables
from mrsbe_cli.parse.bad_line import BadLine, BadLineKind
from mrsbe_cli.text import quoted

_AS_A_WORD = {"true": True, "false": False}
_AS_A_DIGIT = r"([01])(?:\.0*)?(?:e\+00)?"
_LAST_CELL = r'[\s,;]+"?([^\s,;"]+)"?[\s,;]*$'


class GivenAnswers(NamedTuple):
    """How the answers that came with a batch compare with f."""

    total: int
    differing: int
    first_place: str | None
    is_first_true: bool
    """What f is on the first line that differs."""
    unreadable: int
    first_unreadable: tuple[str, str] | None
    """The place and the text of the first answer that could not be read."""
    uncompared_columns: list[str]
    """The columns that look like answers, under a header that has no `collides`."""


def _answer_in(word: str) -> bool | None:
    digit = re.fullmatch(_AS_A_DIGIT, word)
    return digit[1] == "1" if digit else _AS_A_WORD.get(word.lower())


def _without_spaced_moves(text: str) -> str:
    return re.sub(r"\s*(:|->)\s*", ":", text)


class AnswerReader:
    """Collects a batch's given answers, by the row of their query."""

    def __init__(self) -> None:
        self._runs: list[tuple[int, Bools | bool]] = []
        self._unreadable = 0
        self._first_unreadable: tuple[int, str] | None = None
        self._looks_like_answers: dict[str, bool] = {}

    def add_run(self, first_row: int, answers: Bools | bool) -> None:
        self._runs.append((first_row, answers))

    def take(self, text: str, header: Header | None, row: int) -> str:
        """Take the answer off the line of a query, and give the rest. Raises BadLine."""
        if header and header.width > USUAL_HEADER.width:
            self._take_cells(text, header, row)
            return text
        content = text.partition("#")[0]
        if len(cells.loose_words(_without_spaced_moves(content))) != USUAL_HEADER.width + 1:
            return text
        last = re.search(_LAST_CELL, content)
        # Under a header of four names, a fifth number may be the index of a data frame.
        if not last or (header and last[1].lower() not in _AS_A_WORD):
            return text
        if (answer := _answer_in(last[1])) is None:
            message = f"a query has 4 fields, and the fifth, {quoted(last[1])}, is no answer"
            raise BadLine(BadLineKind.WIDTH, message, 4, "write an answer as true, false, 1 or 0")
        self.add_run(row, answer)
        return content[: last.start()]

    def _take_cells(self, text: str, header: Header, row: int) -> None:
        if text.lstrip().startswith("#") and not cells.error_value(text):
            return
        line, found = _without_spaced_moves(text), list[str]()
        with suppress(BadLine):  # The query's reader says what is wrong with such a row.
            found, _ = tables.row_under(header.width, header.order, line, tables.separator_in(line))
        for at, name in header.others:
            if not (word := found[at].strip() if at < len(found) else ""):
                continue
            answer = _answer_in(word)
            if at == header.answer and answer is not None:
                self.add_run(row, answer)
            elif at == header.answer:
                self._unreadable += 1
                self._first_unreadable = self._first_unreadable or (row, word)
            elif header.answer is None and name not in tables.INDEX_COLUMNS:
                so_far = self._looks_like_answers.get(name, True)
                self._looks_like_answers[name] = so_far and answer is not None

    def compare(self, answers: Bools, place_of: Callable[[int], str]) -> GivenAnswers | None:
        """Hold the given answers against f's. None if nothing looked like an answer."""
        columns = [name for name, is_so in self._looks_like_answers.items() if is_so]
        if not (self._runs or self._unreadable or columns):
            return None
        given, total = answers.copy(), 0
        for row, run in self._runs:
            size = 1 if isinstance(run, bool) else len(run)
            given[row : row + size] = run
            total += size
        rows = np.flatnonzero(given != answers)
        place, is_true = None, False
        if len(rows):
            place, is_true = place_of(int(rows[0])), bool(answers[rows[0]])
        unreadable = self._first_unreadable
        where = (place_of(unreadable[0]), unreadable[1]) if unreadable else None
        return GivenAnswers(total, len(rows), place, is_true, self._unreadable, where, columns)
