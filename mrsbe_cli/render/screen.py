"""Where reports are printed. A user's text is never markup there, and colour needs a terminal."""

import sys
from collections.abc import Iterable, Sequence
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING

from mrsbe_cli.render.table import table_lines
from mrsbe_cli.text import count, printable

if TYPE_CHECKING:
    from mrsbe_cli.render.terminal import Terminal

Part = str | tuple[str, str]
"""Text, or text and its rich style."""
_MOST_ROWS = 30
_WIDTH_OF_A_PIPE = 80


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

    def line(self) -> None:
        self.whole()

    def plain(self, text: str) -> None:
        """Print a line with no style, which needs no rich even on a terminal."""
        print(printable(text), file=self._stream, flush=True)

    def whole(self, *parts: Part) -> None:
        """Print a line that is never wrapped or cut."""
        if self.is_terminal:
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

    def wrapped(self, text: str, lead: str = "") -> None:
        """Print our own words, wrapped even in a pipe, for a report that keeps to `width`."""
        from textwrap import TextWrapper

        wrapper = TextWrapper(self.width, lead, " " * len(lead), break_long_words=False)
        wrapper.break_on_hyphens = False  # A file's name stays in one piece.
        for line in wrapper.wrap(text):
            self.whole(line)

    def facts(self, rows: Sequence[tuple[str, str]]) -> None:
        width = max(len(label) for label, _ in rows)
        for label, value in rows:
            self.flowing(value, lead=[(f"  {label:{width}}  ", "cyan")])

    def first_rows(self, headers: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
        self.line()
        self.table(headers, rows[:_MOST_ROWS])
        if len(rows) > _MOST_ROWS:
            more = count(len(rows) - _MOST_ROWS, "more row")
            self.flowing(f"and {more}; see --format json", lead="  ")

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
        cells = [[printable(_cell(value)) for value in row] for row in (headers, *rows)]
        width = self.width - len(lead) if self.is_terminal or keeps_to_width else inf
        for number, line in table_lines(cells, left, width):
            self.whole(lead, (line, "" if number else "bold"))


def _cell(value: object) -> str:
    return "-" if value is None else f"{value:,}" if isinstance(value, int) else str(value)


def _safe(parts: Iterable[Part]) -> list[tuple[str, str]]:
    styled = (part if isinstance(part, tuple) else (part, "") for part in parts)
    return [(printable(text), style) for text, style in styled]
