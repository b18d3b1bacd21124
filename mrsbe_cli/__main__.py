"""The entry point of `mrsbe` and `python -m mrsbe_cli`."""

import atexit
import gc
import io
import os
import signal
import sys
from contextlib import suppress


class _Stopped(BaseException):
    """A signal as an exception, so that a half-written file is removed and the cursor restored."""

    def __init__(self, number: int) -> None:
        self.number = number


def _stop(number: int, frame: object) -> None:
    raise _Stopped(number)


def main() -> None:
    try:
        _run()
    except SystemExit as ending:
        if not isinstance(ending.code, int):
            raise
        # Freeing NumPy's and our objects one by one would take a tenth of a short command's time.
        atexit._run_exitfuncs()
        for stream in (sys.stdout, sys.stderr):
            with suppress(OSError, ValueError):  # The command has flushed, and reported a failure.
                stream.flush()
        os._exit(ending.code)


def _run() -> None:
    # No matrix is ever multiplied, and starting BLAS's threads costs time and address space.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and no garbage; collecting less often saves a tenth of start-up.
    gc.set_threshold(200_000)
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"):
        # What the caller ignores, as nohup does, stays ignored.
        if (number := getattr(signal, name, None)) and signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _stop)
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            # A pipe on Windows would get the code page, in which many names cannot be spelled.
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    try:
        from mrsbe_cli.commands.group import cli

        cli(prog_name="mrsbe")
    except _Stopped as stopped:
        # A shell stops its loop only if the command has died of the signal.
        if stopped.number != signal.SIGTERM and os.name == "posix":
            signal.signal(stopped.number, signal.SIG_DFL)
            with suppress(OSError, ValueError):
                sys.stderr.flush()
            signal.raise_signal(stopped.number)
        sys.exit(128 + stopped.number)
    except Exception as error:  # Such as a broken installation. Exit code 1 would mean "invalid".
        from mrsbe_cli.errors import describe_bug

        print(f"mrsbe: error: {describe_bug(error)}", file=sys.stderr)
        sys.exit(2)


if __name__ == "__main__":
    main()
