"""Reads the answers that come with a batch of queries, and compares them with f."""

import re
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Bools, Ints
from mrsbe_cli.errors import ReadError
from mrsbe_cli.instance.queries import (
    USUAL_HEADER,
    Header,
    Query,
    cells_of_query,
    read_query,
    with_tight_moves,
)
from mrsbe_cli.model.data import RowLines
from mrsbe_cli.parse import tables
from mrsbe_cli.parse.cells import error_value, loose_words
from mrsbe_cli.text import quoted

_AS_A_WORD = {"true": True, "false": False}
_AS_A_DIGIT = r"([01])(?:\.0*)?(?:e\+00)?"
_LAST_CELL = r'[\s,;]+"?([^\s,;"]+)"?[\s,;]*$'


class GivenAnswers(NamedTuple):
    """How the answers that came with a batch compare with f."""

    total: int
    """How many could be read."""
    rows: dict[str, Ints]
    """The queries whose answer is `differing`, `empty` or `unreadable`."""
    path: str
    lines: RowLines

    @property
    def has_wrong_ones(self) -> bool:
        return any(map(len, self.rows.values()))

    def place_of(self, row: int) -> str:
        return f"{self.path}:{self.lines[int(row)]}"


def _answer_in(word: str) -> bool | None:
    digit = re.fullmatch(_AS_A_DIGIT, word)
    return digit[1] == "1" if digit else _AS_A_WORD.get(word.lower())


class AnswerReader:
    """Collects a batch's given answers, by the row of their query."""

    def __init__(self) -> None:
        self._runs: list[tuple[int, Bools | bool]] = []
        self._empty: list[int] = []
        self._unreadable: list[int] = []
        self._looks_like_answers: dict[str, bool] = {}

    def _add_word(self, row: int, word: str) -> None:
        if (answer := _answer_in(word)) is not None:
            self.add_run(row, answer)
        else:
            (self._unreadable if word else self._empty).append(row)

    def add_run(self, first_row: int, answers: Bools | bool) -> None:
        self._runs.append((first_row, answers))

    def take(self, text: str, header: Header | None, row: int) -> Query | None:
        """Read the query on a line, and keep the answer beside it. Raises BadLine."""
        if header and header.width > USUAL_HEADER.width:
            if query := read_query(text, header):
                self._take_cells(text, header, row)
            return query
        content = text.partition("#")[0]
        has_five_words = len(loose_words(with_tight_moves(content))) == USUAL_HEADER.width + 1
        last = re.search(_LAST_CELL, content) if has_five_words else None
        # Under a header of four names, a fifth number may be the index of a data frame.
        if not last or (header and last[1].lower() not in _AS_A_WORD):
            return read_query(text, header)
        if query := read_query(content[: last.start()], header):
            self._add_word(row, last[1])
        return query

    def _take_cells(self, text: str, header: Header, row: int) -> None:
        cells = cells_of_query(header, text)
        for at, name in header.others:
            word = cells[at]
            if at == header.answer:
                self._add_word(row, word if error_value(word) else word.partition("#")[0].strip())
            elif word and header.answer is None and name not in tables.INDEX_COLUMNS:
                so_far = self._looks_like_answers.get(name, True)
                self._looks_like_answers[name] = so_far and _answer_in(word) is not None

    def compare(self, answers: Bools, path: str, lines: RowLines) -> GivenAnswers | None:
        """Hold the given answers, if any, against f's. Raises ReadError for a column in doubt."""
        for name in (name for name, is_so in self._looks_like_answers.items() if is_so):
            help = "if it holds yours, name it `collides`; if not, leave it out"
            raise ReadError(path, f"the column {quoted(name)} looks like answers; {help}")
        if not (self._runs or self._empty or self._unreadable):
            return None
        given, total = answers.copy(), 0
        for row, run in self._runs:
            size = 1 if isinstance(run, bool) else len(run)
            given[row : row + size] = run
            total += size
        rows = {
            "differing": np.flatnonzero(given != answers),
            "empty": np.array(self._empty, np.intp),
            "unreadable": np.array(self._unreadable, np.intp),
        }
        return GivenAnswers(total, rows, path, lines)
