"""A second `--fix` changes nothing, so it cannot get round what held back the first."""

import random
from pathlib import Path

import pytest

from tests.export_bugs import BUGS, Export
from tests.helpers import TINY, check, edit, generated, run


def fixed(path):
    result = run("validate", "--fix", path)
    return Path(path).read_text(), result.exit_code


def test_a_swap_does_not_clear_the_way_for_deletions(save):
    export = Export(generated(2, 10, clearance=9.0))
    reversed_rows = [row[2:] + row[:2] for row in export.collisions[:7]]
    export.collisions = reversed_rows + export.collisions[7:9] + [export.collisions[9]] * 8
    assert check(text := export.text()).fixable == 0
    assert fixed(save(text)) == (text, 1)


def test_start_end_rows_are_repaired_whole_or_not_at_all(save):
    text = edit(generated(3, 3), "1 2 3", "2 4 3", "2 4 5", "2 4 3")
    assert fixed(save(text)) == (text, 1)


def test_a_fix_that_would_lead_to_another_is_refused(save, monkeypatch):
    monkeypatch.setattr("mrsbe_cli.validation.fix.edits._SWAPPED", list(range(7)))
    text = edit(TINY, "4 0 5 1", "5 1 4 0")
    assert fixed(save(text)) == (text, 2)


def damaged(chance):
    export = Export(generated(chance.randint(2, 3), chance.randint(3, 5), clearance=9.0))
    if chance.random() < 0.15:
        chance.choice([bug for forms in BUGS.values() for bug in forms.values()])(export)
    tables = [export.ivs, export.enablers, export.start_ends, *[export.collisions] * 4]
    for rows in chance.choices(tables, k=chance.randint(2, 4)):
        copies = chance.random() < 0.5
        for at in chance.sample(range(len(rows)), int(len(rows) * chance.choice([0.1, 0.3, 0.5]))):
            if copies:
                rows[at] = list(chance.choice(rows))
            elif rows is export.collisions:
                rows[at] = rows[at][2:] + rows[at][:2]
            else:
                rows.append(list(rows[at]))
    return export


@pytest.mark.parametrize("seed", range(6))
def test_no_run_after_the_first_changes_anything(save, seed):
    chance, guarded = random.Random(seed), 0
    for _ in range(30):
        export = damaged(chance)
        report = check(text := export.text(), max_findings=10**4)
        once, _ = fixed(path := save(text))
        assert fixed(path)[0] == once, text
        rules = ("collision-order", "duplicate-collision")
        faulty = {finding.line for finding in report.findings if finding.rule in rules}
        if 2 * len(faulty) > len(export.collisions) > 4 and not report.causes:
            guarded += 1
            assert len(Export(once).collisions) == len(export.collisions), text
    assert guarded
