from mrsbe_cli.findings.collector import Collector
from mrsbe_cli.findings.finding import DataRow, Fault, each
from mrsbe_cli.findings.registry import Registry

RULES = Registry()
RULES("grave", "", example="")(list)
RULES("slight", "", example="", severity="warning")(list)


def test_errors_are_kept_before_warnings_and_shown_from_the_top():
    found = Collector(max_findings=3)
    found.add(RULES["slight"], [Fault("", 1), Fault("", 2)])
    found.add(RULES["grave"], [Fault("", 9), Fault("", 5)])
    assert [item.finding.line for item in found.shown()] == [1, 5, 9]
    assert found.totals == {"error": 2, "warning": 2}


def test_rows_are_ordered_as_a_file_would_have_them_and_have_no_line():
    rows = [
        DataRow("edges", 7),
        DataRow("collisions", 0),
        DataRow("collisions", 3),
        DataRow("enablers", 1),
    ]
    found = Collector()
    found.add(RULES["grave"], [Fault("", row) for row in reversed(rows)])
    assert [(c.finding.line, c.fault.location) for c in found.shown()] == [(None, r) for r in rows]


def test_a_repeated_slip_is_folded():
    found = Collector()
    found.add(RULES["grave"], [each(range(1, 12), lambda line: Fault("wrong", line))])
    assert [item.finding.occurrences for item in found.shown()] == [1, 1, 9]
