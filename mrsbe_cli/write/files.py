"""Writes a file so that the old one stays until the new one is complete."""

import errno
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from typing import IO

from mrsbe_cli.errors import MrsbeError
from mrsbe_cli.read import compression
from mrsbe_cli.read.source import describe_os_error


def write_file(path: str, chunks: Iterable[bytes], packing: str | None = None) -> None:
    try:
        with (
            _replacing(path) as file,
            compression.writer(packing, file) if packing else nullcontext(file) as stream,
        ):
            for chunk in chunks:
                stream.write(chunk)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise MrsbeError(f"{path}: cannot write: {describe_os_error(error)}") from error


@contextmanager
def _replacing(path: str) -> Iterator[IO[bytes]]:
    old = os.stat(path) if os.path.exists(path) else None
    if old and not stat.S_ISREG(old.st_mode):
        # A device or a pipe is written to, not replaced.
        with open(path, "wb") as file:
            yield file
        return
    if old and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    target = os.path.realpath(path)
    partial = os.path.join(os.path.dirname(target), f".mrsbe-{os.urandom(6).hex()}.tmp")
    try:
        with open(partial, "xb") as file:
            if old:
                os.chmod(partial, stat.S_IMODE(old.st_mode))
                with suppress(PermissionError, AttributeError):
                    os.chown(partial, old.st_uid, old.st_gid)
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(partial, target)
    finally:
        with suppress(FileNotFoundError):
            os.unlink(partial)
