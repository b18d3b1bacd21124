"""The fast path: finds runs of plain rows in a block and converts them with NumPy.

It never decides that anything is wrong. What it does not recognise, it hands on as text for
the line reader, and a test holds the two equal.
"""

import re
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Bools, Ints
from mrsbe_cli.files import spellings
from mrsbe_cli.files.spellings import Spellings
from mrsbe_cli.parse.digits import MOST_DIGITS, Digits, digit_count
from mrsbe_cli.parse.simplify import DOUBTS, Changes, simplify

# A row's shape is its count of numbers. Two numbers count only behind the word IV.
TEXT, IV_ROW, EDGE_ROW, COLLISION_ROW = 0, 2, 3, 4
MIN_RUN = 24
_MOST_CUTS = 64
_SAMPLE_BYTES = 200
_is_regular_line = re.compile(rb"(IV[ \t][0-9]+|[0-9]+([ \t][0-9]+){1,2})[ \t][0-9]+\r?\n").match
_LF, _CR, _SPACE, _TAB, _ZERO = b"\n\r \t0"
_LOWER_CASE = 0x20


class Piece(NamedTuple):
    """Neighbouring lines of one shape. Line numbers count from 0 in the block."""

    shape: int
    text: memoryview
    first_line: int
    columns: list[Ints]
    lines: Ints | None
    """Each row's line, where blank lines stand between rows."""
    spellings: Spellings
    comments: int = 0
    doubts: Mapping[str, Ints] = {}
    """For each of `DOUBTS`, the lines that have it."""

    def row_lines(self) -> Ints:
        rows = len(self.columns[0])
        return np.arange(rows) + self.first_line if self.lines is None else self.lines

    def only(self, is_kept: Bools) -> "Piece":
        """Leave out some of the rows. At least one must stay."""
        lines = self.row_lines()[is_kept]
        columns = [column[is_kept] for column in self.columns]
        return self._replace(first_line=int(lines[0]), columns=columns, lines=lines)


class Scan(NamedTuple):
    pieces: list[Piece]
    line_count: int
    spellings: Spellings


def scan(block: bytes) -> list[Scan]:
    """Scan a block, stretch by stretch."""
    if b":" not in block and (regular := _scan_regular(block)):
        return [regular]
    stretches = _stretches(block)
    return [(len(stretches) > 1 and _scan_regular(part)) or _scan_any(part) for part in stretches]


def _stretches(block: bytes) -> list[bytes]:
    """Cut around headings and V lines, so that the rows between them count as regular."""
    cuts = [0]
    while (colon := block.find(b":", cuts[-1])) >= 0 and len(cuts) < _MOST_CUTS:
        start = max(block.rfind(b"\n", cuts[-1], colon) + 1, cuts[-1])
        end = block.find(b"\n", colon) + 1 or len(block)
        if block.startswith(b"V ", end):
            end = block.find(b"\nIV", end) + 1 or end
        if start - cuts[-1] < MIN_RUN * 6 and len(cuts) > 1:
            cuts[-1] = end
        else:
            cuts += [start, end]
    return [block[start:end] for start, end in pairwise([*cuts, len(block)]) if start < end]


def _scan_any(block: bytes) -> Scan:
    seen, size = Spellings(), len(block)
    if b"\r" in block:
        block = _unify_line_ends(block, seen)
    if block.isspace():
        seen.note(spellings.BLANK_LINES, 0)
        return Scan([], block.count(b"\n"), seen)
    if size < MIN_RUN * 6 or (block.count(b"\nV ", 0, _SAMPLE_BYTES) > 3 and b"\nIV" not in block):
        text = Piece(TEXT, memoryview(block), 0, [], None, Spellings())
        return Scan([text], block.count(b"\n"), seen)
    plain, changes = simplify(block)
    found = (_scan_regular(plain) if seen or changes else None) or _scan_mixed(plain)
    if changes:
        found = _as_saved(found, block, changes)
    for spelling, line in seen.items():
        found.spellings.note(spelling, line)
    return found


def _as_saved(found: Scan, block: bytes, changes: Changes) -> Scan:
    """Give each piece of a simplified block its own text back, and note how that was spelled."""
    pieces = []
    starts = [0, len(block)]
    if len(found.pieces) > 1 or spellings.BLANK_LINES in found.spellings:
        starts = [0, *(np.flatnonzero(np.frombuffer(block, np.uint8) == _LF) + 1).tolist()]
    for piece in found.pieces:
        first, stop, text = piece.first_line, found.line_count, memoryview(block)
        if len(starts) > 2:
            stop = first + bytes(piece.text).count(b"\n")
            text = text[starts[first] : starts[stop]]
        counts, doubts = {}, {}
        for spelling, lines in changes.items():
            low, high = np.searchsorted(lines, [first, stop])
            if low < high and spelling in DOUBTS:
                doubts[spelling] = lines[low:high]
            elif low < high:
                piece.spellings.note(spelling, int(lines[low]))
                counts[spelling] = int(high - low)
        comments = counts.get(spellings.COMMENTS, 0)
        pieces.append(piece._replace(text=text, comments=comments, doubts=doubts))
    return found._replace(pieces=pieces)


def _unify_line_ends(block: bytes, seen: Spellings) -> bytes:
    text = np.frombuffer(block, np.uint8)
    feeds, returns = text == _LF, text == _CR
    paired = np.zeros_like(returns)
    paired[:-1] = returns[:-1] & feeds[1:]
    lone = returns ^ paired
    for spelling, flags in ((spellings.CRLF, paired), (spellings.CR, lone)):
        if flags.any():
            at = int(flags.argmax())
            seen.note(spelling, int(np.count_nonzero(feeds[:at] | lone[:at])))
    return (block.replace(b"\r\n", b"\n") if paired.any() else block).replace(b"\r", b"\n")


def _scan_regular(block: bytes) -> Scan | None:
    """Convert a block of rows of one shape with single gaps, as nearly all blocks are.

    Returns None for any other block.
    """
    if not (first_line := _is_regular_line(block)):
        return None
    is_iv, sample = block.startswith(b"IV"), first_line[0].removeprefix(b"IV").split()
    text, width = np.frombuffer(block, np.uint8), len(sample)
    digits = Digits(text)
    rows, spare = divmod(len(digits.ends), width)
    if spare:
        return None
    ends = np.ascontiguousarray(digits.ends.reshape(rows, width).T)

    seen = Spellings()
    feeds = ends[-1] + 1
    returns = 0
    if b"\r" in block:
        is_return = text.take(feeds) == _CR
        returns = int(np.count_nonzero(is_return))
        feeds += is_return
        seen.note(spellings.CRLF, int(is_return.argmax()))
    if feeds[-1] != len(block) - 1 or (text.take(feeds, mode="clip") != _LF).any():
        return None
    if is_iv and not _starts_with_iv(text, digits.is_digit, feeds[:-1]):
        return None
    gaps = int(np.count_nonzero(text == _SPACE))
    if (tab := block.find(b"\t")) >= 0:
        gaps += int(np.count_nonzero(text == _TAB))
        seen.note(spellings.TABS, int(np.searchsorted(feeds, tab)))
    if gaps != rows * (width - 1 + is_iv):
        return None

    def column(at: int, is_long: bool) -> Ints:
        if not is_long:
            return digits.short(ends[at])
        gap_before = ends[at - 1] + 1 if at else np.concatenate(([-1], feeds[:-1])) + 3 * is_iv
        return digits.long(ends[at], ends[at] - gap_before)

    # Each gap needs a byte. So if the numbers as read fill all other bytes, there is no room for
    # another sign, a leading zero, or a digit that was left out.
    other_bytes = len(block) - gaps - rows - returns - 2 * rows * is_iv
    for are_long in ([len(word) > 4 for word in sample], [True] * width):
        columns = [column(at, is_long) for at, is_long in enumerate(are_long)]
        if sum(map(digit_count, columns)) == other_bytes:
            return Scan(
                [Piece(width, memoryview(block), 0, columns, None, Spellings())], rows, seen
            )
    return None


def _starts_with_iv(text: Ints, digit: Bools, feeds: Ints) -> bool:
    """Whether the line after each of these feeds starts with the word IV."""
    return bool(
        (text[1:].take(feeds, mode="clip") == ord("I")).all()
        and (text[2:].take(feeds, mode="clip") == ord("V")).all()
        and not digit[3:].take(feeds, mode="clip").any()
    )


def _leading_zeros(text: Ints, digit: Bools) -> Bools:
    zeros: Bools = text[:-1] == _ZERO
    zeros &= digit[1:]
    np.greater(zeros[1:], digit[:-2], out=zeros[1:])
    return zeros


def _scan_mixed(block: bytes) -> Scan:
    """Sort a block's lines by shape, and convert the longer runs."""
    text = np.frombuffer(block, np.uint8)
    digits = Digits(text)
    digit, ends = digits.is_digit, digits.ends
    feed, tab = text == _LF, text == _TAB
    gap = (text == _SPACE) | tab
    apart = gap | feed
    feeds = np.flatnonzero(feed)
    other = ~(digit | apart)

    def lines_with(flags: Bools) -> Bools:
        lines = np.zeros(len(feeds), bool)
        lines[np.searchsorted(feeds, np.flatnonzero(flags))] = True
        return lines

    lengths = ends - digits.starts() + 1
    other[ends[lengths > MOST_DIGITS]] = True
    numbers_through = np.searchsorted(ends, feeds)
    counts = np.diff(numbers_through, prepend=0)
    starts = np.concatenate(([0], feeds[:-1] + 1))

    # Where each line's first word begins, for the few indents that people use.
    words = starts.copy()
    for _ in range(16):
        indented = gap.take(words)
        if not indented.any():
            break
        words += indented
    is_iv = (
        (text.take(words) | _LOWER_CASE == ord("i"))
        & (text.take(words + 1, mode="clip") | _LOWER_CASE == ord("v"))
        & gap.take(words + 2, mode="clip")
    )
    other[words[is_iv]] = other[words[is_iv] + 1] = False
    is_plain = ~lines_with(other)
    fits = np.where(is_iv, counts == IV_ROW, (counts == EDGE_ROW) | (counts == COLLISION_ROW))
    shapes = np.where(is_plain & fits, counts, TEXT)
    is_blank = is_plain & ~is_iv & (counts == 0)

    extra = gap.copy()
    extra[1:-1] &= apart[:-2] | apart[2:]
    respelled = {
        spellings.TABS: lines_with(tab),
        spellings.EXTRA_SPACES: lines_with(extra),
        spellings.LEADING_ZEROS: lines_with(_leading_zeros(text, digit)),
        spellings.KEYWORDS: is_iv
        & (text.take(words) | text.take(words + 1, mode="clip") > ord("_")),
    }
    pieces = []
    for shape, lines in _runs(np.flatnonzero(~is_blank), shapes):
        first, last = int(lines[0]), int(lines[-1])
        seen, columns = Spellings(), []
        if shape:
            start, stop = numbers_through[first] - shape, numbers_through[last]
            fields = (slice(start + field, stop, shape) for field in range(shape))
            columns = [digits.long(ends[field], lengths[field]) for field in fields]
            for spelling, flags in respelled.items():
                if (marked := flags[lines]).any():
                    seen.note(spelling, int(lines[marked.argmax()]))
        spread = lines if len(lines) <= last - first else None
        part = memoryview(block)[starts[first] : feeds[last] + 1]
        pieces.append(Piece(shape, part, first, columns, spread, seen))
    blank = {spellings.BLANK_LINES: int(is_blank.argmax())} if is_blank.any() else {}
    return Scan(pieces, len(feeds), Spellings(blank))


def _runs(lines: Ints, shapes: Ints) -> list[tuple[int, Ints]]:
    """Group lines into runs of one shape. A run too short for array calls counts as text."""

    def bounds(shapes: Ints) -> Ints:
        return np.concatenate(([0], np.flatnonzero(shapes[1:] != shapes[:-1]) + 1, [len(shapes)]))

    shapes = shapes[lines]
    lengths = np.diff(bounds(shapes))
    shapes[np.repeat(lengths < MIN_RUN, lengths)] = TEXT
    return [(int(shapes[start]), lines[start:stop]) for start, stop in pairwise(bounds(shapes))]
