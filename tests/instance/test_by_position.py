"""`diff --match position` finds what was changed, whatever the numbering."""

import random

import numpy as np
import pytest

import mrsbe_cli
from mrsbe_cli import QueryError
from tests.helpers import TINY, edit, generated, read, run, run_json
from tests.random_cells import PlainCell, random_cell

BY_POSITION = "diff", "a.txt", "b.txt", "--match", "position"


def found(save, a, b):
    save(a, "a.txt"), save(b, "b.txt")
    changes = run_json(*BY_POSITION, "--all")["changes"]
    return {
        (change["kind"], example["what"], str(example["a"]), str(example["b"]))
        for change in changes
        for example in change["examples"]
    }


def plant_changes(plain, robots, tasks, chance):
    """Change some rows about these robots and tasks. Gives the new cell and the changes."""
    nodes, moves, collisions = dict(plain.nodes), dict(plain.moves), set(plain.collisions)
    enablers, planted = dict(plain.enablers), set()
    for task in tasks:
        x, y, time = nodes[task]
        if chance.random() < 0.2:
            nodes[task] = x, y, time + 7
            planted.add(("service-time", f"node {task}", str(time), str(time + 7)))
        other = chance.choice(tasks)
        if enablers[task] and other not in {task, *enablers[task]} and chance.random() < 0.2:
            old = enablers[task] & {*tasks, *(2 * robot for robot in robots)}
            enablers[task] = enablers[task] | {other}
            planted.add(("enabler", f"task {task}", str(sorted(old)), str(sorted(old | {other}))))
    for (robot, tail, head), time in plain.moves.items():
        if robot in robots and {tail, head} <= set(tasks) and chance.random() < 0.1:
            moves[robot, tail, head] += 1
            planted.add(
                ("travel-time", f"robot {robot}: {tail} -> {head}", str(time), str(time + 1))
            )
    for row in sorted(collisions):
        if {*row[::2]} <= set(tasks) and {*row[1::2]} <= set(robots) and chance.random() < 0.3:
            collisions.remove(row)
            planted.add(("collision", " ".join(map(str, row)), "True", "False"))
    return PlainCell(plain.robots, nodes, moves, collisions, enablers), planted


@pytest.mark.parametrize("first_seed", range(0, 150, 30))
def test_exactly_the_planted_changes_are_found(save, first_seed):
    for seed in range(first_seed, first_seed + 30):
        chance = random.Random(seed)
        plain = random_cell(chance)
        robots = chance.sample(range(plain.robots), max(plain.robots - chance.randrange(2), 1))
        try:
            part = plain.instance().subset(robots=robots, drop_stranded=True)
        except QueryError:  # These robots can do no task.
            continue
        tasks = [task for task in plain.tasks if task in part.node_map]
        chance.shuffle(tasks)
        changed, planted = plant_changes(plain, robots, tasks, chance)
        for kind, label, node in [
            *(("robot", r, 2 * r) for r in range(plain.robots) if r not in robots),
            *(("task", t, t) for t in plain.tasks if t not in tasks),
        ]:
            point = list(map(float, plain.nodes[node][:2]))
            planted.add((kind, f"{kind} {label}", str(point), "None"))
        a, b = plain.text(), changed.relabelled(robots, tasks)[0].text()
        assert found(save, a, b) == planted, seed
        assert len(found(save, b, a)) == len(planted)


CHAIN = PlainCell.with_reach({0: [4, 5, 6], 1: [5, 6]}, {4: [0], 5: [4], 6: [0, 2]})


def test_another_numbering_is_equal_and_said_to_be_one(save):
    assert not found(save, CHAIN.text(), CHAIN.relabelled([1, 0], [6, 4, 5])[0].text())
    result = run(*BY_POSITION)
    assert result.exit_code == 0 and "are equal\nTheir labels differ" in result.stdout
    assert run_json(*BY_POSITION)["same_labels"] is False
    by_label = run("diff", "a.txt", "b.txt")
    assert by_label.exit_code == 1 and by_label.stdout.endswith("no change is left.\n")


def test_a_task_that_has_lost_its_last_enabler_is_a_change(save):
    careless = PlainCell.with_reach({0: [4, 5], 1: [4, 5]}, {4: [], 5: [0, 2]})
    careless.nodes.update({4: CHAIN.nodes[5], 5: CHAIN.nodes[6]})
    assert ("enabler", "task 5", "[4]", "[]") in found(save, CHAIN.text(), careless.text())
    assert ("enabler", "task 4", "[]", "['4 in B']") in found(save, careless.text(), CHAIN.text())


def test_what_one_side_lacks_is_named_once(save):
    tasks = range(8, 20)
    full = PlainCell.with_reach(dict.fromkeys(range(4), tasks), {task: [] for task in tasks})
    save(full.text(), "a.txt")
    run("subset", "a.txt", "--drop-robots", 1, "--drop-tasks", "10,15-17", "-o", "b.txt")
    assert run(*BY_POSITION).stdout.splitlines()[:6] == [
        "robot: 1 change",
        "  only in a.txt: robot 1",
        "task: 4 changes",
        "  only in a.txt: tasks 10 15-17",
        "",
        "a.txt and b.txt differ",
    ]
    assert run("diff", "a.txt", "b.txt").stdout.endswith("5 changes are left.\n")


def test_a_task_that_has_moved_is_no_reason_to_pair_by_position(save):
    moved = CHAIN._replace(nodes=CHAIN.nodes | {5: (9, 9, 5)}, moves=dict.fromkeys(CHAIN.moves, 6))
    result = run("diff", save(CHAIN.text(), "a.txt"), save(moved.text(), "b.txt"))
    assert result.exit_code == 1 and "--match" not in result.stdout


def test_instances_with_nothing_in_common_can_be_compared(save):
    moved = CHAIN._replace(nodes={n: (x, y + 50, t) for n, (x, y, t) in CHAIN.nodes.items()})
    assert len(found(save, CHAIN.text(), moved.text())) == 2 * (2 + 3)


@pytest.mark.parametrize(("node", "twin", "names"), [(6, 4, "tasks 4, 6"), (2, 0, "robots 0, 1")])
def test_positions_that_tell_nothing_apart_are_exit_2(save, node, twin, names):
    tied = CHAIN._replace(nodes=CHAIN.nodes | {node: CHAIN.nodes[twin]})
    save(CHAIN.text(), "a.txt"), save(tied.text(), "b.txt")
    result = run(*BY_POSITION)
    assert result.exit_code == 2 and "b.txt" in result.stderr and names in result.stderr


def test_a_change_has_the_lines_of_both_files(save):
    save(TINY, "a.txt"), save("\n" + edit(TINY, "IV 13 11", "IV 13 12"), "b.txt")
    [change] = run_json(*BY_POSITION)["changes"]
    line = TINY.splitlines().index("IV 13 11") + 1
    assert [change["examples"][0][key] for key in ("line_a", "line_b")] == [line, line + 1]


def test_service_times_that_changed_alike_are_summed_up(save):
    text = generated(2, 8)
    result = run("diff", save(text, "a.txt"), save(text.replace(" 4000\n", " 4400\n"), "b.txt"))
    assert "service-time: 8 changes\n  8 changed, by +400 (+10.0%)\n" in result.stdout


@pytest.mark.parametrize("convert", [np.float32, lambda value: float(f"{value:.6g}")])
def test_positions_pair_if_six_digits_agree(convert, save):
    old = read(generated(2, 40))
    points = np.random.default_rng(0).uniform(-999, 999, (old.vertices, 2))
    points[4:7] = [(1.234565, 0), (999.998, 0), (999.999, 0)]
    mrsbe_cli.write_instance(old.replace(coordinates=points), save("", "a.txt"))
    rounded = np.vectorize(convert)(points).astype(float)
    mrsbe_cli.write_instance(old.replace(coordinates=rounded), "b.txt")
    assert run("diff", "a.txt", "b.txt", "--match", "position").exit_code == 0
    rounded[5, 0] = 999.997
    mrsbe_cli.write_instance(old.replace(coordinates=rounded), "b.txt")
    [change] = run_json("diff", "a.txt", "b.txt", "--match", "position")["changes"][:1]
    assert (change["kind"], change["count"]) == ("task", 2)
