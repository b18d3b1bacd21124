"""Lays out a table as lines of text. Neither a name nor a figure is ever broken in two."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

GAP = "  "
NARROWEST_TEXT = 20
"""Text is never wrapped to fewer columns, however far it is indented."""


def text_width(text: str) -> int:
    """Count the columns that a terminal gives a text."""
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def column_widths(rows: Sequence[Sequence[str]]) -> list[int]:
    return [max(map(text_width, column)) for column in zip(*rows, strict=True)]


def figures_width(rows: Sequence[Sequence[str]], left: int) -> int:
    """Measure all that stands to the right of the `left` columns of names."""
    return sum(len(GAP) + width for width in column_widths(rows)[left:])


def table_lines(
    rows: Sequence[Sequence[str]], left: int, width: float
) -> Iterator[tuple[int, str]]:
    """Give each line with the number of its row."""
    return ((number, GAP.join(cells)) for number, cells in padded_cells(rows, left, width))


def padded_cells(
    rows: Sequence[Sequence[str]], left: int, width: float
) -> Iterator[tuple[int, list[str]]]:
    """Give each line's cells with the number of its row. The first `left` columns hold names.

    Names for which the figures leave no room within `width` get lines of their own.
    """
    widths = column_widths(rows)
    names = [GAP.join(map(_to_left, row[:left], widths)).rstrip() for row in rows]
    room = width - figures_width(rows, left)
    if left == 1:
        room = max(room, text_width(names[0]))  # The header stays on one line.
    indent = max(
        (name_width for name in names if (name_width := text_width(name)) <= room), default=0
    )
    for number, (name, row) in enumerate(zip(names, rows, strict=True)):
        if text_width(name) > room:
            together = GAP.join(row[:left])
            own_lines = [together] if text_width(together) <= width else row[:left]
            yield from ((number, [line]) for line in own_lines)
            name = ""
        figures = map(_to_right, row[left:], widths[left:])
        yield number, [_to_left(name, indent), *figures] if left else list(figures)


def side_by_side(tables: Sequence[Sequence[str]]) -> list[str]:
    """Join the lines of several tables, with a wide gap between them."""
    rows = list(zip_longest(*tables, fillvalue=""))
    widths = column_widths(rows)
    return [(3 * GAP).join(map(_to_left, row, widths)).rstrip() for row in rows]


def _to_left(text: str, width: int) -> str:
    return text + " " * (width - text_width(text))


def _to_right(text: str, width: int) -> str:
    return " " * (width - text_width(text)) + text
