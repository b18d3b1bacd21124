import subprocess
import sys
from pathlib import Path

import pytest
from matplotlib.figure import Figure

from mrsbe_cli import plot
from tests.helpers import ROOT, TINY, TINY_PATH, edit, generated, read, run, run_json, stream
from tests.schedule.test_verify import FAULTS, ROUTES, TEXT


def draw(view, *arguments, text=TINY):
    ax = Figure().subplots()
    assert view(read(text), *arguments, ax=ax) is ax
    assert ax.get_xlabel() and ax.get_ylabel() and ax.get_legend()
    return ax


def points(ax):
    return {dots.get_label(): dots.get_offsets().tolist() for dots in ax.collections}


def test_reach():
    assert points(draw(plot.plot_reach)) == {
        "robot 0 only": [[1, 0]],
        "both robots": [[2, 0.5]],
        "robot 1 only": [[3, 0]],
        "start": [[0, 0], [4, 0]],
        "terminal": [[0, 0], [4, 0]],
    }


def test_too_many_sets_of_robots_are_shown_as_counts():
    ax = draw(plot.plot_reach, text=generated(12, 48, reach=0.2))
    assert ax.collections[0].get_array().sum() == 12 * 10


def test_rounds_and_collisions():
    assert draw(plot.plot_rounds).collections[0].get_array().tolist() == [1, 2, 1]
    assert draw(plot.plot_collisions).collections[0].get_array().tolist() == [1, 2, 1]
    stuck = draw(plot.plot_rounds, text=edit(TINY, "5 4 6", "5 5"))
    assert points(stuck)["never enabled"] == [[2, 0.5]]


def test_routes():
    lines = draw(plot.plot_routes, ROUTES).lines
    assert [line.get_xdata().tolist() for line in lines] == [[0, 1, 2, 0], [4, 3, 4]]


def test_gantt():
    spans = {
        bars.get_label(): [tuple(box.get_extents().intervalx) for box in bars.get_paths()]
        for bars in draw(plot.plot_gantt, ROUTES).collections
    }
    assert spans["service"] == [(11, 111), (132, 232), (11, 111)]
    assert spans["travel"] == [(1, 11), (121, 132), (232, 253), (1, 11), (111, 121)]
    assert spans["waiting"] == [(111, 121)]


MARKED = {rule: schedule for rule, _, words, schedule in FAULTS if "no node" not in words}
del MARKED["syntax"]


@pytest.mark.parametrize("view", [plot.plot_routes, plot.plot_gantt])
@pytest.mark.parametrize("rule", MARKED)
def test_faults_are_marked(view, rule):
    labels = points(draw(view, stream(MARKED[rule])))
    assert [label for label in labels if "fault" in label] == [f"fault: {rule}"]


def test_a_view_makes_its_own_figure():
    from matplotlib import pyplot

    pyplot.switch_backend("agg")
    assert plot.plot_reach(read(TINY)).figure is pyplot.gcf()
    pyplot.close()


@pytest.mark.parametrize(
    ("name", "start"), [("a.png", b"\x89PNG"), ("a.svg", b"<?xml"), ("a.PDF", b"%PDF")]
)
def test_the_command_writes_each_format(name, start, save):
    path = save(edit(TINY, "NAME: tiny", r"NAME: $\nope$ <b> 表"))
    assert run_json("plot", path, "-o", name)["views"] == ["reach", "rounds", "collisions"]
    assert Path(name).read_bytes().startswith(start)


def test_the_command_draws_a_faulty_schedule(save):
    schedule = save(edit(TEXT, "8 : 121", "8 : 120"), "plan.txt")
    result = run_json("plot", save(TINY), "--schedule", schedule, "-o", "a.png")
    assert (result["views"], result["schedule_errors"]) == (["routes", "gantt"], 1)


@pytest.mark.parametrize("options", ["-o a.jpg", "-o a.png --view gantt", "-o none/a.png"])
def test_bad_usage(options, save):
    assert run("plot", save(TINY), *options.split()).exit_code == 2


def test_without_matplotlib_the_install_command_is_given(tmp_path):
    code = "import sys; sys.modules['matplotlib'] = None; from mrsbe_cli.__main__ import *; main()"
    command = [sys.executable, "-c", code, "plot", TINY_PATH, "-o", tmp_path / "a.png"]
    result = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, check=False)
    assert result.returncode == 2
    assert "pip install '.[plot]'" in result.stderr
