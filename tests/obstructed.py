"""Instances of any size with an obstruction planted in them."""

from functools import cache

import numpy as np

from tests.helpers import generated, read
from tests.plain_model import HEADINGS


@cache
def _base(robots, tasks, reach, clearance, seed):
    text = generated(robots, tasks, reach=reach, clearance=clearance, seed=seed)
    return text, read(text)


def _with_collisions(text, rows):
    ordered = {(a, r, b, s) if r < s else (b, s, a, r) for a, r, b, s in rows}
    lines = "".join(" ".join(map(str, row)) + "\n" for row in sorted(ordered))
    return text.replace(HEADINGS[3], lines + HEADINGS[3])


def _only_beside(cell, task, other, allowed):
    """Rows that let a task be done only while another robot is on one of some nodes."""
    nodes = {2 * other, 2 * other + 1, *cell.reach(other)} - {task, *allowed}
    return [(task, r, node, other) for r in cell.reached_by(task) if r != other for node in nodes]


def _fitting(cell, task, other):
    """The tasks of another robot that some robot can be beside, on this task."""
    nodes = np.array([node for node in cell.reach(other) if node != task], int)
    robots = [robot for robot in cell.reached_by(task) if robot != other]
    return nodes[~np.all([cell.collides_many(task, r, nodes, other) for r in robots], 0)].tolist()


def _for_everyone(cell, task, allowed):
    """As `_only_beside`, so that no robot escapes it by doing the task itself."""
    robots = cell.reached_by(task)
    outsider = next((r for r in range(cell.robots) if r not in robots), None)
    others = robots[:2] if outsider is None else [outsider]
    return [row for other in others for row in _only_beside(cell, task, other, allowed(other))]


def terminals_bar_tasks(cell, chance):
    rows = []
    for task in chance.sample(cell.task_labels, max(3, cell.tasks // 20)):
        other = chance.randrange(cell.robots)
        rows += [(task, r, 2 * other + 1, other) for r in cell.reached_by(task) if r != other]
    return rows


def starts_bar_tasks(cell, chance):
    return [(task, r, node - 1, s) for task, r, node, s in terminals_bar_tasks(cell, chance)]


def tasks_need_busy_robots(cell, chance):
    rows = []
    for task in chance.sample(cell.task_labels, 2):
        rows += _for_everyone(cell, task, cell.reach)
    return rows


def a_task_needs_a_robot_in_one_place(cell, chance):
    task = chance.choice(cell.task_labels)

    def one_place(other):
        fitting = _fitting(cell, task, other)
        return chance.sample(fitting, min(1, len(fitting)))

    return _for_everyone(cell, task, one_place)


def a_task_needs_robots_at_their_terminals(cell, chance):
    return _for_everyone(cell, chance.choice(cell.task_labels), lambda other: [2 * other + 1])


def a_task_needs_robots_at_their_starts(cell, chance):
    return _for_everyone(cell, chance.choice(cell.task_labels), lambda other: [2 * other])


def two_tasks_need_each_other(cell, chance):
    first, second = chance.sample(cell.task_labels, 2)
    rows = _for_everyone(cell, first, lambda _: [second])
    return rows + _for_everyone(cell, second, lambda _: [first])


KINDS = [
    terminals_bar_tasks,
    starts_bar_tasks,
    tasks_need_busy_robots,
    a_task_needs_a_robot_in_one_place,
    a_task_needs_robots_at_their_terminals,
    a_task_needs_robots_at_their_starts,
    two_tasks_need_each_other,
]


def planted(kind, chance, robots, tasks):
    """A generated instance with the collisions of one kind of obstruction added."""
    shape = chance.choice([0.5, 0.7, 1]), chance.choice([1, 1.5, 2.5]), chance.randrange(2)
    text, cell = _base(robots, tasks, *shape)
    return _with_collisions(text, kind(cell, chance))
