"""A fault of many rows of a section gets advice on the script, and none for a single slip."""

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
def test_many_faulty_rows_get_advice_on_the_script_and_one_does_not(table, rule, change):
    def first_finding(rows):
        return next(f for f in check(corrupted(table, rows, change)).findings if f.rule == rule)

    many = first_finding(SIZES[table] // 2)
    assert "export the file again" in many.help or "not a number" in many.message
    assert "script" not in first_finding(1).help


def test_no_row_of_a_corrupted_section_gets_advice_of_its_own():
    export = Export(corrupted("enablers", 8, lambda row: [4, 0]))
    export.enablers[-1].append(1)
    export.collisions.append(export.collisions[0])
    helps = {finding.rule: finding.help for finding in check(export.text()).findings}
    for rule in ("redundant-enabler", "useless-enabler"):
        assert "correct the script that writes the enabler rows" in helps[rule]
    assert "a start (nodes 0, 2)" in helps["useless-enabler"]
    assert helps["duplicate-collision"].startswith("if it is only a copy, delete this line")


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
    assert output.count("error[duplicate-node]") == 1 and "69 errors" in output


def test_two_wrong_rows_are_never_many():
    export = Export(generated(3, 4))
    for row in export.start_ends[:2]:
        row[1:] = row[:0:-1]
    helps = [f.help for f in check(export.text()).findings if f.rule == "start-end"]
    assert len(helps) == 2 and not any("script" in help for help in helps)
