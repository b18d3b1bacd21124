"""Writes an instance for two robots from a CSV of holes. It has a bug, which the guide finds.

Usage: python3 export.py holes.csv cell.txt
"""

import csv
import sys
from itertools import count, permutations
from math import dist

FIRST_LABEL = 1
DRILLING_TIME, TIME_PER_METRE, CLEARANCE = 4000, 400, 1.2
HOMES = [(0.0, 0.0), (4.0, 0.0)]


def instance_lines(holes: list[tuple[float, float]]) -> list[str]:
    labels = count(FIRST_LABEL)
    depots = [(next(labels), next(labels)) for _ in HOMES]
    tasks = [next(labels) for _ in holes]
    points = {node: home for ends, home in zip(depots, HOMES, strict=True) for node in ends}
    points |= zip(tasks, holes, strict=True)

    nodes = []
    for node, (x, y) in points.items():
        nodes.append(f"V {node} {x:g} {y:g} {DRILLING_TIME if node in tasks else 0}")
    edges = []
    for robot, (start, terminal) in enumerate(depots):
        edges.append(f"ROBOT: {robot}")
        moves = [(start, task) for task in tasks] + [(task, terminal) for task in tasks]
        for tail, head in [*moves, *permutations(tasks, 2)]:
            iv = next(labels)
            nodes.append(f"IV {iv} {round(TIME_PER_METRE * dist(points[tail], points[head]))}")
            edges.append(f"{tail} {iv} {head}")
    close = [(a, b) for a, b in permutations(tasks, 2) if dist(points[a], points[b]) < CLEARANCE]

    return [
        "NAME: holes",
        f"VERTICES: {len(points)}",
        f"ROBOTS: {len(HOMES)}",
        "NODE_TYPE: V IV",
        "EDGE_DATA_FORMAT: ADJ_LIST",
        "NODE_DESCRIPTION_SECTION:",
        *nodes,
        "EDGE_DESCRIPTION_SECTION:",
        *edges,
        "COLLISION_DESCRIPTION_SECTION:",
        *(f"{a} 0 {b} 1" for a, b in close),
        "ENABLER_DESCRIPTION_SECTION:",
        "START_END_DESCRIPTION_SECTION:",
        *(f"{robot} {start} {terminal}" for robot, (start, terminal) in enumerate(depots)),
    ]


if __name__ == "__main__":
    with open(sys.argv[1], encoding="utf-8-sig") as table:
        positions = [(float(row["x"]), float(row["y"])) for row in csv.DictReader(table)]
    with open(sys.argv[2], "w", encoding="utf-8", newline="\n") as file:
        file.writelines(f"{line}\n" for line in instance_lines(positions))
