"""Builds an instance from a CSV of holes, and prints the label that each hole gets.

Usage: python from_holes.py holes.csv cell.txt [ZONE...]

The columns are `x` and `y`, and optionally `name` and `enablers`. The latter names, with spaces
between them, the holes of which any one must be drilled first. Each ZONE makes a robot that reaches
that range of x, as in `0:2 1.5:3 2.5:4`. Without zones, two robots reach every hole.
"""

import csv
import sys
from itertools import combinations, product

import numpy as np

from mrsbe_cli import MrsbeError, build_instance, write_instance

DRILLING_TIME, TIME_PER_METRE, CLEARANCE = 4000, 400, 1.2


def main(table: str, target: str, *zone_words: str) -> None:
    with open(table, newline="", encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    holes = np.array([(float(row["x"]), float(row["y"])) for row in rows])
    zones = [[float(end) for end in word.split(":")] for word in zone_words]
    zones = zones or [[holes[:, 0].min(), holes[:, 0].max()]] * 2

    # Robot r starts at node 2r and ends at 2r + 1, both beside the panel. The holes follow.
    homes = [((left + right) / 2, holes[:, 1].min() - 1) for left, right in zones]
    points = np.vstack((np.repeat(homes, 2, axis=0), holes))
    tasks = dict(enumerate(rows, 2 * len(zones)))
    names = [row.get("name") or f"hole{number}" for number, row in enumerate(rows, 1)]
    label_of = dict(zip(names, tasks, strict=True))
    if len(label_of) < len(tasks):
        sys.exit("two holes have the same name")
    enablers = {task: (row.get("enablers") or "").split() for task, row in tasks.items()}
    if unknown := {name for names in enablers.values() for name in names} - label_of.keys():
        sys.exit(f"no hole is called {min(unknown)}")

    distances = np.linalg.norm(points[:, None] - points, axis=2)
    reach = [[t for t in tasks if left <= points[t, 0] <= right] for left, right in zones]
    matrices = []
    for robot, reached in enumerate(reach):
        matrix = np.full(distances.shape, -1)
        moves = np.ix_([2 * robot, *reached], [*reached, 2 * robot + 1])
        matrix[moves] = np.rint(distances[moves] * TIME_PER_METRE)
        np.fill_diagonal(matrix, -1)
        matrices.append(matrix)
    collisions = [
        (a, first, b, second)
        for first, second in combinations(range(len(zones)), 2)
        for a, b in product(reach[first], reach[second])
        if a != b and distances[a, b] < CLEARANCE
    ]

    instance = build_instance(
        name="holes",
        coordinates=points,
        times=[0] * 2 * len(zones) + [DRILLING_TIME] * len(tasks),
        travel_times=matrices,
        collisions=collisions,
        enablers={
            task: [label_of[name] for name in names] for task, names in enablers.items() if names
        },
    )
    write_instance(instance, target)
    for name, label in label_of.items():
        print(name, "is task", label)


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except MrsbeError as error:
        sys.exit(str(error))
