"""Waits, and `verify --explain`."""

import pytest

from mrsbe_cli import verify
from tests.cells import cell
from tests.helpers import (
    TINY,
    generated,
    read,
    run,
    run_json,
    schedule_text,
    some_schedule,
)
from tests.schedule.test_verify import ROUTES, TEXT


def test_waits_in_json(save):
    wait = {
        "robot": 0,
        "node": 4,
        "start": 111,
        "end": 121,
        "cause": "collision",
        "by_robot": 1,
        "by_node": 16,
    }
    assert run_json("verify", save(TINY), save(TEXT, "s.txt"))["waits"] == [wait]


def test_explain_names_the_enablers_line(save):
    text = cell([[4], [5]], enablers={5: [4]})
    output = run("verify", save(text), save("0 4 1\n2 5 3", "s.txt"), "--explain").stdout
    assert "waits for its enabler, robot 0 on task 4" in output
    assert f"cell.txt:{text.splitlines().index('5 4') + 1} lists `5 4`" in output
    assert "111 to 221  robot 1: task 5, once task 4 is left" in output


@pytest.mark.parametrize("robots", [1, 2, 6])
def test_an_explanation_fits_one_screen(robots, save):
    text = generated(robots, 90, clearance=1.5)
    result = run(
        "verify", save(text), save(schedule_text(some_schedule(text)), "s.txt"), "--explain"
    )
    assert "The chain that sets the makespan" in result.stdout
    assert len(result.stdout.splitlines()) < 28 + robots


def test_a_long_chain_is_summed_up(save):
    reach = [list(range(4, 24, 2)), list(range(5, 24, 2))]
    text = cell(reach, enablers={task: [task - 1] for task in range(5, 24)})
    routes = "\n".join(" ".join(map(str, [2 * r, *own, 2 * r + 1])) for r, own in enumerate(reach))
    lines = run("verify", save(text), save(routes, "s.txt"), "--explain").stdout.splitlines()
    assert len(lines) < 28
    assert any("robots 0 and 1 in 17 turns: 17 tasks" in line for line in lines)


def explained(save, text, routes):
    return run("verify", save(text), save(schedule_text(routes), "s.txt"), "--explain").stdout


def test_a_wait_is_blamed_on_what_causes_most_of_it(save):
    text = cell([[4, 5, 6, 7], [8]], [(task, 0, 8, 1) for task in (5, 6, 7)])
    first = [(0, 0), (4, 11), (5, 121), (6, 231), (7, 341), (1, 451)]
    output = explained(save, text, [first, [(2, 0), (8, 461), (3, 571)]])
    assert (
        "from 1: waits while robot 0 does tasks 5 to 7 (340 of it), and otherwise to let" in output
    )
    assert "nothing is in its way" not in output
    assert "robot  tasks  service" in output


def test_only_a_wait_after_the_last_blocker_is_called_free(save):
    late = [(0, 0), (7, 1), (4, 11), (8, 150), (5, 161), (11, 261), (1, 282)]
    assert "for the last 29 nothing is in its way" in explained(save, TINY, [late, ROUTES[1]])


def test_the_waits_on_the_chain_come_before_longer_ones(save):
    text = cell([[6], [7], [8]], enablers={7: [6]}, times={7: 900})
    routes = verify(read(text), [[0, 6, 1], [2, 7, 3], [4, 8, 5]]).routes
    dawdling = [(node, start + 500 * (node != 4)) for node, start in routes[2]]
    output = explained(save, text, [*routes[:2], dawdling])
    order = ["waits on that chain", "100  robot 1", "waits off it", "500  robot 2"]
    assert sorted(order, key=output.index) == order
