"""Names a finding as GitHub or GitLab knows it: by its path in the repository, and a hash."""

import os
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.render.reporters.base import causes_first
from mrsbe_cli.text import to_json
from mrsbe_cli.validation.report import CheckedFile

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


class Fingerprints:
    """Makes the fingerprints of one run. Equal findings get different ones, by their order."""

    def __init__(self) -> None:
        self._seen: Counter[str] = Counter()

    def of(self, item: CheckedFile, path: str) -> list[tuple[Finding, str]]:
        """Give a file's causes and findings with fingerprints. `path` is its `repository_path`."""
        report, found = item.report, []
        faults = (shown.fault for shown in item.shown)
        subjects = [*([] for _ in report.causes), *map(_subject_of, report.findings, faults)]
        for finding, subject in zip(causes_first(report), subjects, strict=True):
            identity = to_json([path, finding.rule, *subject], None)
            self._seen[identity] += 1
            found.append(
                (finding, sha256(f"{identity}{self._seen[identity]}".encode()).hexdigest())
            )
        return found


def _subject_of(finding: Finding, fault: Fault) -> list[object]:
    """Name what is at fault, by no wording and no line number, since those change by themselves."""
    if fault.subject or not fault.fields:
        return [fault.kind, fault.subject, fault.rows]
    return [(finding.source or "").partition("#")[0].split(), fault.fields, fault.rows]
