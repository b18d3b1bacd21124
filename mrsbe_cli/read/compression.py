"""The three archive formats. Each library is imported only when a file needs it."""

import os
from typing import IO, Any, cast

MAGIC_BYTES = 6
_MAGIC = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\0": "xz"} | {
    b"BZh%d" % level: "bzip2" for level in range(1, 10)
}
SUFFIXES = {".gz": "gzip", ".xz": "xz", ".bz2": "bzip2"}


def detect(start: bytes) -> str | None:
    return next((name for magic, name in _MAGIC.items() if start.startswith(magic)), None)


def by_suffix(path: str) -> str | None:
    return SUFFIXES.get(os.path.splitext(path)[1].lower())


def reader(name: str, stream: Any) -> tuple[IO[bytes], tuple[type[Exception], ...]]:
    """The unpacked stream, and the exceptions by which it reports corrupt data."""
    if name == "gzip":
        import gzip
        import zlib

        unpacked = gzip.GzipFile("", "rb", fileobj=stream)
        return cast(IO[bytes], unpacked), (gzip.BadGzipFile, zlib.error)
    if name == "xz":
        import lzma

        return lzma.LZMAFile(stream), (lzma.LZMAError,)
    import bz2

    return bz2.BZ2File(stream), (OSError,)


def writer(name: str, stream: IO[bytes]) -> IO[bytes]:
    if name == "gzip":
        import gzip

        # Without a name or a time, the same text gives the same bytes.
        return cast(IO[bytes], gzip.GzipFile("", "wb", 6, stream, mtime=0))
    if name == "xz":
        import lzma

        return lzma.LZMAFile(stream, "wb", preset=2)
    import bz2

    return bz2.BZ2File(stream, "wb")
