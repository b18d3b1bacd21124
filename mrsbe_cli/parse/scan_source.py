"""Scans a source's blocks on several threads and feeds them to a reader in order."""

from collections import deque
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import chain, islice
from typing import Protocol

import numpy as np

from mrsbe_cli.errors import ReadError
from mrsbe_cli.files import spellings
from mrsbe_cli.files.encoding import decode
from mrsbe_cli.files.source import LongLineError, Source
from mrsbe_cli.files.spellings import Spellings
from mrsbe_cli.parse.bulk import Piece, Scan, scan
from mrsbe_cli.system import usable_cores

_MOST_THREADS = 4
_BLOCKS_WITHOUT_THREADS = 4


class Reader(Protocol):
    def take_rows(self, piece: Piece, first_line: int) -> bool:
        """Take a run of lines at once, or return False to get them one by one."""

    def take_line(self, text: str, line: int) -> None: ...


def scan_source(source: Source, reader: Reader) -> int:
    """Give the whole source to the reader, and return its number of lines."""
    base, seen = 1, source.spellings
    # Freeing one large buffer makes glibc keep freed memory for reuse. Without it, every
    # block's temporary arrays go back to the kernel and are faulted in again.
    np.empty(30 << 20, np.uint8)
    # If the reader gives up, the threads have to end before anything reads the source again.
    with ExitStack() as threads:
        try:
            for scanned in chain.from_iterable(_scans(source, threads)):
                for spelling, line in scanned.spellings.items():
                    seen.note(spelling, base + line)
                for piece in scanned.pieces:
                    _give(piece, base, reader, seen)
                base += scanned.line_count
                source.report_progress()
        except LongLineError as error:
            raise ReadError(source.name, error.reason, base) from None
    if source.unterminated:
        seen.note(spellings.NO_FINAL_NEWLINE, base - 1)
    return base - 1


def _give(piece: Piece, base: int, reader: Reader, seen: Spellings) -> None:
    if reader.take_rows(piece, base + piece.first_line):
        for spelling, line in piece.spellings.items():
            seen.note(spelling, base + line)
        return
    for line, raw in enumerate(bytes(piece.text).splitlines(), base + piece.first_line):
        reader.take_line(decode(raw), line)


def _scans(source: Source, threads: ExitStack) -> Iterator[list[Scan]]:
    blocks = source.blocks()
    yield from map(scan, islice(blocks, _BLOCKS_WITHOUT_THREADS - 1))
    if (following := next(blocks, None)) is None:
        return
    from concurrent.futures import ThreadPoolExecutor

    workers = min(usable_cores(), _MOST_THREADS)
    pool = threads.enter_context(ThreadPoolExecutor(workers))
    pending = deque([pool.submit(scan, following)])
    # `pool.map` would read the whole file before it gives the first block.
    try:
        for block in blocks:
            pending.append(pool.submit(scan, block))
            if len(pending) > 2 * workers:
                yield pending.popleft().result()
    except LongLineError:
        yield from (job.result() for job in pending)  # So that the line gets its number.
        raise
    yield from (job.result() for job in pending)
