"""Finds the instance files among a command's paths."""

import os
import re
from collections import deque
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from mrsbe_cli.errors import InvalidFileError, ReadError
from mrsbe_cli.files.links import in_real_folder
from mrsbe_cli.files.source import STDIN_NAME, Source, describe_os_error
from mrsbe_cli.folders.names import Name, read_name
from mrsbe_cli.folders.patterns import Patterns
from mrsbe_cli.parse import identify, placeholders
from mrsbe_cli.parse.identify import content_lines, instance_signs
from mrsbe_cli.parse.keywords import FIELDS, SECTIONS

EXCLUDED = "excluded by the settings"
_PLACEHOLDERS = (
    *identify.ARCHIVES,
    identify.EMPTY,
    identify.LFS_POINTER,
    identify.TRACEBACK,
    identify.WEB_PAGE,
    identify.XML,
    placeholders.SERVER_ERROR,
    placeholders.ANNEX_POINTER,
    placeholders.LINK_AS_TEXT,
)
_POINTERS = (identify.LFS_POINTER, placeholders.ANNEX_POINTER, placeholders.LINK_AS_TEXT)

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
    is_included: Matches | None = None,
    by_each_path: bool = False,
) -> Discovery:
    """Search folders. Named files are taken as they are, unless `only_instances` is set.

    A file that links lead to is listed once, or with `by_each_path` under each of its paths.
    """

    def why_skipped(file: str) -> str | None:
        if is_excluded and is_excluded(file):
            return EXCLUDED
        if is_included and is_included(file) and os.path.isfile(file):
            return None
        return why_no_instance(file)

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


def matching_no_file(patterns: Patterns) -> Iterator[str]:
    """Give the patterns that have matched no file so far, and match none anywhere else either."""
    for text in patterns.unmatched:
        if text.strip() and not text.startswith(("#", "!")):
            files = (walk(place, Discovery([], [], [])) for place in patterns.places_of(text))
            if not any(map(patterns.alone(text).match, chain.from_iterable(files))):
                yield text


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
    """Say why a file in a folder should be skipped, or return None to check it.

    In doubt it is checked: a false alarm costs less than a damaged instance that is skipped.
    """
    name = read_name(path)
    if os.path.exists(path) and not os.path.isfile(path):
        return "not a regular file"
    if name.is_hidden and os.path.islink(path) and not os.path.exists(path):
        return "a hidden link to nothing, such as an editor's lock"
    try:
        with Source(path) as source:
            return None if identify.starts_as_written(source.head) else _why_not(source, name)
    except (ReadError, InvalidFileError):
        is_other = name.is_other or ".tar." in os.path.basename(path).lower()
        return "unreadable, and not named like an instance" if is_other else None


def holds_instance(path: str) -> bool:
    """Whether a file has an instance in it, sound or not, as text or as the JSON of `parse`."""
    if not os.path.isfile(path) or not os.path.getsize(path):
        return False
    with Source(path) as source:
        kind = identify.other_kind(source.head)
        if kind == identify.JSON:
            return bool(re.search(rb'"(v_nodes|iv_nodes|start_end)"\s*:', source.head))
        if kind is None:
            # A solver's log may have a line or two that look like header fields.
            signs = instance_signs(content_lines(source.head))
            return bool(signs - set(FIELDS[:3])) or not signs
        return kind in _POINTERS or _has_lost_its_start(source, kind)


def _why_not(source: Source, name: Name) -> str | None:
    kind, lines = identify.other_kind(source.head), content_lines(source.head)
    signs = instance_signs(lines)
    if name.is_other:
        is_misnamed = instance_signs(lines[:1]) & set(FIELDS) and signs & set(SECTIONS)
        return None if is_misnamed else kind or "a document that quotes an instance"
    if name.is_instance and name.is_archive and not source.compression:
        return None  # Whatever it holds has taken the place of an archive.
    if name.is_hidden and b"\0" in source.head:
        return "a hidden binary file"
    if kind is None:
        # Notes may mention a field or two. A file that ends in its header has little else.
        is_header = 2 * sum(bool(instance_signs([line])) for line in lines[:20]) >= len(lines[:20])
        is_cut = name.is_instance and (not lines or (len(lines) <= 2 and lines[0][:5] == "NAME:"))
        is_instance = len(signs) > 1 and (bool(signs - set(FIELDS[:3])) or is_header)
        has_only_rows = name.is_instance and is_header and bool(signs - set(FIELDS))
        return None if is_instance or is_cut or has_only_rows else "text that is not an instance"
    stands_for_instance = (
        kind in _PLACEHOLDERS
        or (name.is_archive and kind == identify.BINARY)
        or b"NAME:".startswith(source.head)
    )
    if name.is_instance and (stands_for_instance or _has_lost_its_start(source, kind)):
        return None
    return "an empty file" if kind == identify.EMPTY else kind


def _has_lost_its_start(source: Source, kind: str) -> bool:
    if not source.head.strip(b"\0"):
        return True
    is_rows = all(word.isdigit() for word in source.head.split()[:100])
    return (is_rows or kind == identify.BINARY) and any(
        b"_DESCRIPTION_SECTION" in block for block in source.blocks()
    )
