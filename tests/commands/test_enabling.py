"""What `parse` says about the order in which enablers let tasks start."""

import random
from itertools import pairwise

import pytest

from tests.cells import cell
from tests.export_bugs import Export
from tests.helpers import TINY, edit, read, run, run_json, spaced_once

ROBOTS = 2
STARTS = {0, 2}


def random_enablers(seed):
    """Rows with cycles, terminals, repeats, and tasks that need no enabler."""
    chance = random.Random(seed)
    tasks = range(2 * ROBOTS, 2 * ROBOTS + chance.randint(1, 14))
    rows = {}
    for task in tasks:
        near = [*range(max(task - 3, 0), min(task + 2, tasks.stop)), chance.randrange(tasks.stop)]
        rows[task] = chance.choices(near, k=chance.choice([0, 1, 1, 1, 1, 1, 2, 2, 2, 3]))
    return rows


def plain_rounds(rows, without=None):
    rounds = dict.fromkeys(STARTS, 0)
    for number in range(1, len(rows) + 1):
        ready = [task for task, own in rows.items() if not own or rounds.keys() & own]
        rounds = {task: number for task in ready if task != without} | rounds
    return rounds


def words(*arguments):
    return spaced_once(run("parse", *arguments).stdout)


@pytest.mark.parametrize("seed", range(30))
def test_rounds_chains_and_needs_agree_with_a_plain_model(seed, save):
    rounds = plain_rounds(rows := random_enablers(seed))
    path = save(cell([list(rows)] * ROBOTS, enablers=rows))
    for task in rows:
        facts = run_json("parse", path, "--node", task)
        chain = facts["chain"]
        assert facts["round"] == rounds.get(task)
        if task not in rounds:
            assert chain == facts["needs"] == []
            continue
        assert chain[-1] == task and (chain[0] in STARTS or not rows[chain[0]])
        assert all(enabler in rows[enabled] for enabler, enabled in pairwise(chain))
        assert len(set(chain) - STARTS) == rounds[task]
        needs = [other for other in rows if other != task and task not in plain_rounds(rows, other)]
        assert facts["needs"] == sorted(needs, key=rounds.get)


def test_a_longer_way_round_frees_a_task_of_the_shortest_chain(save):
    rows = {2: [0], 3: [2], 4: [2], 5: [4], 6: [3, 5]}
    lines = words(save(cell([list(rows)], enablers=rows)), "--node", 6)
    assert lines[-4:] == [
        "enablers any one of 3, 5",
        "round 3: by the enabler rows alone, at least 2 tasks must come before it",
        "chain robot 0's start -> 2 -> 3 -> 6 (one of the shortest chains of enablers)",
        "needs every chain of enablers has task 2",
    ]


def test_no_label_reads_as_a_count(save):
    lines = words(save(TINY), "--node", 4)
    assert {"reached by robot 0", "enablers robot 0's start", "enables 1 task: 5"} < {*lines}


def test_a_task_that_is_never_enabled_says_so(save):
    lines = words(save(edit(TINY, "5 4 6", "5 5")), "--node", 5)
    assert lines[-1].startswith("round never enabled")


def test_first_tasks_are_of_round_1_and_have_a_start_edge(save):
    export = Export(cell([[4, 5, 6, 7]] * 2, enablers={4: [0], 5: [4], 6: [2], 7: [2]}))
    export.keep_edges(lambda tail, head: (tail, head) != (0, 7))
    assert run_json("parse", save(export.text()), "--robot", 0)["first_tasks"] == [4, 6]
    assert words("cell.txt", "--robot", 1)[-1].startswith("first tasks 3 tasks: 4 6 7")


@pytest.mark.usefixtures("small_batches")
def test_the_table_of_tasks_is_the_same_everywhere(save):
    collisions = [(4, 0, 5, 1), (5, 0, 5, 1), (4, 0, 5, 1), (0, 0, 6, 1)]
    text = cell([[4, 5], [5, 6]], collisions, {5: [4, 6, 4], 6: [6]}, times={5: 7})
    assert words(save(text), "--table", "tasks") == [
        "task,x,y,time,round,robots,enablers,enables,collisions",
        "4,4.0,1.0,100,1,1,0,1,2",
        "5,5.0,2.0,7,2,2,2,0,3",
        "6,6.0,0.0,100,-1,1,1,2,1",
    ]
    table = {name: column.tolist() for name, column in read(text).task_table().items()}
    assert run_json("parse", "cell.txt", "--table", "tasks", "--format", "json") == table
