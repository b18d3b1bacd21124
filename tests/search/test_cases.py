"""Cases that small random instances seldom hit, and sizes that they never reach."""

import random
from pathlib import Path

import pytest

from mrsbe_cli import verify
from mrsbe_cli.instance.instance import graph_of
from mrsbe_cli.schedule.verifier import check_schedule
from mrsbe_cli.schedule.waits import critical_chain
from tests import exhaustive
from tests.cells import cell
from tests.helpers import TINY, check, found, generated, read, run, run_json, some_schedule
from tests.plain_model import Model
from tests.search.test_against_exhaustive import named_robots, valid_schedules

REACH = [[4, 5], [6, 7]]
IN_ORDER = [[0, 4, 5, 1], [2, 6, 7, 3]]
CROSSED = cell(REACH, [(4, 0, 7, 1), (5, 0, 6, 1)], travel=lambda: 0)


def test_robots_cannot_pass_through_each_other_in_no_time():
    at_once = [[(0, 0), (4, 1), (5, 101), (1, 201)], [(2, 0), (6, 1), (7, 101), (3, 201)]]
    [finding] = verify(read(CROSSED), at_once).findings
    assert (finding.rule, "at 101" in finding.message) == ("collision", True)
    assert verify(read(cell(REACH, [(4, 0, 7, 1)], travel=lambda: 0)), at_once).valid


def test_a_start_is_held_from_time_0():
    instance = read(cell([[4], [5]], [(4, 0, 2, 1)]))
    late = [
        [(0, 0), (6, 1), (4, 11), (7, 111), (1, 121)],
        [(2, 500), (8, 501), (5, 511), (9, 611), (3, 621)],
    ]
    [finding] = verify(instance, late).findings
    assert (finding.rule, finding.time, finding.until) == ("collision", 1, 121)


def test_a_task_is_not_enabled_from_behind():
    text = cell([[2, 3]], enablers={2: [3], 3: [0, 2]}, times={2: 0, 3: 0}, travel=lambda: 0)
    assert found(verify(read(text), [[(0, 0), (2, 1), (3, 1), (1, 1)]])) == [("enabling", None)]
    assert verify(read(text), [[(0, 0), (3, 1), (2, 1), (1, 1)]]).lower_bound == 1


def test_robots_that_must_step_together():
    # Robot 0 holds 4 until it enters 5, for which robot 1 must leave 6 for 7, which 4 blocks.
    text = cell(REACH, [(4, 0, 7, 1)], {5: [6], 6: [4], 7: [5, 6]})
    for routes in (verify(read(text), IN_ORDER).routes, some_schedule(text)):
        assert routes[0][4][1] == routes[1][3][1]
        assert exhaustive.is_valid(Model(text), routes)


def test_a_dispatch_that_would_get_stuck_waits_instead():
    verdict = verify(read(CROSSED), IN_ORDER)
    assert (verdict.valid, verdict.makespan) == (True, 401)


def ring(others):
    """Three robots wait for each other in a ring, after much that six others could reorder."""
    robots, share = 3 + others, 12
    reach = [[2 * robots + share * r + k for k in range(share)] for r in range(robots)]
    enablers = {reach[r][-2]: [reach[(r + 1) % 3][-1]] for r in range(3)}
    noise = [
        (a, r, b, s)
        for r in range(robots)
        for s in range(r + 1, robots)
        for a, b in zip(reach[r][:-3:2], reach[s][:-3:2], strict=True)
    ]
    return cell(reach, noise, enablers), [[2 * r, *own, 2 * r + 1] for r, own in enumerate(reach)]


def test_a_ring_of_three_is_found_among_nine():
    text, routes = ring(6)
    [finding] = verify(read(text), routes).findings
    assert (finding.rule, named_robots(finding)) == ("deadlock", [0, 1, 2])
    assert finding.message.endswith("robots 0, 1 and 2 wait in a ring, each for the next")
    assert ["waits for an enabler" in note for note in finding.notes] == [True] * 3


def test_past_the_limit_the_answer_is_undecided(save, monkeypatch):
    text, routes = ring(3)
    files = save(text), save("\n".join(" ".join(map(str, route)) for route in routes), "r.txt")
    monkeypatch.setenv("MRSBE_MAX_STEPS", "50")
    result, report = run("verify", *files), run_json("verify", *files)
    assert (result.exit_code, "r.txt: undecided" in result.stdout) == (2, True)
    assert (report["valid"], report["undecided"], report["makespan"]) == (False, True, None)
    [file] = run_json("validate", files[0], "--solvable")["files"]
    assert (file["valid"], file["solvable"], [f["rule"] for f in file["findings"]]) == (
        False,
        None,
        ["undecided"],
    )
    assert run("validate", files[0], "--solvable").exit_code == 2
    monkeypatch.setenv("MRSBE_MAX_STEPS", "1")
    at_once = [[(0, 0), (4, 1), (5, 101), (1, 201)], [(2, 0), (6, 1), (7, 101), (3, 201)]]
    zeros = cell(
        REACH, [(4, 0, 7, 1), (5, 0, 6, 1)], times=dict.fromkeys(range(4, 8), 0), travel=lambda: 0
    )
    assert verify(read(zeros), [[(n, min(t, 1)) for n, t in route] for route in at_once]).undecided


@pytest.mark.parametrize("most_by_clock", [0, 64])
def test_six_robots_are_decided(most_by_clock, monkeypatch):
    monkeypatch.setattr("mrsbe_cli.search.order._MOST_ROBOTS_BY_CLOCK", most_by_clock)
    text, chance = generated(6, 48, clearance=1.5, start_share=1), random.Random(0)
    instance, verdicts = read(text), set()
    routes = [
        [node for node, _ in route if node < instance.vertices] for route in some_schedule(text)
    ]
    for _ in range(12):
        verdict = verify(instance, routes)
        verdicts.add(verdict.valid or verdict.findings[0].rule)
        assert not verdict or verify(instance, verdict.routes).makespan == verdict.makespan
        for _ in range(2):
            source, target = chance.choice([r for r in routes if len(r) > 3]), chance.choice(routes)
            task = source.pop(chance.randrange(1, len(source) - 1))
            target.insert(chance.randrange(1, len(target)), task)
    assert verdicts == {True, "deadlock"}


GENERATED = [
    (1, 1, {}),
    (8, 3, {}),
    (70, 90, {"reach": 0.02}),
    (3, 40, {"reach": 0.4, "clearance": 1000}),
    (5, 30, {"reach": 0.3, "start_share": 0, "neighbours": 0, "layout": "random"}),
    (4, 25, {"service_time": 0, "pace": 0}),
]


@pytest.mark.parametrize(("robots", "tasks", "options"), GENERATED)
def test_whatever_is_generated_is_solvable(robots, tasks, options):
    report = check(text := generated(robots, tasks, **options), solvable=True)
    assert verify(read(text), report.witness).makespan == report.makespan_upper_bound > 0


def test_all_robots_work_where_that_is_easy():
    assert all(len(route) > 2 for route in some_schedule(generated(4, 40, clearance=1)))


def test_the_command_reports_and_writes_the_witness(save):
    result = run("validate", save(TINY), "--solvable", "--witness", "w.json")
    assert "a schedule exists, with makespan 253 or less" in result.stdout
    assert run_json("verify", "cell.txt", "w.json")["makespan"] == 253
    assert run_json("validate", "cell.txt")["files"][0]["solvable"] is None
    stuck = save(cell([[4], [5]], [(4, 0, 2, 1), (4, 0, 3, 1), (0, 0, 5, 1)], {5: [4]}))
    assert run("validate", stuck, "--witness", "no.txt").exit_code == 1
    assert not Path("no.txt").exists()
    assert (
        run_json("validate", stuck, "--solvable", "--ignore", "no-schedule")["files"][0]["solvable"]
        is False
    )
    assert run("validate", stuck, save(TINY, "b.txt"), "--witness", "no.txt").exit_code == 2


@pytest.mark.slow
def test_the_chain_runs_from_0_to_the_makespan_with_no_gap():
    handovers = 0
    for model, instance, verdict in valid_schedules(0):
        checked = check_schedule(graph_of(instance), verdict.routes)
        links = critical_chain(checked.facts.timeline, checked.pauses)
        assert [0, *(link.end for link in links)] == [
            *(link.start for link in links),
            verdict.makespan,
        ]
        for link in links:
            assert sum(map(model.time, link.tasks)) + link.idle <= link.end - link.start
        handovers += len(links) > 1
    assert handovers


def test_a_task_whose_enablers_are_never_left():
    text = cell([[2, 3]], enablers={2: [3], 3: [0]})
    verdict = verify(read(text), [[(0, 0), (2, 11), (1, 121)]])
    assert sorted(finding.rule for finding in verdict.findings) == ["coverage", "enabling"]


def test_a_terminal_is_held_at_the_makespan_too():
    text = cell([[4], [5]], [(5, 0, 3, 1), (1, 0, 3, 1)])
    verdict = verify(read(text), [[(0, 0), (4, 11), (1, 121)], [(2, 0), (5, 11), (3, 121)]])
    [finding] = verdict.findings
    assert (finding.time, finding.until) == (111, None)
    stopped = cell([[4, 5], []], [(1, 0, 3, 1)], tasks=2, travel=lambda: 0)
    routes = [[(0, 0), (4, 1), (5, 101), (1, 201)], [(2, 0), (3, 201)]]
    [finding] = verify(read(stopped), routes).findings
    assert (finding.time, finding.until) == (201, None)


def test_a_deadlock_names_its_robots_and_the_step_that_cannot_be_taken(save):
    text = cell([[4, 5], [6]], enablers={4: [5], 5: [0]})
    [finding] = verify(read(text), save("Robot: 0\n0\n4\n5\n1\nRobot: 1\n2\n6\n3\n")).findings
    assert (finding.line, "gets robot 0 to the end" in finding.message) == (3, True)


@pytest.mark.parametrize("row", [(0, 0, 5, 1), (5, 1, 0, 0)])
def test_a_collision_counts_in_either_robot_order(row):
    routes = [[(0, 0), (4, 11), (1, 121)], [(2, 0), (5, 11), (3, 121)]]
    assert found(verify(read(cell([[4], [5]], [row])), routes)) == [("collision", None)]
