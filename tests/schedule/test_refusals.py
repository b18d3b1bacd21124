"""A schedule that is refused gets the true reason, in any layout."""

import json
import random

import pytest

from mrsbe_cli import verify
from tests.helpers import stream
from tests.schedule.test_damaged_copies import AS_TEXT, cell_and_routes
from tests.schedule.test_json_keys import bare
from tests.schedule.test_verify import judged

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
