"""Rewrites rows that a script has spelled in another way, so that the fast path can take them.

Each step changes only what the line reader would read the same, and keeps the number of lines.
Whatever is still not a plain row afterwards goes to the line reader as it was.
"""

from collections.abc import Callable

import numpy as np

from mrsbe_cli.arrays import Bools, Ints
from mrsbe_cli.files import spellings

_LF, _SPACE, _TAB, _ZERO, _POINT, _HASH, _QUOTE, _PLUS = b'\n \t0.#"+'
_LOWER_CASE = 0x20
_MOST_PADDING = 64
_LARGEST_EXPONENT = 15

Changes = dict[str, Ints]
"""By spelling, the lines that had it, in order."""


def simplify(block: bytes) -> tuple[bytes, Changes]:
    """Run each step whose sign is in the block. A step gives the new text and its changed lines."""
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
    """Cut off the comments that stand behind something. A line that is only a comment stays."""
    signs = np.flatnonzero((text == _HASH) | (text == _LF))
    is_feed = text.take(signs) == _LF
    feeds = signs[is_feed]
    follows_feed = np.concatenate(([True], is_feed[:-1]))
    opens_comment = ~is_feed & follows_feed
    lines = is_feed.cumsum()[opens_comment]
    starts, is_row = _back_over(text, signs[opens_comment], _SPACE, _TAB)
    is_row &= text.take(starts - 1) != _LF
    if text.max() > 127 and not _is_utf8(text):
        # The line reader has to see these lines, to note their code page.
        lines_past_ascii = np.searchsorted(feeds, np.flatnonzero(text > 127))
        is_row &= ~np.isin(lines, lines_past_ascii)
    lines = lines[is_row]
    return text[_kept(len(text), starts[is_row], feeds[lines])], lines


def _is_utf8(text: Ints) -> bool:
    try:
        str(text.data, "utf-8")
    except UnicodeDecodeError:
        return False
    return True


def _is_digit(text: Ints) -> Bools:
    return text - _ZERO < 10  # Lower bytes wrap around to large values.


def _is_letter(text: Ints, letter: str) -> Bools:
    """Mark a letter in either case."""
    found: Bools = text | _LOWER_CASE == ord(letter)
    return found


def _part_cells(text: Ints, separator: int) -> tuple[Ints, Ints]:
    """Turn separators into spaces, in lines of plain words with no empty cell before the end."""
    starts, feeds = _line_bounds(text)
    ends, is_row = _back_over(text, feeds, separator)
    is_separator = text == separator
    is_any_letter = (text | _LOWER_CASE) - ord("a") < 26
    is_word = _is_digit(text) | is_any_letter | (text == _POINT)
    is_odd = ~(is_word | is_separator | (text == _LF))
    # A word whose separator has no word before it follows an empty cell.
    no_word_two_back = np.concatenate(([True], ~is_word[:-2]))
    is_odd[1:] |= is_word[1:] & is_separator[:-1] & no_word_two_back
    is_row[np.searchsorted(feeds, np.flatnonzero(is_odd))] = False
    has_separator = np.logical_or.reduceat(is_separator, starts)
    lines = np.flatnonzero(is_row & has_separator & (ends > starts))
    is_in_row = ~_kept(len(text), starts[lines], ends[lines])
    spaced = np.where(is_separator & is_in_row, np.uint8(_SPACE), text)
    return spaced[_kept(len(text), ends[lines], feeds[lines])], lines


def _unquote_lines(text: Ints) -> tuple[Ints, Ints]:
    """Drop the quotes around whole lines."""
    starts, feeds = _line_bounds(text)
    is_quoted = (text.take(starts) == _QUOTE) & (text.take(feeds - 1) == _QUOTE)
    starts_with_word = text.take(starts + 1, mode="clip") > _QUOTE
    lines = np.flatnonzero(is_quoted & starts_with_word)
    keep = np.ones(len(text), bool)
    keep[starts[lines]] = keep[feeds[lines] - 1] = False
    return text[keep], lines


def _drop_zero_fractions(text: Ints) -> tuple[Ints, Ints]:
    """Respell `40.000000` and `4.000000e+01` as `40`."""
    # A mark is a byte that is not a digit. A feed is put before the block, and three after it.
    marks = np.concatenate(([-1], np.flatnonzero(~_is_digit(text)), [len(text) - 1] * 3))
    mark_bytes = text.take(marks)
    is_gap = (mark_bytes == _SPACE) | (mark_bytes == _LF) | (mark_bytes == _TAB)
    # From here on, arrays have an entry a decimal point. `x[1:].take(at)` is the next mark's.
    at = np.flatnonzero(mark_bytes == _POINT)
    points, fraction_ends = marks.take(at), marks[1:].take(at)
    digits_before = points - marks.take(at - 1) - 1
    digits_after = fraction_ends - points - 1

    is_whole = is_gap[1:].take(at)
    has_three_decimals = digits_after == 3
    if has_three_decimals.any() and _is_letter(text, "v").any():
        is_whole &= ~(has_three_decimals & (digits_before <= 3))  # As a time, `4.000` is ambiguous.
    ends, zeros_from = fraction_ends, points + 1
    has_exponent = _is_letter(mark_bytes[1:].take(at), "e")
    if has_exponent.any():
        ends = np.where(has_exponent, marks[3:].take(at), ends)
        tens, ones = (text.take(ends - back, mode="clip") - _ZERO for back in (2, 1))
        exponents = (10 * tens + ones) * has_exponent
        has_plus = text.take(fraction_ends + 1, mode="clip") == _PLUS
        is_as_printf_writes = (
            has_plus & (ends == fraction_ends + len("e+01")) & (digits_before == 1)
        )
        stays_in_fraction = exponents <= np.minimum(digits_after, _LARGEST_EXPONENT)
        gets_no_leading_zero = (exponents == 0) | (text.take(points - 1) != _ZERO)
        is_simple = is_as_printf_writes & stays_in_fraction & gets_no_leading_zero
        is_whole |= has_exponent & is_simple & is_gap[3:].take(at)
        zeros_from = zeros_from + exponents * is_whole

    starts_a_word = (digits_before > 0) & is_gap.take(at - 1)
    bounds = np.stack((zeros_from, fraction_ends), 1).ravel()
    largest_dropped = np.maximum.reduceat(text, bounds)[::2]
    drops_only_zeros = (largest_dropped == _ZERO) | (zeros_from == fraction_ends)
    is_whole &= starts_a_word & drops_only_zeros
    keep = _kept(len(text), zeros_from[is_whole], ends[is_whole])
    keep[points[is_whole]] = False
    line_of_mark = (mark_bytes == _LF).cumsum() - 1
    return text[keep], line_of_mark.take(at[is_whole])
