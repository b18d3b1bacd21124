"""What differs between operating systems."""

import os
import re
import sys
from contextlib import suppress
from typing import TextIO

IS_WINDOWS = sys.platform == "win32"
_ENABLE_VIRTUAL_TERMINAL_PROCESSING = 0x4


def usable_cores() -> int:
    """Count the cores that this process may run on, as `os.process_cpu_count` of Python 3.13."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def ignores_case(path: str) -> bool:
    """Whether the file system takes a path in another case for the same, found by trying that."""
    if IS_WINDOWS:
        return True
    folder, name = os.path.split(os.path.abspath(path))
    while name:
        swapped = "".join(char.swapcase() if char.isascii() else char for char in name)
        if swapped != name and os.path.lexists(as_written := os.path.join(folder, name)):
            try:
                return os.path.samestat(
                    os.lstat(as_written), os.lstat(os.path.join(folder, swapped))
                )
            except OSError:
                return False
        folder, name = os.path.split(folder)
    return False


def for_the_shell(word: str) -> str:
    """Quote a word of a command that the user may paste. cmd.exe knows only double quotes."""
    if IS_WINDOWS:
        return word if re.fullmatch(r"[\w.:/\\-]+", word) else f'"{word}"'
    from shlex import quote

    return quote(word)


def terminal_encoding() -> str:
    """Give the encoding that the locale sets. Under LC_ALL=C, Python alone would write UTF-8."""
    from locale import getencoding

    return "utf-8" if IS_WINDOWS else getencoding()


def obeys_escapes(terminal: TextIO) -> bool:
    """Whether a terminal acts on colour codes. An old Windows console prints them as text."""
    if sys.platform == "win32":
        import ctypes
        import msvcrt
        from ctypes import wintypes

        handle, mode = wintypes.HANDLE(msvcrt.get_osfhandle(terminal.fileno())), wintypes.DWORD()
        ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(mode))
        return bool(mode.value & _ENABLE_VIRTUAL_TERMINAL_PROCESSING)
    return True


def end_of_input_keys() -> str:
    return "Ctrl-Z and Enter" if IS_WINDOWS else "Ctrl-D"


def relative_name(path: str) -> str:
    """Spell a path as git does: from the working folder, with `/`, and past links inside it."""
    with suppress(OSError, ValueError):  # There is no relative path to another drive.
        real = os.path.relpath(os.path.realpath(path), os.path.realpath(os.curdir))
        is_inside = real.split(os.sep)[0] != os.pardir
        path = real if is_inside else os.path.relpath(path)
    return path.replace(os.sep, "/")
