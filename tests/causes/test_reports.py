"""How causes reach people and programs, and what they mean for --fix."""

import json
import pickle
from pathlib import Path
from xml.etree import ElementTree

import pytest

from mrsbe_cli import InvalidFileError
from mrsbe_cli.causes import CAUSES
from tests.causes.test_causes import FULL, USUAL
from tests.export_bugs import BUGS, Export, exported
from tests.helpers import TINY, check, edit, read, run, run_json

SHIFTED = exported(TINY, USUAL["labels-from-1"])


def test_the_text_leads_with_the_cause_and_folds_its_symptoms(save):
    path = save(edit(SHIFTED, "6 0 7 1", "6 0 7 l"))
    lines = run("validate", path).stdout.splitlines()
    assert lines[0].startswith(
        "cause[labels-from-1]: the script counts labels from 1; with 1 taken"
    )
    assert lines[3:5] == ["7 | V 1 0 0 1   as it is", "  | V 0 0 0 1   as it should be"]
    assert [line for line in lines if line.startswith(("error", "warning"))] == [
        "error[syntax]: `l` is not a number"
    ]
    unfolded = run("validate", path, "--max-findings", 99).stdout
    assert unfolded.startswith("cause[") and "error[label-range]" in unfolded
    assert "not shown" not in unfolded + "".join(lines)


def test_a_folder_names_each_files_cause(save):
    save(SHIFTED, "cells/a.txt"), save(TINY, "cells/b.txt")
    output = run("validate", "cells").stdout
    assert output.count("cause[labels-from-1]") == output.count("[cause: labels-from-1]") == 1
    assert "error[" not in output and "more finding" not in output


def test_json_has_the_causes(save):
    bad, good = run_json("validate", save(SHIFTED), save(TINY, "b.txt"))["files"]
    assert good["causes"] == []
    [cause] = bad["causes"]
    assert set(cause) == {"cause", "message", "help", "line", "explains"}
    assert (cause["line"], cause["explains"]) == (7, bad["errors"] + bad["warnings"])
    assert "label-range" in [finding["rule"] for finding in bad["findings"]]


def test_the_other_formats_put_the_cause_first(save):
    path = save(SHIFTED)

    def output(style):
        return run("validate", path, "--format", style).stdout

    assert output("concise").startswith("cell.txt:7: cause[labels-from-1]: the script")
    assert output("github").startswith("::error file=cell.txt,line=7,title=mrsbe (labels-from-1)")
    failure = ElementTree.fromstring(output("junit")).find(".//failure")
    assert "counts labels from 1" in failure.get("message") and "cause[" in failure.text[:20]
    assert failure.get("type") == "labels-from-1"
    [sarif] = json.loads(output("sarif"))["runs"]
    assert sarif["results"][0]["ruleId"] == "labels-from-1"
    assert "labels-from-1" in [rule["id"] for rule in sarif["tool"]["driver"]["rules"]]


@pytest.mark.parametrize("words", ["parse", "stats", "collide 4 0", "verify s.txt"])
@pytest.mark.parametrize(("name", "code"), [("labels-from-1", 1), ("one-way-edges", 0)])
def test_other_commands_name_the_cause(words, name, code, save):
    command, *rest = words.split()
    save("0 4 5 1\n2 6 3\n", "s.txt")
    result = run(command, save(exported(TINY, BUGS[name]["upper" if not code else "all"])), *rest)
    assert f"cause[{name}]" in result.stderr
    assert ("cannot use this file" in result.stderr) == bool(code or command != "parse")


def test_the_error_of_the_api_has_the_cause():
    with pytest.raises(InvalidFileError, match=r"\[labels-from-1\]") as caught:
        read(SHIFTED)
    assert pickle.loads(pickle.dumps(caught.value)).causes == check(SHIFTED).causes


@pytest.mark.parametrize("name", CAUSES)
def test_rules_explains_each_cause(name):
    assert CAUSES[name].summary in run("rules", name).stdout
    assert name in run("rules").stdout
    assert [cause["name"] for cause in run_json("rules", name)["causes"]] == [name]


CURABLE = {
    ("both-orders", "below"),
    ("both-orders", "first"),
    ("column-order", "higher robot first"),
}


@pytest.mark.parametrize(("name", "form"), [(n, form) for n in BUGS for form in BUGS[n]])
def test_fix_removes_a_whole_cause_or_touches_nothing(name, form, save):
    path = save(text := exported(FULL, BUGS[name][form]))
    is_curable = (name, form) in CURABLE
    assert ("--fix" in run("validate", path, "--max-findings", 99).stdout) == is_curable
    assert bool(run("validate", path, "--diff").stdout) == is_curable
    run("validate", path, "--fix")
    fixed = Path(path).read_text()
    if is_curable:
        assert sorted(Export(fixed).collisions) == sorted(Export(FULL).collisions)
    else:
        assert fixed == text


def test_a_slip_beside_a_cause_is_still_fixed(save):
    row = " ".join(map(str, Export(FULL).collisions[0]))
    path = save(exported(edit(FULL, row, f"{row}\n{row}"), USUAL["shared-ivs"]))
    run("validate", path, "--fix")
    assert Path(path).read_text() == exported(FULL, USUAL["shared-ivs"])


def test_a_copy_is_no_symptom_to_fix_while_the_columns_are_in_doubt():
    export = Export(FULL)
    export.enablers = [[0, 6, 7], [2, 8], [4, 9], [6, 10], [6, 10]]
    report = check(export.text())
    assert [cause.cause for cause in report.causes] == ["enablers-reversed"]
    assert report.fixable == 0 and not any(finding.fixable for finding in report.findings)


def test_the_line_of_a_shared_iv_stays_even_where_no_cause_is_confirmed():
    report = check(edit(TINY, "IV 16 10", "IV 10 10\nIV 16 10", "6 16 3", "6 10 3"))
    assert "duplicate-node" in [finding.rule for finding in report.findings]
    assert (report.causes, report.fixable) == ((), 0)
