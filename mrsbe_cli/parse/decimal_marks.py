"""Settles numbers such as `1,250` and `4.000` by how the rest of the file writes its numbers."""

import re

from mrsbe_cli.files import spellings
from mrsbe_cli.files.spellings import Spellings
from mrsbe_cli.parse.bulk import Piece
from mrsbe_cli.parse.simplify import OTHER_DECIMALS, THREE_DECIMALS
from mrsbe_cli.parse.words import could_be_thousands

_MOST_UNSETTLED_POINTS = 3
# Spreadsheets use these where the comma is the decimal mark, and the point marks thousands.
_SIGNS_OF_A_SHEET = (spellings.SEPARATORS[";"], spellings.TABS)

Unsettled = tuple[str, int, int]
"""A word, its line and its field."""


class DecimalMarks:
    """Notes the commas and points in coordinates and times."""

    def __init__(self) -> None:
        self._commas: list[Unsettled] = []
        self._points: list[Unsettled] = []
        self._has_decimal_comma = self._has_decimal_point = self._has_plain_time = False

    def note_coordinate(self, word: str, line: int, field: int) -> None:
        if not could_be_thousands(word):
            self._has_decimal_comma |= "," in word
            self._has_decimal_point |= "." in word
        elif "," in word:
            self._commas.append((word, line, field))

    def note_time(self, word: str, line: int, field: int) -> None:
        if "." not in word:
            self._has_plain_time = True
        elif not re.fullmatch(r"\+?\d{1,3}\.\d{3}", word):
            self._has_decimal_point = True
        elif could_be_thousands(word) and len(self._points) < _MOST_UNSETTLED_POINTS:
            self._points.append((word, line, field))

    def must_see_lines_of(self, ivs: Piece) -> bool:
        """Whether a run of IVs has times like `4.000`, of which a finding may need the words."""
        return THREE_DECIMALS in ivs.doubts and len(self._points) < _MOST_UNSETTLED_POINTS

    def note_times(self, ivs: Piece) -> None:
        with_points = sum(map(len, ivs.doubts.values()))
        self._has_plain_time |= with_points < len(ivs.columns[0])
        self._has_decimal_point |= OTHER_DECIMALS in ivs.doubts

    def ambiguous(self, seen: Spellings) -> list[Unsettled]:
        """List the numbers that the whole file leaves with two meanings."""
        if self._has_decimal_comma:
            return self._points
        is_a_sheet = any(sign in seen for sign in _SIGNS_OF_A_SHEET)
        may_mark_thousands = is_a_sheet and self._has_plain_time and not self._has_decimal_point
        return self._commas + self._points if may_mark_thousands else self._commas
