import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from matplotlib import rc_context
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from mrsbe_cli import plot
from mrsbe_cli.schedule import facts
from tests.cells import cell
from tests.helpers import (
    ROOT,
    TINY,
    TINY_PATH,
    edit,
    generated,
    read,
    run,
    run_json,
    run_process,
    schedule_text,
    some_schedule,
    stream,
)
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
        "start and terminal": [[0, 0], [4, 0]],
    }


def test_too_many_sets_of_robots_are_shown_as_counts():
    ax = draw(plot.plot_reach, text=generated(12, 48, reach=0.2))
    assert ax.collections[0].get_array().sum() == 12 * 10


def test_rounds_and_collisions():
    assert draw(plot.plot_rounds).collections[0].get_array().tolist() == [1, 2, 1]
    assert draw(plot.plot_collisions).collections[0].get_array().tolist() == [1, 2, 1]
    stuck = draw(plot.plot_rounds, text=edit(TINY, "5 4 6", "5 5"))
    assert points(stuck)["never enabled"] == [[2, 0.5]]


def test_a_start_and_a_terminal_apart_have_a_mark_each():
    cell = read(edit(TINY, "V 1 0 0 1", "V 1 0 1 1"))
    marks = points(plot.plot_reach(cell, Figure().subplots()))
    assert [marks[label] for label in ("start", "terminal", "start and terminal")] == [
        [[0, 0]],
        [[0, 1]],
        [[4, 0]],
    ]


def test_a_picture_names_its_schedule_but_no_folder(save):
    paths = save(TINY, "secret/cell.txt"), save("0 4 1\n2 6 3", "secret/run7.txt")
    with rc_context({"svg.fonttype": "none"}):
        run("plot", *paths, "-o", "a.svg")
    picture = Path("a.svg").read_text("utf-8")
    assert "Schedule run7.txt: invalid, 1 error" in picture and "secret" not in picture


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
    result = run_json("plot", save(TINY), schedule, "-o", "a.png")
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


def colour(ax, label):
    [dots] = [dots for dots in ax.collections if dots.get_label() == label]
    return tuple(dots.get_facecolor()[0])


def test_a_robot_has_one_colour_in_every_view():
    reach, routes, gantt = (
        draw(plot.plot_reach),
        draw(plot.plot_routes, ROUTES),
        draw(plot.plot_gantt, ROUTES),
    )
    colours = [colour(routes, f"robot {robot}") for robot in (0, 1)]
    assert [colour(reach, f"robot {robot} only") for robot in (0, 1)] == colours
    assert colour(draw(plot.plot_conflicts, 4, 0), "barred to robot 1") == colours[1]
    assert [tuple(bar) for bar in gantt.collections[0].get_facecolor()[1:]] == colours
    assert colour(reach, "both robots") not in colours


def test_the_conflicts_of_a_node():
    shown = points(draw(plot.plot_conflicts, 5, 1))
    assert shown["barred to robot 0"] == [[1, 0]]
    assert shown["its enablers"] == [[1, 0], [3, 0]]
    assert points(draw(plot.plot_conflicts, 8, 0))["it enables"] == [[2, 0.5]]


def test_a_window_of_time():
    ax = plot.plot_gantt(read(TINY), ROUTES, Figure().subplots(), start=125, end=240)
    assert (ax.get_xlim(), len(ax.collections[0].get_paths())) == ((125, 240), 1)
    shown = points(plot.plot_routes(read(TINY), ROUTES, Figure().subplots(), start=125))
    assert (shown["robot 0"], shown["at another time"]) == ([[2, 0.5]], [[1, 0], [3, 0]])


def test_a_wait_is_linked_to_its_blocker():
    [arrow] = [text for text in draw(plot.plot_gantt, ROUTES).texts if not text.get_text()]
    assert (arrow.xyann[0], round(arrow.xyann[1]), round(arrow.xy[1])) == (116, 0, 1)


@pytest.mark.parametrize("view", [plot.plot_routes, plot.plot_gantt])
def test_a_collision_mark_joins_its_two_robots(view):
    ax = draw(view, stream(MARKED["collision"]))
    [segment] = next(lines for lines in ax.collections if lines.get_zorder() == 5).get_segments()
    assert segment.tolist() == points(ax)["fault: collision"]


@pytest.mark.parametrize(
    "schedule", ["0 4 5 1\n2 6 3", "0 4 1\n2 6 5 3", "0 4 1\n2 6 3", "0 5 99 1"]
)
def test_routes_without_times_are_drawn_and_checked_once(schedule, save, monkeypatch):
    calls, complete = [], facts.complete
    monkeypatch.setattr(facts, "complete", lambda *arguments: calls.append(complete(*arguments)))
    assert run("plot", save(TINY), save(schedule, "r.txt"), "-o", "a.svg").exit_code == 0
    assert len(calls) == 1


def arrows(ax):
    drawn = (text for text in ax.texts if not text.get_text() and text.get_zorder() >= 5)
    return sorted((tuple(arrow.xyann), tuple(arrow.xy)) for arrow in drawn)


def test_a_deadlock_has_arrows_from_where_each_robot_stands_to_its_blocker():
    # Robots 0 and 2 wait for each other on their first moves, and robot 1 on its start for 2.
    text = cell([[6, 7], [8], [9, 10]], [(8, 1, 9, 2), (8, 1, 4, 2)], {6: [10], 9: [7]})
    routes = [[0, 6, 7, 1], [2, 8, 3], [4, 9, 10, 5]]
    first, second, third = (3, 0), (2, 2), (6.5, 0.5)
    ax = draw(plot.plot_routes, routes, text=text)
    assert sorted(map(tuple, points(ax)["fault: deadlock"])) == [second, first, third]
    assert arrows(ax) == [(second, third), (first, third), (third, first)]
    rows = [(round(a[1]), round(b[1])) for a, b in arrows(draw(plot.plot_gantt, routes, text=text))]
    assert rows == [(0, 2), (1, 2), (2, 0)]


CROWDED = generated(3, 90, clearance=2)


def test_the_tasks_that_explain_names_are_labelled(save):
    routes = some_schedule(CROWDED)
    output = run("verify", save(CROWDED), save(schedule_text(routes), "s.txt"), "--explain").stdout
    named = set(re.findall(r"\btasks? (\d+)", output.partition("The chain")[2]))
    labels = {text.get_text() for text in draw(plot.plot_routes, routes, text=CROWDED).texts}
    assert named and named <= labels and len(labels) < 60


def test_a_window_zooms_the_map():
    text = generated(1, 90)
    whole, part = (
        plot.plot_routes(read(text), some_schedule(text), Figure().subplots(), **window)
        for window in ({}, {"start": 50_000, "end": 70_000})
    )
    assert part.dataLim.width < whole.dataLim.width / 3


def test_the_bars_of_a_robot_have_one_colour_however_many_they_are():
    ax = draw(plot.plot_gantt, some_schedule(generated(2, 200)), text=generated(2, 200))
    assert len({tuple(colour) for colour in ax.collections[0].get_facecolor()}) == 2


def test_labels_stay_inside_the_axes():
    ax = Figure(layout="constrained").subplots()
    plot.plot_reach(read(generated(4, 20)), ax).figure.draw_without_rendering()
    for text in ax.texts:
        assert all(ax.bbox.contains(*corner) for corner in text.get_window_extent().corners())


def test_a_flat_cell_gets_a_flat_picture(save):
    def height(text):
        run("plot", save(text), "--view", "reach", "-o", "a.png")
        return int.from_bytes(Path("a.png").read_bytes()[20:24])

    assert height(generated(2, 20, width=30, height=1)) < 0.6 * height(generated(2, 20))


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ("--node 4:5 --robot 0", 0),
        ("s.txt --from 5 --to 200", 0),
        ("--node 4", 2),
        ("--node 9 --robot 1", 2),
        ("--to 9", 2),
        ("s.txt --from 9 --to 9", 2),
        ("s.txt --from 999", 2),
        ("--schedule s.txt", 2),
    ],
)
def test_options_of_the_command(options, code, save):
    save(TEXT, "s.txt")
    assert run("plot", save(TINY), *options.split(), "-o", "a.svg").exit_code == code


def test_a_notebooks_backend_and_latex_do_no_harm(save):
    path = os.path.abspath(save("text.usetex: True\n", "matplotlibrc"))
    environment = {"MPLBACKEND": "module://matplotlib_inline.backend_inline", "MATPLOTLIBRC": path}
    result = run_process("plot", TINY_PATH, "-o", f"{path}.png", env=os.environ | environment)
    assert (result.returncode, "Traceback" in result.stderr) == (0, False)


def test_no_label_covers_a_milestone_or_a_deadlock():
    first, second = range(4, 34), range(34, 64)
    text = cell([first, second], enablers={29: [60], 59: [30]})
    text = re.sub(
        r"(?m)^V (\d+) \d+ \d", lambda v: f"V {v[1]} {int(v[1]) // 8} {int(v[1]) % 8}", text
    )
    ax = plot.plot_routes(read(text), [[0, *first, 1], [2, *second, 3]], ax=Figure().subplots())
    FigureCanvasAgg(ax.figure).draw()
    labels = [own for own in ax.texts if re.fullmatch(r"#?\d+", own.get_text())]
    boxes = [label.get_bbox_patch().get_window_extent() for label in labels]
    marks = [own for own in ax.collections if own.get_zorder() >= 4 and len(own.get_offsets())]
    assert len(marks) > 5 and any(label.get_text() == "#25" for label in labels)
    for mark in marks:
        radius = mark.get_sizes()[0] ** 0.5 / 2 * ax.figure.dpi / 72
        for x, y in ax.transData.transform(mark.get_offsets()):
            assert not any(box.padded(radius - 1).contains(x, y) for box in boxes)
