"""Tells a `#` inside a table's cell from one that starts a comment."""

from mrsbe_cli.parse.tables import has_hash_in_a_name, separator_in, split
from mrsbe_cli.schedule.read.numbers import is_number
from mrsbe_cli.schedule.read.rows import columns_of, may_name_columns, names_steps


def without_hashes_in_cells(raw: list[str]) -> list[str]:
    """Respell each `#` in a cell of a table, as in `hole #4`, so that it starts no comment."""
    if not any("#" in text for text in raw):
        return raw
    respelled, names, separator = list(raw), list[str](), None
    has_numbered_rows = False
    for at, text in enumerate(raw):
        is_header = may_name_columns(text) and names_steps(split(text, separator_in(text)))
        if is_header and text.lstrip("\ufeff ")[0] != "#":
            separator = separator_in(text)
            names, has_numbered_rows = split(text, separator), False
        if not names:
            continue
        cells = split(text, separator)
        has_numbered_rows |= len(cells) == len(names) and is_number(cells[0])
        if "#" in text and _is_whole_row(cells, names, has_numbered_rows):
            respelled[at] = text.replace("#", "no. " if separator else "no.")
    return respelled


def _is_whole_row(cells: list[str], names: list[str], has_numbered_rows: bool) -> bool:
    """Whether the `#` of a line stands in one of its cells, and so starts no comment."""
    read = [at for places in columns_of(names).values() for at in places]
    if not has_hash_in_a_name(cells, len(names), read):
        return False
    # `#4` in front is a name, unless it may be a numbered row that was made a comment.
    is_a_name = cells[0][1:2].isdigit() and bool(names[0]) and not has_numbered_rows
    return is_a_name or not cells[0].startswith("#")
