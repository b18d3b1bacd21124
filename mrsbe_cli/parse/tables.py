"""Text tables with a header, as spreadsheets, pandas, R and NumPy write them.

The schedules of `verify` and the queries of `collide --batch` are both read with this.
"""

import csv
import re
from collections.abc import Collection, Iterator, Mapping, Sequence

from mrsbe_cli.parse.bad_line import BadLine, BadLineKind
from mrsbe_cli.parse.cells import error_value
from mrsbe_cli.text import count

Names = Mapping[str, Sequence[str]]
"""For each field, the names that its column may have, the preferred one first."""
INDEX_COLUMNS = ("index", "level_0", "Unnamed: 0")
"""What pandas calls its index where that becomes a column."""
_OPEN_CELL = r'^[^#"]*+(?:"[^"]*+"[^"]*+)*(?<![^,;\t])"[^"]*+$'


def separator_in(line: str) -> str | None:
    """Find the sign between a line's cells. None stands for spaces."""
    outside_quotes = re.sub(r'"[^"]*"', "", line) if '"' in line else line
    # A line that is quoted as a whole has its separators inside.
    return next((sign for sign in "\t;," if sign in (outside_quotes or line)), None)


def is_separator_hint(line: str) -> bool:
    """Whether a line is Excel's `sep=;`."""
    return re.fullmatch(r'(?i)\ufeff?"?sep=.?"?[,;\s]*', line) is not None


def split(line: str, separator: str | None = None) -> list[str]:
    """Split a line into cells without their quotes. A `#` is text here."""
    line = line.lstrip("\ufeff")
    if not (separator := separator or separator_in(line)):
        line, separator = line.strip(), " "
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        cells = [line]
    if len(cells) == 1:  # The quotes are around the whole line.
        cells = cells[0].split(separator if separator != " " else None)
    return [cell.strip().strip("'") for cell in cells]


def is_open(record: str) -> bool:
    """Whether a row ends inside a quoted cell, so that the next line continues it."""
    return record.count('"') % 2 == 1 and re.search(_OPEN_CELL, record) is not None


def records(lines: Sequence[str], first: int) -> Iterator[tuple[range, str]]:
    """Give the rows from an index on, with the numbers of their lines."""
    while first < len(lines):
        stop = first + 1
        if is_open(lines[first]):
            closing = (at + 1 for at in range(stop, len(lines)) if lines[at].count('"') % 2)
            stop = next(closing, stop)
        yield range(first + 1, stop + 1), "\n".join(lines[first:stop])
        first = stop


def cells_under(width: int, needed: Collection[int], line: str) -> list[str]:
    """Split a row, without its comment. In a cell that is not `needed`, a `#` may be text."""
    cells = split(line)
    if "#" not in line or (error_value(line) and len(cells) <= width):
        return cells
    is_text = len(cells) == width and not any("#" in cells[at] for at in needed)
    return cells if is_text else split(line.partition("#")[0])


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


def row_under(width: int, needed: Collection[int], line: str) -> tuple[list[str], list[str]]:
    """Give a row's cells as they stand under a header, and any index before those.

    Raises BadLine if a `needed` column is missing, or if there are more cells than columns.
    """
    cells = cells_under(width, needed, line)
    # Printed by pandas or written by R, a data frame has no heading over its index.
    has_row_name = line.startswith('"') and line.count('"') < 2 * len(cells)
    may_have_index = has_row_name or separator_in(line.partition("#")[0]) is None
    index = int(may_have_index and len(cells) == width + 1 and bool(cells[-1]))
    if len(cells) <= max(needed) + index or any(cells[width + index :]):
        message = f"the header has {count(width, 'field')}, but this row has {len(cells)}"
        raise BadLine(BadLineKind.WIDTH, message, help="give each row a cell for each column")
    return cells[index:], cells[:index]
