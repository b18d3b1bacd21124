"""Makes a copy of a table with its columns in another order."""

from typing import NamedTuple

from mrsbe_cli.findings.fault import Location
from mrsbe_cli.parse.document import Document

ColumnOrder = tuple[int, ...]
"""For each field of the format, the column that the script wrote it in."""


class Reordering(NamedTuple):
    """A guess at the columns of one kind of row."""

    name: str
    fields: tuple[str, ...]
    order: ColumnOrder
    parts: dict[str, object]
    """What changes in the document, for `changed`."""
    evidence: int
    example: Location

    @property
    def as_written(self) -> str:
        return " ".join(self.fields[self.order.index(at)] for at in range(len(self.order)))


def reordered(
    document: Document, name: str, fields: tuple[str, ...], order: ColumnOrder
) -> Reordering | None:
    """Reorder the table of this name. Gives None if the order is the format's own."""
    if list(order) == sorted(order):
        return None
    table = getattr(document, name)
    parts: dict[str, object] = {name: table.with_columns([table.columns[at] for at in order])}
    return Reordering(name, fields, order, parts, len(table), table.location(0))
