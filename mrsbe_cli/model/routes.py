"""The edges as a routing graph: who owns each, which are sound, and what each robot reaches."""

from functools import cached_property

import numpy as np

from mrsbe_cli.arrays import Ints, TupleSet, distinct
from mrsbe_cli.read.document import Document
from mrsbe_cli.read.keywords import EDGE


class Routes:
    def __init__(self, document: Document, robots: int, vertices: int) -> None:
        self._document, self._robots, self._vertices = document, robots, vertices
        self.tail, self.iv, self.head = document.edges.columns
        self._bounds = np.array(document.block_bounds())
        # The index M stands for an owner that is not known.
        self._owners = np.array(
            [robots if b.robot is None else min(b.robot, robots) for b in document.blocks],
            np.min_scalar_type(robots),
        )
        self.robot = np.repeat(self._owners, np.diff(self._bounds))

        # Nearly every edge joins two different tasks; only the rest needs a closer look.
        low, high = np.minimum(self.tail, self.head), np.maximum(self.tail, self.head)
        rows = np.flatnonzero((low < 2 * robots) | (high >= vertices) | (low == high))
        dangling = rows[high[rows] >= vertices]
        rows = rows[high[rows] < vertices]
        robot, tail, head = self.edges_at(rows)
        from_depot, to_depot = tail < 2 * robots, head < 2 * robots
        backwards = (to_depot & (head % 2 == 0)) | (from_depot & (tail % 2 == 1))
        foreign = (from_depot & (tail // 2 != robot)) | (to_depot & (head // 2 != robot))
        foreign &= robot < robots
        wrong = backwards | foreign | (tail == head)

        owner = np.where(from_depot, tail, head) // 2
        self.misfiled = self._find_misfiled(rows, owner, foreign & ~backwards, ~wrong)
        """Rows that show a `ROBOT:` line to be wrong or missing, one for each such line."""
        self.wrong_ends = rows[wrong & ~foreign] if len(self.misfiled) else rows[wrong]
        self.spoiled = np.sort(np.concatenate((dangling, rows[wrong])))
        self._depot_rows = rows[~wrong & (robot < robots)]
        self._has_orphans = bool(np.diff(self._bounds)[self._owners == robots].any())
        self.owners_are_known = not (self._has_orphans or len(self.misfiled))

    def edges_at(self, rows: Ints) -> tuple[Ints, Ints, Ints]:
        robot, tail, head = (c[rows].astype(np.int64) for c in (self.robot, self.tail, self.head))
        return robot, tail, head

    def block_of(self, rows: Ints) -> Ints:
        return np.searchsorted(self._bounds, rows, "right") - 1

    def _find_misfiled(self, rows: Ints, owner: Ints, foreign: Ints, own: Ints) -> Ints:
        if not foreign.any():
            return rows[:0]
        block = self.block_of(rows)
        has_own_depots = np.bincount(block[own], minlength=len(self._owners)) > 0
        has_own_edges = np.bincount(self.robot[rows[own]], minlength=self._robots + 1) > 0
        suspect = foreign & ~(has_own_depots[block] & has_own_edges[owner.clip(max=self._robots)])
        groups = block[suspect] * self._robots + owner[suspect]
        _, first, sizes = np.unique(groups, return_index=True, return_counts=True)
        return np.sort(rows[suspect][first[sizes > 1]])

    @cached_property
    def _sound_rows(self) -> Ints | slice:
        if not len(self.spoiled) and not self._has_orphans:
            return slice(None)
        sound: Ints = self.robot < self._robots
        sound[self.spoiled] = False
        return sound

    @cached_property
    def moves(self) -> TupleSet:
        """(robot, tail, head) of every edge whose ends are right."""
        columns = [column[self._sound_rows] for column in (self.robot, self.tail, self.head)]
        return TupleSet(columns, (self._robots, self._vertices, self._vertices))

    @cached_property
    def repeated_moves(self) -> tuple[Ints, Ints]:
        later, first = self.moves.repeats()
        if isinstance(self._sound_rows, slice) or not len(later):
            return later, first
        rows = np.flatnonzero(self._sound_rows)
        return rows[later], rows[first]

    @cached_property
    def depot_moves(self) -> tuple[Ints, Ints, Ints]:
        """(robot, tail, head) of the distinct moves from a start or to a terminal."""
        later = self.repeated_moves[0]
        rows = self._depot_rows
        return self.edges_at(rows[~np.isin(rows, later)] if len(later) else rows)

    @cached_property
    def reach(self) -> tuple[Ints, Ints]:
        """(robot, task) for every task of every H_r, in order."""
        ends = (self.moves.pairs(0, column) for column in (1, 2))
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

    @cached_property
    def edge_counts(self) -> Ints:
        counts = np.zeros(self._robots + 1, np.int64)
        np.add.at(counts, self._owners, np.diff(self._bounds))
        return counts[:-1]

    def per_robot(self, rows: Ints) -> Ints:
        return np.bincount(self.robot[rows], minlength=self._robots + 1)[:-1]

    @cached_property
    def lost_edges(self) -> Ints:
        """For each robot, how many edges other findings already account for."""
        later, first = self.repeated_moves
        lost = self.per_robot(self.spoiled) + self.per_robot(
            later[self.iv[later] != self.iv[first]]
        )
        heading_lines = [block.line for block in self._document.blocks]
        for broken in self._document.broken[EDGE] if heading_lines else ():
            block = max(int(np.searchsorted(heading_lines, broken.line, "right")) - 1, 0)
            if self._owners[block] < self._robots:
                lost[self._owners[block]] += max(1, (len(broken.words) + 1) // 3)
        return lost

    def heading_line(self, robot: int) -> int | None:
        lines = (block.line for block in self._document.blocks if block.robot == robot)
        return next(lines, self._document.keyword_lines.get(EDGE))
