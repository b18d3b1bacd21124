import numpy as np
import pytest

from mrsbe_cli import Collision, QueryError
from tests.helpers import TINY, read


@pytest.fixture
def tiny():
    return read(TINY)


@pytest.mark.parametrize(
    ("query", "lines"),
    [
        ((4, 0, 5, 1), [38]),
        ((5, 1, 4, 0), [38]),
        ((5, 0, 4, 1), []),
        ((5, 0, 5, 1), []),
        ((7, 0, 5, 1), [38]),
        ((7, 0, 12, 1), []),
        ((8, 0, 13, 1), [38, 39]),
        ((16, 1, 11, 0), [39]),
    ],
)
def test_f_and_its_causes(tiny, query, lines):
    assert tiny.collides(*query) is bool(lines)
    assert [cause.line for cause in tiny.collision_causes(*query)] == lines


def test_h_takes_only_v_nodes(tiny):
    assert tiny.listed_collision(6, 1, 5, 0)
    assert not tiny.listed_collision(6, 1, 4, 0)
    with pytest.raises(QueryError, match="node 7 is an IV"):
        tiny.listed_collision(7, 0, 5, 1)


def test_conflicts(tiny):
    assert tiny.conflicts(13, 1) == [Collision(5, 1, 4, 0, 38), Collision(6, 1, 5, 0, 39)]
    assert tiny.conflicts(0, 0) == []


def test_arrays_of_queries_broadcast(tiny):
    answers = tiny.collides_many(np.array([[4], [5]], np.int8), 0, [5, 6, 12], 1)
    assert answers.tolist() == [[True, False, False], [False, True, True]]
    assert tiny.collides_many([], [], [], []).shape == (0,)
    with pytest.raises(QueryError, match="must be integers"):
        tiny.collides_many([4.5], 0, 5, 1)


BAD_QUERIES = [
    ((17, 0, 5, 1), "no node 17; the V nodes are 0 to 6 and the IVs 7 to 16"),
    ((-1, 0, 5, 1), "no node -1"),
    ((2**32 + 4, 0, 5, 1), "no node 4294967300"),
    ((4, 0, 5, 2), "no robot 2; the robots are 0 to 1"),
    ((4, -1, 5, 1), "no robot -1"),
    ((4, 1, 5, 1), "robot 1 is named twice"),
    ((7, 1, 5, 0), "IV 7 belongs to robot 0, not robot 1"),
]


@pytest.mark.parametrize(("query", "message"), BAD_QUERIES)
@pytest.mark.parametrize("good", [1, 50])
@pytest.mark.usefixtures("small_batches")
def test_a_bad_query_says_what_is_valid(tiny, query, message, good):
    with pytest.raises(QueryError, match=message):
        tiny.collides(*query)
    with pytest.raises(QueryError, match=message) as caught:
        tiny.collides_many(*np.array([(8, 0, 13, 1)] * good + [query]).T)
    assert caught.value.index == good


def test_a_batch_knows_the_first_and_the_last_edge(tiny):
    assert tiny.collides_many([7, 11], 0, [15, 16], 1).tolist() == [True, True]
