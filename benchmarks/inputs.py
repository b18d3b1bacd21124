"""Makes the benchmark's inputs from one large instance, and prints its sizes and one query.

Usage: python -m benchmarks.inputs INSTANCE FOLDER
"""

import re
import shutil
import subprocess
import sys
from collections.abc import Iterable
from functools import partial
from pathlib import Path

import numpy as np

from mrsbe_cli import Instance, read_instance
from mrsbe_cli.arrays import Ints
from mrsbe_cli.generator.panel import Recipe
from mrsbe_cli.generator.text import generate
from mrsbe_cli.write.rows import format_rows, joined

QUERIES = REVERSED_ROWS = 1_000_000
SMALL_FILES, SMALL_TASKS = 180, 64
_COLLISIONS, _ENABLERS = b"COLLISION_DESCRIPTION_SECTION:\n", b"ENABLER_DESCRIPTION_SECTION:\n"


def _rows(columns: Iterable[Ints]) -> bytes:
    return b"".join(format_rows(joined(list(columns))))


def _respellings(text: bytes, folder: Path) -> None:
    middle = text.index(b"\n", len(text) // 2)
    (folder / "typo.txt").write_bytes(text[: middle - 1] + b"l" + text[middle:])
    (folder / "crlf.txt").write_bytes(text.replace(b"\n", b"\r\n"))
    (folder / "tabs.txt").write_bytes(text.replace(b" ", b"\t"))
    (folder / "comments.txt").write_bytes(text.replace(b"\n", b" # a note\n"))
    # With as many tasks as make the files about as large as the clean one.
    for name, respell, tasks in (
        ("exponents", partial(_with_numbers_as, b"%.18e"), 330),
        ("decimals", partial(_with_numbers_as, b"%f"), 520),
        ("signs", partial(_with_numbers_as, b"%+8d"), 575),
        ("quotes", _with_quotes, 645),
    ):
        lines = b"".join(generate(Recipe(4, tasks))).splitlines()
        with open(folder / f"{name}.txt", "wb") as file:
            file.writelines(map(respell, lines))


def _with_quotes(line: bytes) -> bytes:
    """Spell a line as `csv.QUOTE_ALL` does."""
    return b'"%s"\r\n' % b'","'.join(line.split())


def _with_numbers_as(number: bytes, line: bytes) -> bytes:
    if b":" in line or line.startswith(b"V"):
        return line + b"\n"
    return b" ".join(w if w == b"IV" else number % int(w) for w in line.split()) + b"\n"


def _reversed(text: bytes, instance: Instance, folder: Path) -> None:
    columns = np.array(list(instance.collision_table().values()))
    columns[:, :REVERSED_ROWS] = columns[[2, 3, 0, 1], :REVERSED_ROWS]
    above, below = text[: text.index(_COLLISIONS)], text[text.index(_ENABLERS) :]
    (folder / "reversed.txt").write_bytes(above + _COLLISIONS + _rows(columns) + below)


def _export_bugs(text: bytes, instance: Instance, folder: Path) -> None:
    """Write the file as two faulty scripts would: with unrounded times, and with mirrored rows."""
    unrounded = re.sub(rb"(?m)^(IV \d+) (\d+)", lambda m: b"%s %r" % (m[1], int(m[2]) / 7.3), text)
    (folder / "unrounded.txt").write_bytes(unrounded)
    node1, robot1, node2, robot2 = instance.collision_table().values()
    mirrored = _rows((node2, robot2, node1, robot1))
    (folder / "mirrored.txt").write_bytes(text.replace(_ENABLERS, mirrored + _ENABLERS))


def _obstructed(text: bytes, instance: Instance, folder: Path) -> None:
    """Let robot 0's start and terminal bar every twentieth task to all the other robots."""
    rows = [
        b"%d 0 %d %d\n" % (depot, task, robot)
        for task in instance.task_labels[::20]
        for robot in instance.reached_by(task)
        for depot in (0, 1)
        if robot
    ]
    (folder / "obstructed.txt").write_bytes(text.replace(_ENABLERS, b"".join(rows) + _ENABLERS))


def _queries(edges: dict[str, Ints], folder: Path) -> list[int]:
    chance, robot = np.random.default_rng(0), edges["robot"]
    first, second = chance.integers(len(robot), size=(2, 4 * QUERIES))
    apart = np.flatnonzero(robot[first] != robot[second])[:QUERIES]
    columns = []
    for rows in (first[apart], second[apart]):
        is_iv = chance.random(len(rows)) < 0.5
        columns += [np.where(is_iv, edges["iv"][rows], edges["tail"][rows]), robot[rows]]
    (folder / "queries.txt").write_bytes(_rows(columns))
    return [edges[name][rows[apart[0]]] for rows in (first, second) for name in ("iv", "robot")]


def prepare(large: Path, folder: Path) -> None:
    text, instance = large.read_bytes(), read_instance(large)
    edges = instance.edge_table()
    _respellings(text, folder)
    _reversed(text, instance, folder)
    _export_bugs(text, instance, folder)
    _obstructed(text, instance, folder)
    shutil.copy(large, folder / "copy.txt")
    with open(folder / "large.txt.xz", "wb") as packed:
        subprocess.run(["xz", "-T0", "-c", large], stdout=packed, check=True)
    (folder / "ivs.csv").write_bytes(_rows(edges[name] for name in ("iv", "time")))
    (folder / "edges.csv").write_bytes(_rows(edges[name] for name in ("tail", "iv", "head")))
    (folder / "collisions.csv").write_bytes(_rows(instance.collision_table().values()))
    (folder / "many").mkdir()
    for seed in range(SMALL_FILES):
        small = b"".join(generate(Recipe(4, SMALL_TASKS, seed)))
        (folder / "many" / f"{seed}.txt").write_bytes(small)
    print(instance.robots, instance.tasks, *_queries(edges, folder))


if __name__ == "__main__":
    prepare(Path(sys.argv[1]), Path(sys.argv[2]))
