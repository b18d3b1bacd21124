"""The larger fact stands before its symptoms, and what only follows from a fault is held back."""

import pytest

from mrsbe_cli import validate
from tests.export_bugs import Export
from tests.helpers import PARTIAL, TINY, check, edit, generated, run

FULL = generated(2, 6, clearance=9.0)


def without_edges(text, is_lost):
    export = Export(text)
    for robot, edges in export.edges.items():
        edges[:] = [edge for edge in edges if not is_lost(robot, edge[0], edge[2])]
    return export.text()


@pytest.mark.parametrize(
    ("text", "is_lost", "fact"),
    [
        (PARTIAL, lambda robot, *_: robot == 1, "robot 1 has no edges; "),
        (FULL, lambda robot, *_: robot == 1, "robot 1 has no edges; "),
        (FULL, lambda *_: True, "robots 0 and 1 have no edges; "),
        (FULL, lambda _, tail, head: tail == 7, "task 7 has edges in and none out; "),
        (FULL, lambda _, tail, head: head == 7, "task 7 has edges out and none in; "),
        (FULL, lambda *edge: edge[:2] == (1, 7), "task 7 has edges in and none out for robot 1; "),
        (FULL, lambda _, tail, head: (tail, head) in ((7, 8), (8, 9)), "4 IVs belong to no edge"),
    ],
)
def test_lost_edges(text, is_lost, fact):
    report = check(without_edges(text, is_lost))
    assert report.findings[0].message.startswith(fact)
    assert not report.warnings


def test_a_label_of_both_kinds_is_one_finding():
    text = edit(TINY, "VERTICES: 7", "VERTICES: 8", "IV 7 10", "V 7 5 5 100\nIV 7 10")
    [finding] = check(text).findings
    assert finding.message.startswith("label 7 is both a V node and an IV")


def test_a_collision_is_not_blamed_for_edges_that_cannot_be_read():
    export = Export(FULL)
    for edge in export.edges[0]:
        edge.append(1)
    report = check(export.text())
    assert {finding.rule for finding in report.findings} == {"syntax"}
    assert "collision-unreachable" in report.unchecked


def test_a_collision_out_of_reach_is_still_blamed_beside_another_fault():
    report = check(edit(TINY, "4 0 5 1", "6 0 5 1", "IV 8 11", "IV 8 x"))
    assert [finding.rule for finding in report.findings] == ["syntax", "collision-unreachable"]


@pytest.mark.parametrize(
    "change", [(), ("4 8 5", "4 8"), ("4 8 5", "4 99 5"), ("1 2 3", None), ("1 2 3", "1 3 2")]
)
def test_fmt_is_advised_only_where_it_works(change):
    text = edit(TINY, "6 2", "6\t2", *change)
    [help] = [finding.help for finding in check(text).findings if finding.rule == "non-canonical"]
    assert ("mrsbe fmt" in help) == (run("fmt", "-", input=text).exit_code == 0)


@pytest.mark.parametrize(("unused", "may_hide_a_task"), [(4, False), (5, True)])
def test_unused_ivs_put_a_reach_in_doubt_only_if_a_task_could_have_them(unused, may_hide_a_task):
    spare = "".join(f"\nIV {17 + number} 1" for number in range(unused))
    report = check(edit(TINY, "IV 16 10", f"IV 16 10{spare}"))
    assert ("iv-count" in report.unchecked) == may_hide_a_task


def test_a_broken_edge_excuses_only_the_collisions_of_its_own_robot():
    report = check(edit(TINY, "6 13 5", "6 13 x", "4 0 5 1", "6 0 5 1"))
    assert [finding.rule for finding in report.findings] == ["syntax", "collision-unreachable"]


def test_the_text_puts_errors_first_and_the_api_the_lines_in_order(save):
    path = save(edit(TINY, "4 8 5", "4\t8 5", "6 2", "6 2 2", "1 2 3", "1 3 2"))
    output = run("validate", path).stdout
    assert output.startswith("error[start-end]") and output.count("= help:") == 3
    assert [finding.line for finding in validate(path).findings] == [27, 43, 46]
