"""Spreads many small files over the cores. One large file keeps them busy by itself."""

import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from typing import Any, TypeVar

from mrsbe_cli.errors import MrsbeError
from mrsbe_cli.files import compression
from mrsbe_cli.files.source import STDIN_NAME
from mrsbe_cli.system import usable_cores

Result = TypeVar("Result")

_LARGE_BYTES = 1 << 23
_USUAL_PACKING_RATIO = 10
# Starting the workers costs about as much as reading this much; a file costs some by itself.
_LEAST_BYTES_TO_SHARE, _BYTES_A_FILE = 1 << 22, 1 << 18
_MOST_WORKERS = 8


def _size(path: str) -> int:
    try:
        is_file = path != STDIN_NAME and os.path.isfile(path)
        size = os.path.getsize(path) if is_file else _LARGE_BYTES
    except OSError:
        return _LARGE_BYTES
    return size * (_USUAL_PACKING_RATIO if compression.by_suffix(path) else 1)


def in_order(
    paths: Sequence[str], here: Callable[[str], Result], elsewhere: Callable[[str], Result]
) -> Iterator[Result]:
    """The result for each path: from `elsewhere` in a worker, or else from `here`."""
    small = {path: size for path in paths if (size := _size(path)) < _LARGE_BYTES}
    workers = min(usable_cores(), _MOST_WORKERS, len(small))
    work = sum(small.values()) + _BYTES_A_FILE * len(small)
    # Without a fork that is safe, each worker would spend longer on imports than it saves.
    if workers < 2 or work < _LEAST_BYTES_TO_SHARE or sys.platform != "linux":
        yield from map(here, paths)
        return
    with ExitStack() as cleanup:
        shares = [list(small)[first::workers] for first in range(workers)]
        pipes: dict[str, Any] = {}
        with suppress(OSError):  # With no process to be had, the work is done here.
            for share in shares:
                pipes |= dict.fromkeys(share, _start(share, elsewhere, [*pipes.values()], cleanup))
        for path in paths:
            yield _receive(pipes[path], path) if path in pipes else here(path)


def _start(
    paths: list[str], work: Callable[[str], object], pipes: list[Any], cleanup: ExitStack
) -> Any:
    """Start a worker, and return its pipe. A full pipe makes it wait, which bounds memory."""
    if sys.platform != "linux":
        raise OSError("only Linux can fork safely")
    from multiprocessing import get_context

    context = get_context("fork")
    ours, theirs = context.Pipe(duplex=False)

    def serve() -> None:
        for number in (signal.SIGINT, signal.SIGHUP, signal.SIGQUIT):
            signal.signal(number, signal.SIG_IGN)
        for number in (signal.SIGTERM, signal.SIGPIPE):
            signal.signal(number, signal.SIG_DFL)
        for pipe in {ours, *pipes}:
            pipe.close()
        for path in paths:
            try:
                theirs.send((work(path), None))
            except Exception as error:
                theirs.send((None, error))

    sys.stdout.flush()
    worker = context.Process(target=serve, daemon=True)
    worker.start()
    theirs.close()
    for step in (ours.close, worker.join, worker.terminate):
        cleanup.callback(step)
    return ours


def _receive(pipe: Any, path: str) -> Any:
    try:
        result, error = pipe.recv()
    except (EOFError, OSError):
        raise MrsbeError(f"{path}: the process that was checking it has died") from None
    if error:
        raise error
    return result
