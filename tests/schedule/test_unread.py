"""Numbers that were not read are counted, and one cause gets one finding."""

import csv
import io
import json
import os
import random

import numpy as np
import pytest

from mrsbe_cli import InvalidFileError, read_schedule, verify
from tests.helpers import (
    PARTIAL,
    TINY,
    edit,
    found,
    read,
    run,
    run_json,
    some_schedule,
    spaced_once,
    stream,
)
from tests.print_styles import times_as_data, times_as_text, with_times_beside
from tests.schedule import printers
from tests.schedule.printers import AS_TEXT, bare, cell_and_routes, rows, steps
from tests.schedule.test_verify import JSON, ROUTES, TEXT, judged

CELL = read(PARTIAL)
GOOD = some_schedule(PARTIAL)
HASTY = [[(node, start // 2) for node, start in route] for route in GOOD]
TIMED = tuple(map(tuple, ROUTES))
BARE = "0 4 5 1\n2 6 3\n"


def records(routes, key):
    return json.dumps(rows(routes, key))


def as_json(routes, step):
    made = [{"robot": r, "steps": [step(*pair) for pair in own]} for r, own in enumerate(routes)]
    return json.dumps({"routes": made})


def other_schedule(routes, chance):
    """The same work with impossible times, and two tasks of a robot swapped."""
    first = [(node, start // 2) for node, start in routes[0][::2]]
    first[1], first[2] = first[2], first[1]
    return [first, *([(node, start // 2) for node, start in route[::2]] for route in routes[1:])]


@pytest.mark.parametrize("seed", range(6))
def test_a_valid_schedule_never_passes_if_another_follows_it(seed):
    chance = random.Random(seed)
    for _ in range(80):
        cell, routes = cell_and_routes(chance.randint(1, 3))
        first, other = chance.choice([*AS_TEXT.values()])(routes), other_schedule(routes, chance)
        second = chance.choice([*AS_TEXT.values(), lambda r: times_as_text(r, chance)])(other)
        text = first + chance.choice(["", "\n", "Improved solution:\n", "Solution #2: "]) + second
        assert verify(cell, stream(first)).valid, first
        assert "\n# " in text or ": # " in text or not verify(cell, stream(text)).valid, text


@pytest.mark.parametrize("seed", range(3))
def test_a_valid_schedule_never_passes_if_another_stands_under_another_key(seed):
    chance = random.Random(seed)
    for _ in range(80):
        cell, routes = cell_and_routes(chance.randint(1, 3))
        shape = chance.choice([bare, rows, steps, str, lambda r: times_as_data(r, chance)])
        members = [("routes", chance.choice([bare, steps])(routes))]
        members.append(
            (
                "best",
                chance.choice([shape, lambda r: {"routes": steps(r)}])(
                    other_schedule(routes, chance)
                ),
            )
        )
        chance.shuffle(members)
        document = chance.choice([dict(members), {"run": dict(members)}])
        text = json.dumps(document, indent=chance.choice([None, 1]))
        assert found(verify(cell, stream(text)))[0][0] == "unused-numbers", text
        assert verify(cell, stream(text), ignore=["unused-numbers"]).valid, text


def test_bare_routes_never_pass_beside_their_times_in_any_style():
    chance = random.Random(0)
    for _ in range(300):
        text = with_times_beside(HASTY, chance)
        assert "\n# " in text or not verify(CELL, stream(text)).valid, text


@pytest.mark.parametrize("layout", AS_TEXT)
def test_a_second_route_in_the_same_layout_is_an_error_even_if_cut_short(layout):
    cut = AS_TEXT[layout]([[ROUTES[0][0], ROUTES[0][2]]])
    text = AS_TEXT[layout](ROUTES) + "again\n" + cut
    if layout not in ("timed lists", "list of lists"):  # There the rest is only counted.
        assert not verify(read(TINY), stream(text), ignore=["unused-numbers"]).valid


@pytest.mark.parametrize("layout", printers.BARE)
def test_bare_routes_may_be_printed_twice(layout):
    assert judged(printers.BARE[layout](ROUTES) * 2).findings == ()


def test_read_schedule_counts_as_verify_does():
    for schedule in (TEXT, BARE, "0 7 4 8 5 11 1\n2 12 6 16 3\n"):
        assert read_schedule(stream(f"{schedule}load 1 2"))
        with pytest.raises(InvalidFileError, match="unused-numbers"):
            read_schedule(stream(f"{schedule}load 1 2 3"))
        assert read_schedule(stream(f"{schedule}load 1 2 3"), ignore=["unused-numbers"])


@pytest.mark.parametrize("orient", ["split", "index", "columns", "table"])
def test_times_in_the_index_of_a_frame_are_not_dropped(orient):
    pandas = pytest.importorskip("pandas", reason="pandas is not installed")
    rows = [(robot, node) for robot, route in enumerate(ROUTES) for node, _ in route]
    frame = pandas.DataFrame(rows, columns=["robot", "node"])
    assert judged(frame.to_json(orient=orient, index=orient != "table")).findings == ()
    timed = frame.set_axis(range(100, 1300, 100)).to_json(orient=orient)
    assert [finding.rule for finding in judged(timed).findings] == ["unused-numbers"]


LOG = (
    "2026-12-20 12:30:01,123 INFO solver 11.0.3 starts\nThreads: 2\nStart time: 12:30:01\n"
    "Explored 1234 nodes (5678 iterations) in 0.52 seconds\nGap: 300 -> 253\n"
)


@pytest.mark.parametrize(
    ("text", "where"),
    [
        (f"seed 1\n{BARE}load 2", None),
        (f"seed 1\nv2\n\n{BARE}x3", "on lines 1 to 2, 6;"),
        (f"{BARE}x=1,2.5,3e+4", "on line 3;"),
        (f"{TEXT}run #1 of 2: 3", "on line 16;"),
        ('{"a": [1, 2, 3], "b": "x", "routes": [[0, 4, 5, 1], [2, 6, 3]]}', "under `a`;"),
    ],
)
def test_the_error_takes_a_number_for_each_task_and_says_where(text, where):
    messages = [finding.message for finding in judged(text).findings]
    start = f"3 words with digits were not read, {where}"
    assert [message[: len(start)] for message in messages] == [start] * bool(where)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (LOG + TEXT, "the text above the schedule, on lines 1 to 5"),
        (f"{BARE}# 1 2 3\nCOMMENT: 4 5 6\n", "2 comments"),
        (as_json(ROUTES, lambda n, t: {"node": n, "start": t, "load": 1}), "each step's `load`"),
        (printers.table(ROUTES).replace("\n", ",x1\n"), "each step's `x1`"),
    ],
)
def test_what_does_not_count_is_named(text, named, save):
    result = run("verify", save(TINY), save(text, "s.txt"), "--strict")
    assert (result.exit_code, f"not read {named}" in spaced_once(result.stdout)) == (0, True)


@pytest.mark.parametrize(("stated", "warnings"), [(242, 1), (243, 0), (250, 0)])
def test_a_makespan_beside_bare_routes_must_not_beat_the_bound(stated, warnings):
    assert judged(f"{BARE}Makespan: {stated}").warnings == warnings


def test_a_dict_or_a_set_of_times_is_read_as_times():
    tiny = read(TINY)
    for form in (dict, set, lambda route: dict(sorted(route))):
        verdict = verify(tiny, [form(route) for route in ROUTES])
        assert (verdict.routes, verdict.times) == (TIMED, "given")
        assert not verify(CELL, [form(route) for route in HASTY])
    assert verify(tiny, [dict.fromkeys([0, 4, 5, 1]), [2, 6, 3]]).times == "found"
    for routes in ([{0, 4, 5, 1}, [2, 6, 3]], {(0, 4, 5, 1), (2, 6, 3)}):
        assert "no order" in verify(tiny, routes).findings[0].message


def test_a_table_says_whose_times_they_are(save):
    paths = save(TINY), save(TEXT, "a.txt"), save("0 4 5 1\n2 6 3", "b.txt"), save("x", "c.txt")
    rows = list(csv.reader(io.StringIO(run("verify", *paths, "--format", "csv").stdout)))
    assert [row[9] for row in rows] == ["times", "given", "found", ""]
    assert run("verify", *paths).stdout.count("an upper bound") == 1
    assert "an upper bound" not in run("verify", *paths[:2], paths[3]).stdout


def saved_by_numpy(**options):
    rows = [(robot, *step) for robot, route in enumerate(ROUTES) for step in route]
    np.savetxt(text := io.StringIO(), rows, **options)
    return text.getvalue()


PRINTED = {
    "arrows": "Robot 0: 0 -> 4 -> 5 -> 1\nRobot 1: 2 → 6 → 3\n",
    "bare arrows": "0->4->5->1\n2=>6=>3\n",
    "routes from 1": "Route #1: 0 4 5 1\nRoute #2: 2 6 3\nCost 253\n",
    "routes from 0": "Route 1: 2, 6, 3\nRoute 0: 0, 4, 5, 1\n",
    "routes for vehicles": "Route for vehicle 0:\n 0 -> 4 -> 5 -> 1\nRoute for vehicle 1:\n 2 6 3",
    "timed routes": TEXT.replace("Robot: 1", "Route 2:").replace("Robot: 0", "Route 1:"),
    "a title": "Route 7\n0 4 5 1\n2 6 3\n",
    "a list of arrays": str([np.array([0, 4, 5, 1]), np.array([2, 6, 3], np.int16)]),
    "a list of lists": "routes = [[0, 4, 5, 1], [2, 6, 3]]",
    "nested routes": json.dumps({"status": "ok", "solution": json.loads(JSON)}, indent=1),
    "routes in a list": f"[{JSON}]",
    "pairs above blocks": "".join(f"{n} {900 - n}\n" for n in range(30)) + TEXT,
    "by robot": json.dumps({"routes": {1: dict(ROUTES[1]), 0: steps(ROUTES)[0]["steps"]}}),
    "task and finish": printers.table(ROUTES).replace("node,start", "task,start,finish"),
    "a line break in a cell": printers.table(ROUTES)
    .replace("\n", ',"a\tb\n0,9,9"\n')
    .replace('"a\tb\n0,9,9"', "note", 1),
    "steps in a log": '{"iter": 1, "steps": [1, 2]}\n' + records(ROUTES, "start"),
    "scalars": "".join(f"{list(np.array(r))}\n" for r in ([0, 4, 5, 1], [2, 6, 3])),
    "savetxt": saved_by_numpy(header="robot node start"),
    "savetxt with commas": saved_by_numpy(header="robot node start", delimiter=",", fmt="%d"),
    "records": "a log\n" + records(ROUTES, "start"),
    "indented records": json.dumps(json.loads(records(ROUTES, "start")), indent=2),
    "records of a log": json.dumps([{"robot": 0, "node": 4}]) + "\n" + TEXT,
    "untimed records": records([[(n, None) for n, _ in route] for route in ROUTES], "start"),
}


@pytest.mark.parametrize("name", PRINTED)
def test_routes_as_programs_print_them(name):
    verdict = judged(PRINTED[name])
    assert (verdict.findings, verdict.routes) == ((), TIMED)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("log\nRobot 0: 0 > 4 > 5 > 1\nRobot 1: 2 > 6 > 3\n", 2, "`>` is not a label"),
        ("Tour A = 0/4/5/1\nTour B = 2/6/3\n", 1, "`Tour` is not a label"),
        ("Robot 0:\ntask 4  start=2  end=4002\nRobot 1:\ntask 6  start=2\n", 2, "`task` is not"),
        ("Robot: 0\n0,0\n4-(11-111),0\n5-(132-232),0\nRobot: 1\n6-(11-111),0\n", 3, "`4-(11"),
        (as_json(ROUTES, lambda n, t: {"node": [n], "start": [t]}), 1, "is not a number"),
        (as_json(ROUTES, lambda n, t: [n, t, t]), 1, "a step must be an object"),
        ("robot,node,start\n" + "0,0,\n" * 20, 2, "cell 3 of this row is empty"),
        (TEXT.replace(" : ", " : 0 : "), 2, "has 4 fields"),
        (edit(TEXT.replace(" : ", ","), "4,11", ",11"), 4, "has 1 field"),
        (f"{TEXT}-----\n{TEXT}", 17, "has a second route"),
        ("0 4 5 1\n2 6 3\nagain\n0 4 1\n2 6 5 3\n", 4, "has a second route"),
        ("Robot 0" + " " * 200_000 + "word\n", None, "no route"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_is_not_read_gets_one_finding(text, line, words):
    verdict = judged(text)
    [finding] = verdict.findings
    assert (verdict.errors, finding.line, words in finding.message) == (1, line, True), finding


@pytest.mark.parametrize(("index", "values"), [("node", "start"), ("start", "node")])
def test_a_series_keeps_the_times_in_its_index(index, values):
    pandas = pytest.importorskip("pandas", reason="pandas is not installed")
    frames = [pandas.DataFrame(route, columns=["node", "start"]) for route in ROUTES]
    verdict = verify(read(TINY), [frame.set_index(index)[values] for frame in frames])
    assert (verdict.routes, verdict.times) == (TIMED, "given")


def test_strict_makes_a_warning_fail(save):
    paths = save(TINY), save(f"{BARE}Makespan: 1", "s.txt")
    assert run("verify", *paths).exit_code == 0
    result = run("verify", *paths, "--strict", "-o", "out.txt")
    assert (result.exit_code, "s.txt: invalid, 1 warning (--strict)" in result.stdout) == (1, True)
    assert not os.path.exists("out.txt")
    assert (verify(*paths).valid, verify(*paths, strict=True).valid) == (True, False)
    rows = run_json("verify", *paths, save(BARE, "t.txt"), "--strict")["results"]
    assert [(row["status"], row["best"]) for row in rows] == [("invalid", False), ("valid", True)]


def test_the_verdict_says_that_only_the_routes_were_judged(save):
    def first_line(schedule):
        return run("verify", save(TINY), save(schedule, "s.txt")).stdout.splitlines()[0]

    assert first_line(BARE) == "s.txt: valid routes, timed by mrsbe"
    assert first_line(TEXT) == "s.txt: valid"


def test_runs_that_we_timed_are_counted(save):
    for seed, text in enumerate((BARE, TEXT, BARE, "0 4 1\n2 6 3")):
        save(text, f"runs/cell.{seed}x.txt")
    [runs] = run_json("verify", save(TINY), "runs")["by_instance"]
    assert runs["timed_by_mrsbe"] == 2
