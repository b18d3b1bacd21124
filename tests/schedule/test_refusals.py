"""A schedule that is refused gets the true reason, in any layout."""

import json
import random

import pytest

from mrsbe_cli import verify
from tests.helpers import TINY, read, stream
from tests.schedule.test_damaged_copies import AS_TEXT, cell_and_routes
from tests.schedule.test_json_keys import bare
from tests.schedule.test_second_schedule import TIMED
from tests.schedule.test_verify import ROUTES, judged

NO_DEPOTS = "the routes lack their starts and terminals: 0 and 1 for robot 0"


def reasons(verdict):
    assert not verdict.valid and verdict.errors == len(verdict.findings)
    return [(finding.rule, finding.message) for finding in verdict.findings]


@pytest.mark.parametrize("layout", [*AS_TEXT, "list of lists", "memory"])
@pytest.mark.parametrize("robots", [1, 2, 4, 5])
def test_routes_of_tasks_only(layout, robots):
    cell, _ = cell_and_routes(robots)
    chance = random.Random(robots)
    tasks = list(range(2 * robots, 8 * robots))
    for length in [2, 3, 4, 6] * 6:
        # In the order of their labels, two tasks look like a start and its terminal.
        order = tasks if chance.random() < 0.3 else chance.sample(tasks, len(tasks))
        routes = [
            [(task, 100 * step) for step, task in enumerate(order[robot * length :][:length])]
            for robot in range(robots)
        ]
        if layout == "memory":
            schedule = bare(routes)
        else:
            text = AS_TEXT[layout](routes) if layout in AS_TEXT else json.dumps(bare(routes))
            schedule = stream(text)
        [(rule, message)] = reasons(verify(cell, schedule))
        assert (rule, message[: len(NO_DEPOTS)]) == ("route", NO_DEPOTS), routes


def test_one_route_of_tasks_only_stays_its_robots():
    messages = [message for _, message in reasons(judged("4 5\n2 6 3\n"))]
    assert messages == [
        "robot 0 begins at node 4, not at its start, node 0",
        "robot 0 ends at node 5, not at its terminal, node 1",
    ]


@pytest.mark.parametrize("layout", [*TIMED, "memory"])
def test_times_with_fractions(layout):
    routes = [[(node, start + 0.25) for node, start in route] for route in ROUTES]
    verdict = verify(read(TINY), routes if layout == "memory" else stream(TIMED[layout](routes)))
    [(rule, message)] = reasons(verdict)
    assert rule == "syntax" and "times must be whole numbers, but `0.25`" in message
    assert "layout" not in message and "form" not in verdict.findings[0].help


@pytest.mark.parametrize("robots", [1, 2])
@pytest.mark.parametrize(
    "heading", ["Route for vehicle {}:\n", "Robot: {}\n", "Robot {}: ", "Route #{}: ", ""]
)
@pytest.mark.parametrize("footer", ["", "Time of the route: 253\n"])
@pytest.mark.parametrize("word", ["Time({0},{0})", "Load({0})", "t={0}"])
def test_words_in_a_route(robots, heading, footer, word):
    cell, routes = cell_and_routes(robots)
    text = "Objective: 253\n"
    for robot, route in enumerate(routes):
        steps = " -> ".join(f"{node} {word.format(start)}" for node, start in route[::2])
        text += f"{heading.format(robot)}{steps}\n{footer}"
    [finding] = verify(cell, stream(text)).findings
    [(start, end)] = finding.spans
    assert finding.source[start:end] == word.format(0)
    assert f"`{word.format(0)}` is not a label" in finding.message
    assert finding.help.startswith("a form that works")


@pytest.mark.parametrize("layout", ["blocks", "table"])
def test_times_printed_with_too_few_digits(layout):
    def helps(shift, spelling):
        late = [[(node, spelling % (start and start + shift)) for node, start in r] for r in ROUTES]
        return {f.help for f in judged(TIMED[layout](late)).findings if f.rule == "duration"}

    assert helps(10**6 + 4, "%d") == helps(10**6 + 4, "%.18e") == set()
    assert helps(10**6 + 4, "%g") == {"print the times as integers, with all their digits"}


def test_a_stay_that_is_shorter_than_the_digits_explain_keeps_its_help():
    late = [[(node, f"{start and 10 * start + 10**6:g}") for node, start in r] for r in ROUTES]
    late[0][3] = late[0][3][0], late[0][2][1]
    [short] = [f for f in judged(TIMED["blocks"](late)).findings if f.rule == "duration"]
    assert short.help.startswith("start the next node") and not short.notes


@pytest.mark.parametrize("layout", AS_TEXT)
@pytest.mark.parametrize("padding", [1, 2, 30])
def test_a_terminal_that_is_repeated_as_padding(layout, padding):
    routes = [ROUTES[0], ROUTES[1] + ROUTES[1][-1:] * padding]
    [finding] = judged(AS_TEXT[layout](routes)).findings
    assert (finding.rule, finding.help) == ("route", "list the terminal once")
    assert f"robot 1 has its terminal {padding + 1} times in a row" in finding.message


def test_an_idle_robot_with_padding():
    findings = judged("0 4 5 1\n2 3 3 3\n").findings
    assert [f.help for f in findings if f.rule == "route"] == ["list the terminal once"]
