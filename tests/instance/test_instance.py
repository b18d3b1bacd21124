import subprocess
import sys

import pytest

import mrsbe_cli
from mrsbe_cli import InvalidFileError, Move, QueryError
from tests.helpers import ROOT, TINY, TINY_PATH, edit, read


@pytest.fixture
def tiny():
    return mrsbe_cli.read_instance(TINY_PATH)


def test_the_public_names_stay():
    names = """Collision Finding Instance InvalidFileError Move MrsbeError QueryError ReadError
        Report RobotUse Statistics Summary Verdict read_instance statistics validate verify"""
    assert set(names.split()) <= set(mrsbe_cli.__all__)
    assert all(getattr(mrsbe_cli, name).__doc__ for name in mrsbe_cli.__all__)


def test_the_api_imports_neither_click_nor_rich():
    code = "import sys; from mrsbe_cli import *; print({'click', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "set()\n"


def test_nodes(tiny):
    assert (tiny.name, tiny.robots, tiny.tasks, tiny.vertices) == ("tiny", 2, 3, 7)
    assert [tiny.kind(node) for node in (2, 3, 4, 7)] == ["start", "terminal", "task", "IV"]
    assert [tiny.time(node) for node in (0, 4, 11)] == [1, 100, 21]
    assert tiny.coordinates(5) == (2, 0.5)


def test_reach_moves_and_enablers(tiny):
    assert [tiny.reach(0), tiny.reach(1)] == [[4, 5], [5, 6]]
    assert [tiny.reached_by(node) for node in (3, 4, 5, 12)] == [[1], [0], [0, 1], [1]]
    assert tiny.move(13) == Move(robot=1, tail=6, head=5)
    assert [tiny.enablers(5), tiny.enablers(0), tiny.enables(0)] == [[4, 6], [], [4]]


def test_sparse_labels_answer_alike():
    label = 2**63 + 5
    instance = read(edit(TINY, "IV 8 11", f"IV {label} 11", "4 8 5", f"4 {label} 5"))
    assert instance.move(label) == (0, 4, 5)
    assert instance.collides_many([label, 7] * 20, 0, 6, 1).tolist() == [True, False] * 20


def test_unreadable_data_is_refused():
    with pytest.raises(InvalidFileError, match=r":38: `O` is not a number \[syntax\]"):
        read(edit(TINY, "4 0 5 1", "4 O 5 1"))


def test_a_fault_that_leaves_the_rows_readable_is_passed_on():
    instance = read(edit(TINY, "4 0 5 1", "5 1 4 0"))
    assert instance.first_error.rule == "collision-order"
    assert instance.collides(4, 0, 5, 1)


@pytest.mark.parametrize(("node", "words"), [(6, "node 6 is a V node"), (17, "17")])
def test_only_an_iv_has_a_move(tiny, node, words):
    with pytest.raises(QueryError, match=words):
        tiny.move(node)
