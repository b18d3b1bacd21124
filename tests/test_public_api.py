"""What the package exports, and what its type hints accept."""

import subprocess
import sys

import numpy as np
import pytest

import mrsbe_cli
from tests.cells import cell
from tests.export_bugs import BUGS, exported
from tests.helpers import PARTIAL, ROOT, TINY, check, edit, found, read

PROGRAM = """
import gzip, io, lzma
import numpy as np
import mrsbe_cli as m
from mrsbe_cli import plot

cell, n = m.read_instance(gzip.open("a.gz")), np.int64(4)
cell.collides(n, np.uint8(0), n, np.int32(1)), cell.time(n), cell.iv(n, n, n), cell.reach(n)
m.validate(lzma.open("a.xz", "rt"), max_findings=n), m.validate(cell, solvable=True)
m.verify(io.BytesIO(), [[(n, n)], np.array([[0, 0]])]), m.verify(cell, {n: [n, n]})
m.write_instance(cell, gzip.open("a.gz", "wb"))
m.write_schedule([[n]], io.StringIO())
plot.plot_gantt(cell, "s.txt", start=n), plot.plot_conflicts(cell, n, n)
cell.time(1.5)
"""


@pytest.mark.slow
def test_the_type_hints_take_streams_and_numpy_integers_but_not_floats():
    pytest.importorskip("mypy", reason="mypy is not installed")
    command = [sys.executable, "-m", "mypy", "--config-file=", "-c", PROGRAM]
    output = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False).stdout
    assert [line.split(":")[1] for line in output.splitlines() if ": error:" in line] == ["14"]


def test_the_errors_that_are_raised_can_be_caught(tmp_path):
    with pytest.raises(mrsbe_cli.WriteError):
        mrsbe_cli.write_instance(read(TINY), tmp_path / "none" / "a.txt")
    with pytest.raises(mrsbe_cli.ArgumentError):
        mrsbe_cli.validate(7)


def built(text, **changes):
    """An instance that has no file, and so no lines."""
    return read(text).replace(**{"name": "built", **changes})


def test_a_built_instance_is_checked_for_a_schedule():
    report = mrsbe_cli.validate(instance := built(PARTIAL), solvable=True, max_findings=np.int8(3))
    assert (report.valid, report.solvable, report.summary) == (True, True, check(PARTIAL).summary)
    assert mrsbe_cli.verify(instance, report.witness).makespan == report.makespan_upper_bound
    stuck = cell([[4], [5]], [(4, 0, 2, 1), (4, 0, 3, 1), (0, 0, 5, 1), (1, 0, 5, 1)], {5: [4]})
    report = mrsbe_cli.validate(built(stuck, ignore="no-schedule"), solvable=True)
    assert (report.solvable, found(report)) == (False, [("no-schedule", None)])


def test_an_instance_keeps_the_lines_of_its_file_and_a_built_one_has_rows():
    text = edit(TINY, "4 0 5 1", "5 1 4 0", "5 0 6 1", "5 0 6 1\n5 0 6 1")
    report = mrsbe_cli.validate(read(text))
    assert [f[:4] for f in report.findings] == [f[:4] for f in check(text).findings]
    assert (report.valid, report.fixable) == (False, 0)
    [twice] = mrsbe_cli.validate(built(TINY, collisions=[(4, 0, 5, 1)] * 2)).findings
    assert (twice.line, twice.message) == (None, "this collision is already listed in row 0")


def test_a_built_instance_gets_its_cause():
    rows = [(5, 0, 4, 1), (6, 0, 5, 1), (7, 0, 8, 1)]
    text = exported(cell([range(4, 10)] * 2, rows), BUGS["task-index"]["from 0"])
    [cause] = mrsbe_cli.validate(built(text, ignore=["task-index"])).causes
    assert (cause.cause, cause.line, cause.source) == ("task-index", None, None)


@pytest.mark.parametrize(
    "read_it", [mrsbe_cli.read_instance, mrsbe_cli.validate, mrsbe_cli.read_schedule]
)
@pytest.mark.parametrize("text", [TINY, "0 " * 5000])
def test_text_in_the_place_of_a_path_is_refused_in_one_line(read_it, text):
    with pytest.raises(mrsbe_cli.ReadError) as caught:
        read_it(text)
    assert str(caught.value) == "<text>: a source is a path or a stream; wrap text in io.StringIO"
