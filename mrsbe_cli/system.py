"""What differs between operating systems."""

import os
import re
import sys
from contextlib import suppress
from math import ceil
from typing import TextIO

IS_WINDOWS = sys.platform == "win32"
_ENABLE_VIRTUAL_TERMINAL_PROCESSING = 0x4
# For each version of control groups, the files that together give a quota and its period.
_QUOTA_FILES = (
    ("/sys/fs/cgroup/cpu.max",),
    ("/sys/fs/cgroup/cpu/cpu.cfs_quota_us", "/sys/fs/cgroup/cpu/cpu.cfs_period_us"),
)


def usable_cores() -> int:
    """Count the cores that this process may run on, as far as a container's quota allows."""
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    for paths in _QUOTA_FILES:
        with suppress(OSError, ValueError):  # With no quota, a file is absent or says "max".
            quota, period = map(int, " ".join(map(_read, paths)).split())
            if quota > 0 and period > 0:
                return min(cores, ceil(quota / period))
    return cores


def _read(path: str) -> str:
    with open(path, encoding="ascii") as file:
        return file.read()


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


def command_to_add(package: str) -> str:
    """Give the command that installs a package beside mrsbe, for the tool that installed mrsbe."""
    from importlib.util import find_spec

    python, prefix = for_the_shell(sys.executable), sys.prefix
    if os.path.exists(os.path.join(prefix, "pipx_metadata.json")):
        return f"pipx inject {for_the_shell(os.path.basename(prefix))} {package}"
    # uvx keeps its environments in uv's cache, which must not be edited.
    if os.path.basename(os.path.dirname(prefix)).startswith(("archive-v", "builds-v")):
        return f"uvx --with {package} --from {for_the_shell(_own_source())} mrsbe ..."
    # uv removes what it has no record of, when it upgrades a tool or syncs a project.
    if os.path.exists(os.path.join(prefix, "uv-receipt.toml")):
        return f"uv tool install --with {package} {for_the_shell(_own_source())}"
    if os.path.exists(os.path.join(os.path.dirname(prefix), "uv.lock")):
        return f"uv add {package}"
    if not find_spec("pip"):  # uv makes environments without pip.
        return f"uv pip install --python {python} {package}"
    return f"{python} -m pip install {package}"


def _own_source() -> str:
    """Give the URL that mrsbe was installed from. Its name would find a stranger's package."""
    import json
    from importlib.metadata import PackageNotFoundError, distribution

    try:
        origin = json.loads(distribution("mrsbe-cli").read_text("direct_url.json") or "")
    except (PackageNotFoundError, ValueError):
        return "PATH_OF_THE_CLONE"
    if control := origin.get("vcs_info"):
        revision = control.get("requested_revision")
        return f"{control['vcs']}+{origin['url']}" + (f"@{revision}" if revision else "")
    return str(origin["url"])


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
