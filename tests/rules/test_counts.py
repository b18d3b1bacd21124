"""Each count in a finding is true of what it is said to count."""

from tests.export_bugs import Export
from tests.helpers import check, generated, run

CELL = generated(2, 30, seed=2)


def messages(export):
    return [finding.message for finding in check(export.text()).findings]


def test_a_share_that_quotes_one_kind_counts_that_kind():
    export = Export(CELL)
    export.collisions = export.collisions[:40]
    for row in export.collisions[:4]:
        row[:] = row[2:] + row[:2]
    for row in export.collisions[4:29]:
        row[3] = row[1]
    [share] = [message for message in messages(export) if "as here" in message]
    assert share == (
        "29 of 40 rows of this section have faults; on 25 of them, as here: "
        "robot 0 collides with itself"
    )


def test_rows_are_counted_across_rules_and_each_once():
    export = Export(CELL)
    for row in export.enablers[:12]:
        row.append(1)
    for row in export.enablers[8:18]:
        row.append(row[0])
    [share] = [message for message in messages(export) if "as here" in message]
    assert share.startswith("18 of 30 rows of this section have faults; on 12 of them")


def test_half_of_the_rows_are_not_most_though_two_rules_blame_them():
    export = Export(CELL)
    for row in export.enablers[:15]:
        row += [1, row[0]]
    assert not [message for message in messages(export) if "as here" in message]


def test_v_lines_and_iv_lines_of_a_wrong_width_are_counted_apart():
    export = Export(CELL)
    for row in export.v[:2] + export.ivs:
        row.append(7)
    assert f"on {len(export.ivs):,} of them, as here: an IV node" in "".join(messages(export))


def test_errors_that_stand_for_several_rows_are_not_called_rows(save):
    export = Export(CELL)
    export.collisions = export.collisions[:144]
    for number, row in enumerate(export.collisions):
        row[0] = 90_000 + number % 12
    report = " ".join(run("validate", save(export.text())).stdout.split())
    assert "on 144 of 144 rows" in report and "12 errors about 144 rows" in report
    assert "in all" not in report
