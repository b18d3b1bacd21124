"""Real files and their right answers. Set MRSBE_CORPUS to the corpus folder to run these."""

import csv
import filecmp
import json
import lzma
import os
import re
from pathlib import Path

import numpy as np
import pytest

from mrsbe_cli import read_instance, statistics, validate, verify, write_instance
from tests.helpers import found, run, run_example, run_json

FOLDER = os.environ.get("MRSBE_CORPUS")
CORPUS = Path(FOLDER or "").resolve()
pytestmark = pytest.mark.skipif(not FOLDER, reason="MRSBE_CORPUS is not set")
EXPECTED = json.loads((CORPUS / "expected.json").read_text()) if FOLDER else {}
ORIGINAL = CORPUS / "instances" / "r2_n20.txt"


def each_file(folder):
    paths = sorted((CORPUS / folder).iterdir()) if FOLDER else []
    return pytest.mark.parametrize("path", paths, ids=[path.name for path in paths])


def each_fault(folder):
    lines = (CORPUS / folder / "expected.tsv").read_text().splitlines() if FOLDER else []
    rows = list(csv.DictReader(lines, delimiter="\t"))
    return pytest.mark.parametrize("row", rows, ids=[row["file"] for row in rows])


@each_file("unused_times")
def test_times_that_are_easy_to_overlook(path):
    assert [finding.rule for finding in verify(ORIGINAL, path).findings] == ["unused-numbers"]


@each_file("printed_routes")
def test_printed_routes(path):
    verdict = verify(ORIGINAL, path)
    assert (verdict.findings, verdict.makespan) == ((), 44854)


@each_file("one_cause")
def test_one_oddity_is_one_error(path):
    assert verify(ORIGINAL, path).errors == 1


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("corpus")
    for path in (CORPUS / "instances").iterdir():
        unpack = lzma.decompress if path.suffix == ".xz" else bytes
        (folder / path.name.removesuffix(".xz")).write_bytes(unpack(path.read_bytes()))
    return folder


@each_file("instances")
def test_a_real_file_is_valid(path):
    report = validate(path)
    assert report.valid
    assert [f.rule for f in report.findings] == EXPECTED[path.name.split(".")[0]]["warnings"]
    assert [check.status for check in report.checks] == ["passed"] * 10
    assert report.notes == ()


@pytest.mark.parametrize("name", EXPECTED)
def test_counts(name, unpacked):
    expected, path = EXPECTED[name], unpacked / f"{name}.txt"
    [stats] = run_json("stats", path)["files"]
    for key in ("robots", "tasks", "vertices", "intermediate_nodes", "collisions", "enabler_depth"):
        assert stats[key] == expected[key]
    assert [robot["reachable_tasks"] for robot in stats["per_robot"]] == expected["reachable_tasks"]
    assert 0 < stats["makespan_lower_bound"] <= expected.get("schedule_makespan", float("inf"))
    assert validate(path).summary.formula == expected["full_reach_formula"]


@pytest.mark.parametrize("name", EXPECTED)
def test_fmt_changes_no_byte(name, unpacked, tmp_path):
    path = unpacked / f"{name}.txt"
    assert run("fmt", path, "-o", tmp_path / "out.txt").exit_code == 0
    is_same = (tmp_path / "out.txt").read_bytes() == path.read_bytes()
    assert is_same


@each_file("collide")
def test_collision_answers(path, unpacked):
    rows = [line.split() for line in path.read_text().splitlines()]
    queries, answers = np.array([row[:4] for row in rows], int), [row[4] == "true" for row in rows]
    file, batch = unpacked / path.name, "".join(" ".join(row[:4]) + "\n" for row in rows)
    assert run("collide", file, "--batch", "-", input=batch).stdout == path.read_text()
    for answer in (True, False):
        assert run("collide", file, *queries[answers.index(answer)], "--check").exit_code == answer
    instance = read_instance(file)
    assert instance.collides_many(*queries.T).tolist() == answers
    assert [instance.collides(*query) for query in queries] == answers
    assert [bool(instance.collision_causes(*query)) for query in queries[:200]] == answers[:200]


@each_file("ordinary")
def test_an_ordinary_file_reads_as_the_original(path):
    assert {finding.rule for finding in validate(path).findings} <= {"non-canonical"}
    assert run_json("parse", path) == run_json("parse", ORIGINAL)
    assert run("fmt", path).stdout_bytes == ORIGINAL.read_bytes()


@each_fault("faulty")
def test_a_faulty_file_gets_its_rule_and_line(row):
    errors = found(validate(CORPUS / "faulty" / row["file"]))
    assert len(errors) <= 3
    assert any(
        rule in row["rule"].split("|") and row["line"] in ("-", str(line)) for rule, line in errors
    )


@each_file("schedules")
def test_a_real_schedule_is_valid(path, unpacked):
    verdict = run_json("verify", unpacked / path.name, path)
    assert (verdict["valid"], verdict["makespan"]) == (
        True,
        EXPECTED[path.stem]["schedule_makespan"],
    )


@each_fault("faulty_schedules")
def test_a_faulty_schedule_gets_its_rule(row):
    verdict = run_json("verify", ORIGINAL, CORPUS / "faulty_schedules" / row["file"])
    assert not verdict["valid"]
    assert row["rule"] in [finding["rule"] for finding in verdict["findings"]]


@each_fault("loopholes")
def test_a_loophole_gets_its_verdict(row):
    path = CORPUS / "loopholes" / row["file"]
    verdict = verify(f"{path}.txt", f"{path}.schedule.txt")
    assert ([finding.rule for finding in verdict.findings] or ["valid"]) == [row["rule"]]


@each_file("unsolvable")
def test_an_unsolvable_file_is_found_out(path):
    report = validate(path, solvable=True)
    assert (report.solvable, [rule for rule, _ in found(report)]) == (False, ["no-schedule"])
    assert validate(path).valid == path.name.startswith("deep-")


@pytest.mark.parametrize("name", EXPECTED)
def test_a_real_file_is_solvable_and_survives_json_and_the_api(name, unpacked, tmp_path):
    path = unpacked / f"{name}.txt"
    assert validate(path, solvable=True).solvable
    write_instance(read_instance(path).replace(), tmp_path / "api.txt")
    (tmp_path / "a.json").write_bytes(run("parse", path, "--format", "json").stdout_bytes)
    assert run("fmt", tmp_path / "a.json", "-o", tmp_path / "json.txt").exit_code == 0
    assert all(filecmp.cmp(path, tmp_path / copy, False) for copy in ("api.txt", "json.txt"))


@each_fault("routes")
def test_routes_get_the_authors_verdict_and_no_worse_a_makespan(row, unpacked):
    verdict = verify(unpacked / f"{row['instance']}.txt", CORPUS / "routes" / row["file"])
    if row["makespan"] == "deadlock":
        assert [finding.rule for finding in verdict.findings] == ["deadlock"]
    else:
        assert verdict.valid and verdict.makespan <= int(row["makespan"])


@each_file("solver_output")
def test_a_solvers_output_is_read(path):
    verdict = verify(ORIGINAL, path)
    assert (verdict.findings, verdict.makespan, verdict.times) == ((), 44_854, "given")


@each_file("spreadsheet")
def test_a_spreadsheets_file_reads_as_the_original(path):
    assert [finding.rule for finding in validate(path).findings] == ["non-canonical"]
    assert run("fmt", path).stdout_bytes == ORIGINAL.read_bytes()


def test_the_cp_sat_example_proves_the_authors_makespan_optimal():
    pytest.importorskip("ortools", reason="OR-Tools is not installed")
    assert run_example("cp_sat.py", ORIGINAL) == "valid 44854 optimal\n"


LEAST_BOUNDS = {"r2_n20": 44_003, "r2_n88": 184_039, "r4_n12": 13_126, "r4_n20": 21_616}


@pytest.mark.parametrize("name", LEAST_BOUNDS)
def test_the_bound_of_a_real_file(name):
    bound = statistics(CORPUS / "instances" / f"{name}.txt").makespan_lower_bound
    assert LEAST_BOUNDS[name] <= bound <= EXPECTED[name]["schedule_makespan"]


def test_the_bounds_of_the_crowded_cells():
    lines = (CORPUS / "cells" / "expected.tsv").read_text().splitlines()
    for row in csv.DictReader(lines, delimiter="\t"):
        stats = statistics(CORPUS / "cells" / "instances" / f"{row['instance']}.txt.xz")
        assert int(row["plain_bound"]) <= stats.makespan_lower_bound <= int(row["best_known"])


@each_fault("obstructed")
def test_an_obstructed_file_is_decided(row):
    report = validate(CORPUS / "obstructed" / row["file"], solvable=True)
    assert report.solvable is (row["solvable"] == "true")


@each_fault("logs_and_tables")
def test_logs_and_tables(row):
    paths = CORPUS / "instances" / "r4_n12.txt", CORPUS / "logs_and_tables" / row["file"]
    assert verify(*paths).errors == (row["result"] != "valid, no finding")
    assert row["result"] == "one error" or not verify(*paths, ignore=["unused-numbers"]).findings


@each_fault("unread")
def test_unread_text(row):
    paths = CORPUS / "instances" / "r4_n12.txt", CORPUS / "unread" / row["file"]
    is_beside_numbers = row["file"] == "centres.json"
    assert verify(*paths).valid == (row["result"] == "exit 0" and not is_beside_numbers)
    assert row["result"] != "exit 0" or verify(*paths, ignore=["unused-numbers"]).valid


def test_a_long_collision_is_told_to_its_end():
    verdict = verify(
        CORPUS / "instances" / "r4_n20.txt", CORPUS / "odd_files" / "long-collisions.txt"
    )
    [finding] = [f for f in verdict.findings if (f.robots, f.time) == ((3, 0), 17_627)]
    assert (verdict.errors, finding.until, "from 12,841" in finding.message) == (7, 22_778, True)


def test_routes_under_a_real_log():
    verdict = verify(CORPUS / "odd_files" / "tiny.txt", CORPUS / "odd_files" / "cp-sat-log.txt")
    assert (verdict.valid, [f.rule for f in verdict.findings]) == (False, ["unused-numbers"])


@each_fault("export_bugs")
def test_an_export_bug_gets_its_causes_in_a_short_report(row):
    path = CORPUS / "export_bugs" / row["file"]
    assert sorted(cause.cause for cause in validate(path).causes) == row["causes"].split(",")
    assert len(run("validate", path).stdout.splitlines()) <= 30


@each_fault("suspicious")
def test_a_suspicious_file_gets_its_note_and_stays_valid(row):
    report = validate(CORPUS / "suspicious" / row["file"], strict=True)
    assert (report.valid, [note.note for note in report.notes]) == (True, [row["note"]])


@each_file("cells/instances")
def test_a_crowded_cell_gets_no_note(path):
    assert validate(path).notes == ()


@each_fault("look_alikes")
def test_a_look_alike_gets_its_own_cause_or_none_and_no_fix(row):
    report = validate(CORPUS / "look_alikes" / row["file"])
    assert (",".join(cause.cause for cause in report.causes) or "-") == row["causes"]
    assert report.fixable == 0


# What the text report must say, and what it must not.
EDITS = {
    "extra-section.txt": ("unknown section", "errors"),
    "slash-comment.txt": ("comments start with #", "in digits"),
    "one-line-header.txt": ("each field needs a line of its own", "lacks"),
    "no-start-end.txt": ("`0 0 1`, `1 2 3`", "errors"),
    "label-twice.txt": ("is both a V node and an IV", "no robot reaches"),
    "collision-at-the-end.txt": ("has the shape of a collision", "errors"),
    "block-lost.txt": ("robot 1 has no edges", "never visits"),
    "no-task-column.txt": ("of the 20 enabler rows", "join the two rows|delete the row"),
    "edges-in-pairs.txt": ("error[syntax]", "never visits|mrsbe fmt"),
    "robots-off-by-one.txt": ("invalid", "passed .*vertex count"),
    "unknown-start.txt": ("invalid", "passed .*references"),
    "no-edges.txt": ("have no edges", "passed .*IV count"),
    "copied-row.txt": ("already has this row", "--fix"),
    "rows-end-in-0.txt": ("enabler 0 is repeated", "--fix"),
    "whole-seconds-and-set-up.txt": (": valid", "note"),
    "time-for-iv.txt": ("invalid", "cause"),
    "gantry.txt": (": valid", r"note(?!\[author-solver)"),  # Its terminals stand apart.
}


@each_fault("edits")
def test_an_edited_file_gets_its_report(row):
    wanted, unwanted = EDITS[row["file"]]
    output = run("validate", CORPUS / "edits" / row["file"]).stdout
    assert wanted in output and not re.search(unwanted, output)


# As above, for slips after which careless advice loses data.
ADVICE = {
    "stray-heading.txt": ("error[collision-order]", "delete this section"),
    "rows-joined.txt": ("| 13 12 11 10 14 2", "add "),
    "edge-lines-lost.txt": ("restore 25 edge lines of robot 1", "add |delete"),
    "robot-line-moved.txt": ("under the wrong robot", "add |delete"),
    "column-titles.txt": ("not data", "in digits"),
    "none-for-enabler.txt": ("the task alone on its row", "in digits"),
    "label-replaced.txt": ("71 | IV 119 1800\n126 | IV 119 1600", "delete"),
    "terminal-as-enabler.txt": ("a task or a start", "did you mean"),
    "padded.txt": ("| 4 0 0 0 0 0", "--fix"),
    "stale-collisions.txt": ("export the file again", "--fix"),
    "stale-enablers.txt": ("export the file again", "--fix"),
    "section-twice.txt": ("fixable with --fix", "most rows"),
}


@each_fault("advice")
def test_advice_that_loses_no_data(row, save):
    path = CORPUS / "advice" / row["file"]
    wanted, unwanted = ADVICE[row["file"]]
    output = run("validate", path).stdout
    assert wanted in output and not re.search(unwanted, output)
    if row["report"].startswith("--fix"):
        run("validate", "--fix", copy := save(path.read_text()))
        assert filecmp.cmp(copy, path if "nothing" in row["report"] else ORIGINAL, shallow=False)


# As above, for edits that needed a renumbering, a merge or a new export.
HAND_EDITS = {
    "both-versions.txt": ("two versions of one line", "keep both"),
    "robot-removed.txt": ("`mrsbe subset`", "add `1 2 3`"),
    "old-collisions.txt": ("an older numbering", r"(?s)error\[.*error\[|check this label"),
    "local-task-index.txt": ("no robot reaches 5 tasks", "lost|restore"),
    "one-depot.txt": ("error[start-end]", r"no-schedule|(?s:error\[edge.*error\[start)"),
    "start-end-titles.txt": ("not data", "ROBOT:"),
}


@each_fault("hand_edits")
def test_a_file_that_was_edited_by_hand_gets_its_report(row):
    wanted, unwanted = HAND_EDITS[row["file"]]
    output = run("validate", "-", input=(CORPUS / "hand_edits" / row["file"]).read_text()).stdout
    assert wanted in output and not re.search(unwanted, output)


@each_fault("oversights")
def test_an_oversight_is_pointed_out(row, save):
    path = CORPUS / "oversights" / row["file"]
    if row["result"].startswith("the note"):
        assert [note.note for note in validate(path).notes] == row["result"].split()[-1:]
    elif path.suffix == ".csv":
        notes = run("collide", CORPUS / "odd_files" / "tiny.txt", "--batch", path).stderr
        differ = "2 of 2 given answers differ" in notes
        assert (differ, "looks like answers" in notes) == (
            "digits" in path.name,
            "column" in path.name,
        )
    else:
        copy = save(path.read_text())
        for _ in range(3):
            run("validate", "--fix", copy)
        assert filecmp.cmp(copy, path, shallow=False)


@pytest.mark.parametrize(
    ("name", "wanted", "unwanted"),
    [
        ("home-moves-reversed", "the wrong way", "correct it to a task"),
        ("robot-index-as-enabler", r"a start \(nodes 0, 2", "`task enabler"),
        ("new-nodes-old-rest", "older numbering", "`tail IV head`"),
        ("four-faults", r"(?s)(-->.*= help:.*){4}", "--max-findings"),
    ],
)
def test_advice_on_a_section(name, wanted, unwanted):
    output = " ".join(run("validate", CORPUS / "sections" / f"{name}.txt").stdout.split())
    assert re.search(wanted, output) and unwanted not in output


@each_fault("beside")
def test_routes_beside_other_text(row):
    paths = CORPUS / "instances" / "r4_n12.txt", CORPUS / "beside" / row["file"]
    assert str(run("verify", *paths, "--ignore", "unused-numbers").exit_code) == row["exit"]


@each_fault("unchecked")
def test_a_schedules_numbers_are_read_or_refused(row):
    assert str(run("verify", ORIGINAL, CORPUS / "unchecked" / row["file"]).exit_code) == row["exit"]


@pytest.mark.parametrize(
    ("name", "codes"),
    [
        ("task-index", (1, 1, 0)),
        ("counted-enablers", (1, 1, 0)),
        ("lost-edges", (1, 1, 0)),
        ("wrapped-enablers", (1, 1, 0)),
        ("start-row", (1, 1, 0)),
        ("one-sided", (0, 0, 0)),
    ],
)
def test_what_passed_with_exit_0(name, codes):
    path = CORPUS / "defaults" / f"{name}.txt"
    assert (
        tuple(run(command, path).exit_code for command in ("validate", "stats", "parse")) == codes
    )
    assert name != "one-sided" or validate(path).notes[0].note == "one-sided-collisions"


@pytest.mark.parametrize(
    ("name", "instance", "rules", "words"),
    [
        ("initial-and-best.json", "odd_files/tiny.txt", ["unused-numbers"], "not checked"),
        ("second-lacks-a-robot.txt", "instances/r2_n20.txt", ["unused-numbers"], "not checked"),
        ("fractions.txt", "instances/r2_n20.txt", ["syntax"], "times must be whole numbers"),
        ("words-in-a-route.txt", "instances/r2_n20.txt", ["syntax"], "`Time(0,0)` is not a label"),
        ("six-digits.txt", "instances/r2_n792.txt.xz", ["duration"] * 56, "too few digits"),
        ("terminal-repeated.txt", "instances/r2_n20.txt", ["route"] * 2, "list the terminal once"),
    ],
)
def test_schedules_that_were_misjudged(name, instance, rules, words):
    verdict = verify(CORPUS / instance, CORPUS / "misjudged" / name, max_findings=100, strict=True)
    assert not verdict.valid and [finding.rule for finding in verdict.findings] == rules
    assert all(words in " ".join([f.message, f.help, *f.notes]) for f in verdict.findings)
