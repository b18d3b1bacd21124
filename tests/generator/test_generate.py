import gzip
import math
import os
from pathlib import Path

import pytest

from tests.helpers import SAMPLES, check, formatted, generated, read, run, run_json
from tests.plain_model import Model


def generate(options):
    return run("generate", *options.split())


@pytest.mark.parametrize(("robots", "tasks"), [(1, 1), (1, 9), (2, 20), (8, 3), (12, 30)])
@pytest.mark.parametrize("layout", ["frames", "random"])
def test_the_default_is_full_reach_in_the_authors_spelling(robots, tasks, layout):
    data = generate(f"--robots {robots} --tasks {tasks} --layout {layout}").stdout_bytes
    assert check(data, strict=True, full_reach=True).valid
    assert read(data).intermediate_nodes == 2 * math.comb(tasks, 2) * robots + 2 * robots * tasks
    assert formatted(data) == data
    assert not any(form in data for form in (b"\n\n", b"\t", b"\r", b"  "))
    assert b"\nNODE_DESCRIPTION_SECTION: \n" in data


def test_partial_reach():
    model = Model(generate("--robots 2 --tasks 20 --reach 0.6").stdout)
    assert [len(reach) for reach in model.reach] == [12, 12]


def test_times_and_collisions_follow_from_distance():
    model = Model(generated(2, 12, layout="random", pace=1000, clearance=2))

    def distance(first, second):
        return math.dist(model.v[first][:2], model.v[second][:2])

    for iv, (_, tail, head) in model.g.items():
        assert model.iv[iv] == pytest.approx(1000 * distance(tail, head), abs=1.001)
    close = {(a, 0, b, 1) for a in model.tasks for b in model.tasks if 0 < distance(a, b) < 2}
    assert model.listed == close != set()


def test_the_seed_changes_the_layout():
    first, second = (Model(generated(2, 8, seed=seed)) for seed in (0, 1))
    assert first.v != second.v


def test_the_recorded_commands_give_the_samples(save):
    lines = (SAMPLES / "README.md").read_text().splitlines()
    commands = [line.split()[1:] for line in lines if line.startswith("mrsbe generate")]
    assert len(commands) == 2
    for command in commands:
        assert run(*command).exit_code == 0
        assert Path(command[-1]).read_bytes() == (SAMPLES / command[-1]).read_bytes()


def test_json_gives_the_settings(save):
    settings = run_json("generate", "--robots", 2, "--tasks", 3, "-o", "cell.txt.gz")
    assert (settings["path"], settings["tasks"], settings["seed"]) == ("cell.txt.gz", 3, 0)
    assert gzip.decompress(Path("cell.txt.gz").read_bytes()).decode() == generated(2, 3)


@pytest.mark.parametrize("tasks", [20_000, 10**30])
def test_a_size_past_the_limit_is_refused_before_writing(tasks, save):
    path = save("old")
    result = generate(f"--robots 4 --tasks {tasks} -o {path}")
    assert result.exit_code == 2
    assert "past the limit of 4 GiB" in result.stderr
    assert (os.listdir(), Path(path).read_text()) == ([path], "old")


@pytest.mark.parametrize(("spare", "code"), [(0, 0), (-1, 2)])
def test_the_limit_is_exact(spare, code, monkeypatch):
    monkeypatch.setenv("MRSBE_MAX_SIZE", str(len(generated(3, 40)) + spare))
    result = generate("--robots 3 --tasks 40")
    assert (result.exit_code, bool(result.stdout)) == (code, not code)


@pytest.mark.parametrize("options", ["--tasks 0", "--reach 0", "--width nan", "--format json"])
def test_bad_options(options):
    result = generate(f"--robots 2 --tasks 3 {options}")
    assert (result.exit_code, result.stdout) == (2, "")
