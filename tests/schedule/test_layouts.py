"""Schedules as solvers write them, and routes without times."""

import io
import json
import random
import re
from pathlib import Path

import numpy as np
import pytest

from mrsbe_cli import InvalidFileError, MrsbeError, read_schedule, verify, write_schedule
from tests.cells import cell
from tests.helpers import (
    PARTIAL,
    TINY,
    edit,
    found,
    generated,
    read,
    run,
    run_json,
    schedule_text,
    some_schedule,
    stream,
)
from tests.schedule.test_verify import JSON, ROUTES, TEXT, judged

TIMED = tuple(map(tuple, ROUTES))
ROWS = [(robot, *step) for robot, route in enumerate(ROUTES) for step in route]
SHUFFLED = random.Random(0).sample(ROWS, len(ROWS))
LISTS = "0,7,4,8,5,11,1\n2,12,6,16,3\n"
OBJECTIVE = f"OBJECTIVE: 253\nROUTES:\n{LISTS}SCHEDULE:\n" + "".join(
    f"{n} {t}\n" for _, n, t in SHUFFLED
)
ABOVE = (
    'Robots: 2\n[INFO] {"threads": 2}\n12:30:01 start\n 0 0 201.5 0 12\n'
    "Robot 0 has 2 tasks\nnode robot tree is built\n"
)
BELOW = "\n3 solutions\nSolved in 0.4 s\nMakespan: 253\n"


def table(header, row, rows=SHUFFLED):
    return "".join(
        f"{line}\n" for line in [header, *(row.format(*r, at=at) for at, r in enumerate(rows))]
    )


LAYOUTS = {
    "numbered headings": re.sub(r"Robot: (\d)", r"Robot #\1:", TEXT),
    "commas": TEXT.replace(" : ", ","),
    "commas and spaces": TEXT.replace(" : ", ", "),
    "semicolons": TEXT.replace(" : ", ";").replace("253", "253,0"),
    "tuples": re.sub(r"(\d+) : (\d+)", r"(\1, \2),", TEXT),
    "quotes": re.sub(r"(\d+)", r'"\1"', TEXT),
    "quoted JSON": re.sub(r"(\d+)", r'"\1"', JSON),
    "log around text": ABOVE + TEXT + BELOW,
    "log around JSON": f"{ABOVE}Solution: {JSON}{BELOW}",
    "objective": OBJECTIVE,
    "log around objective": ABOVE.replace(" 0 0 201.5 0 12\n", "") + OBJECTIVE + BELOW,
    "csv": table("robot,node,start", "{0},{1},{2}", ROWS),
    "pandas": table(",start,node,robot,note", "{at},{2}.0,{1}.0,{0},x"),
    "spreadsheet": ("sep=;\n" + table("Robot;Node;Start;;", '"{0}";{1};{2},0;;') + ";;;;\n").encode(
        "utf-8-sig"
    ),
    "tabs": table("node\trobot\tstart_time", "{1}\t{0}\t{2}").encode("utf-16"),
    "printed frame": "log\n" + table("   robot node start", "{at} {0} {1} {2}") + "Makespan: 253\n",
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_reads_as_the_authors(name):
    verdict = judged(LAYOUTS[name])
    assert (verdict.findings, verdict.routes, verdict.times) == ((), TIMED, "given")
    assert read_schedule(stream(LAYOUTS[name])) == TIMED


@pytest.mark.parametrize(
    "text", [TEXT, JSON, OBJECTIVE, LAYOUTS["csv"]], ids=["text", "json", "objective", "csv"]
)
@pytest.mark.parametrize(
    ("time", "is_valid"),
    [
        ("131.9999998", True),
        ("1.32001e2", True),
        ("131.999", True),
        ("131.998", False),
        ("132.5", False),
    ],
)
def test_a_time_near_a_whole_number_is_rounded(text, time, is_valid):
    verdict = judged(text.replace("132", time))
    assert (verdict.valid, verdict.rounded, verdict.errors) == (is_valid, is_valid, not is_valid)
    assert is_valid or "nor within 0.001" in verdict.findings[0].message


def test_the_rounded_schedule_is_checked_exactly_and_the_report_says_so(save):
    for zero in ("-0.0", "3e-09", "-1e-7"):
        assert judged(edit(TEXT, "0 : 0", f"0 : {zero}")).valid
    assert found(judged(edit(TEXT, "0 : 0", "0 : -0.01"))) == [("syntax", 2)]
    result = run("verify", save(TINY), save(edit(TEXT, "5 : 132", "5 : 131.0001"), "s.txt"))
    assert ("error[duration]" in result.stdout, "rounded  1 time" in result.stdout) == (True, True)


def test_a_float_in_memory_counts_by_its_value():
    late = [ROUTES[0], [*ROUTES[1][:-1], (3, np.float32(134217744))]]
    instance = read(edit(TINY, "5 0 6 1", None))
    assert verify(instance, late).makespan == 134217744
    assert verify(instance, [np.add(route, [0, 1e-9]) for route in ROUTES]).makespan == 253


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (f"{TEXT}Makespan: 250\n", 16),
        (f"Cost 250\n{TEXT}", 1),
        (f"# Objective value = 2.5e+03\n{TEXT}", 1),
        (OBJECTIVE.replace(": 253", ": 254"), 1),
        (JSON.replace("{", '{"makespan": 252,', 1), 1),
        (f"{JSON}\nBest objective 2.520e+02, best bound 201", JSON.count("\n") + 2),
        (f"Makespan: 300\nMakespan: 253.0\n{TEXT}Cost: 9\n", None),
        (f"{TEXT}objective=2.5e+02\nLower bound on the makespan 201\n", None),
    ],
)
def test_a_stated_makespan_that_disagrees_is_a_warning(text, line):
    verdict = judged(text)
    assert (verdict.valid, found(verdict, "warning")) == (
        True,
        [("claimed-makespan", line)] * bool(line),
    )


ONE_CAUSE = [
    ("syntax", "`new` is not a label", edit(TEXT, "4 : 11", "4 : 11\nnew incumbent found")),
    ("syntax", "`Makespan:` is not a label", edit(TEXT, "Robot: 1", "Makespan: 253\nRobot: 1")),
    ("route", "not at its terminal", edit(TEXT, "3 : 121", "Killed")),
    ("syntax", "has 1 field", edit(TEXT, "4 : 11", "4")),
    ("syntax", "`soon` is not a number", TEXT + "5 : soon\n"),
    ("syntax", "a Git LFS pointer", "version https://git-lfs.github.com/spec/v1\nsize 9\n"),
    ("route", "has a second route", JSON.strip() + JSON),
    ("route", "has a second route", f"{JSON}\n{JSON}"),
    ("syntax", "not valid JSON", JSON[:-20]),
    ("syntax", "repeats a key", JSON.replace('"node": 5', '"node": 5, "node": 6')),
    ("unused-numbers", "under `begin`", LAYOUTS["csv"].replace("start", "begin")),
    ("syntax", "have no header", LAYOUTS["csv"].partition("\n")[2]),
    ("syntax", "cell 3 of this row is empty", LAYOUTS["csv"].replace(",132", ",")),
    ("syntax", "`x` is not a number", LAYOUTS["csv"].replace("1,3,121", "1,3,x")),
    ("syntax", "no time for node 5", edit(OBJECTIVE, "5 132", None)),
    ("syntax", "belongs to no step", OBJECTIVE + "9 300\n"),
    ("syntax", "`4x` is not a number", "0,4x,5,1\n2,6,3\n"),
    ("syntax", "missing between two commas", "0,4,,5,1\n2,6,3\n"),
    ("syntax", "under no `Robot:` line", "0 1\n2 3\n"),
    ("syntax", "under no `Robot:` line", re.sub(r"Robot.*\n| :", "", TEXT)),
    ("syntax", "`node time` pairs", "Robot: 0\n0 4\n5 1\nRobot: 1\n2 3\n"),
    (
        "syntax",
        "do not run from a robot's start",
        "".join(" ".join(f"{n} {t}" for n, t in r) + "\n" for r in ROUTES),
    ),
    (
        "route",
        "robots are counted from 1",
        TEXT.replace("Robot: 1", "Robot: 2").replace("Robot: 0", "Robot: 1"),
    ),
    (
        "route",
        "robots and nodes are counted from 1",
        table("robot,node,start", "{0},{1},{2}", [(r + 1, n + 1, t) for r, n, t in ROWS]),
    ),
    ("route", "IV 8 (4 -> 5) is missing", edit(TEXT, "8 : 121", None)),
    (
        "route",
        "at step 2: robot 0 has no move from 0 to 5: its start has no edge",
        "0 5 4 1\n2 6 3\n",
    ),
    ("route", "no route for robot 1", "0 4 5 1\n"),
    ("coverage", "no robot does task 5", "0 4 1\n2 6 3\n"),
    (
        "duration",
        "takes 100 and IV 8 (4 -> 5) takes 11",
        re.sub(r"(?m)^(7|8|1\d) .*\n", "", TEXT)
        .replace("132", "121")
        .replace("3 : 121", "3 : 125")
        .replace("2 : 0\n6 : 11", "2 : 0\n6 : 11"),
    ),
]


@pytest.mark.parametrize(("rule", "words", "text"), ONE_CAUSE, ids=[case[1] for case in ONE_CAUSE])
def test_one_cause_gets_one_finding(rule, words, text):
    instance = edit(TINY, "5 0 6 1", None) if rule == "duration" else TINY
    [finding] = judged(text, instance).findings
    assert (finding.rule, words in finding.message) == (rule, True), finding.message


def test_a_json_step_whose_time_has_another_name_is_not_timed_for_it():
    assert {finding.rule for finding in judged(JSON.replace("start", "arrival")).findings} == {
        "unused-numbers"
    }
    assert found(judged(JSON.replace('"start": 132', '"x": 1'))) == [("syntax", 22)]


def test_the_schedule_of_another_instance_is_one_finding():
    [finding] = verify(read(PARTIAL), some_schedule(generated(2, 24))).findings
    assert "another instance" in finding.help


def test_swapped_arguments_are_named(save):
    for schedule in (TEXT, JSON, LISTS):
        for command in (["verify"], ["plot", "-o", "a.png"]):
            result = run(*command, save(schedule, "s.txt"), save(TINY))
            assert (result.exit_code, "arguments are swapped" in result.stderr) == (1, True)


def test_json_may_be_one_line_of_any_length(monkeypatch):
    instance, text = read(TINY), "a log\n" + json.dumps(json.loads(JSON) | {"log": "x" * 2**21})
    assert verify(instance, stream(text)).valid
    with pytest.raises(MrsbeError, match="past the limit"):
        verify(instance, stream("7" * 2**21))


def test_rows_of_one_instant_are_put_in_order_along_their_edges():
    text = cell([[2, 3, 4]], times=dict.fromkeys(range(5), 0), travel=lambda: 0)
    [route] = verify(read(text), [[0, 4, 2, 3, 1]]).routes
    rows = [(0, *step) for step in random.Random(1).sample(route, len(route))]
    assert judged(table("robot,node,start", "{0},{1},{2}", rows), text).routes == (route,)


UNTIMED = {
    "with IVs": LISTS,
    "ending in commas": "0,4,5,1,\n2,6,3,\n",
    "spaces, in any order": "2 6 3\n\n0 4 5 1",
    "Python lists": "[0, 4, 5, 1]\n[2, 6, 3]\n",
    "some IVs": "0 4 8 5 1\n2 6 3\n",
    "a log around": "Threads: 2\n0,4,5,1\n2,6,3\nCost: 999\n",
    "blocks": "Robot: 0\n0\n4\n5\n1\n\nRobot: 1\n2 6\n3\n",
    "headed lines": "Robot #0: 0 4 5 1\nRobot #1: 2, 6, 3\n",
    "JSON": re.sub(r',\s*"start": \d+', "", JSON),
    "JSON labels": re.sub(r'\{\s*"node": (\d+)[^}]*}', r"\1", JSON),
}


@pytest.mark.parametrize("name", UNTIMED)
def test_routes_without_times_get_them(name):
    verdict = judged(UNTIMED[name])
    assert (verdict.findings, verdict.routes, verdict.times) == ((), TIMED, "found")
    assert verify(read(TINY), read_schedule(stream(UNTIMED[name]))).routes == TIMED


def test_lists_of_labels_in_memory():
    tiny = read(TINY)
    for routes in ([[0, 4, 5, 1], [2, 6, 3]], {1: np.array([2, 6, 3]), 0: iter([0, 4, 5, 1])}):
        assert verify(tiny, routes).routes == TIMED
    for one_route, words in ((ROUTES[0], "`node time` pairs"), ([0, 4, 5, 1], "one list")):
        [finding] = verify(tiny, one_route).findings
        assert words in finding.message


def test_moves_are_filled_in_as_early_as_collisions_allow(save):
    bare = schedule_text([[step for step in route if step[0] < 7] for route in ROUTES])
    assert judged(bare.replace("132", "150").replace("253", "300")).routes[0][3:] == (
        (8, 121),
        (5, 150),
        (11, 250),
        (1, 300),
    )
    assert found(judged(bare.replace("132", "131"))) == [("collision", 10)]
    assert "moves filled in" in run("verify", save(TINY), save(bare, "s.txt")).stdout


@pytest.mark.parametrize("name", ["out.txt", "out.json", "out.JSON.gz"])
def test_the_timed_schedule_can_be_written(name, save):
    result = run("verify", save(TINY), save(LISTS, "r.txt"), "-o", name)
    assert (result.exit_code, "mrsbe's own" in result.stdout) == (0, True)
    assert (read_schedule(name), run_json("verify", "cell.txt", name)["times"]) == (TIMED, "given")
    assert name != "out.txt" or Path(name).read_text() == TEXT
    assert name != "out.json" or json.loads(Path(name).read_text()) == json.loads(JSON)
    assert run("verify", "cell.txt", "r.txt", "-o", "-").stdout == TEXT
    assert run("verify", "cell.txt", save("0 4 1\n2 6 3", "r.txt"), "-o", "no.txt").exit_code == 1
    assert not Path("no.txt").exists()


def test_reading_and_writing_refuse_what_is_faulty():
    write_schedule([[0, 4, 5, 1], [2, 3]], out := io.StringIO())
    assert read_schedule(stream(out.getvalue())) == ((0, 4, 5, 1), (2, 3))
    for text in (edit(TEXT, "4 : 11", "4 : x"), TEXT.replace("Robot: 1", "Robot: 2"), TEXT + TEXT):
        with pytest.raises(InvalidFileError):
            read_schedule(stream(text))
    for routes in ([[(0, 0.5)]], (), "out.txt", judged(TEXT)):
        with pytest.raises(MrsbeError):
            write_schedule(routes, io.StringIO())


@pytest.mark.parametrize("line", ["2,3e0", "2,+3", "2", "2,3,3e0"])
def test_fuzzed_an_oddly_spelled_route_is_checked_like_any_other(line):
    text = cell([[6], [], [7]], [(6, 0, 3, 1), (6, 0, 2, 1)])
    assert not judged(f"0,6,1\n{line}\n4,7,5\n", text).valid


def test_an_error_value_is_named_and_not_skipped_as_a_comment():
    text = table("robot,node,start", "{},{},{}", ROWS).replace("0,4,", "#N/A,4,")
    [finding] = verify(read(TINY), stream(text)).findings
    assert (finding.line, finding.message) == (4, "`#N/A` is not a number")


@pytest.mark.parametrize(("claim", "warnings"), [("2,253", 0), ("2.253", 0), ("2,254", 1)])
def test_a_stated_makespan_may_have_a_thousands_separator(claim, warnings):
    verdict = judged(TEXT.replace("1 : 253", "1 : 2253") + f"Makespan: {claim}\n")
    assert (verdict.valid, verdict.warnings) == (True, warnings)


def test_a_table_row_must_be_as_wide_as_its_header():
    text = table("robot,node,start", "{},{},{}", ROWS).replace("0,4,11", "0,4,11,5")
    [finding] = judged(text).findings
    assert (finding.line, finding.message) == (4, "the header has 3 fields, but this row has 4")


@pytest.mark.parametrize(("robot", "words"), [(0, "robot 0 has a second"), (2, "for robot 1")])
def test_read_schedule_needs_each_robot_once(robot, words):
    with pytest.raises(InvalidFileError, match=words):
        read_schedule(stream(TEXT.replace("Robot: 1", f"Robot: {robot}")))


@pytest.mark.parametrize(
    "text",
    [
        "Robot 0: 0 4 5 1\nRobot 1: 2 6\n",
        "Robot: 0\n0 4 5 1\nRobot: 1\n2 6\n",
        "0 4 5 1\n2 6\n",
        "[[0, 4, 5, 1], [2, 6]]",
        "Robot 0: 0 7 4 8 5 11 1\nRobot 1: 2 6\n",
    ],
)
def test_a_missing_terminal_is_one_finding(text):
    [finding] = judged(text).findings
    assert "not at its terminal, node 3" in finding.message


@pytest.mark.parametrize("text", ["[(0, 4, 5, 1), (2, 6, 3)]", "log\n((0, 4, 5, 1), (2, 6, 3))\n"])
def test_a_list_of_tuples_is_refused_as_a_layout(text):
    [finding] = judged(text).findings
    assert "`0 4 5 1`" in finding.help


def test_a_faulty_route_of_a_further_robot_is_no_log():
    assert judged("0 4 5 1\n2 6 3\n9 5\n").valid
    assert not judged("0 4 5 1\n2 6 3\n4 5 6\n").valid
