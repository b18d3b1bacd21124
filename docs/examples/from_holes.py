"""Builds an instance for two robots from a CSV of hole positions, with the columns x and y.

Usage: python from_holes.py holes.csv cell.txt
"""

import sys

import numpy as np

from mrsbe_cli import Instance, build_instance, write_instance

DRILLING_TIME, TIME_PER_METRE, CLEARANCE = 4000, 400, 1.2


def from_holes(path: str) -> Instance:
    table = np.genfromtxt(path, delimiter=",", names=True, ndmin=1, encoding="utf-8-sig")
    holes = np.column_stack((table["x"], table["y"]))
    left, right = (holes[:, 0].min() - 1, 0), (holes[:, 0].max() + 1, 0)
    points = np.vstack((left, left, right, right, holes))  # Each robot's start and terminal first.
    tasks = range(4, len(points))
    distances = np.linalg.norm(points[:, None] - points, axis=2)

    matrices = []
    for robot in range(2):
        matrix = np.full(distances.shape, -1)
        moves = np.ix_([2 * robot, *tasks], [*tasks, 2 * robot + 1])
        matrix[moves] = np.rint(distances[moves] * TIME_PER_METRE)
        np.fill_diagonal(matrix, -1)
        matrices.append(matrix)

    return build_instance(
        name="holes",
        coordinates=points,
        times=[0] * 4 + [DRILLING_TIME] * len(tasks),
        travel_times=matrices,
        collisions=[(a, 0, b, 1) for a in tasks for b in tasks if 0 < distances[a, b] < CLEARANCE],
        enablers={},
    )


if __name__ == "__main__":
    write_instance(from_holes(sys.argv[1]), sys.argv[2])
