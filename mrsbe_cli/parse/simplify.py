"""Rewrites rows that a script has spelled in another way, so that the fast path can take them.

Each step changes only what the line reader would read the same, and keeps the number of lines.
Whatever is still not a plain row afterwards goes to the line reader as it was.
"""

from collections.abc import Callable

import numpy as np

from mrsbe_cli.arrays import Bools, Ints
from mrsbe_cli.files import spellings

_LF, _SPACE, _TAB, _ZERO, _POINT, _HASH, _QUOTE, _PLUS = b'\n \t0.#"+'
_MOST_PADDING = 64
_LARGEST_EXPONENT = 15

Changes = dict[str, Ints]
"""By spelling, the lines that had it, in order."""


def simplify(block: bytes) -> tuple[bytes, Changes]:
    steps: list[tuple[bytes, str, Callable[[Ints], tuple[Ints, Ints]]]] = [
        (b"#", spellings.COMMENTS, _drop_comments),
        (b",", spellings.SEPARATORS[","], lambda text: _part_cells(text, ord(","))),
        (b";", spellings.SEPARATORS[";"], lambda text: _part_cells(text, ord(";"))),
        (b'"', spellings.QUOTES, _unquote_lines),
        (b".", spellings.WHOLE_DECIMALS, _drop_zero_fractions),
    ]
    changes = {}
    for sign, spelling, step in steps:
        if sign in block:
            text, lines = step(np.frombuffer(block, np.uint8))
            if len(lines):
                block, changes[spelling] = text.tobytes(), lines
    return block, changes


def _kept(size: int, starts: Ints, stops: Ints) -> Bools:
    """Mark the bytes outside some ranges, which are in order and do not overlap."""
    bounds = np.empty(2 * len(starts) + 2, np.intp)
    bounds[0], bounds[1:-1:2], bounds[2:-1:2], bounds[-1] = 0, starts, stops, size
    is_kept = np.ones(len(bounds) - 1, bool)
    is_kept[1::2] = False
    return np.repeat(is_kept, np.diff(bounds))


def _line_bounds(text: Ints) -> tuple[Ints, Ints]:
    feeds = np.flatnonzero(text == _LF)
    return np.concatenate(([0], feeds[:-1] + 1)), feeds


def _back_over(text: Ints, ends: Ints, *padding: int) -> tuple[Ints, Bools]:
    """Move each end left over the padding; also, whether that came to an end."""
    for _ in range(_MOST_PADDING):
        before = text.take(ends - 1)  # Before the block's first byte this is its last, a feed.
        is_padding = (before == padding[0]) | (before == padding[-1])
        if not is_padding.any():
            break
        ends = ends - is_padding
    return ends, ~is_padding


def _drop_comments(text: Ints) -> tuple[Ints, Ints]:
    signs = np.flatnonzero((text == _HASH) | (text == _LF))
    is_feed = text.take(signs) == _LF
    feeds = signs[is_feed]
    is_first = ~is_feed & np.concatenate(([True], is_feed[:-1]))
    lines = is_feed.cumsum()[is_first]
    starts, is_row = _back_over(text, signs[is_first], _SPACE, _TAB)
    is_row &= text.take(starts - 1) != _LF
    if text.max() > 127 and not _is_utf8(text):
        is_row &= ~np.isin(lines, np.searchsorted(feeds, np.flatnonzero(text > 127)))
    lines = lines[is_row]
    return text[_kept(len(text), starts[is_row], feeds[lines])], lines


def _is_utf8(text: Ints) -> bool:
    try:
        str(text.data, "utf-8")
    except UnicodeDecodeError:
        return False
    return True


def _part_cells(text: Ints, separator: int) -> tuple[Ints, Ints]:
    """For lines of only letters, digits and separators, with no empty cell before the end."""
    starts, feeds = _line_bounds(text)
    ends, is_row = _back_over(text, feeds, separator)
    is_separator = text == separator
    is_word = (text - _ZERO < 10) | ((text | 0x20) - ord("a") < 26) | (text == _POINT)
    is_odd = ~(is_word | is_separator | (text == _LF))
    is_odd[1:] |= is_word[1:] & is_separator[:-1] & np.concatenate(([True], ~is_word[:-2]))
    is_row[np.searchsorted(feeds, np.flatnonzero(is_odd))] = False
    is_row &= np.logical_or.reduceat(is_separator, starts) & (ends > starts)
    lines = np.flatnonzero(is_row)
    is_separator &= ~_kept(len(text), starts[lines], ends[lines])
    spaced = np.where(is_separator, np.uint8(_SPACE), text)
    return spaced[_kept(len(text), ends[lines], feeds[lines])], lines


def _unquote_lines(text: Ints) -> tuple[Ints, Ints]:
    starts, feeds = _line_bounds(text)
    is_quoted = (text.take(starts) == _QUOTE) & (text.take(feeds - 1) == _QUOTE)
    lines = np.flatnonzero(is_quoted & (text.take(starts + 1, mode="clip") > _QUOTE))
    keep = np.ones(len(text), bool)
    keep[starts[lines]] = keep[feeds[lines] - 1] = False
    return text[keep], lines


def _drop_zero_fractions(text: Ints) -> tuple[Ints, Ints]:
    """`40.000000` and `4.000000e+01` become `40`."""
    # Every byte that is not a digit, with a feed put before the block and three after it.
    at = np.concatenate(([-1], np.flatnonzero(text - _ZERO >= 10), [len(text) - 1] * 3))
    sign = text.take(at)
    is_gap = (sign == _SPACE) | (sign == _LF) | (sign == _TAB)
    which = np.flatnonzero(sign == _POINT)
    points, fraction_ends = at.take(which), at[1:].take(which)
    before, after = points - at.take(which - 1) - 1, fraction_ends - points - 1
    is_whole = is_gap[1:].take(which)
    if (is_three := after == 3).any() and ((text | 0x20) == ord("v")).any():
        is_whole &= ~(is_three & (before <= 3))  # As a time, `4.000` may be ambiguous.
    ends, zeros_from = fraction_ends, points + 1
    if (has_exponent := (sign[1:].take(which) | 0x20) == ord("e")).any():
        ends = np.where(has_exponent, at[3:].take(which), ends)
        tens, ones = (text.take(ends - back, mode="clip") - _ZERO for back in (2, 1))
        exponents = (10 * tens + ones) * has_exponent
        is_whole |= (
            has_exponent
            & (text.take(fraction_ends + 1, mode="clip") == _PLUS)
            & (ends == fraction_ends + 4)
            & is_gap[3:].take(which)
            & (before == 1)
            & (exponents <= np.minimum(after, _LARGEST_EXPONENT))
            & ((exponents == 0) | (text.take(points - 1) != _ZERO))
        )
        zeros_from = zeros_from + exponents * is_whole
    is_whole &= (before > 0) & is_gap.take(which - 1)
    bounds = np.stack((zeros_from, fraction_ends), 1).ravel()
    is_whole &= (np.maximum.reduceat(text, bounds)[::2] == _ZERO) | (zeros_from == fraction_ends)
    keep = _kept(len(text), zeros_from[is_whole], ends[is_whole])
    keep[points[is_whole]] = False
    return text[keep], (sign == _LF).cumsum().take(which[is_whole]) - 1
