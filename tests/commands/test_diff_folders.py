"""`diff` on two folders passes over no instance."""

import gzip
import json
import os

import pytest

from tests.helpers import TINY, edit, run, run_json
from tests.systems import native, needs_links

CHANGED = edit(TINY, "IV 13 11", "IV 13 12")


@pytest.fixture
def folders(save):
    def make(old, new):
        for folder, files in (("old", old), ("new", new)):
            for name, text in files.items():
                save(gzip.compress(text.encode()) if ".gz" in name else text, f"{folder}/{name}")
        return run("diff", "old", "new")

    return make


def test_instances_pair_by_their_path_whatever_their_compression(folders):
    result = folders(
        {"a.txt": TINY, "sub/a.txt.gz": TINY, "gone.txt": TINY, "README.md": "one"},
        {"a.txt.gz": TINY, "sub/a.txt": CHANGED, "sub/gone.txt": TINY, "README.md": "two"},
    )
    alone = run("diff", native("old/sub/a.txt.gz"), native("new/sub/a.txt")).stdout
    assert result.exit_code == 1 and alone in result.stdout and "README.md" in result.stderr
    assert result.stdout.splitlines()[-3:] == [
        "only in old: gone.txt",
        native("only in new: sub/gone.txt"),
        "4 instances: 1 equal, 1 changed, 1 only in old, 1 only in new",
    ]
    document = run_json("diff", "old", "new")
    assert [(file["equal"], len(file["changes"])) for file in document["files"]] == [
        (True, 0),
        (False, 1),
    ]
    assert (document["only_in_a"], document["equal"]) == ([native("old/gone.txt")], False)


@pytest.mark.parametrize(
    ("old", "new", "code", "totals"),
    [
        ({"a.txt": TINY}, {"a.txt": TINY}, 0, "1 equal, 0 changed"),
        ({"a.txt": TINY}, {"a.txt": TINY, "b.txt": TINY}, 1, "1 only in new"),
        ({"a.txt": TINY}, {"a.txt": TINY, "a.txt.gz": CHANGED}, 1, "1 equal, 1 changed"),
        (*[{"a.txt": TINY, "a.txt.gz": CHANGED}] * 2, 0, "2 equal, 0 changed"),
        ({"a.txt": TINY}, {"notes.md": "no instance"}, 2, "1 only in old"),
    ],
)
def test_the_exit_code_and_the_totals(folders, old, new, code, totals):
    result = folders(old, new)
    assert (result.exit_code, result.stdout.endswith(f"{totals}\n")) == (code, True)
    assert run_json("diff", "old", "new")["equal"] == (code == 0)


@pytest.mark.parametrize("broken", [TINY[:200], "", "Access denied\nTry again later\n"])
def test_a_broken_file_does_not_hide_the_others(folders, broken):
    result = folders({"a.txt": TINY, "b.txt": TINY}, {"a.txt": broken, "b.txt": CHANGED})
    assert result.exit_code == 2 and native("new/a.txt") in result.stderr
    assert result.stdout.endswith("2 instances: 0 equal, 1 changed, 1 not compared\n")
    files = json.loads(run("diff", "old", "new", "--format", "json").stdout)["files"]
    assert [file["equal"] for file in files] == [None, False]


def test_equal_files_with_other_iv_labels_are_named(folders):
    result = folders({"a.txt": TINY}, {"a.txt": TINY.replace(" 8 ", " 800 ")})
    assert result.exit_code == 0 and "IV labels differ" in result.stdout


def test_a_file_is_not_compared_with_a_folder(folders):
    folders({"a.txt": TINY}, {"a.txt": TINY})
    assert "two files, or two folders" in run("diff", "old/a.txt", "new").stderr


def test_the_json_of_folders_is_indented_throughout(folders):
    folders(
        {"a.txt": TINY, "b.txt": TINY, "c.txt": TINY},
        {"a.txt": CHANGED, "b.txt": TINY, "c.txt": ""},
    )
    text = run("diff", "old", "new", "--format", "json").stdout
    assert len(json.loads(text)["files"]) == 3
    assert [line for line in text.splitlines() if not line.startswith("  ")] == ["{", "}"]


@needs_links
def test_a_link_to_a_folder_that_was_seen_is_compared_too(folders):
    versions = {"v1/a.txt": TINY, "v2/a.txt": CHANGED}
    folders(versions, versions)
    for side, target in (("old", "v1"), ("new", "v2")):
        os.symlink(target, f"{side}/latest", target_is_directory=True)
        os.symlink("..", f"{side}/v1/up", target_is_directory=True)
    result = run("diff", "old", "new")
    assert result.exit_code == 1 and "3 instances: 2 equal, 1 changed" in result.stdout


def test_names_pair_however_their_accents_are_stored(folders):
    result = folders({"caf\u00e9/\u00e9.txt": TINY}, {"cafe\u0301/e\u0301.txt": TINY})
    assert (result.exit_code, result.stdout) == (0, "1 instance: 1 equal, 0 changed\n")
