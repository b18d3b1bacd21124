"""Seeded small instances, on which every answer must be that of a plain exhaustive search."""

import os
import random
import re
from collections import Counter
from itertools import combinations

import pytest

from mrsbe_cli import verify
from tests import exhaustive
from tests.cells import random_cell, random_routes, random_times
from tests.helpers import check, read
from tests.plain_model import Model

SEEDS = range(int(os.environ.get("MRSBE_TEST_SEEDS", "3")))
pytestmark = pytest.mark.usefixtures("small_batches")


def cases(seed, number, robots, tasks, density=None):
    chance = random.Random(seed)
    for _ in range(number):
        text = random_cell(chance, chance.choice(robots), chance.choice(tasks), density)
        yield chance, text, Model(text), read(text)


def named_robots(finding):
    names = re.match(r"no timing gets robots? (.*?) to the end", finding.message)[1]
    return [int(robot) for robot in re.findall(r"\d+", names)]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("has_grids", [True, False])
@pytest.mark.slow
def test_routes_get_times_exactly_if_some_exist(seed, has_grids, monkeypatch):
    if not has_grids:
        monkeypatch.setattr("mrsbe_cli.search.pairs._MOST_CELLS", 0)
    seen = Counter()
    for chance, text, model, instance in cases(seed, 150, [1, 2, 3, 3, 4], [2, 3, 4, 5, 6]):
        routes = random_routes(model, chance)
        bare = [[node for node in route if node in model.v] for route in routes]
        verdict = verify(instance, chance.choice([routes, bare]))
        assert verdict.valid == exhaustive.can_finish(model, dict(enumerate(routes))), text
        if verdict:
            assert exhaustive.is_valid(model, verdict.routes)
            assert verdict.lower_bound <= verdict.makespan
            seen["valid"] += 1
            continue
        [finding] = verdict.findings
        blamed = named_robots(finding)
        assert not exhaustive.can_finish(model, {robot: routes[robot] for robot in blamed})
        for fewer in combinations(range(model.robots), len(blamed) - 1):
            assert not fewer or exhaustive.can_finish(model, {r: routes[r] for r in fewer})
        assert " lists `" in finding.notes[0]
        seen[len(blamed)] += 1
    assert seen["valid"] and seen[1] and seen[2]


@pytest.mark.parametrize("seed", SEEDS)
def test_two_robots_get_the_best_times_there_are(seed):
    waited = 0
    for chance, text, model, instance in cases(seed, 120, [2], [3, 4, 5, 6, 7], 0.15):
        routes = random_routes(model, chance)
        if verdict := verify(instance, routes):
            assert verdict.makespan == exhaustive.best_makespan(model, routes), (text, routes)
            waited += bool(verdict.waits)
    assert waited


@pytest.mark.parametrize("seed", SEEDS)
def test_solvable_is_what_trying_everything_finds(seed):
    seen = Counter()
    for _, text, model, _ in cases(seed, 80, [1, 2, 2, 3], [1, 2, 3, 4]):
        exists, never_done = exhaustive.solve(model)
        report, needs_no_search = check(text, solvable=True), not check(text).valid
        assert (report.solvable, report.valid) == (exists, exists), text
        assert not (exists and needs_no_search)
        if exists:
            assert exhaustive.is_valid(model, report.witness)
        elif not needs_no_search:
            [error] = [finding for finding in report.findings if finding.severity == "error"]
            named = re.findall(r"\d+", re.sub(r"\d+ tasks:", "", error.message))
            assert (error.rule, set(map(int, named))) == ("no-schedule", never_done), text
        seen[exists, needs_no_search] += 1
    assert len(seen) == 3


@pytest.mark.parametrize("seed", SEEDS)
def test_a_timed_schedule_is_valid_exactly_if_each_instant_can_be_ordered(seed):
    seen = Counter()
    for chance, text, model, instance in cases(seed, 150, [1, 2, 2, 3], [2, 3, 4], 0.12):
        routes = random_routes(model, chance)
        for _ in range(4):
            timed = random_times(model, routes, chance)
            if chance.random() < 0.3 and not any(map(model.time, [*model.v, *model.iv])):
                timed = [[(node, 0) for node in route] for route in routes]
            verdict = verify(instance, timed)
            assert verdict.valid == exhaustive.is_valid(model, timed), (text, timed)
            assert {finding.rule for finding in verdict.findings} >= model.broken_rules(timed)
            seen[verdict.valid, bool(model.broken_rules(timed))] += 1
    assert len(seen) == 3


def valid_schedules(seed):
    for chance, _, model, instance in cases(seed, 150, [2, 3, 4], [3, 4, 5], 0.12):
        routes = random_routes(model, chance)
        for schedule in (routes, *(random_times(model, routes, chance) for _ in range(2))):
            if verdict := verify(instance, schedule):
                yield model, instance, verdict


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.slow
def test_each_wait_has_the_cause_that_a_plain_model_gives(seed):
    seen = set()
    for model, _, verdict in valid_schedules(seed):
        causes = {
            (wait.robot, time): (wait.node, wait.cause, wait.by_robot, wait.by_node)
            for wait in verdict.waits
            for time in range(wait.start, wait.end)
        }
        assert causes == exhaustive.causes_of_waiting(model, verdict.routes)
        for use in verdict.per_robot:
            assert use.waiting == sum(
                w.end - w.start for w in verdict.waits if w.robot == use.robot
            )
        for wait in verdict.waits:
            assert causes.get((wait.robot, wait.end)) != causes[wait.robot, wait.start]
            seen.add(wait.cause)
    assert seen == {"collision", "enabler", "none"}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.slow
def test_a_valid_schedule_stays_valid_without_its_ivs_and_no_move_starts_later(seed):
    moved = 0
    for model, instance, verdict in valid_schedules(seed):
        bare = [[step for step in route if step[0] in model.v] for route in verdict.routes]
        filled = verify(instance, bare)
        assert (filled.valid, filled.makespan) == (True, verdict.makespan), bare
        if all(map(model.time, [*model.v, *model.iv])):
            for old, new in zip(verdict.routes, filled.routes, strict=True):
                assert all(a[0] == b[0] and b[1] <= a[1] for a, b in zip(old, new, strict=True))
            moved += filled.routes != verdict.routes
    assert moved
