"""The three archive formats. Each library is imported only when a file needs it."""

import os
from collections.abc import Callable, Iterator
from importlib import import_module
from typing import IO, Any, cast

MAGIC_BYTES = 6
_MAGIC = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\0": "xz"} | {
    b"BZh%d" % level: "bzip2" for level in range(1, 10)
}
SUFFIXES = {".gz": "gzip", ".xz": "xz", ".bz2": "bzip2"}
_PACKED_BYTES = 1 << 18


class CorruptError(Exception):
    """An archive cannot be unpacked. One that only ends too soon raises EOFError."""


def detect(start: bytes) -> str | None:
    return next((name for magic, name in _MAGIC.items() if start.startswith(magic)), None)


def by_suffix(path: str) -> str | None:
    return SUFFIXES.get(os.path.splitext(path)[1].lower())


def _require_library(name: str) -> None:
    """Raise OSError if this Python was built without the library of a format."""
    module = {"gzip": "zlib", "xz": "lzma", "bzip2": "bz2"}[name]
    try:
        import_module(module)
    except ImportError:
        reason = f"this Python lacks the module {module}, so it cannot handle {name} archives"
        raise OSError(f"{reason}; use another Python, or a plain file") from None


def _unpacker(name: str) -> tuple[Any, type[Exception]]:
    """Make the unpacker of one stream, and give the exception that it raises for bad data."""
    _require_library(name)
    if name == "gzip":
        import zlib

        return zlib.decompressobj(16 + zlib.MAX_WBITS), zlib.error
    if name == "xz":
        import lzma

        return lzma.LZMADecompressor(lzma.FORMAT_XZ), lzma.LZMAError
    import bz2

    return bz2.BZ2Decompressor(), OSError


def unpack(name: str, read: Callable[[int], bytes], sizes: Iterator[int]) -> Iterator[bytes]:
    """Unpack every stream of an archive, in parts of the given sizes.

    Python's own file classes stop in silence at whatever follows a good xz or bzip2 stream.
    """
    packed, text, size = read(_PACKED_BYTES), b"", next(sizes)
    while packed:
        unpacker, corrupt = _unpacker(name)
        while not unpacker.eof:
            try:
                fresh = unpacker.decompress(packed, size - len(text))
            except corrupt as error:
                raise CorruptError(error) from error
            packed = getattr(unpacker, "unconsumed_tail", b"")
            if len(text := text + fresh) == size:
                yield text
                text, size = b"", next(sizes)
            elif not unpacker.eof and not packed and not (packed := read(_PACKED_BYTES)):
                raise EOFError
        packed = _past_padding(name, unpacker.unused_data, read)
    if text:
        yield text


def _past_padding(name: str, packed: bytes, read: Callable[[int], bytes]) -> bytes:
    """Skip the zeros after a stream. Returns the start of the next one, or nothing."""
    packed, zeros = packed or read(_PACKED_BYTES), 0
    while packed.startswith(b"\0"):
        rest = packed.lstrip(b"\0")
        zeros += len(packed) - len(rest)
        packed = rest or read(_PACKED_BYTES)
    if name == "xz" and zeros % 4:
        raise CorruptError("the padding after a stream is not a multiple of four bytes")
    if len(packed) < MAGIC_BYTES:
        packed += read(_PACKED_BYTES)
    starts = [magic for magic, owner in _MAGIC.items() if owner == name]
    if not any(magic.startswith(packed[: len(magic)]) for magic in starts):
        raise CorruptError("other data follows one of its streams")
    return packed


def writer(name: str, stream: IO[bytes]) -> IO[bytes]:
    _require_library(name)
    if name == "gzip":
        import gzip

        # Without a name or a time, the same text gives the same bytes.
        return cast(IO[bytes], gzip.GzipFile("", "wb", 6, stream, mtime=0))
    if name == "xz":
        import lzma

        return lzma.LZMAFile(stream, "wb", preset=2)
    import bz2

    return bz2.BZ2File(stream, "wb")
