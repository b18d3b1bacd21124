"""What the report on a faulty schedule says about how to mend it."""

import random

import pytest

from mrsbe_cli import verify
from tests.cells import cell, random_cell, random_routes, random_times
from tests.helpers import read, run, run_json, schedule_text
from tests.plain_model import Model


@pytest.mark.parametrize("seed", range(3))
def test_until_is_when_the_plain_model_first_sees_the_two_robots_clear(seed):
    chance, beyond_the_first_stays = random.Random(seed), 0
    for _ in range(150):
        model = Model(text := random_cell(chance, chance.randint(2, 4), chance.randint(2, 7)))
        routes = random_times(model, random_routes(model, chance), chance)
        starts = sorted({start for route in routes for _, start in route})
        for finding in verify(read(text), routes, max_findings=999).findings:
            if finding.rule != "collision" or "pass through" in finding.message:
                continue
            times = range(finding.time, starts[-1] + 1)
            clear = (t for t in times if not model.collide_at(routes, *finding.robots, t))
            assert finding.until == next(clear, None), (text, routes)
            beyond_the_first_stays += (
                sum(finding.time < t < (finding.until or 0) for t in starts) > 1
            )
    assert beyond_the_first_stays > 20


def test_a_collision_is_told_from_its_start_to_its_end(save):
    instance = save(cell([[4, 5], [6, 7]], [(4, 0, 6, 1), (5, 0, 7, 1)]))
    [*routes] = verify(read(cell([[4, 5], [6, 7]])), [[0, 4, 5, 1], [2, 6, 7, 3]]).routes
    findings = run_json("verify", instance, save(schedule_text(routes), "s.txt"))["findings"]
    assert [(f["time"], list(f.items())[-1]) for f in findings] == [
        (1, ("until", 231)),
        (111, ("until", 231)),
    ]
    assert findings[1]["message"] == "robots 0 and 1 collide from 1 until 231"
    assert (
        findings[1]["notes"][0]
        == "at 111, robot 1 on IV 16 (6 -> 7) meets robot 0 on IV 10 (4 -> 5)"
    )
    assert findings[1]["notes"][1].endswith("lists `5 0 7 1`")
    assert not any(char.isdigit() for char in findings[0]["help"].partition(";")[2])


@pytest.mark.parametrize(
    ("enablers", "routes", "help"),
    [
        ({}, [[0, 4, 5, 1], [2, 6, 7, 3]], "its routes alone can be timed, with makespan 231"),
        ({5: [7], 6: [5]}, [[0, 4, 5, 1], [2, 6, 7, 3]], "its routes deadlock"),
        ({}, [[0, 4, 1], [2, 6, 7, 3]], None),
    ],
)
def test_a_refused_schedule_is_tried_without_its_times(enablers, routes, help, save):
    at_once = schedule_text([[(node, 0) for node in route] for route in routes])
    instance = save(cell([[4, 5], [6, 7]], enablers=enablers))
    result = run("verify", instance, save(at_once, "s.txt"), "-o", "out.txt")
    assert result.exit_code == 1 and "out.txt is not written" in result.stderr
    assert help in result.stderr if help else "help" not in result.stderr


@pytest.mark.parametrize("robots", [2, 3])
def test_only_three_robots_get_the_caveat_about_three(robots, save):
    reach = [[2 * robots + robot] for robot in range(robots)]
    routes = "".join(f"{2 * robot} {task} {2 * robot + 1}\n" for robot, [task] in enumerate(reach))
    output = run("verify", save(cell(reach)), save(routes, "s.txt")).stdout
    assert ("three or more" in output) == (robots == 3)


def test_a_deadlocks_notes_name_the_instance_however_long_its_name(save):
    name = f"{'a_long_name_' * 9}.txt"
    instance = save(cell([[4, 5], [6, 7]], enablers={5: [7], 6: [5]}), f"cells/{name}")
    [finding] = verify(instance, [[0, 4, 5, 1], [2, 6, 7, 3]]).findings
    assert finding.notes and all(f"({name}:" in note for note in finding.notes)


@pytest.mark.parametrize(
    ("limits", "rule", "message", "until"),
    [
        (
            {"collisions": [(4, 0, 2, 1), (4, 0, 3, 1), (4, 0, 5, 1)]},
            "collision",
            "robots 0 and 1 would have to pass through each other at 1",
            1,
        ),
        (
            {"enablers": {4: [5], 5: [4]}},
            "enabling",
            "in any order of the steps of robots 0 and 1 at time 1, a task starts too early",
            None,
        ),
    ],
)
def test_steps_of_one_instant_that_fit_in_no_order(limits, rule, message, until):
    instance = read(cell([[4], [5]], times={4: 0, 5: 0}, travel=lambda: 0, **limits))
    routes = [[(0, 0), (4, 1), (1, 1)], [(2, 0), (5, 1), (3, 1)]]
    [finding] = verify(instance, routes).findings
    assert (finding.rule, finding.message, finding.until) == (rule, message, until)
    assert finding.help == "a node that takes no time is still held"
