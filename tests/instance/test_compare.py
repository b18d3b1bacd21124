"""mrsbe diff."""

import random
from collections import Counter

import pytest

from tests.cells import random_cell
from tests.export_bugs import Export
from tests.helpers import TINY, edit, generated, run, run_json
from tests.plain_model import Model


def diff(save, other, text=TINY):
    return run_json("diff", save(text, "a.txt"), save(other, "b.txt"))


def test_order_spelling_name_and_labels_are_no_change(save):
    same = edit(
        TINY,
        "NAME: tiny",
        "NAME: x",
        "4 0 5 1",
        None,
        "5 0 6 1",
        "6 1 5 0\n4 0 5 1\n4 0 5 1",
        "5 4 6",
        "5 6\n5 4 6",
        "V 5 2 0.5 100",
        "V 5 2.0 0,50 1e2",
    )
    assert diff(save, same) == {"equal": True, "same_iv_labels": True, "changes": []}
    assert diff(save, same.replace(" 8 ", " 800 ")) == {
        "equal": True,
        "same_iv_labels": False,
        "changes": [],
    }
    result = run("diff", "a.txt", "b.txt")
    assert (result.exit_code, "IV labels differ" in result.stdout) == (0, True)


CHANGES = {
    "coordinates": (("V 5 2 0.5 100", "V 5 2 1 100"), ["node 5", [2, 0.5], [2, 1], 12, 12]),
    "service-time": (("V 5 2 0.5 100", "V 5 2 0.5 7"), ["node 5", 100, 7, 12, 12]),
    "travel-time": (("IV 13 11", "IV 13 12"), ["robot 1: 6 -> 5", 11, 12, 20, 20]),
    "move": (
        ("IV 16 10", "IV 16 10\nIV 17 3", "0 7 4", "0 17 5\n0 7 4"),
        ["robot 0: 0 -> 5", None, 3, None, 27],
    ),
    "collision": (("5 0 6 1", None), ["5 0 6 1", True, False, 39, None]),
    "enabler": (("5 4 6", "5 6"), ["task 5", [4, 6], [6], 42, 42]),
}


@pytest.mark.usefixtures("small_batches")
@pytest.mark.parametrize("kind", CHANGES)
def test_each_kind_of_change_in_both_directions(kind, save):
    edits, (what, a, b, line_a, line_b) = CHANGES[kind]
    for texts, example in (
        ((edit(TINY, *edits), TINY), (a, b, line_a, line_b)),
        ((TINY, edit(TINY, *edits)), (b, a, line_b, line_a)),
    ):
        [change] = diff(save, *texts)["changes"]
        assert (change["kind"], change["count"]) == (kind, 1)
        assert tuple(change["examples"][0].values()) == (what, *example)
        result = run("diff", "a.txt", "b.txt")
        assert (result.exit_code, f"{kind}: 1 change\n  {what}: " in result.stdout) == (1, True)


def test_instances_of_different_sizes(save):
    changes = {c["kind"]: c for c in diff(save, generated(3, 9), generated(2, 4))["changes"]}
    assert [(e["what"], e["a"], e["b"]) for e in changes["size"]["examples"]] == [
        ("robots", 2, 3),
        ("tasks", 4, 9),
    ]
    shared = 2 * (2 + 2 + 2)  # Robots 0 and 1 with the tasks 6 and 7.
    assert (changes["move"]["count"], len(changes["move"]["examples"])) == (
        40 + 270 - 2 * shared,
        5,
    )


@pytest.mark.parametrize("other", [TINY[:200], "", None])
def test_a_file_that_cannot_be_read_is_exit_2(other, save):
    assert run("diff", save(TINY), "none" if other is None else save(other, "b")).exit_code == 2


def retimed_and_thinned():
    export = Export(text := generated(3, 9, clearance=9.0))
    times = {row[0]: row for row in export.ivs}
    for _, iv, _ in export.edges[1]:
        times[iv][1] = 2 * int(times[iv][1])
    times[export.edges[2][-1][1]][1] = 2**64 - 1
    times[export.edges[2][-2][1]][1] = 0
    del export.collisions[::2]
    return Export(text), export


def test_changes_are_summed_up_by_robot_with_the_largest_first(save):
    old, new = retimed_and_thinned()
    times, collisions = diff(save, new.text(), old.text())["changes"]
    was = {label: int(time) for label, time in old.ivs}
    doubled = [was[iv] for _, iv, _ in old.edges[1]]
    rise, fall = 2**64 - 1 - was[old.edges[2][-1][1]], -was[old.edges[2][-2][1]]
    assert [list(group.values()) for group in times["groups"]] == [
        [[2], 2, fall, rise],
        [[1], 90, min(doubled), max(doubled)],
    ]
    assert [e["b"] - e["a"] for e in times["examples"]][:2] == [rise, max(doubled)]
    gone = Counter((row[1], row[3]) for row in old.collisions[::2])
    assert {tuple(g["robots"]): (g["removed"], g["added"]) for g in collisions["groups"]} == {
        pair: (number, 0) for pair, number in gone.items()
    }
    text = run("diff", "a.txt", "b.txt").stdout
    assert f"robot 1: 90 changed, by +{min(doubled)} to +{max(doubled):,} (+100.0%)" in text
    assert len(text.splitlines()) < 24 and "--all" in text


def test_all_lists_every_change_with_its_lines(save, monkeypatch):
    monkeypatch.setattr("mrsbe_cli.instance.differences._BATCH", 7)
    monkeypatch.setattr("mrsbe_cli.render.comparison._LINES_A_WRITE", 5)
    texts = [export.text() for export in retimed_and_thinned()]
    paths = save(texts[0], "a.txt"), save(texts[1], "b.txt")
    times, collisions = run_json("diff", "--all", *paths)["changes"]
    old, new = (["", *text.splitlines()] for text in texts)
    assert len({example["what"] for example in times["examples"]}) == times["count"] == 92
    for _, a, b, line_a, line_b in map(dict.values, times["examples"]):
        assert (old[line_a].split()[2], new[line_b].split()[2]) == (str(a), str(b))
    assert [old[e["line_a"]] for e in collisions["examples"]] == [
        example["what"] for example in collisions["examples"]
    ]
    assert run("diff", "--all", *paths).stdout.count(" => ") == 92 + collisions["count"]


def test_groups_that_do_not_fit_are_counted(save):
    export = Export(text := generated(6, 12, clearance=99.0))
    export.collisions = []
    output = run("diff", save(text, "a.txt"), save(export.text(), "b.txt")).stdout
    assert "changes for 7 more pairs" in output


def test_a_large_fall_of_a_time_comes_before_a_small_rise(save):
    [times] = diff(save, edit(TINY, "IV 7 10", "IV 7 11", "IV 15 21", "IV 15 1"))["changes"]
    assert [group["robots"] for group in times["groups"]] == [[1], [0]]


def meaning(text):
    """All that an instance says, by kind of change and by the name that `diff` gives it."""
    model = Model(text)
    return {
        "size": {"robots": model.robots, "tasks": len(model.tasks)},
        "coordinates": {f"node {node}": [x, y] for node, (x, y, _) in model.v.items()},
        "service-time": {f"node {node}": time for node, (*_, time) in model.v.items()},
        "move": {f"robot {r}: {t} -> {h}": model.iv[iv] for r, t, iv, h in model.edges},
        "collision": {" ".join(map(str, row)): True for row in model.collisions},
        "enabler": {f"task {t}": sorted(set(own)) for t, own in model.enablers.items() if own},
    }


@pytest.mark.parametrize("seed", range(40))
def test_all_listed_changes_turn_a_into_b(seed, save):
    chance = random.Random(seed)
    a, b = (random_cell(chance, chance.randint(1, 3), chance.randint(2, 6)) for _ in "ab")
    state = meaning(a)
    for change in run_json("diff", "--all", save(a, "a.txt"), save(b, "b.txt"))["changes"]:
        table = state[change["kind"].replace("travel-time", "move")]
        assert len(change["examples"]) == change["count"]
        for example in change["examples"]:
            assert (table.pop(example["what"], None) or None) == (example["a"] or None)
            is_gone = example["b"] is None or example["b"] is False or example["b"] == []
            if not is_gone:
                table[example["what"]] = example["b"]
    assert state == meaning(b)
