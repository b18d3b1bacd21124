"""Following the help must lose no data, and must not make any up."""

import re

import pytest

from tests.export_bugs import Export
from tests.helpers import PARTIAL, TINY, check, edit, generated, run


def helps(text):
    return [finding.help for finding in check(text).findings]


@pytest.mark.parametrize(
    "line",
    ["node1 robot1 node2 robot2", "```", "...", "V label x y time", "robot start end", "name x y"],
)
@pytest.mark.parametrize("above", ["IV 9 11", "4 8 5", "4 0 5 1", "6 2", "1 2 3"])
def test_a_line_without_a_number_is_not_data(line, above):
    [finding] = check(edit(TINY, above, f"{line}\n{above}")).findings
    assert "not data" in finding.message and "if it stands for rows" in finding.help


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("4 0", "4 NONE", "the task alone on its row"),
        ("4 0", "4 -", "the task alone on its row"),
        ("4 0", "4 -9", "the task alone on its row"),
        ("4 0", "4 1O", "in digits"),
        ("4 0", "4x", "in digits"),
        ("4 0 5 1", "4 0 null 1", "restore the number"),
        ("4 0 5 1", "4 0 5 1 checked", "put `#` before it"),
    ],
)
def test_a_word_among_numbers(old, new, words):
    assert words in helps(edit(TINY, old, new))[0]


@pytest.mark.parametrize(
    ("change", "other_line"),
    [
        (("IV 8 11", "IV 12 11"), "IV 12 11"),
        (("IV 8 11", "IV 5 11"), "V 5 2 0.5 100"),
        (("4 8 5", "4 9 5"), "4 9 5"),
        (("5 11 1", "4 11 1"), "4 10 1"),
        (("4 0 5 1", "5  0 6 1"), "5  0 6 1"),
        (("4 0", "6 0"), "6 0"),
        (("4 0", "4 6", "6 2", "6 4"), "6 4"),
        (("0 0 1", "1  2 3"), "1  2 3"),
        (("ROBOTS: 2", "ROBOTS: 2\nROBOTS: 3"), "ROBOTS: 2"),
    ],
)
def test_a_finding_shows_each_line_that_it_rests_on(change, other_line, save):
    text = edit(TINY, *change)
    line = text.splitlines().index(other_line) + 1
    assert any((line, other_line) in finding.related for finding in check(text).findings)
    assert f"{line} | {other_line}\n" in run("validate", save(text), "--max-findings", 9).stdout


@pytest.mark.parametrize("lost", [1, 2, 25])
def test_lost_edge_lines_are_to_be_restored_and_that_is_said_once(lost):
    export = Export(PARTIAL)
    del export.edges[1][40 : 40 + lost]
    advice = helps(export.text())
    [restore] = [help for help in advice if "restore" in help]
    assert f"restore {lost} edge line" in restore and "of robot 1" in restore
    assert not re.search("add|delete", " ".join(advice))


def test_an_edge_under_the_wrong_robot_costs_no_iv():
    export = Export(generated(2, 5, clearance=9.0))
    export.edges[0].append(export.edges[1].pop(12))
    advice = helps(export.text())
    assert len(advice) == 2 and all("under the wrong robot" in help for help in advice)
    assert not re.search("add|delete", " ".join(advice))


@pytest.mark.parametrize(
    ("change", "row", "demand"),
    [
        (("5 4 6", "5 4 6 6 2", "6 2", None), "5 4 6 6 2", "node 2 enables task 5"),
        (("4 0", "4 0 5 4 6", "5 4 6", None), "4 0 5 4 6", "task 5 has no enabler"),
    ],
)
def test_a_start_edge_that_only_an_enabler_row_asks_for_shows_that_row(change, row, demand):
    finding = next(own for own in check(edit(TINY, *change)).findings if own.rule == "iv-count")
    assert [text for _, text in finding.related] == [row]
    assert finding.notes[0].startswith(demand) and "the enabler rows are wrong" in finding.help


def test_a_warning_keeps_its_line_and_help_where_an_error_points_to_its_section(save):
    text = edit(TINY, "5 4 6", "5 4 6 0", "6 2", "6 2 2", "4 0 5 1", "6 0 5 1")
    report = run("validate", save(text)).stdout
    assert "| 6 2 2" in report and report.startswith("warning")


@pytest.mark.parametrize(
    ("change", "unwanted"),
    [
        (("6 2", "6 2 1"), "did you mean"),
        (("IV 8 11", "IV 12 11"), "delete"),
        (("4 0 5 1", "6 0 5 1"), "delete"),
        (("4 0 5 1", "4 1 5 0"), "write `"),
        (("4 0 5 1", "0 0 2 1"), "delete"),
        (("4 0", "4 5", "6 2", "6 5"), "such as"),
        (("V 6 3 0 100", "V 6 3 0 100\nV 99 3 0 100"), "delete"),
        (("VERTICES: 7", "VERTICES: seven"), r"\d"),
        (("ROBOT: 1", "ROBOT:"), r"\d"),
        (("V 6 3 0 100", "V 6 nan 0 100"), r"\d"),
    ],
)
def test_no_help_guesses_a_value_or_deletes_what_may_be_data(change, unwanted):
    advice = helps(edit(TINY, *change))
    assert advice and not re.search(unwanted, " ".join(advice))


def test_a_repeated_iv_line_is_not_taken_for_that_of_a_lost_edge():
    export = Export(generated(2, 5))
    tail, iv, head = lost = export.edges[1][-2]
    export.edges[1].remove(lost)
    export.ivs = [export.ivs[-1] if row[0] == iv else row for row in export.ivs]
    [finding] = [f for f in check(export.text()).findings if f.rule == "iv-count"]
    assert f"{tail} -> {head}" in finding.message
    assert "export the file again" in finding.help


@pytest.mark.parametrize(("rows", "is_in_doubt"), [(2, False), (11, True)])
def test_many_labels_past_the_last_put_the_whole_section_in_doubt(rows, is_in_doubt):
    export = Export(generated(2, 30))
    for row in export.collisions[:rows]:
        row[0] = export.vertices
    finding = check(export.text()).findings[0]
    assert ("an older numbering" in finding.notes[-1]) == is_in_doubt
    assert ("export the file again" in finding.help) == is_in_doubt


def test_a_gap_in_the_labels_has_two_repairs_and_a_typo_has_one():
    export = Export(generated(2, 6))
    export.relabel(lambda label: label + 1 if label >= 7 else label)
    assert all("restore" in help and "mrsbe subset" in help for help in helps(export.text()))
    assert helps(edit(TINY, "V 6 3 0 100", "V 66 3 0 100")) == [
        "check this label against your data"
    ]


@pytest.mark.parametrize(
    ("change", "are_versions"),
    [
        (("V 6 3 0 100", "V 6 3 0 100\nV 6 3 0 200"), True),
        (("IV 9 11", "IV 9 11\nIV 9 12"), True),
        (("V 6 3 0 100", "V 5 3 0 100"), False),
        (("IV 9 11", "IV 8 12"), False),
        (("IV 9 11", "IV 8 12", "5 9 4", None), False),
    ],
)
def test_two_lines_are_versions_of_one_only_if_nothing_is_missing(change, are_versions):
    [finding] = [f for f in check(edit(TINY, *change)).findings if f.rule == "duplicate-node"]
    assert ("delete the other" in finding.help) == are_versions


def test_nothing_is_called_lost_unless_something_is_left_over():
    export = Export(generated(2, 6))
    export.edges = {r: [e for e in edges if 9 not in e[::2]] for r, edges in export.edges.items()}
    assert "restore" in helps(export.text())[0]
    export.number_ivs()
    assert not re.search("lost|restore", " ".join(helps(export.text())))
