"""In one JSON document, a timed schedule wins over bare routes, and other keys count as unread."""

import json

import pytest

from mrsbe_cli import read_schedule
from tests.helpers import TINY, run, stream
from tests.schedule.test_second_schedule import HASTY, OTHER_ROUTES, WITHOUT_IVS
from tests.schedule.test_verify import ROUTES, judged


def bare(routes):
    return [[node for node, _ in route] for route in routes]


def rows(routes):
    return [{"robot": r, "node": n, "start": t} for r, own in enumerate(routes) for n, t in own]


def steps(routes):
    return [
        {"robot": robot, "steps": [{"node": node, "start": start} for node, start in route]}
        for robot, route in enumerate(routes)
    ]


def columns(routes):
    return {name: [row[name] for row in rows(routes)] for name in ("robot", "node", "start")}


DOCUMENTS = {
    "rows": lambda own, timed: {"routes": own, "schedule": rows(timed)},
    "rows first": lambda own, timed: {"schedule": rows(timed), "routes": own},
    "steps": lambda own, timed: {"routes": own, "timed": steps(timed)},
    "columns": lambda own, timed: {"routes": own, "frame": columns(timed)},
    "deeper": lambda own, timed: {"routes": own, "best": {"routes": steps(timed)}},
    "further out": lambda own, timed: {"result": {"routes": own}, "schedule": rows(timed)},
}
indents = pytest.mark.parametrize("indent", [None, 2])


@indents
@pytest.mark.parametrize("shape", DOCUMENTS)
def test_the_timed_schedule_is_judged(shape, indent):
    def text(own, timed):
        return json.dumps(DOCUMENTS[shape](bare(own), timed), indent=indent)

    verdict = judged(text(WITHOUT_IVS, ROUTES))
    assert (verdict.findings, verdict.times, verdict.unread_lines) == ((), "given", 0)
    assert "duration" in [finding.rule for finding in judged(text(WITHOUT_IVS, HASTY)).findings]
    other = judged(text(OTHER_ROUTES, ROUTES))
    assert (other.makespan, [finding.rule for finding in other.findings]) == (253, ["other-routes"])
    assert read_schedule(stream(text(WITHOUT_IVS, HASTY))) == tuple(map(tuple, HASTY))


def test_two_timed_schedules_beside_bare_routes_leave_a_doubt():
    document = {"routes": bare(ROUTES), "first": rows(ROUTES), "last": rows(HASTY)}
    assert "route" in [finding.rule for finding in judged(json.dumps(document)).findings]


@pytest.mark.parametrize(
    ("other", "more"),
    [
        ({"robot0": rows(HASTY)[:7], "robot1": rows(HASTY)[7:]}, ["other-routes"]),
        ([{"robot": r, "node": 4 + n % 3, "time": n} for r in (0, 1) for n in range(9)], []),
    ],
    ids=["split by robot", "trace"],
)
def test_what_is_no_schedule_leaves_the_bare_routes_and_a_warning(other, more):
    verdict = judged(json.dumps({"routes": bare(ROUTES), "log": other}))
    assert (verdict.valid, [f.rule for f in verdict.findings]) == (True, ["unused-numbers", *more])
    assert verdict.unread_lines == 1


@indents
@pytest.mark.parametrize(
    ("document", "rules"),
    [
        ({"routes": steps(ROUTES), "best": steps(HASTY), "makespan": 253}, ["other-routes"]),
        ({"run": {"routes": steps(ROUTES)}, "best": bare(OTHER_ROUTES)}, ["other-routes"]),
        ({"routes": [route | {"best": [1]} for route in steps(ROUTES)]}, []),
    ],
)
def test_timed_routes_stay_the_ones_judged_and_other_keys_are_unread(document, rules, indent, save):
    text = json.dumps(document, indent=indent)
    result = run("verify", save(TINY), save(text, "s.json"))
    assert result.exit_code == 0 and "not read, with the key `best`\n" in result.stdout
    assert judged(text).unread_lines > 0
    assert [finding.rule for finding in judged(text).findings] == rules


def test_the_lines_that_were_judged_are_those_of_the_key():
    text = f'{{\n"a": 1,\n"routes":\n{json.dumps(steps(ROUTES))},\n"b": [\n2\n]\n}}'
    verdict = judged(text)
    assert (verdict.first_line, verdict.last_line, verdict.unread_lines) == (3, 4, 3)
    assert judged(json.dumps({"routes": steps(ROUTES), "makespan": 253})).unread_lines == 0
