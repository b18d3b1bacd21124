"""Each argument is read as its caller meant it, or refused with the cause."""

import numpy as np
import pytest

from mrsbe_cli import BuildError, MrsbeError, QueryError, verify
from tests.helpers import TINY, check, edit, read

CELL = read(TINY)
TIMES = [1, 2, 3, 4, 50, 60, 70]
MATRICES = [CELL.travel_times(robot) for robot in range(2)]
TABLE = CELL.collision_table()


@pytest.fixture
def pandas():
    return pytest.importorskip("pandas", reason="pandas is not installed")


def rows_of(instance):
    return np.array(list(instance.collision_table().values())).T.tolist()


def test_a_dict_is_read_by_its_keys():
    backwards = dict(reversed(list(enumerate(TIMES))))
    changed = CELL.replace(times=backwards, coordinates={k: (v, 0) for k, v in backwards.items()})
    assert changed.node_table()["time"].tolist() == changed.node_table()["x"].tolist() == TIMES
    nested = [{t: dict(enumerate(row)) for t, row in enumerate(matrix)} for matrix in MATRICES]
    assert (CELL.replace(travel_times=nested).travel_times(1) == MATRICES[1]).all()


@pytest.mark.parametrize("dtype", [np.int64, np.uint32, float])
@pytest.mark.parametrize("form", [lambda matrix: matrix, list])
def test_a_masked_entry_is_no_move(dtype, form):
    masked = [form(np.ma.array(abs(m).astype(dtype), mask=m < 0)) for m in MATRICES]
    assert (CELL.replace(travel_times=masked).travel_times(0) == MATRICES[0]).all()


def test_pandas_objects_are_read_by_index_and_column_name(pandas):
    times = pandas.Series(TIMES).sort_values(ascending=False)
    points = pandas.DataFrame({"y": 0, "x": TIMES}).iloc[::-1]
    changed = CELL.replace(
        times=times,
        coordinates=points,
        travel_times=[pandas.DataFrame(matrix).iloc[::-1, ::-1] for matrix in MATRICES],
        collisions=pandas.DataFrame(TABLE)[["node1", "node2", "robot1", "robot2"]],
    )
    assert changed.node_table()["time"].tolist() == changed.node_table()["x"].tolist() == TIMES
    assert (changed.travel_times(1) == MATRICES[1]).all()
    assert rows_of(changed) == rows_of(CELL)
    assert CELL.replace(times=pandas.Series(TIMES, index=list("gfedcba"))).time(6) == 70
    assert verify(CELL, pandas.Series({1: [2, 6, 3], 0: [0, 4, 5, 1]})).valid


def test_pandas_objects_whose_order_is_in_doubt_are_refused(pandas):
    with pytest.raises(BuildError, match="has been reordered"):
        CELL.replace(times=pandas.Series(TIMES, index=range(7, 0, -1)))
    columns = dict(pandas.DataFrame(TABLE))
    columns["node2"] = columns["node2"].iloc[::-1]
    with pytest.raises(BuildError, match="different orders"):
        CELL.replace(collisions=columns)
    with pytest.raises(QueryError, match="different orders"):
        CELL.collides_many(*columns.values())


def test_a_structured_array_is_read_by_its_names():
    names = ["robot2", "node2", "robot1", "node1"]
    table = np.rec.fromarrays([TABLE[name] for name in names], names=names)
    assert rows_of(CELL.replace(collisions=table)) == rows_of(CELL)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"times": set(TIMES)}, "is a set"),
        ({"times": bytes(TIMES)}, "must be one time for each"),
        ({"times": {4: 1}}, "it lacks 0"),
        ({"times": np.ma.masked_equal(TIMES, 50)}, r"times\[4\] is masked"),
        ({"coordinates": {(n, 0) for n in range(7)}}, "is a set"),
        ({"travel_times": {1: MATRICES[0], 2: MATRICES[1]}}, "it lacks 0"),
        ({"collisions": {**TABLE, "node2": [5]}}, "a column of 2 numbers"),
        ({"collisions": {**TABLE, "robot1": 0}}, "a column of 2 numbers"),
        ({"collisions": {**TABLE, "node1": {4, 5}}}, "is a set"),
        ({"collisions": {**TABLE, "weight": [1, 1]}}, "just the columns"),
        ({"collisions": {(4, 0, 5, 1): False}}, "values would be lost"),
        ({"collisions": np.ma.masked_equal([(4, 0, 5, 1)], 5)}, "is masked"),
        ({"enablers": {5: {4: True, 6: False}}}, "values would be lost"),
    ],
)
def test_what_would_be_misread_is_refused(changes, words):
    with pytest.raises(BuildError, match=words):
        CELL.replace(**changes)


def test_sets_will_do_where_order_means_nothing():
    changed = CELL.replace(collisions={(4, 0, 5, 1)}, enablers={4: {0}, 6: {2: True}, 5: {4}})
    assert (rows_of(changed), changed.enablers(6)) == ([[4, 0, 5, 1]], [2])


def test_questions_and_switches():
    for nodes in (np.ma.masked_equal([4, 5], 5), [4, 5, 4], [[4], [4, 5]], {4, 5}):
        with pytest.raises(QueryError):
            CELL.collides_many(nodes, 0, [5, 6], 1)
    for options in ({"strict": "no"}, {"max_findings": 2.5}):
        with pytest.raises(MrsbeError, match=next(iter(options))):
            check(TINY, **options)
    assert not check(edit(TINY, "4 0 5 1", "5 1 4 0"), ignore={"collision-order": False})


def test_a_fault_of_built_data_names_no_line():
    with pytest.raises(BuildError, match=r"use robot 1's start or terminal; -1") as caught:
        CELL.replace(travel_times=MATRICES[::-1])
    assert caught.value.argument == "travel_times"


def test_verify_refuses_text_as_strict():
    with pytest.raises(TypeError, match="strict must be True or False"):
        verify(CELL, [[0, 4, 5, 1], [2, 6, 3]], strict="no")
