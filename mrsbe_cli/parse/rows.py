"""The grammar of each section's rows."""

import re
from array import array

import numpy as np

from mrsbe_cli.files import spellings
from mrsbe_cli.files.keywords import COLLISION, EDGE, ENABLER, NODE
from mrsbe_cli.files.spellings import Spellings
from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse.bad_line import BadLine, BadLineKind
from mrsbe_cli.parse.bulk import Piece
from mrsbe_cli.parse.document import Document, RobotBlock
from mrsbe_cli.parse.simplify import OTHER_DECIMALS, THREE_DECIMALS, UNROUNDED
from mrsbe_cli.parse.words import (
    ambiguous,
    check_width,
    coordinate,
    could_be_thousands,
    whole_numbers,
)
from mrsbe_cli.text import quoted

ROBOT_LINE = "`ROBOT:` and the index of the robot whose edges follow"
_V_LAYOUT, _IV_LAYOUT = "V label x y time", "IV label time"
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


class RowReader:
    """Reads single rows into a document. A row that does not fit raises BadLine."""

    def __init__(self, document: Document) -> None:
        self._document, self._spellings = document, document.spellings
        self._enablers = array("Q")
        self._marks = DecimalMarks()

    def read(self, section: str, words: list[str], line: int) -> None:
        if section == NODE:
            self._node(words, line)
        elif section == EDGE:
            self._edge(words, line)
        elif section == COLLISION:
            self._collision(words, line)
        elif section == ENABLER:
            self._enabler(words, line)
        else:
            self._start_end(words, line)

    def _node(self, words: list[str], line: int) -> None:
        document, kind = self._document, words[0].upper()
        if kind == "IV":
            check_width(words, 3, "an IV node", _IV_LAYOUT)
            [label] = whole_numbers(words[1:2], self._spellings, line, 1)
            document.ivs.add_row([label, self._time(words, label, None, line)], line)
        elif kind == "V":
            check_width(words, 5, "a V node", _V_LAYOUT, BadLineKind.V_WIDTH)
            [label] = whole_numbers(words[1:2], self._spellings, line, 1)
            x = coordinate(words[2], self._spellings, line, 2)
            y = coordinate(words[3], self._spellings, line, 3)
            time = self._time(words, label, (x, y), line)
            document.v_nodes.add_row([label, time, len(document.ivs)], line)
            document.coordinates.append((x, y))
            for field in (2, 3):
                self._marks.note_coordinate(words[field], line, field)
        else:
            message = f"a node starts with V or IV, not {quoted(words[0])}"
            raise BadLine(
                BadLineKind.NOT_V_OR_IV, message, help=f"write `{_V_LAYOUT}` or `{_IV_LAYOUT}`"
            )
        self._marks.note_time(words[-1], line, len(words) - 1)
        if kind != words[0]:
            self._spellings.note(spellings.KEYWORDS, line)

    def _time(self, words: list[str], label: int, point: tuple[str, str] | None, line: int) -> int:
        """Read a node's last word. If it has a fraction, the node is set aside and refused."""
        try:
            return whole_numbers(words[-1:], self._spellings, line, len(words) - 1)[0]
        except BadLine as bad:
            if bad.kind == BadLineKind.FRACTION:
                self._document.unrounded.add(label, words[-1], line, point)
                message, help = bad.fault.message, bad.fault.help
                raise BadLine(BadLineKind.UNROUNDED_TIME, message, bad.field, help) from None
            raise

    def take_ivs(self, piece: Piece, first_line: int) -> bool:
        """Take a run of IVs, unless the line reader has yet to describe some of them."""
        document = self._document
        if self._marks.must_see_lines_of(piece):
            return False
        self._marks.note_times(piece)
        if UNROUNDED not in piece.doubts:
            document.ivs.add_piece(piece, first_line)
            return True
        lines = piece.doubts[UNROUNDED]
        if NODE not in document.incomplete:
            return False
        base, kind = first_line - piece.first_line, BadLineKind.UNROUNDED_TIME
        last_line = base + int(lines[-1])
        if not document.faults.count_only(RuleName.SYNTAX, NODE, kind, last_line, len(lines)):
            return False
        is_unrounded = np.isin(piece.row_lines(), lines)
        unrounded = piece.only(is_unrounded)
        document.unrounded.ivs.add_piece(unrounded, base + unrounded.first_line)
        if not is_unrounded.all():
            whole = piece.only(~is_unrounded)
            document.ivs.add_piece(whole, base + whole.first_line)
        return True

    def _edge(self, words: list[str], line: int) -> None:
        numbers = whole_numbers(words, self._spellings, line)
        check_width(words, 3, "an edge", "tail IV head")
        self.need_robot(line)
        self._document.edges.add_row(numbers, line)

    def need_robot(self, line: int) -> None:
        if not self._document.blocks:
            self._document.blocks.append(RobotBlock(None, 0, line))
            help = f"above this line, write {ROBOT_LINE}"
            fault = Fault("this edge stands under no `ROBOT:` line", line, (), help)
            self._document.faults.add(RuleName.SYNTAX, fault, EDGE, BadLineKind.ROBOT_LINE)

    def _collision(self, words: list[str], line: int) -> None:
        numbers = whole_numbers(words, self._spellings, line)
        check_width(words, 4, "a collision", "node robot node robot")
        self._document.collisions.add_row(numbers, line)

    def _enabler(self, words: list[str], line: int) -> None:
        task, *enablers = whole_numbers(words, self._spellings, line)
        self._enablers.extend(enablers)
        self._document.enabler_rows.add_row([task, len(self._enablers)], line)

    def _start_end(self, words: list[str], line: int) -> None:
        numbers = whole_numbers(words, self._spellings, line)
        check_width(words, 3, "a start-end row", "robot start terminal")
        self._document.start_ends.add_row(numbers, line)

    def finish(self) -> None:
        document = self._document
        document.enablers = np.array(self._enablers, np.uint64)
        for table in (
            document.v_nodes,
            document.ivs,
            document.edges,
            document.collisions,
            document.enabler_rows,
            document.start_ends,
            document.unrounded.v_nodes,
            document.unrounded.ivs,
        ):
            table.finish()
        for word, line, field in self._marks.ambiguous(self._spellings):
            bad = ambiguous(word, field)
            document.faults.add(RuleName.SYNTAX, bad.on_line(line), NODE, bad.kind)
