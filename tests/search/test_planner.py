import random

import pytest

from mrsbe_cli.instance.instance import graph_of
from mrsbe_cli.search import planner
from mrsbe_cli.search.engine import Budget
from mrsbe_cli.search.instance_index import InstanceIndex
from tests.cells import random_cell
from tests.helpers import read
from tests.plain_model import Model


@pytest.mark.parametrize("seed", range(2))
def test_no_robot_goes_home_while_a_task_needs_it(seed):
    chance, homecomings = random.Random(seed), 0
    for number in range(150):
        model = Model(text := random_cell(chance, 3, 6, 0.25))
        budget = Budget()
        run = planner._Run(
            InstanceIndex(graph_of(read(text)), budget), budget, chance, {}, number % 2 == 0
        )
        run.do_all([])
        still_open, at_home = set(model.tasks), set()
        for [(robot, (tail, head))] in (step.items() for step in run.steps):
            still_open.discard(head)
            if tail == head == 2 * robot + 1:
                at_home.add(robot)
                homecomings += bool(still_open)
                assert all(can_be_done(model, task, at_home) for task in still_open), text
    assert homecomings > 20


def can_be_done(model, task, at_home):
    return any(
        task in reach and not any(model.f(task, robot, 2 * other + 1, other) for other in at_home)
        for robot, reach in enumerate(model.reach)
        if robot not in at_home
    )
