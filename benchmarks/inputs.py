"""Makes the benchmark's inputs from one large instance.

Usage: python -m benchmarks.inputs INSTANCE FOLDER
"""

import sys
from pathlib import Path

import numpy as np

from mrsbe_cli import read_instance
from mrsbe_cli.write.rows import format_rows, joined

QUERIES = 1_000_000


def prepare(large: Path, folder: Path) -> None:
    text = large.read_bytes()
    middle = text.index(b"\n", len(text) // 2)
    (folder / "typo.txt").write_bytes(text[: middle - 1] + b"l" + text[middle:])
    (folder / "crlf.txt").write_bytes(text.replace(b"\n", b"\r\n"))
    (folder / "tabs.txt").write_bytes(text.replace(b" ", b"\t"))

    instance = read_instance(large)
    routes = instance._graph.moves
    chance = np.random.default_rng(0)
    first, second = chance.integers(len(routes.iv), size=(2, 4 * QUERIES))
    apart = np.flatnonzero(routes.robot[first] != routes.robot[second])[:QUERIES]
    columns = []
    for edges in (first[apart], second[apart]):
        is_iv = chance.random(len(edges)) < 0.5
        columns += [np.where(is_iv, routes.iv[edges], routes.tail[edges]), routes.robot[edges]]
    (folder / "queries.txt").write_bytes(b"".join(format_rows(joined(columns))))
    query = (
        column[edges[apart[0]]] for edges in (first, second) for column in (routes.iv, routes.robot)
    )
    print(instance.robots, instance.tasks, *query)


if __name__ == "__main__":
    prepare(Path(sys.argv[1]), Path(sys.argv[2]))
