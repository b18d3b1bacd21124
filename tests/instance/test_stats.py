from collections import Counter

import pytest
from hypothesis import given

from mrsbe_cli import statistics, verify
from tests.cells import cell
from tests.helpers import TINY, edit, generated, read, run, some_schedule, spaced_once
from tests.plain_model import Model
from tests.strategies import instances


def test_the_figures_of_the_tiny_sample():
    stats = statistics(read(TINY))
    assert (stats.intermediate_nodes, stats.collisions, stats.shared_tasks) == (10, 2, 1)
    assert stats.enabler_depth == 2
    assert stats.service_time == (100, 100, 100)
    assert stats.travel_time == (10, 12.6, 21)
    assert stats.per_robot == ((0, 2, 1, 5), (1, 2, 1, 5))
    assert stats.per_robot_pair == ((0, 1, 2, 0.5),)


@given(instances().filter(lambda text: text != TINY))
def test_no_schedule_beats_the_bound(text):
    instance = read(text)
    verdict = verify(instance, some_schedule(text))
    assert verdict.valid
    assert 0 < verdict.lower_bound <= verdict.makespan


def test_there_is_no_depth_if_a_task_is_never_enabled():
    assert statistics(read(edit(TINY, "5 4 6", "5 5"))).enabler_depth is None


def test_one_robot_has_no_pairs():
    assert statistics(read(generated(1, 2))).per_robot_pair == ()


def test_density_counts_each_pair_of_tasks_in_reach_once():
    extra = "4 0 5 1\n4 0 5 1\n0 0 5 1\n4 0 3 1\n6 0 5 1\n4 0 6 1\n5 0 5 1"
    assert statistics(read(edit(TINY, "4 0 5 1", extra))).per_robot_pair == ((0, 1, 8, 1.0),)
    assert statistics(read(edit(TINY, "4 0 5 1", "4 0 5 1\n4 0 5 1"))).per_robot_pair == (
        (0, 1, 3, 0.5),
    )


@pytest.mark.parametrize("slice_rows", [2, 20, 1 << 16])
def test_pairs_add_up_across_slices(slice_rows, monkeypatch):
    monkeypatch.setattr("mrsbe_cli.arrays._SLICE_ROWS", slice_rows)
    text = generated(3, 8)
    expected = Counter((first, second) for _, first, _, second in Model(text).collisions)
    assert {pair[:2]: pair.collisions for pair in statistics(read(text)).per_robot_pair} == expected


def test_the_overall_density_counts_pairs_of_robots_without_a_collision(save):
    text = cell([[6, 7], [7, 8], [6, 7, 8]], [(6, 0, 8, 1), (7, 0, 8, 1), (0, 0, 8, 1)])
    assert statistics(read(text)).density == 2 / (4 + 6 + 6)
    header, row = run("stats", save(text), "--format", "csv").stdout.splitlines()
    assert header.endswith(",bound_argument,density") and row.endswith(",0.125")


def test_rounds_and_the_most_colliding_tasks():
    rows = [(task, 0, other, 1) for task in range(4, 11) for other in range(task + 1, 11)]
    stats = statistics(read(cell([range(4, 11)] * 2, [*rows, (9, 0, 3, 1)], {5: [4], 6: [6]})))
    assert stats.tasks_per_round == (5, 1)
    assert stats.most_colliding_tasks == ((9, 7), (4, 6), (5, 6), (6, 6), (7, 6))


def report(text):
    output = run("stats", "-", input=text).stdout
    return spaced_once(output)


def test_a_pair_with_no_collision_is_shown():
    lines = report(cell([[6, 7]] * 3, [(6, 0, 7, 1), (6, 1, 7, 2)]))
    assert lines[-2].endswith("0 and 2 0 0.0%")


def test_among_many_such_pairs_those_that_share_tasks_are_named():
    rail = [[12 + robot, 13 + robot] for robot in range(6)]
    rows = [(12 + robot, robot, 13 + robot, robot + 1) for robot in (0, 1, 3, 4)]
    *_, lost, apart = report(cell(rail, rows))
    assert lost.endswith("2 and 3 0 0.0%") and apart.endswith("10 pairs sharing no task 0 -")
    assert report(cell([[12, 13]] * 6))[-1].endswith("9 other pairs 0 -")


@pytest.mark.parametrize(("rounds", "end"), [(34, "1 1"), (50, "1 and 10 in 10 later rounds")])
def test_many_rounds_are_summed_up(rounds, end):
    tasks = range(8, 8 + rounds)
    lines = report(cell([tasks] * 4, [(8, 0, 9, 1)], {task + 1: [task] for task in tasks[:-1]}))
    assert any(line.startswith("tasks per round") and line.endswith(end) for line in lines)
