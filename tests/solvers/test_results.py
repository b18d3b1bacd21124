import csv
import io
import os

from mrsbe_cli.instance import load
from tests.helpers import (
    PARTIAL,
    TINY,
    edit,
    run,
    run_json,
    spaced_once,
)
from tests.schedule.test_verify import TEXT
from tests.systems import native

SLOW = edit(TEXT, "1 : 253", "1 : 402")
FAULTY = edit(TEXT, "8 : 121", "8 : 120")


def brief(results):
    def slashed(path):
        return path and path.replace(os.sep, "/")

    return [
        (slashed(r["instance"]), slashed(r["schedule"]), r["status"], r["best"])
        for r in results["results"]
    ]


def test_several_schedules_make_one_table(save, monkeypatch):
    paths = [save(TINY), save(SLOW, "slow.txt"), save(TEXT, "best.txt"), save(FAULTY, "bad.txt")]
    reads, parse = [], load.parse
    monkeypatch.setattr(load, "parse", lambda *arguments: reads.append(1) or parse(*arguments))
    result = run("verify", *paths)
    lines = spaced_once(result.stdout)
    assert (result.exit_code, reads) == (1, [1])
    assert lines[:4] == [
        "instance schedule valid makespan lower bound gap best",
        "cell.txt slow.txt yes 402 243 65.5%",
        "cell.txt best.txt yes 253 243 4.2% *",
        "cell.txt bad.txt no - 243 -",
    ]
    assert lines[7].startswith("bad.txt: line 5: error[collision]")
    rows = csv.DictReader(io.StringIO(run("verify", *paths, "--format", "csv").stdout))
    assert [(r["valid"], r["makespan"], r["best"]) for r in rows] == [
        ("true", "402", "false"),
        ("true", "253", "true"),
        ("false", "", "false"),
    ]
    assert run("verify", *paths[:3]).exit_code == 0
    assert run("verify", *paths[:3], "none.txt").exit_code == 2
    assert "results" not in run_json("verify", *paths[:2])


def test_folders_pair_by_name_and_drop_nothing(save):
    for name in ("a.txt", "a_0.5.txt", "a_0.7.txt"):
        save(TINY, f"cells/{name}")
    save(TEXT, "one/a.schedule.txt"), save(SLOW, "two/a.sol"), save(SLOW, "one/a_0.5.json")
    save("# Notes", "one/README.md")
    assert brief(run_json("verify", "cells", "one", "two")) == [
        ("cells/a.txt", "one/a.schedule.txt", "valid", True),
        ("cells/a.txt", "two/a.sol", "valid", False),
        ("cells/a_0.5.txt", "one/a_0.5.json", "valid", True),
        ("cells/a_0.5.txt", None, "missing", False),
        *[("cells/a_0.7.txt", None, "missing", False)] * 2,
    ]
    result = run("verify", "cells", "one", "two")
    assert (result.exit_code, native("one/README.md") in result.stderr) == (1, True)
    save(TEXT, "two/b.txt")
    assert brief(run_json("verify", "cells", "two"))[-1] == (None, "two/b.txt", "unpaired", False)
    assert run("verify", "cells", "two").exit_code == 2
    save("", "two/a_0.7.txt")
    assert run("verify", "cells", "two").exit_code == 1


def test_one_name_twice_pairs_by_folder_or_not_at_all(save):
    save(TINY, "cells/x/a.txt"), save(PARTIAL, "cells/y/a.txt")
    save(TEXT, "out/x/a.txt"), save(TEXT, "out/a.txt")
    assert [row[1:3] for row in brief(run_json("verify", "cells", "out"))] == [
        ("out/x/a.txt", "valid"),
        (None, "missing"),
        ("out/a.txt", "unpaired"),
    ]


def test_a_faulty_instance_fails_its_schedules(save):
    assert brief(run_json("verify", save(TINY[:200]), save(TEXT, "a"), save(TEXT, "b"))) == [
        ("cell.txt", name, "invalid", False) for name in "ab"
    ]


def test_an_invalid_schedule_does_not_compete_for_best(save):
    results = run_json("verify", save(TINY), save(SLOW, "slow.txt"), save(FAULTY, "bad.txt"))
    assert [(r["makespan"], r["best"]) for r in results["results"]] == [(402, True), (253, False)]


def three_solvers(save, names=("greedy", "search", "exact")):
    for name in "abc":
        save(TINY, f"cells/{name}.txt")
    first, second, third = names
    save(SLOW, f"{first}/a.txt"), save(FAULTY, f"{first}/b.txt"), save(TEXT, f"{first}/c.txt")
    save(TEXT, f"{second}/a.txt"), save(TEXT, f"{second}/b.txt"), save(SLOW, f"{second}/c.txt")
    save("0 4 5 1\n2 6 3", f"{third}/a.txt"), save(SLOW, f"{third}/b.txt")
    return "cells", *names


def test_solvers_are_compared_on_what_all_of_them_solved(save):
    report = run_json("verify", *three_solvers(save))
    assert [list(solver.values()) for solver in report["solvers"]] == [
        ["greedy", 2, 1, 0, 1, 149 / 253, 149 / 253, 159 / 243],
        ["search", 3, 0, 0, 2, 0, 0, 10 / 243],
        ["exact", 2, 0, 1, 1, 0, 0, 10 / 243],
    ]
    assert report["solved_by_all"] == 1
    rows = csv.DictReader(io.StringIO(run("verify", *three_solvers(save), "--format=csv").stdout))
    failed = [(r["status"], r["solver"], r["lower_bound"]) for r in rows if r["valid"] == "false"]
    assert failed == [("invalid", "greedy", "243"), ("missing", "exact", "243")]


def test_the_comparison_has_a_row_for_each_instance_and_solver(save):
    result = run("verify", *three_solvers(save))
    lines = spaced_once(result.stdout)
    assert lines[:9] == [
        "solver makespan gap timed by result",
        "a, lower bound 243",
        "greedy 402 65.5% solver",
        "search 253 4.2% solver winner",
        "exact 253 4.2% mrsbe winner",
        "b, lower bound 243",
        "greedy - - - invalid",
        "search 253 4.2% solver winner",
        "exact 402 65.5% solver",
    ]
    assert sum(line.startswith("greedy/b.txt:5: collision: robots 0") for line in lines) == 1
    assert lines[-4:] == [
        "greedy 2 1 0 1 58.9% 65.5%",
        "search 3 0 0 2 0.0% 4.2%",
        "exact 2 0 1 1 0.0% 4.2%",
        "The means are over the 1 of 3 instances that every solver solved.",
    ]
    assert result.exit_code == 1


def test_long_names_stay_whole_in_a_pipe(save):
    names = [f"a_solver_with_a_very_long_name_{number}" for number in range(3)]
    save(TINY, f"cells/{'n' * 70}.txt")
    output = run("verify", *three_solvers(save, names)).stdout
    assert all(name in output for name in (*names, "n" * 70))


def test_a_solver_has_as_much_of_its_path_as_tells_it_apart(save):
    report = run_json("verify", *three_solvers(save, ("x/one/out", "x/two/out", "x/two/mip/")))
    assert [solver["solver"] for solver in report["solvers"]] == ["one/out", "two/out", "mip"]


def test_several_runs_and_unchecked_schedules_are_accounted_for(save):
    paths = three_solvers(save)
    save(TEXT, "greedy/a.run2.txt"), save(TEXT, "exact/z.txt")
    assert run_json("verify", *paths)["solvers"][0]["best_run_above_best"] == 0
    output = run("verify", *paths).stdout
    assert all(words in output for words in ("mean of runs", "unchecked", "exact/z.txt: no inst"))


def test_workers_give_the_same_results_in_the_same_order(save, monkeypatch):
    for run_number in range(40):
        save(FAULTY if run_number % 3 else TEXT, f"runs/cell.run{run_number}.txt")
    outputs = []
    for cores in (1, 3):
        monkeypatch.setattr("mrsbe_cli.files.parallel.usable_cores", lambda cores=cores: cores)
        outputs.append(run_json("verify", save(TINY), "runs"))
    assert outputs[0] == outputs[1] and len(outputs[0]["results"]) == 40
