"""Random valid instances as plain sets and dicts, with cycles, partial reach and idle robots."""

import io
from itertools import combinations, permutations, product
from typing import NamedTuple

import numpy as np

from mrsbe_cli import build_instance, write_instance


class PlainCell(NamedTuple):
    robots: int
    nodes: dict
    """By label: x, y and time."""
    moves: dict
    """By (robot, tail, head): the time."""
    collisions: set
    enablers: dict

    @property
    def tasks(self):
        return list(range(2 * self.robots, len(self.nodes)))

    @classmethod
    def of(cls, instance):
        labels = range(instance.vertices)
        edges = zip(*instance.edge_table().values(), strict=True)
        return cls(
            instance.robots,
            {node: (*instance.coordinates(node), instance.time(node)) for node in labels},
            {(robot, tail, head): time for robot, tail, _, head, time in edges},
            set(zip(*instance.collision_table().values(), strict=True)),
            {task: set(instance.enablers(task)) for task in instance.task_labels},
        )

    @classmethod
    def with_reach(cls, reaches, enablers, time=lambda: 5, has_all_start_edges=lambda: False):
        """Make a cell in which robots start only at the tasks that their start enables."""
        moves = {}
        for robot, reach in reaches.items():
            start, is_full = 2 * robot, has_all_start_edges()
            firsts = [t for t in reach if is_full or not enablers[t] or start in enablers[t]]
            pairs = [
                *product([start], firsts),
                *permutations(reach, 2),
                *product(reach, [start + 1]),
            ]
            moves |= {(robot, *pair): time() for pair in pairs}
        nodes = {node: (node, node % 3, time()) for node in range(2 * len(reaches) + len(enablers))}
        return cls(len(reaches), nodes, moves, set(), {t: set(e) for t, e in enablers.items()})

    def instance(self):
        matrices = np.full((self.robots, len(self.nodes), len(self.nodes)), -1)
        for move, time in self.moves.items():
            matrices[move] = time
        nodes = [self.nodes[label] for label in sorted(self.nodes)]
        return build_instance(
            name="plain",
            coordinates=[node[:2] for node in nodes],
            times=[node[2] for node in nodes],
            travel_times=matrices,
            collisions=sorted(self.collisions),
            enablers={task: sorted(nodes) for task, nodes in self.enablers.items() if nodes},
        )

    def text(self):
        write_instance(self.instance(), stream := io.StringIO())
        return stream.getvalue()

    def relabelled(self, robots, tasks):
        """Keep these robots and tasks, in this order. Also gives the two maps of labels."""
        robot = {old: new for new, old in enumerate(robots)}
        depots = [2 * old + end for old in robots for end in (0, 1)]
        node = {old: new for new, old in enumerate([*depots, *tasks])}
        moves = {
            (robot[r], node[tail], node[head]): time
            for (r, tail, head), time in self.moves.items()
            if r in robot and tail in node and head in node
        }
        collisions = set()
        for a, r, b, s in self.collisions:
            if {a, b} <= node.keys() and {r, s} <= robot.keys():
                (r, a), (s, b) = sorted([(robot[r], node[a]), (robot[s], node[b])])
                collisions.add((a, r, b, s))
        enablers = {node[t]: {node[e] for e in self.enablers[t] if e in node} for t in tasks}
        nodes = {new: self.nodes[old] for old, new in node.items()}
        return PlainCell(len(robots), nodes, moves, collisions, enablers), robot, node


def random_cell(chance):
    robots = chance.randint(1, 4)
    tasks = list(range(2 * robots, 2 * robots + chance.randint(2, 9)))
    working = chance.sample(range(robots), chance.randint(max(robots - 1, 1), robots))
    reaches = {robot: [] for robot in range(robots)}
    enablers, earlier = {}, list(range(0, 2 * robots, 2))
    for task in chance.sample(tasks, len(tasks)):
        for robot in chance.sample(working, chance.randint(1, len(working))):
            reaches[robot].append(task)
        others = [other for other in tasks if other != task and chance.random() < 0.15]
        enablers[task] = [] if chance.random() < 0.1 else [chance.choice(earlier), *others]
        earlier.append(task)
    plain = PlainCell.with_reach(
        reaches, enablers, lambda: chance.randint(1, 99), lambda: chance.random() < 0.3
    )
    for r, s in combinations(range(robots), 2):
        pairs = product(reaches[r], reaches[s])
        plain.collisions.update((a, r, b, s) for a, b in pairs if chance.random() < 0.2)
    return plain
