"""Several runs of a solver, and which instance and solver each belongs to."""

import os
import re
from itertools import permutations

import pytest

from mrsbe_cli.files.names import natural_order
from tests.cells import cell
from tests.helpers import TINY, edit, run, run_json, spaced_once
from tests.schedule.test_verify import TEXT
from tests.solvers.test_results import FAULTY, brief


def taking(makespan):
    return edit(TEXT, "1 : 253", f"1 : {makespan}") if makespan else FAULTY


def runs(save, **by_solver):
    """Save each solver's runs of the instances a, b, ..., with None for one that fails."""
    for solver, instances in by_solver.items():
        for name, makespans in zip("abc", instances, strict=False):
            save(TINY, f"cells/{name}.txt")
            for seed, makespan in enumerate(makespans):
                save(taking(makespan), f"{solver}/{name}.seed{seed}.txt")
    return "cells", *by_solver


def words(*arguments):
    return spaced_once(run("verify", *arguments).stdout)


def test_a_lucky_run_does_not_win(save):
    paths = runs(save, lucky=[[253, 453, 453]], steady=[[263] * 3])
    report = run_json("verify", *paths)
    assert [(s["best_run_above_best"], s["runs_above_best"]) for s in report["solvers"]] == [
        (0, pytest.approx(400 / 3 / 253)),
        (10 / 253, 10 / 253),
    ]
    assert words(*paths) == [
        "solver mean std dev best run valid gap result",
        "a, lower bound 243",
        "lucky 386 115 253 3 of 3 59%",
        "steady 263 0 263 3 of 3 8.3% winner",
        "",
        "The gap is the most that the mean can be above the optimum. The largest share of "
        "valid runs wins, and then the least mean.",
        "",
        "solver mean of runs best run mean gap valid invalid missing",
        "lucky 52.7% 0.0% 59% 3 0 0",
        "steady 4.0% 4.0% 8.3% 3 0 0",
        "The shares say how far the mean of a solver's valid runs, and its best run, are "
        "above the best run of all. The mean gap is the most that its mean can be above "
        "the optimum. All are averaged over the 1 of 1 instance that every solver solved.",
    ]


def test_the_mean_gap_is_over_the_instances_that_all_have_solved(save):
    report = run_json("verify", *runs(save, x=[[260, 280], [300], [999]], y=[[253], [253], [None]]))
    assert [(row["lower_bound"], row["gap"]) for row in report["by_instance"][::5]] == [
        (243, pytest.approx(27 / 243)),
        (243, None),
    ]
    assert [s["mean_gap"] for s in report["solvers"]] == pytest.approx([42 / 243, 10 / 243])


def test_failures_count_before_the_mean(save):
    lines = words(*runs(save, flaky=[[253, 253, None, None, None]], steady=[[300] * 5]))
    assert [line.split()[0] for line in lines if line.endswith("winner")] == ["steady"]
    assert lines[2].startswith("flaky 253! ")
    assert "! Failed runs on those instances are left out: 3 of flaky." in lines


def test_failed_and_fewer_runs_are_plain_to_see(save):
    paths = runs(save, one=[[260, 300, None], [None, None], [280, 280]], two=[[270], [253, 255]])
    assert [list(row.values())[1:7] for row in run_json("verify", *paths)["by_instance"]] == [
        ["one", 3, 2, 260, 280, pytest.approx(28.284, abs=0.001)],
        ["two", 1, 1, 270, 270, None],
        ["one", 2, 0, None, None, None],
        ["two", 2, 2, 253, 254, pytest.approx(2**0.5)],
        ["one", 2, 2, 280, 280, 0],
        ["two", 0, 0, None, None, None],
    ]
    lines = words(*paths)
    assert lines[1:10] == [
        "a, lower bound 243",
        "one 280! 28 260 2 of 3 15.3%",
        "two 270 - 270 1 of 1 11.2% winner",
        "b, lower bound 243",
        "one - - - 0 of 2 - invalid",
        "two 254 1 253 2 of 2 4.6% winner",
        "c, lower bound 243",
        "one 280 0 280 2 of 2 15.3% winner",
        "two - - - - - missing",
    ]
    assert "one 7.7%! 0.0% 15.3%! 4 3 0" in lines and "two 3.8% 3.8% 11.2% 3 0 1" in lines
    assert [line for line in lines if "fewer" in line] == [
        "two has fewer runs than a rival on 1 instance."
    ]


@pytest.mark.parametrize(("solvers", "name"), [(3, "s"), (40, "s"), (6, "a_long_name_" * 5)])
def test_any_number_of_solvers_gets_a_row_each(solvers, name, save):
    paths = runs(save, **{f"{name}{n}": [[2_530_000, 4_530_000, None]] for n in range(solvers)})
    assert sum("3,530,000! 1,414,214 2,530,000 2 of 3" in line for line in words(*paths)) == solvers


def test_a_solver_with_no_valid_run_is_left_out_of_the_averages(save):
    paths = runs(save, good=[[260], [300]], slow=[[286], [330]], broken=[[None], [None]])
    report = run_json("verify", *paths)
    shares = [solver["best_run_above_best"] for solver in report["solvers"]]
    assert (shares, report["solved_by_all"]) == ([0, pytest.approx(0.1), None], 2)
    assert words(*paths)[-2:] == [
        "broken has no valid run, and is left out of the averages.",
        "The means are over the 2 of 2 instances that every other solver solved.",
    ]


def test_the_table_says_who_did_the_timing(save):
    paths = runs(save, timed=[[260, 260]], mixed=[[270]])
    save("0 4 5 1\n2 6 3", "mixed/a.bare.txt"), save("0 4 5 1\n2 6 3", "bare/a.txt")
    lines = words(*paths, "bare")
    assert [line.split()[8] for line in lines[2:5]] == ["solver", "both", "mrsbe"]
    assert "three or more" not in " ".join(lines)


def test_one_folder_with_several_runs_gets_its_means(save):
    assert "one 303 71 253 2 of 2 24.7%" in words(*runs(save, one=[[253, 353]]))
    assert not any("mean" in line for line in words(*runs(save, two=[[253]])))


def test_only_runs_that_all_meet_the_bound_are_marked_optimal(save):
    save(cell([[2]]), "cells/a.txt")
    for solver, finishes in {"x": [121, 121], "y": [121, 131], "z": [131, 131]}.items():
        for seed, finish in enumerate(finishes):
            save(f"Robot: 0\n0 : 0\n2 : 11\n1 : {finish}\n", f"{solver}/a.s{seed}.txt")
    lines = words("cells", "x", "y", "z")
    assert lines[2:4] == ["x 121 0 121 2 of 2 0% optimal", "y 126 7 121 2 of 2 4.2%"]
    assert re.search(r"121 +121 +optimal +\*", run("verify", "cells", "x").stdout)


def test_an_undecided_schedule_is_not_invalid(save, monkeypatch):
    monkeypatch.setenv("MRSBE_MAX_STEPS", "1")
    save(TINY, "cells/a.txt"), save("0 4 5 1\n2 6 3", "x/a.txt"), save(TEXT, "y/a.txt")
    report = run_json("verify", "cells", "x", "y")
    assert (report["results"][0]["status"], report["solvers"][0]["invalid"]) == ("undecided", 0)
    assert run("verify", "cells", "x", "y").exit_code == 2
    lines = words("cells", "x", "y")
    assert lines[2:4] == ["x - - undecided", "y 253 4.2% winner"] and "x 0 0 0 1 0 - -" in lines


def test_solvers_with_no_instance_in_common_get_no_mean(save):
    lines = words(*runs(save, one=[[260], [None]], two=[[None], [260]]))
    assert lines[-1] == "There is no mean, since no instance was solved by every solver."


@pytest.mark.parametrize("order", list(permutations(["A", "A/tuned", "./A/", "A/tuned/a.txt"])))
def test_a_schedule_belongs_once_to_the_innermost_folder(order, save):
    save(TINY, "cells/a.txt"), save(taking(300), "A/a.txt"), save(TEXT, "A/tuned/a.txt")
    rows = run_json("verify", "cells", *order)["results"]
    assert sorted((row["solver"], row["makespan"]) for row in rows) == [("A", 300), ("tuned", 253)]


@pytest.mark.parametrize(
    ("instances", "schedule", "paired"),
    [
        (["cell.fast.txt"], "cell.slow.sol", None),
        (["cell.fast.txt"], "cell.fast.seed1.sol.gz", 0),
        (["cell.fast.txt.xz"], "cell.sol.json", 0),
        (["cell.fast.txt", "cell.slow.txt"], "cell.slow.sol", 1),
        (["cell.fast.txt", "cell.slow.txt"], "cell.sol", None),
        (["cell.fast.txt", "cell.txt"], "cell.sol", 1),
        (["a_0.txt"], "a_0.5.txt", None),
        (["a.txt", "a.mrsbe"], "a.mrsbe.out", 1),
        (["t\xfcr.txt"], "tu\u0308r.sol", 0),
        (["tu\u0308r.txt"], "t\xfcr.seed1.txt", 0),
    ],
)
def test_only_names_that_agree_pair(instances, schedule, paired, save):
    for name in instances:
        save(TINY, f"cells/{name}")
    save(TEXT, f"out/{schedule}")
    [owner] = [row[0] for row in brief(run_json("verify", "cells", "out")) if row[1]]
    assert owner == (None if paired is None else f"cells/{instances[paired]}")


@pytest.mark.parametrize("folders", [["A"], ["A", "B"]])
@pytest.mark.parametrize(
    ("name", "better"),
    [("n1_seed{}.txt", "n1.seed0.txt"), ("n1-{}.sol", "n1.run0.sol"), ("x{}.txt", "n1.run1.txt")],
)
def test_names_that_do_not_pair_are_said_once_with_one_that_does(folders, name, better, save):
    save(TINY, "cells/n1.txt"), save(TEXT, "B/n1.txt")
    for seed in range(5):
        save(TEXT, f"A/{name.format(seed)}")
    output = " ".join(words("cells", *folders))
    assert output.count("no instance has") == 1 and f"n1.txt and {better} would pair" in output
    assert f"A/{name.format(1)} and 3 more" in output
    save(TEXT, f"C/{better}")
    assert run("verify", "cells", "C").exit_code == 0


def test_a_failure_is_shown_with_its_subfolder(save):
    save(TINY, "cells/a.txt"), save(FAULTY, "out/A/large/a.sol"), save(TEXT, "out/B/a.sol")
    [line] = [line for line in words("cells", "out/A", "out/B") if "collision" in line]
    assert line == "A/large/a.sol:5: collision: robots 0 and 1 collide from 120 until 121"


def test_a_long_failure_is_shown_whole(save):
    save(TINY, "cells/a.txt"), save(TEXT, "out/B/a.sol")
    save(FAULTY, "out/A/with_a_longer_time_limit/a.sol")
    reason = "a.sol:5: collision: robots 0 and 1 collide from 120 until 121"
    assert f"A/with_a_longer_time_limit/{reason}" in " ".join(words("cells", "out/A", "out/B"))


def test_numbers_sort_as_numbers_in_text_only(save):
    names = ["n2", "n10", "n100"]
    for name in names:
        save(TINY, f"cells/{name}.txt"), save(TEXT, f"A/{name}.txt"), save(TEXT, f"B/{name}.txt")
    for command in ("verify cells A B", "verify cells A", "stats cells"):
        output = run(*command.split()).stdout
        assert list(dict.fromkeys(re.findall(r"n\d+", output))) == names
    in_json = [
        os.path.basename(row["instance"]) for row in run_json("verify", "cells", "A")["results"]
    ]
    assert in_json == ["n10.txt", "n100.txt", "n2.txt"]
    assert sorted(["r0.5", "r0.25", "r10", "r"], key=natural_order) == ["r", "r0.25", "r0.5", "r10"]


def test_shares_are_averaged_over_the_instances(save):
    paths = runs(save, one=[[260], [300, 420]], two=[[286], [330]])
    one, two = run_json("verify", *paths)["solvers"]
    assert (one["best_run_above_best"], one["runs_above_best"]) == (0, pytest.approx(0.2 / 2))
    assert two["best_run_above_best"] == two["runs_above_best"] == pytest.approx(0.1)


def test_the_gap_is_a_share_of_the_bound(save):
    [row] = run_json("verify", *runs(save, one=[[486]]))["results"]
    assert (row["lower_bound"], row["gap"]) == (243, 1)


def test_a_missing_schedule_has_its_solver_and_its_folder(save):
    save(TINY, "cells/b.txt")
    paths = runs(save, one=[[253]])
    missing = run_json("verify", *paths)["results"][-1]
    assert (missing["solver"], missing["problem"]) == ("one", "no schedule in one")
    save(TEXT, "two/a.txt")
    for files, solver in ((["one/a.seed0.txt"], "one"), (["one/a.seed0.txt", "two/a.txt"], None)):
        missing = run_json("verify", "cells", *files)["results"][-1]
        assert (missing["solver"], missing["problem"]) == (solver, "no schedule")


def test_a_failure_is_shown_by_its_error(save):
    save(cell([[4, 5], [6, 7]], enablers={5: [7], 6: [5]}), "cells/a.txt")
    save("0 4 5 1\n2 6 7 3", "x/a.txt")
    save(TINY, "cells/b.txt"), save(f"Makespan: 9\n{FAULTY}", "y/b.txt")
    rows = [row for row in run_json("verify", "cells", "x", "y")["results"] if row["schedule"]]
    assert len(rows[1]["findings"]) == 2 and "error[collision]" in rows[1]["problem"]
    lines = [line for line in words("cells", "x", "y") if ".txt:" in line]
    assert lines[0].startswith("x/a.txt:1: deadlock: no timing gets robots 0 and 1")
    assert lines[1].startswith("y/b.txt:6: collision: robots 0 and 1")


def test_a_suggested_name_keeps_the_longest_instance_name_that_fits(save):
    for name in ("n1", "n1_big", "n1_big_s"):
        save(TINY, f"cells/{name}.txt")
    save(TEXT, "A/n1_big_seed0.txt")
    assert "n1_big.seed0.txt would pair" in " ".join(words("cells", "A"))


def test_a_folder_with_no_schedule_says_what_it_skipped(save):
    save(TINY, "cells/a.txt")
    reasons = {".a.txt": "a hidden file", "README.md": "a note", "a.png": "a picture"}
    for name, reason in reasons.items():
        save(TEXT, f"{reason}/{name}")
        result = run("verify", "cells", reason)
        assert result.exit_code == 2 and "this folder holds no schedule" in result.output
        assert f"{name}: {reason}" in result.output
