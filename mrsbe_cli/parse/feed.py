"""Scans a source's blocks on several threads and feeds them to a reader in order."""

import os
from collections import deque
from collections.abc import Iterator
from itertools import chain, islice
from typing import Protocol

import numpy as np

from mrsbe_cli.errors import ReadError
from mrsbe_cli.files import spellings
from mrsbe_cli.files.encoding import decode
from mrsbe_cli.files.source import LongLineError, Source
from mrsbe_cli.parse.bulk import Piece, Scan, scan

_MOST_THREADS = 4
_BLOCKS_WITHOUT_THREADS = 4


class Reader(Protocol):
    def take_rows(self, piece: Piece, first_line: int) -> bool:
        """Take a run of lines at once, or return False to get them one by one."""

    def take_line(self, text: str, line: int) -> None: ...


def feed(source: Source, reader: Reader) -> int:
    """Give the whole source to the reader, and return its number of lines."""
    base, seen = 1, source.spellings
    try:
        for scanned in chain.from_iterable(_scans(source.blocks())):
            for spelling, line in scanned.spellings.items():
                seen.note(spelling, base + line)
            for piece in scanned.pieces:
                if reader.take_rows(piece, base + piece.first_line):
                    for spelling, line in piece.spellings.items():
                        seen.note(spelling, base + line)
                    continue
                for line, raw in enumerate(bytes(piece.text).splitlines(), base + piece.first_line):
                    reader.take_line(decode(raw, seen, line), line)
            base += scanned.line_count
    except LongLineError as error:
        raise ReadError(source.name, error.reason, base) from None
    if source.unterminated:
        seen.note(spellings.NO_FINAL_NEWLINE, base - 1)
    return base - 1


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _scans(blocks: Iterator[bytes]) -> Iterator[list[Scan]]:
    yield from map(scan, islice(blocks, _BLOCKS_WITHOUT_THREADS - 1))
    following = next(blocks, None)
    if following is None:
        return
    from concurrent.futures import Future, ThreadPoolExecutor

    # Freeing one large buffer makes glibc keep freed memory for reuse. Without it, every
    # block's temporary arrays go back to the kernel and are faulted in again.
    np.empty(30 << 20, np.uint8)
    threads = min(usable_cores(), _MOST_THREADS)
    pending: deque[Future[list[Scan]]] = deque()
    with ThreadPoolExecutor(threads) as pool:
        try:
            for block in chain([following], blocks):
                pending.append(pool.submit(scan, block))
                if len(pending) > 2 * threads:
                    yield pending.popleft().result()
        except LongLineError:
            # The lines before the long one have to be counted first.
            yield from (future.result() for future in pending)
            raise
        yield from (future.result() for future in pending)
