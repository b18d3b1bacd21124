"""Turns a path or a stream into blocks of whole lines: unpacked, UTF-8 and within limits."""

import codecs
import os
import stat
import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, suppress
from itertools import chain
from typing import IO, Any, Self

import numpy as np

from mrsbe_cli.errors import InvalidFileError, ReadError
from mrsbe_cli.findings import Finding
from mrsbe_cli.read import compression, forms
from mrsbe_cli.read.limits import LINE_VARIABLE, SIZE_VARIABLE, current_limits, past_limit
from mrsbe_cli.read.words import decode

Origin = str | os.PathLike[str] | IO[bytes]
Progress = Callable[[int, int | None], None]

BLOCK_BYTES = 1 << 19
HEAD_BYTES = 1 << 16
STDIN_NAME = "-"
_PIPE_BYTES_IN_MEMORY = 1 << 26
_UNICODE_LINE_ENDS = ("\x85".encode(), "\u2028".encode(), "\u2029".encode())


class LongLineError(ReadError):
    """Raised without a line number, which only the consumer of the blocks knows."""


class _Rewindable:
    """Reads a stream more than once. A pipe is copied aside as it goes by."""

    def __init__(self, stream: IO[bytes], cleanup: ExitStack) -> None:
        self._stream = stream
        self._copy: IO[bytes] | None = None
        self.position = 0
        self.size: int | None = None
        try:
            status = os.fstat(stream.fileno())
        except (OSError, AttributeError):
            status = None
        if status and stat.S_ISREG(status.st_mode) and stream.seekable():
            self._start = stream.tell()
            self.size = status.st_size - self._start
        else:
            from tempfile import SpooledTemporaryFile

            self._copy = SpooledTemporaryFile(_PIPE_BYTES_IN_MEMORY)  # noqa: SIM115
            cleanup.enter_context(self._copy)

    def rewind(self) -> None:
        self.position = 0
        if self._copy is None:
            self._stream.seek(self._start)
        else:
            self._copy.seek(0)

    def read(self, size: int) -> bytes:
        data = self._copy.read(size) if self._copy else b""
        while len(data) < size and (fresh := self._stream.read(size - len(data))):
            if self._copy:
                self._copy.write(fresh)
            data += fresh
        self.position += len(data)
        return data


class Source:
    """An open input. `head` is its start, for telling what kind of file it is."""

    def __init__(self, origin: Origin, progress: Progress | None = None) -> None:
        self._origin, self._progress = origin, progress
        self._cleanup = ExitStack()
        self._limits = current_limits()
        named = origin if isinstance(origin, str | os.PathLike) else getattr(origin, "name", None)
        self.name = os.fspath(named) if isinstance(named, str | os.PathLike) else "<stream>"
        self.forms = forms.Forms()
        self.unterminated = False

    def __enter__(self) -> Self:
        with self._cleanup as cleanup:
            try:
                self._raw = _Rewindable(self._open(), cleanup)
                self.compression = compression.detect(self._raw.read(compression.MAGIC_BYTES))
            except OSError as error:
                raise ReadError(self.name, describe_os_error(error)) from error
            if (self._raw.size or 0) > self._limits.size:
                raise self._too_large()
            self._text = self._decoded()
            self.head = next(self._text, b"")
            self._cleanup = cleanup.pop_all()
        return self

    def __exit__(self, *exception: object) -> None:
        self._cleanup.close()

    def _open(self) -> IO[bytes]:
        if self._origin == STDIN_NAME:
            if sys.stdin is None:
                raise ReadError(self.name, "standard input is closed")
            return sys.stdin.buffer
        if isinstance(self._origin, str | os.PathLike):
            return self._cleanup.enter_context(open(self._origin, "rb"))
        return self._origin

    def _too_large(self) -> ReadError:
        return ReadError(self.name, past_limit("the file is", self._limits.size, SIZE_VARIABLE))

    def _unpacked(self) -> Iterator[bytes]:
        self._raw.rewind()
        stream: Any = self._raw
        corrupt: tuple[type[Exception], ...] = ()
        if self.compression:
            stream, corrupt = compression.reader(self.compression, stream)
        total, size = 0, HEAD_BYTES
        try:
            while data := stream.read(size):
                total += len(data)
                if max(total, self._raw.position) > self._limits.size:
                    raise self._too_large()
                if self._progress:
                    self._progress(self._raw.position, self._raw.size)
                yield data
                size = BLOCK_BYTES
        except EOFError:
            message = f"the {self.compression} archive is cut short"
            finding = Finding("section", "error", message, help="copy or pack the file again")
            raise InvalidFileError(self.name, finding) from None
        except corrupt as error:
            reason = f"the {self.compression} archive is corrupt: {error}"
            raise ReadError(self.name, reason) from error
        except OSError as error:
            raise ReadError(self.name, describe_os_error(error)) from error

    def _decoded(self) -> Iterator[bytes]:
        parts = self._unpacked()
        head = next(parts, b"")
        if encoding := _wide_encoding(head):
            self.forms.note(forms.WIDE_ENCODING, 1)
            texts = codecs.iterdecode(chain([head], parts), encoding, "replace")
            parts = (text.encode() for text in texts)
            head = next(parts, b"")
        elif head.startswith(codecs.BOM_UTF8):
            self.forms.note(forms.BOM, 1)
        head = head.removeprefix(codecs.BOM_UTF8)
        parts = chain([head], parts)
        # These end lines only in a file with no other line end: elsewhere editors show them
        # inside a line, and our line numbers must be the editor's.
        if b"\n" not in head and b"\r" not in head:
            for line_end in _UNICODE_LINE_ENDS:
                if line_end in head:
                    self.forms.note(forms.UNICODE_LINE_ENDS, 1)
                    return _replaced(parts, line_end)
        return parts

    def blocks(self) -> Iterator[bytes]:
        """The text from its start, cut at line ends. The last block gets one if it has none."""
        parts, self._text = chain([self.head], self._text), iter(())
        return self._cut(parts)

    def _cut(self, parts: Iterator[bytes]) -> Iterator[bytes]:
        limit = self._limits.line
        # No longer than a line may be, so only a block's first line can be too long.
        step = min(BLOCK_BYTES, limit)
        rest = b""
        for part in parts:
            for start in range(0, len(part), step):
                data = part[start : start + step]
                if len(rest) + len(data) > limit and _line_end(rest + data, limit + 1) < 0:
                    raise LongLineError(self.name, past_limit("the line is", limit, LINE_VARIABLE))
                # A final CR waits: its LF may be the next byte.
                cut = _line_end(data, len(data) - data.endswith(b"\r")) + 1
                if cut or rest.endswith(b"\r"):
                    yield rest + memoryview(data)[:cut]
                    rest = b""
                rest += data[cut:]
        if rest:
            self.unterminated = not rest.endswith(b"\r")
            yield rest + b"\n" if self.unterminated else rest

    def lines(self) -> Iterator[tuple[int, str]]:
        """Every line with its number."""
        number = 0
        try:
            for block in self.blocks():
                for line in block.splitlines():
                    number += 1
                    yield number, decode(line)
        except LongLineError as error:
            raise ReadError(self.name, error.reason, number + 1) from None

    def fetch(self, numbers: Collection[int]) -> dict[int, str]:
        """Read again, for the text of a few lines; cheaper than keeping millions."""
        wanted = sorted(numbers, reverse=True)
        found: dict[int, str] = {}
        first = 1
        self._progress = None
        # A line that cannot be fetched costs its finding the excerpt and nothing else.
        with suppress(ReadError, InvalidFileError):
            for block in self._cut(self._decoded()) if wanted else ():
                after = first + _count_lines(block)
                lines = block.splitlines() if wanted[-1] < after else []
                while wanted and wanted[-1] < after:
                    number = wanted.pop()
                    found[number] = decode(lines[number - first])
                if not wanted:
                    break
                first = after
        return found


def describe_os_error(error: OSError) -> str:
    if isinstance(error, IsADirectoryError):
        return "this is a folder, not a file"
    reason = error.strerror or str(error)
    return reason[:1].lower() + reason[1:]


def _line_end(data: bytes, before: int) -> int:
    """Where the last line end in `data[:before]` is, or -1."""
    feed = data.rfind(b"\n", 0, before)
    return max(feed, data.rfind(b"\r", feed + 1, before))


def _count_lines(block: bytes) -> int:
    text = np.frombuffer(block, np.uint8)
    ends = text == ord("\n")
    if b"\r" in block:
        returns = text == ord("\r")
        returns[:-1] &= ~ends[1:]
        ends |= returns
    return int(np.count_nonzero(ends))


def _wide_encoding(head: bytes) -> str | None:
    """Known by a byte-order mark or, without one, by where the first characters have zeros."""
    if head.startswith(b"\xef\xbb\xbf") or not (b"\0" in head[:8] or head[:1] >= b"\xfe"):
        return None
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        start = head[:16].decode(encoding, "replace")
        if start.startswith("\ufeff") or (start.isascii() and "\0" not in start):
            return encoding
    return None


def _replaced(parts: Iterator[bytes], line_end: bytes) -> Iterator[bytes]:
    # Decoding first keeps a line end whole where it straddles two parts.
    for text in codecs.iterdecode(parts, "utf-8", "surrogateescape"):
        yield text.encode("utf-8", "surrogateescape").replace(line_end, b"\n")
