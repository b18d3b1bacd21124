"""Writing the page needs no browser and no Matplotlib, and what it says is true."""

import html
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from mrsbe_cli.instance.instance import graph_of
from mrsbe_cli.replay.playback import Playback
from mrsbe_cli.schedule.timeline import Window
from mrsbe_cli.schedule.verifier import check_schedule
from tests.cells import random_routes, random_times
from tests.helpers import ROOT, TINY, TINY_PATH, edit, run, run_json
from tests.schedule.test_verify import TEXT
from tests.search.test_against_exhaustive import SEEDS, cases


def test_a_page_needs_no_matplotlib(tmp_path):
    code = "import sys; sys.modules['matplotlib'] = None; from mrsbe_cli.__main__ import *; main()"
    command = [sys.executable, "-c", code, "plot", TINY_PATH, "-o", tmp_path / "a.html"]
    subprocess.run(command, cwd=ROOT, check=True)
    assert not re.search(r"https?:|\bimport \{", (tmp_path / "a.html").read_text("utf-8"))


@pytest.mark.parametrize(
    "options", ["--view reach", "--node 99 --robot 0", "s.txt --from 999", "huge.txt"]
)
def test_what_a_page_cannot_show(options, save):
    save(TEXT, "s.txt"), save(edit(TEXT, "1 : 253", f"1 : {2**60}"), "huge.txt")
    assert run("plot", save(TINY), *options.split(), "-o", "a.html").exit_code == 2
    assert not Path("a.html").exists()


def test_the_page_says_whose_times_it_shows(save):
    assert run_json("plot", save(TINY), save("0 4 5 1\n2 6 3", "r.txt"), "-o", "a.HTML")["path"]
    assert "valid routes, timed by mrsbe" in html.unescape(Path("a.HTML").read_text("utf-8"))


@pytest.mark.parametrize("seed", SEEDS)
def test_each_wait_on_the_page_is_true_at_its_moment(seed):
    """For valid, faulty and deadlocked schedules alike."""
    seen = set()
    for chance, text, model, instance in cases(seed, 120, [2, 3, 4], [3, 5], 0.12):
        routes = random_routes(model, chance)
        checked = check_schedule(
            graph_of(instance), chance.choice([routes, random_times(model, routes, chance)])
        )
        phases = Playback(checked).data(Window())["routes"]
        for robot, own in enumerate(phases):
            assert [p["start"] for p in own] == sorted(p["start"] for p in own)
            for phase in (phase for phase in own if " bars " in phase["text"]):
                blocker = [p for p in phases[phase["by"]] if p["start"] <= phase["start"]][-1]
                following = routes[robot][routes[robot].index(int(phase["node"])) + 1]
                assert model.f(following, robot, int(blocker["node"]), phase["by"]), text
                row = tuple(map(int, phase["source"].split("`")[1].split()))
                assert row in model.listed and {row[1], row[3]} == {robot, phase["by"]}
                seen.add(checked.verdict.valid)
    assert seen == {True, False}


def test_the_wheel_holds_the_files_of_the_page(tmp_path):
    builder = pytest.importorskip("hatchling.builders.wheel", reason="hatchling is not installed")
    [wheel] = builder.WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    own = {path.relative_to(ROOT).as_posix() for path in ROOT.glob("mrsbe_cli/replay/page/*")}
    with zipfile.ZipFile(wheel) as archive:
        assert len(own) > 3 and own <= set(archive.namelist())
