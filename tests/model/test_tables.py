import numpy as np
import pytest

from mrsbe_cli import MrsbeError
from tests.helpers import TINY, edit, read
from tests.systems import posix_only


def listed(table):
    return {name: column.tolist() for name, column in table.items()}


def test_the_tables_of_the_tiny_sample():
    tiny = read(edit(TINY, "V 0 0 0 1", None, "V 6 3 0 100", "V 6 3 0 100\nV 0 0 0 1"))
    assert (tiny.task_labels, tiny.iv(1, 6, 5)) == (range(4, 7), 13)
    assert listed(tiny.node_table()) == {
        "label": [0, 1, 2, 3, 4, 5, 6],
        "x": [0, 0, 4, 4, 1, 2, 3],
        "y": [0, 0, 0, 0, 0, 0.5, 0],
        "time": [1, 1, 1, 1, 100, 100, 100],
    }
    assert [column[6] for column in tiny.edge_table().values()] == [1, 6, 13, 5, 11]
    assert list(tiny.edge_table()) == ["robot", "tail", "iv", "head", "time"]
    assert listed(tiny.collision_table()) == {
        "node1": [4, 5],
        "robot1": [0, 0],
        "node2": [5, 6],
        "robot2": [1, 1],
    }
    for table in (tiny.node_table(), tiny.edge_table(), tiny.collision_table()):
        assert all(
            c.dtype in (np.int64, np.float64) and not c.flags.writeable for c in table.values()
        )


def test_what_is_too_large_is_an_error():
    instance = read(edit(TINY, "IV 8 11", f"IV 8 {2**63}"))
    for ask in (instance.edge_table, lambda: instance.travel_times(0)):
        with pytest.raises(MrsbeError, match=f"holds {2**63}, which is too large"):
            ask()
    assert instance.replace(times=[2**64 - 1] + [1] * 6).time(0) == 2**64 - 1


@posix_only("sysconf, and refuses memory that it lacks")
def test_a_matrix_too_large_for_the_memory_is_an_error(monkeypatch):
    monkeypatch.setattr("os.sysconf", lambda name: 2)
    with pytest.raises(MrsbeError, match="too large for the memory"):
        read(TINY).travel_times(0)
