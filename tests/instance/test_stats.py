from collections import Counter

import pytest
from hypothesis import given

from mrsbe_cli import statistics, verify
from tests.helpers import TINY, edit, generated, read, some_schedule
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
