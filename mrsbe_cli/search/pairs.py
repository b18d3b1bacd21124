"""Solves the timing of two robots by dynamic programming over a grid of their positions.

With the others out of the way this is exact about whether the two can finish, and gives a lower
bound on how long that takes. Both prune the search over all robots.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mrsbe_cli.arrays import Bools, Floats
from mrsbe_cli.search.engine import Budget
from mrsbe_cli.search.tracks import Tracks

_MOST_CELLS = 40_000_000


def sound_cells(tracks: Tracks, first: int, second: int) -> Bools:
    rows, columns = len(tracks[first].stands), len(tracks[second].stands)
    width = (columns + 7) // 8
    bits = b"".join(r.get(second, 0).to_bytes(width, "little") for r in tracks[first].conflicts)
    grid = np.frombuffer(bits, np.uint8).reshape(rows, width)
    sound: Bools = np.unpackbits(grid, axis=1, count=columns, bitorder="little") == 0
    for track, other, cells in ((first, second, sound), (second, first, sound.T)):
        for position, choices in tracks[track].needs.items():
            if choices and all(enabler == other for enabler, _ in choices):
                cells[position, : min(at for _, at in choices) + 1] = False
    return sound


def _time_to_go(sound: Bools, down: Sequence[int], right: Sequence[int]) -> tuple[Floats, Floats]:
    """For each cell, the least time from each robot's next step until both have finished.

    It is infinite where they cannot. A robot that lets the other go first is taken to lose no
    time by that, which is what makes this a bound and not the true time.
    """
    rows, columns = sound.shape
    dtype = np.float32 if sum(down) + sum(right) < 2**24 else np.float64
    # A spare row and column of infinity end every walk. Flat, a diagonal is then a plain slice.
    width = columns + 1
    first, second, barrier = np.full((3, (rows + 1) * width), np.inf, dtype)
    barrier.reshape(-1, width)[:rows, :columns][sound] = 0
    next_down = np.array([*down[1:], 0], dtype)
    next_right = np.array([*right[1:], 0][::-1], dtype)
    goal = (rows - 1) * width + columns - 1
    first[goal] = second[goal] = barrier[goal]
    for diagonal in range(rows + columns - 3, -1, -1):
        top, bottom = max(0, diagonal - columns + 1), min(rows, diagonal + 1)
        start, stop = top * columns + diagonal, (bottom - 1) * columns + diagonal + 1
        here, below, beside, across = (
            slice(start + shift, stop + shift, columns) for shift in (0, width, 1, width + 1)
        )
        next_row = next_down[top:bottom]
        other = next_right[columns - 1 - diagonal + top : columns - 1 - diagonal + bottom]
        together = np.maximum(next_row + first[across], other + second[across])
        first_goes = np.maximum(next_row + first[below], second[below])
        second_goes = np.maximum(other + second[beside], first[beside])
        first[here] = np.minimum(np.minimum(first_goes, together), first[beside]) + barrier[here]
        second[here] = np.minimum(np.minimum(second_goes, together), second[below]) + barrier[here]
    return first.reshape(-1, width), second.reshape(-1, width)


class PairBounds:
    """A grid of remaining times for each two tracks that meet.

    `of[track]` holds (other track, grid); a grid is indexed by own and other position.
    """

    def __init__(self, tracks: Tracks, budget: Budget) -> None:
        self.of: list[list[tuple[int, Any]]] = [[] for _ in tracks]
        cells, steps = _MOST_CELLS, budget.left // 4
        pairs = {(min(a, b), max(a, b)) for a in range(len(tracks)) for b in tracks.neighbours(a)}
        for first, second in sorted(pairs):
            down, right = tracks[first].durations, tracks[second].durations
            cost = 5 * (len(down) + len(right))
            # A pair without a grid only makes the search work harder.
            if len(down) * len(right) <= cells and cost <= steps:
                cells, steps = cells - len(down) * len(right), steps - cost
                budget.spend(cost)
                mine, theirs = _time_to_go(sound_cells(tracks, first, second), down, right)
                self.of[first].append((second, mine.data))
                self.of[second].append((first, theirs.T.data))

    def doomed_with(self, at: Sequence[int], track: int) -> int | None:
        """A robot with which this one can no longer finish."""
        position = at[track]
        for other, grid in self.of[track]:
            if grid[position, at[other]] == np.inf:
                return other
        return None


def furthest_cell(tracks: Tracks) -> list[int] | None:
    """The last state that two robots can get to."""
    if len(tracks[0].stands) * len(tracks[1].stands) > _MOST_CELLS:
        return None
    sound = sound_cells(tracks, 0, 1)
    rows, columns = sound.shape
    backwards, _ = _time_to_go(sound[::-1, ::-1], [0] * rows, [0] * columns)
    reached = np.isfinite(backwards[:rows, :columns])[::-1, ::-1]
    last_column = columns - 1 - reached[:, ::-1].argmax(axis=1)
    row = int(np.where(reached.any(axis=1), np.arange(rows) + last_column, -1).argmax())
    return [row, int(last_column[row])] if reached.any() else None
