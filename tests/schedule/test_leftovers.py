"""No reader drops a schedule's times in silence, and one cause gets one finding."""

import csv
import io
import json
import random
import string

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
    schedule_text,
    some_schedule,
    stream,
)
from tests.schedule.test_verify import ROUTES, TEXT, judged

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


@pytest.mark.parametrize("name", ["arrival", "strat", "t", "startTimes", "Zeit", "début", "时间"])
@pytest.mark.parametrize(
    "place", ["a key of each step", "beside the steps", "by node", "under a heading", "variables"]
)
def test_evident_times_are_refused_by_name(place, name):
    text = HIDING_PLACES[place](HASTY, lambda *_: name)
    [finding] = verify(CELL, stream(text)).findings
    assert (finding.rule, f"`{name}`" in finding.message) == ("syntax", True)
    assert "a form that works" in finding.help
    with pytest.raises(InvalidFileError):
        read_schedule(stream(text))


def test_other_numbers_get_a_warning_that_names_them():
    text = HIDING_PLACES["beside the steps"](GOOD, lambda *_: "load")
    verdict = verify(CELL, stream(text))
    assert (verdict.valid, verdict.times) == (True, "found")
    assert f"{len(pairs(GOOD))} numbers under `load`" in verdict.findings[0].message
    with pytest.warns(UserWarning, match="`load`"):
        read_schedule(stream(text))


LOG = (
    "2026-12-20 12:30:01,123 INFO solver 11.0.3 starts\nThreads: 2\nStart time: 12:30:01\n"
    "Explored 1234 nodes (5678 iterations) in 0.52 seconds\nCost: 300 -> 253\n"
)


@pytest.mark.parametrize(
    "text",
    [
        LOG + lists(GOOD) + "Makespan: 5\ntime 0.4\n",
        LOG + as_json(GOOD, route=lambda s: {"cost": 5, "time": 7}, cost=9, solve_time=0.4),
        HIDING_PLACES["under a heading"](GOOD, lambda *_: "SCHEDULE").replace(" : ", " "),
        as_json(GOOD, lambda n, t: {"node": n, "start": t, "load": t + 1}),
    ],
)
def test_a_log_a_cost_and_keys_beside_given_times_get_no_warning(text):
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
        ("Route #1: 4 5\nRoute #2: 6 4\n", 1, "do not tell whose"),
        ("Route 0: 0 4 5 1\nRoute 2: 2 6 3\n", 1, "do not tell whose"),
        (as_json(ROUTES, lambda n, t: {"node": [n], "start": [t]}), 1, "`[...]` is not a number"),
        (as_json(ROUTES, lambda n, t: [n, t]), 1, "a step must be an object"),
        ("robot,node,start\n" + "0,0,\n" * 20, 2, "cell 3 of this row is empty"),
        (TEXT.replace(" : ", " : 0 : "), 2, "layout"),
        (edit(TEXT.replace(" : ", ","), "4,11", ",11"), 4, "has no node"),
        (f"{TEXT}-----\n{TEXT}", 17, "a second schedule"),
        ("0 4 5 1\n2 6 3\nagain\n0 4 5 1\n2 6 3\n", 4, "a second schedule"),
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


LINED_UP = {
    "one list for all": lambda r, name: as_json(r, **{name: [t for _, t in pairs(r)]}),
    "tasks only": lambda r, name: as_json(r, **{name: [starts(s[2:-2:2]) for s in r]}),
    "by colour": lambda r, name: as_json(r, **{name: {"red": starts(r[0]), "blue": starts(r[1])}}),
    "by letter": lambda r, name: by_letter(r, name),
    "a printed dict": lambda r, name: f"{lists(r)}{name} = {dict(pairs(r))}\n",
    "one route's entries": lambda r, name: (
        lists(r) + "".join(f"{name}[{n}] {t}\n" for n, t in r[0])
    ),
    "suffixes": lambda r, name: below(r, "", lambda n, t: f"{name}_{n} = {t}.0"),
    "suffixed keys": lambda r, name: as_json(r, x={f"{name}_{n}": t for n, t in sorted(pairs(r))}),
    "a column": lambda r, name: below(r, "", lambda n, t: f"step of 3, {name} {t}"),
    "a wrapped array": lambda r, name: f"{lists(r)}{name} {np.array([t for _, t in pairs(r)])}\n",
}


@pytest.mark.parametrize("form", LINED_UP)
def test_numbers_that_line_up_are_an_error_or_a_warning_by_their_name(form):
    for name, expected in (("arrival", "syntax"), ("load", "unused-numbers")):
        verdict = verify(CELL, stream(LINED_UP[form](HASTY, name)))
        assert [finding.rule for finding in verdict.findings] == [expected]


@pytest.mark.parametrize("form", ["one list for all", "by colour", "by letter", "a printed dict"])
def test_times_that_are_all_zero_are_still_times(form):
    zeros = [[(node, 0) for node, _ in route] for route in GOOD]
    assert found(verify(CELL, stream(LINED_UP[form](zeros, "starts"))))[0][0] == "syntax"


FOUR = generated(4, 12)
FOUR_ROUTES = [route[::2] for route in some_schedule(FOUR)]


@pytest.mark.parametrize(
    "text",
    [
        as_json(FOUR_ROUTES, commit="5b3c0a61d2e9f7b3a5c4d8e1f0a9b8c7d6e5f4a3", version="1.2.3"),
        as_json(FOUR_ROUTES, start_id="7d1e8400-e29b-41d4-a716-446655440000"),
        as_json(FOUR_ROUTES, start_times=list(range(100))),
        lists(FOUR_ROUTES)
        + "".join(f"Stats of {r}: idle time 3, travel time 20, all time 99\n" for r in range(4)),
        "".join(f"iter {10 * n} best {900 - n} time {n / 8}s\n" for n in range(12))
        + lists(FOUR_ROUTES),
        lists(FOUR_ROUTES)
        + "Best schedule\n"
        + "".join(f"# {x}\n" for x in lists(FOUR_ROUTES).split()),
    ],
)
def test_numbers_that_do_not_line_up_get_no_finding(text):
    assert verify(read(FOUR), stream(text)).findings == ()
