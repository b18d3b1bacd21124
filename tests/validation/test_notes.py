"""What is legal but looks unintended gets a note, and nothing else does."""

import random
import re
from itertools import product

import pytest

import mrsbe_cli
from tests.cells import cell
from tests.export_bugs import Export
from tests.helpers import TINY, check, edit, generated, read, run, run_json

SMALL, LARGE = generated(2, 8, layout="random"), generated(3, 40, layout="random")
IDLE_TASK = edit(TINY, "V 4 1 0 100", "V 4 1 0 0")
IDLE_NOTE = "1 of 3 tasks takes no time: task 4 on line 11"


def notes(text):
    report = check(text, strict=True)
    assert report.valid
    return {note.note: note.message for note in report.notes}


def retimed(text, new_time):
    """`new_time(robot, dx, dy, old time)` gives each move its time."""
    export = Export(text)
    points = {label: (float(x), float(y)) for label, x, y, _ in export.v}
    ivs = {row[0]: row for row in export.ivs}
    for robot, edges in export.edges.items():
        for tail, iv, head in edges:
            dx, dy = (abs(a - b) for a, b in zip(points[tail], points[head], strict=True))
            ivs[iv][1] = int(new_time(robot, dx, dy, int(ivs[iv][1])))
    return export.text()


def test_moves_of_no_time_are_noted_from_over_half_on():
    export = Export(SMALL)
    for zeros, expected in ((72, None), (73, "50%"), (143, "99%"), (144, "100%")):
        for row in export.ivs[:zeros]:
            row[1] = 0
        message = notes(export.text()).get("zero-times")
        assert message == (
            expected and f"{expected} of the moves take no time, such as IV 12 on line 19"
        )
    assert list(notes(export.text())) == ["zero-times"]


def test_a_task_of_no_time_is_noted_and_a_start_is_not():
    assert notes(IDLE_TASK) == {"zero-times": IDLE_NOTE}
    assert notes(edit(TINY, "V 0 0 0 1", "V 0 0 0 0", "V 1 0 0 1", "V 1 0 0 0")) == {}


@pytest.mark.parametrize(
    ("line", "name"), [("IV 8 11", "IV 8 on line 15"), ("V 4 1 0 100", "task 4 on line 11")]
)
def test_a_time_past_31_bits(line, name):
    start = line.rpartition(" ")[0]
    assert notes(edit(TINY, line, f"{start} {2**31 - 1}")) == {}
    message = notes(edit(TINY, line, f"{start} {2**31}"))["huge-time"]
    assert message.startswith("1 time is") and message.endswith(f"{name} takes 2,147,483,648")


def test_no_collisions_are_noted_only_where_tasks_are_shared():
    message = "robots share 1 of 3 tasks, such as task 5 on line 12, and no collision is listed"
    assert notes(cell([[4, 5], [5, 6]])) == {"no-collisions": message}
    assert notes(cell([[4, 5], [6]])) == {}


@pytest.mark.parametrize("text", [SMALL, LARGE], ids=["all moves", "a sample"])
def test_travel_times_that_do_not_grow_with_distance(text):
    chance = random.Random(0)
    for wrong in (lambda *_: chance.randint(1, 999), lambda *_: 7, lambda *move: 9999 - move[3]):
        assert list(notes(retimed(text, wrong))) == ["odd-travel-times"]
    one_robot = retimed(
        text, lambda robot, dx, dy, old: chance.randint(1, 999) if robot == 1 else old
    )
    assert "of robot 1's moves" in notes(one_robot)["odd-travel-times"]


@pytest.mark.parametrize("text", [SMALL, LARGE], ids=["all moves", "a sample"])
@pytest.mark.parametrize(
    "time",
    [
        lambda robot, dx, dy, old: 100 * (dx + dy) + 1,
        lambda robot, dx, dy, old: 100 * max(dx, dy / 2) + 1,
        lambda robot, dx, dy, old: 500 + 30 * old**0.5,
        lambda robot, dx, dy, old: old * 10**robot,
        lambda robot, dx, dy, old: max(dx / 20, dy) * 100 + 1,
        lambda robot, dx, dy, old: 1 + old // 1500,
        lambda robot, dx, dy, old: max(old, 1500),
    ],
    ids=[
        "along the axes",
        "a slow axis",
        "with acceleration",
        "robots of other speeds",
        "a gantry",
        "coarse times",
        "a least time",
    ],
)
def test_other_laws_of_motion_get_no_note(text, time):
    assert notes(retimed(text, time)) == {}


@pytest.mark.parametrize("place", [lambda label: 0, lambda label: (-1) ** label * 1.7e308])
def test_coordinates_that_say_nothing_break_nothing(place):
    export = Export(SMALL)
    for row in export.v:
        row[1:3] = [place(row[0])] * 2
    assert ("odd-travel-times" in notes(export.text())) == bool(place(0))


def test_the_example_of_odd_times_is_on_its_lines():
    text = retimed(LARGE, lambda *move: 9999 - move[3])
    pattern = r"IV (\d+) \(.*?\) on line (\d+) takes ([\d,]*\d)"
    long, short = re.findall(pattern, notes(text)["odd-travel-times"])
    for iv, line, time in (long, short):
        assert text.splitlines()[int(line) - 1] == f"IV {iv} {time.replace(',', '')}"
    assert long[2] < short[2]


def test_moves_that_all_take_the_same_time_are_called_that():
    text = retimed(SMALL, lambda robot, dx, dy, old: 7 if robot == 1 else old)
    assert notes(text)["odd-travel-times"].startswith("all moves of robot 1 take the same time, 7,")


@pytest.mark.slow
def test_generate_writes_nothing_that_gets_a_note():
    for robots, tasks, seed in product([1, 2, 3, 6], [1, 2, 3, 4, 5, 8, 13, 30, 70], range(3)):
        assert check(generated(robots, tasks, seed=seed)).notes == (), (robots, tasks, seed)


def test_rows_in_doubt_get_no_note():
    assert check(edit(IDLE_TASK, "4 8 5", "4 99 5")).notes == ()


def test_a_note_shows_in_each_report_and_changes_no_result(save):
    path, line = save(IDLE_TASK), f"note[zero-times]: {IDLE_NOTE}"
    alone = run("validate", "--strict", path)
    help = "check how your script scales and rounds the times"
    assert alone.exit_code == 0
    assert alone.stdout.splitlines()[:4] == [line, f"  = help: {help}", "", "cell.txt: valid"]
    among = run("validate", path, save(TINY, "b.txt")).stdout
    assert among.startswith(f"cell.txt: valid\n  {line}\n") and help in among
    concise = run("validate", path, "--format", "concise")
    assert (concise.stdout, f"cell.txt: {line}" in concise.stderr) == ("", True)
    [file] = run_json("validate", path)["files"]
    assert (file["warnings"], file["findings"]) == (0, [])
    assert file["notes"] == [{"note": "zero-times", "message": IDLE_NOTE, "help": help}]
    assert run("rules", "zero-times").stdout.startswith("note[zero-times]")


def notes_on_pairs(reach, colliding):
    rows = [(reach[first][0], first, reach[second][-1], second) for first, second in colliding]
    return {n.note: n.message for n in check(cell(reach, rows)).notes}.get("no-collisions")


def test_a_pair_that_shares_tasks_and_has_no_collision_gets_a_note():
    rail = [[6, 7], [7, 8], [8, 9]]
    assert notes_on_pairs(rail, [(0, 1), (1, 2)]) is None
    assert notes_on_pairs(rail, [(0, 1), (0, 2)]) == (
        "robots 1 and 2 share 1 of 4 tasks, such as task 8 on line 15, "
        "and no collision of the two is listed"
    )
    assert notes_on_pairs([[6, 7], [8], [8]], [(0, 1)]) is None


def test_only_a_few_of_many_such_pairs_are_named():
    assert notes_on_pairs([[8, 9]] * 4, [(0, 1)]).endswith(
        "; nor is one of robots 0 and 3, or 1 and 2, or 1 and 3, or of further pairs"
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (("V 1 0 0 1", "V 1 0 7 1"), "terminal (node 1) on line 8"),
        (("V 1 0 0 1", "V 1 0 0 2"), "terminal (node 1) on line 8"),
        (("IV 9 11", f"IV {2**31} 11", "5 9 4", f"5 {2**31} 4"), f"IV {2**31} on line 16"),
        (("IV 9 11", f"IV {2**31 - 1} 11", "5 9 4", f"5 {2**31 - 1} 4"), None),
        (("4 0 5 1", "4 0 3 1"), "`4 0 3 1` on line 38 names a terminal"),
        (("4 0 5 1", "4 0 2 1"), None),
    ],
)
def test_what_the_authors_solver_would_misread(changes, words):
    found = notes(edit(TINY, *changes))
    assert words in found["author-solver"] if words else not found


@pytest.mark.parametrize(("row", "words"), [("5", "row of task 5 on line"), (None, "has no row")])
def test_a_task_without_an_enabler_is_noted_where_others_name_a_start(row, words):
    enablers = {4: [0], 5: []} if row else {4: [0]}
    assert words in notes(cell([[4, 5], []], [], enablers))["no-enabler"]
    assert not notes(cell([[4, 5], []], [], {5: [4]}))


def test_robots_that_share_their_only_task_are_never_paired(monkeypatch):
    monkeypatch.delattr("mrsbe_cli.model.distances.SharingPair")
    assert not notes(cell([[12]] * 4 + [[13], [14]], [(13, 4, 14, 5)]))


@pytest.mark.parametrize("tasks", [12, 120])
@pytest.mark.parametrize(("sign", "side"), [(1, "lower"), (-1, "higher")])
def test_a_loop_over_half_the_pairs_is_noted(tasks, sign, side):
    labels = range(4, 4 + tasks)
    rows = [(a, 0, b, 1) for a in labels for b in labels if sign * a < sign * b]

    def notes(rows):
        instance = read(generated(2, tasks)).replace(collisions=rows)
        return dict(note[:2] for note in mrsbe_cli.validate(instance).notes)

    assert f"have the {side} label first" in notes(rows)["one-sided-collisions"]
    node1, _, node2, _ = rows[0]
    assert not notes([rows[0], (node2, 0, node1, 1), *rows[1:]]) and not notes(rows[:6])


def test_a_few_one_sided_rows_are_found_beside_many_honest_ones():
    labels = range(6, 156)
    honest = [(a, 0, b, 1) for a in labels for b in labels if a != b]
    one_sided = [(6, 1, b, 2) for b in labels[1:9]]
    instance = read(generated(3, 150)).replace(collisions=honest + one_sided)
    notes = dict(note[:2] for note in mrsbe_cli.validate(instance).notes)
    assert "robots 1 and 2 share, all 8 of" in notes["one-sided-collisions"]
