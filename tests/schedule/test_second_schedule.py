"""A file holds one schedule. Other bare routes beside a timed one get a warning."""

import json
from itertools import permutations

import pytest

from tests.helpers import schedule_text
from tests.schedule.test_unread import as_json, below, lists, records
from tests.schedule.test_verify import ROUTES, judged

HASTY = [[(node, start // 2) for node, start in route] for route in ROUTES]
WITHOUT_IVS = [route[::2] for route in ROUTES]
OTHER_ROUTES = [[(0, 0), (4, 0), (1, 0)], [(2, 0), (6, 0), (5, 0), (3, 0)]]


def csv_of(routes):
    rows = (f"{r},{node},{start}\n" for r, route in enumerate(routes) for node, start in route)
    return "robot,node,start\n" + "".join(rows)


def headed(routes, heading):
    return "".join(heading.format(r) + lists([route]) for r, route in enumerate(routes))


TIMED = {
    "blocks": schedule_text,
    "table": csv_of,
    "document": lambda routes: as_json(routes, lambda n, t: {"node": n, "start": t}) + "\n",
    "records": lambda routes: records(routes, "start") + "\n",
    "JSON Lines": lambda routes: "".join(
        f"{json.dumps(row)}\n" for row in json.loads(records(routes, "start"))
    ),
    "lists": lambda routes: below(routes, "SCHEDULE:", lambda node, start: f"{node} {start}"),
}
BARE = {
    "lines": lists,
    "headed lines": lambda routes: headed(routes, "Robot {}: "),
    "blocks": lambda routes: headed(routes, "Robot: {}\n"),
    "document": lambda routes: as_json(routes) + "\n",
    "numbered": lambda routes: headed(routes, "Route #{}: "),
}


def joined(first, second, is_reversed):
    return "Result\n".join([second, first] if is_reversed else [first, second])


@pytest.mark.parametrize(("first", "second"), list(permutations(TIMED, 2)))
@pytest.mark.parametrize("is_reversed", [False, True])
def test_two_timed_schedules_are_an_error_whichever_is_valid(first, second, is_reversed):
    assert not judged(joined(TIMED[first](ROUTES), TIMED[second](HASTY), is_reversed)).valid


def test_the_error_stands_where_the_second_starts():
    [finding] = judged(joined(schedule_text(ROUTES), csv_of(HASTY), False)).findings
    assert (finding.message, finding.line) == ("a second schedule starts here", 17)


@pytest.mark.parametrize("timed", TIMED)
@pytest.mark.parametrize("bare", BARE)
@pytest.mark.parametrize("is_reversed", [False, True])
def test_beside_a_summary_the_timed_schedule_is_checked(timed, bare, is_reversed):
    summary = BARE[bare](WITHOUT_IVS)
    verdict = judged(joined(TIMED[timed](ROUTES), summary, is_reversed))
    assert (verdict.findings, verdict.times) == ((), "given")
    hasty = judged(joined(TIMED[timed](HASTY), summary, is_reversed))
    assert "duration" in [finding.rule for finding in hasty.findings]
    other = judged(joined(TIMED[timed](ROUTES), BARE[bare](OTHER_ROUTES), is_reversed))
    assert (other.valid, [f.rule for f in other.findings]) == (True, ["other-routes"])


@pytest.mark.parametrize("is_reversed", [False, True])
def test_bare_blocks_may_sum_up_timed_ones(is_reversed):
    summary = headed(WITHOUT_IVS, "Robot: {}\n")
    verdict = judged(joined(schedule_text(ROUTES), summary, is_reversed))
    assert (verdict.findings, verdict.times) == ((), "given")
    assert not judged(joined(schedule_text(HASTY), summary, is_reversed)).valid


def test_bare_routes_in_two_layouts_must_agree():
    document = as_json(WITHOUT_IVS) + "\n"
    assert judged(lists(ROUTES) + document).findings == ()
    assert not judged(lists(OTHER_ROUTES) + document).valid


def test_a_second_schedule_is_found_behind_a_summary_and_inside_json():
    assert not judged(schedule_text(ROUTES) + lists(ROUTES) + records(HASTY, "start")).valid
    valid, hasty = (json.loads(TIMED["document"](routes)) for routes in (ROUTES, HASTY))
    assert not judged(json.dumps(valid | {"final": hasty})).valid
    assert judged(json.dumps(valid | {"costs": {"routes": [{"robot": 0, "cost": 5}]}})).valid


@pytest.mark.parametrize("second", ["table", "records", "JSON Lines"])
@pytest.mark.parametrize(
    "faulty",
    [
        [[(node, start + 0.5) for node, start in route] for route in ROUTES],
        [[(node, 999 - start) for node, start in route] for route in ROUTES],
        [route[1:-1] for route in ROUTES],
        [ROUTES[0], ROUTES[1][:2]],
        ROUTES[:1],
    ],
    ids=["fractions", "backwards", "no depots", "cut short", "one robot"],
)
def test_a_faulty_second_schedule_is_not_passed_over(second, faulty):
    for first in (schedule_text(ROUTES), lists(ROUTES)):
        assert not judged(joined(first, TIMED[second](faulty), False)).valid


def test_a_trace_of_robots_and_nodes_is_no_second_schedule():
    trace = [[(4 + n % 3, n) for n in range(9)] for _ in ROUTES]
    assert judged(joined(schedule_text(ROUTES), records(trace, "time"), False)).findings == ()


def test_rows_for_other_robots_are_no_second_schedule():
    rows = "robot,node,time\n9,4,1\n9,5,2\n9,6,3\n"
    assert judged(schedule_text(ROUTES) + rows).findings == ()


@pytest.mark.parametrize("bare", BARE)
@pytest.mark.parametrize("between", ["", "improved\n"])
def test_bare_routes_may_be_printed_again_but_not_changed(bare, between):
    same, other = BARE[bare](WITHOUT_IVS), BARE[bare](OTHER_ROUTES)
    assert judged(between.join([same] * 3)).findings == ()
    without_the_last_task = BARE[bare]([WITHOUT_IVS[0], [(2, 0), (3, 0)]])
    for last in (other, without_the_last_task):
        assert not judged(between.join([same, same, last])).valid


@pytest.mark.parametrize("timed", TIMED)
@pytest.mark.parametrize("bare", BARE)
def test_a_timed_schedule_is_found_behind_many_tries(timed, bare):
    tries = "better\n".join(BARE[bare](own) for own in [OTHER_ROUTES, WITHOUT_IVS] * 10)
    verdict = judged(f"{tries}final\n{TIMED[timed](ROUTES)}")
    assert (verdict.times, [f.rule for f in verdict.findings]) == ("given", ["other-routes"])


def test_numbers_between_two_printouts_are_still_counted():
    same = lists(WITHOUT_IVS)
    assert [f.rule for f in judged(f"{same}{same}t 11 132 12\n").findings] == ["unused-numbers"]


@pytest.mark.parametrize("timed", ["records", "JSON Lines"])
@pytest.mark.parametrize("is_reversed", [False, True])
def test_bare_records_may_stand_beside_timed_ones(timed, is_reversed):
    bare = [{"robot": r, "node": node} for r, own in enumerate(OTHER_ROUTES) for node, _ in own]
    verdict = judged(joined(TIMED[timed](ROUTES), json.dumps(bare) + "\n", is_reversed))
    assert (verdict.makespan, [f.rule for f in verdict.findings]) == (253, ["other-routes"])


def test_routes_may_be_printed_with_and_without_their_ivs():
    assert judged(lists(ROUTES) + lists(WITHOUT_IVS)).findings == ()


@pytest.mark.parametrize(
    "timed", [schedule_text(ROUTES).replace(" : ", " "), TIMED["lists"](ROUTES)]
)
def test_an_idle_robot_in_a_list_of_routes_is_no_step(timed):
    assert judged(f"{timed}Best routes: [[0, 4, 5, 6, 1], [2, 3]]\n").makespan == 253


@pytest.mark.parametrize("lost", [4, 5, 6])
@pytest.mark.parametrize("whole", [ROUTES, WITHOUT_IVS])
def test_routes_that_lack_any_one_task_are_other_routes(lost, whole):
    short = lists([[step for step in route if step[0] != lost] for route in WITHOUT_IVS])
    verdict = judged(short + schedule_text(whole))
    assert [finding.rule for finding in verdict.findings] == ["other-routes"]
    assert not judged(f"{as_json(whole)}\n{short}").valid
