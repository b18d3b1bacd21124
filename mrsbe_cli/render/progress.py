"""A progress bar on standard error: only on a terminal, and only once work has run a while."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from mrsbe_cli.text import printable

_DELAY_SECONDS, _REFRESH_SECONDS = 0.3, 0.1
_LABEL_WIDTH = 30


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int | None], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    due = time.monotonic() + _DELAY_SECONDS
    show: Callable[[int, int | None], None] | None = None
    with ExitStack() as cleanup:

        def update(done: int, total: int | None) -> None:
            nonlocal show, due
            if time.monotonic() > due:
                show = show or _start(printable(label)[-_LABEL_WIDTH:], cleanup)
                show(done, total)
                due = time.monotonic() + _REFRESH_SECONDS

        yield update


def _start(label: str, cleanup: ExitStack) -> Callable[[int, int | None], None]:
    from rich import progress

    from mrsbe_cli.render.terminal import Terminal

    bar = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        console=Terminal(stderr=True),
        transient=True,
        auto_refresh=False,  # That would need a thread, which the system may refuse.
        redirect_stdout=False,
        redirect_stderr=False,
    )
    task = bar.add_task(label, total=None)
    cleanup.enter_context(bar)
    return lambda done, total: bar.update(task, completed=done, total=total, refresh=True)
