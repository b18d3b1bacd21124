"""A plain, slow model of the format, sharing no code with the product.

It takes rows separated by white space under exactly spelled keywords, and returns a verdict
with no attempt at recovery.
"""

import math
import re
from decimal import Decimal
from itertools import combinations, pairwise, product

HEADINGS = [
    f"{name}_DESCRIPTION_SECTION:" for name in ("NODE", "EDGE", "COLLISION", "ENABLER", "START_END")
]
NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,6})?", re.ASCII)


class Invalid(Exception):
    pass


def need(condition, why):
    if not condition:
        raise Invalid(why)


def whole(word):
    need(NUMBER.fullmatch(word) and word[0] != "-", "syntax")
    value = Decimal(word)
    need(value < 2**64 and value == value.to_integral_value(), "syntax")
    return int(value)


def wholes(words, width=None):
    need(width in (None, len(words)), "syntax")
    return tuple(map(whole, words))


class Model:
    def __init__(self, text):
        lines = [line.split() for line in re.split(r"\r\n|\r|\n", text)]
        lines = [words for words in lines if words]
        at = [i for i, words in enumerate(lines) if words[0] in HEADINGS]
        need([lines[i] for i in at] == [[heading] for heading in HEADINGS], "section")
        nodes, edges, collisions, enablers, ends = (
            lines[a + 1 : b] for a, b in pairwise([*at, len(lines)])
        )
        self._read_header(lines[: at[0]])
        self.v, self.iv, self.edges, self.enablers = {}, {}, [], {}
        for kind, *words in nodes:
            need((kind, len(words)) in (("V", 4), ("IV", 2)), "syntax")
            label, time = whole(words[0]), whole(words[-1])
            need(label not in self.v and label not in self.iv, "duplicate-node")
            if kind == "V":
                need(not self.iv, "node-order")
                for word in words[1:3]:
                    need(NUMBER.fullmatch(word) and math.isfinite(float(word)), "syntax")
                self.v[label] = (float(words[1]), float(words[2]), time)
            else:
                self.iv[label] = time
        robot = None
        for words in edges:
            if words[0] == "ROBOT:":
                [robot] = wholes(words[1:], 1)
                need(robot < self.robots, "robot-range")
            else:
                need(robot is not None, "syntax")
                self.edges.append((robot, *wholes(words, 3)))
        self.collisions = [wholes(words, 4) for words in collisions]
        for task, *others in map(wholes, enablers):
            need(task >= 2 * self.robots, "enabler-rows")
            need(set(self.enablers.get(task, others)) == set(others), "enabler-rows")
            self.enablers.setdefault(task, []).extend(others)
        self.start_ends = [wholes(words, 3) for words in ends]
        self._check_nodes()
        self._check_edges()
        self._check_rest()

    def _read_header(self, lines):
        fields = {words[0]: words[1:] for words in lines}
        keys = {"NAME:", "VERTICES:", "ROBOTS:", "NODE_TYPE:", "EDGE_DATA_FORMAT:"}
        need(len(lines) == 5 and set(fields) == keys and fields["NAME:"], "header")
        need(fields["NODE_TYPE:"] == ["V", "IV"], "header")
        need(fields["EDGE_DATA_FORMAT:"] == ["ADJ_LIST"], "header")
        [self.vertices], [self.robots] = (
            wholes(fields["VERTICES:"], 1),
            wholes(fields["ROBOTS:"], 1),
        )
        need(self.robots > 0, "header")

    def _check_nodes(self):
        need(len(self.v) == self.vertices >= 2 * self.robots, "vertex-count")
        need(sorted(self.v) == list(range(self.vertices)), "label-range")
        need(min(self.iv, default=self.vertices) == self.vertices, "label-range")
        self.tasks = set(range(2 * self.robots, self.vertices))

    def _check_edges(self):
        self.g = {iv: (robot, tail, head) for robot, tail, iv, head in self.edges}
        moves = set(self.g.values())
        need(len(self.edges) == len(self.g) == len(moves), "duplicate-edge")
        need(self.g.keys() == self.iv.keys(), "unknown-node|unused-iv")
        self.reach = [set() for _ in range(self.robots)]
        for robot, tail, head in moves:
            need(tail in self.tasks or tail == 2 * robot, "edge-endpoint")
            need((head in self.tasks or head == 2 * robot + 1) and head != tail, "edge-endpoint")
            self.reach[robot] |= {tail, head} & self.tasks
        for robot, reach in enumerate(self.reach):
            for tail, head in product(reach, reach | {2 * robot + 1}):
                need(tail == head or (robot, tail, head) in moves, "iv-count")
            first = {task for task in reach if (robot, 2 * robot, task) in moves}
            opened = {t for t in reach if not self.enablers.get(t) or 2 * robot in self.enablers[t]}
            need(first in (reach, opened), "iv-count")
        need(set().union(*self.reach) == self.tasks, "unreachable-task")

    def _check_rest(self):
        for node1, robot1, node2, robot2 in self.collisions:
            need(node1 in self.v and node2 in self.v and robot1 < robot2 < self.robots, "collision")
        self.listed = set(self.collisions)
        for task, others in self.enablers.items():
            need(all(node in self.v for node in (task, *others)), "unknown-node")
        rows = [(robot, 2 * robot, 2 * robot + 1) for robot in range(self.robots)]
        need(sorted(self.start_ends) == rows, "start-end")
        done, self.depth = set(range(0, 2 * self.robots, 2)), 0
        while waiting := self.tasks - done:
            now = {t for t in waiting if not self.enablers.get(t) or done & set(self.enablers[t])}
            need(now, "never-enabled")
            done |= now
            self.depth += 1

    def places(self):
        """Every (node, robot) that can be asked about."""
        ivs = [(iv, robot) for iv, (robot, _, _) in self.g.items()]
        return [*product(self.v, range(self.robots)), *ivs]

    def f(self, node1, robot1, node2, robot2):
        ends1, ends2 = (self.g[node][1:] if node in self.g else [node] for node in (node1, node2))
        return any(
            (a, robot1, b, robot2) in self.listed or (b, robot2, a, robot1) in self.listed
            for a, b in product(ends1, ends2)
        )

    def ends(self, node):
        return set(self.g[node][1:]) if node in self.g else {node}

    def visits(self, robot, node):
        if node in self.g:
            return self.g[node][0] == robot
        return node // 2 == robot or node in self.reach[robot]

    def share_a_task(self, node1, node2):
        return bool(self.ends(node1) & self.ends(node2) & self.tasks)

    def is_possible(self, node1, robot1, node2, robot2):
        are_visited = self.visits(robot1, node1) and self.visits(robot2, node2)
        return are_visited and not self.share_a_task(node1, node2)

    def time(self, node):
        return self.iv[node] if node in self.iv else self.v[node][2]

    def broken_rules(self, routes):
        """The rules that a schedule's stays break, pair by pair. Stops at a broken route."""
        if not all(
            self._is_route(robot, [n for n, _ in route]) for robot, route in enumerate(routes)
        ):
            return {"route"}
        stays = [
            (robot, node, start, end)
            for robot, route in enumerate(routes)
            for (node, start), (_, end) in pairwise([*route, (None, math.inf)])
        ]
        broken = set()
        if sorted(node for _, node, _, _ in stays if node in self.tasks) != sorted(self.tasks):
            broken.add("coverage")
        left = [(node, end) for robot, node, _, end in stays if node != 2 * robot + 1]
        for _, node, start, end in stays:
            if end - start < self.time(node):
                broken.add("duration")
            enablers = self.enablers.get(node) if node in self.tasks else None
            if enablers and not any(e in enablers and e != node and t <= start for e, t in left):
                broken.add("enabling")
        held = [(r, n, -1 if n == 2 * r else start, end) for r, n, start, end in stays]
        for (r1, n1, s1, e1), (r2, n2, s2, e2) in combinations(held, 2):
            overlaps = s1 <= e1 and s2 <= e2 and s1 < e2 and s2 < e1
            if r1 != r2 and overlaps and self.f(n1, r1, n2, r2):
                broken.add("collision")
        return broken

    def collide_at(self, routes, robot1, robot2, time):
        """Whether two robots collide just after all the steps of this time."""
        node1, node2 = (
            [node for node, start in routes[robot] if start <= time or node == 2 * robot][-1]
            for robot in (robot1, robot2)
        )
        return self.f(node1, robot1, node2, robot2)

    def _is_route(self, robot, nodes):
        if nodes[:1] + nodes[-1:] != [2 * robot, 2 * robot + 1]:
            return False
        steps = zip(nodes[::2], nodes[1::2], nodes[2::2], strict=False)
        along_edges = all(self.g.get(iv) == (robot, tail, head) for tail, iv, head in steps)
        return len(nodes) == 2 or (len(nodes) % 2 == 1 and along_edges)
