"""One slip in the tiny sample for each way to break a rule."""

import pytest

from mrsbe_cli.rules import RULES
from tests.helpers import PARTIAL, TINY, check, edit, found, generated
from tests.plain_model import HEADINGS

NODE, EDGE, COLLISION, ENABLER, START_END = HEADINGS
NODE += " "
FOURTH_TASK = TINY.replace("VERTICES: 7", "VERTICES: 8").replace("IV 7 10", "V 7 5 5 100\nIV 8 1")


def tiny(*changes):
    return edit(TINY, *changes)


def moved_down(line, below):
    return tiny(line, None, below, f"{below}\n{line}")


# rule, line, words of the message, file
ERRORS = [
    ("file-type", None, "a PDF document", "%PDF-1.7\n"),
    ("enabler-rows", 43, "a long row was wrapped, or the script", tiny("5 4 6", "5 4\n5 6")),
    ("enabler-rows", 43, "task 5 has another row", tiny("5 4 6", "5 4 6\n5")),
    ("enabler-rows", 43, "start (node 0) has an enabler row", tiny("6 2", "0 4\n6 2")),
    ("enabler-rows", 43, "terminal (node 3) has an enabler row", tiny("6 2", "3\n6 2")),
    ("syntax", 27, "`8l` is not a number", tiny("4 8 5", "4 8l 5")),
    ("syntax", 27, "has 3 fields, but this line has 4", tiny("4 8 5", "4 8 5 5")),
    ("syntax", 38, "has 4 fields, but this line has 3", tiny("4 0 5 1", "4 0 5")),
    ("syntax", 14, "`-10` is negative", tiny("IV 7 10", "IV 7 -10")),
    ("syntax", 14, "not a whole number", tiny("IV 7 10", "IV 7 10.5")),
    ("syntax", 14, "does not fit in 64 bits", tiny("IV 7 10", f"IV 7 {2**64}")),
    ("syntax", 27, "does not fit in 64 bits", tiny("4 8 5", f"4 {2**64 + 8} 5")),
    ("syntax", 27, "is not a number", tiny("4 8 5", "4 \u0668 5")),
    ("syntax", 27, "is not a number", tiny("4 8 5", "4 0_8 5")),
    ("syntax", 11, "not a finite number", tiny("V 4 1 0 100", "V 4 nan 0 100")),
    ("syntax", 11, "not a finite number", tiny("V 4 1 0 100", "V 4 1 1e999 100")),
    ("syntax", 11, "has 5 fields", tiny("V 4 1 0 100", "V 4 1 100")),
    ("syntax", 14, "starts with V or IV", tiny("IV 7 10", "IW 7 10")),
    ("syntax", 25, "under no `ROBOT:` line", tiny("ROBOT: 0", None)),
    ("syntax", 31, "`ROBT:` is not a keyword", tiny("ROBOT: 1", "ROBT: 1")),
    ("syntax", 42, "`x` is not a number", tiny("5 4 6", "5 4 x")),
    ("syntax", 40, "goes on after EOF", tiny(ENABLER, f"EOF\n{ENABLER}")),
    ("header", 5, "lacks ROBOTS", tiny("ROBOTS: 2", None)),
    ("header", 3, "must be a count", tiny("ROBOTS: 2", "ROBOTS: two")),
    ("header", 3, "needs a robot", tiny("ROBOTS: 2", "ROBOTS: 0")),
    ("header", 4, "ROBOTS is repeated", tiny("ROBOTS: 2", "ROBOTS: 2\nROBOTS: 2")),
    ("header", 1, "NAME has no value", tiny("NAME: tiny", "NAME:")),
    ("header", 4, "must be V IV", tiny("NODE_TYPE: V IV", "NODE_TYPE: V")),
    ("header", 5, "must be ADJ_LIST", TINY.replace("ADJ_LIST", "MATRIX")),
    ("section", 6, "is missing here", tiny(NODE, None)),
    ("section", 24, "is missing here", tiny(EDGE, None)),
    ("section", 37, "is missing here", tiny(COLLISION, None)),
    ("section", 44, "is missing here", tiny(START_END, None)),
    ("section", 37, "is missing", tiny(COLLISION, None, "4 0 5 1", None, "5 0 6 1", None)),
    ("section", 38, "is repeated", tiny(COLLISION, f"{COLLISION}\n{COLLISION}")),
    ("section", 24, "also stands on line 40", tiny(EDGE, ENABLER)),
    ("section", 37, "not a section heading", tiny(COLLISION, COLLISION.replace("LL", "L"))),
    ("section", 39, "cut short", TINY.partition(ENABLER)[0]),
    ("section", 47, "a second instance", TINY + TINY),
    ("vertex-count", 2, "declares 7 V nodes", tiny("VERTICES: 7", "VERTICES: 8")),
    ("vertex-count", 2, "declares 7 V nodes", tiny("VERTICES: 7", "VERTICES: 3")),
    ("vertex-count", 2, "declares 6 V nodes", tiny("V 5 2 0.5 100", None)),
    ("node-order", 14, "V node 6 follows an IV", moved_down("V 6 3 0 100", "IV 7 10")),
    ("label-range", 13, "V label 60 is outside 0 to 6", tiny("V 6 3 0 100", "V 60 3 0 100")),
    ("label-range", 15, "smallest IV label is 8", tiny("IV 7 10", "IV 70 10", "0 7 4", "0 70 4")),
    ("duplicate-node", 15, "first on line 14", tiny("IV 7 10", "IV 7 10\nIV 7 10")),
    ("duplicate-node", 13, "node 5 is declared twice", tiny("V 6 3 0 100", "V 5 3 0 100")),
    ("robot-range", 31, "no robot 2", tiny("ROBOT: 1", "ROBOT: 2")),
    ("robot-range", 38, "no robot 2", tiny("4 0 5 1", "4 0 5 2")),
    ("robot-range", 47, "no robot 2", TINY + "2 4 5\n"),
    ("robot-range", 3, "ROBOTS is 1", tiny("ROBOTS: 2", "ROBOTS: 1")),
    ("unknown-node", 27, "node 80 is not declared", tiny("4 8 5", "4 80 5")),
    ("unknown-node", 27, f"node {2**32 + 8} is", tiny("4 8 5", f"4 {2**32 + 8} 5")),
    ("unknown-node", 27, "node 50 is not declared", tiny("4 8 5", "4 8 50")),
    ("unknown-node", 38, "node 50 is not declared", tiny("4 0 5 1", "4 0 50 1")),
    ("unknown-node", 42, "node 60 is not declared", tiny("5 4 6", "5 4 60")),
    ("node-kind", 27, "must be an IV, not task 6", tiny("4 8 5", "4 6 5")),
    ("node-kind", 27, "must be a V node, not IV 8", tiny("4 8 5", "4 5 8")),
    ("node-kind", 38, "must be a V node, not IV 9", tiny("4 0 5 1", "9 0 5 1")),
    ("node-kind", 42, "must be a V node, not IV 9", tiny("5 4 6", "5 4 9")),
    ("edge-endpoint", 27, "loop at node 4", tiny("4 8 5", "4 8 4")),
    ("edge-endpoint", 27, "enters robot 0's start", tiny("4 8 5", "4 8 0")),
    ("edge-endpoint", 27, "leaves robot 0's terminal", tiny("4 8 5", "1 8 5")),
    ("edge-endpoint", 26, "leaves robot 1's start", tiny("0 7 4", "2 7 4")),
    ("edge-endpoint", 29, "enters robot 1's terminal", tiny("4 10 1", "4 10 3")),
    ("edge-endpoint", 25, "use robot 1's start or terminal", tiny("ROBOT: 1", None)),
    ("duplicate-edge", 28, "IV 8 already serves", tiny("5 9 4", "5 8 4")),
    ("duplicate-edge", 28, "IV 8 already serves", tiny("4 8 5", "4 8 5\n4 8 5")),
    ("duplicate-edge", 28, "already has an edge from 4 to 5", tiny("5 9 4", "4 9 5")),
    ("unused-iv", 24, "IV 17 belongs to no edge", tiny("IV 16 10", "IV 16 10\nIV 17 1")),
    ("iv-count", 24, "robot 0 lacks 1 edge: 4 -> 5", tiny("4 8 5", None, "IV 8 11", None)),
    ("iv-count", 24, "robot 0 lacks 1 edge: 4 -> 1", tiny("4 10 1", None, "IV 10 10", None)),
    ("iv-count", 30, "robot 1 lacks 1 edge: 2 -> 6", tiny("2 12 6", None, "IV 12 10", None)),
    ("iv-count", 25, "robot 0 lacks 1 edge: 0 -> 5", tiny("5 4 6", "5 4 6 0")),
    ("iv-count", 25, "robot 0 lacks 1 edge: 0 -> 4", tiny("0 7 4", "0 7 5")),
    ("collision-order", 38, "robot 1 is listed before robot 0", tiny("4 0 5 1", "5 1 4 0")),
    ("collision-order", 38, "robot 0 collides with itself", tiny("4 0 5 1", "4 0 5 0")),
    ("start-end", 45, "must start at node 0 and end at node 1", tiny("0 0 1", "0 1 0")),
    ("start-end", 45, "no start-end row for robot 1", tiny("1 2 3", None)),
    ("start-end", 47, "robot 1 has a second row", TINY + "1 2 3\n"),
    (
        "unreachable-task",
        14,
        "no robot reaches task 7",
        edit(FOURTH_TASK, "IV 8 11", "IV 17 11", "0 7 4", "0 17 4"),
    ),
    ("no-schedule", 38, "the starts of robots 0 and 1 collide", tiny("4 0 5 1", "0 0 2 1")),
    ("never-enabled", 42, "leads to task 5", tiny("5 4 6", "5 5")),
    ("never-enabled", 41, "2 tasks: 4, 5", tiny("4 0", "4 5", "5 4 6", "5 4")),
]

FULL = generated(2, 3, start_share=0)
WITHOUT_START_EDGES = FULL
for row in FULL.partition(EDGE)[2].partition(COLLISION)[0].splitlines():
    words = row.split()
    if words[:1] in (["0"], ["2"]) and f"\n{words[2]} {words[0]}\n" not in FULL:
        iv_row = next(line for line in FULL.splitlines() if line.startswith(f"IV {words[1]} "))
        WITHOUT_START_EDGES = edit(WITHOUT_START_EDGES, row, None, iv_row, None)

WARNINGS = [
    ("start-edges", 34, "20 IVs against the formula's 24", WITHOUT_START_EDGES),
    ("duplicate-collision", 39, "already listed on line 38", tiny("5 0 6 1", "4 0 5 1")),
    ("collision-unreachable", 38, "robot 0 never visits task 6", tiny("4 0 5 1", "6 0 5 1")),
    ("collision-unreachable", 38, "robot 1 never visits robot 0's", tiny("4 0 5 1", "4 0 0 1")),
    ("redundant-enabler", 42, "enabler 4 is repeated", tiny("5 4 6", "5 4 6 4")),
    ("redundant-enabler", 42, "its own enabler", tiny("5 4 6", "5 4 5")),
    ("redundant-enabler", 43, "already has this row", tiny("5 4 6", "5 4 6\n5 6 4")),
    ("useless-enabler", 42, "is never left", tiny("5 4 6", "5 4 1")),
    ("unknown-header", 2, "did you mean ROBOTS?", tiny("NAME: tiny", "NAME: tiny\nROBOTZ: 2")),
    ("non-canonical", 27, "author's: tabs", tiny("4 8 5", "4\t8\t5")),
]


def ids(cases):
    return [f"{rule}: {words}" for rule, _, words, _ in cases]


@pytest.mark.parametrize(("rule", "line", "words", "text"), ERRORS, ids=ids(ERRORS))
def test_a_slip_gives_one_error(rule, line, words, text):
    report = check(text)
    assert not report.valid
    assert found(report) == [(rule, line)]
    [error] = [finding for finding in report.findings if finding.severity == "error"]
    assert words in error.message
    assert error.help
    assert line is None or error.source == text.splitlines()[line - 1]


@pytest.mark.parametrize(("rule", "line", "words", "text"), WARNINGS, ids=ids(WARNINGS))
def test_a_warning_fails_only_under_strict(rule, line, words, text):
    report = check(text)
    assert report.valid
    [warning] = [finding for finding in report.findings if finding.rule == rule]
    assert (warning.severity, warning.line) == ("warning", line)
    assert words in warning.message
    assert not check(text, strict=True).valid
    assert check(text, strict=True, ignore=[rule, "non-canonical"]).valid


def test_every_rule_has_a_case():
    tested_apart = {"unchecked", "undecided"}
    assert {case[0] for case in ERRORS + WARNINGS} | tested_apart == set(RULES)


ALLOWED = {
    "a start-to-terminal edge": tiny("IV 16 10", "IV 16 10\nIV 17 1", "0 7 4", "0 7 4\n0 17 1"),
    "all start edges": tiny("IV 16 10", "IV 16 10\nIV 17 1", "0 7 4", "0 7 4\n0 17 5"),
    "a gap in the IV labels": tiny("IV 8 11", "IV 800 11", "4 8 5", "4 800 5"),
    "the largest label": tiny("IV 8 11", f"IV {2**64 - 1} 11", "4 8 5", f"4 {2**64 - 1} 5"),
    "IVs in any order": moved_down("IV 7 10", "IV 16 10"),
    "V nodes in any order": moved_down("V 0 0 0 1", "V 6 3 0 100"),
    "no collisions": tiny("4 0 5 1", None, "5 0 6 1", None),
    "a task with no row": tiny("4 0", None),
    "an empty row": tiny("4 0", "4"),
    "an enabler cycle": tiny("4 0", "4 0 5"),
    "starts that take no time": tiny("V 0 0 0 1", "V 0 0 0 0"),
    "exponents in coordinates": tiny("V 4 1 0 100", "V 4 1e-05 -2.5e+06 100"),
    "a collision at a start": tiny("4 0 5 1", "0 0 5 1"),
    "no space after the first heading": tiny(NODE, NODE.strip()),
}


@pytest.mark.parametrize("text", ALLOWED.values(), ids=ALLOWED)
def test_what_the_format_allows_gets_no_finding(text):
    assert check(text).findings == ()


@pytest.mark.parametrize("text", [TINY, PARTIAL, WITHOUT_START_EDGES], ids=["tiny", "part", "full"])
def test_full_reach_excuses_nothing(text):
    report = check(text, full_reach=True)
    assert {finding.rule for finding in report.findings} == {"iv-count"}


def test_the_summary_accounts_for_the_whole_formula():
    summary = check(ALLOWED["a start-to-terminal edge"]).summary
    assert (summary.formula, summary.counted_ivs, summary.direct_edges) == (24, 10, 1)
    assert (summary.out_of_reach, summary.excused_start_edges, summary.missing_edges) == (12, 2, 0)
