"""Applies edits to a file's lines, and leaves every other byte as it is."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Ints, distinct
from mrsbe_cli.files.encoding import decode, encode
from mrsbe_cli.files.source import Source, count_lines, line_ends
from mrsbe_cli.files.spellings import Spellings
from mrsbe_cli.findings.fault import Fix
from mrsbe_cli.parse.cells import Span, words_of
from mrsbe_cli.parse.words import whole_numbers

_IS_IN_NUMBER = np.isin(np.arange(256), list(b"0123456789.+-eE"))
# A row is word, gap, word, gap, word, gap, word. This is their order with its halves swapped.
_SWAPPED = [4, 1, 6, 3, 0, 5, 2]


class Edited(NamedTuple):
    old: bytes
    new: bytes
    lines: list[bytes] | None
    """What each old line has become. None if each is still one line of `new`."""


class Edits:
    """The edits of all fixes for one file, merged and ordered by line."""

    def __init__(self, fixes: Sequence[Fix]) -> None:
        def joined(parts: list[Ints]) -> Ints:
            return distinct(np.concatenate([np.asarray(part, np.int64) for part in parts]))

        self._delete = joined([fix.delete for fix in fixes])
        self._swap = joined([fix.swap_halves for fix in fixes])
        self._numbers = {line: new for fix in fixes for line, new in fix.set_numbers.items()}
        self._below = {line: rows for fix in fixes for line, rows in fix.add_below.items()}
        self._above = {
            line: np.setdiff1d(moved, self._delete).tolist()
            for fix in fixes
            for line, moved in fix.move_above.items()
        }
        self._moved = joined([np.zeros(0), *map(np.array, self._above.values())])
        self._usual_end = b"\n"
        anchors = np.array([*self._numbers, *self._below, *self._above])
        self._by_line = joined([self._delete, self._moved, anchors])

    def apply(self, source: Source) -> Iterator[Edited]:
        moved = _lines_as_saved(source, self._moved)
        for first, block in _numbered_blocks(source):
            if first == 1 and (end := re.search(rb"\r\n|\r|\n", block)):
                self._usual_end = end[0]
            bounds = [first, first + count_lines(block) + 1]
            swaps, others = (
                lines[slice(*np.searchsorted(lines, bounds))] - first
                for lines in (self._swap, self._by_line)
            )
            size = bounds[1] - first - block.endswith((b"\n", b"\r"))
            swaps, others = swaps[swaps < size], others[others < size]
            new, odd = _swap_halves(block, swaps) if len(swaps) else (block, swaps)
            if not len(odd) and not len(others):
                yield Edited(block, new, None)
                continue
            lines = new.splitlines(keepends=True)
            for at in odd.tolist():
                lines[at] = _swap_in_line(lines[at])
            self._edit_lines(lines, first, others, moved)
            yield Edited(block, b"".join(lines), lines)

    def _edit_lines(
        self, lines: list[bytes], first: int, edited: Ints, moved: Mapping[int, bytes]
    ) -> None:
        is_deleted, is_moved = (
            np.isin(edited + first, some) for some in (self._delete, self._moved)
        )
        for at, deleted, gone in zip(edited.tolist(), is_deleted, is_moved, strict=True):
            old = new = lines[at]
            if deleted or gone:
                new = old[old.index(b"#") :] if deleted and b"#" in old else b""
            elif numbers := self._numbers.get(first + at):
                new = _with_numbers(old, numbers)
            if rows := self._below.get(first + at):
                end = _end_of(old) or self._usual_end
                gap = re.search(rb"(?<=\d)[\t,;]", old.partition(b"#")[0])
                added = (row.encode().replace(b" ", gap[0] if gap else b" ") + end for row in rows)
                new += (end if new and not _end_of(new) else b"") + b"".join(added)
            lines[at] = b"".join(moved[line] for line in self._above.get(first + at, ())) + new


def _numbered_blocks(source: Source) -> Iterator[tuple[int, bytes]]:
    """Give the blocks as saved, each with the number of its first line."""
    first, source.unterminated = 1, False
    for block in source.blocks():
        yield first, block[:-1] if source.unterminated else block
        first += count_lines(block)


def _lines_as_saved(source: Source, wanted: Ints) -> dict[int, bytes]:
    found: dict[int, bytes] = {}
    for first, block in _numbered_blocks(source) if len(wanted) else ():
        lines = block.splitlines(keepends=True)
        here = wanted[(wanted >= first) & (wanted < first + len(lines))].tolist()
        found |= {line: lines[line - first] for line in here}
        if len(found) == len(wanted):
            break
    return found


def _end_of(line: bytes) -> bytes:
    return line[len(line.rstrip(b"\r\n")) :]


def _swap_halves(block: bytes, lines: Ints) -> tuple[bytes, Ints]:
    """Swap the halves of many lines with array code. Also gives the lines it had to leave."""
    text = np.frombuffer(block, np.uint8)
    bounds = np.concatenate(([0], np.flatnonzero(line_ends(block)) + 1, [len(text)]))
    begins, stops = bounds[lines], bounds[lines + 1]
    comments = np.append(np.flatnonzero(text == ord("#")), len(text))
    stops = np.minimum(stops, comments[np.searchsorted(comments, begins)])
    # Where each number begins and ends, in turn.
    edges = np.flatnonzero(np.diff(_IS_IN_NUMBER.take(text), prepend=False, append=False))
    first, past = np.searchsorted(edges, begins), np.searchsorted(edges, stops, "right")
    past -= past % 2
    is_plain = past - first == 8
    cuts = edges[first[is_plain, None] + np.arange(8)]
    sizes, sources = np.diff(cuts)[:, _SWAPPED].ravel(), cuts[:, _SWAPPED].ravel()
    row_sizes = cuts[:, -1] - cuts[:, 0]
    counter = np.arange(row_sizes.sum())
    taken = counter + np.repeat(sources - (sizes.cumsum() - sizes), sizes)
    put = counter + np.repeat(cuts[:, 0] - (row_sizes.cumsum() - row_sizes), row_sizes)
    swapped = text.copy()
    swapped[put] = text[taken]
    return swapped.tobytes(), lines[~is_plain]


def _swap_in_line(line: bytes) -> bytes:
    text, spans = _with_numbers_found(line)
    cuts = [at for span in spans for at in span]
    parts = (text[cuts[part] : cuts[part + 1]] for part in _SWAPPED)
    return encode(text[: cuts[0]] + "".join(parts) + text[cuts[-1] :])


def _with_numbers(line: bytes, numbers: Mapping[int, int | None]) -> bytes:
    text, spans = _with_numbers_found(line)
    for field in sorted(numbers, reverse=True):
        start, end = spans[field]
        if numbers[field] is None:
            text = text[: spans[field - 1][1]] + text[end:]
        elif whole_numbers([text[start:end]], Spellings(), 0) != [numbers[field]]:
            text = f"{text[:start]}{numbers[field]}{text[end:]}"
    return encode(text)


def _with_numbers_found(line: bytes) -> tuple[str, list[Span]]:
    """Decode a line, and find its numbers."""
    text, number = decode(line), re.compile(r"\+?[.,]?\d[-+\d.,eE]*")
    found = (number.search(text, *span) for span in words_of(text.rstrip("\r\n")))
    return text, [match.span() for match in found if match]
