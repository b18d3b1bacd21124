"""Finds the instance files among a command's paths, and pairs those of two folders."""

import os
from collections import deque
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import product
from typing import NamedTuple
from unicodedata import normalize

from mrsbe_cli.errors import InvalidFileError, ReadError
from mrsbe_cli.files import identify
from mrsbe_cli.files.compression import by_suffix
from mrsbe_cli.files.names import (
    in_real_folder,
    is_named_like_an_instance,
    natural_order,
    unpacked_name,
)
from mrsbe_cli.files.source import STDIN_NAME, Source, describe_os_error

EXCLUDED = "excluded by the settings"

Matches = Callable[[str], bool]


class Skipped(NamedTuple):
    path: str
    reason: str
    is_folder: bool = False


class Discovery(NamedTuple):
    paths: list[str]
    skipped: list[Skipped]
    failures: list[ReadError]


def discover(
    paths: Sequence[str],
    only_instances: bool = False,
    is_excluded: Matches | None = None,
    is_included: Matches = is_named_like_an_instance,
    by_each_path: bool = False,
) -> Discovery:
    """Search folders. Named files are taken as they are, unless `only_instances` is set.

    A file that links lead to is listed once, or with `by_each_path` under each of its paths.
    """

    def why_skipped(file: str) -> str | None:
        if is_excluded and is_excluded(file):
            return EXCLUDED
        if os.path.exists(file) and not os.path.isfile(file):
            return "not a regular file"
        return None if is_included(file) else why_no_instance(file)

    found = Discovery([], [], [])
    for path in paths:
        is_folder = path != STDIN_NAME and os.path.isdir(path)
        if not is_folder and (path == STDIN_NAME or not only_instances):
            found.paths.append(path)
            continue
        taken, skipped = len(found.paths), len(found.skipped)
        for file in walk(path, found, is_excluded, by_each_path) if is_folder else [path]:
            if reason := why_skipped(file):
                found.skipped.append(Skipped(file, reason))
            else:
                found.paths.append(file)
        if len(found.paths) == taken and not only_instances:
            found.failures.append(_no_instance_in(path, found.skipped[skipped:]))
    return found if by_each_path else _without_repeats(found, named=set(paths))


def _without_repeats(found: Discovery, named: Collection[str]) -> Discovery:
    """Keep each file once, however many paths lead to it. A spelling that was typed is kept."""
    chosen: dict[str, str] = {}
    for path in found.paths:
        place = _place(path)
        if place not in chosen or (path in named and chosen[place] not in named):
            chosen[place] = path
    skipped: dict[str, Skipped] = {}
    for item in found.skipped:
        if (place := _place(item.path)) not in chosen:
            skipped.setdefault(place, item)
    return Discovery(list(chosen.values()), list(skipped.values()), found.failures)


def _place(path: str) -> str:
    """Spell a file's place alike for all paths that lead to it."""
    return path if path == STDIN_NAME else os.path.normcase(in_real_folder(path))


def _no_instance_in(folder: str, skipped: list[Skipped]) -> ReadError:
    files = sum(not item.is_folder for item in skipped)
    others = f" ({files:,} other files skipped)" if files > 1 else ""
    if any(item.reason == EXCLUDED for item in skipped):
        others = " that the settings do not exclude"
    return ReadError(folder, f"this folder holds no instance file{others}")


def walk(
    top: str, found: Discovery, is_excluded: Matches | None = None, by_each_path: bool = False
) -> Iterator[str]:
    """The files below a folder. Linked folders come last, and no circle of links is followed."""

    def fail(error: OSError) -> None:
        found.failures.append(ReadError(error.filename, describe_os_error(error)))

    real_top = os.path.join(os.path.realpath(top), "")
    searched = {os.path.realpath(top): top}
    linked = deque([top])

    def may_enter(folder: str) -> bool:
        real, reason = os.path.realpath(folder), None
        if real in searched and (not by_each_path or _lies_in(folder, real, top)):
            reason = f"searched already, as {searched[real]}"
        elif real_top.startswith(os.path.join(real, "")):
            reason = "a link to a folder above the one that is searched"
        if reason:
            found.skipped.append(Skipped(folder, reason, True))
        else:
            searched[real] = folder
        return not reason

    while linked:
        if (start := linked.popleft()) != top and not may_enter(start):
            continue
        for parent, names, files in os.walk(start, onerror=fail):
            for name in sorted(names):
                folder = os.path.join(parent, name)
                names.remove(name)
                if reason := _why_not_searched(folder):
                    found.skipped.append(Skipped(folder, reason, True))
                elif is_excluded and is_excluded(folder + os.sep):
                    found.skipped.append(Skipped(folder, EXCLUDED, True))
                elif os.path.islink(folder):
                    linked.append(folder)
                elif may_enter(folder):
                    names.append(name)
            yield from (os.path.join(parent, name) for name in sorted(files))


def _lies_in(folder: str, real: str, top: str) -> bool:
    """Whether the way from the top to a folder has already led through the folder `real`."""
    from pathlib import Path

    steps = Path(os.path.relpath(folder, top)).parents
    return any(os.path.realpath(os.path.join(top, step)) == real for step in steps)


def _why_not_searched(folder: str) -> str | None:
    """Say why a folder holds none of the user's own files, if that is plain."""
    name = os.path.basename(folder)
    if name.startswith("."):
        return "a hidden folder"
    if name in ("__pycache__", "node_modules"):
        return "a folder that a tool keeps"
    if os.path.isfile(os.path.join(folder, "pyvenv.cfg")):
        return "a Python environment"
    return "a conda environment" if os.path.isdir(os.path.join(folder, "conda-meta")) else None


def why_no_instance(path: str) -> str | None:
    """Say why a file with another name is skipped. None if it begins as an instance does."""
    try:
        with Source(path) as source:
            is_instance = identify.begins_as_an_instance(source.head)
    except (ReadError, InvalidFileError):
        # Nobody can tell what a damaged archive held, so its damage is reported.
        return None if by_suffix(path) else "unreadable, and not named like an instance"
    return None if is_instance else "neither its name nor its start is that of an instance"


class Counterparts(NamedTuple):
    pairs: list[tuple[str, str]]
    only_in_a: list[str]
    only_in_b: list[str]
    skipped: list[Skipped]
    failures: list[ReadError]


def counterparts(folder_a: str, folder_b: str, is_excluded: Matches | None) -> Counterparts:
    """Pair two folders' instances. A file that is no instance is paired too if its match is one."""
    found_a, found_b = (
        discover([folder], is_excluded=is_excluded, by_each_path=True)
        for folder in (folder_a, folder_b)
    )
    instances = {*found_a.paths, *found_b.paths}
    by_name_a, by_name_b = _by_name(folder_a, found_a), _by_name(folder_b, found_b)
    pairs = []
    for name in sorted(by_name_a.keys() & by_name_b.keys(), key=natural_order):
        pairs += [pair for pair in _pairs(by_name_a[name], by_name_b[name]) if instances & {*pair}]
    paired = {path for pair in pairs for path in pair}
    only_in_a, only_in_b = (
        sorted((path for path in found.paths if path not in paired), key=natural_order)
        for found in (found_a, found_b)
    )
    skipped = [item for item in found_a.skipped + found_b.skipped if item.path not in paired]
    return Counterparts(pairs, only_in_a, only_in_b, skipped, found_a.failures + found_b.failures)


def _by_name(folder: str, found: Discovery) -> dict[str, list[str]]:
    """Group a folder's files by their path inside it, without the suffix of an archive."""
    by_name: dict[str, list[str]] = {}
    others = [
        item.path for item in found.skipped if item.reason != EXCLUDED and os.path.isfile(item.path)
    ]
    for path in found.paths + others:
        inner, name = os.path.split(normalize("NFC", os.path.relpath(path, folder)))
        by_name.setdefault(os.path.join(inner, unpacked_name(name)), []).append(path)
    return by_name


def _pairs(paths_a: list[str], paths_b: list[str]) -> list[tuple[str, str]]:
    """Pair the forms of one file. A form that the other side lacks meets all that it has."""

    def form_of(path: str) -> str:
        return normalize("NFC", os.path.basename(path))

    forms_a, forms_b = ({form_of(path) for path in side} for side in (paths_a, paths_b))
    shared = forms_a & forms_b
    return [
        (a, b)
        for a, b in product(paths_a, paths_b)
        if len(forms := {form_of(a), form_of(b)}) == 1 or not forms <= shared
    ]
