"""Jobs that are timed from inside a process. Each prints its seconds, and its yardstick's.

Usage: python -m benchmarks.calls collides|stream|tables|build INSTANCE QUERIES
"""

import subprocess
import sys
from collections.abc import Callable
from functools import partial
from itertools import islice, permutations
from time import perf_counter

import numpy as np

from mrsbe_cli import build_instance, read_instance

_CALLS, _QUESTIONS, _TRIES = 300_000, 20_000, 7
_ECHO = "import sys\nfor line in sys.stdin:\n    sys.stdout.write(line)\n    sys.stdout.flush()"


def _seconds(work: Callable[[], object]) -> float:
    start = perf_counter()
    work()
    return perf_counter() - start


def collides(path: str, queries: str) -> tuple[float, float]:
    instance = read_instance(path)
    edges = {name: column.tolist() for name, column in instance.edge_table().items()}
    moves = dict(zip(edges["iv"], zip(edges["tail"], edges["head"], strict=True), strict=True))
    rows = set(zip(*(c.tolist() for c in instance.collision_table().values()), strict=True))

    def plain(node1: int, robot1: int, node2: int, robot2: int) -> bool:
        if robot1 > robot2:
            node1, robot1, node2, robot2 = node2, robot2, node1, robot1
        for first in moves.get(node1) or (node1,):
            for second in moves.get(node2) or (node2,):
                if (first, robot1, second, robot2) in rows:
                    return True
        return False

    with open(queries) as file:
        asked = [tuple(map(int, line.split())) for line in islice(file, _CALLS)]
    ours = instance.collides
    return (
        _seconds(lambda: [ours(a, b, c, d) for a, b, c, d in asked]),
        _seconds(lambda: [plain(a, b, c, d) for a, b, c, d in asked]),
    )


def stream(path: str, queries: str) -> tuple[float, float]:
    with open(queries, "rb") as file:
        lines = list(islice(file, _QUESTIONS))

    def converse(*arguments: str) -> float:
        command, pipe = [sys.executable, *arguments], subprocess.PIPE
        with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL) as child:

            def ask(line: bytes) -> bytes:
                assert child.stdin and child.stdout
                child.stdin.write(line)
                child.stdin.flush()
                return child.stdout.readline()

            ask(lines[0])  # The first answer waits for the file to be read.
            return _seconds(lambda: [ask(line) for line in lines])

    return converse("-m", "mrsbe_cli", "collide", path, "--stream"), converse("-c", _ECHO)


def tables(path: str, queries: str) -> tuple[float, float]:
    """Time the export of all tables against reading the file, each at its best of several tries.

    Both ask for much new memory. The kernel may take several times as long to supply it on one try
    as on the next, which says nothing about either.
    """
    tries = [_tables_once(path) for _ in range(_TRIES)]
    return min(export for export, _ in tries), min(reading for _, reading in tries)


def _tables_once(path: str) -> tuple[float, float]:
    start = perf_counter()
    instance = read_instance(path)
    reading, robots = perf_counter() - start, range(instance.robots)
    export = _seconds(
        lambda: [
            instance.node_table(),
            instance.edge_table(),
            instance.collision_table(),
            *map(instance.travel_times, robots),
            *(instance.collision_matrix(*pair) for pair in permutations(robots, 2)),
        ]
    )
    return export, reading


def build(path: str, queries: str) -> tuple[float, float]:
    """Time making an instance from arrays against reading it from its file."""
    instance = read_instance(path)
    nodes = range(instance.vertices)
    build_it = partial(
        build_instance,
        name=instance.name,
        coordinates=[instance.coordinates(node) for node in nodes],
        times=[instance.time(node) for node in nodes],
        travel_times=[instance.travel_times(robot) for robot in range(instance.robots)],
        collisions=np.stack(list(instance.collision_table().values()), axis=1),
        enablers={task: instance.enablers(task) for task in instance.task_labels},
    )
    tries = [(_seconds(build_it), _seconds(lambda: read_instance(path))) for _ in range(3)]
    return min(building for building, _ in tries), min(reading for _, reading in tries)


if __name__ == "__main__":
    job = {"collides": collides, "stream": stream, "tables": tables, "build": build}[sys.argv[1]]
    print(*job(*sys.argv[2:]))
