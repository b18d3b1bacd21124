"""Spells a path as GitHub or GitLab knows it."""

import os
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

_WORKSPACE_VARIABLES = ("GITHUB_WORKSPACE", "CI_PROJECT_DIR")


def repository_path(path: str) -> str:
    """Spell a path from its repository's top, with `/` and with links resolved.

    Outside a repository and the job's workspace, it stays as it was given.
    """
    as_given = os.path.normpath(path).replace(os.sep, "/")
    if not os.path.lexists(path):
        return as_given
    workspaces = [folder for name in _WORKSPACE_VARIABLES if (folder := os.environ.get(name))]
    # Where a link leads out of the repository, its own place is all that the service knows.
    ways: list[Callable[[str], str]] = [os.path.realpath, os.path.abspath]
    for resolve in ways:
        place = Path(resolve(path))
        for workspace in map(Path, map(resolve, workspaces)):
            if place.is_relative_to(workspace):
                return place.relative_to(_outermost_repository(place, workspace)).as_posix()
    for resolve in ways:
        place = Path(resolve(path))
        top = next(filter(_is_a_project, place.parents), None)
        if top is None and not workspaces and not os.path.isabs(path):
            top = Path(resolve(os.curdir))
        if top and place.is_relative_to(top):
            return place.relative_to(top).as_posix()
    return as_given


def _outermost_repository(place: Path, workspace: Path) -> Path:
    """Find the job's own checkout. Without one, the workspace stands for it."""
    folders = (folder for folder in reversed(place.parents) if folder.is_relative_to(workspace))
    return next((folder for folder in folders if os.path.lexists(folder / ".git")), workspace)


def _is_a_project(folder: Path) -> bool:
    """Whether a folder is a clone or a work tree, and no submodule.

    Outside a job nothing bounds the search, and the outermost one may be a home folder's.
    """
    with suppress(OSError):
        git = folder / ".git"
        submodule = rb"(\.git|/worktrees/[^/]+)/modules/(?!.*/worktrees/[^/]+$)"
        return git.is_dir() or not re.search(submodule, git.read_bytes().strip())
    return False
