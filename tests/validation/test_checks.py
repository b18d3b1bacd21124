"""The table of checks: what it ticks, and above all what it does not."""

import io
import random

import pytest

import mrsbe_cli
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.rules import RULES
from tests.cells import cell
from tests.export_bugs import BUGS, Export, exported
from tests.helpers import PARTIAL, TINY, check, edit, generated, read, run, run_json

FIVE = ["vertex-count", "node-order", "label-range", "iv-count", "collision-order"]
OTHERS = ["layout", "references", "edges", "collisions", "enablers"]


def not_passed(text, **options):
    return {c.check: c.status for c in check(text, **options).checks if c.status != "passed"}


def detail(text, name, **options):
    return next(c.detail for c in check(text, **options).checks if c.check == name)


def test_a_valid_file_gets_every_check_with_its_own_figures(save):
    assert run("validate", save(TINY)).stdout.splitlines() == [
        "cell.txt: valid",
        "  ✓ vertex count     7 V nodes: 2M + N, for 2 robots and 3 tasks",
        "  ✓ V/IV order       all V nodes stand before the IVs",
        "  ✓ label ranges     V 0 to 6, IV 7 to 16",
        "  ✓ IV count         10, where 2*C(N,2)*M + 2MN gives 24",
        "                     minus 12 for tasks out of a robot's reach",
        "                     minus 2 for start edges to tasks that cannot be first",
        "  ✓ collision order  the lower robot comes first in all 2 rows",
        "  ✓ layout           46 lines: header, 5 sections, 2 start-end rows",
        "  ✓ references       rows name only the 17 nodes and 2 robots declared",
        "  ✓ edges            10, each with its own IV; they reach every task",
        "  ✓ collisions       2, none repeated or out of its robots' reach",
        "  ✓ enablers         all 3 tasks have some; depth 2",
    ]


def test_an_invalid_file_gets_its_failed_rows_and_no_figures_of_the_rest(save):
    lines = run("validate", save(edit(TINY, "4 0 5 1", "5 1 4 0"))).stdout.splitlines()
    assert len(lines) <= 13  # A terminal wraps one of them.
    assert lines[-3:-1] == [
        "  ✗ collision order  1 error",
        "  ✓ passed           vertex count, V/IV order, label ranges, IV count, layout, "
        "references, edges, collisions, enablers",
    ]
    text = edit(TINY, "4 8 5", "4 99 5", "6 2", "6 2 2")
    assert run("validate", save(text)).stdout.splitlines()[-4:-1] == [
        "  ✗ references   1 error (unknown-node)",
        "  ? not checked  IV count, edges",
        "  ✓ passed       vertex count, V/IV order, label ranges, collision order, layout, "
        "collisions, enablers (warnings)",
    ]


def test_the_json_has_the_checks_of_the_report(save):
    [file] = run_json("validate", save(TINY))["files"]
    assert file["checks"] == [one._asdict() for one in check(TINY).checks]
    assert [list(one) for one in file["checks"]] == [["check", "status", "detail"]] * 10
    assert [one["check"] for one in file["checks"]] == FIVE + OTHERS


def wrong_vertices(text, chance):
    vertices = Export(text).vertices
    return edit(text, f"VERTICES: {vertices}", f"VERTICES: {vertices + chance.choice([-1, 1, 9])}")


def late_v_line(text, chance):
    lines = text.splitlines()
    moved = chance.choice([line for line in lines if line.startswith("V ")])
    iv = chance.choice([line for line in lines if line.startswith("IV ")])
    return edit(text, moved, None, iv, f"{iv}\n{moved}")


def ivs_that_start_late(text, chance):
    export, gap = Export(text), chance.randint(1, 9)
    export.relabel(lambda label: label + gap * (label >= export.vertices))
    return export.text()


def lost_move(text, chance):
    export = Export(text)
    own = export.edges[chance.randrange(len(export.edges))]
    own.remove(chance.choice([edge for edge in own if edge[0] >= export.first_task]))
    export.number_ivs()
    return export.text()


def reversed_collision(text, chance):
    export = Export(text)
    row = chance.choice(export.collisions)
    row[:] = row[2:] + row[:2]
    return export.text()


BREAKERS = [wrong_vertices, late_v_line, ivs_that_start_late, lost_move, reversed_collision]


@pytest.mark.parametrize(("name", "breaker"), list(zip(FIVE, BREAKERS, strict=True)))
def test_each_of_the_five_fails_alone(name, breaker):
    chance = random.Random(name)
    for seed in range(30):
        sizes = chance.randint(2, 4), chance.randint(8, 14)
        text = generated(*sizes, seed=seed, reach=chance.choice([1.0, 0.7]), clearance=9.0)
        assert not_passed(text) == {}
        assert not_passed(breaker(text, chance)) == {name: "failed"}


@pytest.mark.parametrize(
    ("change", "failed", "unchecked"),
    [
        (("4 0 5 1", "4 0 5"), "layout", "collision-order references collisions"),
        (("4 8 5", "4 8 x"), "layout", "iv-count references edges collisions"),
        (("IV 8 11", "IV 8"), "layout", " ".join([*FIVE[:4], "references", "edges"])),
        (("5 4 6", "5 4 x"), "layout", "iv-count references enablers"),
        (("4 0 5 1", "4 0 5 1\nV 7 0 0 1"), "layout", " ".join([*FIVE, "references collisions"])),
        (("4 0 5 1", "4 0 5 2"), "references", "collisions"),
        (("4 8 5", "4 99 5"), "references", "iv-count edges"),
        (("5 4 6", "5 4 6\n99 4"), "references", "enablers"),
        (("IV 8 11", "IV 8 11\nIV 8 11"), "references", "iv-count"),
        (("1 2 3", "1 99 3"), "layout", "references"),
        (("ROBOTS: 2", "ROBOTS: 3"), "layout", " ".join([FIVE[0], *FIVE[3:], *OTHERS[1:]])),
    ],
)
def test_a_check_that_missed_a_row_is_not_ticked(change, failed, unchecked):
    expected = dict.fromkeys(unchecked.split(), "unchecked") | {failed: "failed"}
    assert not_passed(edit(TINY, *change)) == expected


def test_a_file_with_no_edges_gets_no_tick_for_its_ivs():
    export = Export(TINY)
    export.edges = {0: [], 1: []}
    assert not_passed(export.text())["iv-count"] == "unchecked"
    export.ivs = []
    assert not_passed(export.text())["iv-count"] == "unchecked"
    assert check(export.text(), ignore=["unreachable-task"]).valid


def test_an_ignored_fault_that_leaves_a_row_unchecked_makes_the_file_invalid():
    report = check(edit(TINY, "IV 8 11", None), ignore=["unknown-node"])
    assert (report.valid, report.unchecked) == (False, ("duplicate-edge", "iv-count"))


@pytest.mark.parametrize(
    ("change", "rule", "rows"),
    [
        (("1 2 3", "1 99 3"), "start-end", {"layout", "references"}),
        (("ROBOTS: 2", "ROBOTS: 3"), "start-end", {"layout", "vertex-count", "iv-count"}),
        (("ROBOTS: 2", "ROBOTS: x"), "header", {"layout", "vertex-count", "iv-count"}),
    ],
)
def test_an_ignored_fault_that_hides_no_row_leaves_the_file_valid_but_not_ticked(
    change, rule, rows
):
    text = edit(TINY, *change)
    assert check(text, ignore=[rule]).valid
    assert not_passed(text, ignore=[rule]) == dict.fromkeys(rows, "ignored")


def test_an_ignored_copy_is_in_the_figure():
    twice = edit(TINY, "IV 8 11", "IV 8 11\nIV 8 11")
    assert not_passed(twice, ignore=["duplicate-node"]) == {"references": "ignored"}
    assert "plus 1 for IVs that are repeated" in detail(
        twice, "iv-count", ignore=["duplicate-node"]
    )


def test_an_undecided_search_gets_no_tick(monkeypatch):
    monkeypatch.setenv("MRSBE_MAX_STEPS", "1")
    report = check(cell([[4, 5], [6, 7]], [(0, 0, 6, 1), (4, 0, 2, 1)]), solvable=True)
    assert (report.valid, report.checks[-1][:2]) == (False, ("solvable", "unchecked"))


def test_a_file_that_is_not_read_passes_nothing(save):
    assert not_passed("%PDF-1.7") == dict.fromkeys(FIVE + OTHERS, "unchecked") | {
        "layout": "failed"
    }
    [file] = run_json("validate", "absent.txt")["files"]
    assert {one["status"] for one in file["checks"]} == {"unchecked"}


@pytest.mark.parametrize("rule", sorted(RULES.keys() - {"file-type", "unchecked", "undecided"}))
def test_every_rule_counts_towards_one_check(rule):
    [(name, status)] = not_passed(TINY, ignore=[rule]).items()
    assert status == "ignored" and name in FIVE + OTHERS
    assert name == rule or rule in detail(TINY, name, ignore=[rule])


def test_a_warning_is_named_and_fails_its_check_only_under_strict():
    twice = edit(TINY, "4 0 5 1", "4 0 5 1\n4 0 5 1")
    assert (not_passed(twice), not_passed(twice, strict=True)) == ({}, {"collisions": "failed"})
    assert detail(twice, "collisions").startswith("1 warning (duplicate-collision); 3 rows")


def test_the_iv_count_is_that_of_the_file():
    full = generated(2, 3)
    spare = full.replace("EDGE_DESC", "IV 31 5\nEDGE_DESC")
    assert detail(full, "iv-count") == "24, as 2*C(N,2)*M + 2MN gives"
    assert (
        detail(spare, "iv-count")
        == "25, where 2*C(N,2)*M + 2MN gives 24; plus 1 for IVs on no edge"
    )
    assert check(spare).summary.counted_ivs == 24
    direct = spare.replace("ROBOT: 0\n", "ROBOT: 0\n0 31 1\n")
    assert detail(direct, "iv-count").endswith(
        "24; plus 1 for moves from a start straight to its terminal"
    )


def test_the_search_gets_a_row_of_its_own(monkeypatch):
    stuck = edit(TINY, "4 0 5 1", "0 0 2 1")
    assert check(TINY, solvable=True).checks[-1][:2] == ("solvable", "passed")
    assert not_passed(stuck) == {"collisions": "failed"}
    assert not_passed(stuck, solvable=True) == {"solvable": "failed"}
    assert not_passed(stuck, solvable=True, ignore=["no-schedule"]) == {"solvable": "ignored"}
    assert not_passed(edit(TINY, "4 0 5 1", "5 1 4 0"), solvable=True)["solvable"] == "unchecked"


def test_an_instance_in_memory_has_no_layout_to_tick():
    assert "layout" not in [one.check for one in mrsbe_cli.validate(read(TINY)).checks]


def test_under_a_cause_the_text_has_no_table(save):
    path = save(exported(PARTIAL, BUGS["labels-from-1"]["all"]))
    output = run("validate", path, "--ignore", "start-edges").stdout
    assert "vertex count" not in output and output.endswith("ignored  start-edges\n")
    assert run_json("validate", path)["files"][0]["checks"]


def test_the_marks_are_ascii_where_the_output_is(save, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    output = run("validate", save(edit(TINY, "4 0 5 1", "5 1 4 0"))).stdout
    assert output.isascii() and "  + passed" in output and "  x collision order" in output
    monkeypatch.delenv("PYTHONIOENCODING")
    monkeypatch.setattr("sys.stdout", io.TextIOWrapper(io.BytesIO(), "latin-1"))
    assert not Screen().can_show("✓")
