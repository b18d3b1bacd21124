"""The text report keeps to its budget, puts first things first, and names every rule."""

import io
import random
import re
from contextlib import redirect_stdout
from math import ceil

import pytest

from mrsbe_cli.commands.group import cli
from tests import fuzz
from tests.export_bugs import BUGS, Export
from tests.helpers import TINY, check, edit, generated, run

CELL = generated(3, 12, seed=4, reach=0.8)


class Terminal(io.StringIO):
    encoding = "utf-8"

    def isatty(self):
        return True


@pytest.fixture
def at_80_columns(save, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("NO_COLOR", "1")

    def report(data, *flags):
        with redirect_stdout(screen := Terminal()), pytest.raises(SystemExit):
            cli.main(["validate", save(data), *flags])
        return screen.getvalue()

    return report


def height(report):
    return sum(max(ceil(len(line) / 80), 1) for line in report.splitlines())


def with_faults(chance):
    export = Export(CELL)
    if chance.random() < 0.3:
        chance.choice([bug for forms in BUGS.values() for bug in forms.values()])(export)
    tables = [export.v, export.ivs, export.all_edges(), export.collisions, export.enablers]
    for rows in chance.sample(tables, chance.randint(1, 5)):
        for row in chance.sample(rows, min(chance.choice([1, 1, 2, 7, 30]), len(rows))):
            row[chance.randrange(len(row))] = chance.choice([0, 1, 2, 9, 20, 9999])
    data = export.text().encode()
    for _ in range(chance.randrange(5)):
        data = fuzz.mutate(data, chance) or data
    return data


@pytest.mark.parametrize("seed", range(8))
def test_files_with_several_faults_keep_to_the_budget(at_80_columns, seed):
    chance = random.Random(seed)
    for _ in range(25):
        report = at_80_columns(data := with_faults(chance))
        assert height(report) <= 40, report
        assert all(f.rule in report for f in check(data, max_findings=10**4).findings), report
        for help in re.findall(r"(?m)^ *= help: .*\n((?: {9,}[^ =|].*\n)*)", report):
            assert help.count("\n") <= 1, report


def test_nine_in_ten_files_with_a_few_faults_fit_a_screen(at_80_columns):
    chance, heights = random.Random(1), []
    for _ in range(150):
        data = CELL.encode()
        for _ in range(chance.randint(1, 4)):
            data = fuzz.mutate(data, chance) or data
        heights.append(height(at_80_columns(data)))
    assert sum(lines > 24 for lines in heights) <= 15


def test_with_no_room_for_the_table_its_rows_are_only_named(at_80_columns, monkeypatch):
    text = edit(TINY, "4 0 5 1", "5 1 4 0", "6 2", "6 99", "1 2 3", "1 3 2", "IV 9 11", "IV 9 x")
    assert "✗ references" in at_80_columns(text)
    monkeypatch.setattr("mrsbe_cli.render.reporters.text._MOST_LINES", 14)
    report = at_80_columns(text)
    assert len(report.splitlines()) <= 14 and "✗ failed" in report and "[start-end]" in report


def test_a_few_faults_get_a_block_each_and_more_share_one(save):
    def report(words):
        export = Export(CELL)
        for row, word in zip(export.ivs, words, strict=False):
            row[1] = word
        return run("validate", save(export.text())).stdout

    assert report(["x", "-1"]).count("error[syntax]") == 2
    several = report(["x", "-1", "y", "1e99"])
    assert several.count("error[syntax]") == 1
    assert "3 more errors of this rule, on lines 26, 27, 28" in several and "like it" not in several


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
