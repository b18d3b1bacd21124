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


@pytest.mark.parametrize("spell", [str, os.path.abspath])
def test_paths_start_at_the_workspace(spell, save, monkeypatch, tmp_path):
    save(REVERSED, "data/cells/a.txt")
    monkeypatch.chdir("data")
    monkeypatch.setenv("GITHUB_WORKSPACE", str(tmp_path))
    path = spell(os.path.join("cells", "a.txt"))
    assert "file=data/cells/a.txt," in run("validate", path, "--format", "github").stdout
    assert uris(sarif(path)[0]) == ["data/cells/a.txt"]
    monkeypatch.setenv("GITHUB_WORKSPACE", str(tmp_path / "elsewhere"))
    assert uris(sarif("cells")[0]) == ["cells/a.txt"]


@pytest.mark.parametrize("folder", [".", "repo", "repo/cells"])
@pytest.mark.parametrize("git", [".git/HEAD", ".git"], ids=["clone", "work tree"])
def test_paths_start_at_the_top_of_a_repository(folder, git, save, monkeypatch, tmp_path):
    save("gitdir: /elsewhere/.git/worktrees/repo", f"repo/{git}")
    save("gitdir: ../.git/modules/cells", "repo/cells/.git")
    save(REVERSED, "repo/cells/a.txt")
    monkeypatch.setenv("GITHUB_WORKSPACE", str(tmp_path))
    monkeypatch.chdir(folder)
    path = os.path.relpath(tmp_path / "repo" / "cells" / "a.txt")
    assert "file=cells/a.txt," in run("validate", path, "--format", "github").stdout
    assert uris(sarif(path)[0]) == ["cells/a.txt"]


def test_a_repository_around_the_workspace_does_not_count(save, monkeypatch, tmp_path):
    save("", ".git/HEAD")
    monkeypatch.setenv("GITHUB_WORKSPACE", str(tmp_path / "work"))
    assert uris(sarif(save(REVERSED, "work/a.txt"))[0]) == ["a.txt"]


def test_sarif_keeps_errors_first_and_says_what_it_leaves_out(save, monkeypatch):
    save(edit(TINY, "4 0", "4 0 0", "6 2", "6 2 2"), "a.txt")
    save(edit(REVERSED, "5 0 6 1", "6 1 5 0x", "4 8 5", "4 8 5x"), "b.txt"), save(REVERSED, "c.txt")
    whole, told = sarif(".")
    assert (len(whole["results"]), told) == (6, "")
    monkeypatch.setattr("mrsbe_cli.render.reporters.sarif._MOST_RESULTS", 3)
    cut, told = sarif(".")
    assert uris(cut) == ["b.txt", "c.txt", "b.txt"]
    [note] = cut["invocations"][0]["toolExecutionNotifications"]
    assert "leaves out 3 findings" in told and note["message"]["text"] in told
