"""A fault of most rows of a section is counted first, and gets no advice for a single slip."""

import pytest

from tests.export_bugs import Export
from tests.helpers import check, generated, run

TEXT = generated(2, 10, clearance=9.0)
SIZES = {"edges": 220, "collisions": len(Export(TEXT).collisions), "enablers": 10}


def corrupted(table, rows, change):
    export = Export(TEXT)
    for row in list(export.all_edges() if table == "edges" else getattr(export, table))[:rows]:
        row[:] = change(row)
    return export.text()


@pytest.mark.parametrize(
    ("table", "rule", "change"),
    [
        ("collisions", "collision-order", lambda row: row[2:] + row[:2]),
        ("collisions", "syntax", lambda row: [*row, 1]),
        ("collisions", "robot-range", lambda row: [*row[:3], 9]),
        ("collisions", "unknown-node", lambda row: [9000, row[1], 9001, row[3]]),
        ("collisions", "node-kind", lambda row: [20, *row[1:]]),
        ("edges", "syntax", lambda row: [*row[:2], "x"]),
        ("edges", "edge-endpoint", lambda row: [*row[:2], row[0]]),
        ("enablers", "useless-enabler", lambda row: [*row, 1]),
        ("enablers", "unknown-node", lambda row: [*row, 9000, 9001]),
    ],
)
def test_the_count_comes_first_from_over_half_on(table, rule, change):
    half = SIZES[table] // 2
    finding = next(f for f in check(corrupted(table, half + 1, change)).findings if f.rule == rule)
    assert finding.message.startswith(f"on {half + 1} of {SIZES[table]} rows")
    few = check(corrupted(table, half, change))
    assert not any(finding.message.startswith("on ") for finding in few.findings)


def test_no_row_of_a_corrupted_section_gets_advice_of_its_own():
    export = Export(corrupted("enablers", 8, lambda row: [4, 0]))
    export.enablers[-1].append(1)
    export.collisions.append(export.collisions[0])
    helps = {finding.rule: finding.help for finding in check(export.text()).findings}
    assert helps["redundant-enabler"] == helps["useless-enabler"]
    assert "your script" in helps["useless-enabler"]
    assert helps["duplicate-collision"].startswith("if it is only a copy, delete this line")


def test_the_text_starts_with_the_fault_of_most_rows_and_shows_it_once():
    export = Export(corrupted("enablers", 8, lambda row: [*row, 1]))
    export.collisions.append(export.collisions[0])
    output = run("validate", "-", input=export.text()).stdout
    assert output.startswith("warning[useless-enabler]: on 8 of 10 rows")
    assert output.count("warning[") == 2 and "and 4 more; 8 in all" in output


@pytest.mark.parametrize(
    ("rows", "advice"), [(10, "if it is only a copy"), (11, "see how your script")]
)
def test_past_ten_faults_the_form_of_a_row_replaces_the_advice_for_a_typo(rows, advice):
    export = Export(generated(2, 30))
    export.enablers[-1:] = export.enablers[:rows]
    [help] = {f.help for f in check(export.text()).findings if f.rule == "redundant-enabler"}
    assert advice in help and ("`task enabler enabler ...`" in help) == (rows > 10)


@pytest.mark.parametrize(
    ("table", "form"), [("collisions", "`node robot node robot`"), ("edges", "`tail IV head`")]
)
@pytest.mark.parametrize("rows", [1, 11, 200])
def test_the_form_of_a_row_is_given_however_many_are_wrong(table, form, rows):
    help = check(corrupted(table, rows, lambda row: row * 2)).findings[0].help
    assert form in help and ("split them" in help) == (rows == 1)


def test_v_lines_and_iv_lines_that_are_written_again_are_one_fault():
    export = Export(generated(2, 5))
    export.v, export.ivs = export.v * 2, export.ivs * 2
    output = run("validate", "-", input=export.text()).stdout
    assert output.count("error[duplicate-node]") == 1 and "69 in all" in output


def test_two_wrong_rows_are_never_most():
    export = Export(generated(3, 4))
    for row in export.start_ends[:2]:
        row[1:] = row[:0:-1]
    messages = [f.message for f in check(export.text()).findings if f.rule == "start-end"]
    assert len(messages) == 2 and not any("as here" in message for message in messages)
