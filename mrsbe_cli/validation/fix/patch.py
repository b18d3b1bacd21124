"""A unified diff. The edits say what changes, so it needs none of the search that difflib does."""

import os
import re
from collections import deque
from collections.abc import Iterable, Iterator

from mrsbe_cli.files import compression
from mrsbe_cli.files.source import STDIN_NAME, Source
from mrsbe_cli.system import relative_name
from mrsbe_cli.validation.fix.edits import Edits

_CONTEXT = 3
LineChange = tuple[list[bytes], list[bytes] | None]
"""Old lines, and what they become; None if they stay."""


def unified_diff(source: Source, edits: Edits) -> Iterator[bytes]:
    """Give the edits as a diff. For an archive, it is that of the unpacked file."""
    path = source.name if source.name == STDIN_NAME else relative_name(source.name)
    if source.compression and compression.by_suffix(path):
        path = os.path.splitext(path)[0]
    yield b"--- %s\n+++ %s\n" % ((_file_name(path),) * 2)
    is_plain = not (source.encoding.utf16 or any(map(_has_lone_cr, source.blocks())))
    yield from _hunks(_changed_lines(source, edits) if is_plain else _changed_bytes(source, edits))


def _file_name(path: str) -> bytes:
    """Spell a name for a diff: with a tab behind spaces, and odd ones in C's quotes."""
    name = os.fsencode(path)
    if path.isprintable() and not re.search(r'["\\]|^ | $', path):
        return name + b"\t" if b" " in name else name
    return b'"%s"' % re.sub(rb"[^ !#-\[\]-~]", lambda odd: b"\\%03o" % odd[0][0], name)


def _has_lone_cr(block: bytes) -> bool:
    return b"\r" in block and block.count(b"\r") > block.count(b"\r\n")


def _changed_lines(source: Source, edits: Edits) -> Iterator[LineChange]:
    bom = source.encoding.bom
    for old, new, lines in edits.apply(source):
        before = old.splitlines(keepends=True)
        after = before[:] if new is old else lines or new.splitlines(keepends=True)
        before[0], after[0], bom = bom + before[0], bom + after[0], b""
        kept = 0
        for at in () if new is old else [at for at, line in enumerate(before) if line != after[at]]:
            yield before[kept:at], None
            yield from _trimmed([before[at]], after[at].splitlines(keepends=True))
            kept = at + 1
        yield before[kept:], None


def _changed_bytes(source: Source, edits: Edits) -> Iterator[LineChange]:
    """Compare by bytes a file whose lines are not ended by LF, the only end `patch` knows."""
    new = b"".join(source.encoding.restore(edited.new for edited in edits.apply(source)))
    before, after = (re.findall(rb"[^\n]*\n|[^\n]+", t) for t in (b"".join(source.unpacked()), new))
    return _trimmed(before, after)


def _trimmed(before: list[bytes], after: list[bytes]) -> Iterator[LineChange]:
    def shared(first: Iterable[bytes], second: Iterable[bytes], most: int) -> int:
        pairs = enumerate(zip(first, second, strict=False))
        return min(most, next((at for at, (a, b) in pairs if a != b), most))

    head = shared(before, after, min(len(before), len(after)))
    tail = shared(reversed(before), reversed(after), min(len(before), len(after)) - head)
    yield before[:head], None
    yield before[head : len(before) - tail], after[head : len(after) - tail]
    yield before[len(before) - tail :], None


def _hunks(changes: Iterable[LineChange]) -> Iterator[bytes]:
    body: list[bytes] = []
    context: deque[bytes] = deque(maxlen=2 * _CONTEXT)
    """The last of the lines that have stayed since the last change."""
    old_line = new_line = 1
    starts = 0, 0

    def add(sign: bytes, lines: Iterable[bytes]) -> None:
        body.extend(sign + line for line in lines)

    def finished() -> bytes:
        sizes = (sum(line[:1] != sign for line in body) for sign in (b"+", b"-"))
        ranges = (value for pair in zip(starts, sizes, strict=True) for value in pair)
        ended = (x if x.endswith(b"\n") else x + b"\n\\ No newline at end of file\n" for x in body)
        text = b"@@ -%d,%d +%d,%d @@\n" % tuple(ranges) + b"".join(ended)
        body.clear()
        return text

    for before, after in changes:
        if after is None:
            if body and len(context) + len(before) > 2 * _CONTEXT:
                add(b" ", [*context, *before[:_CONTEXT]][:_CONTEXT])
                yield finished()
            context.extend(before[-2 * _CONTEXT :])
        else:
            lead = list(context)[0 if body else -_CONTEXT :]
            if not body:
                starts = old_line - len(lead), new_line - len(lead)
            context.clear()
            add(b" ", lead)
            add(b"-", before)
            add(b"+", after)
        old_line += len(before)
        new_line += len(before if after is None else after)
    if body:
        add(b" ", list(context)[:_CONTEXT])
        yield finished()
