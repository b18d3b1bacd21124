"""Nothing in a file or its name may act on a terminal, a spreadsheet, a CI runner or XML."""

import csv
import io
import json
import os
from xml.etree import ElementTree

import pytest

from tests.helpers import TINY, edit, run
from tests.systems import linux_only, posix_only

MARKUP = "[bold red]x[/][/nope]:smile:"
ESCAPES = "\x1b[2J\x1b]0;t\x07\x9b1m\u202e"
NAME = f"[bold]{ESCAPES}\n::error::forged\r##[error]<a&b>%0A.txt"
if os.name == "nt":
    NAME = "[bold]\x9b1m\u202e##[error]a&b%0A.txt"  # As odd as Windows lets a name be.
NAMED = edit(TINY, "NAME: tiny", f"NAME: {MARKUP}{ESCAPES}")
BROKEN = edit(TINY, "4 8 5", f"[/x]{ESCAPES}]]></failure>\0 ::error::x 5")
STYLES = ["text", "concise", "github", "json", "sarif", "junit"]


def assert_inert(output):
    assert output
    assert output.replace("\n", "").isprintable()
    assert "##[" not in output
    assert not any(line.lstrip().startswith("::error::") for line in output.splitlines())


@pytest.mark.parametrize("style", STYLES)
def test_findings(style, save):
    result = run("validate", save(BROKEN, NAME), f"missing{NAME}", "--format", style)
    assert_inert(result.stdout)
    assert_inert(result.stderr)


@pytest.mark.parametrize(
    "command", ["parse", "parse --node 4", "stats", "stats --format csv", "collide 4 0 5 1"]
)
@pytest.mark.parametrize("text", [NAMED, BROKEN], ids=["valid", "broken"])
def test_answers(command, text, save):
    name, *options = command.split()
    assert_inert(run(name, save(text, NAME), *options).output)


@posix_only("colons in names")
def test_a_name_that_is_a_ci_command(save):
    assert_inert(run("validate", save(BROKEN, "::error::x"), "--format", "concise").stdout)


def test_markup_is_shown_as_typed(save):
    assert MARKUP in run("stats", save(NAMED)).stdout


def test_structured_output_keeps_its_structure(save):
    path = save(BROKEN, NAME)

    def output(style):
        return run("validate", path, "--format", style, "--ignore", "non-canonical").stdout

    assert len(output("github").splitlines()) == 1
    assert json.loads(output("json"))["files"][0]["path"] == NAME
    tags = [element.tag for element in ElementTree.fromstring(output("junit")).iter()]
    assert tags == ["testsuites", "testsuite", "testcase", "failure"]


@pytest.mark.parametrize("formula", ["=1+1", "+A1", "-2", "@SUM(A1)"])
def test_no_csv_cell_is_a_formula(formula, save):
    path = save(edit(TINY, "NAME: tiny", f"NAME: {formula}"), formula)
    _, row = csv.reader(io.StringIO(run("stats", "--format", "csv", "--", path).stdout))
    assert row[:2] == [f"'{formula}"] * 2


@pytest.mark.parametrize("style", STYLES)
@linux_only("names that are not Unicode")
def test_a_file_name_that_is_not_utf8(style, save):
    result = run("validate", save(BROKEN, os.fsdecode(b"caf\xe9.txt")), "--format", style)
    assert result.exit_code == 1
    assert_inert(result.stdout)
