"""What GitHub needs of annotations and of SARIF."""

import json
import os

import pytest

from tests.helpers import TINY, edit, run

REVERSED = edit(TINY, "4 0 5 1", "5 1 4 0")


def sarif(*arguments):
    result = run("validate", *arguments, "--format", "sarif")
    return json.loads(result.stdout)["runs"][0], result.stderr


def uris(sarif_run):
    places = (result["locations"][0]["physicalLocation"] for result in sarif_run["results"])
    return [place["artifactLocation"]["uri"] for place in places]


CLONE, WORK_TREE = None, "gitdir: /src/modules/main/.git/worktrees/copy\n"
SUBMODULE = "gitdir: ../.git/modules/b\n"
# The file is w/a/b/c.txt. By layout: the repositories, the workspace, and the file's path.
LAYOUTS = {
    "no repository": ({}, "w", "a/b/c.txt"),
    "the workspace is the clone": ({"w": CLONE}, "w", "a/b/c.txt"),
    "a clone below the workspace": ({"w/a": CLONE}, "w", "b/c.txt"),
    "a work tree below the workspace": ({"w/a": WORK_TREE}, "w", "b/c.txt"),
    "a second clone in the job's": ({"w": CLONE, "w/a": CLONE}, "w", "a/b/c.txt"),
    "a submodule": ({"w/a": CLONE, "w/a/b": SUBMODULE}, "w", "b/c.txt"),
    "a clone around the workspace": ({".": CLONE}, "w", "a/b/c.txt"),
    "a workspace elsewhere": ({"w/a": CLONE}, "other", "b/c.txt"),
    "no job": ({"w": CLONE}, None, "a/b/c.txt"),
    "no job, a work tree": ({"w/a": WORK_TREE}, None, "b/c.txt"),
    "no job, a submodule": ({"w/a": CLONE, "w/a/b": SUBMODULE}, None, "b/c.txt"),
    "no job, a home folder's clone": ({".": CLONE, "w/a": CLONE}, None, "b/c.txt"),
}


@pytest.mark.parametrize("variable", ["GITHUB_WORKSPACE", "CI_PROJECT_DIR"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_where_paths_start(layout, variable, save, monkeypatch, tmp_path):
    repositories, workspace, expected = LAYOUTS[layout]
    for folder, link in repositories.items():
        save(link or "", f"{folder}/.git" if link else f"{folder}/.git/HEAD")
    file = tmp_path / save(REVERSED, "w/a/b/c.txt")
    if workspace:
        monkeypatch.setenv(variable, str(tmp_path / workspace))
    for folder in (".", "w", "w/a/b"):
        monkeypatch.chdir(tmp_path / folder)
        for path in (file, os.path.relpath(file)):
            assert f"file={expected}," in run("validate", path, "--format", "github").stdout
            assert uris(sarif(path)[0]) == [expected]


def test_outside_a_repository_and_the_workspace_a_path_stays(save, monkeypatch, tmp_path):
    monkeypatch.setenv("GITHUB_WORKSPACE", str(tmp_path / "elsewhere"))
    assert uris(sarif(save(REVERSED, "cells/a.txt"))[0]) == ["cells/a.txt"]


def test_sarif_keeps_errors_first_and_says_what_it_leaves_out(save, monkeypatch):
    save(edit(TINY, "4 0", "4 0 0", "6 2", "6 2 2"), "a.txt")
    save(edit(REVERSED, "5 0 6 1", "6 1 5 0x", "4 8 5", "4 8 5x"), "b.txt"), save(REVERSED, "c.txt")
    whole, told = sarif(".")
    assert (len(whole["results"]), "leaves out" in told) == (6, False)
    monkeypatch.setattr("mrsbe_cli.render.reporters.sarif._MOST_RESULTS", 3)
    cut, told = sarif(".")
    assert uris(cut) == ["b.txt", "c.txt", "b.txt"]
    [note] = cut["invocations"][0]["toolExecutionNotifications"]
    assert "leaves out 3 findings" in told and note["message"]["text"] in told
