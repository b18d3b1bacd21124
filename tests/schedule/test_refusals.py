"""A schedule that is refused gets the true reason, in any layout."""

import pytest

from mrsbe_cli import verify
from tests.cells import cell as cell_with
from tests.helpers import TINY, read, stream
from tests.schedule.printers import AS_TEXT, TIMED, bare, cell_and_routes
from tests.schedule.test_verify import ROUTES, judged


def reasons(verdict):
    assert not verdict.valid and verdict.errors == len(verdict.findings)
    return [(finding.rule, finding.message) for finding in verdict.findings]


@pytest.mark.parametrize("layout", [*AS_TEXT, "memory"])
@pytest.mark.parametrize("robots", [1, 2, 4, 5])
def test_routes_of_tasks_only_get_their_starts_and_terminals(layout, robots):
    cell, routes = cell_and_routes(robots)
    tasks = [route[2:-2:2] for route in routes]
    verdict = verify(cell, tasks if layout == "memory" else stream(AS_TEXT[layout](tasks)))
    assert (verdict.findings, verdict.depots_added) == ((), True)
    assert bare(verdict.routes) == bare(routes)
    assert verdict.times == "found" or verdict.makespan <= max(route[-1][1] for route in routes)


def test_a_last_move_waits_until_its_terminal_is_clear():
    instance = read(cell_with([[4], [5]], [(1, 0, 5, 1)]))
    verdict = verify(instance, [[(4, 11)], [(5, 50)]])
    assert [route[-2:] for route in verdict.routes] == [((7, 160), (1, 170)), ((9, 150), (3, 160))]


@pytest.mark.parametrize("text", ["Robot 0: 4 5\n", "Robot 0: 4 5 1\nRobot 1: 6 3\n"])
def test_routes_that_lack_only_some_of_their_ends_or_a_robot_stay_invalid(text):
    assert reasons(judged(text))[0][0] == "route"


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
    assert "`Robot: 0`" in finding.help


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
