"""A whole instance as one JSON document, written as it is made."""

from collections.abc import Iterable, Iterator

from mrsbe_cli.arrays import Ints
from mrsbe_cli.instance import Instance
from mrsbe_cli.text import to_json
from mrsbe_cli.write.rows import joined, json_items


def instance_json(instance: Instance) -> Iterator[bytes]:
    graph = instance._graph
    document = graph.document
    header = {
        "name": instance.name,
        "robots": instance.robots,
        "tasks": instance.tasks,
        "vertices": instance.vertices,
    }
    v_nodes = (
        [label, *instance.coordinates(label), instance.time(label)]
        for label in document.v_nodes.columns[0].tolist()
    )
    rows = map(document.enabler_row, range(len(document.enabler_rows)))
    arrays = {
        "v_nodes": _values(v_nodes),
        "iv_nodes": _columns(document.ivs.columns),
        "edges": _columns([graph.routes.robot, *document.edges.columns]),
        "collisions": _columns(document.collisions.columns),
        "enablers": _values([task, enablers] for task, *enablers in rows),
        "start_end": _columns(document.start_ends.columns),
    }
    yield to_json(header, indent=None).removesuffix("}").encode()
    for key, items in arrays.items():
        yield f',\n"{key}": ['.encode()
        yield from items
        yield b"\n]"
    yield b"}\n"


def _columns(columns: list[Ints]) -> Iterator[bytes]:
    return json_items(joined(columns, b",\n[", b", ", b"]"))


def _values(values: Iterable[object]) -> Iterator[bytes]:
    yield ",".join("\n" + to_json(value, indent=None) for value in values).encode()
