"""What Windows does differently. Most of it can be tried anywhere, by saying that it is Windows."""

import errno
import os
import subprocess
from pathlib import Path
from unittest.mock import Mock

import pytest

from mrsbe_cli import system
from mrsbe_cli.render.colour import colours_answers
from tests.helpers import MRSBE, ROOT, TINY, edit, run, run_json
from tests.systems import native, needs_program

BROKEN = edit(TINY, "4 0 5 1", "5 1 4 0")


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr(system, "IS_WINDOWS", True)


def checked(*arguments):
    return [file["path"] for file in run_json("validate", *arguments)["files"]]


def process(*arguments, **environment):
    environment = os.environ | {"PYTHONPATH": str(ROOT)} | environment
    return subprocess.run([*MRSBE, *arguments], capture_output=True, env=environment, check=False)


def test_only_paths_that_do_not_exist_are_expanded(windows, save):
    for name in ("cell1.txt", "cell[1].txt", "cell2.txt", "run[1]/a.txt", "run1/b.txt"):
        save(TINY, name)
    assert checked("cell[1].txt") == ["cell[1].txt"]
    assert checked("cell?.txt") == checked("cell[12].txt") == ["cell1.txt", "cell2.txt"]
    assert checked(native("run[1]/*.txt")) == [native("run[1]/a.txt")]
    assert run("diff", "cell?.txt").exit_code == 0
    result = run("validate", "none*.txt")
    assert (result.exit_code, "matches it as a pattern" in result.stderr) == (2, True)


def test_the_value_of_an_option_is_not_expanded(windows, save):
    paths = save(BROKEN, "a.old.txt"), save(BROKEN, "b.old.txt"), save(TINY)
    for start in (run, process):  # Only a real process has the arguments that click would expand.
        start("validate", "--fix", "--exclude", "*.old.txt", ".")
        assert [Path(path).read_text() for path in paths[:2]] == [BROKEN] * 2


def test_a_typed_pattern_may_have_backslashes(windows, save):
    save(TINY, "inst/drafts/a.txt"), save(TINY, "inst/b.txt")
    for pattern in (r"inst\drafts", ".\\inst\\drafts\\"):
        assert checked("inst", "--exclude", pattern) == [native("inst/b.txt")]


def test_piped_output_is_utf8(save):
    name = save(BROKEN, "Tür_ř.txt")
    for arguments in (["stats", "--format=csv"], ["validate", "--format=github"]):
        assert name in process(*arguments, name, PYTHONIOENCODING="cp1252").stdout.decode()
    assert "nöř.txt" in process("validate", "nöř.txt", PYTHONIOENCODING="cp1252").stderr.decode()


def test_a_schedule_on_standard_output_has_lf(save):
    result = process("verify", save(TINY), save("0 4 5 1\n2 6 3", "r.txt"), "-o", "-")
    assert result.stdout.startswith(b"Robot: 0\n0 : 0\n")


def test_a_diff_has_clean_relative_names(save):
    save(BROKEN, path := "inst/a.txt")
    for spelling in (".", native("./inst//a.txt"), os.path.abspath(path), "inst/../inst"):
        assert run("validate", "--diff", spelling).stdout.startswith(f"--- {path}\n+++ {path}\n")


@needs_program("git")
def test_git_applies_a_diff(save):
    path = save(BROKEN, "my cells/a.txt")
    diff = run("validate", "--diff", os.path.abspath(".")).stdout_bytes
    subprocess.run(["git", "-c", "core.autocrlf=false", "apply", "-p0"], input=diff, check=True)
    assert Path(path).read_text() == TINY


def test_a_folder_is_called_a_folder(save):
    save(TINY, "inst/a.txt")
    assert "inst: this is a folder" in run("parse", "inst").stderr


def test_a_locked_file_could_not_be_fixed(windows, save, monkeypatch):
    def locked(source, target):
        raise PermissionError(errno.EACCES, "Access is denied", source)

    monkeypatch.setattr(os, "replace", locked)
    result = run("validate", "--fix", save(BROKEN), save(TINY, "b.txt"))
    assert (result.exit_code, "open in another program" in result.stderr) == (2, True)
    assert "1 could not be fixed" in result.stdout and "not be read" not in result.output


def test_hints_suit_cmd(windows, save):
    assert 'validate "my cell.txt"' in run("stats", save(TINY[:300], "my cell.txt")).stderr
    assert system.for_the_shell(r"inst\a.txt") == r"inst\a.txt"
    assert system.end_of_input_keys().startswith("Ctrl-Z")


def test_a_closed_pipe_is_an_invalid_argument(windows, save, monkeypatch):
    def closed(chunks):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr("mrsbe_cli.commands.common.write_stdout", closed)
    result = run("fmt", save(TINY))
    assert (result.exit_code, result.stderr) == (141, "")


def test_crlf_leads_to_gitattributes(save):
    path = save(TINY.replace("\n", "\r\n"))
    for command in ("validate", "fmt --check"):
        assert "`*.txt text eol=lf` to .gitattributes" in run(*command.split(), path).output
    assert "gitattributes" not in run("validate", save(TINY + "\n")).output


@pytest.mark.parametrize("obeys", [True, False])
def test_a_console_that_would_show_escapes_gets_none(obeys, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(system, "obeys_escapes", lambda stream: obeys)
    assert colours_answers(Mock(isatty=lambda: True)) == obeys
