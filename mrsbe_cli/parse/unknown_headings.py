"""Tells a stray line that looks like a heading from the heading of a section that is not ours."""

import re
from collections.abc import Iterator
from itertools import takewhile

from mrsbe_cli.files import keywords
from mrsbe_cli.files.keywords import COLLISION, EDGE, ENABLER, NODE, START_END
from mrsbe_cli.findings.fault import either
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse.bad_line import DELETE_THE_LINE, BadLine, BadLineKind
from mrsbe_cli.parse.cells import loose_words
from mrsbe_cli.parse.document import Document
from mrsbe_cli.text import count, quoted

_HEADING = r"\[[A-Za-z_ ]+\]|[A-Za-z][\w -]*(?i:section)\s*:?|[A-Z][A-Z_ ]{2,}:|[A-Z]+(_[A-Z]+)+"
_LONGEST_HEADING = 80
_LINES_TO_JUDGE_BY = 10
_WIDTHS = {EDGE: 3, COLLISION: 4, START_END: 3}


def looks_like_heading(text: str) -> bool:
    text = text.partition("#")[0].strip()
    return len(text) <= _LONGEST_HEADING and re.fullmatch(_HEADING, text) is not None


class UnknownHeading:
    """A heading that is none of ours, and what stands below it."""

    def __init__(self, text: str, line: int, section: str) -> None:
        self._text, self._line, self._section = text, line, section
        self.held: list[tuple[str, int]] = []
        """The first lines below it, with their numbers. They wait until it has been judged."""
        self._lines_with_words = 0
        self.unread_rows = 0

    def hold(self, text: str, line: int) -> bool:
        """Keep a line back. Returns whether there are now enough to judge by."""
        self.held.append((text, line))
        self._lines_with_words += bool(_row_words(text))
        return self._lines_with_words == _LINES_TO_JUDGE_BY

    def is_stray(self) -> bool:
        """Whether no rows follow, or at least half of them have the shape of the section's own."""
        fits = list(map(self._fits, self._rows()))
        return 2 * sum(fits) >= len(fits)

    def _rows(self) -> Iterator[list[str]]:
        texts = takewhile(_is_no_heading, (text for text, _ in self.held))
        return filter(None, map(_row_words, texts))

    def _fits(self, words: list[str]) -> bool:
        if self._section == NODE:
            return words[0].upper() in ("V", "IV")
        return len(words) == _WIDTHS.get(self._section) and words[0][0].isdigit()

    def report(self, document: Document) -> None:
        """Record the fault, once it is known how many rows were passed over."""
        name = quoted(self._text.partition("#")[0].strip())
        bad = BadLine(
            BadLineKind.STRAY_HEADING, f"{name} is no heading of the format", help=DELETE_THE_LINE
        )
        if self.unread_rows:
            rows = count(self.unread_rows, "row")
            verb = "is" if self.unread_rows == 1 else "are"
            what = "enabler rows" if self._section == ENABLER else "part of the instance"
            message = (
                f"{name} is an unknown section or a stray line, "
                f"so the {rows} below it {verb} not read"
            )
            help = either(
                f"if they are {what}, delete only this line",
                f"if not, start it and the {rows} with `#`",
            )
            bad = BadLine(BadLineKind.UNKNOWN_SECTION, message, help=help)
        document.faults.add_bad_line(RuleName.SYNTAX, "", bad, self._line, self._text)


def _row_words(text: str) -> list[str]:
    return loose_words(text.partition("#")[0])


def _is_no_heading(text: str) -> bool:
    content = " ".join(_row_words(text))
    return not keywords.match_keyword(content) and not looks_like_heading(content)
