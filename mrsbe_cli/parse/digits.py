"""Reads every number of a block at once, with passes over its bytes."""

import numpy as np

from mrsbe_cli.arrays import Bools, Ints

_GROUP_DIGITS = 4
MOST_DIGITS = 16


class Digits:
    """The numbers in a block, found from the value of the last four digits at every byte.

    Passes over whole byte arrays use the processor's vector units, so working this out
    everywhere and picking the ends of numbers is faster than visiting each number.
    """

    def __init__(self, text: Ints) -> None:
        values = text - ord("0")
        self.is_digit: Bools = values < 10
        scratch = self.is_digit[:-1] > self.is_digit[1:]
        self.ends: Ints = scratch.nonzero()[0]
        """The last byte of each number."""
        mask, carry = self.is_digit.view(np.uint8), scratch.view(np.uint8)
        values *= mask
        np.multiply(values[:-1], np.uint8(10), out=carry)
        carry *= mask[1:]
        values[1:] += carry  # Now the last two digits.
        self._last_four = np.empty(len(text), np.uint16)
        self._last_four[:2] = 0
        self._last_four[2:] = np.multiply(values[:-2], mask[1:-1], out=carry[1:])
        self._last_four *= np.uint16(100)
        self._last_four += values

    def starts(self) -> Ints:
        is_first = self.is_digit.copy()
        is_first[1:] &= ~self.is_digit[:-1]
        return is_first.nonzero()[0]

    def short(self, ends: Ints) -> Ints:
        """The numbers that end there, if they have at most four digits."""
        return self._last_four.take(ends, mode="clip")

    def long(self, ends: Ints, lengths: Ints) -> Ints:
        """The numbers that end there. Digits before the last MOST_DIGITS are left out."""
        values, longest = self.short(ends), min(int(lengths.max()), MOST_DIGITS)
        for back in range(_GROUP_DIGITS, longest, _GROUP_DIGITS):
            # Widened by hand: on a worker thread, NumPy 2.1.0 lets the product wrap.
            higher = self.short(ends - back) * (lengths > back)
            higher = higher.astype(np.uint32 if back == _GROUP_DIGITS else np.uint64)
            higher *= 10**back
            higher += values
            values = higher
        return values


def digit_count(values: Ints) -> int:
    """How many digits it takes to write them all."""
    powers = (10**power for power in range(1, len(str(values.max(initial=0)))))
    return len(values) + sum(int(np.count_nonzero(values >= power)) for power in powers)
