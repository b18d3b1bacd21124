"""rich's part of a `Screen`: colour and wrapping."""

import sys
from collections.abc import Iterable, Sequence
from typing import Literal

from rich.console import Console
from rich.table import Table
from rich.text import Text

from mrsbe_cli.render.colour import colour_mode
from mrsbe_cli.render.table import NARROWEST_TEXT
from mrsbe_cli.text import printable

Styled = Iterable[tuple[str, str]]
_PIPE_WIDTH, _USUAL_WIDTH = 100_000, 80


class Terminal(Console):
    """A rich console that takes no text for markup."""

    def __init__(self, stderr: bool = False) -> None:
        stream = sys.stderr if stderr else sys.stdout
        is_terminal, mode = stream.isatty(), colour_mode(stream)
        colours: Literal["auto", "256"] | None = None
        if mode:
            # A job's TERM says nothing about the page that shows its log.
            colours = "auto" if mode == "terminal" else "256"
        super().__init__(
            stderr=stderr,
            force_terminal=is_terminal,
            color_system=colours,
            legacy_windows=None if is_terminal else False,
            width=None if is_terminal else _PIPE_WIDTH,
            markup=False,
            emoji=False,
            highlight=False,
            height=25,  # Nothing here needs it, but at LINES=0 rich would print nothing.
        )
        if self.width < 1:
            self.width = _USUAL_WIDTH

    def on_broken_pipe(self) -> None:
        raise BrokenPipeError

    def whole(self, parts: Styled) -> None:
        self._print_line(Text.assemble(*parts))

    def _print_line(self, line: Text) -> None:
        line.rstrip()
        # Wrapping can bring a CI command from the middle of a text to the start of a line.
        safe = printable(line.plain)
        self.print(line if safe == line.plain else Text(safe), soft_wrap=True)

    def flowing(self, parts: Styled, lead: Styled, indent: int) -> None:
        first = Text.assemble(*lead)
        hang = max(indent, len(first))
        lines = Text.assemble(*parts).wrap(
            self, max(self.width - hang, NARROWEST_TEXT), overflow="fold"
        )
        for number, line in enumerate(lines):
            self._print_line(Text.assemble(" " * hang if number else first, line))

    def two_columns(self, rows: Sequence[tuple[Styled, Styled]]) -> None:
        """Draw a table without rules. The left column is never wrapped, and the right one is."""
        cells = [(Text.assemble(*left), Text.assemble(*right)) for left, right in rows]
        left_width = max(left.cell_len for left, _ in cells)
        right_width = max(self.width - left_width, NARROWEST_TEXT)
        table = Table.grid()
        table.add_column(width=left_width, no_wrap=True)
        table.add_column(width=right_width, overflow="fold")
        for row in cells:
            table.add_row(*row)
        for segments in self.render_lines(
            table, self.options.update(width=left_width + right_width)
        ):
            self._print_line(Text.assemble(*((part.text, part.style or "") for part in segments)))
