"""Text tables with a header, as spreadsheets, pandas, R and NumPy write them.

The schedules of `verify` and the queries of `collide --batch` are both read with this.
"""

import csv
import re
from collections.abc import Collection, Mapping, Sequence

from mrsbe_cli.parse.bad_line import BadLine, BadLineKind
from mrsbe_cli.parse.cells import error_value
from mrsbe_cli.text import count

Names = Mapping[str, Sequence[str]]
"""For each field, the names that its column may have, the preferred one first."""
INDEX_COLUMNS = ("index", "level_0", "Unnamed: 0")
"""What pandas calls its index where that becomes a column."""


def separator_in(line: str) -> str | None:
    """Find the sign between a line's cells. None stands for spaces."""
    return next((sign for sign in "\t;," if sign in line), None)


def is_separator_hint(line: str) -> bool:
    """Whether a line is Excel's `sep=;`."""
    return re.fullmatch(r'(?i)\ufeff?"?sep=.?"?[,;\s]*', line) is not None


def split(line: str, separator: str | None) -> list[str]:
    """Split a line into cells without their quotes. A `#` is text here."""
    line = line.lstrip("\ufeff")
    if separator is None and '"' not in line:
        cells = line.split()
    elif separator is None:
        cells = re.findall(r'"[^"]*"|\S+', line)
        cells = cells if len(cells) > 1 else line.split()  # The quotes are around the whole line.
    else:
        try:
            cells = next(csv.reader([line], delimiter=separator))
        except csv.Error:
            cells = [line]
    return [cell.strip().strip("\"'") for cell in cells]


def cells_of(line: str, separator: str | None) -> list[str]:
    """Split a line into cells, without its comment."""
    has_comment = "#" in line and not error_value(line)
    return split(line.partition("#")[0] if has_comment else line, separator)


def columns_by_field(header: Sequence[str], names: Names) -> dict[str, list[int]]:
    """Find the columns of each field, under the first of its names that there is."""
    places: dict[str, list[int]] = {}
    for at, name in enumerate(header):
        places.setdefault(re.sub(r"[\s_]", "", name.lower()), []).append(at)
    found = {}
    for field, choices in names.items():
        if name := next((choice for choice in choices if choice in places), ""):
            found[field] = places[name]
    return found


def has_hash_in_a_name(cells: Sequence[str], width: int, read: Collection[int]) -> bool:
    """Whether a line with a `#` fills all columns, and has it in none of those that are `read`."""
    return len(cells) == width and not any("#" in cells[at] for at in read)


def row_under(
    width: int, needed: Collection[int], line: str, separator: str | None
) -> tuple[list[str], int]:
    """Give a row's cells as they stand under a header, and how many cells stand before those.

    Raises BadLine if a `needed` column is missing, or if there are more cells than columns.
    """
    cells = cells_of(line, separator)
    # Printed by pandas or written by R, a data frame has no heading over its index.
    has_row_name = line.startswith('"') and line.count('"') < 2 * len(cells)
    may_have_index = separator is None or has_row_name
    index = int(may_have_index and len(cells) == width + 1 and bool(cells[-1]))
    if len(cells) <= max(needed) + index or any(cells[width + index :]):
        message = f"the header has {count(width, 'field')}, but this row has {len(cells)}"
        raise BadLine(BadLineKind.WIDTH, message, help="give each row a cell for each column")
    return cells[index:], index
