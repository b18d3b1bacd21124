"""Writes a file so that the old one stays until the new one is complete."""

import errno
import io
import os
import re
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from typing import IO, Any, Protocol

from mrsbe_cli.errors import ArgumentError, WriteError
from mrsbe_cli.files import compression
from mrsbe_cli.files.encoding import decode
from mrsbe_cli.files.source import STDIN_NAME, describe_os_error


class Writable(Protocol):
    """An open stream of bytes or text, such as `gzip.open` gives."""

    def write(self, data: Any, /) -> object: ...


Target = str | os.PathLike[str] | Writable
Approve = Callable[[str], None]
_MOST_LINKS = 40


def write_to(target: Target, chunks: Iterable[bytes]) -> None:
    """Write to a stream, or to a path that is compressed by its suffix."""
    if target == STDIN_NAME:
        sys.stdout.flush()
        target = getattr(sys.stdout, "buffer", sys.stdout)  # As text, Windows would write CRLF.
    if isinstance(target, str | os.PathLike):
        write_file(path := os.fspath(target), chunks, compression.by_suffix(path))
    elif not hasattr(target, "write"):
        raise ArgumentError(f"the target must be a path or a stream, not {type(target).__name__}")
    else:
        write_stream(target, chunks)


def write_stream(stream: Any, chunks: Iterable[bytes]) -> None:
    is_text = isinstance(stream, io.TextIOBase) or getattr(stream, "encoding", None)
    for chunk in chunks:
        if is_text:
            stream.write(decode(chunk))
            continue
        # An unbuffered stream may take only part of a write.
        while chunk and (written := stream.write(chunk)) is not None:
            chunk = chunk[written:]


def write_file(
    path: str, chunks: Iterable[bytes], packing: str | None = None, approve: Approve | None = None
) -> None:
    """Write a file in full before it replaces the old one.

    `approve` gets the path of the complete new file, and may raise to keep the old one.
    """
    try:
        with (
            _opened(path, approve) as file,
            compression.writer(packing, file) if packing else nullcontext(file) as stream,
        ):
            for chunk in chunks:
                stream.write(chunk)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise WriteError(path, f"cannot write: {describe_os_error(error)}") from error


def is_same_file(source: str, target: str) -> bool:
    """Whether writing the target would destroy the source, which may be standard input."""
    try:
        read = os.fstat(sys.stdin.fileno()) if source == STDIN_NAME else os.stat(source)
        return stat.S_ISREG(read.st_mode) and os.path.samestat(read, os.stat(target))
    except (OSError, ValueError, AttributeError):
        return False


def open_descriptor(path: str) -> tuple[bool, int] | None:
    """Resolve a name such as /dev/stdout to (whether it is this process's, its number)."""
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(path)
        real = os.path.join(os.path.realpath(folder), name)
        if match := re.fullmatch(r"(?:/dev|/proc/(\d+)(?:/task/\d+)?)/fd/(\d+)", real):
            return match[1] in (None, str(os.getpid())), int(match[2])
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None


@contextmanager
def _opened(path: str, approve: Approve | None) -> Iterator[IO[bytes]]:
    if descriptor := open_descriptor(path):
        # Whoever opened it has chosen whether to append, so it is neither emptied nor replaced.
        is_own, number = descriptor
        sys.stdout.flush()
        with open(os.dup(number), "wb") if is_own else open(path, "ab") as file:
            yield file
        return
    old = None
    try:
        old = os.stat(path)
    except FileNotFoundError:
        # `realpath` would turn `new/` or `none/../old.txt` into the name of some other file.
        os.stat(os.path.dirname(path) or os.curdir)
        if not path:
            raise
    if old and not stat.S_ISREG(old.st_mode):
        # A device or a pipe is written to, not replaced.
        with open(path, "wb") as file:
            yield file
        return
    if old and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    with _replacing(os.path.realpath(path), old, approve) as file:
        yield file


@contextmanager
def _replacing(
    target: str, old: os.stat_result | None, approve: Approve | None
) -> Iterator[IO[bytes]]:
    partial = os.path.join(os.path.dirname(target), f".mrsbe-{os.urandom(6).hex()}.tmp")
    mode = old.st_mode & 0o777 | 0o600 if old else 0o666
    try:
        with open(partial, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            if old:
                _copy_access(target, old, partial)
            yield file
            file.flush()
            try:
                os.fsync(file.fileno())
            except OSError as error:
                if error.errno not in (errno.EINVAL, errno.ENOTSUP):
                    raise
        if approve:
            approve(partial)
        os.replace(partial, target)
    finally:
        with suppress(FileNotFoundError):
            os.unlink(partial)


def _copy_access(target: str, old: os.stat_result, partial: str) -> None:
    """Give the new file the old one's owner, attributes and mode, as far as is allowed.

    The group is set by itself, since a member may set that but not the owner.
    """
    if sys.platform != "win32":
        for owner in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):
                os.chown(partial, *owner)
    if sys.platform == "linux":
        with suppress(OSError):
            for name in os.listxattr(target):  # Access lists are among these.
                with suppress(OSError):
                    os.setxattr(partial, name, os.getxattr(target, name))
    with suppress(OSError):
        os.chmod(partial, stat.S_IMODE(old.st_mode))
