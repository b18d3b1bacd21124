"""Formats columns of numbers as text, with no Python object per row."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from mrsbe_cli.arrays import Ints, slices
from mrsbe_cli.parse.digits import digit_count

Layout = Sequence[bytes | Ints]
"""A row's parts in order: fixed text, a column of numbers, or a column of byte strings."""

_GROUP = 10_000


@cache
def _cell_of_group(zero: bytes) -> Ints:
    """The text of each group of four digits, as one 32-bit cell.

    Entry n is n with NULs in front, for the first group of a number; entry 10,000 + n is n with
    zeros in front, for the later ones. `zero` is what entry 0 shows.
    """
    values = np.arange(_GROUP)[:, None]
    scales = np.array([1000, 100, 10, 1])
    padded = (values // scales % 10 + ord("0")).astype(np.uint8)
    bare = padded * (values >= scales)
    bare[0, -1] = ord(zero)
    return np.concatenate((bare, padded)).view(np.uint32).ravel()


def _cells(part: bytes | Ints) -> list[Ints]:
    """A part as columns of four bytes each. NULs fill the room that is left, and are dropped."""
    if isinstance(part, bytes) or part.dtype.kind == "S":
        strings = np.atleast_1d(part)
        width = (strings.itemsize + 3) // 4
        return list(strings.astype(f"S{4 * width}").view(np.uint32).reshape(-1, width).T)
    largest = int(part.max())
    rest: Ints = part.astype(np.uint32 if largest < 2**32 else np.uint64)
    cells: list[Ints] = []
    while not cells or largest:  # From the last four digits to the first.
        largest //= _GROUP
        entry = rest
        if largest:
            above = rest // _GROUP
            has_digits_above = above > 0
            # The remainder, plus _GROUP where it needs its leading zeros.
            entry, rest = rest - (above - has_digits_above) * _GROUP, above
        # Only the last group of a number shows a lone 0.
        cells.append(_cell_of_group(b"\0" if cells else b"0").take(entry.astype(np.intp)))
    return cells[::-1]


def row_count(layout: Layout) -> int:
    return next(len(part) for part in layout if not isinstance(part, bytes))


def format_rows(layout: Layout) -> Iterator[bytes]:
    for rows in slices(row_count(layout), 1 << 14):
        parts = (part if isinstance(part, bytes) else part[rows] for part in layout)
        cells = [cell for part in parts for cell in _cells(part)]
        grid = np.empty((rows.stop - rows.start, len(cells)), np.uint32)
        for index, cell in enumerate(cells):
            grid[:, index] = cell
        yield grid.tobytes().translate(None, b"\0")


def row_texts(layout: Layout) -> Ints:
    """Give each row as a byte string of its own, in an array."""
    end = b"\x1e"
    runs = [np.array(text.split(end)[:-1]) for text in format_rows([*layout, end])]
    return np.concatenate(runs) if runs else np.zeros(0, "S1")


def formatted_size(layout: Layout) -> int:
    """How many bytes `format_rows` gives, for a layout of fixed text and numbers."""
    rows = row_count(layout)
    return sum(
        rows * len(part) if isinstance(part, bytes) else digit_count(part) for part in layout
    )


def joined(
    columns: Sequence[Ints], start: bytes = b"", gap: bytes = b" ", end: bytes = b"\n"
) -> Layout:
    layout: list[bytes | Ints] = [start] if start else []
    for column in columns:
        layout += [column, gap]
    return [*layout[:-1], end]


def json_items(layout: Layout) -> Iterator[bytes]:
    """Format rows that each start with a comma as the items of a JSON array."""
    for index, text in enumerate(format_rows(layout)):
        yield text if index else text[1:]
