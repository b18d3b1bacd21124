"""Files that once passed, or might."""

import random

import pytest

from mrsbe_cli import verify
from mrsbe_cli.rules import RULES
from tests import fuzz
from tests.cells import cell
from tests.helpers import TINY, check, edit, found, read, run, run_json, stream
from tests.schedule.test_verify import ROUTES, TEXT

BOXED = [(4, 0, node, 1) for node in (2, 3, 5)]
UNSOLVABLE = {
    "the starts of robots 0 and 1 collide": cell([[4], [5]], [(0, 0, 2, 1)]),
    "the terminals of robots 0 and 1 collide": cell([[4], [5]], [(1, 0, 3, 1)]),
    "task 4 can never be done": cell([[4], [5]], BOXED),
    "task 5 can never be done": cell([[4], [5]], [(node, 0, 5, 1) for node in (0, 1, 4)]),
    ", robot 1 collides there with robot 0": cell(
        [[4], [4]], [(4, 0, 2, 1), (4, 0, 3, 1), (0, 0, 4, 1), (1, 0, 4, 1)]
    ),
}


@pytest.mark.parametrize("words", UNSOLVABLE)
def test_what_needs_no_search_is_found_by_default(words, save):
    text = UNSOLVABLE[words]
    [finding] = check(text).findings
    assert (finding.rule, words in finding.message) == ("no-schedule", True)
    assert finding.line == text.splitlines().index("COLLISION_DESCRIPTION_SECTION:") + 2
    for command in (["parse"], ["stats", "--ignore", "no-schedule"]):
        assert run(command[0], save(text), *command[1:]).exit_code == 0


@pytest.mark.parametrize(
    "text",
    [
        *(cell([[4], [5]], BOXED[:at] + BOXED[at + 1 :]) for at in range(3)),
        cell([[4], [5]], [*BOXED[:2], BOXED[0]]),
        cell([[4], [4, 5]], BOXED),
        cell([[4], [5]], [(0, 0, 3, 1)]),
        cell([[4], [5]], [(2, 0, 0, 1), (*BOXED[0][:2], 0, 1), *BOXED[1:]]),
    ],
)
def test_a_near_miss_has_a_schedule(text):
    assert check(text).valid
    assert check(text, solvable=True).solvable


HIDDEN = {
    "iv-count": ("syntax", edit(TINY, "ROBOT: 1", "ROBOT: 1 left", "4 8 5", None, "IV 8 11", None)),
    "collision-order": ("syntax", edit(TINY, "4 0 5 1", "5 1 4 O")),
    "unused-iv": ("unknown-node", edit(TINY, "4 8 5", "4 80 5")),
    "unreachable-task": ("robot-range", edit(TINY, "ROBOT: 1", "ROBOT: 2")),
    "vertex-count": ("duplicate-node", edit(TINY, "V 6 3 0 100", "V 5 3 0 100")),
    "never-enabled": ("unknown-node", edit(TINY, "5 4 6", "5 60")),
    "start-end": ("section", TINY.partition("START_END")[0]),
    "edge-endpoint": ("section", TINY + TINY),
}


@pytest.mark.parametrize("rule", HIDDEN)
def test_a_rule_that_an_ignored_fault_hides_is_named(rule, save):
    ignored, text = HIDDEN[rule]
    report = check(text, ignore=[ignored])
    assert rule in report.unchecked
    assert ([name for name, _ in found(report)], report.valid) == (["unchecked"], False)
    assert not check(text, ignore=[ignored, "unchecked"])
    result = run("validate", save(text), "--ignore", ignored)
    assert (result.exit_code, rule in result.stdout, "  ? " in result.stdout) == (1, True, True)
    assert rule in run_json("validate", save(text), "--ignore", ignored)["files"][0]["unchecked"]


def test_an_ignored_fault_that_hides_nothing_leaves_the_file_valid():
    loop = edit(TINY, "IV 16 10", "IV 16 10\nIV 17 1", "4 8 5", "4 8 5\n4 17 4")
    report = check(loop, ignore=["edge-endpoint"])
    assert (report.valid, report.unchecked) == (True, ())
    assert ("edges", "ignored") in [row[:2] for row in report.checks]


@pytest.mark.slow
def test_ignoring_the_faults_of_a_file_never_hides_a_lost_edge():
    chance, base = random.Random(0), edit(TINY, "4 8 5", None, "IV 8 11", None).encode()
    passed = 0
    for _ in range(600):
        data = fuzz.mutate(base, chance)
        rules = {rule for rule, _ in found(check(data))}
        assert not check(data, ignore=rules - {"iv-count"}), data
        passed += check(data, ignore=RULES).valid
    assert passed


CONFLICT = "<<<<<<< HEAD\n{0}\n=======\n{0}\n>>>>>>> theirs"


@pytest.mark.parametrize("line", ["NAME: tiny", "ROBOTS: 2", "IV 8 11", "4 8 5", "5 4 6", "1 2 3"])
@pytest.mark.parametrize("markers", [CONFLICT, ">>>>>>> theirs\n{0}", "||||||| base\n{0}"])
def test_merge_conflict_markers_are_named_once(line, markers):
    report = check(edit(TINY, line, markers.format(line)), ignore=["syntax"])
    [finding] = report.findings
    assert ("merge-conflict" in finding.message, report.valid) == (True, False)
    assert finding.line == TINY.splitlines().index(line) + 1


@pytest.mark.parametrize("line", ["Robot: 0", "4 : 11", "3 : 121"])
def test_merge_conflict_markers_in_a_schedule(line):
    [finding] = verify(read(TINY), stream(edit(TEXT, line, CONFLICT.format(line)))).findings
    assert "merge-conflict" in finding.message


def test_an_underlined_title_is_no_conflict():
    assert check(f"My cell\n=======\n{TINY}").valid
    assert "merge-conflict" in check(edit(TINY, "4 8 5", "=======\n4 8 5")).findings[0].message


def test_a_result_is_true_only_if_it_is_valid():
    assert [bool(check(text)) for text in (TINY, TINY[:200], "")] == [True, False, False]
    assert [bool(verify(read(TINY), routes)) for routes in (ROUTES, ROUTES[:1])] == [True, False]


def test_a_boxed_in_task_points_at_its_own_collisions_only():
    text = cell([[4], [5]], [(0, 0, 5, 1), *BOXED])
    first = text.splitlines().index("4 0 2 1") + 1
    [finding] = check(text).findings
    assert finding.line == first
    assert f"lines {first}, {first + 1}, {first + 2} against" in finding.help


def test_no_schedule_is_promised_for_a_file_whose_meaning_is_in_doubt():
    report = check(edit(TINY, "0 0 1", "0 0 2"), solvable=True, ignore=["start-end"])
    assert (report.solvable, [f.rule for f in report.findings]) == (None, ["undecided"])
