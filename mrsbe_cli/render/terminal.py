"""rich's part of a `Screen`: colour and wrapping."""

import sys
from collections.abc import Collection, Iterable
from typing import Literal

from rich.console import Console
from rich.table import Table
from rich.text import Text

from mrsbe_cli.render.colour import colour_mode
from mrsbe_cli.text import printable

Styled = Iterable[tuple[str, str]]
_PIPE_WIDTH, _USUAL_WIDTH = 100_000, 80
_NARROWEST_TEXT = 20
"""Text is never wrapped to fewer columns, however far it is indented."""
_GAP = 2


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
            self, max(self.width - hang, _NARROWEST_TEXT), overflow="fold"
        )
        for number, line in enumerate(lines):
            self._print_line(Text.assemble(" " * hang if number else first, line))

    def fits(self, widths: list[int]) -> bool:
        return _table_width(widths) <= self.width

    def table(
        self,
        rows: Iterable[Iterable[Styled]],
        widths: list[int],
        left: int,
        wrapped: Collection[int],
    ) -> None:
        """Draw a table without rules. Only the `wrapped` columns shrink, so no figure is cut."""
        widths = list(widths)
        for column in sorted(wrapped, key=lambda column: -widths[column]):
            excess = max(_table_width(widths) - self.width, 0)
            widths[column] = max(widths[column] - excess, min(widths[column], _NARROWEST_TEXT))
        table = Table.grid()
        for column, width in enumerate(widths):
            table.add_column(width=_GAP)
            table.add_column(
                width=width, justify="left" if column < left else "right", overflow="fold"
            )
        for row in rows:
            cells = [Text.assemble(*cell) for cell in row]
            for cell, width in zip(cells[left:], widths[left:], strict=True):
                if cell.plain.endswith(" "):  # rich would drop this room for a mark such as `!`.
                    cell.pad_left(width - cell.cell_len)
                    cell.justify = "left"
            table.add_row(*(part for cell in cells for part in ("", cell)))
        options = self.options.update(width=_table_width(widths))
        for segments in self.render_lines(table, options):
            self._print_line(Text.assemble(*((part.text, part.style or "") for part in segments)))


def _table_width(widths: list[int]) -> int:
    return sum(widths) + _GAP * len(widths)
