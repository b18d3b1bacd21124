"""A bug that only resembles a known one gets no name, and no fix covers it up."""

import random

import pytest

from mrsbe_cli.causes import CAUSES
from mrsbe_cli.causes.registry import Candidate, CauseKind, Stage
from mrsbe_cli.causes.rewrite import changed
from mrsbe_cli.findings.fault import Fault, each
from mrsbe_cli.rules import RULES
from tests.causes.test_causes import FULL, USUAL, names
from tests.cells import cell
from tests.export_bugs import BUGS, LOOK_ALIKES, Export, exported
from tests.helpers import TINY, check, edit, generated, run

RIGHT_CAUSES = {
    **{name: (bug, None) for name, bug in LOOK_ALIKES.items()},
    "count column": (USUAL["counted-enablers"], "counted-enablers"),
    "time before x": (BUGS["column-order"]["label time x y"], "column-order"),
    "time before label": (BUGS["column-order"]["time label"], "column-order"),
    "index from 1": (BUGS["task-index"]["from 1"], "task-index"),
    "service times": (BUGS["fractional-times"]["service"], "fractional-times"),
}


@pytest.mark.parametrize("name", RIGHT_CAUSES)
@pytest.mark.slow
def test_generated_instances_get_no_wrong_cause_and_no_fix(name):
    (bug, right), chance, named = RIGHT_CAUSES[name], random.Random(name), 0
    for seed in range(60):
        text = generated(
            chance.randint(1, 4),
            chance.randint(2, 16),
            seed=seed,
            layout=chance.choice(["frames", "random"]),
            reach=chance.choice([1.0, 0.7]),
            clearance=chance.choice([2.5, 9.0]),
        )
        report = check(faulty := exported(text, bug))
        assert {cause.cause for cause in report.causes} <= {right}, faulty
        assert report.fixable == 0 or (right and not report.causes), faulty
        named += bool(report.causes)
    assert named > 30 or right is None


def test_padded_rows_stay_as_they_are():
    report = check(edit(TINY, "4 0", "4 0 0 0", "5 4 6", "5 4 0 0", "6 2", "6 2 0 0"))
    warning = report.findings[-1]
    assert "zeros pad" in warning.help and (report.warnings, report.fixable) == (3, 0)
    assert "if the enabler rows are wrong" in report.findings[0].help


@pytest.mark.parametrize(
    ("changes", "fixable"),
    [
        (("4 0", "4 0 0"), 0),
        (("4 0", "4 0 0", "6 2", "6 2 2"), 1),
        (("6 2", "6 2\n6 2"), 1),
        (("6 2", "6 2\n6 2", "4 0", None), 0),
    ],
)
def test_a_repeat_is_fixed_only_if_it_can_stand_for_nothing_else(changes, fixable):
    report = check(edit(TINY, *changes))
    assert (report.warnings > 0, report.fixable) == (True, fixable)


def test_rival_offsets_are_both_shown(save):
    def with_collisions(*rows):
        return save(cell([[4, 5, 6, 7]] * 2, rows))

    lines = run("validate", with_collisions((2, 0, 3, 1), (3, 0, 2, 1))).stdout.splitlines()
    assert "Another explanation fits equally well: the script names tasks 1 to 4" in lines[0]
    assert [" ".join(line.split()) for line in lines[4:6]] == [
        "| 6 0 7 1 by one explanation",
        "| 5 0 6 1 by another",
    ]
    # With the index 4 among them, the tasks can only count from 1.
    [cause] = check(cell([[4, 5, 6, 7]] * 2, [(2, 0, 4, 1), (3, 0, 2, 1)])).causes
    assert (cause.corrected, cause.rivals) == (("5 0 7 1",), ())


def test_hypotheses_that_end_in_one_instance_are_no_rivals():
    [cause] = check(exported(FULL, BUGS["column-order"]["nodes first"])).causes
    assert cause.rivals == () and "explanation" not in cause.message


def test_the_travel_times_tell_a_fractional_time_from_a_misplaced_one():
    export = Export(FULL)
    for row in export.v:
        row[1:3] = [round(1000 * float(row[1])), round(1000 * float(row[2]))]
    assert names(exported(export.text(), BUGS["fractional-times"]["service"])) == [
        "fractional-times"
    ]


def test_a_time_is_not_taken_for_a_coordinate_where_places_would_merge():
    assert names(exported(TINY, BUGS["fractional-times"]["service"])) == ["fractional-times"]


def test_many_misplaced_v_lines_are_all_read_again():
    [cause] = check(exported(generated(1, 120), BUGS["column-order"]["x y time label"])).causes
    assert cause.message.endswith("the file is valid") and cause.explains >= 120


def test_no_cause_is_named_while_its_section_is_broken_on_many_lines():
    def lose_edges(export):
        del export.edges[0][10:50]
        export.number_ivs()

    assert names(exported(FULL, lose_edges, USUAL["self-loops"])) == []
    assert names(exported(FULL, lose_edges, USUAL["both-orders"])) == ["both-orders"]


@pytest.mark.parametrize(("extra_rows", "is_named"), [(0, False), (100, True)])
def test_an_undoing_may_drop_only_the_rows_that_it_accounts_for(extra_rows, is_named, monkeypatch):
    def without_collisions(results):
        document = results.facts.document
        undone = changed(document, collisions=document.collisions.select(slice(0, 0)))
        yield Candidate(undone, 8, None, "errs", "none", "", extra_rows)

    suspect = CauseKind(
        "all-wrong", "", "", "", Stage.ROWS, ("collision-order",), without_collisions
    )
    monkeypatch.setitem(CAUSES, suspect.name, suspect)
    rows = [(task, 0, other, 0) for task in range(4, 8) for other in range(4, 8)]
    assert names(cell([range(4, 8)] * 2, rows)) == ["all-wrong"] * is_named


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ("upper", None),
        ("no terminals", "or to a terminal"),
        ("leaving terminals", "from a start or to a terminal"),
    ],
)
def test_the_help_says_all_that_was_undone(form, words):
    [cause] = check(exported(FULL, BUGS["one-way-edges"][form])).causes
    assert words in cause.help if words else "terminal" not in cause.help
    assert ("terminals" in cause.message) == bool(words)


def test_a_new_warning_disables_no_cause_and_is_told_of_no_made_up_row(monkeypatch):
    def no_time(facts):
        ivs = facts.document.ivs
        rows = (ivs.columns[1] == 0).nonzero()[0]
        yield each(rows, lambda row: Fault("no time", ivs.location(row)))

    new_rule = RULES["start-edges"]._replace(name="no-time", check=no_time, row="edges")
    monkeypatch.setitem(RULES, "no-time", new_rule)
    export = Export(exported(FULL, USUAL["one-way-edges"]))
    export.ivs[-1][1] = 0
    report = check(export.text())
    [cause] = report.causes
    assert [(f.rule, f.occurrences) for f in cause.unexplained] == [("no-time", 1)]


def test_a_fault_that_a_rule_had_withheld_does_not_count_as_new():
    # As the rows are read, tasks 2 and 5 are never enabled, so their start edges are taken on
    # trust. Turned round, they show that the edge from 0 to 5 is missing.
    export = Export(cell([range(2, 8)]))
    export.keep_edges(lambda tail, head: tail != 0 or head in (2, 3, 4))
    export.enablers = [[0, 2], [0, 3], [0, 4], [0, 5], [2, 6], [5, 6], [6, 7], [7, 6], [6, 2]]
    report = check(export.text())
    [cause] = report.causes
    assert "iv-count" not in [finding.rule for finding in report.findings]
    assert (cause.cause, [f.rule for f in cause.unexplained]) == ("enablers-reversed", ["iv-count"])


def test_a_fix_that_rests_on_the_bugs_numbers_is_withdrawn():
    # Robot 1 reaches node 5, but not task 9, which the index 5 stands for. So this may be a typo.
    reach, reversed_row = [range(4, 10), range(4, 9)], (5, 1, 4, 0)
    by_index = [(first, 0, second, 1) for first in (2, 3) for second in (0, 1, 4)]
    assert check(cell(reach, [reversed_row])).fixable == 1
    report = check(cell(reach, [*by_index, reversed_row]))
    assert ([cause.cause for cause in report.causes], report.fixable) == (["task-index"], 0)


def suspect_that_reorders(name, order):
    def guesses(results):
        table = results.facts.document.collisions
        collisions = table.with_columns([table.columns[at] for at in order])
        yield Candidate(
            changed(results.facts.document, collisions=collisions), 8, None, "errs", "", ""
        )

    return CauseKind(name, "", "", "", Stage.ROWS, ("collision-order",), guesses)


def check_with_only(suspects, text, monkeypatch):
    for name in list(CAUSES):
        monkeypatch.delitem(CAUSES, name)
    for suspect in suspects:
        monkeypatch.setitem(CAUSES, suspect.name, suspect)
    return check(text)


def test_an_undoing_that_removes_nothing_is_no_cause(monkeypatch):
    text = cell([range(4, 8)] * 2, [(4, 1, 5, 0), (6, 0, 7, 1)])
    assert (
        check_with_only([suspect_that_reorders("idle", range(4))], text, monkeypatch).causes == ()
    )


def test_no_fix_chooses_between_two_accounts(monkeypatch):
    text = cell([range(4, 8)] * 2, [(4, 1, 5, 0), (6, 1, 7, 0)])
    halves = suspect_that_reorders("halves", (2, 3, 0, 1))
    robots = suspect_that_reorders("robots", (0, 3, 2, 1))
    assert check_with_only([halves], text, monkeypatch).fixable == 2
    assert check_with_only([halves, robots], text, monkeypatch).fixable == 0


@pytest.mark.parametrize(("base", "advice"), [(1, "multiply all times"), (700, "round each time")])
def test_a_factor_is_advised_only_where_rounding_loses_much(base, advice):
    export = Export(generated(2, 30))
    for row in export.ivs:
        row[1] = base + 7.1067811865476
    [cause] = check(export.text()).causes
    assert advice in cause.help
