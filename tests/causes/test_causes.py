"""Each bug gets exactly its cause, and nothing else gets one."""

import random
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mrsbe_cli.causes import CAUSES
from tests.cells import cell
from tests.export_bugs import BUGS, Export, exported
from tests.helpers import PARTIAL, TINY, check, cut_into, edit, generated, line_by_line

FULL = generated(3, 9, layout="random", clearance=4.0)
FORMS = [(name, form) for name, forms in BUGS.items() for form in forms]
USUAL = {name: next(iter(forms.values())) for name, forms in BUGS.items()}


def names(text, **options):
    return sorted(cause.cause for cause in check(text, **options).causes)


def test_every_cause_has_a_bug_to_be_tested_with():
    assert BUGS.keys() == CAUSES.keys()


@pytest.mark.parametrize(("name", "form"), FORMS)
def test_each_form_of_a_bug(name, form):
    report = check(exported(FULL, BUGS[name][form]))
    [cause] = report.causes
    assert cause.cause == name
    assert {finding.rule for finding in cause.unexplained} <= {"non-canonical"}
    assert cause.explains == report.errors + report.warnings - len(cause.unexplained)
    assert cause.message.endswith("the file is valid" if report.errors else "warnings are gone")


@settings(max_examples=250)
@given(
    st.sampled_from(FORMS),
    st.integers(2, 5),
    st.integers(3, 6),
    st.integers(0, 99),
    st.sampled_from(["frames", "random"]),
    st.sampled_from([1.0, 0.8]),
)
@pytest.mark.slow
def test_a_generated_instance_gets_exactly_its_cause(bug, robots, each, seed, layout, reach):
    name, form = bug
    text = generated(robots, robots * each, seed=seed, layout=layout, reach=reach, clearance=9.0)
    # Where a form touches one section only, a robot or task at the edge must show there.
    if (name, form) == ("labels-from-1", "collisions") and reach < 1:
        text = generated(robots, robots * each, seed=seed, layout=layout, clearance=9.0)
    assert names(exported(text, BUGS[name][form])) == [name]


@pytest.mark.parametrize("text", [FULL, PARTIAL], ids=["full", "partial"])
@pytest.mark.parametrize("pair", list(combinations(BUGS, 2)), ids="+".join)
def test_two_bugs_at_once(text, pair):
    report = check(exported(text, *map(USUAL.get, pair)))
    assert sorted(cause.cause for cause in report.causes) == sorted(pair)
    assert not [f for f in report.causes[0].unexplained if f.rule != "non-canonical"]
    assert sum(cause.explains for cause in report.causes) <= report.errors + report.warnings


def test_the_columns_of_both_tables_are_one_cause():
    forms = BUGS["column-order"]
    [cause] = check(exported(FULL, forms["tail head IV"], forms["nodes first"])).causes
    assert "edges as `tail head IV` and collisions as `node1 node2 robot1 robot2`" in cause.message


def slipped(text, chance):
    lines = text.splitlines()
    words = lines[at := chance.randrange(len(lines))].split()
    field, other = chance.randrange(len(words)), chance.randrange(len(words))
    how = chance.randrange(8)
    if how == 0:
        words[field], words[other] = words[other], words[field]
    elif how == 1:
        words = words[2:] + words[:2] if len(words) == 4 else words[::-1]
    elif how == 2:
        words[field] = words[other]
    elif how == 3:
        words[field] += ".5"
    elif words[field].isdigit():
        number = int(words[field])
        words[field] = str(chance.choice([number + 1, abs(number - 1), chance.randrange(20)]))
    lines[at : at + 1] = chance.choice([[" ".join(words)]] * 6 + [[], [lines[at], " ".join(words)]])
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.slow
def test_valid_files_and_single_slips_get_no_cause(seed):
    chance, invalid = random.Random(seed), 0
    for _ in range(400):
        sizes = chance.randint(1, 3), chance.randint(1, 5)
        made = generated(*sizes, seed=seed, reach=chance.choice([1.0, 0.6]), clearance=3.0)
        text = chance.choice([TINY, made, made])
        report = check(faulty := slipped(text, chance))
        assert check(text).causes == report.causes == (), faulty
        invalid += not report.valid
    assert invalid > 150


def test_the_account_with_the_fewest_bugs_wins():
    # With few start edges, swapping tails and heads repairs most edges at the depots too.
    tasks = list(range(4, 16))
    export = Export(cell([tasks, tasks], enablers={task: [0, 2] for task in tasks[1:]}))
    export.keep_edges(lambda tail, head: tail > 3 or head > 4)
    export.enablers.append([4, 5])
    assert check(export.text()).valid
    bug = BUGS["one-way-edges"]["leaving terminals"]
    assert names(exported(export.text(), bug)) == ["one-way-edges"]


def test_swapped_depots_are_not_taken_for_enablers_that_count_from_1():
    text = cell([[4, 5, 6, 7, 8, 9]] * 2, enablers={task: [0, 2] for task in range(4, 10)})
    bugs = BUGS["label-order"]["terminal first"], BUGS["column-order"]["head IV tail"]
    assert names(exported(text, bugs[0])) == ["label-order"]
    assert "labels-from-1" not in names(exported(text, *bugs))


def test_another_label_order_beside_indices_from_1():
    bugs = BUGS["label-order"]["terminal first"], BUGS["task-index"]["from 1"]
    assert names(exported(FULL, *bugs)) == ["label-order", "task-index"]


def damaged(text, chance):
    """Lose a whole table of an export, or a part of it."""
    export = Export(text)
    tables = [export.v, export.ivs, export.collisions, export.enablers, export.start_ends]
    for table in chance.sample([*tables, *export.edges.values()], chance.randint(1, 2)):
        del table[chance.choice([0, 0, 1, len(table) // 2]) :]
    return export.text()


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.slow
def test_no_guess_breaks_on_an_export_that_lacks_a_table(seed):
    chance = random.Random(seed)
    for _ in range(400):
        text = exported(FULL, USUAL[chance.choice(list(BUGS))])
        report = check(damaged(text, chance))
        assert sum(cause.explains for cause in report.causes) <= report.errors + report.warnings


@pytest.mark.parametrize("name", BUGS)
@pytest.mark.parametrize("section", ["NODE_D", "EDGE_DE", "COLLISION_D", "ENABLER_D"])
def test_a_typo_beside_a_bug_still_shows(name, section):
    lines = exported(FULL, USUAL[name]).splitlines()
    at = next(at for at, line in enumerate(lines) if line.startswith(section))
    at += 130 if (name, section) == ("fractional-times", "NODE_D") else 9
    lines[at] += "x"
    [cause] = check("\n".join(lines) + "\n").causes
    errors = [(f.rule, f.line, f.source) for f in cause.unexplained if f.severity == "error"]
    assert (cause.cause, errors[0]) == (name, ("syntax", at + 1, lines[at]))
    # The mirror image of a lost collision is the only row left of it.
    assert len(errors) == 1 + ((name, section) == ("both-orders", "COLLISION_D"))
    assert "valid" not in cause.message


def test_a_fault_that_the_bug_had_hidden_is_shown_at_its_line():
    row = " ".join(map(str, Export(FULL).collisions[0]))
    text = exported(edit(FULL, row, f"{row}\n{row}"), BUGS["column-order"]["robot node"])
    report = check(text)
    [left] = report.causes[0].unexplained
    assert "duplicate-collision" not in [finding.rule for finding in report.findings]
    assert (left.rule, left.line) == ("duplicate-collision", report.causes[0].line + 1)
    assert "with the cause undone" in left.notes[0]


def test_a_guess_that_breaks_another_rule_is_not_named():
    export = Export(FULL)
    export.enablers = [[0, 6], [2, 7], [8, 9], [9, 8]]  # Turned round, 8 and 9 wait for each other.
    export.enablers += [[6, 10]]
    assert names(export.text()) == []
    export.enablers += [[6, 8]]
    assert names(export.text()) == ["enablers-reversed"]


def test_a_guess_that_leaves_its_symptoms_is_not_named():
    def only_v_lines(export):
        for row in (*export.v, *export.ivs):
            row[0] += 1

    def a_chain(export):
        export.keep_edges(lambda tail, head: head == tail + 1 or export.is_at_depot(tail, head))

    for bug in (only_v_lines, a_chain):
        report = check(exported(FULL, bug))
        assert (report.valid, report.causes) == (False, ())


@pytest.mark.parametrize(
    ("bugs", "source", "corrected"),
    [
        (["labels-from-1"], "V 1 1.5 0 1", ("V 0 1.5 0 1",)),
        (["robots-from-1"], "ROBOT: 1", ("ROBOT: 0",)),
        (["label-order"], "0 0 3", ("0 0 1",)),
        (["column-order"], "0 6 15", ("0 15 6",)),
        (["labels-from-1", "column-order"], "1 7 16", ("0 15 6",)),
        (["self-loops"], "6 15 6", ()),
        (["one-way-edges"], "6 24 7", ("6 24 7", "7 177 6")),
    ],
)
def test_the_example_line_as_it_is_and_with_all_bugs_undone(bugs, source, corrected):
    text = exported(FULL, *map(USUAL.get, bugs))
    cause = check(text).causes[0]
    assert (cause.source, cause.corrected) == (source, corrected)
    assert text.splitlines()[cause.line - 1] == source


def test_a_time_is_scaled_before_it_is_rounded():
    [cause] = check(edit(TINY, "IV 8 11", "IV 8 0.1184", "IV 9 11", "IV 9 1,25")).causes
    assert (cause.source, cause.corrected) == ("IV 8 0.1184", ("IV 8 118",))


@pytest.mark.parametrize("spelling", ["%r", "%.3f", "%.18e", "%.1f"])
@pytest.mark.parametrize("respell", [{}, {".": ","}, {" ": ";"}, {" ": ",", "\n": "\r\n"}])
def test_unrounded_times_read_the_same_in_bulk(spelling, respell):
    export = Export(generated(2, 24))
    for number, row in enumerate(export.ivs):
        row[1] = spelling % (int(row[1]) % 900 + (number % 7) / 4)
    lines = export.text().splitlines(keepends=True)
    table = str.maketrans(respell)
    text = "".join(line.translate(table) if line[:2] == "IV" else line for line in lines)
    with line_by_line():
        expected = check(text)
    with cut_into(2000, 3):
        assert check(text) == expected
    is_ambiguous = respell == {".": ","} and spelling == "%.3f"
    assert is_ambiguous or [cause.cause for cause in expected.causes] == ["fractional-times"]


@pytest.mark.parametrize("name", BUGS)
def test_large_files_get_the_same_cause(name, small_batches):
    with cut_into(300, 3):
        assert names(exported(FULL, USUAL[name])) == [name]


def test_options_change_what_a_cause_claims():
    text = exported(PARTIAL, USUAL["labels-from-1"])
    assert check(text).causes[0].message.endswith("the file is valid")
    for options in ({"full_reach": True}, {"solvable": True}):
        assert check(text, **options).causes[0].message.endswith("faults are gone")
    [cause] = check(text, full_reach=True).causes
    assert {finding.rule for finding in cause.unexplained} == {"iv-count"}
    halves = exported(PARTIAL, USUAL["one-way-edges"])
    assert not check(halves, ignore=["iv-count"]).valid
    assert check(halves, ignore=["iv-count", "one-way-edges"]).valid
    assert check(
        exported(PARTIAL, USUAL["both-orders"]), ignore=["collision-order", "duplicate-collision"]
    ).valid
