"""JSON is read by its value, and both of its readers know the same names."""

import json
import random

import pytest

from tests.schedule.test_verify import ROUTES, judged

LABELS = [[0, 4, 5, 1], [2, 6, 3]]
FORMS = [
    lambda routes: routes,
    lambda routes: {"routes": routes},
    lambda routes: {"makespan": 253, "best": {"routes": routes}},
    lambda routes: {"routes": [{"robot": r, "steps": own} for r, own in enumerate(routes)]},
    lambda routes: [{"robot": r, "node": n} for r, own in enumerate(routes) for n in own],
]


def spaced(value, chance):
    def gap():
        return chance.choice(["", "", " ", "\n", "\n    ", "\t", "\r\n"])

    signs = json.dumps(value, separators=",:")
    return "".join(f"{gap()}{sign}{gap()}" if sign in "[]{},:" else sign for sign in signs)


def outcome(text):
    verdict = judged(text)
    return verdict.valid, verdict.makespan, sorted(finding.rule for finding in verdict.findings)


@pytest.mark.parametrize("seed", range(4))
def test_a_verdict_is_the_same_under_any_spacing(seed):
    chance = random.Random(seed)
    for form in FORMS:
        assert outcome(json.dumps(form(LABELS), indent=2)) == (True, 253, [])
    for _ in range(60):
        routes = [list(route) for route in chance.choice([LABELS, [[0, 4, 1], [2, 6, 5, 3]]])]
        route = chance.choice(routes)
        at = chance.randrange(len(route))
        route[at : at + 1] = chance.choice(
            [[route[at]], [], [chance.randrange(8)], [route[at] + 0.0]]
        )
        value = chance.choice(FORMS)(routes)
        texts = [json.dumps(value, indent=2), *(spaced(value, chance) for _ in range(4))]
        for text in texts:
            assert outcome(text) == outcome(json.dumps(value)), text


def test_an_indented_list_is_found_in_a_log():
    text = f"start\nBest routes: {json.dumps(LABELS, indent=2)}\ndone\n"
    assert outcome(text) == (True, 253, [])
    finding = judged(text.replace("6", "99")).findings[-1]
    assert (finding.line, finding.source) == (2, "Best routes: [")


def test_routes_under_the_key_may_come_in_any_order():
    assert judged(json.dumps({"routes": LABELS[::-1]})).makespan == 253


@pytest.mark.parametrize(
    "names",
    [("robot", "node", "time", "end_time"), ("robot_id", "node_id", "startTime", "End")],
)
@pytest.mark.parametrize(("end", "rules"), [(None, []), (10**9, ["stated-end"])])
def test_records_and_nested_steps_know_the_same_names(names, end, rules):
    robot, *fields = names
    steps = [[dict(zip(fields, (*step, end), strict=True)) for step in own] for own in ROUTES]
    nested = {"routes": [{robot: r, "steps": own} for r, own in enumerate(steps)]}
    records = [{robot: r} | step for r, own in enumerate(steps) for step in own]
    for value in (nested, records):
        assert judged(json.dumps(value)).times == "given"
        assert outcome(json.dumps(value)) == (not rules, 253, rules)


@pytest.mark.parametrize("orient", ["table", "records", "split", "index", "columns"])
def test_the_index_of_pandas_is_no_unread_number(orient):
    pandas = pytest.importorskip("pandas", reason="pandas is not installed")
    parts = [pandas.DataFrame({"robot": r, "node": own}) for r, own in enumerate(LABELS)]
    frame = pandas.concat(parts, ignore_index=True)
    for plain in (frame, pandas.concat(parts).reset_index(names="level_0")):
        assert outcome(plain.to_json(orient=orient)) == (True, 253, [])
    frame.index = [0, 11, 132, 253, 1, 12, 121]
    assert outcome(frame.to_json(orient="table"))[2] == ["unused-numbers"]
