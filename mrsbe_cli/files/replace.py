"""Writes a file so that the old one stays until the new one is complete."""

import errno
import io
import os
import re
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from typing import IO, Any, Protocol, cast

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
    write_all([(target, chunks)])


def write_all(outputs: Iterable[tuple[Target, Iterable[bytes]]]) -> None:
    """Write several outputs, and replace no file unless all of them could be written."""
    with ExitStack() as complete:
        # What goes to a stream cannot be taken back, so the files come first.
        for target, chunks in sorted(outputs, key=lambda output: not is_replaced(output[0])):
            if path := path_of(target):
                complete.enter_context(_written(path, chunks, compression.by_suffix(path)))
            elif target == STDIN_NAME:
                sys.stdout.flush()
                # As text, Windows would write CRLF.
                write_stream(getattr(sys.stdout, "buffer", sys.stdout), chunks)
                sys.stdout.flush()
            elif hasattr(target, "write"):
                write_stream(target, chunks)
            else:
                raise ArgumentError(f"the target must be a path or a stream, not {target!r}")


def path_of(target: Target) -> str | None:
    """Give a target's path, or None for a stream or standard output."""
    is_path = isinstance(target, str | os.PathLike) and target != STDIN_NAME
    return os.fspath(cast(str, target)) if is_path else None


def is_replaced(target: Target) -> bool:
    """Whether a target gets a new file. A device, a pipe or an open descriptor is written to."""
    if (path := path_of(target)) is None or open_descriptor(path):
        return False
    return os.path.isfile(path) or not os.path.exists(path)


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
    with _written(path, chunks, packing) as partial:
        if approve:
            approve(partial)


def is_standard_output(path: str) -> bool:
    """Whether what is written to a path would meet what is printed."""
    if path == STDIN_NAME or open_descriptor(path) == (True, 1):
        return True
    try:
        return os.path.isfile(path) and os.path.samestat(os.fstat(1), os.stat(path))
    except OSError:
        return False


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
def _written(path: str, chunks: Iterable[bytes], packing: str | None) -> Iterator[str]:
    """Write a whole file and give its path. It takes the old file's place as the block ends."""
    try:
        with ExitStack() as commit:
            if is_replaced(path):
                file, written = commit.enter_context(_replacement(path))
            else:
                file, written = _open_in_place(path), path
            with file:
                with compression.writer(packing, file) if packing else nullcontext(file) as stream:
                    stream.writelines(chunks)
                _sync(file)
            yield written
    except BrokenPipeError:
        raise
    except OSError as error:
        raise WriteError(path, f"cannot write: {describe_os_error(error)}") from error


def _sync(file: IO[bytes]) -> None:
    file.flush()
    try:
        os.fsync(file.fileno())
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP, errno.EBADF):  # A pipe or a device.
            raise


def _open_in_place(path: str) -> IO[bytes]:
    if not (descriptor := open_descriptor(path)):
        return open(path, "wb")
    # Whoever opened it has chosen whether to append, so it is not emptied.
    is_own, number = descriptor
    sys.stdout.flush()
    return open(os.dup(number), "wb") if is_own else open(path, "ab")


@contextmanager
def _replacement(path: str) -> Iterator[tuple[IO[bytes], str]]:
    """Open a new file beside the old one. `tempfile` would lose the old one's mode and owner."""
    old = os.stat(path) if os.path.exists(path) else None
    if old and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    # `realpath` would turn `new/` or `none/../old.txt` into the name of some other file.
    os.stat(os.path.dirname(path) or os.curdir)
    with suppress(FileNotFoundError):
        os.stat(path)  # A loop of links must not be replaced by a file.
    target = os.path.realpath(path)
    partial = os.path.join(os.path.dirname(target), f".mrsbe-{os.urandom(6).hex()}.tmp")
    mode = old.st_mode & 0o777 | 0o600 if old else 0o666
    try:
        with open(partial, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            if old:
                _copy_access(target, old, partial)
            yield file, partial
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
