"""What is said about a deadlock is true, and tells the ring from the queue."""

from collections import Counter

import pytest

from mrsbe_cli import verify
from mrsbe_cli.instance.instance import graph_of
from mrsbe_cli.schedule.verifier import check_schedule
from tests import exhaustive
from tests.cells import cell, random_routes
from tests.helpers import TINY, edit, read, run, run_json
from tests.schedule.test_verify import TEXT, judged
from tests.search.test_against_exhaustive import SEEDS, cases


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("has_effort", [True, False])
@pytest.mark.slow
def test_stuck_is_true_under_a_plain_model(seed, has_effort, monkeypatch):
    if not has_effort:
        monkeypatch.setattr("mrsbe_cli.search.blame._EFFORT", 0)
        monkeypatch.setattr("mrsbe_cli.search.blame._EFFORT_A_POSITION", 0)
    seen = Counter()
    for chance, text, model, instance in cases(seed, 200, [2, 3, 4, 5], [3, 5, 7], 0.12):
        routes = random_routes(model, chance)
        verdict = verify(instance, routes)
        assert bool(verdict.stuck) != verdict.valid, text
        at = {one.robot: routes[one.robot].index(one.node) for one in verdict.stuck}
        for robot, node, cause, by_robot, by_node in verdict.stuck:
            following = routes[robot][at[robot] + 1]
            by_position = routes[by_robot].index(by_node)
            if cause == "collision":
                assert model.f(following, robot, by_node, by_robot) or node == 2 * robot
                assert by_position == at.get(by_robot, len(routes[by_robot]) - 1) or not by_position
            else:
                assert by_node in model.enablers[following]
                for other, position in at.items():
                    assert not set(routes[other][:position]) & set(model.enablers[following])
                assert by_position >= at[by_robot]
            seen[cause, by_robot == robot] += 1
    assert len(seen) == 3


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.slow
def test_the_way_to_a_deadlock_is_one_that_the_robots_can_take(seed):
    seen = Counter()
    for chance, text, model, instance in cases(seed, 200, [2, 3, 4], [3, 5, 7], 0.12):
        routes = random_routes(model, chance)
        verdict, facts, *_ = check_schedule(graph_of(instance), routes)
        starts = {robot: 2 * robot for robot in range(model.robots)}
        if verdict or not exhaustive.is_sound(model, starts, set()):
            continue
        is_of_all = "out of the way" not in verdict.findings[0].notes[-1]
        seen[is_of_all] += 1
        timeline = facts.executed_timeline
        assert all(timeline.stays[one.robot][-1].node == one.node for one in verdict.stuck)
        for time in {stay.start for stay in timeline.all_stays} if is_of_all else ():
            so_far = {
                r: [s.node for s in own if s.start <= time] for r, own in timeline.stays.items()
            }
            left = {node for nodes in so_far.values() for node in nodes[:-1]}
            assert exhaustive.is_sound(model, {r: n[-1] for r, n in so_far.items()}, left), text
        assert not timeline.short_stays
    assert seen[True] > 4 * seen[False]


def test_the_ring_comes_before_the_queue():
    # Robot 0 waits for 3, which waits for the ring of 1 and 2. Robot 4 gets through.
    reach = [[10], [11, 15], [12, 16], [13], [14]]
    text = cell(reach, enablers={10: [13], 13: [11], 11: [16], 12: [15]})
    verdict = verify(read(text), [[2 * r, *own, 2 * r + 1] for r, own in enumerate(reach)])
    assert [(one.robot, one.by_robot, one.by_node) for one in verdict.stuck] == [
        (1, 2, 16),
        (2, 1, 15),
        (3, 1, 11),
        (0, 3, 13),
    ]
    [finding] = verdict.findings
    assert finding.message.endswith("robots 1 and 2 wait for each other")
    assert "16 on robot 2's route" in finding.notes[0]
    assert finding.notes[2] == "robots 3 and 0 queue behind that:"


def test_an_enabler_on_the_robots_own_route(save):
    paths = save(cell([[2, 3]], enablers={2: [3]})), save("0 2 3 1", "r.txt")
    assert "3 later on its own route" in run("verify", *paths).stdout
    assert run_json("verify", *paths)["stuck"] == [
        {"robot": 0, "node": 4, "cause": "enabler", "by_robot": 0, "by_node": 3}
    ]


def test_forty_robots_read_well():
    reach = [[80 + 2 * r, 81 + 2 * r] for r in range(40)]
    text = cell(reach, enablers={reach[r][0]: [reach[(r + 1) % 40][1]] for r in range(40)})
    verdict = verify(read(text), [[2 * r, *own, 2 * r + 1] for r, own in enumerate(reach)])
    [finding] = verdict.findings
    assert "robots 0, 1, 2, 3, 4, 5, 6, 7 and 32 more to the end" in finding.message
    assert (len(verdict.stuck), finding.notes[-1][:18]) == (40, "and 28 more robots")


def test_findings_carry_their_robots_nodes_and_time(save):
    paths = save(TINY), save(edit(TEXT, "8 : 121", "8 : 120"), "s.txt")
    [finding] = run_json("verify", *paths)["findings"]
    assert (finding["robots"], finding["nodes"], finding["time"]) == ([0, 1], [8, 16], 120)
    [early] = judged(TEXT, edit(TINY, "6 2", "6 4")).findings
    assert (early.rule, early.robots, early.nodes, early.time) == ("enabling", (1,), (6,), 11)
    assert judged("0 5 4 1\n2 6 3").findings[0].time is None
