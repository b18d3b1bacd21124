"""The commands that answer agree with `validate` on whether a file can be used."""

import random

import pytest

from mrsbe_cli import BuildError, InvalidFileError, read_instance, statistics, verify
from mrsbe_cli.render.reporters import REPORTERS
from tests.cells import cell
from tests.export_bugs import BUGS, exported
from tests.fuzz import mutate
from tests.helpers import TINY, check, edit, found, read, run, stream

ROWS = [(5, 0, 4, 1), (6, 0, 5, 1), (7, 0, 8, 1)]
BY_INDEX = exported(cell([range(4, 10)] * 2, ROWS), BUGS["task-index"]["from 0"])
ROUTES = "0 4 5 1\n2 6 3\n"
LOST_MOVE = edit(TINY, "IV 16 10", None, "6 16 3", "6 15 3", "5 15 3", None)
ANSWERING = [("collide", 4, 0, 5, 1), ("stats",), ("verify", "routes.txt")]


@pytest.mark.parametrize("style", REPORTERS)
def test_a_confirmed_cause_fails_in_every_format(style, save):
    result = run("validate", save(BY_INDEX), "-q", "--format", style)
    assert (result.exit_code, "task-index" in result.stdout) == (1, True)


def test_only_the_name_of_a_cause_lets_its_file_pass():
    assert found(check(BY_INDEX, ignore=["collision-unreachable"]))[0][0] == "task-index"
    report = check(BY_INDEX, ignore=["task-index"])
    assert (report.valid, report.causes, report.warnings > 0) == (True, (), True)


@pytest.mark.parametrize(
    "words",
    [
        ("parse", "cell.txt"),
        ("diff", "cell.txt", "cell.txt"),
        ("plot", "cell.txt", "-o", "cell.html"),
        ("subset", "cell.txt", "--drop-robots", 1, "-o", "part.txt"),
    ],
)
def test_commands_that_go_on_name_a_cause_that_breaks_no_rule(words, save):
    save(BY_INDEX)
    result = run(*words)
    assert (result.exit_code, "cause[task-index]" in result.stderr) == (0, True)


def test_a_needless_row_stays_a_warning():
    assert check(edit(TINY, "4 0 5 1", "4 0 5 1\n6 0 4 1")).valid


def test_ignored_enabler_rows_are_joined_and_never_fixed():
    text = edit(TINY, "5 4 6", "5 4\n5 6")
    assert check(text).fixable == 0
    assert read_instance(stream(text), ignore=["enabler-rows"]).enablers(5) == [4, 6]


@pytest.mark.parametrize("words", ANSWERING)
def test_a_wanted_fault_needs_ignore(words, save):
    save(ROUTES, "routes.txt")
    command = words[0], save(LOST_MOVE), *words[1:]
    refused = run(*command)
    assert (refused.exit_code, refused.stdout) == (1, "")
    assert "add --ignore iv-count" in refused.stderr
    assert run(*command, "--ignore", "iv-count").exit_code == 0
    assert run("parse", "cell.txt").exit_code == run("diff", "cell.txt", "cell.txt").exit_code == 0


def test_the_functions_take_ignore_too():
    for call in (
        read_instance,
        statistics,
        lambda source, **how: verify(source, stream(ROUTES), **how),
    ):
        with pytest.raises(InvalidFileError, match="iv-count"):
            call(stream(LOST_MOVE))
        assert call(stream(LOST_MOVE), ignore=["iv-count"])
    matrices = [read(LOST_MOVE).travel_times(robot) for robot in (0, 1)]
    with pytest.raises(BuildError, match="iv-count"):
        read(TINY).replace(travel_times=matrices)
    assert read(TINY).replace(travel_times=matrices, ignore=["iv-count"]).intermediate_nodes == 9
    with pytest.raises(BuildError, match="task-index"):
        read(BY_INDEX).replace(name="again")


def test_rows_without_a_clear_meaning_cannot_be_ignored(save):
    result = run("stats", save(edit(TINY, "4 8 5", "4 99 5")), "--ignore", "unknown-node")
    assert (result.exit_code, "does not apply here" in result.stderr) == (1, True)


@pytest.mark.parametrize(("row", "code"), [("5 1 4 0", 0), ("4 1 5 1", 1)])
def test_a_reversed_collision_loses_nothing_but_one_with_itself_does(row, code, save):
    assert run("collide", save(edit(TINY, "4 0 5 1", row)), 4, 0, 5, 1).exit_code == code


@pytest.mark.parametrize("seed", range(3))
def test_nothing_answers_from_a_file_that_validate_fails(seed, save):
    chance, refused = random.Random(seed), 0
    save(ROUTES, "routes.txt")
    for _ in range(40):
        data = mutate(chance.choice([TINY, LOST_MOVE, BY_INDEX]).encode(), chance)
        if {rule for rule, _ in found(check(data))} - {"collision-order", "node-order"}:
            refused += 1
            for command, *rest in ANSWERING:
                assert run(command, save(data), *rest).exit_code != 0, data
    assert refused > 20
