"""An instance as JSON, or one of its tables as CSV or JSON, written as it is made."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from mrsbe_cli.arrays import Ints
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.model.tables import Table
from mrsbe_cli.text import to_json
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


def instance_json(graph: Graph) -> Iterator[bytes]:
    data = graph.data
    header = {
        "name": data.name,
        "robots": graph.robots,
        "tasks": graph.tasks,
        "vertices": graph.vertices,
    }
    arrays = {
        "v_nodes": _values(zip(*(column.tolist() for column in data.v_nodes), strict=True)),
        "iv_nodes": _columns(data.ivs),
        "edges": _columns([graph.moves.robot, *data.edges]),
        "collisions": _columns(data.collisions),
        "enablers": _values([task, enablers] for task, *enablers in data.enablers.rows()),
        "start_end": _columns(data.start_ends),
    }
    yield to_json(header, indent=None).removesuffix("}").encode()
    for key, items in arrays.items():
        yield f',\n"{key}": ['.encode()
        yield from items
        yield b"\n]"
    yield b"}\n"


def _columns(columns: Sequence[Ints]) -> Iterator[bytes]:
    return json_items(joined(columns, b",\n[", b", ", b"]"))


def _values(values: Iterable[object]) -> Iterator[bytes]:
    yield ",".join("\n" + to_json(value, indent=None) for value in values).encode()
