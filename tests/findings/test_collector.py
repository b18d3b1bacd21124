from mrsbe_cli.findings.fault import DataRow, Fault, each
from mrsbe_cli.findings.folding import choose, to_finding
from mrsbe_cli.findings.registry import Collector, Registry

RULES = Registry()
RULES("grave", "", example="")(list)
RULES("slight", "", example="", severity="warning")(list)


def test_errors_are_kept_before_warnings_and_shown_from_the_top():
    found = Collector(max_findings=3)
    found.add(RULES["slight"], [Fault("", 1), Fault("", 2)])
    found.add(RULES["grave"], [Fault("", 9), Fault("", 5)])
    assert [item.fault.line for item in choose(found.series, 3)] == [1, 5, 9]
    assert (found.errors, found.warnings) == (2, 2)


def test_rows_are_ordered_as_a_file_would_have_them_and_have_no_line():
    rows = [
        DataRow("edges", 7),
        DataRow("collisions", 0),
        DataRow("collisions", 3),
        DataRow("enablers", 1),
    ]
    found = Collector()
    found.add(RULES["grave"], [Fault("", row) for row in reversed(rows)])
    places = [(to_finding(item).line, item.fault.location) for item in choose(found.series)]
    assert places == [(None, row) for row in rows]


def test_a_repeated_slip_is_folded():
    found = Collector()
    found.add(RULES["grave"], [each(range(1, 12), lambda line: Fault("wrong", line))])
    assert [item.occurrences for item in choose(found.series)] == [1, 1, 9]
