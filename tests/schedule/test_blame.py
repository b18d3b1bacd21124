"""Whom `--explain` blames, and that all it says is true under a plain model."""

import math
import re
from collections import Counter
from itertools import pairwise

import pytest

from mrsbe_cli import verify
from mrsbe_cli.instance.instance import graph_of
from mrsbe_cli.schedule.explain import cite_pause, link_groups, named_tasks, pause_text
from mrsbe_cli.schedule.verifier import check_schedule
from mrsbe_cli.schedule.waits import Link, critical_chain
from tests.cells import cell, random_routes
from tests.helpers import TINY, read, run
from tests.schedule.test_explain import explained
from tests.schedule.test_verify import ROUTES
from tests.search.test_against_exhaustive import SEEDS, cases


def two_blockers(start):
    """Robot 1 blocks robot 2 from 0 to 100, and robot 0 does so for a part of that time."""
    length = 10 if start else 60
    times = dict.fromkeys(range(6), 0) | {6: length, 7: 100, 8: 10}
    text = cell([[6], [7], [8]], [(6, 0, 8, 2), (7, 1, 8, 2)], times=times, travel=lambda: 0)
    return text, [
        [(0, 0), (9, start), (6, start), (10, start + length), (1, start + length)],
        [(2, 0), (11, 0), (7, 0), (12, 100), (3, 100)],
        [(4, 0), (13, 100), (8, 100), (14, 110), (5, 110)],
    ]


@pytest.mark.parametrize(("start", "blamed"), [(0, [0, 1]), (40, [1, 0, 1])])
def test_the_robot_that_blocks_longest_is_named_but_the_waits_keep_their_rule(start, blamed, save):
    text, routes = two_blockers(start)
    output = explained(save, text, routes)
    assert "from 0: waits while robot 1 does task 7\n" in output and "`7 1 8 2`" in output
    assert [w.by_robot for w in verify(read(text), routes).waits if w.robot == 2] == blamed


def test_an_enabler_later_on_the_robots_own_route_is_not_waited_for(save):
    text = cell([[4, 5], [6]], (), {4: [5, 6]}, dict.fromkeys(range(6), 0), lambda: 0)
    [wait] = verify(read(text), [[0, 4, 5, 1], [2, 6, 3]]).waits
    assert (wait.by_robot, wait.by_node) == (1, 6)


def test_nor_is_an_enabler_that_waits_for_the_task_itself():
    text = cell([[6], [7], [8]], (), {6: [7, 8], 7: [6]}, dict.fromkeys(range(8), 0), lambda: 0)
    waits = verify(read(text), [[0, 6, 1], [2, 7, 3], [4, 8, 5]]).waits
    assert [(wait.robot, wait.by_node) for wait in waits] == [(0, 8), (1, 6)]


def test_a_deadlock_says_once_whose_route_the_enablers_are_on(save):
    text = cell([[2, 3, 4, 5, 6, 7]], enablers={2: [3, 4, 5, 6, 7]})
    for name in ("cell.txt", f"{'deep/' * 40}cell.txt"):
        output = run("verify", save(text, name), save("0 2 3 4 5 6 7 1", "r.txt")).stdout
        assert output.count("later on its own route") == 1
        assert "3 or 4 or 5 or 6 later on its own route, and 1 more" in output
        assert max(map(len, output.splitlines())) < 160


def behind(tasks, times=None, travel=10):
    """Robot 1 waits on its start for all these tasks of robot 0."""
    last = max(tasks) + 1
    collisions = [(task, 0, last, 1) for task in (0, *tasks)]
    text = cell([tasks, [last]], collisions, times=times, travel=lambda: travel)
    return text, verify(read(text), [[0, *tasks, 1], [2, last, 3]]).routes


@pytest.mark.parametrize(
    ("case", "words", "named"),
    [
        (behind([5, 4]), "does tasks 5 and 4\n", {4, 5}),
        (behind([4, 5]), "does tasks 4 and 5\n", {4, 5}),
        (behind([6, 4, 5]), "does tasks 4 to 6\n", {4, 5, 6}),
        (behind([8, 4, 5, 9, 6, 7]), "does tasks 4 to 9\n", {8, 7, 4, 9}),
        (behind([4], travel=60), "does task 4 and travels\n", {4}),
        (behind([4], travel=50), "does task 4\n", {4}),
        (behind([4], {4: 0}), "is on its way from 0 to 4\n", {4}),
        (behind([4], {0: 500, 4: 0}), "is on its start (node 0)\n", set()),
    ],
)
def test_what_the_blocker_does(case, words, named, save):
    assert f"waits while robot 0 {words}" in explained(save, *case)
    _, facts, pauses, _ = check_schedule(graph_of(read(case[0])), case[1])
    assert set(named_tasks(facts.graph, pauses, [])) == named


@pytest.mark.parametrize(
    ("barring", "words"),
    [
        ([4, 6, 8, 10], "tasks 4, 6, 8 and 10 ("),
        ([4, 6, 8, 10, 12], "5 tasks, first 4 and last 12 ("),
    ],
)
def test_tasks_that_are_no_range(barring, words, save):
    own = list(range(4, barring[-1] + 1))
    text = cell([own, [last := own[-1] + 1]], [(task, 0, last, 1) for task in barring])
    first = [(0, 0), *((task, 11 + 110 * at) for at, task in enumerate(own))]
    end = first[-1][1] + 110
    assert words in explained(
        save, text, [[*first, (1, end)], [(2, 0), (last, end + 10), (3, end + 120)]]
    )


def test_a_long_chain_shows_its_longest_links_alone():
    def chain(*lengths):
        ends = [sum(lengths[:at]) for at in range(len(lengths) + 1)]
        return [Link(0, start, end, [], 0, None, []) for start, end in pairwise(ends)]

    assert list(map(len, link_groups(chain(1, 1, 1, 1, 1)))) == [1] * 5
    assert list(map(len, link_groups(chain(1, 2, 9, 8, 1, 1, 1, 7, 1)))) == [2, 1, 1, 3, 1, 1]


def test_the_whole_explanation(save):
    text = cell([[6, 7], [8], [9]], [(7, 0, 8, 1)], {9: [8]})
    routes = [
        [(0, 0), (6, 11), (7, 126), (1, 236)],
        [(2, 0), (8, 246), (3, 356)],
        [(4, 0), (9, 346), (5, 456)],
    ]
    lines = explained(save, text, routes).partition("The chain that sets the makespan\n")[2]
    assert re.sub(r"cell.txt:\d+", "cell.txt", lines).splitlines() == [
        "    0 to 236  robot 0: 2 tasks, idle for 5",
        "  236 to 346  robot 1: task 8, once robot 0 is clear",
        "  346 to 456  robot 2: task 9, once task 8 is left",
        "",
        "Longest waits on that chain",
        "  335  robot 2 on IV 18 (4 -> 9), from 11: waits for its enabler, robot 1 on task 8",
        "       cell.txt lists `9 8`",
        "  235  robot 1 on its start (node 2), from 1: waits while robot 0 does task 7 "
        "(125 of it), and otherwise to let robots pass",
        "       cell.txt lists `7 0 8 1`",
        "    5  robot 0 on IV 12 (6 -> 7), from 121: waits with nothing in its way",
        "3 waits in all, lasting 575",
    ]
    _, facts, pauses, _ = check_schedule(graph_of(read(text)), routes)
    chain = critical_chain(facts.timeline, pauses)
    assert [link.tasks for link in chain] == [[6, 7], [8], [9]]
    assert named_tasks(facts.graph, [], chain) == [8, 9]
    assert named_tasks(facts.graph, [], chain[2:]) == [9, 8]


def test_a_wait_that_a_blocker_and_slack_fill_has_no_other_part(save):
    late = [(0, 0), (7, 1), (4, 11), (8, 150), (5, 161), (11, 261), (1, 282)]
    output = explained(save, TINY, [late, ROUTES[1]])
    assert "to 3; for the last 29 nothing is in its way" in output


def test_tasks_with_a_gap_are_no_range(save):
    text = cell([[4, 5, 6, 7], [8]], [(task, 0, 8, 1) for task in (4, 5, 7)])
    first = [(0, 0), (4, 11), (5, 121), (6, 231), (7, 341), (1, 451)]
    assert "does tasks 4, 5 and 7 (" in explained(save, text, [first, [(2, 0), (8, 461), (3, 571)]])


def delayed(routes, chance):
    """Stretch time at a few moments, which keeps every order and adds waits with no cause."""
    moments = chance.sample(range(12), 2)
    return [[(node, t + sum(2 for m in moments if t > m)) for node, t in own] for own in routes]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.slow
def test_each_explained_wait_is_true_under_a_plain_model(seed):
    seen = Counter()
    for chance, text, model, instance in cases(seed, 300, [2, 3, 4, 5], [4, 6, 8], 0.1):
        if not (verdict := verify(instance, random_routes(model, chance))):
            continue
        routes = delayed(verdict.routes, chance)
        verdict, facts, pauses, _ = check_schedule(graph_of(instance), routes)
        stays = [
            (robot, node, start * (node != 2 * robot), end, following)
            for robot, route in enumerate(routes)
            for (node, start), (following, end) in pairwise([*route, (None, math.inf)])
        ]
        waits = [s for s in stays if s[4] is not None and s[2] + model.time(s[1]) < s[3]]
        assert [pause.stay[:2] for pause in pauses] == [stay[:2] for stay in waits]
        for pause, wait in zip(pauses, waits, strict=True):
            words = pause_text(facts.graph, pause)
            seen[check_words(words, cite_pause(facts.graph, pause), wait, stays, model)] += 1
        chain = critical_chain(facts.timeline, pauses)
        times = [0, *(time for link in chain for time in (link.start, link.end)), verdict.makespan]
        assert times[::2] == times[1::2], text
        for before, link in pairwise(chain):
            assert link.cause.end == link.start and link.cause.robot == link.robot
            assert link.cause.by_robot == before.robot or link.start == before.end
    assert set(seen) == {"free", "enabler", "one blocker", "several blockers"}


def check_words(words, source, wait, stays, model):
    """Check one explanation, moment by moment, and say which kind it is."""
    robot, node, start, end, following = wait
    moments = range(start + model.time(node), end)
    blockers = {time: {} for time in moments}
    left = [
        (e, r, n)
        for r, n, _, e, _ in stays
        if n in model.enablers.get(following, ()) and n != following
    ]
    for time in moments:
        if node in model.g and left and time < min(left)[0]:
            blockers[time] = {r: n for e, r, n in left if e == min(left)[0]}
        for other, its_node, since, until, _ in stays if node not in model.g else ():
            if (
                other != robot
                and since <= time < until
                and model.f(following, robot, its_node, other)
            ):
                blockers[time][other] = its_node
    blocked = Counter(other for own in blockers.values() for other in own)
    if not blocked:
        assert (words, source) == ("waits with nothing in its way", None)
        return "free"
    named = int(re.search(r"robot (\d+)", words)[1])
    assert named != robot and blocked[named] == max(blocked.values())
    slack = end - 1 - max(time for time in moments if blockers[time])
    share = re.search(r"\((\d+) of it\)", words)
    assert blocked[named] == (int(share[1]) if share else len(moments) - slack)
    assert words.endswith(f"for the last {slack} nothing is in its way") == bool(slack)
    row = tuple(map(int, source.split("`")[1].split()))
    if node in model.g:
        assert "for its enabler" in words and row[0] == following
        return "enabler"
    assert row in model.listed and {row[1], row[3]} == {robot, named}
    tasks = {own[named] for own in blockers.values() if own.get(named) in model.tasks}
    doing = re.search(r"does (\D*[\d, toand]*)", words.partition(" (")[0].partition(";")[0])
    assert bool(doing) == bool(tasks)
    if doing and len(tasks) <= 4 and " to " not in doing[1]:
        assert sorted(map(int, re.findall(r"\d+", doing[1]))) == sorted(tasks)
    return "several blockers" if len(blocked) > 1 else "one blocker"
