"""Each count in a finding is true of what it is said to count."""

from tests.export_bugs import Export
from tests.helpers import check, generated, run

CELL = generated(2, 30, seed=2)


def notes(export):
    return " ".join(note for finding in check(export.text()).findings for note in finding.notes)


def test_rows_are_counted_across_rules_and_each_once():
    export = Export(CELL)
    for row in export.enablers[:12]:
        row.append(1)
    for row in export.enablers[8:18]:
        row.append(row[0])
    assert "18 of the 30 enabler rows have a fault" in notes(export)


def test_errors_that_stand_for_several_rows_are_not_called_rows(save):
    export = Export(CELL)
    export.collisions = export.collisions[:144]
    for number, row in enumerate(export.collisions):
        row[0] = 90_000 + number % 12
    report = " ".join(run("validate", save(export.text())).stdout.split())
    assert "144 of the 144 collisions have a fault" in report and "12 errors" in report
