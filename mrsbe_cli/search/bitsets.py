"""Sets of small numbers as the bits of one integer, so that `|` and `&` join and cut them."""

from collections.abc import Iterator


def has(bits: int, member: int) -> bool:
    return bool(bits >> member & 1)


def members(bits: int) -> Iterator[int]:
    """List a set's members, lowest first."""
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest
