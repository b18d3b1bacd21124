"""No reader drops a schedule's times in silence, and one cause gets one finding."""

import csv
import io
import json
import os
import random
import string
from itertools import product, repeat

import numpy as np
import pytest

from mrsbe_cli import InvalidFileError, read_schedule, verify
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
from tests.print_styles import with_times_beside
from tests.schedule.test_verify import JSON, ROUTES, TEXT, judged

CELL = read(PARTIAL)
GOOD = some_schedule(PARTIAL)
HASTY = [[(node, start // 2) for node, start in route] for route in GOOD]
TIMED = tuple(map(tuple, ROUTES))


def lists(routes):
    return "".join(",".join(str(node) for node, _ in route) + "\n" for route in routes)


def as_json(routes, step=lambda node, start: node, route=lambda steps: {}, **top):
    made = [
        {"robot": robot, "steps": [step(*pair) for pair in steps], **route(steps)}
        for robot, steps in enumerate(routes)
    ]
    return json.dumps({"routes": made, **top})


def pairs(routes):
    return [pair for route in routes for pair in route]


def starts(route):
    return [start for _, start in route]


def below(routes, heading, line):
    return f"{lists(routes)}{heading}\n" + "".join(f"{line(*pair)}\n" for pair in pairs(routes))


def records(routes, key):
    return json.dumps(
        [{"robot": r, "node": n, key: t} for r, route in enumerate(routes) for n, t in route]
    )


# Each gets the routes and a source of names: name() is a new one, name(1) always the same.
HIDING_PLACES = {
    "a key of each step": lambda r, name: as_json(r, lambda n, t: {"node": n, name(1): t}),
    "a new key for each step": lambda r, name: as_json(r, lambda n, t: {"node": n, name(): t}),
    "nested in each step": lambda r, name: as_json(
        r, lambda n, t: {"node": n, name(1): {name(2): [str(t)]}}
    ),
    "beside the steps": lambda r, name: as_json(r, route=lambda s: {name(1): starts(s)}),
    "in a string": lambda r, name: as_json(r, route=lambda s: {name(): str(starts(s))}),
    "by node": lambda r, name: as_json(r, **{name(): dict(pairs(r))}),
    "by robot": lambda r, name: as_json(r, **{name(): {name(): starts(s) for s in r}}),
    "objects": lambda r, name: as_json(r, x=[{"id": n, name(): t} for n, t in pairs(r)]),
    "below the JSON": lambda r, name: f"{as_json(r)}\n{name()} = {[starts(s) for s in r]}",
    "records": lambda r, name: records(r, name()),
    "under a heading": lambda r, name: below(r, f"{name()}:", lambda n, t: f"{n} : {t}"),
    "variables": lambda r, name: below(r, name(), lambda n, t: f"{name(1)}[{n}] {t}"),
    "a name each": lambda r, name: below(r, "", lambda n, t: f"{name()} = {t}"),
    "sentences": lambda r, name: below(r, "", lambda n, t: f"node {n} {name(1)} {t} ms"),
    "clocks": lambda r, name: below(r, name(), lambda n, t: f"@ 0:{t // 60}:{t % 60}"),
    "a line a robot": lambda r, name: "".join(f"{name()}: {starts(s)}\n" for s in r) + lists(r),
    "comments": lambda r, name: schedule_text(r).replace(" : ", f" # {name()} "),
    "commented lines": lambda r, name: below(r, f"# {name()}", lambda n, t: f"# {n} {t}"),
    "COMMENT lines": lambda r, name: below(r, "", lambda n, t: f"COMMENT: {t}"),
}


def names(seed):
    chance = random.Random(seed)
    alphabet = chance.choice(
        [string.ascii_lowercase, string.ascii_letters + "_", "абвгд", "甲乙丙丁"]
    )
    usual = ["cost", "makespan", "objective", "id", "log", "t", "Zeit", "début", "x1"]
    kept = {}

    def name(which=None):
        return kept.setdefault(which, fresh()) if which else fresh()

    def fresh():
        return (
            chance.choice(usual) + chance.choice(alphabet) * (seed % 2)
            if chance.random() < 0.3
            else "k" + "".join(chance.choices(alphabet, k=chance.randint(3, 9)))
        )

    return name


@pytest.mark.parametrize("place", HIDING_PLACES)
@pytest.mark.parametrize("with_ivs", [True, False])
def test_faulty_times_are_never_valid_in_silence_whatever_they_are_called(place, with_ivs):
    routes = [route if with_ivs else route[::2] for route in HASTY]
    assert not verify(CELL, routes)
    for seed in range(25):
        text = HIDING_PLACES[place](routes, names(seed))
        verdict = verify(CELL, stream(text))
        assert not verdict.valid or found(verdict, "warning")[0][0] == "unused-numbers", text


@pytest.mark.parametrize("text", [TINY, generated(1, 5), generated(4, 12), PARTIAL], ids="abcd")
@pytest.mark.slow
def test_impossible_times_in_random_styles_always_get_a_finding(text):
    cell, chance, valid = read(text), random.Random(len(text)), some_schedule(text)
    for _ in range(600):
        stride, spoil = (
            chance.choice([1, 2]),
            chance.choice([lambda t: 0, lambda t: t // 2, lambda t: 99_999 - t]),
        )
        routes = [[(n, spoil(t)) for n, t in own[:: stride if own[2:] else 1]] for own in valid]
        printed = with_times_beside(routes, chance)
        assert verify(cell, stream(printed)).findings, printed


@pytest.mark.parametrize(
    ("place", "name"),
    [
        *product(
            ["a key of each step"],
            ["arrival", "start_times", "startTimes", "Start times", "starts"],
        ),
        *product(
            ["beside the steps", "by node", "under a heading", "variables"],
            ["arrival", "start_times", "startTimes", "Start times", "time", "starts"],
        ),
        ("a line a robot", "arrival_times"),
        ("by robot", "start_times"),
    ],
)
def test_times_under_a_listed_word_are_refused(place, name):
    names = iter([name, "left", "right"]) if place == "by robot" else repeat(name)
    text = HIDING_PLACES[place](HASTY, lambda *_: next(names))
    [finding] = verify(CELL, stream(text)).findings
    assert (finding.rule, f"`{name}`" in finding.message) == ("syntax", True)
    assert "a form that works" in finding.help
    with pytest.raises(InvalidFileError):
        read_schedule(stream(text))


@pytest.mark.parametrize("name", ["center_x", "restart", "time_limit", "strat", "Zeit", "load"])
@pytest.mark.parametrize("place", ["a key of each step", "under a heading", "variables"])
def test_any_other_word_gets_the_warning(place, name):
    text = HIDING_PLACES[place](HASTY, lambda *_: name)
    verdict = verify(CELL, stream(text))
    assert (verdict.valid, [f.rule for f in verdict.findings]) == (True, ["unused-numbers"])
    with pytest.warns(UserWarning, match="were not checked"):
        read_schedule(stream(text))


BARE = "0 4 5 1\n2 6 3\n"


@pytest.mark.parametrize(
    ("text", "start"),
    [
        (f"seed 1\n{BARE}cost 253", None),
        (f"seed 1\nv2\n\n{BARE}# 3", "3 words with digits, on lines 1 to 2, 6, were not read"),
        (f"{BARE}x=1,2.5,3e+4", "3 words with digits, on line 3,"),
        ("0 4 5 1 # 11\n2 6 3 # 7-8", "3 words with digits, on lines 1 to 2,"),
        (
            json.dumps({"a": [1, 2, 3], "b": "x"} | json.loads(as_json(ROUTES)), indent=1),
            "3 words with digits, on lines 2 to 6,",
        ),
    ],
)
def test_the_warning_takes_a_number_for_each_task_and_gives_their_lines(text, start):
    messages = [finding.message for finding in judged(text).findings]
    assert [message[: len(start or "")] for message in messages] == [start] * bool(start)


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
    "text",
    [
        LOG * 9 + HIDING_PLACES["under a heading"](GOOD, lambda *_: "SCHEDULE").replace(" : ", " "),
        LOG * 9 + schedule_text(GOOD),
        as_json(GOOD, lambda n, t: {"node": n, "start": t, "arrival": t + 1}),
    ],
)
def test_beside_given_times_unread_numbers_get_no_warning(text):
    assert verify(CELL, stream(text)).findings == ()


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
    "pairs below blocks": TEXT + "".join(f"{n} {900 - n}\n" for n in range(30)),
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
        ("log\nRobot 0: 0 > 4 > 5 > 1\nRobot 1: 2 > 6 > 3\n", 2, "looks like a route"),
        ("Tour A = 0/4/5/1\nTour B = 2/6/3\n", 1, "looks like a route"),
        ("Route #1: 0 4 5\nRoute #2: 2 6\n", 1, "do not tell whose"),
        ("Route 0: 0 4 5 1\nRoute 2: 2 6 3\n", 1, "do not tell whose"),
        (as_json(ROUTES, lambda n, t: {"node": [n], "start": [t]}), 1, "`[...]` is not a number"),
        (as_json(ROUTES, lambda n, t: [n, t]), 1, "a step must be an object"),
        ("robot,node,start\n" + "0,0,\n" * 20, 2, "cell 3 of this row is empty"),
        (TEXT.replace(" : ", " : 0 : "), 2, "layout"),
        (edit(TEXT.replace(" : ", ","), "4,11", ",11"), 4, "has no node"),
        (f"{TEXT}-----\n{TEXT}", 17, "a second schedule"),
        ("0 4 5 1\n2 6 3\nagain\n0 4 1\n2 6 5 3\n", 4, "a second schedule"),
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


@pytest.mark.parametrize("heading", ["Robot", "Route"])
def test_a_summary_of_the_routes_stays_a_log(heading):
    summary = f"{heading} 0: 0 -> 4 -> 5 -> 1\n{heading} 1: 2 -> 6 -> 3\n"
    timed = below(ROUTES, "SCHEDULE:", lambda node, start: f"{node} {start}")
    for text in (summary + timed, timed + summary):
        assert (judged(text).findings, judged(text).times) == ((), "given")


def by_letter(routes, heading):
    lines = (f"Arm {'ABCD'[r]}: {' '.join(map(str, starts(s)))}\n" for r, s in enumerate(routes))
    return f"{lists(routes)}{heading}\n{''.join(lines)}"


FITTING = {
    "one list for all": lambda r, name: as_json(r, **{name: [t for _, t in pairs(r)]}),
    "tasks only": lambda r, name: as_json(r, **{name: [starts(s[2:-2:2]) for s in r]}),
    "by colour": lambda r, name: as_json(r, **{name: {"red": starts(r[0]), "blue": starts(r[1])}}),
    "by letter": lambda r, name: by_letter(r, name),
    "a printed dict": lambda r, name: f"{lists(r)}{name} = {dict(sorted(pairs(r)))}\n",
    "a wrapped array": lambda r, name: f"{lists(r)}{name} {np.array([t for _, t in pairs(r)])}\n",
}


@pytest.mark.parametrize("form", FITTING)
def test_numbers_that_fit_are_an_error_or_a_warning_by_their_name(form):
    for name, expected in (("arrival", "syntax"), ("load", "unused-numbers")):
        verdict = verify(CELL, stream(FITTING[form](HASTY, name)))
        assert [finding.rule for finding in verdict.findings] == [expected]


@pytest.mark.parametrize("form", FITTING)
def test_numbers_that_do_not_fit_get_only_the_warning(form):
    text = FITTING[form]([HASTY[0][:-5], HASTY[1]], "arrival")
    routes = as_json(HASTY)[:-1] if text[0] == "{" else lists(HASTY)
    short = [HASTY[0][:-5], HASTY[1]]
    text = text.replace(as_json(short)[:-1] if text[0] == "{" else lists(short), routes)
    verdict = verify(CELL, stream(text + "\nseed 1 2 3"))
    assert [finding.rule for finding in verdict.findings] == ["unused-numbers"]


@pytest.mark.parametrize("form", ["by colour", "by letter"])
def test_a_list_for_each_route_is_refused_even_if_all_are_zero(form):
    zeros = [[(node, 0) for node, _ in route] for route in GOOD]
    assert found(verify(CELL, stream(FITTING[form](zeros, "start_times"))))[0][0] == "syntax"


def test_strict_makes_a_warning_fail(save):
    paths = save(TINY), save(f"{BARE}load 1 2 3", "s.txt")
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
    assert list(runs)[-3:] == ["timed_by_mrsbe", "lower_bound", "gap"]
