"""The text report has one block for each rule and section, and puts first things first."""

import random
import re

import pytest

from tests.export_bugs import Export
from tests.helpers import TINY, check, edit, generated, run

CELL = generated(3, 12, seed=4, reach=0.8)


def test_wrapped_enabler_rows_come_before_the_tasks_that_they_leave_waiting(save):
    export = Export(generated(2, 40, neighbours=8))
    export.enablers = [part for row in export.enablers for part in (row[:2], row[2:]) if part]
    export.enablers = [row for row in export.enablers if row[0] < 42] + [[42, 43], [43, 42]]
    output = run("validate", save(export.text())).stdout
    assert output.startswith("error[enabler-rows]") and "= help:" in output.split("\n\n")[0]
    assert "error[never-enabled]" in output


def test_the_numbering_comes_before_the_rows_that_refer_to_it(save):
    output = run("validate", save(edit(TINY, "4 8 5", "4 8 2", "1 2 3", "1 3 2"))).stdout
    assert re.findall(r"error\[(.*?)]", output) == ["start-end", "edge-endpoint"]


def test_two_explanations_get_a_line_each_but_one_in_the_json(save):
    text = edit(TINY, "4 0", "4 NONE")
    assert re.search(r"= help: if .*\n +if ", run("validate", save(text)).stdout)
    assert "\n" not in check(text).findings[0].help


@pytest.mark.parametrize("seed", range(30))
def test_independent_faults_in_different_sections_each_get_their_line_and_help(save, seed):
    chance, export = random.Random(seed), Export(CELL)
    tables = [export.v, export.all_edges(), export.collisions, export.enablers, export.start_ends]
    for rows in chance.sample(tables, chance.randint(1, 5)):
        row = chance.choice(rows)
        row[-1] = chance.choice(
            ["x", f"{row[-1]}ms", -7, 1.5, 99999][: 3 if row in export.v else 5]
        )
    pairs = zip(Export(CELL).text().splitlines(), export.text().splitlines(), strict=True)
    changed = [line for line, (old, new) in enumerate(pairs, 1) if old != new]
    blocks = run("validate", save(export.text())).stdout.split("\n\n")
    for line in changed:
        assert any(f"cell.txt:{line}:" in block and "= help:" in block for block in blocks)


def test_a_rule_gets_one_block_in_a_section_with_the_other_lines(save):
    export = Export(CELL)
    for row, word in zip(export.ivs, ["x", "-1", "y", "1e99"], strict=False):
        row[1] = word
    report = run("validate", save(export.text())).stdout
    assert report.count("error[syntax]") == 1
    assert "4 errors of this rule in this section; also on lines 26, 27, 28" in report


def test_blocks_past_the_fifth_get_one_line_with_their_place(save):
    changes = ["IV 9 11", "IV 9 x", "4 8 5", "4 8 y", "4 0 5 1", "5 1 4 0", "6 2", "6 2 2"]
    changes += ["1 2 3", "1 3 2", "NAME: tiny", "NAME: tiny\nCOLOUR: red", "4 0", "4\t0"]
    report = run("validate", save(edit(TINY, *changes))).stdout
    assert report.count("-->") == 5
    assert re.search(r"(?m)^cell.txt:44: warning\[redundant-enabler]: enabler 2", report)
