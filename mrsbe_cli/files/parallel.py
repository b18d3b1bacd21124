"""Spreads many small files over the cores. One large file keeps them busy by itself."""

import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from mrsbe_cli.errors import MrsbeError
from mrsbe_cli.files import compression
from mrsbe_cli.files.source import STDIN_NAME
from mrsbe_cli.system import usable_cores

_LARGE_BYTES = 1 << 23
_USUAL_PACKING_RATIO = 10
# Starting the workers costs about as much as reading this much; a file costs some by itself.
_LEAST_BYTES_TO_SHARE, _BYTES_A_FILE = 1 << 22, 1 << 18
_MOST_WORKERS, _MOST_FILES_A_JOB = 8, 16

Result = TypeVar("Result")
_work: Callable[[str], Any]
"""A worker's job. It comes through the fork, since pickling would copy an instance."""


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
    """Give the result for each path: from `elsewhere` in a worker, or else from `here`."""
    small = {path: size for path in paths if (size := _size(path)) < _LARGE_BYTES}
    workers = min(usable_cores(), _MOST_WORKERS, len(small))
    work = sum(small.values()) + _BYTES_A_FILE * len(small)
    # Without a fork that is safe, each worker would spend longer on imports than it saves.
    if workers < 2 or work < _LEAST_BYTES_TO_SHARE or sys.platform != "linux":
        yield from map(here, paths)
        return
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
    from multiprocessing import active_children, get_context

    sys.stdout.flush()
    pool = ProcessPoolExecutor(workers, get_context("fork"), _start_worker, (elsewhere,))
    queue = [path for path in paths if path in small]
    step = min(len(small) // (4 * workers) + 1, _MOST_FILES_A_JOB)
    try:
        # Not `pool.map`: it cancels jobs, and Python 3.11 then fails when a worker is killed.
        shares = (queue[first : first + step] for first in range(0, len(queue), step))
        jobs = [pool.submit(_work_on, share) for share in shares]
        results = (result for job in jobs for result in job.result())
        for path in paths:
            yield next(results) if path in small else here(path)
    except BrokenExecutor:
        raise MrsbeError("a process that was checking files has died") from None
    except BaseException:
        # After Ctrl-C or a closed pipe, the pool by itself would finish all its jobs.
        for worker in active_children():
            worker.kill()
        raise
    pool.shutdown()


def _work_on(paths: list[str]) -> list[Any]:
    return list(map(_work, paths))


def _start_worker(work: Callable[[str], Any]) -> None:
    """Leave signals to the parent, and end with it even if it is killed."""
    global _work
    _work = work
    from multiprocessing import parent_process
    from threading import Thread

    def end_with_it() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    for name in ("SIGINT", "SIGHUP", "SIGQUIT"):
        signal.signal(getattr(signal, name), signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    Thread(target=end_with_it, daemon=True).start()
