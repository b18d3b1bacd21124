"""A merge request compares two reports, so a new fault must never look like a repair."""

import json

import pytest

from tests.export_bugs import Export
from tests.helpers import generated, run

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
