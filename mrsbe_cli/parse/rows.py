"""The grammar of each section's rows."""

from array import array

import numpy as np

from mrsbe_cli.files import spellings
from mrsbe_cli.findings.finding import Fault
from mrsbe_cli.parse.document import Document, RobotBlock
from mrsbe_cli.parse.keywords import COLLISION, EDGE, ENABLER, NODE
from mrsbe_cli.parse.words import (
    BadLine,
    ambiguous,
    check_width,
    coordinate,
    could_be_thousands,
    whole_numbers,
)
from mrsbe_cli.text import quoted

_V_LAYOUT, _IV_LAYOUT = "V label x y time", "IV label time"


class RowReader:
    """Reads single rows into a document. A row that does not fit raises BadLine."""

    def __init__(self, document: Document) -> None:
        self._document, self._spellings = document, document.spellings
        self._enablers = array("Q")
        self._has_decimal_comma = False
        # `1,250` and `4.000` are settled only by how the rest of the file writes decimals.
        self._unsettled: dict[str, list[tuple[str, int, int]]] = {",": [], ".": []}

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
            document.ivs.add_row(whole_numbers(words[1:], self._spellings, line, 1), line)
        elif kind == "V":
            check_width(words, 5, "a V node", _V_LAYOUT)
            [label] = whole_numbers(words[1:2], self._spellings, line, 1)
            x = coordinate(words[2], self._spellings, line, 2)
            y = coordinate(words[3], self._spellings, line, 3)
            [time] = whole_numbers(words[4:], self._spellings, line, 4)
            document.v_nodes.add_row([label, time, len(document.ivs)], line)
            document.coordinates.append((x, y))
            for field in (2, 3):
                if "," in words[field]:
                    self._has_decimal_comma |= not self._note_unsettled(words, field, line)
        else:
            message = f"a node starts with V or IV, not {quoted(words[0])}"
            raise BadLine("kind", message, help=f"write `{_V_LAYOUT}` or `{_IV_LAYOUT}`")
        if "." in words[-1]:
            self._note_unsettled(words, len(words) - 1, line)
        if kind != words[0]:
            self._spellings.note(spellings.KEYWORDS, line)

    def _note_unsettled(self, words: list[str], field: int, line: int) -> bool:
        word = words[field]
        if not could_be_thousands(word):
            return False
        if word[-4] == "," or len(self._unsettled["."]) < 3:
            self._unsettled[word[-4]].append((word, line, field))
        return True

    def _edge(self, words: list[str], line: int) -> None:
        numbers = whole_numbers(words, self._spellings, line)
        check_width(words, 3, "an edge", "tail IV head")
        self.need_robot(line)
        self._document.edges.add_row(numbers, line)

    def need_robot(self, line: int) -> None:
        if not self._document.blocks:
            self._document.blocks.append(RobotBlock(None, 0, line))
            help = "put a line such as `ROBOT: 0` above this one"
            fault = Fault("this edge stands under no `ROBOT:` line", line, (), help)
            self._document.faults.add("syntax", fault, EDGE, "robot")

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
        ):
            table.finish()
        for word, line, field in self._unsettled["." if self._has_decimal_comma else ","]:
            if not document.faults.count_only("syntax", NODE, "ambiguous", 1):
                bad = ambiguous(word, field)
                fault = Fault(bad.message, line, (field,), bad.help)
                document.faults.add("syntax", fault, NODE, bad.kind)
