"""Finds room for the labels of a map. All lengths are in points."""

from math import cos, pi, sin

import numpy as np

from mrsbe_cli.arrays import Floats

_SIDES = np.array([(cos(turn * pi / 4), sin(turn * pi / 4)) for turn in (0, 4, 2, 6, 1, 3, 7, 5)])
_GAP, _NEXT_RING, _ROOM_ENOUGH = 2.0, 11.0, 4.0
_GAP_FOR_A_LINE = 7.0  # A shorter line reads as a minus sign.


def half_size(text: str, font_size: float) -> Floats:
    """Estimate half the width and height of a label with its white patch."""
    return np.array([(0.38 * len(text) + 0.15) * font_size, 0.65 * font_size])


class Room:
    """The boxes that labels keep clear of: dots where they can, marks and other labels first."""

    def __init__(self, dots: Floats, dot_radius: float, corners: tuple[Floats, Floats]) -> None:
        self._dots, self._dot_radius, self._corners = dots, dot_radius, corners
        self._centres, self._half_sizes = np.zeros((0, 2)), np.zeros((0, 2))

    def take(self, centres: Floats, half_size: Floats | float) -> None:
        """Reserve a box around each of some points."""
        self._centres = np.concatenate((self._centres, centres))
        sizes = np.broadcast_to(half_size, centres.shape)
        self._half_sizes = np.concatenate((self._half_sizes, sizes))

    def place(self, point: Floats, size: Floats, rings: int) -> Floats:
        """Reserve a box of this half size beside a point, and give its offset from there.

        With several `rings` it gets a line, and may stand further off.
        The nearest place with enough room wins.
        """
        is_on_the_point = (np.abs(self._centres - point) < 1).all(axis=1)
        radius = self._half_sizes[is_on_the_point].max(initial=self._dot_radius)
        gap = _GAP_FOR_A_LINE if rings > 1 else _GAP
        # A box clears a mark as soon as it does so along one axis.
        nearest = _SIDES / np.abs(_SIDES).max(axis=1, keepdims=True) * (size + radius + gap)
        offsets = np.concatenate([nearest + _SIDES * _NEXT_RING * ring for ring in range(rings)])
        centres = point + offsets
        low, high = self._corners
        is_in_view = ((centres - size >= low) & (centres + size <= high)).all(axis=1)
        from_marks = _clearance(centres, size, self._centres, self._half_sizes)
        from_dots = _clearance(centres, size, self._dots, self._dot_radius)
        best = np.lexsort((-from_dots, -from_marks, ~is_in_view))[0]
        self.take(centres[[best]], size)
        offset: Floats = offsets[best]
        return offset


def _clearance(centres: Floats, size: Floats, others: Floats, sizes: Floats | float) -> Floats:
    """Measure how far a box at each centre is from the nearest other, up to what is enough."""
    gaps = (np.abs(centres[:, None] - others) - size - sizes).max(axis=2)
    nearest: Floats = gaps.min(axis=1, initial=_ROOM_ENOUGH).round()
    return nearest
