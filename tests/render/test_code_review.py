"""A merge request compares two reports, so a new fault must never look like a repair."""

import gzip
import json

import pytest

from tests.export_bugs import Export
from tests.helpers import TINY, edit, generated, run

CELL = generated(2, 40, seed=2)


def with_reversed(rows):
    export = Export(CELL)
    for row in export.collisions[:rows]:
        row[:] = row[2:] + row[:2]
    return export.text()


def fingerprints(save, text):
    results = json.loads(run("validate", save(text), "--format", "gitlab").stdout)
    return {result["fingerprint"] for result in results}


def test_an_eleventh_fault_is_new_and_repairs_nothing(save):
    ten, eleven = (fingerprints(save, with_reversed(rows)) for rows in (10, 11))
    assert (len(ten), len(eleven), ten < eleven) == (10, 11, True)


@pytest.mark.parametrize(("options", "listed"), [((), 500), (("--max-findings", 20), 20)])
def test_past_the_cap_both_formats_say_how_many_are_left_out(options, listed, save):
    path, words = save(with_reversed(503)), f"leaves out {503 - listed}"
    gitlab, sarif = (
        run("validate", path, "-q", "--format", style, *options) for style in ("gitlab", "sarif")
    )
    [sarif_run] = json.loads(sarif.stdout)["runs"]
    assert len(json.loads(gitlab.stdout)) == len(sarif_run["results"]) == listed
    assert words in gitlab.stderr and words in str(sarif_run["invocations"])
    assert len(gitlab.stderr.splitlines()) < 10


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (("4 8 5", None, "IV 8 11", None), ("5 9 4", None, "IV 9 11", None)),
        (("NAME: tiny", None), ("NODE_TYPE: V IV", None)),
        (("4 0 5 1", "99 0 5 1"), ("5 0 6 1", "5 0 99 1")),
    ],
)
def test_different_faults_have_different_fingerprints(one, other, save):
    first, second = (fingerprints(save, edit(TINY, *change)) for change in (one, other))
    assert first and second and not first & second


def test_a_fingerprint_outlasts_spacing_comments_and_wording(save, monkeypatch):
    before = fingerprints(save, edit(TINY, "4 0 5 1", "5 1 4 0", "NAME: tiny", "# A\nNAME: tiny"))
    monkeypatch.setattr("mrsbe_cli.files.spellings.Spellings.in_order", lambda _: ["other words"])
    after = fingerprints(save, edit(TINY, "4 0 5 1", "5  1 4 0  # Checked."))
    assert before == after and len(after) == 2


def test_sarif_has_the_fingerprints_of_gitlab_inside_an_archive(save):
    text = edit(TINY, "4 0 5 1", "5 1 4 0\n5 1 4 0")

    def in_sarif(text):
        path = save(gzip.compress(text.encode()), "cell.txt.gz")
        [sarif_run] = json.loads(run("validate", path, "--format", "sarif").stdout)["runs"]
        return [r["partialFingerprints"]["primaryLocationLineHash"] for r in sarif_run["results"]]

    first = in_sarif(text)
    in_gitlab = json.loads(run("validate", "cell.txt.gz", "--format", "gitlab").stdout)
    assert first == [result["fingerprint"] for result in in_gitlab] and len(set(first)) == 3
    assert set(first) < set(in_sarif("\n" + text))


def test_sarif_leaves_the_fingerprints_of_plain_files_to_the_upload(save):
    output = run("validate", save(edit(TINY, "4 0 5 1", "5 1 4 0")), "--format", "sarif").stdout
    [result] = json.loads(output)["runs"][0]["results"]
    region = result["locations"][0]["physicalLocation"]["region"]
    assert "partialFingerprints" not in result and region["endLine"] == region["startLine"]
