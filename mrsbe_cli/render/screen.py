"""Where reports are printed. A user's text is never markup there."""

import os
import sys
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from mrsbe_cli.render.colour import colour_mode
from mrsbe_cli.system import terminal_encoding
from mrsbe_cli.text import count, printable

if TYPE_CHECKING:
    from mrsbe_cli.render.terminal import Terminal

Part = str | tuple[str, str]
"""Text, or text and its rich style."""
Styled = list[tuple[str, str]]
Row = Sequence[Styled]
_MOST_ROWS = 30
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

    def facts(self, rows: Sequence[Fact | tuple[str, str]]) -> None:
        """Print labels with their values, in two columns."""
        facts = [Fact(*row) for row in rows]
        mark_width = 2 if any(fact.mark[0] for fact in facts) else 0
        cells = [
            [_safe([(mark.ljust(mark_width), style), (label, LABEL)]), _safe([value])]
            for label, value, (mark, style) in facts
        ]
        if cells:
            self._grid(cells, _widths(cells), left=2, wrapped=[1])

    def first_rows(self, headers: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
        """Print the top of a table of figures."""
        self.line()
        self.table(headers, rows[:_MOST_ROWS])
        if len(rows) > _MOST_ROWS:
            self.whole(f"  and {count(len(rows) - _MOST_ROWS, 'more row')}; see --format json")

    def table(
        self,
        headers: Sequence[str],
        rows: Iterable[Sequence[object]],
        left: int = 0,
        headings: Mapping[int, Sequence[Part]] = {},
    ) -> None:
        """Print a table whose first `left` columns are names. A cell may be (text, style).

        `headings` stand on lines of their own, above the rows with those numbers.
        """
        cells = [[_safe([(header, LABEL)]) for header in headers]]
        cells += [[_safe([_cell(value)]) for value in row] for row in rows]
        widths = _widths(cells)
        if self.is_terminal and not self._rich.fits(widths):
            # The headers are wrapped before any name is.
            longest_words = [[(max(header.split(), key=len), "")] for header in headers]
            widths = _widths([longest_words, *cells[1:]])
        for first, past in pairwise([-1, *headings, len(cells) - 1]):
            if first in headings:
                self.flowing(*headings[first])
            self._grid(cells[first + 1 : past + 1], widths, left, wrapped=range(left))

    def _grid(
        self, rows: Sequence[Row], widths: list[int], left: int, wrapped: Collection[int]
    ) -> None:
        """Print cells in columns. A terminal that is too narrow wraps some, and a pipe none."""
        if self.is_terminal:
            self._rich.table(rows, widths, left, wrapped)
            return
        for row in rows:
            parts: Styled = []
            for column, (cell, width) in enumerate(zip(row, widths, strict=True)):
                padding = (" " * (width - _width(cell)), "")
                parts += [("  ", ""), *([*cell, padding] if column < left else [padding, *cell])]
            self.whole(*parts)


def _safe(parts: Iterable[Part]) -> Styled:
    styled = (part if isinstance(part, tuple) else (part, "") for part in parts)
    return [(printable(text), style) for text, style in styled]


def text_width(text: str) -> int:
    """Count the columns that a terminal gives a text."""
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def _width(cell: Styled) -> int:
    return sum(text_width(text) for text, _ in cell)


def _widths(rows: Sequence[Row]) -> list[int]:
    return [max(map(_width, column)) for column in zip(*rows, strict=True)]


def _cell(value: object) -> Part:
    if isinstance(value, tuple):
        return value
    return "-" if value is None else f"{value:,}" if isinstance(value, int) else str(value)
