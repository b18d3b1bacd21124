"""A line that looks like a heading costs no row that may be the instance's."""

import pytest

from tests.helpers import PARTIAL, TINY, check, cut_into, edit, found


@pytest.mark.parametrize("heading", ["TODO:", "[notes]", "MY_NOTES"])
@pytest.mark.parametrize("above", ["V 2 4 0 1", "IV 9 11", "4 8 5", "ROBOT: 1", "4 0 5 1", "1 2 3"])
def test_above_rows_of_the_sections_shape_only_the_line_is_at_fault(heading, above):
    text = edit(TINY, above, f"{heading}\n{above}", "5 0 6 1", "6 1 5 0")
    report, lines = check(text), text.splitlines()
    wanted = {("syntax", lines.index(heading) + 1), ("collision-order", lines.index("6 1 5 0") + 1)}
    assert (set(found(report)), report.unchecked) == (wanted, ())
    assert "delete this line" in "".join(finding.help for finding in report.findings)


def test_the_rows_below_it_are_read_in_bulk_too():
    lines = PARTIAL.splitlines()
    at = lines.index("COLLISION_DESCRIPTION_SECTION:") + 2
    lines[at + 30] = "5 1 4 0 7"
    lines[at:at] = ["TODO:", "", "AND_MORE", "4 0"]
    for size in (64, 700, 1 << 20):
        with cut_into(size):
            report = check("\n".join(lines) + "\n")
        assert [line for _, line in found(report)] == [at + 1, at + 3, at + 4, at + 35]


def test_among_enablers_both_ways_are_given_with_the_rows_at_stake():
    [finding] = check(edit(TINY, "5 4 6", "TODO:\n5 4 6\n# Two rows.")).findings[:1]
    assert "the 2 rows below it are not read" in finding.message
    assert finding.help == (
        "if they are enabler rows, delete only this line; if not, start it and the 2 rows with `#`"
    )


def test_a_foreign_section_is_one_error_that_counts_its_rows():
    rows = "".join(f"{number} 5\n" for number in range(25))
    [finding] = check(f"{TINY}DEMAND_SECTION\n{rows}").findings
    assert "unknown section or a stray line, so the 25 rows" in finding.message
