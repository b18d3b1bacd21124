import csv
import io

import pytest

from mrsbe_cli.rules import load
from tests.cells import cell
from tests.helpers import (
    PARTIAL,
    TINY,
    edit,
    generated,
    run,
    run_json,
    schedule_text,
    some_schedule,
)
from tests.schedule.test_verify import TEXT

SLOW = edit(TEXT, "1 : 253", "1 : 402")
FAULTY = edit(TEXT, "8 : 121", "8 : 120")


def brief(results):
    return [(r["instance"], r["schedule"], r["status"], r["best"]) for r in results["results"]]


def test_several_schedules_make_one_table(save, monkeypatch):
    paths = [save(TINY), save(SLOW, "slow.txt"), save(TEXT, "best.txt"), save(FAULTY, "bad.txt")]
    reads, parse = [], load.parse
    monkeypatch.setattr(load, "parse", lambda *arguments: reads.append(1) or parse(*arguments))
    result = run("verify", *paths)
    lines = [" ".join(line.split()) for line in result.stdout.splitlines()]
    assert (result.exit_code, reads) == (1, [1])
    assert lines[:4] == [
        "instance schedule valid makespan lower bound gap best",
        "cell.txt slow.txt yes 402 201 100.0%",
        "cell.txt best.txt yes 253 201 25.9% *",
        "cell.txt bad.txt no - - -",
    ]
    assert lines[5].startswith("bad.txt: line 5: error[collision]")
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
    assert (result.exit_code, "one/README.md" in result.stderr) == (0, True)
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


def test_waits_in_json(save):
    wait = {
        "robot": 0,
        "node": 4,
        "start": 111,
        "end": 121,
        "cause": "collision",
        "by_robot": 1,
        "by_node": 16,
    }
    assert run_json("verify", save(TINY), save(TEXT, "s.txt"))["waits"] == [wait]


def test_explain_names_the_enablers_line(save):
    text = cell([[4], [5]], enablers={5: [4]})
    output = run("verify", save(text), save("0 4 1\n2 5 3", "s.txt"), "--explain").stdout
    assert "waits for its enabler, robot 0 on task 4" in output
    assert f"cell.txt:{text.splitlines().index('5 4') + 1} lists `5 4`" in output
    assert "111 to 221  robot 1: task 5, once task 4 is left" in output


@pytest.mark.parametrize("robots", [1, 2, 6])
def test_an_explanation_fits_one_screen(robots, save):
    text = generated(robots, 90, clearance=1.5)
    result = run(
        "verify", save(text), save(schedule_text(some_schedule(text)), "s.txt"), "--explain"
    )
    assert "The chain that sets the makespan" in result.stdout
    assert len(result.stdout.splitlines()) < 24


def test_a_long_chain_is_summed_up(save):
    reach = [list(range(4, 24, 2)), list(range(5, 24, 2))]
    text = cell(reach, enablers={task: [task - 1] for task in range(5, 24)})
    routes = "\n".join(" ".join(map(str, [2 * r, *own, 2 * r + 1])) for r, own in enumerate(reach))
    lines = run("verify", save(text), save(routes, "s.txt"), "--explain").stdout.splitlines()
    assert len(lines) < 24
    assert any("robots 0, 1 in 17 turns: 17 tasks" in line for line in lines)


def test_an_invalid_schedule_does_not_compete_for_best(save):
    results = run_json("verify", save(TINY), save(SLOW, "slow.txt"), save(FAULTY, "bad.txt"))
    assert [(r["makespan"], r["best"]) for r in results["results"]] == [(402, True), (253, False)]
