"""rich, set up so that a user's text is never markup and colour needs a terminal."""

import os
import sys
from collections.abc import Iterable, Sequence

from rich.console import Console
from rich.text import Text

from mrsbe_cli.text import count, printable

# Piped output is for grep and logs, so nothing is wrapped there.
_PIPE_WIDTH = 100_000
_USUAL_WIDTH = 80
_MOST_ROWS = 30


class Screen(Console):
    def __init__(self, stderr: bool = False) -> None:
        is_terminal = (sys.stderr if stderr else sys.stdout).isatty()
        super().__init__(
            stderr=stderr,
            force_terminal=is_terminal,
            color_system="auto" if is_terminal and not os.environ.get("NO_COLOR") else None,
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

    def whole(self, *parts: str | tuple[str, str]) -> None:
        """A line that is never wrapped or cut."""
        self._print_line(_text(parts))

    def _print_line(self, line: Text) -> None:
        line.rstrip()
        # Wrapping can bring a CI command from the middle of a text to the start of a line.
        safe = printable(line.plain)
        self.print(line if safe == line.plain else Text(safe), soft_wrap=True)

    def flowing(
        self, *parts: str | tuple[str, str], lead: Text | str = "", indent: int = 0
    ) -> None:
        """Words wrapped to the terminal behind `lead`; later lines are indented at least as far."""
        lead = Text(lead) if isinstance(lead, str) else lead
        hang = max(indent, len(lead))
        lines = _text(parts).wrap(self, max(self.width - hang, 20), overflow="fold")
        for number, line in enumerate(lines):
            self._print_line(Text.assemble(" " * hang if number else lead, line))

    def facts(self, rows: Sequence[tuple[str, str]]) -> None:
        width = max(len(label) for label, _ in rows)
        for label, value in rows:
            self.flowing(value, lead=Text(f"  {label:{width}}  ", "cyan"))

    def first_rows(self, headers: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
        self.line()
        self.table(headers, rows[:_MOST_ROWS])
        if len(rows) > _MOST_ROWS:
            more = count(len(rows) - _MOST_ROWS, "more row")
            self.flowing(f"and {more}; see --format json", lead="  ")

    def table(
        self, headers: Sequence[str], rows: Iterable[Sequence[object]], left: int = 0
    ) -> None:
        """The first `left` columns are text, which may fold; the rest are figures, which do not."""
        from rich.table import Table

        table = Table(box=None, header_style="bold", padding=(0, 0, 0, 2))
        for index, header in enumerate(headers):
            is_text = index < left
            table.add_column(
                header, justify="left" if is_text else "right", no_wrap=not is_text, overflow="fold"
            )
        for row in rows:
            table.add_row(*(Text(printable(_cell(value))) for value in row))
        needed = self.measure(table, options=self.options.update_width(_PIPE_WIDTH))
        figures = sum(
            max(map(len, [str(column.header), *map(str, column.cells)])) + 2
            for column in table.columns[left:]
        )
        # A terminal too narrow for the figures wraps the lines itself, which loses no digit.
        width = min(needed.maximum, max(self.width, figures + 14 * left))
        for line in self.render_lines(table, self.options.update_width(width), pad=False):
            self._print_line(Text.assemble(*((part.text, part.style or "") for part in line)))


def _cell(value: object) -> str:
    return "-" if value is None else f"{value:,}" if isinstance(value, int) else str(value)


def _text(parts: Iterable[str | tuple[str, str]]) -> Text:
    styled = (part if isinstance(part, tuple) else (part, "") for part in parts)
    return Text.assemble(*((printable(text), style) for text, style in styled))
