"""Which schedule belongs to which instance, and to which solver."""

import os
from collections.abc import Iterator, Sequence
from pathlib import PurePath
from typing import NamedTuple
from unicodedata import normalize

from mrsbe_cli.errors import InvalidFileError, ReadError
from mrsbe_cli.files.discover import EXCLUDED, Discovery, Matches, Skipped, discover, walk
from mrsbe_cli.files.names import (
    bare_name,
    in_real_folder,
    is_named_like_an_instance,
    shorter_names,
    unpacked_name,
)
from mrsbe_cli.files.source import Source
from mrsbe_cli.schedule.read.reader import is_instance
from mrsbe_cli.text import nearest

NO_INSTANCE = "no instance has its name"
_PICTURES = (".png", ".svg", ".pdf")
_NOTES = ("readme", "license", "changelog", "note", "notes", "todo")
_TYPES_OF_SCHEDULES = (".txt", ".json", ".jsonl", ".csv", ".sol", ".schedule", ".out", ".log")


class Origin(NamedTuple):
    """Where a schedule was found."""

    solver: str
    place: str
    """Its path, from the solver's name on."""
    argument: int
    """Which of the paths that were given it came from."""


class Pairing(NamedTuple):
    """The schedules of each instance, and whatever is left over on either side."""

    schedules: dict[str, list[str]]
    """By instance."""
    missing: dict[str, list[str]]
    """By instance, the folders that have no schedule for it."""
    unpaired: list[tuple[str, str]]
    """Each with the reason."""
    origins: dict[str, Origin]
    """By schedule, and by folder of results."""
    skipped: list[Skipped]
    failures: list[ReadError]

    @property
    def solvers(self) -> list[str]:
        return list(dict.fromkeys(origin.solver for origin in self.origins.values()))


def pair(instances: str, results: Sequence[str], is_excluded: Matches | None) -> Pairing:
    """Pair schedules with instances: by name in a folder, or else all with the one."""
    folders = {os.path.realpath(path): path for path in reversed(results) if os.path.isdir(path)}
    named = set(map(_real, results))

    def is_included(path: str) -> bool:
        """Among the results, only its content tells an instance from a schedule."""
        is_among_results = _real(path) in named or _home(path, folders)
        return is_named_like_an_instance(path) and not is_among_results

    found, is_by_name = (
        discover([instances], False, is_excluded, is_included),
        os.path.isdir(instances),
    )
    pairing = Pairing({path: [] for path in found.paths}, {}, [], {}, [], found.failures)
    names = InstanceNames(found.paths)
    served: dict[str, set[str]] = {
        folder: set() for folder in results if folder in folders.values()
    }
    for schedule, home in _schedules(results, folders, pairing, is_excluded):
        owners = found.paths
        if is_by_name:
            owners = names.fitting(schedule)
            beside = [o for o in owners if _subfolder(o, instances) == _subfolder(schedule, home)]
            owners = beside or owners
        if len(owners) == 1:
            pairing.schedules[owners[0]].append(schedule)
            served.get(home, set()).add(owners[0])
        else:
            why = f"its name fits {' and '.join(owners)}" if owners else NO_INSTANCE
            pairing.unpaired.append((schedule, why))
    for path, schedules in pairing.schedules.items():
        lacking = [
            folder for folder, instance_paths in served.items() if path not in instance_paths
        ]
        if lacking or not schedules:
            pairing.missing[path] = lacking or [""]
    return pairing


def _schedules(
    results: Sequence[str], folders: dict[str, str], pairing: Pairing, is_excluded: Matches | None
) -> Iterator[tuple[str, str]]:
    """Give each schedule once, with the innermost given folder that holds it, or else itself."""
    homes = [path for path in results if _home(path, folders) in (None, path)]
    solvers, seen = solver_names(homes), set[tuple[str, str]]()
    for number, result in enumerate(results):
        is_folder = os.path.isdir(result)
        if is_folder and result not in solvers:
            continue  # It was given before, in another spelling.
        if is_folder:
            pairing.origins.setdefault(result, Origin(solvers[result], solvers[result], number))
        for schedule in _schedules_in(result, pairing, is_excluded) if is_folder else [result]:
            home = _owner(schedule, result, folders)
            is_an_inner_folders = is_folder and home != result
            run = solvers[home], _real(schedule)
            if is_an_inner_folders or run in seen:
                continue
            seen.add(run)
            place = PurePath(solvers[home], _path_below(home, schedule, result)).as_posix()
            pairing.origins[schedule] = Origin(solvers[home], place, number)
            yield schedule, home
    pairing.skipped[:] = dict.fromkeys(pairing.skipped)


def _owner(schedule: str, result: str, folders: dict[str, str]) -> str:
    """Tell which of the given paths owns a schedule that was found through `result`."""
    is_in_result = _real(schedule).startswith(os.path.join(os.path.realpath(result), ""))
    # A folder that links to another solver's results has them as its own.
    if os.path.isdir(result) and not is_in_result:
        return result
    return _home(schedule, folders) or result


def _path_below(home: str, schedule: str, result: str) -> str:
    if home != result:
        return os.path.relpath(_real(schedule), os.path.realpath(home))
    top = home if os.path.isdir(home) else os.path.dirname(home)
    return os.path.relpath(schedule, top or os.curdir)


def _real(path: str) -> str:
    """Resolve the links above a file. Two links to one file stay two runs."""
    if os.path.isdir(path):
        return os.path.realpath(path)
    return in_real_folder(path)


def _home(path: str, folders: dict[str, str]) -> str | None:
    """Find the innermost of the folders, given by their real paths, that holds a path."""
    real = PurePath(_real(path))
    return next((folders[str(p)] for p in (real, *real.parents) if str(p) in folders), None)


def solver_names(results: Sequence[str]) -> dict[str, str]:
    """Name each folder, or a file's folder, with as much of its path as tells it apart."""
    folders = {
        result: PurePath(
            os.path.abspath(result if os.path.isdir(result) else os.path.dirname(result))
        ).parts
        for result in results
    }
    names, distinct = {}, set(folders.values())
    for result, parts in folders.items():
        size = 1
        while any(other != parts and other[-size:] == parts[-size:] for other in distinct):
            size += 1
        names[result] = PurePath(*parts[-size:]).as_posix()
    return names


def _subfolder(path: str, top: str) -> str:
    return normalize("NFC", os.path.relpath(os.path.dirname(path) or os.curdir, top))


def _file_name(path: str) -> str:
    """Give a file's name with its accents composed, since macOS may store them apart."""
    return normalize("NFC", os.path.basename(path))


class InstanceNames:
    """Finds instances by a schedule's name. Two names agree if one is the other with more parts."""

    def __init__(self, paths: Sequence[str]) -> None:
        self._whole: dict[str, list[str]] = {}
        self._by_first_parts: dict[str, list[str]] = {}
        self._files = {}
        for path in paths:
            name = _file_name(path)
            self._files[bare_name(name)] = name
            for whole in dict.fromkeys((name, unpacked_name(name), bare_name(name))):
                self._whole.setdefault(whole, []).append(path)
            for start in shorter_names(bare_name(name)):
                self._by_first_parts.setdefault(start, []).append(path)

    def fitting(self, schedule: str) -> list[str]:
        name = _file_name(schedule)
        for shorter in shorter_names(name):
            if shorter in self._whole:
                return self._whole[shorter]
        bare = bare_name(name)
        while bare.lower().endswith(_TYPES_OF_SCHEDULES) and bare != bare_name(bare):
            bare = bare_name(bare)
        return self._by_first_parts.get(bare, [])

    def would_pair(self, schedule: str) -> tuple[str, str] | None:
        """Suggest a name for a schedule that has no instance, and say which it would then have."""
        name = _file_name(schedule)
        bare = bare_name(name)
        # `n10_seed0` starts with the name `n10`, but not with the name `n1`.
        starts = [
            instance_name
            for instance_name in self._files
            if bare.startswith(instance_name) and not bare[len(instance_name) :][:1].isalnum()
        ]
        instance_name = max(starts, key=len, default=None) or nearest(bare, self._files, 0)
        if instance_name is None:
            return None
        run = bare[len(instance_name) + 1 :] if starts else ""
        run = run if run[:1].isalpha() else f"run{run or 1}"
        return f"{instance_name}.{run}{name[len(bare) :]}", self._files[instance_name]


def _schedules_in(folder: str, pairing: Pairing, is_excluded: Matches | None) -> Iterator[str]:
    found = Discovery([], pairing.skipped, pairing.failures)
    files = 0
    for path in walk(folder, found, is_excluded):
        if reason := EXCLUDED if is_excluded and is_excluded(path) else _why_no_schedule(path):
            pairing.skipped.append(Skipped(path, reason))
        else:
            files += 1
            yield path
    if not files:
        pairing.failures.append(ReadError(folder, "this folder holds no schedule"))


def _why_no_schedule(path: str) -> str | None:
    name = unpacked_name(os.path.basename(path).lower())
    if name.startswith("."):
        return "a hidden file"
    if os.path.splitext(name)[0] in _NOTES or name.endswith((".md", ".rst")):
        return "a note"
    if name.endswith(_PICTURES):
        return "a picture"
    if os.path.exists(path) and not os.path.isfile(path):
        return "not a regular file"
    try:
        with Source(path) as source:
            return "an instance" if is_instance(source.head) else None
    except (ReadError, InvalidFileError):
        return None
