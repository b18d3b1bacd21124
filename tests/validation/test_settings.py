import gzip
import os

import pytest

from mrsbe_cli import validate
from tests.helpers import TINY, edit, generated, run, run_json
from tests.systems import native

TABS = TINY.replace("4 8 5", "4\t8 5")
BROKEN = edit(TINY, "4 0 5 1", "5 1 4 0")


def code(*arguments):
    return run("validate", *arguments).exit_code


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("mrsbe.toml", "strict = true"),
        ("pyproject.toml", "[tool.mrsbe]\nstrict = true"),
        ("pyproject.toml", "[tool]\nmrsbe.strict = true"),
        ("mrsbe.toml", "\ufeffstrict = true\r\n"),
    ],
)
def test_settings_are_found_upwards_and_named(name, text, save, monkeypatch):
    save(text, name), save(TABS, "a/b/cell.txt"), save("[project]\nname = 'x'", "a/pyproject.toml")
    monkeypatch.chdir("a/b")
    result = run("validate", "cell.txt")
    assert (result.exit_code, native(f"settings from ../../{name}: strict") in result.stdout) == (
        1,
        True,
    )
    assert run_json("validate", "cell.txt")["settings"] == native(f"../../{name}")
    assert validate("cell.txt").valid


@pytest.mark.parametrize(
    ("setting", "text", "flag", "codes"),
    [
        ("strict = true", TABS, "--no-strict", (1, 0)),
        ("strict = false", TABS, "--strict", (0, 1)),
        ("full-reach = true", TINY, "--no-full-reach", (1, 0)),
        ("ignore = ['collision-order']", BROKEN, "--no-ignore", (0, 1)),
        ("ignore = ['collision-order']", BROKEN, "--ignore=unused-iv", (0, 1)),
        ("ignore = ['collision-order']", BROKEN, "--ignore=", (0, 1)),
        ("per-file-ignores = {'cell.*' = ['collision-order']}", BROKEN, "--no-ignore", (0, 1)),
        ("exclude = ['cell.txt']", BROKEN, "--no-exclude", (0, 1)),
        ("exclude = ['cell.txt']", BROKEN, "--exclude=other", (0, 1)),
        ("exclude = ['cell.txt']", BROKEN, "--no-config", (0, 1)),
        ("", BROKEN, "--exclude=c*", (1, 0)),
    ],
)
def test_a_flag_wins(setting, text, flag, codes, save):
    save(setting, "mrsbe.toml"), save(text), save(generated(2, 2), "good.txt")
    assert (code("."), code(".", flag)) == codes


def test_solvable_can_be_set_and_turned_off(save):
    save("solvable = true", "mrsbe.toml")
    answers = (
        run_json("validate", save(TINY), *flag)["files"][0]["solvable"]
        for flag in ([], ["--no-solvable"])
    )
    assert list(answers) == [True, None]


def test_patterns_work_as_in_gitignore_from_the_settings_folder(save, monkeypatch):
    names = "top.txt a/top.txt a/old/x.txt old/keep.txt a/x.bak.txt a/keep.bak.txt b/c/d.txt"
    for name in names.split():
        save(TINY, f"repo/{name}")
    save("exclude = ['/top.txt', 'old/', '*.bak.txt', '!keep.*', 'b/**/d.txt']", "repo/mrsbe.toml")
    monkeypatch.chdir("repo/a")
    kept = [native("../a/keep.bak.txt"), native("../a/top.txt")]
    assert [file["path"] for file in run_json("validate", "..")["files"]] == kept
    hook = run_json(
        "validate", "--only-instances", *(native(f"../{name}") for name in names.split())
    )
    assert sorted(file["path"] for file in hook["files"]) == kept
    assert [file["path"] for file in run_json("fmt", "--check", "..")["files"]] == kept
    assert native("../old/") in run("validate", "..").stdout
    assert run_json("validate", "../top.txt")["files"]


def test_a_rule_can_be_accepted_for_some_files(save):
    save("strict = true\n[per-file-ignores]\n'legacy/' = ['non-canonical']", "conf/x.toml")
    save(TABS, "conf/legacy/a.txt"), save(TABS, "conf/new/a.txt")
    files = run_json("validate", "conf", "--config", "conf/x.toml")["files"]
    assert [(f["valid"], f["ignored"]) for f in files] == [(True, ["non-canonical"]), (False, [])]
    assert (
        "ignored non-canonical in 1 file"
        in run("validate", "conf", "--config", "conf/x.toml").stdout
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("\nstirct = true", "mrsbe.toml:2: there is no setting `stirct`; did you mean strict?"),
        ("full_reach = true", "did you mean full-reach?"),
        ("ignore = ['iv-cuont']", "did you mean iv-count?"),
        (
            "[per-file-ignores]\na = ['sintax']",
            ":2: there is no rule `sintax`; did you mean syntax?",
        ),
        ("strict = 'yes'", "must be true or false"),
        ("exclude = 'old'", "must be a list of strings"),
        ("exclude = ['\\']", "bad pattern"),
        ("per-file-ignores = []", "must be a table"),
        ("\nstrict = =", "mrsbe.toml:2: this is not valid TOML"),
        (b"# \xe9", "must be UTF-8"),
    ],
)
def test_bad_settings_stop_the_run(text, words, save):
    save(text, "mrsbe.toml")
    result = run("validate", save(TINY))
    assert (result.exit_code, result.stdout, words in result.stderr) == (2, "", True)


def test_a_named_settings_file_must_have_settings(save):
    assert code(save(TINY), "--config", "none.toml") == 2
    assert code("cell.txt", "--config", save("[project]", "pyproject.toml")) == 2
    assert code("cell.txt") == 0


@pytest.mark.parametrize(
    "command", ["validate --only-instances --strict", "fmt --check --only-instances"]
)
def test_a_hook_takes_a_file_named_like_an_option(command, save):
    save(TINY, "-x.txt"), save(TABS, "--config=a.txt")
    assert run(*command.split(), "-x.txt").exit_code == 0
    assert run(*command.split(), *os.listdir()).exit_code == 1


def test_an_included_file_is_checked_whatever_it_holds_unless_it_is_excluded(save):
    save('include = ["cells/*.txt"]\nexclude = ["draft.txt"]\n', "mrsbe.toml")
    for name in ("cells/a.txt", "cells/draft.txt", "cells/about.md", "list.txt"):
        save("The quota is used up.\n", name)
    save(TINY, "other/b.txt")
    for arguments in (["."], ["--only-instances", "cells/a.txt", "list.txt", "other/b.txt"]):
        files = run_json("validate", *arguments)["files"]
        assert [(file["path"][-5:], file["valid"]) for file in files] == [
            ("a.txt", False),
            ("b.txt", True),
        ]


@pytest.mark.parametrize(
    ("flags", "named"), [(["--strict"], ": solvable"), (["--no-solvable", "--strict"], "")]
)
def test_the_file_is_credited_only_with_its_own_settings(save, flags, named):
    save("solvable = true", "mrsbe.toml")
    lines = run("validate", save(TINY), *flags).stdout.splitlines()
    assert f"settings from mrsbe.toml{named}" in lines


@pytest.mark.parametrize(
    ("pattern", "is_warned"),
    [
        ("instance/*.txt", True),
        ("*.{txt,mrsbe}", True),
        ("other/*.txt", True),
        ("instances/*.txt", False),
        ("other/**/*.txt", False),
        ("/other/deep/", False),
        ("deep/", False),
        ("b.txt", False),
        (".hidden/*.txt", False),
        ("../outside/*.txt", False),
        ("!nothing.txt", False),
    ],
)
def test_an_include_that_matches_no_file_is_warned_of(save, monkeypatch, pattern, is_warned):
    for name in ("repo/instances/a", "repo/other/deep/b", "repo/.hidden/c", "outside/d"):
        save(TINY, f"{name}.txt")
    save(f'include = ["instances/", "{pattern}"]', "repo/mrsbe.toml")
    monkeypatch.chdir("repo/instances")
    result = run("validate", "-q", ".")
    assert (result.exit_code, result.stderr.count("warning")) == (0, is_warned)
    assert (f"include `{pattern}` matches no file" in result.stderr) == is_warned


def test_a_failed_download_under_the_name_of_an_archive_fails(save):
    save(TINY, "instances/good.txt"), save("Quota exceeded\n", "instances/notes.md.gz")
    assert run("validate", "instances").exit_code == 0
    save("Quota exceeded\n", "instances/a.txt.xz")
    result = run("validate", "instances")
    assert result.exit_code == 1 and "a.txt.xz: invalid" in result.stdout


def test_include_covers_the_compressed_forms_of_what_it_matches(save):
    save(gzip.compress(TINY.encode()), "instances/good.txt.gz")
    save(gzip.compress(b"Quota exceeded\n"), "instances/a.txt.gz")
    save('include = ["instances/*.txt"]\n', "mrsbe.toml")
    result = run("validate", "instances")
    assert (result.exit_code, result.stderr) == (1, "")
    save('include = ["instances/*.txt", "!a.txt.gz"]\n', "mrsbe.toml")
    assert run("validate", "instances").exit_code == 0
