"""The collision functions g, h and f, over arrays of queries."""

from functools import cached_property

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, slices
from mrsbe_cli.errors import QueryError
from mrsbe_cli.model.graph import Graph, lower_robot_first
from mrsbe_cli.text import span

# For the first few IVs asked about, a pass over the edges is quicker than building an index.
_SCANS_BEFORE_INDEX = 12


class CollisionFunction:
    """Needs a graph without faults that block answers."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._scans = 0

    @cached_property
    def _edge_of_iv(self) -> Ints:
        graph = self._graph
        # The spare last entry answers for the IV row -1.
        edges = np.full(len(graph.document.ivs) + 1, -1, graph.iv_of_edge.dtype)
        edges[graph.iv_of_edge] = np.arange(len(graph.iv_of_edge), dtype=edges.dtype)
        return edges

    def edge_rows(self, nodes: Ints) -> Ints:
        """For each label the edge that has it as its IV, or -1."""
        self._scans += len(nodes)
        if self._scans <= _SCANS_BEFORE_INDEX:
            matches = (np.flatnonzero(self._graph.routes.iv == node) for node in nodes.tolist())
            return np.array([rows[0] if len(rows) else -1 for rows in matches], np.int64)
        return self._edge_of_iv.take(self._graph.iv_index.find(nodes))

    def ends(self, nodes: Ints, robots: Ints) -> tuple[Ints, Ints, Bools]:
        """g, with a V node as both its own ends; and whether the robot can be on the node."""
        graph, routes = self._graph, self._graph.routes
        is_v = (nodes >= 0) & (nodes < graph.vertices)
        possible = (robots >= 0) & (robots < graph.robots)
        own = np.where(is_v, nodes, 0).astype(np.int64)
        if is_v.all() or not len(routes.iv):
            return own, own, possible & is_v
        edges = self.edge_rows(nodes)
        possible &= is_v | ((edges >= 0) & (routes.robot.take(edges) == robots))
        tails, heads = (end.take(edges).astype(np.int64) for end in (routes.tail, routes.head))
        return np.where(is_v, own, tails), np.where(is_v, own, heads), possible

    def objection(self, node: int, robot: int) -> str | None:
        """Why a robot cannot be asked about on a node."""
        if reason := self.unknown_node(node) or self.unknown_robot(robot):
            return reason
        if node >= self._graph.vertices:
            edge = int(self.edge_rows(np.array([node], np.uint64))[0])
            if edge < 0:
                return f"IV {node} belongs to no edge"
            if (owner := self._graph.routes.robot[edge]) != robot:
                return f"IV {node} belongs to robot {owner}, not robot {robot}"
        return None

    def unknown_robot(self, robot: int) -> str | None:
        robots = self._graph.robots
        if 0 <= robot < robots:
            return None
        return f"there is no robot {robot}; the robots are {span(0, robots - 1)}"

    def unknown_node(self, node: int) -> str | None:
        graph = self._graph
        if 0 <= node < graph.vertices:
            return None
        if 0 <= node < 2**64 and graph.iv_index.row_of(node) >= 0:
            return None
        labels = graph.document.ivs.columns[0]
        known = f"the V nodes are {span(0, graph.vertices - 1)}"
        if len(labels):
            last = int(labels.max())
            gaps = ", with gaps" if last - graph.vertices >= len(labels) else ""
            known += f" and the IVs {span(graph.vertices, last)}{gaps}"
        return f"there is no node {node}; {known}"

    def check(self, node1: int, robot1: int, node2: int, robot2: int, index: int | None) -> None:
        reason = self.objection(node1, robot1) or self.objection(node2, robot2)
        if not reason and robot1 == robot2:
            robots = span(0, self._graph.robots - 1)
            reason = f"robot {robot1} is named twice; a collision needs two of the robots {robots}"
        if reason:
            raise QueryError(reason, index)

    def listed(self, node1: Ints, robot1: Ints, node2: Ints, robot2: Ints) -> Bools:
        """h, for V nodes and robots that exist."""
        node1, robot1, node2, robot2 = lower_robot_first(node1, robot1, node2, robot2)
        return self._graph.collision_set.contains(robot1, node1, robot2, node2)

    def collide(self, node1: Ints, robot1: Ints, node2: Ints, robot2: Ints) -> Bools:
        """f. Raises QueryError for the first query that cannot be asked."""
        answers = np.zeros(len(node1), bool)
        for part in slices(len(answers)):
            query = [column[part] for column in (node1, robot1, node2, robot2)]
            tail1, head1, possible1 = self.ends(query[0], query[1])
            tail2, head2, possible2 = self.ends(query[2], query[3])
            possible = possible1 & possible2 & (query[1] != query[3])
            if not possible.all():
                at = int(possible.argmin())
                first, its_robot, second, other_robot = (int(column[at]) for column in query)
                self.check(first, its_robot, second, other_robot, part.start + at)
            robots1, robots2 = query[1].astype(np.int64), query[3].astype(np.int64)
            for end1 in (tail1, head1):
                for end2 in (tail2, head2):
                    answers[part] |= self.listed(end1, robots1, end2, robots2)
        return answers

    def ends_of(self, node: int, robot: int) -> list[int]:
        tails, heads, _ = self.ends(np.array([node], np.uint64), np.array([robot]))
        return list(dict.fromkeys((int(tails[0]), int(heads[0]))))

    def opponents(self, node: int, robot: int) -> list[tuple[int, int, int, int]]:
        """The listed collisions of a stay, as (row, its own end point, other node, other robot)."""
        columns = self._graph.document.collisions.columns
        ends = self.ends_of(node, robot)
        found: list[tuple[int, int, int, int]] = []
        for mine, theirs in ((0, 2), (2, 0)):
            rows = np.flatnonzero((columns[mine] == ends[0]) | (columns[mine] == ends[-1]))
            rows = rows[(columns[mine + 1][rows] == robot) & (columns[theirs + 1][rows] != robot)]
            values = (columns[at][rows].tolist() for at in (mine, theirs, theirs + 1))
            found += zip(rows.tolist(), *values, strict=True)
        return sorted(found)
