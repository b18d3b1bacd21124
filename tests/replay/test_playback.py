"""What Python writes into the page: phases, faults, tasks and the plain HTML."""

import html
import json
import math
import re
from itertools import combinations, pairwise
from pathlib import Path

import pytest

from mrsbe_cli.instance.instance import graph_of
from mrsbe_cli.replay.playback import Playback
from mrsbe_cli.schedule.timeline import Window
from mrsbe_cli.schedule.verifier import check_schedule
from tests.cells import cell, random_routes, random_times
from tests.helpers import TINY, edit, read, run, schedule_text, stream
from tests.schedule.test_blame import two_blockers
from tests.schedule.test_verify import FAULTS, TEXT
from tests.search.test_against_exhaustive import SEEDS, cases


def playback(instance, schedule, window=None):
    schedule = stream(schedule) if isinstance(schedule, str) else schedule
    return Playback(check_schedule(graph_of(read(instance)), schedule)).data(window or Window())


def phases(data, robot, *keys):
    return [tuple(phase[key] for key in keys) for phase in data["routes"][robot]]


def marks(data):
    return [(m["robot"], m["start"], m["end"], m["rule"]) for own in data["faults"] for m in own]


def faulty(words):
    return next(schedule for _, _, own, schedule in FAULTS if words in own)


def test_the_playback_of_a_valid_schedule():
    data = playback(TINY, TEXT)
    assert phases(data, 0, "start", "kind", "text", "by", "tail", "head") == [
        (0, "rest", "is on its start (node 0)", None, 0, 0),
        (1, "travel", "travels on IV 7 (0 -> 4)", None, 0, 4),
        (11, "work", "does task 4", None, 4, 4),
        (111, "wait", "waits on task 4: robot 1 on IV 16 (6 -> 3) bars task 5", 1, 4, 4),
        (121, "travel", "travels on IV 8 (4 -> 5)", None, 4, 5),
        (132, "work", "does task 5", None, 5, 5),
        (232, "travel", "travels on IV 11 (5 -> 1)", None, 5, 1),
        (253, "rest", "is on its terminal (node 1)", None, 1, 1),
    ]
    assert data["routes"][0][3]["named"] == (6, 3, 5)
    assert (data["unit"], data["window"], data["focus"]) == ("time", [0, 253], [])
    assert data["chain"] == [
        {"robot": 1, "start": 0, "end": 121},
        {"robot": 0, "start": 121, "end": 253},
    ]
    assert (marks(data), data["skipped"]) == ([], [])


def test_a_task_is_enabled_by_the_first_of_its_enablers_to_be_left():
    assert playback(TINY, TEXT)["tasks"] == [
        {"enabled": 1, "visit": {"robot": 0, "start": 11, "done": 111}},
        {"enabled": 111, "visit": {"robot": 0, "start": 132, "done": 232}},
        {"enabled": 1, "visit": {"robot": 1, "start": 11, "done": 111}},
    ]
    data = playback(cell([[2, 3, 4]], enablers={3: [3, 4]}), [[(0, 0), (2, 11), (1, 121)]])
    assert [task["enabled"] for task in data["tasks"]] == [0, None, 0]
    assert (data["tasks"][1]["visit"], data["skipped"]) == (None, [3, 4])


def test_a_window_is_cut_to_the_schedule():
    data = playback(TINY, TEXT, Window(125, 900))
    assert (data["window"], data["focus"]) == ([125, 253], [1, 4, 5])
    assert playback(TINY, TEXT, Window(None, 50))["window"] == [0, 50]


def test_a_line_names_the_robot_that_blocks_longest():
    assert phases(playback(*two_blockers(0)), 2, "kind", "by")[1] == ("wait", 1)


def test_the_words_for_each_kind_of_wait():
    enabled = playback(cell([[4], [5]], enablers={5: [4]}), "0 4 1\n2 5 3")
    [wait] = [phase for phase in enabled["routes"][1] if phase["kind"] == "wait"]
    assert wait["text"].endswith("for its enabler, robot 0 on task 4")
    assert wait["source"].endswith("lists `5 4`")
    text = cell([[4, 5], [6]], [(5, 0, 6, 1)])
    late = playback(
        text,
        [
            [(0, 0), (7, 1), (4, 11), (9, 111), (5, 121), (12, 221), (1, 231)],
            [(2, 0), (13, 300), (6, 310), (14, 410), (3, 420)],
        ],
    )
    assert [phase["text"] for phase in late["routes"][1] if phase["kind"] == "wait"][::4] == [
        "waits on its start (node 2) to let a robot pass",
        "waits on its start (node 2), with nothing in its way",
    ]


@pytest.mark.parametrize(
    ("schedule", "expected"),
    [
        (edit(TEXT, "11 : 232", "11 : 231"), [(0, 132, 231, "duration")]),
        (edit(TEXT, "8 : 121", "13 : 121"), [(0, 121, 132, "route")]),
        (edit(TEXT, "1 : 253", None), [(0, 232, 233, "route")]),
        (edit(TEXT, "5 : 132", "5 : soon"), [(0, 121, 232, "syntax")]),
        (edit(TEXT, "2 : 0", "2 : now"), [(1, 0, 11, "syntax")]),
        (TEXT.partition("\n\n")[0], [(1, 0, 254, "route")]),
        (faulty("again"), [(0, 243, 343, "coverage")]),
        (faulty("its work lasts"), [(0, 11, 121, "stated-end")]),
    ],
)
def test_each_fault_is_marked_for_its_stay(schedule, expected):
    assert marks(playback(TINY, schedule)) == expected


def test_an_early_task_is_at_fault_until_its_enabler_is_left():
    instance = edit(TINY, "6 2", "6 4", "5 0 6 1", None)
    assert marks(playback(instance, TEXT)) == [(1, 11, 111, "enabling")]
    hasty = edit(TEXT, "16 : 111", "16 : 150", "3 : 121", "3 : 160")
    assert marks(playback(instance, hasty)) == [(1, 11, 121, "enabling")]


def test_a_node_that_is_not_the_robots_is_no_wait():
    for label, words in ((13, "IV 13 (6 -> 5), a move of robot 1"), (80, "node 80")):
        data = playback(TINY, edit(TEXT, "8 : 121", f"{label} : 121"))
        own = [phase for phase in data["routes"][0] if phase["node"] == str(label)]
        assert [(phase["kind"], phase["text"]) for phase in own] == [("travel", f"is on {words}")]
    assert (own[0]["tail"], own[0]["head"]) == (4, 4)


def test_routes_that_stop_short_or_have_no_times():
    data = playback(TINY, "0 5 4\n")
    assert data["unit"] == "step" and phases(data, 1, "text", "node") == [("has no route", "2")]
    assert phases(data, 0, "text")[-1] == ("stops on task 4, where its route ends",)


def test_a_deadlock_is_marked_from_where_each_robot_stops():
    data = playback(cell([[4, 5], [6, 7]], enablers={5: [7], 6: [5]}), "0 4 5 1\n2 6 7 3")
    assert marks(data) == [(r, t, data["horizon"] + 1, "deadlock") for r, t in ((0, 121), (1, 11))]
    start, kind, text, by, named = phases(data, 0, "start", "kind", "text", "by", "named")[-1]
    assert (start, kind, by, named) == (121, "wait", 1, (5, 7, 7))
    assert text.startswith("is stuck for good on IV") and "7 on robot 1's route" in text


@pytest.mark.parametrize("seed", SEEDS)
def test_collisions_are_marked_exactly_when_a_plain_model_has_one(seed):
    seen = set()
    for chance, text, model, instance in cases(seed, 120, [2, 3, 4], [3, 5], 0.12):
        routes = random_times(model, random_routes(model, chance), chance)
        checked = check_schedule(graph_of(instance), routes)
        data = Playback(checked).data(Window())
        stays = [
            (robot, node, 0 if node == 2 * robot else start, end)
            for robot, route in enumerate(routes)
            for (node, start), (_, end) in pairwise([*route, (None, math.inf)])
        ]
        for time in range(data["horizon"] + 1):
            held = [stay[:2] for stay in stays if stay[2] <= time < stay[3]]
            meeting = [(a, b) for (a, x), (b, y) in combinations(held, 2) if model.f(x, a, y, b)]
            marked = {
                r
                for r, start, end, rule in marks(data)
                if rule == "collision" and start <= time < end
            }
            assert marked == {robot for pair in meeting for robot in pair}, (text, routes, time)
            seen.add(bool(marked))
        assert {f.rule for f in checked.verdict.findings} == {rule for *_, rule in marks(data)}
    assert seen == {True, False}


def page_of(save, instance, schedule=None):
    paths = [save(instance, "secret/cell.txt")]
    paths += [save(schedule, "secret/run.txt")] if schedule else []
    assert run("plot", *(Path(path).resolve() for path in paths), "-o", "a.html").exit_code == 0
    return Path("a.html").read_text("utf-8")


def plain_text(page):
    body = re.sub(r"(?s)<(script|style).*?</\1>", "", page)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", body)).split())


DEADLOCK = cell([[4, 5], [6, 7]], enablers={5: [7], 6: [5]}), "0 4 5 1\n2 6 7 3"


@pytest.mark.parametrize(
    "files",
    [
        (edit(TINY, "NAME: tiny", "NAME: /home/secret/tiny.txt"), TEXT),
        (TINY, edit(TEXT, "8 : 121", "8 : 120")),
        (TINY, "0 " + "99 " * 30 + "1\n2 3\n"),
        DEADLOCK,
    ],
)
def test_the_page_names_files_but_no_folder(files, save):
    page = page_of(save, *files)
    assert "cell.txt" in page and "Schedule run.txt" in page and "secret" not in page


def test_the_plain_page_has_the_figures_of_verify(save):
    text = plain_text(page_of(save, TINY, TEXT))
    assert "Schedule run.txt: valid Makespan 253, at most 4.2% above the optimum." in text
    assert "robot tasks service travel waiting finish 0 2 200 42 10 253 1 1 100 20 0 121" in text
    assert (
        "10, on the chain that sets the makespan : robot 0 waits while robot 1 is on its way"
        in text
    )
    faulty = plain_text(page_of(save, TINY, edit(TEXT, "11 : 232", "11 : 231")))
    assert "finish 0 2 - - - - 1 1 100 20 0 121" in faulty
    assert "finish 0 - - - - - 1 1 100" in plain_text(
        page_of(save, TINY, edit(TEXT, "4 : 11", "4 : x"))
    )


def test_the_errors_of_the_instance_are_listed(save):
    text = plain_text(page_of(save, edit(TINY, "4 0 5 1", "0 0 2 1", "5 9 4", None)))
    assert all(f"error[{rule}]" in text for rule in ("no-schedule", "iv-count", "unused-iv"))
    assert "Errors of the instance" not in plain_text(page_of(save, TINY))


def moments(page):
    found = re.findall(
        r'data-time="(.*?)" data-robots="(.*?)" data-tasks="(.*?)"><strong>(.*?)<', page
    )
    return [tuple(moment) for moment in found]


def test_each_entry_leads_to_its_moment(save):
    horizon = json.loads(re.search(r'"horizon":(\d+)', page := page_of(save, *DEADLOCK))[1])
    assert moments(page) == [(str(horizon), "0 1", "", "error[deadlock], line 1")]
    assert moments(page_of(save, TINY, "0 5 4 1\n2 6 3")) == [
        ("2", "0", "", "error[route], line 1")
    ]
    assert moments(page_of(save, TINY, "0 4 1\n2 6 3")) == [
        ("", "", "5", "error[coverage], line 1")
    ]
    instance, routes = two_blockers(40)
    assert moments(page_of(save, instance, schedule_text(routes))) == [
        ("0", "2 1", "", "100, on the chain that sets the makespan"),
        ("0", "0", "", "40"),
    ]


def test_a_short_stay_is_given_with_its_length():
    [mark], _ = playback(TINY, edit(TEXT, "11 : 232", "11 : 231"))["faults"]
    assert mark["text"] == "it leaves after 99, but needs 100"


def test_a_robot_is_stuck_only_once_its_blocker_has_stopped():
    collisions = [(5, 0, node, 1) for node in (2, 6, 7)]
    data = playback(cell([[4, 5], [6, 7]], collisions, {7: [4]}, {6: 500}), "0 4 5 1\n2 6 7 3")
    waiting, stuck = phases(data, 0, "start", "text")[-2:]
    assert waiting == (111, "waits on task 4, and will get no further")
    assert stuck[0] == 511 and "barred from task 5 by robot 1" in stuck[1]
    assert phases(data, 1, "start", "kind")[-2:] == [(511, "travel"), (521, "wait")]


def test_a_robot_with_no_route_stands_on_its_start():
    data = playback(cell([[6], [6], [6]]), [[0, 6, 1], [2, 3]])
    assert phases(data, 2, "node", "tail", "head") == [("4", 4, 4)]


def test_the_page_counts_the_findings_that_it_leaves_out(save, monkeypatch):
    schedule = "Makespan: 5\n" + edit(TEXT, "11 : 232", "11 : 231", "16 : 111", "16 : 110")
    assert "--max-findings" not in plain_text(page_of(save, TINY, schedule))
    monkeypatch.setattr("mrsbe_cli.findings.folding._MOST_FINDINGS", 1)
    monkeypatch.setattr("mrsbe_cli.commands.plot._FINDINGS_ON_A_PAGE", 1)
    assert " 2 more : mrsbe verify --max-findings" in plain_text(page_of(save, TINY, schedule))
    instance = edit(TINY, "4 0 5 1", "0 0 2 1", "5 9 4", None)
    assert " 2 more : mrsbe validate --max-findings" in plain_text(page_of(save, instance))


def test_waits_are_listed_longest_first(save):
    routes = [
        [(0, 0), (6, 11), (1, 900)],
        [(2, 0), (7, 31), (3, 141)],
        [(4, 0), (8, 61), (5, 171)],
    ]
    titles = [m[3] for m in moments(page_of(save, cell([[6], [7], [8]]), schedule_text(routes)))]
    assert titles == ["779, on the chain that sets the makespan", "50", "20"]


def test_stays_that_only_touch_are_not_marked_beside_a_collision():
    text = cell([[4], [5]], [(4, 0, 5, 1)])
    first = [(0, 0), (6, 1), (4, 11), (7, 111), (1, 121)]
    second = [(2, 0), (8, 111), (5, 121), (9, 221), (3, 231)]
    assert marks(playback(text, [first, second])) == [(r, 111, 121, "collision") for r in (0, 1)]


def test_steps_that_fit_in_no_order_are_marked_at_their_instant():
    collisions = [(4, 0, 2, 1), (4, 0, 3, 1), (4, 0, 5, 1)]
    text = cell([[4], [5]], collisions, None, {4: 0, 5: 0}, lambda: 0)
    routes = [[(0, 0), (6, 7), (4, 7), (7, 7), (1, 7)], [(2, 0), (8, 7), (5, 7), (9, 7), (3, 7)]]
    assert {mark[1:] for mark in marks(playback(text, routes))} == {(7, 7, "collision")}
