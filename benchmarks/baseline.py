"""The baseline: load a clean instance into dicts and a set, line by line, and check nothing."""

import sys


def load(path: str) -> list[int]:
    times: dict[int, int] = {}
    moves: dict[int, tuple[int, int, int]] = {}
    collisions: set[tuple[int, ...]] = set()
    enablers: dict[int, list[int]] = {}
    headings = owner = 0
    with open(path) as file:
        for fields in map(str.split, file):
            if fields[0].endswith("SECTION:"):
                headings += 1
            elif headings == 1:
                times[int(fields[1])] = int(fields[-1])
            elif headings == 2:
                if len(fields) == 2:
                    owner = int(fields[1])
                else:
                    moves[int(fields[1])] = owner, int(fields[0]), int(fields[2])
            elif headings == 3:
                collisions.add(tuple(map(int, fields)))
            elif headings == 4:
                enablers[int(fields[0])] = list(map(int, fields[1:]))
    return [len(times), len(moves), len(collisions), len(enablers)]


if __name__ == "__main__":
    print(*load(sys.argv[1]))
