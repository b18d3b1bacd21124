"""The fast path: finds runs of plain rows in a block and converts them with NumPy.

It never decides that anything is wrong. What it does not recognise, it hands on as text for
the line reader, and a test holds the two equal.
"""

import re
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, without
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
_DEEPEST_INDENT = 16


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
    return (without(text, paired).tobytes() if paired.any() else block).replace(b"\r", b"\n")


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


class _MixedBlock:
    """Works out for all lines of an irregular block at once what each of them holds."""

    def __init__(self, block: bytes) -> None:
        self._block = block
        self._text = text = np.frombuffer(block, np.uint8)
        self._digits = Digits(text)
        self._is_gap: Bools = (text == _SPACE) | (text == _TAB)
        self._is_apart: Bools = self._is_gap | (text == _LF)
        """By byte, whether it stands between words."""
        self.feeds = np.flatnonzero(text == _LF)
        self._starts = np.concatenate(([0], self.feeds[:-1] + 1))
        self._lengths = self._digits.ends - self._digits.starts() + 1
        """By number, how many digits it has."""
        self._numbers_through = np.searchsorted(self._digits.ends, self.feeds)
        self._first_words = self._behind_indents()
        self._is_iv: Bools = (
            (text.take(self._first_words) | _LOWER_CASE == ord("i"))
            & (text.take(self._first_words + 1, mode="clip") | _LOWER_CASE == ord("v"))
            & self._is_gap.take(self._first_words + 2, mode="clip")
        )

    def _behind_indents(self) -> Ints:
        """Find where each line's first word begins, for the few indents that people use."""
        words = self._starts.copy()
        for _ in range(_DEEPEST_INDENT):
            indented = self._is_gap.take(words)
            if not indented.any():
                break
            words += indented
        return words

    def _lines_with(self, bytes_marked: Bools) -> Bools:
        lines = np.zeros(len(self.feeds), bool)
        lines[np.searchsorted(self.feeds, np.flatnonzero(bytes_marked))] = True
        return lines

    def shapes_and_blanks(self) -> tuple[Ints, Bools]:
        """Give each line's shape, and whether it is blank."""
        is_foreign = ~(self._digits.is_digit | self._is_apart)
        is_foreign[self._digits.ends[self._lengths > MOST_DIGITS]] = True
        iv_words = self._first_words[self._is_iv]
        is_foreign[iv_words] = is_foreign[iv_words + 1] = False
        is_plain = ~self._lines_with(is_foreign)
        counts = np.diff(self._numbers_through, prepend=0)
        is_edge_or_collision = (counts == EDGE_ROW) | (counts == COLLISION_ROW)
        fits = np.where(self._is_iv, counts == IV_ROW, is_edge_or_collision)
        return np.where(is_plain & fits, counts, TEXT), is_plain & ~self._is_iv & (counts == 0)

    def respellings(self) -> dict[str, Bools]:
        """Mark the lines that have each spelling."""
        text, words = self._text, self._first_words
        is_extra_gap = self._is_gap.copy()
        is_extra_gap[1:-1] &= self._is_apart[:-2] | self._is_apart[2:]
        has_lower_case = text.take(words) | text.take(words + 1, mode="clip") > ord("_")
        return {
            spellings.TABS: self._lines_with(text == _TAB),
            spellings.EXTRA_SPACES: self._lines_with(is_extra_gap),
            spellings.LEADING_ZEROS: self._lines_with(_leading_zeros(text, self._digits.is_digit)),
            spellings.KEYWORDS: self._is_iv & has_lower_case,
        }

    def columns(self, shape: int, first: int, last: int) -> list[Ints]:
        """Convert the numbers of a run of lines that have one shape."""
        start, stop = self._numbers_through[first] - shape, self._numbers_through[last]
        fields = (slice(start + field, stop, shape) for field in range(shape))
        return [
            self._digits.long(self._digits.ends[field_at], self._lengths[field_at])
            for field_at in fields
        ]

    def text_of(self, first: int, last: int) -> memoryview:
        return memoryview(self._block)[self._starts[first] : self.feeds[last] + 1]


def _scan_mixed(block: bytes) -> Scan:
    """Sort a block's lines by shape, and convert the longer runs."""
    mixed = _MixedBlock(block)
    shapes, is_blank = mixed.shapes_and_blanks()
    respellings, pieces = mixed.respellings(), []
    for shape, lines in _runs(np.flatnonzero(~is_blank), shapes):
        first, last = int(lines[0]), int(lines[-1])
        seen, columns = Spellings(), []
        if shape != TEXT:
            columns = mixed.columns(shape, first, last)
            for spelling, flags in respellings.items():
                if (marked := flags[lines]).any():
                    seen.note(spelling, int(lines[marked.argmax()]))
        has_blank_lines = len(lines) <= last - first
        own_lines = lines if has_blank_lines else None
        pieces.append(Piece(shape, mixed.text_of(first, last), first, columns, own_lines, seen))
    blank = {spellings.BLANK_LINES: int(is_blank.argmax())} if is_blank.any() else {}
    return Scan(pieces, len(mixed.feeds), Spellings(blank))


def _runs(lines: Ints, shapes: Ints) -> list[tuple[int, Ints]]:
    """Group lines into runs of one shape. A run too short for array calls counts as text."""

    def bounds(shapes: Ints) -> Ints:
        return np.concatenate(([0], np.flatnonzero(shapes[1:] != shapes[:-1]) + 1, [len(shapes)]))

    shapes = shapes[lines]
    lengths = np.diff(bounds(shapes))
    shapes[np.repeat(lengths < MIN_RUN, lengths)] = TEXT
    return [(int(shapes[start]), lines[start:stop]) for start, stop in pairwise(bounds(shapes))]
