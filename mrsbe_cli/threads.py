"""Work on a few threads, with the results in order.

Importing `concurrent.futures` for this would add a fiftieth to the check of a large file.
"""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, suppress
from itertools import repeat, takewhile
from queue import SimpleQueue
from threading import Thread
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


def in_threads(
    work: Callable[[Item], Result], items: Iterable[Item], threads: int, ahead: int
) -> Generator[Result, None, None]:
    """An exception, from the items or from the work, is raised in its turn."""
    jobs: SimpleQueue[Any] = SimpleQueue()
    pending: deque[SimpleQueue[Any]] = deque()

    def serve() -> None:
        for item, turn in iter(jobs.get, None):
            try:
                turn.put(work(item))
            except Exception as error:
                turn.put(error)

    def next_result() -> Any:
        if isinstance(result := pending.popleft().get(), Exception):
            raise result
        return result

    workers = []
    try:
        with suppress(RuntimeError):  # The system may refuse a thread.
            for _ in range(threads):
                (worker := Thread(target=serve, daemon=True)).start()
                workers.append(worker)
        if not workers:
            yield from map(work, items)
            return
        for item in _up_to_failure(items, pending):
            pending.append(SimpleQueue())
            jobs.put((item, pending[-1]))
            if len(pending) > ahead:
                yield next_result()
        while pending:
            yield next_result()
    finally:
        for _ in workers:
            jobs.put(None)
        for worker in workers:
            worker.join()


def _up_to_failure(items: Iterable[Item], pending: deque[SimpleQueue[Any]]) -> Iterator[Item]:
    try:
        yield from items
    except Exception as error:
        pending.append(SimpleQueue())
        pending[-1].put(error)


def read_ahead(blocks: Iterator[bytes], ahead: int) -> Generator[bytes, None, None]:
    """Fetch on a thread of its own, which never pauses for whoever uses the blocks."""
    fetched = in_threads(lambda _: next(blocks, b""), repeat(None), 1, ahead)
    with closing(fetched):
        yield from takewhile(bool, fetched)
