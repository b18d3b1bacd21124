"""Rewrites rows that a script has spelled in another way, so that the fast path can take them.

Each step changes only what the line reader would read the same, and keeps the number of lines.
Whatever is still not a plain row afterwards goes to the line reader as it was.
"""

from collections.abc import Callable

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, without
from mrsbe_cli.files import spellings

_LF, _SPACE, _TAB, _ZERO, _POINT, _HASH, _QUOTE, _PLUS = b'\n \t0.#"+'
_COMMA, _SEMICOLON = b",;"
_LOWER_CASE = 0x20
_MOST_PADDING, _SAMPLE_BYTES = 64, 2000
_LARGEST_EXPONENT = 15

Changes = dict[str, Ints]
"""By spelling or doubt, the lines that had it, in order."""
DOUBTS = UNROUNDED, THREE_DECIMALS, OTHER_DECIMALS = (
    "a time that is not whole",
    "a number like 4.000",
    "a time like 4.0",
)
"""What respelling loses of a time, and the parser still has to know."""


def simplify(block: bytes) -> tuple[bytes, Changes]:
    """Run each step whose sign is in the block. A step gives the new text and its changed lines."""
    changes: Changes = {}
    steps: list[tuple[bytes, str, Callable[[Ints], tuple[Ints, Ints]]]] = [
        (b"#", spellings.COMMENTS, _drop_comments),
        (b'"', spellings.QUOTES, _unquote_cells),
        (b",", spellings.SEPARATORS[","], lambda text: _part_cells(text, _COMMA)),
        (b";", spellings.SEPARATORS[";"], lambda text: _part_cells(text, _SEMICOLON)),
        (b"+", spellings.PLUS_SIGNS, _drop_plus_signs),
        (b".", spellings.WHOLE_DECIMALS, lambda text: _drop_fractions(text, changes)),
        (b"  ", spellings.EXTRA_SPACES, _drop_padding),
        (b" 00", spellings.LEADING_ZEROS, _drop_leading_zeros),
    ]
    for sign, spelling, step in steps:
        # A search for several bytes is slow, and padding that matters starts in the first rows.
        if sign in (block if len(sign) == 1 else block[:_SAMPLE_BYTES]):
            text, lines = step(np.frombuffer(block, np.uint8))
            if len(lines):
                changes[spelling] = lines
            if len(lines) or len(text) < len(block):
                block = text.tobytes()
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
    opens_comment = ~is_feed & _before(is_feed, True)
    lines = is_feed.cumsum()[opens_comment]
    starts, is_row = _back_over(text, signs[opens_comment], _SPACE, _TAB)
    is_row &= text.take(starts - 1) != _LF
    lines = lines[is_row]
    return text[_kept(len(text), starts[is_row], feeds[lines])], lines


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
    is_word = _is_digit(text) | is_any_letter | (text == _POINT) | (text == _PLUS)
    is_odd = ~(is_word | is_separator | (text == _LF))
    # A word whose separator has no word before it follows an empty cell.
    no_word_two_back = np.concatenate(([True], ~is_word[:-2]))
    is_odd[1:] |= is_word[1:] & is_separator[:-1] & no_word_two_back
    is_row[np.searchsorted(feeds, np.flatnonzero(is_odd))] = False
    has_separator = np.logical_or.reduceat(is_separator, starts)
    lines = np.flatnonzero(is_row & has_separator & (ends > starts))
    if len(lines) == len(feeds) and np.array_equal(ends, feeds):
        return text - is_separator * np.uint8(separator - _SPACE), lines
    is_in_row = ~_kept(len(text), starts[lines], ends[lines])
    spaced = np.where(is_separator & is_in_row, np.uint8(_SPACE), text)
    return spaced[_kept(len(text), ends[lines], feeds[lines])], lines


def _before(flags: Bools, at_start: bool) -> Bools:
    """Shift flags, so that each byte has that of the byte before it."""
    return np.concatenate(([at_start], flags[:-1]))


def _after(flags: Bools) -> Bools:
    """Shift flags, so that each byte has that of the byte after it."""
    return np.concatenate((flags[1:], [False]))


def _lines_with(flags: Bools, text: Ints) -> Bools:
    """Mark the lines that have a flagged byte."""
    marked: Bools = np.logical_or.reduceat(flags, _line_bounds(text)[0])
    return marked


def _unquote_cells(text: Ints) -> tuple[Ints, Ints]:
    """Drop the quotes of lines in which each pair is around a whole cell, or the whole line."""
    is_quote, is_feed = text == _QUOTE, text == _LF
    is_border = (text == _COMMA) | (text == _SEMICOLON) | is_feed
    if _is_every_cell_quoted(text, is_quote, is_border):
        return without(text, is_quote), np.arange(np.count_nonzero(is_feed))
    starts, feeds = _line_bounds(text)
    is_open = np.logical_xor.accumulate(is_quote)
    opens_no_cell = is_open & ~(_before(is_border, True) & ~_after(text <= _SPACE))
    closes_no_cell = ~is_open & ~_after(is_border)
    is_odd = (is_quote & (opens_no_cell | closes_no_cell)) | (is_open & is_border)
    is_row = np.logical_or.reduceat(is_quote, starts)
    if is_odd.any():
        is_row &= ~np.logical_or.reduceat(is_odd, starts) & ~_before(is_open.take(feeds), False)
    # A line of only `""` would become blank, which is another spelling.
    is_row &= feeds - starts > len('""')
    if not is_row.all():
        is_quote &= np.repeat(is_row, feeds + 1 - starts)
    return without(text, is_quote), np.flatnonzero(is_row)


def _is_every_cell_quoted(text: Ints, is_quote: Bools, is_border: Bools) -> bool:
    """Whether each cell is a word in quotes, as `csv.QUOTE_ALL` writes. That needs no pairing."""
    opens, closes = _before(is_border, True), _after(is_border)
    is_no_word = is_quote | is_border | (text <= _SPACE)
    return np.array_equal(is_quote, opens | closes) and not (opens & _after(is_no_word)).any()


def _drop_plus_signs(text: Ints) -> tuple[Ints, Ints]:
    """Respell `+7` as `7`."""
    is_sign = (text == _PLUS) & _before(text <= _SPACE, True) & _after(_is_digit(text))
    if not is_sign.any():  # They may all be those of exponents.
        return text, np.zeros(0, np.intp)
    return text[~is_sign], np.flatnonzero(_lines_with(is_sign, text))


def _drop_padding(text: Ints) -> tuple[Ints, Ints]:
    """Leave one space between words, and none at the ends of lines that have any."""
    is_space, is_feed = text == _SPACE, text == _LF
    is_extra = is_space & _after(is_space | is_feed)
    has_extra = _lines_with(is_extra | (is_space & _before(is_feed, True)), text)
    text = text[~is_extra]
    text = text[~((text == _SPACE) & _before(text == _LF, True))]
    # A blank line's spaces are no spelling of their own.
    return text, np.flatnonzero(has_extra & _lines_with(text > _SPACE, text))


def _drop_leading_zeros(text: Ints) -> tuple[Ints, Ints]:
    """Respell `007` as `7`."""
    is_spare_zero = (text == _ZERO) & _after(_is_digit(text))
    is_leading = is_spare_zero & _before(text <= _SPACE, True)
    has_zeros = _lines_with(is_leading, text)
    # Each round reaches one zero further into the runs.
    latest = is_leading
    for _ in range(_MOST_PADDING):
        latest = is_spare_zero & _before(latest, False)
        if not latest.any():
            break
        is_leading |= latest
    return text[~is_leading], np.flatnonzero(has_zeros)


def _drop_fractions(text: Ints, doubts: Changes) -> tuple[Ints, Ints]:
    """Respell `40.000000` and `4.000000e+01` as `40`.

    The time of an IV loses any other fraction too, and its line joins the `doubts`.
    """
    # A mark is a byte that is not a digit. A feed is put before the block, and three after it.
    marks = np.concatenate(([-1], np.flatnonzero(~_is_digit(text)), [len(text) - 1] * 3))
    mark_bytes = text.take(marks)
    is_gap = (mark_bytes == _SPACE) | (mark_bytes == _LF) | (mark_bytes == _TAB)
    # From here on, arrays have an entry a decimal point. `x[1:].take(at)` is the next mark's.
    at = np.flatnonzero(mark_bytes == _POINT)
    points, fraction_ends = marks.take(at), marks[1:].take(at)
    digits_before = points - marks.take(at - 1) - 1
    digits_after = fraction_ends - points - 1

    is_number = is_gap[1:].take(at)
    is_ambiguous = is_number & (digits_after == 3) & (digits_before <= 3)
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
        is_number |= has_exponent & is_simple & is_gap[3:].take(at)
        zeros_from = zeros_from + exponents * is_number

    starts_a_word = (digits_before > 0) & is_gap.take(at - 1)
    bounds = np.stack((zeros_from, fraction_ends), 1).ravel()
    largest_dropped = np.maximum.reduceat(text, bounds)[::2]
    drops_only_zeros = (largest_dropped == _ZERO) | (zeros_from == fraction_ends)
    is_number &= starts_a_word
    is_whole = is_dropped = is_number & drops_only_zeros
    lines = ((mark_bytes == _LF).cumsum() - 1).take(at)
    if _is_letter(text, "v").any():
        line_starts = np.take(marks[mark_bytes == _LF], lines) + 1
        is_time = (text.take(line_starts) == ord("I")) & (text.take(ends) == _LF)
        is_unrounded = is_number & is_time & ~drops_only_zeros
        is_dropped = is_whole | is_unrounded
        for doubt, flags in (
            (UNROUNDED, is_unrounded),
            (THREE_DECIMALS, is_whole & is_ambiguous),
            (OTHER_DECIMALS, is_whole & is_time & ~is_ambiguous),
        ):
            if flags.any():
                doubts[doubt] = lines[flags]
    keep = _kept(len(text), zeros_from[is_dropped], ends[is_dropped])
    keep[points[is_dropped]] = False
    return text[keep], lines[is_whole]
