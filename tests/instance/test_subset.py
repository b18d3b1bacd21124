"""`Instance.subset` against a plain model, and the command around it."""

import csv
import lzma
import random
from pathlib import Path

import numpy as np
import pytest

from mrsbe_cli import ArgumentError, QueryError, StrandedError, read_instance, validate
from tests.cells import cell
from tests.helpers import TINY, check, edit, formatted, read, run, run_json
from tests.random_cells import PlainCell, random_cell


def possible_tasks(plain, robots, tasks):
    """Let robots walk along their edges, into enabled tasks, until nothing changes."""
    visited = {(robot, 2 * robot) for robot in robots}
    while True:
        left = {node for _, node in visited}
        more = {
            (robot, head)
            for robot, tail, head in plain.moves
            if (robot, tail) in visited and head in tasks
            if not plain.enablers[head] or left & plain.enablers[head]
        }
        if more <= visited:
            return left & tasks
        visited |= more


def random_choice(seed):
    chance = random.Random(seed)
    plain = random_cell(chance)
    robots = set(chance.sample(range(plain.robots), chance.randint(1, plain.robots)))
    tasks = set(chance.sample(plain.tasks, chance.randint(1, len(plain.tasks))))
    return chance, plain, robots, tasks


@pytest.mark.parametrize("first_seed", range(0, 400, 50))
def test_a_subset_equals_the_plain_model(first_seed):
    outcomes = set()
    for seed in range(first_seed, first_seed + 50):
        _, plain, robots, tasks = random_choice(seed)
        instance, possible = plain.instance(), possible_tasks(plain, robots, tasks)
        outcomes.add(possible == tasks)
        if possible != tasks:
            with pytest.raises(StrandedError) as caught:
                instance.subset(robots=robots, tasks=tasks)
            assert list(caught.value.tasks) == sorted(tasks - possible)
        if not possible:
            with pytest.raises(QueryError, match="no task is left"):
                instance.subset(robots=robots, tasks=tasks, drop_stranded=True)
            continue
        subset = instance.subset(robots=robots, tasks=tasks, drop_stranded=True)
        expected, robot_map, node_map = plain.relabelled(sorted(robots), sorted(possible))
        assert PlainCell.of(subset.instance) == expected
        assert (subset.robot_map, subset.node_map) == (robot_map, node_map)
        assert validate(subset.instance).valid and subset.instance.first_error is None
        ivs = sorted(subset.instance.edge_table()["iv"])
        assert ivs == list(range(len(node_map), len(node_map) + len(expected.moves)))
    assert outcomes == {True, False}


@pytest.mark.parametrize("first_seed", range(0, 400, 50))
def test_added_tasks_save_all_that_can_be_saved_and_none_is_needless(first_seed):
    additions = 0
    for seed in range(first_seed, first_seed + 50):
        chance, plain, robots, tasks = random_choice(seed)
        banned = {task for task in set(plain.tasks) - tasks if chance.random() < 0.3}
        saved = tasks & possible_tasks(plain, robots, set(plain.tasks) - banned)
        if not saved:
            continue
        subset = plain.instance().subset(
            robots=robots, tasks=tasks, drop_tasks=banned, with_enablers=True, drop_stranded=True
        )
        added = set(subset.added)
        additions += len(added)
        assert added.isdisjoint(banned | tasks) and set(subset.stranded) == tasks - saved
        assert possible_tasks(plain, robots, tasks | added) == saved | added
        for task in added:
            assert not saved <= possible_tasks(plain, robots, tasks | added - {task})
    assert additions


CHAIN = cell([[2, 3, 4, 5, 6]], [], {2: [0], 3: [2], 4: [3], 5: [0], 6: [4, 5]})


def test_the_shorter_chain_is_added():
    instance = read(CHAIN)
    assert instance.subset(tasks=[6], with_enablers=True).added == (5,)
    assert instance.subset(tasks=[6], drop_tasks=[5], with_enablers=True).added == (2, 3, 4)


def test_each_reason_is_told_and_nothing_is_written(save):
    reaches = {0: [6, 7, 8, 9], 1: [10, 11], 2: [12]}
    enablers = {6: [0], 7: [0], 8: [7], 9: [8], 10: [2], 11: [6], 12: [4]}
    plain = PlainCell.with_reach(reaches, enablers)
    flags = (
        "subset",
        save(plain.text()),
        "--drop-robots",
        2,
        "--drop-tasks",
        "7,10",
        "-o",
        "out.txt",
    )
    result = run(*flags, "--map", "map.csv")
    assert result.exit_code == 1 and [path.name for path in Path().iterdir()] == ["cell.txt"]
    assert "task 8: all its enablers are gone" in result.stdout
    assert "--drop-stranded" in result.stdout and "--with-enablers" not in result.stdout
    assert [tuple(entry.values()) for entry in run_json(*flags)["stranded"]] == [
        (8, "enablers-gone"),
        (9, "enablers-stranded"),
        (11, "no-first-task"),
        (12, "unreached"),
    ]
    assert "dropped 4 tasks" in run(*flags, "--drop-stranded").stdout
    assert read_instance("out.txt").tasks == 1


@pytest.mark.parametrize(
    "words", [["2,3,5-6"], ["2 3 5 to 6"], ["2", "3", "5-6"], ["2,", "3", "--tasks", "5,6"]]
)
def test_a_list_may_be_pasted(save, words):
    result = run("subset", "--tasks", *words, save(CHAIN), "-o", "out.txt.xz", "--map", "map.csv")
    assert (result.exit_code, result.stdout) == (0, "out.txt.xz: 1 of 1 robot, 4 of 5 tasks\n")
    assert check(lzma.decompress(Path("out.txt.xz").read_bytes()), strict=True).valid
    rows = [",".join(row) for row in csv.reader(Path("map.csv").read_text().splitlines())]
    assert rows[:4] == ["kind,old,new", "robot,0,0", "start,0,0", "terminal,1,1"]
    assert rows[4:] == ["task,2,2", "task,3,3", "task,5,4", "task,6,5"]


@pytest.mark.parametrize(
    ("flags", "why"),
    [
        (["--tasks", "4-99999999999999"], "there is no task 7"),
        (["--drop-tasks", "2"], "robot 1's start (node 2) is no task"),
        (["--robots", "2"], "robot 2"),
        (["--drop-robots", "0-1"], "no robot is left"),
        (["--tasks", "4", "--drop-tasks", "4"], "no task is left"),
        (["--tasks", "6-4"], "backwards"),
        (["--tasks", "4;5"], "not a label"),
        (["-o", "cell.txt"], "also an input"),
        (["-o", "a.txt", "--map", "cell.txt"], "also an input"),
        (["-o", "a.txt", "--map", "./a.txt"], "two different files"),
        (["-o", "a.txt", "--map", "absent/map.csv"], "cannot write"),
        (["-o", "absent/a.txt", "--map", "map.csv"], "cannot write"),
        (["--format", "json"], "needs files"),
    ],
)
def test_what_cannot_be_done_is_exit_2_and_writes_nothing(save, flags, why):
    result = run("subset", save(TINY), *flags)
    assert (result.exit_code, result.stdout) == (2, "") and why in result.stderr
    assert [path.read_text() for path in Path().iterdir()] == [TINY]


def test_a_piped_input_is_not_replaced(save):
    result = run("subset", "-", "--drop-tasks", 6, "-o", save(TINY), input=TINY)
    assert result.exit_code == 2 and Path("cell.txt").read_text() == TINY


def test_keeping_everything_gives_the_same_text(save):
    text = edit(TINY, "V 0 0 0 1", "V 0 0.10 0.12345678901234567891 1")
    result = run("subset", save(text), "--robots", "0-1")
    assert result.stdout.encode() == formatted(text) and "2 of 2 robots" in result.stderr


def test_a_subset_that_has_no_schedule_is_not_passed_off_as_valid(save):
    # Robot 1 is in the way of task 4 at both its depots, and can step aside only to task 5.
    text = cell([[4], [5]], [(4, 0, 2, 1), (4, 0, 3, 1)], {})
    assert check(text).valid
    assert read(text).subset(drop_tasks=[5]).instance.first_error.rule == "no-schedule"
    result = run("subset", save(text), "--drop-tasks", 5, "-o", "out.txt")
    assert result.exit_code == 1 and "out.txt is written, but not valid" in result.stderr


@pytest.mark.parametrize("tasks", ["45", 4, [4.0], np.array([True, False])])
def test_only_whole_numbers_are_labels(tasks):
    with pytest.raises(ArgumentError):
        read(TINY).subset(tasks=tasks)
