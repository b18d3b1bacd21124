"""Where reports are printed. A user's text is never markup there."""

import os
import sys
from collections.abc import Iterable, Sequence
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from mrsbe_cli.render.colour import colour_mode
from mrsbe_cli.render.table import side_by_side, table_lines
from mrsbe_cli.system import terminal_encoding
from mrsbe_cli.text import count, printable

if TYPE_CHECKING:
    from mrsbe_cli.render.terminal import Terminal

Part = str | tuple[str, str]
"""Text, or text and its rich style."""
Styled = list[tuple[str, str]]
_MOST_ROWS = 30
_WIDTH_OF_A_PIPE = 80
# Middle tones, since a terminal's own cyan, green and yellow are faint on white. With only 16
# colours, rich falls back to those.
LABEL, GREEN, AMBER = "color(31)", "color(34)", "color(172)"


class Fact(NamedTuple):
    """A row of a list of facts. One with no label continues the row above."""

    label: str
    value: str
    mark: tuple[str, str] = ("", "")
    """A sign before the label, and its style."""


class Screen:
    """Prints lines and tables: styled and wrapped on a terminal, and plain in a pipe.

    Plain lines do not load rich, which takes as long as reading 5 MB of rows.
    """

    def __init__(self, stderr: bool = False) -> None:
        self._stderr, self._stream = stderr, sys.stderr if stderr else sys.stdout
        self.is_terminal = self._stream.isatty()

    @cached_property
    def _rich(self) -> "Terminal":
        from mrsbe_cli.render.terminal import Terminal

        return Terminal(self._stderr)

    @property
    def width(self) -> int:
        return self._rich.width if self.is_terminal else _WIDTH_OF_A_PIPE

    def can_show(self, symbols: str) -> bool:
        """Whether the reader of our output is set up for these characters."""
        encodings = [
            self._stream.encoding,
            os.environ.get("PYTHONIOENCODING", "").partition(":")[0],
        ]
        if self.is_terminal:
            encodings.append(terminal_encoding())
        try:
            for encoding in filter(None, encodings):
                symbols.encode(encoding)
        except (UnicodeEncodeError, LookupError):
            return False
        return True

    def line(self) -> None:
        self.whole()

    def plain(self, text: str) -> None:
        """Print a line with no style, which needs no rich even on a terminal."""
        print(printable(text), file=self._stream, flush=True)

    def whole(self, *parts: Part) -> None:
        """Print a line that is never wrapped or cut."""
        if self.is_terminal or colour_mode(self._stream):
            self._rich.whole(_safe(parts))
        else:
            line = "".join(text for text, _ in _safe(parts))
            print(printable(line.rstrip()), file=self._stream, flush=True)

    def flowing(self, *parts: Part, lead: Sequence[Part] = (), indent: int = 0) -> None:
        """Print words behind `lead`, wrapped to the terminal and indented at least as far."""
        lead = [lead] if isinstance(lead, str) else lead
        if self.is_terminal:
            self._rich.flowing(_safe(parts), _safe(lead), indent)
        else:
            self.whole(*lead, *parts)

    def wrapped(self, text: str, hang: str = "") -> None:
        """Print our own words, wrapped even in a pipe, for a report that keeps to `width`."""
        from textwrap import TextWrapper

        wrapper = TextWrapper(self.width, "", hang, break_long_words=False)
        wrapper.break_on_hyphens = False  # A file's name stays in one piece.
        for line in wrapper.wrap(printable(text)):
            self.whole(line)

    def facts(self, rows: Sequence[Fact | tuple[str, str]]) -> None:
        """Print labels with their values, in two columns."""
        facts = [Fact(*row) for row in rows]
        label_width = max((len(fact.label) for fact in facts), default=0)
        mark_width = 2 if any(fact.mark[0] for fact in facts) else 0
        cells = []
        for label, value, (mark, style) in facts:
            lead: list[Part] = [
                "  ",
                (mark.ljust(mark_width), style),
                (label.ljust(label_width), LABEL),
                "  ",
            ]
            cells.append((_safe(lead), _safe([value])))
        if self.is_terminal and cells:
            self._rich.two_columns(cells)
            return
        for labels, values in cells:
            self.whole(*labels, *values)

    def first_rows(self, *tables: tuple[Sequence[str], Sequence[Sequence[object]]]) -> None:
        """Print the top of each (headers, rows). Tables that fit the width stand side by side."""
        blocks = []
        for headers, rows in tables:
            cells = _cells(headers, rows[:_MOST_ROWS])
            blocks.append([line for _, line in table_lines(cells, 0, inf)])
            if len(rows) > _MOST_ROWS:
                more = count(len(rows) - _MOST_ROWS, "more row")
                blocks[-1].append(f"and {more}; see --format json")
        joined = side_by_side(blocks)
        for header, *lines in [joined] if max(map(len, joined)) + 2 <= self.width else blocks:
            self.line()
            self.whole("  ", (header, LABEL))
            for line in lines:
                self.whole("  ", line)

    def table(
        self,
        headers: Sequence[str],
        rows: Iterable[Sequence[object]],
        left: int = 0,
        lead: str = "  ",
        keeps_to_width: bool = False,
    ) -> None:
        """Print a table whose first `left` columns are names. A pipe gets a line a row, unless
        the report `keeps_to_width`."""
        width = self.width - len(lead) if self.is_terminal or keeps_to_width else inf
        for number, line in table_lines(_cells(headers, rows), left, width):
            self.whole(lead, (line, "" if number else LABEL))


def _cells(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> list[list[str]]:
    return [[printable(_cell(value)) for value in row] for row in (headers, *rows)]


def _cell(value: object) -> str:
    return "-" if value is None else f"{value:,}" if isinstance(value, int) else str(value)


def _safe(parts: Iterable[Part]) -> Styled:
    styled = (part if isinstance(part, tuple) else (part, "") for part in parts)
    return [(printable(text), style) for text, style in styled]
