"""The bound is never above the optimum, and each argument is as strong as it should be."""

import os
import random
from collections import Counter
from itertools import combinations, pairwise, permutations, product

import numpy as np
import pytest

from mrsbe_cli import statistics
from mrsbe_cli.bounds import makespan, regions
from mrsbe_cli.instance.instance import graph_of
from mrsbe_cli.render.verdict import optimality
from tests import exhaustive
from tests.cells import cell, random_cell
from tests.helpers import TINY, generated, read, run, run_json
from tests.plain_model import Model

SEEDS = range(int(os.environ.get("MRSBE_TEST_SEEDS", "3")))


def all_routes(model):
    """Every assignment of the tasks, with idle robots, in every order."""
    iv_of, tasks = {move: iv for iv, move in model.g.items()}, sorted(model.tasks)
    able = [[robot for robot, own in enumerate(model.reach) if task in own] for task in tasks]
    for owners in product(*able):
        shares = [
            [t for t, o in zip(tasks, owners, strict=True) if o == r] for r in range(model.robots)
        ]
        for orders in product(*map(permutations, shares)):
            routes = [[2 * robot] for robot in range(model.robots)]
            for robot, order in enumerate(orders):
                for tail, head in pairwise([2 * robot, *order, 2 * robot + 1]):
                    routes[robot] += [iv_of[robot, tail, head], head] if order else [head]
            yield routes


def optimum(model):
    def length(routes):
        return max(sum(map(model.time, route[:-1])) for route in routes)

    best = float("inf")
    if exhaustive.solve(model)[0]:
        for routes in sorted(all_routes(model), key=length):
            if length(routes) >= best:
                break
            best = min(best, exhaustive.best_makespan(model, routes))
    return best


def crowded_cell(chance, robots, tasks):
    """The same pairs of tasks collide for all robots, and each move has a time of its own."""
    labels = range(2 * robots, 2 * robots + tasks)
    reach = [[t for t in labels if t % robots == r or chance.random() < 0.7] for r in range(robots)]
    close = {pair for pair in combinations(labels, 2) if chance.random() < 0.7}
    collisions = [
        (a, first, b, second)
        for first, second in combinations(range(robots), 2)
        for a, b in product(reach[first], reach[second])
        if (min(a, b), max(a, b)) in close
    ]
    enablers = {t: [chance.choice([0, *labels[: t - labels[0]]])] for t in labels if t % 3 == 0}
    times = {node: chance.choice([0, 5, 20, 21]) for node in labels}
    return cell(reach, collisions, enablers, times, lambda: chance.choice([0, 1, 2, 5, 9, 14]))


def every_bound(text):
    graph = graph_of(read(text))
    return [*makespan._by_work(graph), *makespan._by_travel(graph)]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("make", [random_cell, crowded_cell])
def test_no_argument_is_above_the_optimum(seed, make):
    chance, tight = random.Random(seed), Counter()
    for _ in range(40):
        text = make(
            chance, *chance.choice([(1, 5), (2, 3), (2, 4), (2, 4), (3, 2), (3, 3), (3, 4)])
        )
        best = optimum(Model(text))
        for time, argument in every_bound(text):
            assert time <= best, (text, argument)
            tight[argument.split()[-1]] += time == best
    assert tight.total()  # Some bound is met, so one that is too high would show.


@pytest.mark.parametrize("seed", SEEDS)
def test_a_region_has_no_more_room_than_it_claims(seed, monkeypatch):
    chance, rooms = random.Random(seed), set()
    for number in range(20):
        monkeypatch.setattr(regions, "_STEPS", 25_000 if number % 2 else 30)
        model = Model(text := crowded_cell(chance, 4, 8))
        for tasks, room in regions.regions(graph_of(read(text)), np.ones(8)):
            rooms.add(room)
            for nodes, robots in product(
                combinations((tasks + 8).tolist(), room + 1), permutations(range(4), room + 1)
            ):
                places = list(zip(nodes, robots, strict=True))
                if all(node in model.reach[robot] for node, robot in places):
                    assert any(model.f(*a, *b) for a, b in combinations(places, 2)), text
    assert rooms == {1, 2, 3}


def test_sparse_and_dense_collisions_give_the_same_regions():
    chance = random.Random(0)
    for _ in range(30):
        text = random_cell(chance, 3, 6, 0.7).replace(
            "COLLISION_DESCRIPTION_SECTION:\n", "COLLISION_DESCRIPTION_SECTION:\n" + "6 0 7 1\n" * 2
        )
        graph, reaches = graph_of(read(text)), np.zeros((3, 6), bool)
        reaches[graph.moves.reach[0], graph.moves.reach[1] - 6] = True
        dense = regions._can_be_held_together(graph, reaches)
        assert (dense == regions._count_together(graph, reaches)).all()


def bound(text):
    stats = statistics(read(text))
    return stats.makespan_lower_bound, stats.bound_argument


ALL_CLOSE = [(a, 0, b, 1) for a in (4, 5, 6, 7) for b in (4, 5, 6, 7) if a != b]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (cell([[4, 5, 6]] * 2), (231, "the 2 tasks that some robot must do")),
        (cell([[4, 5, 6], [7]]), (341, "3 tasks that only robot 0 reaches")),
        (
            cell([[4, 5, 6, 7]] * 2, ALL_CLOSE),
            (451, "4 tasks with room for only one robot at a time"),
        ),
        (cell([[4], [5]], enablers={5: [4]}), (221, "the earliest end of task 5")),
        (cell([[4, 5]] * 2, times={4: 50}, travel=lambda: 0), (101, "the earliest end of task 5")),
    ],
    ids=["busiest", "own", "region", "chain", "longest"],
)
def test_each_argument_where_it_is_tight(text, expected):
    assert bound(text) == expected
    assert optimum(Model(text)) == expected[0]


def test_huge_times_do_not_overflow():
    huge = 2**64 - 1
    assert 2 * huge < bound(TINY.replace(" 100\n", f" {huge}\n"))[0] <= 2 * huge + 53
    text = cell([[4, 5, 6, 7]] * 2, ALL_CLOSE, times=dict.fromkeys(range(4, 8), huge))
    assert 0.999 * 4 * huge < bound(text)[0] <= 4 * huge + 51


def test_an_instance_too_sparse_for_matrices_keeps_the_plain_arguments(monkeypatch):
    text = generated(30, 60, reach=0.01)
    with_matrices = bound(text)[0]
    monkeypatch.setattr(makespan, "_SMALL_MATRIX", 0)
    monkeypatch.setattr(makespan, "Travel", None)
    assert 8000 < bound(text)[0] < with_matrices


def test_the_bound_is_worked_out_once(monkeypatch):
    instance = read(TINY)
    first = statistics(instance)
    monkeypatch.setattr(makespan, "Work", None)
    assert statistics(instance) == first


def test_reports_name_the_argument_and_round_up(save):
    assert optimality(10801, 10000) == "at most 8.1% above the optimum"
    assert optimality(108, 100) == "at most 8% above the optimum"
    assert optimality(5, 0) == "at most 5 above the optimum"
    paths = save(cell([[4], [5]], enablers={5: [4]})), save("0 4 1\n2 5 3", "s.txt")
    output = run("verify", *paths).stdout
    assert "221, optimal" in output
    assert "221, from the earliest end of task 5" in output
    assert list(run_json("verify", *paths).items())[12] == (
        "bound_argument",
        "the earliest end of task 5",
    )


@pytest.mark.parametrize(
    ("reach", "argument"),
    [
        ([[4], [5, 6, 7, 8]], "4 tasks that only robot 1 reaches"),
        ([[6], range(7, 15), range(7, 15)], "8 tasks that only robots 1 and 2 reach"),
    ],
)
def test_without_collisions_the_bound_blames_the_reach(reach, argument):
    assert statistics(read(cell(reach, times={7: 300}))).bound_argument == argument
