"""One table of an instance as CSV or JSON, written as it is made."""

from collections.abc import Iterator

import numpy as np

from mrsbe_cli.arrays import Ints
from mrsbe_cli.model.tables import Table
from mrsbe_cli.write.rows import format_rows, joined, json_items


def _printable(column: Ints) -> Ints:
    if column.dtype.kind != "f" and column.min(initial=0) >= 0:
        return column
    return np.array([repr(value) for value in column.tolist()], "S")


def table_csv(table: Table) -> Iterator[bytes]:
    yield f"{','.join(table)}\n".encode()
    yield from format_rows(joined([*map(_printable, table.values())], gap=b","))


def table_json(table: Table) -> Iterator[bytes]:
    for number, (name, column) in enumerate(table.items()):
        yield (b",\n" if number else b"{") + f'"{name}": ['.encode()
        yield from json_items([b",", _printable(column)])
        yield b"]"
    yield b"}\n"
