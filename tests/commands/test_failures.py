"""When the machine or mrsbe itself fails, the answer is right or the exit code is 2."""

import bz2
import lzma
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from mrsbe_cli.commands.group import cli
from tests.helpers import TINY, check, run


@pytest.mark.parametrize(("module", "suffix"), [(lzma, "xz"), (bz2, "bz2")])
def test_a_missing_library_fails_only_the_file_that_needs_it(module, suffix, save, monkeypatch):
    packed = save(module.compress(TINY.encode()), f"a.txt.{suffix}")
    monkeypatch.setitem(sys.modules, module.__name__, None)
    result = run("validate", packed, save(TINY))
    assert (result.exit_code, "cell.txt: valid" in result.stdout) == (2, True)
    assert f"{packed}: this Python lacks the module {module.__name__}" in result.stderr
    result = run("fmt", "cell.txt", "-o", f"b.{suffix}")
    assert ("lacks the module" in result.stderr, Path(f"b.{suffix}").exists()) == (True, False)


@pytest.mark.parametrize("error", [ZeroDivisionError, EOFError, RecursionError])
def test_an_unforeseen_exception_is_exit_2(error, save, monkeypatch):
    def fail(*_):
        raise error("by design")

    monkeypatch.setattr("mrsbe_cli.parse.parser.scan_source", fail)
    result = CliRunner().invoke(cli, ["validate", save(TINY)])
    assert (result.exit_code, f"{error.__name__}: by design" in result.stderr) == (2, True)


@pytest.mark.parametrize(
    "line",
    [
        "<!---->" * 500,
        "x" + "," * 60_000 + "x x",
        "1," * 30_000 + " x",
        "robot 1" + " " * 60_000 + "x",
    ],
    ids=["comments", "commas", "cells", "spaces"],
)
def test_lines_that_a_pattern_could_backtrack_on(line):
    assert [finding.rule for finding in check(line).findings] == ["file-type"]


@pytest.mark.parametrize(
    "words",
    [
        "collide cell.txt --batch a --batch b --check",
        "validate cell.txt --config a --config b",
        "validate cell.txt --witness a --witness b",
        "fmt cell.txt -o a --output b",
        "generate --robots 1 --tasks 1 -o a -o b",
        "subset cell.txt --map a --map b",
        "verify cell.txt routes.txt -o a -o b",
        "parse cell.txt --node 4 --node 5",
        "plot cell.txt -o a.html -o b.html",
        "plot cell.txt -o a.html --node 4 --robot 0 --robot 1",
    ],
)
def test_an_option_that_names_one_thing_is_not_given_twice(words, save):
    save(TINY)
    result = run(*words.split())
    assert (result.exit_code, "is given 2 times" in result.stderr) == (2, True)
