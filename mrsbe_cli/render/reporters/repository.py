"""Spells a path as GitHub knows it."""

import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path


def repository_path(path: str) -> str:
    """Spell a path from its repository's top, with `/` and with links resolved.

    Outside a repository it starts at GITHUB_WORKSPACE, or else stays as it was given.
    """
    as_given = os.path.normpath(path).replace(os.sep, "/")
    if not os.path.lexists(path):
        return as_given
    workspace = os.environ.get("GITHUB_WORKSPACE")
    base = workspace or (None if os.path.isabs(path) else os.curdir)
    # Where a link leads out of the repository, its own place is all that GitHub knows.
    ways: list[Callable[[str], str]] = [os.path.realpath, os.path.abspath]
    for resolve in ways:
        place = Path(resolve(path))
        top = _repository_of(place, Path(resolve(workspace)) if workspace else None)
        if top is None and base:
            top = Path(resolve(base))
        if top and place.is_relative_to(top):
            return place.relative_to(top).as_posix()
    return as_given


def _repository_of(place: Path, workspace: Path | None) -> Path | None:
    """Find the checkout that holds a file. One around the workspace is not the job's own."""
    for folder in place.parents:
        if _is_top_of_a_checkout(folder):
            return folder
        if folder == workspace:
            break
    return None


def _is_top_of_a_checkout(folder: Path) -> bool:
    """Whether a folder is a clone or a work tree. A submodule counts as part of its parent."""
    with suppress(OSError):
        git = folder / ".git"
        return git.is_dir() or b"/modules/" not in git.read_bytes()
    return False
