"""Queries of `collide` with `tasks`, `moves` and `all`."""

import json
import random
from itertools import product

import pytest

from mrsbe_cli.files.limits import size_text
from mrsbe_cli.instance.instance import graph_of
from mrsbe_cli.instance.sets import PairSet, least_pairs
from mrsbe_cli.text import label_runs
from tests.helpers import TINY, edit, generated, read, run, run_json
from tests.plain_model import Model

KEYS = ("node1", "robot1", "node2", "robot2", "collides", "possible")


def stays(model, node, robot, other_robot):
    """What one side stands for, as (robot, label, spelling)."""
    robots = [r for r in range(model.robots) if r != other_robot] if robot == "all" else [robot]
    for r, label in product(robots, sorted([*model.v, *model.g])):
        move = "{}:{}".format(*model.g[label][1:]) if label in model.g else None
        if node == label and (robot != "all" or model.visits(r, label)):
            yield r, label, label
        elif model.visits(r, label) and move and node in ("moves", move):
            yield r, label, move
        elif model.visits(r, label) and node in ("all", "tasks" * (label in model.tasks)):
            yield r, label, label


def plain_answer(model, node1, robot1, node2, robot2):
    sides = stays(model, node1, robot1, robot2), stays(model, node2, robot2, robot1)
    for (r1, a, spelled1), (r2, b, spelled2) in product(*sides):
        is_wanted = r1 < r2 or not robot1 == robot2 == "all"
        is_dropped = {"tasks", "moves"} & {node1, node2} and model.share_a_task(a, b)
        if is_wanted and not is_dropped:
            values = (a, r1, b, r2, model.f(a, r1, b, r2), model.is_possible(a, r1, b, r2))
            line = f"{spelled1} {r1} {spelled2} {r2} {str(values[4]).lower()}\n"
            yield line, dict(zip(KEYS, values, strict=True))


def random_side(model, chance, robot):
    iv = chance.choice([iv for iv in model.g if model.g[iv][0] == robot])
    nodes = [chance.choice(list(model.v)), iv, "{}:{}".format(*model.g[iv][1:])]
    return chance.choice([*nodes, "tasks", "moves", "all"]), chance.choice([robot, "all"])


def with_shuffled_ivs(text, chance):
    """Give the IVs other labels, so that the order of the edges is not that of the labels."""
    labels = list(Model(text).g)
    new = dict(zip(map(str, labels), map(str, chance.sample(labels, len(labels))), strict=True))
    rows = [line.split() for line in text.splitlines()]
    for row in rows:
        if len(row) == 3 and row[1] in new:
            row[1] = new[row[1]]
    return "".join(" ".join(row) + "\n" for row in rows)


@pytest.mark.parametrize("seed", range(12))
def test_a_set_equals_the_plain_model(save, monkeypatch, seed):
    chance = random.Random(seed)
    monkeypatch.setattr("mrsbe_cli.instance.sets._BLOCK_PAIRS", chance.choice([7, 100, 10**4]))
    robots, reach = chance.choice([2, 3, 5, 11]), chance.choice([0.4, 0.7, 1.0])
    text = generated(robots, 3 if robots > 5 else 5, seed=seed, reach=reach, layout="random")
    model = Model(text := with_shuffled_ivs(text, chance))
    path = save(text)
    for _ in range(15):
        first, second = chance.sample(range(robots), 2)
        query = (*random_side(model, chance, first), *random_side(model, chance, second))
        if not {"tasks", "moves", "all"} & set(query):
            continue
        expected = list(plain_answer(model, *query))
        result = run("collide", path, *query, "--check")
        assert result.stdout == "".join(line for line, _ in expected), query
        assert result.exit_code == any(entry["collides"] for _, entry in expected)
        impossible = sum(not entry["possible"] for _, entry in expected)
        assert (f"note: {impossible:,} of {len(expected):,} pair" in result.stderr) == bool(
            impossible
        )
        as_json = run("collide", path, *query, "--format", "json").stdout
        assert json.loads(as_json) == {"queries": [entry for _, entry in expected]}
        again = "".join(line.rpartition(" ")[0] + "\n" for line, _ in expected)
        assert run("collide", path, "--batch", "-", input=again).stdout == result.stdout


def test_a_listed_row_for_one_task_is_left_out_of_the_check_too(save):
    path = save(edit(TINY, "5 0 6 1", "5 0 5 1"))
    result = run("collide", path, 5, 0, "tasks", 1, "--check")
    assert (result.stdout, result.exit_code) == ("5 0 6 1 false\n", 0)
    assert run("collide", path, 5, 0, "all", 1, "--check").exit_code == 1


@pytest.mark.parametrize("style", ["text", "json"])
@pytest.mark.parametrize("query", ["all 0 all 1", "moves all moves all"])
def test_an_answer_past_the_limit_is_refused_before_its_first_byte(save, monkeypatch, query, style):
    command = ("collide", save(generated(2, 6)), *query.split(), "--format", style)
    size = len(run(*command).stdout_bytes)
    monkeypatch.setenv("MRSBE_MAX_SIZE", str(size))
    assert len(run(*command).stdout_bytes) == size
    monkeypatch.setenv("MRSBE_MAX_SIZE", str(size - 1))
    result = run(*command)
    assert (result.exit_code, result.stdout) == (2, "")
    assert f"would take {size_text(size)}" in result.stderr and "MRSBE_MAX_SIZE" in result.stderr


@pytest.mark.parametrize("robots", [(0, 2), (1, "all"), ("all", 1), ("all", "all")])
@pytest.mark.parametrize("nodes", list(product(["tasks", "moves", "all"], repeat=2)))
def test_the_count_that_refuses_a_set_never_passes_its_pairs(nodes, robots):
    instance = read(generated(3, 14, reach=0.9))
    query = nodes[0], robots[0], nodes[1], robots[1]
    pairs = sum(block.is_kept.sum() for block in PairSet(instance, *query).blocks())
    least = least_pairs(graph_of(instance), *query)
    assert least == pairs if nodes == ("all", "all") else least <= pairs
    assert least or nodes[1] == "tasks"


def test_a_huge_set_is_refused_before_its_stays_are_listed(save, monkeypatch):
    monkeypatch.delattr("mrsbe_cli.instance.sets.PairSet.__init__")
    monkeypatch.setenv("MRSBE_MAX_SIZE", "100K")
    result = run("collide", save(generated(2, 20)), *["all"] * 4)
    assert (result.exit_code, "MiB or more" in result.stderr) == (2, True)


def test_an_answer_far_past_the_limit_is_not_worked_out(save, monkeypatch):
    monkeypatch.delattr("mrsbe_cli.instance.sets.PairSet.blocks")
    monkeypatch.setenv("MRSBE_MAX_SIZE", "2M")
    result = run("collide", save(generated(2, 20)), "moves", 0, "moves", 1)
    assert (result.exit_code, "MiB or more" in result.stderr) == (2, True)


@pytest.mark.parametrize(
    ("query", "code", "words"),
    [
        ("tasks 0 tasks 0", 2, "robot 0 is named twice"),
        ("tasks 0 tasks 2", 2, "there is no robot 2"),
        ("99 all tasks 1", 2, "there is no node 99"),
        ("4:99 all tasks 1", 2, "there is no node 99"),
        ("13 0 tasks 1", 2, "IV 13 belongs to robot 1"),
        ("4 tasks 5 1", 2, "A robot is one number, or `all`"),
        ("tasks 0", 2, "both sides"),
        ("4 0 task 1", 2, "The words are tasks, moves, all"),
        ("5 0 4 all", 0, "stands for no pair"),
        ("tasks all moves all", 0, "swap the nodes for the rest"),
    ],
)
def test_what_a_set_says_on_standard_error(save, query, code, words):
    result = run("collide", save(TINY), *query.split())
    assert (result.exit_code, words in result.stderr) == (code, True)


@pytest.mark.parametrize("mode", [["--batch", "-"], ["--stream"]])
@pytest.mark.parametrize("query", ["4 0 tasks 1", "all 0 5 1", "4,0,5,all"])
def test_a_word_in_a_batch_or_a_stream_says_where_words_work(save, mode, query):
    assert "only on the command line" in run("collide", save(TINY), *mode, input=query).output


def test_one_node_sums_up_the_sets_of_each_other_robot(save):
    model = Model(text := generated(3, 8, reach=0.6, clearance=1.5))
    path = save(text)
    for node, robot in random.Random(0).sample(model.places(), 40):
        expected = []
        for other in sorted({0, 1, 2} - {robot}):
            tasks, moves = (
                [entry for _, entry in plain_answer(model, node, robot, word, other)]
                for word in ("tasks", "moves")
            )
            free = [entry["node2"] for entry in tasks if not entry["collides"]]
            blocked = sum(entry["collides"] for entry in moves)
            expected.append(
                {"robot": other, "free_tasks": free, "blocked_moves": blocked, "moves": len(moves)}
            )
        assert run_json("collide", path, node, robot)["others"] == expected


def test_runs_of_labels_are_ranges():
    assert label_runs([4, 5, 7, 9, 10, 11, 20]) == "4 5 7 9-11 20"
