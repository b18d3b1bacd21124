"""How much a report shows changes no total, no cause and no fix."""

import random

import pytest

from tests import fuzz
from tests.export_bugs import BUGS, Export
from tests.helpers import check, generated

CELL = generated(3, 8, seed=4)


def cut_after(rows, table, change):
    """A file that ends, with no line end, in the last of some changed rows of a table."""
    export = Export(CELL)
    changed = [change(row) for row in getattr(export, table)[:rows]]
    setattr(export, table, [*changed, ["cut"]])
    return export.text().partition("\ncut")[0]


@pytest.mark.parametrize("max_findings", [None, 0, 2, 20])
@pytest.mark.parametrize(
    "change", [lambda row: row[2:] + row[:2], lambda row: row[:3]], ids=["reversed", "short"]
)
def test_the_half_line_of_a_cut_file_is_never_counted(change, max_findings):
    report = check(cut_after(14, "collisions", change), max_findings=max_findings)
    assert report.errors == 13 + 1


def broken_file(chance):
    export = Export(CELL)
    if chance.random() < 0.6:
        chance.choice([bug for forms in BUGS.values() for bug in forms.values()])(export)
    rows = chance.choice([export.collisions, export.all_edges(), export.ivs, export.v])
    for row in chance.sample(rows, min(chance.choice([0, 2, 12, 30]), len(rows))):
        row[chance.randrange(len(row))] = chance.choice([0, 5, 999, "x"])
    data = export.text().encode()
    for _ in range(chance.randrange(3)):
        data = fuzz.mutate(data, chance) or data
    return data[: chance.randrange(len(data) // 2, len(data))] if chance.random() < 0.3 else data


@pytest.mark.parametrize("seed", range(10))
def test_only_the_findings_depend_on_the_limit(seed):
    chance = random.Random(seed)
    for _ in range(15):
        data = broken_file(chance)
        reports = [check(data, max_findings=most) for most in (None, 0, 1, 5, 1000)]
        first, *others = (report._replace(findings=()) for report in reports)
        assert others == [first] * len(others), data.decode("latin-1")


def test_a_cause_is_shown_in_a_cut_file_whose_lines_have_gaps():
    export = Export(CELL)
    BUGS["robots-from-1"]["all"](export)
    text = export.text().partition("\nENABLER")[0].replace("\n", "\n\n")
    assert [cause.cause for cause in check(text).causes] == ["robots-from-1"]
