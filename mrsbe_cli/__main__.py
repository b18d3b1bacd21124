"""The entry point of `mrsbe` and `python -m mrsbe_cli`."""

import gc
import io
import os
import signal
import sys


def main() -> None:
    # No matrix is ever multiplied, and starting BLAS's threads costs time and address space.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and no garbage; collecting less often saves a tenth of start-up.
    gc.set_threshold(200_000)
    # As an exception, a kill still removes a half-written file and restores the cursor.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        from mrsbe_cli.commands.group import cli

        cli(prog_name="mrsbe")
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
    finally:
        gc.freeze()


if __name__ == "__main__":
    main()
