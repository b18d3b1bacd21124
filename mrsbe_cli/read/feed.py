"""Scans a source's blocks on several threads and feeds them to a reader in order."""

import os
from collections import deque
from collections.abc import Iterator
from itertools import chain, islice
from typing import Protocol

import numpy as np

from mrsbe_cli.errors import ReadError
from mrsbe_cli.read import forms
from mrsbe_cli.read.bulk import Piece, Scan, scan
from mrsbe_cli.read.source import LongLineError, Source
from mrsbe_cli.read.words import decode

_MOST_THREADS = 4
_BLOCKS_WITHOUT_THREADS = 4


class Reader(Protocol):
    def take_rows(self, piece: Piece, first_line: int) -> bool:
        """Take a run of converted rows, or return False to get them as lines."""

    def take_line(self, text: str, line: int) -> None: ...


def feed(source: Source, reader: Reader) -> int:
    """Give the whole source to the reader, and return its number of lines."""
    base, seen = 1, source.forms
    try:
        for scanned in _scans(source.blocks()):
            for form, line in scanned.forms.items():
                seen.note(form, base + line)
            for piece in scanned.pieces:
                if piece.shape and reader.take_rows(piece, base + piece.first_line):
                    for form, line in piece.forms.items():
                        seen.note(form, base + line)
                    continue
                for line, raw in enumerate(bytes(piece.text).splitlines(), base + piece.first_line):
                    reader.take_line(decode(raw, seen, line), line)
            base += scanned.line_count
    except LongLineError as error:
        raise ReadError(source.name, error.reason, base) from None
    if source.unterminated:
        seen.note(forms.NO_FINAL_NEWLINE, base - 1)
    return base - 1


def _scans(blocks: Iterator[bytes]) -> Iterator[Scan]:
    yield from map(scan, islice(blocks, _BLOCKS_WITHOUT_THREADS - 1))
    following = next(blocks, None)
    if following is None:
        return
    from concurrent.futures import Future, ThreadPoolExecutor

    # Freeing one large buffer makes glibc keep freed memory for reuse. Without it, every
    # block's temporary arrays go back to the kernel and are faulted in again.
    np.empty(30 << 20, np.uint8)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    threads = min(cores or 1, _MOST_THREADS)
    pending: deque[Future[Scan]] = deque()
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
