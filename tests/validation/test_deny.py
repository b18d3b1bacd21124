"""`deny` makes an error of a warning or a note, and `ignore` takes notes too."""

import json
import re

import pytest

from mrsbe_cli import validate
from tests.export_bugs import BUGS, Export, exported
from tests.helpers import TINY, check, edit, found, generated, read, run, run_json

NO_COLLISIONS = re.sub(r"(?s)(COLLISION\w+:\n).*?(ENABLER)", r"\1\2", generated(2, 6))
HEADING = NO_COLLISIONS.splitlines().index("COLLISION_DESCRIPTION_SECTION:") + 1
REPEATED = edit(TINY, "6 2", "6 2 2")


def test_a_denied_note_is_an_error_on_its_line():
    assert check(NO_COLLISIONS, strict=True).valid
    report = check(NO_COLLISIONS, deny=["no-collisions"])
    assert (report.valid, report.errors, report.notes) == (False, 1, ())
    assert found(report) == [("no-collisions", HEADING)]
    assert report.checks[-1][:2] == ("denied-notes", "failed")
    assert not validate(read(NO_COLLISIONS).replace(name="built"), deny="no-collisions").valid


def test_a_denied_warning_fails_its_check_and_can_still_be_fixed():
    report = check(REPEATED, deny=["redundant-enabler"], solvable=True)
    assert (report.valid, report.errors, report.warnings, report.fixable) == (False, 1, 0, 1)
    assert ("enablers", "failed") in [row[:2] for row in report.checks]
    assert report.solvable
    assert check(REPEATED, deny=["duplicate-collision", "no-collisions"]).valid


@pytest.mark.parametrize(
    ("style", "words"),
    [
        ("text", "error[{}]"),
        ("concise", ": error[{}]"),
        ("json", '"rule": "{}",\n          "severity": "error"'),
        ("github", "::error file=cell.txt,line="),
        ("sarif", '"ruleId": "{}",\n          "level": "error"'),
        ("junit", 'type="{}"'),
        ("gitlab", '"severity": "major"'),
    ],
)
@pytest.mark.parametrize(
    ("text", "name"), [(NO_COLLISIONS, "no-collisions"), (REPEATED, "redundant-enabler")]
)
def test_it_shows_as_an_error_in_every_format(save, style, words, text, name):
    result = run("validate", save(text), "--deny", name, "--format", style)
    assert result.exit_code == 1 and words.format(name) in result.stdout
    assert "note[" not in result.output and "warning[" not in result.output
    if style == "sarif":
        [sarif_run] = json.loads(result.stdout)["runs"]
        assert name in [rule["id"] for rule in sarif_run["tool"]["driver"]["rules"]]


def test_a_denied_note_that_could_not_be_checked_does_not_pass():
    text = edit(TINY, "1 2 3", "1 3 2")
    assert check(text, ignore=["start-end"]).valid
    report = check(text, ignore=["start-end"], deny=["huge-time"])
    assert found(report) == [("unchecked", None)] and report.unchecked == ("huge-time",)


def test_nor_does_one_that_another_note_hides():
    export = Export(generated(2, 12))
    export.ivs = [[label, 0] for label, _ in export.ivs]
    report = check(export.text(), deny=["odd-travel-times"])
    assert not report.valid and report.unchecked == ("odd-travel-times",)


def test_a_cause_of_denied_warnings_is_an_error_and_promises_no_more_than_it_cures():
    text = exported(generated(2, 8, clearance=9.0), BUGS["task-index"]["from 0"])
    [cause] = check(text, deny=["collision-unreachable"]).causes
    assert cause.severity == "error" and cause.message.endswith("the file is valid")
    text = text.replace("VERTICES", "COLOUR: red\nVERTICES")
    [cause] = check(text, deny=["collision-unreachable", "unknown-header"]).causes
    assert (
        "is valid" not in cause.message
        and cause.unexplained[0].severity != cause.unexplained[1].severity
    )


def test_settings_deny_and_ignore_notes(save):
    save(NO_COLLISIONS, "cells/a.txt"), save(NO_COLLISIONS, "cells/free.txt")
    save(
        'deny = ["no-collisions"]\n[per-file-ignores]\n"free.txt" = ["no-collisions"]\n',
        "mrsbe.toml",
    )
    files = run_json("validate", "cells")["files"]
    assert [(file["valid"], file["notes"]) for file in files] == [(False, []), (True, [])]
    assert "denied no-collisions" in run("validate", "cells").stdout
    assert run("validate", "cells", "--ignore", "no-collisions").exit_code == 0


def test_the_flag_wins_over_an_ignore_in_the_settings(save):
    save('ignore = ["no-collisions"]\n', "mrsbe.toml")
    assert "note[" not in run("validate", path := save(NO_COLLISIONS)).stdout
    assert run("validate", path, "--deny", "no-collisions").exit_code == 1


def test_an_unknown_name_is_refused(save):
    result = run("validate", save(TINY), "--deny", "no-collision")
    assert result.exit_code == 2 and "did you mean no-collisions?" in result.stderr
    save('deny = ["no-collision"]\n', "mrsbe.toml")
    assert run("validate", "cell.txt").exit_code == 2
    with pytest.raises(ValueError, match="no rule"):
        check(TINY, deny=["nothing"])
