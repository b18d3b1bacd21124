"""Which schedule belongs to which instance."""

import os
from collections.abc import Iterator, Sequence
from pathlib import PurePath
from typing import NamedTuple

from mrsbe_cli.errors import InvalidFileError, ReadError
from mrsbe_cli.files.source import Source
from mrsbe_cli.folders.discover import Discovery, Skipped, discover, walk
from mrsbe_cli.folders.names import read_name
from mrsbe_cli.schedule.read.reader import is_instance

_PICTURES = (".png", ".svg", ".pdf")


class Pairing(NamedTuple):
    """The schedules of each instance, and whatever is left over on either side."""

    schedules: dict[str, list[str]]
    """By instance."""
    missing: dict[str, list[str]]
    """By instance, the folders that have no schedule for it."""
    unpaired: list[tuple[str, str]]
    """Each with the reason."""
    solvers: dict[str, str]
    """By schedule and by folder of results, the name of its solver."""
    skipped: list[Skipped]
    failures: list[ReadError]


def pair(instances: str, results: Sequence[str]) -> Pairing:
    """Pair schedules with instances: by name in a folder, or else all with the one."""
    is_folder = os.path.isdir(instances)
    found = discover([instances])
    pairing = Pairing({path: [] for path in found.paths}, {}, [], {}, [], found.failures)
    by_stem: dict[str, list[str]] = {}
    for path in found.paths:
        for stem in _stems(path):
            by_stem.setdefault(stem, []).append(path)
    for result, solver in solver_names(results).items():
        is_named, served = not os.path.isdir(result), set()
        pairing.solvers[result] = solver
        for schedule in [result] if is_named else _schedules_in(result, pairing):
            pairing.solvers[schedule] = solver
            owners = found.paths
            if is_folder:
                owners = next(
                    (by_stem[stem] for stem in _stems(schedule, True) if stem in by_stem), []
                )
                beside = [o for o in owners if _place(o, instances) == _place(schedule, result)]
                owners = beside or owners
            if len(owners) == 1:
                pairing.schedules[owners[0]].append(schedule)
                served.add(owners[0])
            else:
                why = (
                    f"its name fits {' and '.join(owners)}"
                    if owners
                    else "no instance has its name"
                )
                pairing.unpaired.append((schedule, why))
        for path in () if is_named else pairing.schedules.keys() - served:
            pairing.missing.setdefault(path, []).append(result)
    for path, schedules in pairing.schedules.items():
        if not schedules:
            pairing.missing.setdefault(path, [""])
    return pairing


def solver_names(results: Sequence[str]) -> dict[str, str]:
    """Name each folder, or a file's folder, with as much of its path as tells it apart."""
    folders = {
        result: PurePath(
            os.path.abspath(result if os.path.isdir(result) else os.path.dirname(result))
        ).parts
        for result in results
    }
    names = {}
    for result, parts in folders.items():
        others = set(folders.values()) - {parts}
        size = 1
        while any(other[-size:] == parts[-size:] for other in others):
            size += 1
        names[result] = PurePath(*parts[-size:]).as_posix()
    return names


def _place(path: str, top: str) -> str:
    return os.path.relpath(os.path.dirname(path) or os.curdir, top)


def _stems(path: str, any_suffix: bool = False) -> Iterator[str]:
    """The name with fewer and fewer suffixes. The `.5` of `cell_0.5.txt` is part of the name."""
    stem = os.path.basename(path)
    yield stem
    while True:
        stem, suffix = os.path.splitext(stem)
        if not suffix or not (suffix[1:2].isalpha() or (any_suffix and not stem[-1].isdigit())):
            return
        yield stem


def _schedules_in(folder: str, pairing: Pairing) -> Iterator[str]:
    found = Discovery([], pairing.skipped, pairing.failures)
    files = 0
    for path in walk(folder, found):
        if reason := _why_no_schedule(path):
            pairing.skipped.append(Skipped(path, reason))
        else:
            files += 1
            yield path
    if not files:
        pairing.failures.append(ReadError(folder, "this folder holds no schedule"))


def _why_no_schedule(path: str) -> str | None:
    name = read_name(path)
    if name.is_hidden or name.is_note or path.lower().endswith(_PICTURES):
        return "a hidden file" if name.is_hidden else "a note" if name.is_note else "a picture"
    if os.path.exists(path) and not os.path.isfile(path):
        return "not a regular file"
    try:
        with Source(path) as source:
            return "an instance" if is_instance(source.head) else None
    except (ReadError, InvalidFileError):
        return None
