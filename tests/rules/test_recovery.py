"""One fault, one finding; and all independent faults in one run."""

import re

import pytest

from tests.fuzz import model_verdict
from tests.helpers import PARTIAL, TINY, check, edit, found, generated
from tests.plain_model import HEADINGS


def slips(line):
    words = line.split()
    yield from ([], [line, line], ["hello there"], [" ".join(words[::-1])])
    for at in range(len(words)):
        for word in ("x", "0", "1", "2", "3", "5", "7", "9", "99999", ""):
            yield [" ".join([*words[:at], word, *words[at + 1 :]])]
        yield [" ".join(words[:at]), " ".join(words[at:])]
    if ":" in line:
        yield from ([heading] for heading in HEADINGS)


@pytest.mark.parametrize("at", range(TINY.count("\n")))
def test_a_single_slip_gets_the_models_verdict_and_three_errors_at_most(at):
    lines = TINY.splitlines()
    for replacement in slips(lines[at]):
        text = "\n".join([*lines[:at], *replacement, *lines[at + 1 :], ""])
        report, model = check(text), model_verdict(text.encode())
        assert len(found(report)) <= 3, replacement
        assert model is None or report.valid == bool(model), replacement


@pytest.mark.parametrize(
    ("old", "new", "rule", "column"),
    [
        # 7 is the first label, and 2 the first robot, past the last.
        ("4 8 5", "7 8 5", "node-kind", 1),
        ("4 8 5", "4 8 7", "node-kind", 5),
        ("4 8 5", "4 8 17", "unknown-node", 5),
        ("4 0 5 1", "4 0 7 1", "node-kind", 5),
        ("4 0 5 1", "4 0 5 2", "robot-range", 7),
        ("5 4 6", "7 4 6", "node-kind", 1),
        ("5 4 6", "5 7", "node-kind", 3),
        ("4 10 1", "4 10 0", "edge-endpoint", 6),
        ("4 10 1", "4 10 3", "edge-endpoint", 6),
        ("0 7 4", "1 7 4", "edge-endpoint", 1),
        ("0 7 4", "2 7 4", "edge-endpoint", 1),
    ],
)
def test_a_wrong_number_is_blamed_alone(old, new, rule, column):
    line = TINY.splitlines().index(old) + 1
    findings = check(edit(TINY, old, new)).findings
    assert [(f.rule, f.line, f.column) for f in findings] == [(rule, line, column)]


def test_a_mistyped_end_is_blamed_for_the_edges_that_it_would_need():
    [finding] = check(re.sub(r"(?m)^(4 \d+) 5$", r"\1 27", PARTIAL, count=1)).findings
    assert (finding.rule, finding.source.split()[::2]) == ("iv-count", ["4", "27"])
    assert "only edge at task 27" in finding.notes[0]


def test_many_robots_that_lack_edges_get_one_finding():
    findings = check(generated(4, 8, reach=0.5), full_reach=True).findings
    assert [finding.message[:13] for finding in findings] == ["4 robots lack"]


def test_a_deleted_v_line_does_not_blame_its_edges():
    report = check(re.sub(r"\nV 15 .*", "", PARTIAL))
    assert found(report) == [("vertex-count", 2)]
    assert report.findings[0].notes == ("no V line has the label 15",)


def test_independent_faults_show_in_one_run():
    text = edit(
        TINY, "IV 9 11", "IV 9 x", "6 13 5", "6 13 6", "4 0 5 1", "5 1 4 0", "0 0 1", "0 0 2"
    )
    expected = [("syntax", 16), ("edge-endpoint", 33), ("collision-order", 38), ("start-end", 45)]
    assert found(check(text)) == expected


NEGATIVE_TIMES = re.sub(r"(?m)^(IV \d+) ", r"\1 -", generated(2, 10))


def test_a_repeated_slip_is_folded_with_its_total():
    report = check(NEGATIVE_TIMES)
    assert [finding.occurrences for finding in report.findings] == [1, 1, 218]
    assert report.errors == 220
    assert "220 in all" in report.findings[-1].message


@pytest.mark.parametrize("most", [0, 1, 7, 220])
def test_max_findings_changes_the_list_and_not_the_verdict(most):
    report = check(NEGATIVE_TIMES, max_findings=most)
    assert (len(report.findings), report.errors, report.valid) == (most, 220, False)


def test_an_error_is_kept_before_an_earlier_warning():
    text = edit(TINY, "NAME: tiny", "NAME:  tiny", "0 0 1", "0 0 2")
    assert found(check(text, max_findings=1)) == [("start-end", 45)]


def test_lines_and_columns_are_those_of_the_users_file():
    text = "# one\r\n\r\n" + edit(TINY, "4 0 5 1", "\n# two\r\t5  1 4 0")
    error = check(text.encode("utf-16")).findings[-1]
    assert (error.rule, error.line, error.column) == ("collision-order", 42, 5)


def test_an_unknown_rule_cannot_be_ignored():
    with pytest.raises(ValueError, match="no rule 'sintax'"):
        check(TINY, ignore=["sintax"])


def test_fuzzed_cut_in_the_middle_of_a_line():
    assert found(check(TINY[: TINY.index("4 0 5 1") + 4])) == [("section", 38)]


def test_fuzzed_more_robots_than_the_vertices_allow():
    text = generated(1, 1).replace("\nCOLLISION", "\nROBOT: 1\nCOLLISION") + "1 2 3\n"
    assert found(check(text)) == [("vertex-count", 2)]


def test_fuzzed_spellings_of_a_second_instance_are_not_reported():
    findings = check(TINY + TINY.replace("\n", "\r\n")).findings
    assert [(finding.rule, finding.line) for finding in findings] == [("section", 47)]


def test_no_schedule_is_not_claimed_on_a_wrong_numbering():
    stuck = edit(TINY, "4 0 5 1", "0 0 2 1")
    renumbered = edit(stuck, "1 2 3", "1 1 1")
    assert "no-schedule" in dict(found(check(stuck)))
    assert list(dict(found(check(renumbered)))) == ["start-end"]
    assert "no-schedule" in check(renumbered).unchecked
    assert "no-schedule" in dict(found(check(renumbered, ignore=["start-end"])))
