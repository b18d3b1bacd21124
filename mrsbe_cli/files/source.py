"""Turns a path or a stream into blocks of whole lines: unpacked, UTF-8 and within limits."""

import io
import os
import stat
import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, suppress
from itertools import chain, repeat, takewhile
from typing import IO, Any, Protocol, Self, cast

import numpy as np

from mrsbe_cli import system
from mrsbe_cli.arrays import Bools
from mrsbe_cli.errors import ArgumentError, InvalidFileError, ReadError
from mrsbe_cli.files import compression, spellings
from mrsbe_cli.files.encoding import decode, encode, to_utf8
from mrsbe_cli.files.limits import LINE_VARIABLE, SIZE_VARIABLE, current_limits, past_limit
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.findings.rule_names import RuleName


class Readable(Protocol):
    """An open stream of bytes or text, such as `gzip.open` gives."""

    def read(self, size: int, /) -> bytes | str: ...


Origin = str | os.PathLike[str] | Readable
Progress = Callable[[int, int | None], None]

BLOCK_BYTES = 1 << 19
HEAD_BYTES = 1 << 16
STDIN_NAME = "-"
_PIPE_BYTES_IN_MEMORY = 1 << 26
_LONGEST_PATH = 4096


class LongLineError(ReadError):
    """A line is past the limit. Its number is added by whoever counts the lines."""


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
        # A gzip.open() has the descriptor of a file whose size is not its own.
        is_file = isinstance(getattr(stream, "raw", stream), io.FileIO)
        if is_file and status and stat.S_ISREG(status.st_mode) and stream.seekable():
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


class _Encoded:
    """A text stream as bytes."""

    def __init__(self, stream: Any) -> None:
        self._stream, self._rest = stream, b""

    def read(self, size: int) -> bytes:
        data = self._rest or encode(self._stream.read(size))
        self._rest = data[size:]
        return data[:size]


def _is_content(text: str) -> bool:
    """Whether what was given as a path is rather the text of a file."""
    return (text.count("\n") > 1 or len(text) > _LONGEST_PATH) and not os.path.lexists(text)


class Source:
    """An open input. `head` is its start, for telling what kind of file it is."""

    def __init__(self, origin: Origin, progress: Progress | None = None) -> None:
        self._origin, self._progress = origin, progress
        self._cleanup = ExitStack()
        self._limits = current_limits()
        named = origin if isinstance(origin, str | os.PathLike) else getattr(origin, "name", None)
        self.name = os.fspath(named) if isinstance(named, str | os.PathLike) else "<stream>"
        self.spellings = spellings.Spellings()
        self.unterminated = False

    def __enter__(self) -> Self:
        with self._cleanup as cleanup:
            try:
                self._raw = _Rewindable(self._open(), cleanup)
                self.compression = compression.detect(self._raw.read(compression.MAGIC_BYTES))
            except OSError as error:
                raise ReadError(self.name, describe_os_error(error)) from error
            except UnicodeDecodeError as error:
                raise self._undecodable(error) from error
            if (self._raw.size or 0) > self._limits.size:
                raise self._too_large()
            parts = self._text()
            self.head = next(parts, b"")
            if self.encoding.bom:
                self.spellings.note(spellings.UTF16 if self.encoding.utf16 else spellings.BOM, 1)
            self._unread: Iterator[bytes] | None = parts
            self._cleanup = cleanup.pop_all()
        return self

    def close(self, *exception: object) -> None:
        self._cleanup.close()

    __exit__ = close

    def _open(self) -> IO[bytes]:
        if self._origin == STDIN_NAME:
            if sys.stdin is None:
                raise ReadError(self.name, "standard input is closed")
            return sys.stdin.buffer
        if isinstance(self._origin, str) and _is_content(self._origin):
            raise ReadError("<text>", "a source is a path or a stream; wrap text in io.StringIO")
        if isinstance(self._origin, str | os.PathLike):
            return self._cleanup.enter_context(open(self._origin, "rb"))
        if not hasattr(self._origin, "read"):
            raise ArgumentError(f"a path or a stream is needed, not {type(self._origin).__name__}")
        is_text = isinstance(self._origin.read(0), str)
        return cast(IO[bytes], _Encoded(self._origin) if is_text else self._origin)

    def _undecodable(self, error: UnicodeDecodeError) -> ReadError:
        reason = f"the text stream is not {error.encoding}; pass the path, or open it with 'rb'"
        return ReadError(self.name, reason)

    def _too_large(self) -> ReadError:
        return ReadError(self.name, past_limit("the file is", self._limits.size, SIZE_VARIABLE))

    def _text(self) -> Iterator[bytes]:
        self.encoding, parts = to_utf8(self.unpacked())
        try:
            yield from parts
        except UnicodeDecodeError:
            reason = "the file starts as UTF-16, but is not valid as that; save it as UTF-8"
            raise ReadError(self.name, reason) from None

    def unpacked(self) -> Iterator[bytes]:
        """The bytes from the start, before any decoding."""
        self._raw.rewind()
        sizes = chain([HEAD_BYTES], repeat(BLOCK_BYTES))
        parts: Iterator[bytes] = takewhile(bool, map(self._raw.read, sizes))
        if self.compression:
            parts = compression.unpack(self.compression, self._raw.read, sizes)
        total = 0
        try:
            for data in parts:
                total += len(data)
                if max(total, self._raw.position) > self._limits.size:
                    raise self._too_large()
                yield data
        except EOFError:
            message = f"the {self.compression} archive is cut short"
            finding = Finding(
                RuleName.SECTION, "error", message, help="copy or pack the file again"
            )
            raise InvalidFileError(self.name, finding) from None
        except compression.CorruptError as error:
            reason = f"the {self.compression} archive is corrupt: {error}"
            raise ReadError(self.name, reason) from error
        except OSError as error:
            raise ReadError(self.name, describe_os_error(error)) from error
        except UnicodeDecodeError as error:
            raise self._undecodable(error) from error

    @property
    def is_file(self) -> bool:
        return self._raw.size is not None

    def report_progress(self) -> None:
        if self._progress:
            self._progress(self._raw.position, self._raw.size)

    def parts(self) -> Iterator[bytes]:
        """The text from its start, cut anywhere."""
        if (rest := self._unread) is None:
            return self._text()
        self._unread = None
        return chain([self.head], rest)

    def blocks(self, allow_json: bool = False) -> Iterator[bytes]:
        """The text from its start, cut at line ends. The last block gets one if it has none.

        `allow_json` lets a line that opens as JSON does pass the line limit.
        """
        limit = self._limits.line
        # No longer than a line may be, so only a block's first line can be too long.
        step = min(BLOCK_BYTES, limit)
        rest = bytearray()
        for part in self.parts():
            for start in range(0, len(part), step):
                data = part[start : start + step]
                if (
                    len(rest) + len(data) > limit
                    and not (
                        allow_json and (rest[:99] + data[:99]).lstrip().startswith((b"{", b"["))
                    )
                    and _line_end(bytes(rest) + data, limit + 1) < 0
                ):
                    raise LongLineError(self.name, past_limit("the line is", limit, LINE_VARIABLE))
                # A final CR waits: its LF may be the next byte.
                cut = _line_end(data, len(data) - data.endswith(b"\r")) + 1
                if cut or rest.endswith(b"\r"):
                    yield b"".join((rest, memoryview(data)[:cut]))
                    rest.clear()
                rest += data[cut:]
        if rest:
            self.unterminated = not rest.endswith(b"\r")
            yield bytes(rest) + (b"\n" if self.unterminated else b"")

    def lines(self, allow_json: bool = False) -> Iterator[tuple[int, str]]:
        """Give every line with its number."""
        number = 0
        try:
            for block in self.blocks(allow_json):
                for line in block.splitlines():
                    number += 1
                    yield number, decode(line)
        except LongLineError as error:
            raise ReadError(self.name, error.reason, number + 1) from None

    def fetch(self, numbers: Collection[int]) -> dict[int, str]:
        """Read the file again for the text of a few lines, which is cheaper than keeping all."""
        wanted = sorted(numbers, reverse=True)
        found: dict[int, str] = {}
        first = 1
        # A line that cannot be fetched costs its finding the excerpt and nothing else.
        with suppress(ReadError, InvalidFileError):
            for block in self.blocks(allow_json=True) if wanted else ():
                after = first + count_lines(block)
                lines = block.splitlines() if wanted[-1] < after else []
                while wanted and wanted[-1] < after:
                    number = wanted.pop()
                    found[number] = decode(lines[number - first])
                if not wanted:
                    break
                first = after
        return found


def describe_os_error(error: OSError) -> str:
    """Give the cause of an error in a user's words. Windows has few codes for many causes."""
    path = error.filename if isinstance(error.filename, str) else ""
    is_denied = isinstance(error, PermissionError)
    if isinstance(error, IsADirectoryError) or (
        system.IS_WINDOWS and is_denied and _is_folder(path)
    ):
        return "this is a folder, not a file"
    if system.IS_WINDOWS and is_denied:
        return "permission denied; it may be read-only, or open in another program"
    if system.IS_WINDOWS and set(path) & set("*?[") and not os.path.lexists(path):
        return "no file has this name, or matches it as a pattern"
    reason = error.strerror or str(error)
    return reason[:1].lower() + reason[1:]


def _is_folder(path: str) -> bool:
    """Whether a path is a folder that can be listed, so that being one is its only fault."""
    try:
        os.scandir(path).close()
    except OSError:
        return False
    return True


def _line_end(data: bytes, before: int) -> int:
    """Where the last line end in `data[:before]` is, or -1."""
    feed = data.rfind(b"\n", 0, before)
    return max(feed, data.rfind(b"\r", feed + 1, before))


def line_ends(block: bytes) -> Bools:
    """Marks the last byte of each line end."""
    text = np.frombuffer(block, np.uint8)
    ends: Bools = text == ord("\n")
    if b"\r" in block:
        returns = text == ord("\r")
        returns[:-1] &= ~ends[1:]
        ends |= returns
    return ends


def count_lines(block: bytes) -> int:
    return int(np.count_nonzero(line_ends(block)))
