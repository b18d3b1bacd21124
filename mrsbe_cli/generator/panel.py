"""Where tasks and robots stand, and what follows from their distances.

Positions are whole thousandths, and chance comes from `random.Random.random` alone, whose
sequence Python keeps stable. So the bytes do not depend on the platform or on NumPy's version.
"""

from collections.abc import Iterator
from functools import cached_property
from math import ceil, sqrt
from random import Random
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Ints, slices

SCALE = 1000
_MARGIN = 500
_FRAME_WIDTH = 100
_BLOCK_CELLS = 1 << 17
_NEIGHBOUR_WINDOW = 512


class Recipe(NamedTuple):
    """The arguments of `generate`."""

    robots: int
    tasks: int
    seed: int = 0
    layout: str = "frames"
    reach: float = 1.0
    width: float = 6.0
    height: float = 4.0
    pace: float = 400.0
    service_time: int = 4000
    clearance: float = 2.5
    neighbours: int = 4
    start_share: float = 0.2

    @property
    def name(self) -> str:
        return f"{self.layout}_r{self.robots}_n{self.tasks}_s{self.seed}"

    @property
    def reached(self) -> int:
        """How many tasks each robot reaches: enough that together they reach all."""
        thousandths = round(self.reach * 1000)
        return max(-(-self.tasks * thousandths // 1000), ceil(self.tasks / self.robots))


class Panel:
    """The positions of tasks and robots, and the moves, collisions and enablers they imply.

    Tasks are numbered from left to right, and each robot's reach is a run of them.
    """

    def __init__(self, recipe: Recipe) -> None:
        self.recipe = recipe
        robots, tasks = recipe.robots, recipe.tasks
        self.first_task, self.reached = 2 * robots, recipe.reached
        width, height = round(recipe.width * SCALE), round(recipe.height * SCALE)
        place = _in_frames if recipe.layout == "frames" else _at_random
        points = [
            (round((robot + 0.5) / robots * width), height + _MARGIN if robot % 2 else -_MARGIN)
            for robot in range(robots)
            for _ in ("start", "terminal")
        ] + place(tasks, width, height, Random(recipe.seed))
        self.x, self.y = np.array(points, np.int64).T + _MARGIN

        # A robot's home is its equal share of the tasks; its reach is centred on that.
        homes = np.arange(robots + 1) * tasks // robots
        centred = (homes[:-1] + homes[1:] - self.reached) // 2
        self._reach_starts = centred.clip(0, tasks - self.reached) + self.first_task
        self._homes = homes + self.first_task

    def reach(self, robot: int) -> Ints:
        return np.arange(self.reached) + int(self._reach_starts[robot])

    def _squared_distance(self, first: Ints, second: Ints) -> Ints:
        squared: Ints = (self.x[first] - self.x[second]) ** 2 + (
            self.y[first] - self.y[second]
        ) ** 2
        return squared

    def travel_times(self, tails: Ints, heads: Ints) -> Ints:
        distances = np.sqrt(self._squared_distance(tails, heads)) / SCALE
        times: Ints = np.maximum(distances * self.recipe.pace, 1).astype(np.int64)
        return times

    def _home_from_start(self, robot: int) -> tuple[Ints, int]:
        """A robot's home tasks, nearest first, and how many of them its start enables."""
        home = np.arange(self._homes[robot], self._homes[robot + 1])
        order = np.argsort(self._squared_distance(home, np.array([2 * robot])), kind="stable")
        return home[order], max(1, round(self.recipe.start_share * len(home)))

    def moves(self, robot: int) -> Iterator[tuple[Ints, Ints]]:
        """Give a robot's moves, in blocks of (tails, heads)."""
        tasks = first = self.reach(robot)
        if self.reached < self.recipe.tasks:
            home, enabled = self._home_from_start(robot)
            first = np.sort(home[:enabled])
        yield np.full(len(first), 2 * robot), first
        targets = np.append(tasks, 2 * robot + 1)
        for part in slices(len(tasks), max(1, _BLOCK_CELLS // len(targets))):
            tails = np.repeat(tasks[part], len(targets))
            heads = np.tile(targets, len(tasks[part]))
            yield tails[tails != heads], heads[tails != heads]

    @cached_property
    def _reaching_robots(self) -> tuple[Ints, Ints]:
        """By label, the first robot that reaches a task, and the one past the last."""
        labels = np.arange(len(self.x))
        first = np.searchsorted(self._reach_starts + self.reached, labels, "right")
        return first, np.searchsorted(self._reach_starts, labels, "right")

    def close_pairs(self) -> Iterator[tuple[int, Ints, Ints, Ints, Ints]]:
        """Find the tasks that are too close for two robots, in blocks.

        A block is (robot, its tasks, the close tasks, the first later robot on each, their count).
        """
        first, past = self._reaching_robots
        clearance = round(self.recipe.clearance * SCALE)
        for robot in range(self.recipe.robots - 1):
            mine = self.reach(robot)
            near = (self.x > self.x[mine].min() - clearance) & (
                self.x < self.x[mine].max() + clearance
            )
            others = np.flatnonzero(near & (past > robot + 1))
            first_robots = np.maximum(first[others], robot + 1)
            counts = past[others] - first_robots
            for part in slices(len(mine), max(1, _BLOCK_CELLS // max(1, int(counts.sum())))):
                tasks_of_part = mine[part, None]
                is_close = (self._squared_distance(tasks_of_part, others) < clearance**2) & (
                    tasks_of_part != others
                )
                rows, columns = is_close.nonzero()
                yield (
                    robot,
                    mine[part][rows],
                    others[columns],
                    first_robots[columns],
                    counts[columns],
                )

    def collisions(self) -> Iterator[list[Ints]]:
        for robot, mine, others, first_robots, counts in self.close_pairs():
            total = int(counts.sum())
            robots = np.repeat(first_robots - (counts.cumsum() - counts), counts) + np.arange(total)
            yield [
                np.repeat(mine, counts),
                np.full(total, robot),
                np.repeat(others, counts),
                robots,
            ]

    def enabler_rows(self) -> Iterator[list[int]]:
        """Give each task its nearest tasks as enablers, one always nearer to its robot's start.

        So every robot can do its home tasks alone, and a valid schedule exists.
        """
        for robot in range(self.recipe.robots):
            home, enabled = self._home_from_start(robot)
            rows = [[task, 2 * robot] for task in home[:enabled].tolist()]
            for at, task in enumerate(home[enabled:].tolist(), enabled):
                inward = home[self._squared_distance(home[:at], home[at : at + 1]).argmin()]
                rows.append([task, *sorted({int(inward), *self._nearest(task)})])
            yield from sorted(rows)

    def _nearest(self, task: int) -> list[int]:
        first = max(self.first_task, task - _NEIGHBOUR_WINDOW)
        others = np.arange(first, min(len(self.x), task + _NEIGHBOUR_WINDOW))
        others = others[others != task]
        order = np.argsort(self._squared_distance(others, np.array([task])), kind="stable")
        nearest: list[int] = others[order[: self.recipe.neighbours]].tolist()
        return nearest


def _at_random(tasks: int, width: int, height: int, chance: Random) -> list[tuple[int, int]]:
    points = [(int(chance.random() * width), int(chance.random() * height)) for _ in range(tasks)]
    return sorted(points)


def _in_frames(tasks: int, width: int, height: int, chance: Random) -> list[tuple[int, int]]:
    """Place tasks in upright double rows, as on a fuselage. The seed shifts each a little."""
    frames = min(ceil(sqrt(tasks) / 2), 8)
    pitch = width / frames
    points = []
    for frame in range(frames):
        holes = (frame + 1) * tasks // frames - frame * tasks // frames
        rows = (holes + 1) // 2
        left, lift = (frame + 0.3 + 0.4 * chance.random()) * pitch, 0.25 + 0.5 * chance.random()
        for hole in range(holes):
            row, side = divmod(hole, 2)
            x = left + side * min(_FRAME_WIDTH, pitch / 4)
            points.append((int(x), int((row + lift) / rows * height)))
    return points
