from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mrsbe_cli.arrays import LabelIndex, TupleSet, repeats, sample_of

LABELS = st.lists(st.integers(0, 30) | st.integers(2**63 - 2, 2**63 + 2) | st.just(2**64 - 1))


@given(LABELS | st.lists(st.integers(5, 30)) | st.just([5, 6, 7]), LABELS)
def test_label_index_finds_the_first_row(labels, wanted):
    index = LabelIndex(np.array(labels, np.uint64))
    expected = [labels.index(label) if label in labels else -1 for label in wanted]
    assert index.find(np.array(wanted, np.uint64)).tolist() == expected
    assert index.unique == (len(set(labels)) == len(labels))


@pytest.mark.parametrize("size", [4, 1000, 2**20, 2**30], ids=["table", "32", "64", "wider"])
@given(data=st.data())
def test_tuple_set_equals_a_set_at_every_key_width(size, data):
    row = st.tuples(*[st.sampled_from([0, 1, size - 1])] * 3)
    rows, wanted = (data.draw(st.lists(row, min_size=1)) for _ in range(2))
    tuples = TupleSet(list(np.array(rows).T), [size] * 3)
    assert tuples.contains(*np.array(wanted).T).tolist() == [row in rows for row in wanted]
    assert tuples.repeats()[0].tolist() == [at for at, row in enumerate(rows) if row in rows[:at]]
    assert list(zip(*tuples.pairs(0, 2), strict=True)) == sorted({(a, c) for a, _, c in rows})


@given(st.lists(st.integers(-1, 12), min_size=4) | st.lists(st.integers(0, 10**6), min_size=4))
def test_repeats_are_the_same_by_table_and_by_sorting(keys):
    later = [at for at, key in enumerate(keys) if key in keys[:at]]
    for slice_rows in (3, 1000):
        with mock.patch("mrsbe_cli.arrays._SLICE_ROWS", slice_rows):
            found = [rows.tolist() for rows in repeats(np.array(keys))]
        assert found == [later, [keys.index(keys[at]) for at in later]]


@pytest.mark.parametrize("period", [2, 3, 6, 64])
def test_a_sample_meets_every_place_of_a_period(period):
    assert set(sample_of(period * 1000, 500) % period) == set(range(period))
