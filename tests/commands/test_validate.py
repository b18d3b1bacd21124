import gzip
import json
import ntpath
import os
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

from mrsbe_cli import MrsbeError, __version__
from mrsbe_cli.files import parallel
from mrsbe_cli.render.reporters import places
from tests.helpers import PARTIAL, SAMPLES, TINY, edit, generated, run, run_json
from tests.systems import linux_only, needs_links

REVERSED = edit(TINY, "4 0 5 1", "5 1 4 0")
TABS = TINY.replace("4 8 5", "4\t8 5")


def test_a_finding_shows_rule_place_line_caret_and_fix(save):
    result = run("validate", save(REVERSED))
    assert result.exit_code == 1
    assert result.stdout.splitlines()[:9] == [
        "error[collision-order]: robot 1 is listed before robot 0",
        "  --> cell.txt:38:3",
        "   |",
        "38 | 5 1 4 0",
        "   |   ^   ^",
        "   = help: the lower robot index comes first; write `4 0 5 1`",
        "   = fixable with --fix",
        "",
        "cell.txt: invalid, 1 error",
    ]


@pytest.mark.parametrize("row", ["4\t\t8x\t5", " " * 300 + "4 8x 5", "4 8x 5 # " + "表" * 300])
def test_the_caret_stands_under_its_word(row, save):
    lines = run("validate", save(edit(TINY, "4 8 5", row)), "--ignore", "non-canonical").stdout
    source, carets = lines.splitlines()[3:5]
    assert carets.index("^^") == source.index("8x")
    assert len(source) < 80


@pytest.mark.parametrize(
    ("text", "options", "code"),
    [
        (TABS, [], 0),
        (TABS, ["--strict"], 1),
        (TABS, ["--strict", "--ignore", "non-canonical"], 0),
        (REVERSED, ["--ignore", "unused-iv,collision-order"], 0),
        (REVERSED, ["--max-findings", "0"], 1),
        (TINY, ["--full-reach"], 1),
        (generated(2, 3), ["--full-reach", "--strict"], 0),
        (TINY, ["--ignore", "no-such-rule"], 2),
        (TINY, ["--max-findings", "-1"], 2),
        ("", [], 1),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, list) else "",
)
def test_exit_codes(text, options, code, save):
    assert run("validate", save(text), *options).exit_code == code


def test_standard_input_may_be_compressed():
    result = run("validate", "-", "--format", "concise", input=gzip.compress(REVERSED.encode()))
    assert result.stdout == "-:38:3: error[collision-order]: robot 1 is listed before robot 0\n"


def test_one_bad_file_does_not_stop_the_others(save):
    result = run("validate", "none.txt", save(b"%PDF-", "a.pdf"), save(TINY))
    assert result.exit_code == 2
    assert result.stderr == "mrsbe: error: none.txt: no such file or directory\n"
    assert "cell.txt: valid" in result.stdout
    assert result.stdout.endswith("3 files: 1 valid, 1 invalid, 1 could not be read\n")


def test_a_folder_without_an_instance_is_a_failure(save):
    save("# Cells\n", "cells/README.md")
    result = run("validate", "cells")
    assert result.exit_code == 2
    assert "cells: this folder holds no instance file" in result.stderr


def test_the_samples():
    report = run_json("validate", SAMPLES, "--exclude", "schedules/")
    rules = {
        Path(file["path"]).relative_to(SAMPLES).as_posix(): [
            cause["cause"] for cause in file["causes"]
        ]
        or [finding["rule"] for finding in file["findings"]]
        for file in report["files"]
    }
    assert rules == {
        "full_reach.txt": [],
        "partial_reach.txt": [],
        "tiny.txt": [],
        "broken/cut_short.txt": ["section"],
        "broken/labels_from_1.txt": ["labels-from-1"],
        "broken/missing_edge.txt": ["iv-count"],
        "broken/reversed_collision.txt": ["collision-order"],
        "broken/typo.txt": ["syntax"],
    }
    assert report["skipped"] == 1


@pytest.fixture
def four_files(save):
    return [save(TINY, "a.txt"), save(REVERSED, "b c,d.txt"), save(TABS, "t.txt"), "none.txt"]


def test_json(four_files):
    files = run_json("validate", *four_files)["files"]
    assert [(file["path"], file["valid"]) for file in files] == list(
        zip(four_files, [True, False, True, False], strict=True)
    )
    keys = ("rule", "severity", "line", "column", "message")
    assert [[finding[key] for key in keys] for finding in files[1]["findings"]] == [
        ["collision-order", "error", 38, 3, "robot 1 is listed before robot 0"]
    ]
    assert [files[3]["findings"][0][key] for key in keys[:4]] == ["unreadable", "error", None, None]


def test_github(four_files):
    lines = run("validate", *four_files, "--format", "github").stdout.splitlines()
    assert [line.split("::")[1] for line in lines] == [
        "error file=b c%2Cd.txt,line=38,col=3,title=mrsbe (collision-order)",
        "warning file=t.txt,line=27,col=1,title=mrsbe (non-canonical)",
        "error file=none.txt,title=mrsbe (unreadable)",
    ]
    assert "robot 0%0Ahelp: the lower" in lines[0]


def test_sarif(four_files):
    log = json.loads(run("validate", *four_files, "--format", "sarif").stdout)
    [sarif_run] = log["runs"]
    results = sarif_run["results"]
    assert log["version"] == "2.1.0"
    assert [result["level"] for result in results] == ["error", "warning", "error"]
    assert {r["ruleId"] for r in results} < {r["id"] for r in sarif_run["tool"]["driver"]["rules"]}
    assert results[0]["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "b%20c%2Cd.txt"},
        "region": {"startLine": 38, "endLine": 38, "startColumn": 3, "endColumn": 4},
    }
    assert sarif_run["invocations"] == [{"executionSuccessful": True}]


def test_junit(four_files):
    [suite] = ElementTree.fromstring(run("validate", *four_files, "--format", "junit").stdout)
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["4", "1", "1"]
    assert [[child.tag for child in case] for case in suite] == [
        [],
        ["failure"],
        ["system-out"],
        ["error"],
    ]
    assert suite[1][0].text.startswith("b c,d.txt:38:3: error[collision-order]")


def test_every_sarif_rule_has_what_code_scanning_requires(four_files):
    [sarif_run] = json.loads(run("validate", *four_files, "--format", "sarif").stdout)["runs"]
    for rule in sarif_run["tool"]["driver"]["rules"]:
        assert all(rule[key]["text"] for key in ("shortDescription", "fullDescription", "help"))
        assert len(rule["fullDescription"]["text"]) <= 1024


def test_the_first_annotations_are_spread_over_the_files(save):
    many = edit(TINY, "4 0 5 1", "\n".join(["5 1 4 0"] * 10))
    paths = [save(many, f"{name}.txt") for name in "abc"]
    lines = run("validate", *paths, "--format", "github").stdout.splitlines()
    for severity in ("error", "warning"):
        files = [line.split("=")[1][0] for line in lines if line.startswith(f"::{severity}")]
        assert files[:6] == list("abcabc")


@needs_links
def test_ci_paths_have_slashes_and_pass_links(save, monkeypatch):
    save(REVERSED, "real/a.txt")
    os.symlink("real", "link")
    assert "file=real/a.txt," in run("validate", "link", "--format", "github").stdout
    monkeypatch.setattr(
        places,
        "os",
        SimpleNamespace(environ={}, path=ntpath, sep="\\", curdir="."),
    )
    assert places.repository_path("cells\\a.txt") == "cells/a.txt"


@pytest.fixture
def fifty_files(save):
    for number in range(50):
        save(
            REVERSED if number % 4 == 1 else TABS if number == 2 else TINY, f"cells/{number:02}.txt"
        )


@pytest.mark.usefixtures("fifty_files")
def test_valid_files_take_a_line_and_failures_come_last():
    lines = run("validate", "cells").stdout.replace(os.sep, "/").splitlines()
    assert lines[:2] == ["cells/00.txt: valid", "cells/02.txt: valid, 1 warning [non-canonical]"]
    assert lines[-15:] == [
        *(
            f"cells/{number:02}.txt: invalid, 1 error [collision-order]"
            for number in range(1, 50, 4)
        ),
        "13 faults can be fixed with --fix",
        "50 files: 37 valid, 13 invalid",
    ]
    assert sum(line.startswith("error[") for line in lines) == 10
    assert run("validate", "cells", "--max-findings", 5).stdout.count("error[") == 13


@pytest.mark.usefixtures("fifty_files")
@pytest.mark.parametrize("style", ["text", "concise", "github"])
def test_quiet_prints_only_failures(style):
    result = run("validate", "cells", "-q", "--format", style)
    assert (result.exit_code, "01.txt" in result.output) == (1, True)
    assert "00.txt" not in result.output and "02.txt" not in result.output
    assert run("validate", "cells/00.txt", "cells/02.txt", "-q", "--format", style).output == ""


@pytest.mark.usefixtures("fifty_files")
def test_workers_give_the_same_report_in_the_same_order(save, monkeypatch):
    save(b"\x1f\x8b" + bytes(30), "cells/25.txt"), save(PARTIAL, "cells/30.txt")
    monkeypatch.setattr(parallel, "_LARGE_BYTES", 5000)
    outputs = []
    for cores in (1, 3):
        monkeypatch.setattr(parallel, "usable_cores", lambda cores=cores: cores)
        result = run("validate", "cells", "--solvable", "--format", "json")
        outputs.append((result.exit_code, result.stdout, result.stderr))
    assert outputs[0] == outputs[1]
    assert outputs[0][0] == 2


@linux_only("worker processes")
def test_a_worker_that_dies_is_a_failure(monkeypatch, save):
    monkeypatch.setattr(parallel, "usable_cores", lambda: 2)
    paths = [save("", str(number)) for number in range(20)]
    with pytest.raises(MrsbeError, match="has died"):
        list(parallel.in_order(paths, str, lambda path: os._exit(1)))


@pytest.mark.parametrize(
    "command",
    [
        "validate cell.txt",
        "verify cell.txt r.txt",
        "verify cell.txt r.txt r.txt",
        "verify r.txt r.txt",
    ],
)
def test_the_json_ends_with_the_version(save, command):
    save(TINY), save("0 4 5 1\n2 6 3\n", "r.txt")
    assert list(run_json(*command.split()).items())[-1] == ("version", __version__)
