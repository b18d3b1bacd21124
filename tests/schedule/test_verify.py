import gzip
import json
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mrsbe_cli import verify
from mrsbe_cli.schedule.rules import SCHEDULE_RULES
from tests.helpers import (
    PARTIAL_PATH,
    SAMPLES,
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
from tests.plain_model import Model
from tests.strategies import instances

# Robot 0 waits at task 4 until robot 1 has left task 6 and reached its terminal.
ROUTES = [
    [(0, 0), (7, 1), (4, 11), (8, 121), (5, 132), (11, 232), (1, 253)],
    [(2, 0), (12, 1), (6, 11), (16, 111), (3, 121)],
]
TEXT = schedule_text(ROUTES)
STEPS = [[{"node": node, "start": start} for node, start in route] for route in ROUTES]
JSON = json.dumps({"routes": [{"robot": r, "steps": s} for r, s in enumerate(STEPS)]}, indent=1)


def judged(schedule, instance=TINY):
    return verify(read(instance), stream(schedule))


FORMS = {
    "text": TEXT,
    "json": JSON,
    "json, UTF-16": JSON.encode("utf-16"),
    "json, whole decimals": JSON.replace("253", "253.0"),
    "BOM and CRLF": TEXT.replace("\n", "\r\n").encode("utf-8-sig"),
    "gzip": gzip.compress(TEXT.encode()),
    "tabs": TEXT.replace(" ", "\t"),
    "tight": TEXT.replace(" ", "").upper(),
    "no colons": TEXT.replace(":", ""),
    "decimals": TEXT.replace("253", "0253.0"),
    "comments": f"Robot schedule for May\n# new\n{TEXT}".replace("3 : 121", "3 : 121 # x\nEOF"),
    "robots in any order": "\n".join(TEXT.split("\n\n")[::-1]),
}


@pytest.mark.parametrize("schedule", FORMS.values(), ids=FORMS)
def test_a_valid_schedule_in_each_form(schedule):
    verdict = judged(schedule)
    assert (verdict.valid, verdict.makespan, verdict.lower_bound) == (True, 253, 243)
    assert verdict.per_robot == ((0, 2, 200, 42, 10, 253), (1, 1, 100, 20, 0, 121))


@pytest.mark.parametrize(
    "routes", [ROUTES, dict(enumerate(ROUTES)), [np.array(route) for route in ROUTES]]
)
def test_routes_from_memory(routes):
    assert verify(read(TINY), routes)[1:3] == (True, 253)


@pytest.mark.parametrize("step", [(4, -1), (4, 11.5), (4, "11"), (4, None), (4,), (True, 11)])
def test_a_bad_step_from_memory_is_a_finding(step):
    routes = [[*ROUTES[0][:2], step, *ROUTES[0][3:]], ROUTES[1]]
    [finding] = verify(read(TINY), routes).findings
    assert finding.rule == "syntax"
    assert "robot 0's step 3" in finding.message


def with_robot(robot, route):
    return schedule_text([route if at == robot else old for at, old in enumerate(ROUTES)])


TWICE = [*ROUTES[0][:5], (9, 232), (4, 243), (10, 343), (1, 353)]
FAULTS = [
    ("syntax", 4, "`soon` is not a number", edit(TEXT, "4 : 11", "4 : soon")),
    ("syntax", 4, "has 3 fields", edit(TEXT, "4 : 11", "4 : 1 1")),
    ("route", 9, "no route for robot 0", edit(TEXT, "Robot: 0", None)),
    ("syntax", 10, "not a robot line", edit(TEXT, "Robot: 1", "Robt: 1")),
    ("syntax", None, "the file is empty", ""),
    ("syntax", None, "an instance, not a schedule", TINY),
    ("syntax", 2, "not valid JSON", '{"routes":\n[}'),
    ("syntax", 1, "nested too deeply", '{"routes":' + "[" * 200_000),
    ("syntax", 1, 'no key "routes"', '{"tours": 1}'),
    ("syntax", 30, "is not a number", JSON.replace("253", "null")),
    ("route", 1, "no route for robot 1", TEXT.partition("\n\n")[0]),
    ("route", 16, "there is no robot 2", TEXT + "Robot: 2\n4 : 0\n"),
    ("route", 16, "robot 1 has a second route", TEXT + "Robot: 1\n2 : 0\n"),
    ("route", 2, "not at its start", edit(TEXT, "0 : 0", None)),
    ("route", 7, "not at its terminal", edit(TEXT, "1 : 253", None)),
    ("route", 5, "no IV between them", edit(TEXT, "8 : 121", None)),
    ("route", 5, "IV 13 (6 -> 5) belongs to robot 1", edit(TEXT, "8 : 121", "13 : 121")),
    ("route", 5, "IV 9 (5 -> 4) leaves node 5, not node 4", edit(TEXT, "8 : 121", "9 : 121")),
    ("route", 5, "there is no node 80", edit(TEXT, "8 : 121", "80 : 121")),
    ("coverage", 10, "no robot does task 6", with_robot(1, [(2, 0), (3, 1)])),
    ("coverage", 8, "does task 4 again at time 243", with_robot(0, TWICE)),
    ("duration", 6, "at time 132 and leaves at 231", edit(TEXT, "11 : 232", "11 : 231")),
    (
        "stated-end",
        14,
        "its work lasts until 111",
        JSON.replace('"start": 11\n', '"start": 11, "end": 12\n', 1),
    ),
    ("collision", 5, "from 120 until 121", edit(TEXT, "8 : 121", "8 : 120")),
]


@pytest.mark.parametrize(
    ("rule", "line", "words", "schedule"), FAULTS, ids=[fault[2] for fault in FAULTS]
)
def test_a_fault_gives_one_finding(rule, line, words, schedule):
    verdict = judged(schedule)
    assert not verdict.valid
    assert found(verdict) == [(rule, line)]
    assert words in verdict.findings[0].message


def test_a_collision_cites_its_line_of_the_instance():
    [finding] = judged(edit(TEXT, "8 : 121", "8 : 120")).findings
    assert finding.notes[-1] == "<stream>:39 lists `5 0 6 1`"


@pytest.mark.parametrize(("start", "expected"), [(121, []), (120, [("enabling", 13)])])
def test_an_enabler_counts_once_it_is_left(start, expected):
    instance = edit(TINY, "6 2", "6 4", "5 0 6 1", None)
    late = [(2, 0), (12, 1), (6, start), (16, 221), (3, 231)]
    assert found(judged(with_robot(1, late), instance)) == expected


def test_every_rule_has_a_case():
    tested_apart = {"unused-numbers", "enabling", "deadlock", "undecided", "claimed-makespan"}
    assert {fault[0] for fault in FAULTS} | tested_apart == set(SCHEDULE_RULES)


def test_a_terminal_is_held_until_the_makespan():
    assert found(judged(TEXT, edit(TINY, "4 0 5 1", "0 0 3 1"))) == []
    assert [f.rule for f in judged(TEXT, edit(TINY, "4 0 5 1", "5 0 3 1")).findings] == [
        "collision"
    ]


def test_a_robot_may_be_idle():
    verdict = verify(read(generated(2, 1)), some_schedule(generated(2, 1)))
    assert verdict.valid
    assert verdict.per_robot[0][:4] == (0, 0, 0, 0)


def timed(model, robot, tasks, chance):
    """A route through these tasks with random waits; 0 stands for an IV that does not exist."""
    iv_of = {move: iv for iv, move in model.g.items()}
    route, here = [(2 * robot, 0)], 2 * robot
    for target in (*tasks, 2 * robot + 1):
        for node in (iv_of.get((robot, here, target), 0), target)[not tasks :]:
            last, start = route[-1]
            wait = chance.choice([0, 0, 0, 1, 4000])
            route.append((node, start + (model.iv.get(last) or model.v[last][2]) + wait))
        here = target
    return route


def disturb(model, routes, chance):
    robot = chance.randrange(len(routes))
    route = routes[robot]
    at = chance.randrange(len(route))
    tasks = [node for node, _ in route if node in model.tasks]
    other_start = chance.choice(chance.choice(routes))[1]
    shift = chance.choice([-4000, -1, 1, 9000, other_start - route[at][1]])
    match chance.randrange(7):
        case 0 | 1 | 2:
            route[at:] = [(node, max(0, start + shift)) for node, start in route[at:]]
        case 3 | 4:
            routes[robot] = timed(model, robot, chance.sample(tasks, len(tasks)), chance)
        case 5:
            tasks[at // 2 : at // 2 + 1] = chance.sample(sorted(model.tasks), chance.randrange(2))
            routes[robot] = timed(model, robot, tasks, chance)
        case 6:
            route[at] = chance.choice([*model.v, *model.iv]), route[at][1]


@pytest.mark.usefixtures("small_batches")
@settings(max_examples=400)
@given(instances(), st.randoms(use_true_random=True), st.integers(1, 3))
@pytest.mark.slow
def test_verify_equals_the_all_pairs_model(text, chance, disturbances):
    model, instance = Model(text), read(text)
    routes = [[*route] for route in ROUTES] if text == TINY else some_schedule(text)
    for _ in range(disturbances):
        disturb(model, routes, chance)
    expected = model.broken_rules(routes)
    verdict = verify(instance, routes, max_findings=1000)
    rules = {finding.rule for finding in verdict.findings}
    assert "route" in rules if expected == {"route"} else rules == expected
    assert verdict.valid == (not expected)


def test_the_command_on_the_samples():
    valid, faulty = (SAMPLES / "schedules" / name for name in ("valid.txt", "collision.txt"))
    result = run("verify", PARTIAL_PATH, valid)
    assert result.exit_code == 0
    assert "80,337, at most 55% above the optimum" in result.stdout
    assert run_json("verify", PARTIAL_PATH, valid)["makespan"] == 80_337
    assert run("verify", PARTIAL_PATH, faulty).exit_code == 1
    report = run_json("verify", PARTIAL_PATH, faulty)
    assert (report["valid"], {f["rule"] for f in report["findings"]}) == (False, {"collision"})


def test_the_command_needs_both_files_whole(save):
    schedule = save(TEXT, "plan.txt")
    assert run("verify", save(TINY), "-", input=TEXT).exit_code == 0
    assert run("verify", save(TINY), "none.txt").exit_code == 2
    assert run("verify", "-", "-").exit_code == 2
    assert run("verify", save(TINY[:200]), schedule).exit_code == 1
    assert run_json("verify", save(TINY[:200]), schedule)["valid"] is False


def test_a_short_stay_is_told_when_it_may_end():
    [finding] = judged(edit(TEXT, "5 : 132", "5 : 131")).findings
    assert (finding.rule, finding.help) == ("duration", "start the next node at 132 or later")


def test_the_text_lists_faults_by_time_and_the_json_by_line(save):
    text = edit(TEXT, "11 : 232", "11 : 231", "16 : 111", "16 : 110")
    paths = save(TINY), save(text, "s.txt")
    assert [f["line"] for f in run_json("verify", *paths)["findings"]] == [6, 13]
    assert re.findall(r"s\.txt:(\d+)", run("verify", *paths).stdout) == ["13", "6"]
    assert "s.txt:13" in run("verify", *paths, "--max-findings", 1).stdout
    assert "s.txt: line 13" in run("verify", *paths, save(TEXT, "t.txt")).stdout
