"""Finds the instance files among a command's paths."""

import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mrsbe_cli.errors import InvalidFileError, ReadError
from mrsbe_cli.read import compression
from mrsbe_cli.read.identify import EMPTY, content_lines, marks, other_kind
from mrsbe_cli.read.keywords import FIELDS, SECTIONS
from mrsbe_cli.read.source import STDIN_NAME, Source, describe_os_error

# Documents and programs may quote an instance without being one.
_OTHER_SUFFIXES = ".md .rst .adoc .tex .html .json .ipynb .yaml .yml .toml .py .sh .c .cpp .h .log"
_OTHER_STEMS = ("readme", "license", "changelog")
_INSTANCE_SUFFIXES = (".txt", ".mrsbe")


class Discovery(NamedTuple):
    paths: list[str]
    skipped: int
    failures: list[ReadError]


def discover(paths: Sequence[str], only_instances: bool = False) -> Discovery:
    """Search folders. Named files are taken as they are, unless `only_instances` is set."""
    found: list[str] = []
    failures: list[ReadError] = []
    skipped = 0
    for path in paths:
        is_folder = path != STDIN_NAME and os.path.isdir(path)
        if not is_folder and (path == STDIN_NAME or not only_instances):
            found.append(path)
            continue
        files = list(_walk(path, failures)) if is_folder else [path]
        instances = [file for file in files if _may_be_instance(file)]
        found += instances
        skipped += len(files) - len(instances)
        if not instances and not only_instances:
            others = f" ({len(files):,} other files skipped)" if len(files) > 1 else ""
            failures.append(ReadError(path, f"this folder holds no instance file{others}"))
    return Discovery(list(dict.fromkeys(found)), skipped, failures)


def _walk(folder: str, failures: list[ReadError]) -> Iterator[str]:
    def fail(error: OSError) -> None:
        failures.append(ReadError(error.filename, describe_os_error(error)))

    for parent, folders, files in os.walk(folder, onerror=fail):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        yield from (os.path.join(parent, name) for name in sorted(files))


def _may_be_instance(path: str) -> bool:
    """In doubt, yes: checking a stranger is a nuisance, but skipping a damaged file is harm."""
    stem, suffix = os.path.splitext(os.path.basename(path).lower())
    if suffix in compression.SUFFIXES:
        stem, suffix = os.path.splitext(stem)
    is_named_other = suffix in _OTHER_SUFFIXES.split() or stem in _OTHER_STEMS
    is_named_instance = suffix in _INSTANCE_SUFFIXES and not is_named_other
    if os.path.exists(path) and not os.path.isfile(path):
        return False
    try:
        with Source(path) as source:
            kind, lines = other_kind(source.head), content_lines(source.head)
            if is_named_other:
                return bool(marks(lines[:1]) & set(FIELDS) and marks(lines) & set(SECTIONS))
            if kind is None:
                return len(marks(lines)) > 1 or (is_named_instance and len(lines) <= 2)
            if kind in (EMPTY, "a Git LFS pointer") or b"NAME:".startswith(source.head):
                return is_named_instance
            return is_named_instance and _has_lost_its_start(source, kind)
    except (ReadError, InvalidFileError):
        return not is_named_other and suffix != ".tar"


def _has_lost_its_start(source: Source, kind: str) -> bool:
    if not source.head.strip(b"\0"):
        return True
    is_rows = all(word.isdigit() for word in source.head.split()[:100])
    return (is_rows or kind == "a binary file") and any(
        b"_DESCRIPTION_SECTION" in block for block in source.blocks()
    )
