"""Obstructions are proved or got around, and what stays undecided says so."""

import os
import random
from collections import Counter
from contextlib import suppress
from pathlib import Path

import pytest

from mrsbe_cli import verify
from mrsbe_cli.errors import BuildError
from mrsbe_cli.instance.instance import graph_of
from mrsbe_cli.search import existence
from mrsbe_cli.search.engine import Budget, OutOfSteps
from mrsbe_cli.search.obstruction import Places, find_obstruction
from tests import exhaustive
from tests.cells import cell, random_cell
from tests.helpers import TINY, check, read, run
from tests.obstructed import KINDS, planted
from tests.plain_model import Model

SEEDS = range(int(os.environ.get("MRSBE_TEST_SEEDS", "3")))


def small_cases(seed):
    chance = random.Random(seed)
    for _ in range(50):
        yield random_cell(chance, chance.choice([2, 3]), chance.choice([2, 3, 4]), 0.35)
        yield planted(chance.choice(KINDS), chance, chance.choice([2, 2, 3]), chance.choice([3, 4]))


def only(monkeypatch, *attempts):
    monkeypatch.setattr(existence, "_attempts", lambda graph: attempts)


@pytest.mark.parametrize("seed", SEEDS)
def test_proofs_and_plans_agree_with_trying_everything(seed, monkeypatch):
    only(monkeypatch, existence._plan)
    monkeypatch.setenv("MRSBE_MAX_STEPS", "20000")
    seen = Counter()
    for text in small_cases(seed):
        exists, _ = exhaustive.solve(model := Model(text))
        with suppress(OutOfSteps):
            is_proved = find_obstruction(Places(graph_of(read(text)), Budget())) is not None
            assert not (exists and is_proved), text
            seen[exists, is_proved] += 1
        if exists:
            report = check(text, solvable=True)
            assert report.solvable is not False, text
            assert not report.witness or exhaustive.is_valid(model, report.witness), text
            seen["found"] += bool(report.witness)
    assert seen["found"] > 0.9 * seen[True, False] and seen[False, True]


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.__name__)
@pytest.mark.parametrize("seed", SEEDS)
def test_a_planted_obstruction_is_decided_in_a_tenth_of_the_steps(kind, seed, monkeypatch):
    monkeypatch.setenv("MRSBE_MAX_STEPS", "200000")
    text = planted(kind, random.Random(seed), 2 + seed * 2 % 5, 40)
    report = check(text, solvable=True)
    assert report.solvable is not None
    assert report == check(text, solvable=True)
    assert not report.solvable or verify(read(text), report.witness)


def only_on(task, robot, other, allowed, nodes):
    rows = ((task, robot, node, other) for node in nodes if node not in allowed)
    return [row if robot < other else (*row[2:], *row[:2]) for row in rows]


OF_ROBOT_1, OF_ROBOT_2 = [2, 3, 7, 8], [4, 5, 9]
PROOFS = {
    "task 8 needs task 6 to be left first": (only_on(6, 0, 1, [8], OF_ROBOT_1), {8: [6]}),
    "robot 1 stays on its enabler": (only_on(6, 0, 1, [8], OF_ROBOT_1), {6: [8]}),
    "collide with one another": (
        [*only_on(6, 0, 1, [8], OF_ROBOT_1), *only_on(6, 0, 2, [9], OF_ROBOT_2), (8, 1, 9, 2)],
        {},
    ),
    "task 7 must be done before robot 1 reaches its terminal": (
        only_on(6, 0, 1, [3], OF_ROBOT_1),
        {7: [6]},
    ),
    "task 6 must be done before robot 1 leaves its start": (
        only_on(6, 0, 1, [2], OF_ROBOT_1),
        {6: [7]},
    ),
}


@pytest.mark.parametrize("words", PROOFS)
def test_each_proof_gives_its_reasons(words, monkeypatch):
    text = cell([[6], [7, 8], [9]], *PROOFS[words])
    assert not exhaustive.solve(Model(text))[0]
    only(monkeypatch, existence._prove)
    [finding] = check(text, solvable=True).findings
    assert (finding.rule, words in finding.message) == ("no-schedule", True), finding.message


def test_plain_validate_follows_a_chain_and_so_does_building():
    rows, enablers = PROOFS["task 8 needs task 6 to be left first"]
    text = cell([[6], [7, 8], [9]], rows, enablers)
    [finding] = check(text).findings
    assert "robot 0 can be on task 6 only while robot 1 is on task 8" in finding.message
    assert finding.source == "6 0 2 1"
    with pytest.raises(BuildError, match="no-schedule"):
        read(cell([[6], [7, 8], [9]])).replace(collisions=rows, enablers=enablers)


def test_trying_everything_finds_a_schedule_or_runs_out_of_steps(monkeypatch):
    only(monkeypatch)
    text = cell([[4, 5], [6, 7]], [(4, 0, 7, 1)], {5: [6], 6: [4], 7: [5, 6]})
    assert exhaustive.is_valid(Model(text), check(text, solvable=True).witness)
    monkeypatch.setenv("MRSBE_MAX_STEPS", "120")
    report = check(text, solvable=True)
    assert (report.solvable, report.findings[0].rule) == (None, "undecided")


@pytest.mark.parametrize("options", [[], ["-q"], ["-q", "--ignore", "undecided"]])
def test_an_undecided_file_says_so_on_its_verdict_line(options, save, monkeypatch):
    monkeypatch.setenv("MRSBE_MAX_STEPS", "1")
    for paths in ([save(TINY)], [save(TINY), save(TINY, "b.txt")]):
        result = run("validate", "--solvable", *paths, *options)
        [line] = [line for line in result.stdout.splitlines() if line.startswith("cell.txt: ")]
        assert (result.exit_code, "undecided whether a schedule exists" in line) == (2, True)
    assert "[undecided]" in run("validate", "--solvable", "-q", "--format=concise", *paths).stdout


def test_a_witness_that_cannot_be_written_is_exit_2(save, monkeypatch):
    monkeypatch.setenv("MRSBE_MAX_STEPS", "1")
    result = run("validate", save(TINY), "--witness", save("old", "w.txt"))
    assert (result.exit_code, Path("w.txt").read_text()) == (2, "old")
    assert "from an earlier run" in result.stderr


def test_a_long_search_reports_its_progress():
    calls = []
    budget = Budget(5000, progress=lambda *call: calls.append(call))
    share = budget.share(1)
    for _ in range(1500):
        share.spend(3)
    assert calls == [(3, 5000), (1002, 5000), (2001, 5000), (3003, 5000), (4002, 5000)]
