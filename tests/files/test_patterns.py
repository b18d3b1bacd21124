"""Patterns mean what they mean to git, and an excluded file is never rewritten."""

import os
import random
import shutil
import subprocess
from pathlib import Path
from unicodedata import normalize

import pytest

from mrsbe_cli.files.patterns import Patterns
from tests.helpers import TINY, edit, run, run_json
from tests.systems import linux_only

BROKEN = edit(TINY, "4 0 5 1", "5 1 4 0")
# git and pathspec differ on `a**`, on `***`, and on a slash in brackets, so no piece is like those.
NAMES = ["a", "b", "ab", "a.txt", "b1.txt", "[x]", "!a", "a b"]
PIECES = [
    *NAMES,
    "*",
    "**",
    "?",
    "a*",
    "*.txt",
    "*b*",
    "**b",
    "*1*t",
    "[ab]",
    "[!a]*",
    "[a-c]?",
]
PIECES += ["[]a]", r"\[x\]", r"\!a", "[^b]", "a[ -]b", "#a", r"a\ b"]


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
@pytest.mark.slow
def test_patterns_equal_git_check_ignore(tmp_path):
    chance = random.Random(0)
    files = [
        "/".join([*chance.choices(NAMES[:3], k=chance.randrange(4)), name])
        for name in NAMES[3:] * 8
    ]
    for file in files:
        (tmp_path / file).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / file).touch()
    subprocess.run(["git", "init", "-q"], cwd=tmp_path, check=True)
    ever_ignored = 0
    for _ in range(300):
        patterns = [
            chance.choice(["", "", "!", "/", "!/"])
            + "/".join(chance.choices(PIECES[:12] * 2 + PIECES, k=chance.choice([1, 1, 2, 3])))
            + chance.choice(["", "", "", "/", " "])
            for _ in range(chance.randint(1, 5))
        ]
        (tmp_path / ".gitignore").write_bytes("\n".join(patterns).encode())
        asked = "\0".join(files).encode()
        command = ["git", "check-ignore", "-z", "--stdin"]
        answer = subprocess.run(command, cwd=tmp_path, input=asked, capture_output=True).stdout
        ours = Patterns(patterns, str(tmp_path))
        ignored = {file for file in files if ours.match(str(tmp_path / file))}
        assert ignored == set(answer.decode().split("\0")) - {""}, patterns
        ever_ignored += 0 < len(ignored) < len(set(files))
    assert ever_ignored > 75


def changed(*paths):
    return [Path(path).read_text() != BROKEN for path in paths]


@pytest.mark.parametrize(
    "pattern",
    ["./drafts", "./drafts/", "./drafts/*.txt", "{}/drafts", "{}/dra*", "../{name}/drafts"],
)
@pytest.mark.parametrize("in_settings", [False, True])
def test_a_path_is_a_pattern(pattern, in_settings, save, tmp_path):
    pattern = pattern.format(tmp_path.as_posix(), name=tmp_path.name)
    paths = save(BROKEN, "drafts/a.txt"), save(BROKEN, "more/drafts/a.txt")
    save(f"exclude = ['{pattern}']" * in_settings, "mrsbe.toml")
    result = run("validate", "--fix", ".", *["--exclude", pattern] * (not in_settings))
    assert (changed(*paths), result.stderr) == ([False, True], "")
    save(f"[per-file-ignores]\n'{pattern}' = ['collision-order']", "mrsbe.toml")
    assert run("validate", "drafts").exit_code == 0


def test_typed_patterns_hold_outside_the_working_folder(save, tmp_path, monkeypatch):
    paths = save(BROKEN, "data/drafts/a.txt"), save(BROKEN, "data/b.txt"), save("", "work/x")
    monkeypatch.chdir("work")
    for pattern in ("drafts", "../data/drafts", tmp_path / "data" / "drafts", "**/drafts/*"):
        files = run_json("validate", "../data", "--exclude", pattern)["files"]
        assert [Path(file["path"]) for file in files] == [Path("..", paths[1])], pattern


def test_a_settings_pattern_never_means_a_folder_above(save, tmp_path):
    save(f"exclude = ['/{tmp_path.parts[1]}']", "mrsbe.toml"), save(TINY)
    assert len(run_json("validate", ".")["files"]) == 1


def test_a_pattern_that_is_bad_or_matches_nothing_is_named(save):
    save(TINY)
    for bad in ("[z-a]", "[[:digit:]]"):
        result = run("validate", ".", "--exclude", bad)
        assert (result.exit_code, f"`{bad}` is not a valid" in result.stderr) == (2, True)
    result = run("validate", ".", "--exclude", "draft", "--exclude", "!cell.txt")
    assert (result.exit_code, result.stderr.count("matches nothing")) == (0, 1)
    assert "`draft`" in result.stderr


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("mrsbe.toml", "exclude = ['raw/']"),
        ("pyproject.toml", "[tool.mrsbe]\nexclude = ['raw/']"),
    ],
)
@pytest.mark.parametrize("command", ["validate --fix", "fmt --in-place"])
def test_nested_settings_are_named_and_their_files_left_alone(name, text, command, save):
    tabs = BROKEN.replace("4 8 5", "4\t8 5")
    paths = save(tabs, "sub/raw/a.txt"), save(tabs, "sub/b.txt"), save(text, f"sub/{name}")
    result = run(*command.split(), ".")
    assert f"{name}: settings that are not applied" in result.output
    assert f"{name} excludes it" in result.stderr
    run(*command.split(), "--only-instances", *paths)
    assert [Path(path).read_text() == tabs for path in paths[:2]] == [True, False]
    assert run("validate", "--diff", "sub/raw").stdout == ""
    run(*command.split(), ".", "--no-exclude")
    assert Path(paths[0]).read_text() != tabs


def test_unreadable_nested_settings_protect_their_whole_folder(save):
    paths = save(BROKEN, "sub/a.txt"), save(BROKEN, "b.txt")
    save("exclude = [", os.path.join("sub", "mrsbe.toml"))
    assert "cannot be read" in run("validate", "--fix", ".").stderr
    assert changed(*paths) == [False, True]


@pytest.mark.parametrize("encoding", ["latin-1", "utf-16"])
def test_a_foreign_pyproject_may_have_any_encoding(encoding, save):
    save("[project]\nauthor = 'Müller'\n".encode(encoding), "pyproject.toml")
    assert run("validate", save(TINY)).exit_code == 0
    save("[tool.mrsbe]\nstrict = true # Müller\n".encode(encoding), "pyproject.toml")
    assert "must be UTF-8" in run("validate", "cell.txt").stderr


@pytest.mark.parametrize(("stored", "typed"), [("NFD", "NFC"), ("NFC", "NFD")])
@pytest.mark.parametrize("pattern", ["Tür/", "/Tür/a.txt", "./Tür", "T[äü]r", "T?r"])
def test_a_name_is_excluded_in_either_normal_form(stored, typed, pattern, save):
    paths = save(BROKEN, normalize(stored, "Tür/a.txt")), save(BROKEN, "Tor2/b.txt")
    run("validate", "--fix", ".", "--exclude", normalize(typed, pattern))
    assert changed(*paths) == [False, True]


@linux_only("a file system that is sure to tell cases apart")
def test_case_is_ignored_only_where_the_file_system_does(save, monkeypatch):
    path = save(BROKEN, "Drafts/a.txt")
    assert not Patterns(["drafts/"], ".").match(path)
    lstat = os.lstat
    monkeypatch.setattr(
        os, "lstat", lambda name, **options: lstat(str(name).replace("A.TXT", "a.txt"), **options)
    )
    assert Patterns(["drafts/"], ".").match(path)


def test_a_pattern_at_the_root_of_a_drive():
    root = os.path.abspath(os.sep)
    patterns = Patterns([f"{root}*.old.txt"], root, typed=True)
    assert [patterns.match(root + name) for name in ("a.old.txt", "a.txt")] == [True, False]


def test_an_unmatched_pattern_is_looked_for_only_where_it_can_match(tmp_path):
    patterns, searched = Patterns(["seen/", "typo/*.txt", "/*.txt"], str(tmp_path)), []
    assert patterns.match(str(tmp_path / "seen" / "a.txt"))
    unmatched = list(patterns.unmatched(lambda top: searched.append(Path(top)) or ()))
    assert (unmatched, searched) == (["typo/*.txt", "/*.txt"], [tmp_path / "typo", tmp_path])


@pytest.mark.parametrize("pattern", ["a/.kept/", "*/.kept/*.txt", "**/.kept/*.txt"])
def test_an_include_that_matches_in_a_hidden_folder_gets_no_warning(pattern, save):
    save(TINY, "a/.kept/cell.txt"), save(TINY, "b/cell.txt")
    save(f'include = ["b/*.txt", "{pattern}"]\n', "mrsbe.toml")
    result = run("validate", "b")
    assert (result.exit_code, result.stderr) == (0, "")
