from hypothesis import given

from mrsbe_cli import statistics, verify
from tests.helpers import TINY, edit, generated, read, some_schedule
from tests.strategies import instances


def test_the_figures_of_the_tiny_sample():
    stats = statistics(read(TINY))
    assert (stats.intermediate_nodes, stats.collisions, stats.shared_tasks) == (10, 2, 1)
    assert stats.enabler_depth == 2
    assert stats.service_time == (100, 100, 100)
    assert stats.travel_time == (10, 12.6, 21)
    assert stats.per_robot == ((0, 2, 1, 5), (1, 2, 1, 5))
    assert stats.per_robot_pair == ((0, 1, 2, 0.5),)


def bound(text):
    return statistics(read(text)).makespan_lower_bound


def test_the_bound_is_the_largest_of_its_three_parts():
    chain = 1 + 100 + 100
    assert bound(TINY) == chain
    short_middle = edit(TINY, "V 5 2 0.5 100", "V 5 2 0.5 1")
    shared_evenly = (2 + 110 + 12 + 110) // 2
    assert bound(short_middle) == shared_evenly
    own_work = 1 + 10 + 900
    assert bound(edit(short_middle, "V 4 1 0 100", "V 4 1 0 900")) == own_work


def test_the_bound_does_not_overflow():
    assert bound(TINY.replace(" 100\n", f" {2**64 - 1}\n")) == 2 * (2**64 - 1) + 1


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
