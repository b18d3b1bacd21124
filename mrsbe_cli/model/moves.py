"""The edges as moves: the robot of each, whether its ends are legal, and each reach."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, LabelIndex, TupleSet, distinct, slices
from mrsbe_cli.model.data import InstanceData


class Move(NamedTuple):
    """What an IV stands for: `robot` travels from V node `tail` to V node `head`."""

    robot: int
    tail: int
    head: int


class OddEdges(NamedTuple):
    """The edges between V nodes that do not join two different tasks."""

    rows: Ints
    depot_owner: Ints
    """The robot whose start or terminal the edge touches."""
    is_foreign: Bools
    is_backwards: Bools
    is_wrong: Bools


class Moves:
    """An instance's edges with their robots. Robot M stands for an unknown owner."""

    def __init__(self, data: InstanceData) -> None:
        robots, vertices = self._robots, self._vertices = data.robots, data.vertices
        self.tail, self.iv, self.head = data.edges
        self._run_sizes = np.array([run.size for run in data.edge_runs], np.int64)
        self.run_owners = np.array(
            [min(run.robot, robots) for run in data.edge_runs], np.min_scalar_type(robots)
        )
        self.robot = np.repeat(self.run_owners, self._run_sizes)
        self.has_orphans = bool(self._run_sizes[self.run_owners == robots].any())

        # Nearly every edge joins two different tasks; only the rest needs a closer look.
        is_unusual = np.empty(len(self.tail), bool)
        for part in slices(len(is_unusual)):
            ends = self.tail[part], self.head[part]
            low, high = np.minimum(*ends), np.maximum(*ends)
            is_unusual[part] = (low < 2 * robots) | (high >= vertices) | (low == high)
        rows = np.flatnonzero(is_unusual)
        is_dangling = np.maximum(self.tail[rows], self.head[rows]) >= vertices
        dangling, rows = rows[is_dangling], rows[~is_dangling]
        self.has_dangling_ends = len(dangling) > 0
        robot, tail, head = self.edges_at(rows)
        from_depot, to_depot = tail < 2 * robots, head < 2 * robots
        backwards = (to_depot & (head % 2 == 0)) | (from_depot & (tail % 2 == 1))
        foreign = (from_depot & (tail // 2 != robot)) | (to_depot & (head // 2 != robot))
        foreign &= robot < robots
        wrong = backwards | foreign | (tail == head)
        self.odd = OddEdges(rows, np.where(from_depot, tail, head) // 2, foreign, backwards, wrong)
        self.faulty = np.sort(np.concatenate((dangling, rows[wrong])))
        """The edges with an end that their robot cannot have."""
        self._depot_rows = rows[~wrong & (robot < robots)]

    def edges_at(self, rows: Ints) -> tuple[Ints, Ints, Ints]:
        robot, tail, head = (c[rows].astype(np.int64) for c in (self.robot, self.tail, self.head))
        return robot, tail, head

    def run_of(self, rows: Ints) -> Ints:
        return np.searchsorted(self._run_sizes.cumsum(), rows, "right")

    @cached_property
    def _sound_rows(self) -> Ints | slice:
        if not len(self.faulty) and not self.has_orphans:
            return slice(None)
        sound: Ints = self.robot < self._robots
        sound[self.faulty] = False
        return sound

    @cached_property
    def sound(self) -> TupleSet:
        """The set of (robot, tail, head) of the edges whose ends are right."""
        columns = [column[self._sound_rows] for column in (self.robot, self.tail, self.head)]
        return TupleSet(columns, (self._robots, self._vertices, self._vertices))

    @cached_property
    def index(self) -> LabelIndex:
        """The index from the `key` of a move to its edge. All edges must be sound."""
        return LabelIndex(self.key(self.robot, self.tail, self.head))

    def key(self, robots: Ints, tails: Ints, heads: Ints) -> Ints:
        """Pack moves into numbers: (robot * V + tail) * V + head."""
        return self.sound.pack((robots, tails, heads))

    def find(self, robots: Ints, tails: Ints, heads: Ints) -> Ints:
        """The edge of each move between V nodes, or -1."""
        return self.index.find(self.key(robots, tails, heads))

    @cached_property
    def repeated(self) -> tuple[Ints, Ints]:
        """The edges whose move an earlier edge has, and those earlier edges."""
        later, first = self.sound.repeats()
        if isinstance(self._sound_rows, slice) or not len(later):
            return later, first
        rows = np.flatnonzero(self._sound_rows)
        return rows[later], rows[first]

    @cached_property
    def at_depots(self) -> tuple[Ints, Ints, Ints]:
        """The (robot, tail, head) of the distinct moves from a start or to a terminal."""
        later = self.repeated[0]
        rows = self._depot_rows
        return self.edges_at(rows[~np.isin(rows, later)] if len(later) else rows)

    @cached_property
    def reach(self) -> tuple[Ints, Ints]:
        """The (robot, task) pairs of all robots' reach, in order."""
        ends = (self.sound.pairs(0, column) for column in (1, 2))
        keys = distinct(np.concatenate([robot * self._vertices + node for robot, node in ends]))
        robot, node = np.divmod(keys, self._vertices)
        is_task = node >= 2 * self._robots
        return robot[is_task], node[is_task]

    @cached_property
    def reach_sizes(self) -> Ints:
        return np.bincount(self.reach[0], minlength=self._robots)

    def reach_of(self, robot: int) -> Ints:
        robots, tasks = self.reach
        first, last = np.searchsorted(robots, [robot, robot + 1])
        return tasks[first:last].copy()

    def nodes_of(self, robot: int) -> Ints:
        """List the V nodes that a robot can be on: its start, its terminal, and then its reach."""
        return np.concatenate(([2 * robot, 2 * robot + 1], self.reach_of(robot)))

    @cached_property
    def _reach_set(self) -> TupleSet:
        return TupleSet(self.reach, (self._robots, self._vertices))

    def visits(self, robots: Ints, nodes: Ints) -> Bools:
        """Whether each V node is its robot's start, its terminal or in its reach."""
        at_own_depot: Bools = nodes // 2 == robots
        return self._reach_set.contains(robots, nodes) | at_own_depot

    @cached_property
    def edge_counts(self) -> Ints:
        counts = np.zeros(self._robots + 1, np.int64)
        np.add.at(counts, self.run_owners, self._run_sizes)
        return counts[:-1]

    def per_robot(self, rows: Ints) -> Ints:
        return np.bincount(self.robot[rows], minlength=self._robots + 1)[:-1]
