"""A report that goes to a file still tells the job's log what to do."""

import json
import re
from xml.etree import ElementTree

import pytest

from tests.helpers import SAMPLES, TINY, edit, run

REVERSED = edit(TINY, "4 0 5 1", "5 1 4 0")


@pytest.mark.parametrize("style", ["junit", "sarif", "gitlab"])
def test_the_log_has_findings_notes_skipped_files_and_totals(style, save):
    save(edit(TINY, "V 4 1 0 100", "V 4 1 0 0"), "a.txt"), save(REVERSED, "b.txt")
    save("Made in May.\n", "about.md")
    log = run("validate", ".", "--format", style).stderr
    for words in (
        "b.txt:38:3: error[coll",
        "help: the lower",
        "note[zero",
        "about.md",
        "1 invalid",
    ):
        assert words in log
    quiet = run("validate", ".", "-q", "--format", style).stderr
    assert len(quiet.splitlines()) == 2


def test_the_log_names_every_failed_file_and_stays_short(save):
    broken = edit(REVERSED, "5 0 6 1", "6 1 5 0x", "4 8 5", "4 8", "1 2 3", "1 3 2", "6 2", "6 2 2")
    names = [save(broken, f"{number}.txt") for number in range(12)]
    log = run("validate", *names, "--format", "junit").stderr
    assert log.count("error[") == 10 * 3 + 2 and "11.txt has 4 more findings" in log


def test_a_junit_case_has_its_file_and_the_help(save):
    output = run("validate", save(REVERSED, "cells/a.txt"), "--format", "junit").stdout
    case = ElementTree.fromstring(output).find(".//testcase")
    assert case.get("file") == "cells/a.txt" and "help: the lower" in case[0].text


def test_a_code_quality_report_has_unique_fingerprints_that_survive_a_move(save):
    def results(text):
        save(text, "cells/a.txt"), save(text, "cells/b.txt")
        return json.loads(run("validate", "./cells", "--format", "gitlab").stdout)

    text = edit(REVERSED, "5 0 6 1", "5 0 6 1\n5 0 6 1\n5 0 6 1")
    before = results(text)
    assert before[0] | {"fingerprint": "", "description": ""} == {
        "description": "",
        "check_name": "collision-order",
        "fingerprint": "",
        "severity": "major",
        "location": {"path": "cells/a.txt", "lines": {"begin": 38}},
    }
    after = results(edit(text, "IV 16 10", "IV 16 10\nIV 17 1", "0 7 4", "0 7 4\n0 17 1"))
    fingerprints = [result["fingerprint"] for result in before]
    assert fingerprints == [result["fingerprint"] for result in after]
    assert (len(set(fingerprints)), after[0]["location"]["lines"]["begin"]) == (6, 40)
    assert results(TINY) == []


@pytest.mark.parametrize(
    ("arguments", "is_for_people"),
    [
        ("validate cell.txt", True),
        ("stats cell.txt", True),
        ("diff cell.txt cell.txt", True),
        ("validate cell.txt --format concise", False),
        ("validate cell.txt --format github", False),
        ("validate cell.txt --diff", False),
        ("stats cell.txt --format json", False),
        ("stats cell.txt --format csv", False),
        ("collide cell.txt 4 0 5 1", False),
        ("collide cell.txt 4 0", False),
        ("collide cell.txt all 0 all 1", False),
        ("fmt cell.txt", False),
    ],
)
def test_forced_colour_changes_nothing_else(arguments, is_for_people, save, monkeypatch):
    save(REVERSED)
    plain = run(*arguments.split()).stdout
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "dumb")
    forced = run(*arguments.split()).stdout
    assert (forced != plain, re.sub(r"\x1b\[[\d;]*m", "", forced)) == (is_for_people, plain)
    monkeypatch.setenv("NO_COLOR", "1")
    assert run(*arguments.split()).stdout == plain


def test_the_log_gives_a_cause_in_place_of_its_symptoms(save):
    path = save((SAMPLES / "broken" / "labels_from_1.txt").read_text())
    log = run("validate", path, "--format", "junit").stderr
    assert "cause[labels-from-1]" in log and "error[" not in log and "more finding" not in log


def test_the_log_starts_with_the_invalid_files(save):
    save(edit(TINY, "6 2", "6 2 2"), "a.txt"), save(REVERSED, "b.txt")
    log = run("validate", "a.txt", "b.txt", "--format", "junit").stderr
    assert log.index("b.txt:38") < log.index("a.txt:43")
