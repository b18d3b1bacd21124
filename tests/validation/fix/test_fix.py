import bz2
import gzip
import lzma
import os
import random
import re
import shutil
import subprocess
from collections import Counter
from contextlib import suppress
from functools import cache
from itertools import pairwise
from pathlib import Path

import pytest

from mrsbe_cli import InvalidFileError
from mrsbe_cli.instance.compare import compare
from mrsbe_cli.instance.instance import graph_of
from mrsbe_cli.validation.fix import edits
from tests import fuzz
from tests.export_bugs import Export
from tests.helpers import PARTIAL, TINY, check, cut_into, edit, generated, read, run, run_json
from tests.parse.test_spreadsheets import exported
from tests.plain_model import HEADINGS
from tests.systems import posix_only

REVERSED = edit(TINY, "4 0 5 1", "5 1 4 0")


def twice(line):
    return edit(TINY, line, f"{line}\n{line}")


FIXED = {
    "reversed": REVERSED,
    "collision twice": twice("4 0 5 1"),
    "collision twice, once reversed": edit(TINY, "5 0 6 1", "5 0 6 1\n5 1 4 0"),
    "enabler twice": edit(TINY, "5 4 6", "5 4 4 6 4"),
    "enabler row twice": edit(TINY, "5 4 6", "5 4 6\n5 6 4 4"),
    "V below the IVs": edit(TINY, "V 6 3 0 100", None, "IV 16 10", "IV 16 10\nV 6 3 0 100"),
    "IV above the Vs": edit(TINY, "IV 7 10", None, "V 0 0 0 1", "IV 7 10\nV 0 0 0 1"),
    "V twice, once below the IVs": edit(TINY, "IV 9 11", "IV 9 11\nV 6 3 0 100"),
    **{
        f"{line} twice": twice(line)
        for line in ("ROBOTS: 2", "V 4 1 0 100", "IV 8 11", "4 8 5", "1 2 3", HEADINGS[2])
    },
    "ends swapped": edit(TINY, "0 0 1", "0 1 0"),
    "wrong index": edit(TINY, "1 2 3", "0 2 3"),
    "first row missing": edit(TINY, "0 0 1", None),
    "last row missing": edit(TINY, "1 2 3", None),
    "both rows missing": edit(TINY, "0 0 1", None, "1 2 3", None),
    "vertices": edit(TINY, "VERTICES: 7", "VERTICES: 9"),
    "several": edit(REVERSED, "VERTICES: 7", "VERTICES: 3", "5 4 6", "5 4 6 6", "0 0 1", None),
}


def applied(diff, text):
    """Stands in for `patch`, where there is no GNU one."""
    old, new, at = re.findall(rb"[^\n]*\n|[^\n]+", text), [], 0
    for line in re.findall(rb"[^\n]*\n(?:\\ No newline[^\n]*\n)?", diff)[2:]:
        sign, line = line[:1], line[1:].removesuffix(b"\n\\ No newline at end of file\n")
        if sign == b"@":
            start = int(re.search(rb"\d+", line)[0]) - 1
            new, at = new + old[at:start], start
            continue
        if sign != b"+":
            assert old[at] == line
            at += 1
        new += [line] * (sign != b"-")
    return b"".join(new + old[at:])


@cache
def has_gnu_patch():
    """Apple's `patch` does not unquote names, and has other options."""
    if not shutil.which("patch"):
        return False
    return b"GNU" in subprocess.run(["patch", "--version"], capture_output=True, check=False).stdout


def patched(path):
    """What `patch` makes of the file with the output of --diff."""
    before = Path(path).read_bytes()
    result = run("validate", path, "--diff")
    assert (result.exit_code, Path(path).read_bytes()) == (bool(result.stdout_bytes), before)
    command = ["patch", "-p0", "--binary", "--fuzz=0", "-o", "patched"]
    if not result.stdout_bytes:
        return before
    if os.name == "nt" or not has_gnu_patch():
        return applied(result.stdout_bytes, before)
    told = subprocess.run(
        command, input=result.stdout_bytes, capture_output=True, check=True
    ).stdout
    assert b"offset" not in told
    return Path("patched").read_bytes()


@pytest.mark.parametrize("name", FIXED)
def test_a_fix_restores_the_original(name, save):
    path = save(FIXED[name])
    [file] = run_json("validate", path)["files"]
    assert file["findings"] and all(finding["fixable"] for finding in file["findings"])
    assert f"{file['fixable']} fault" in run("validate", path).stdout.splitlines()[-1]
    assert patched(path) == TINY.encode()
    assert run("validate", path, "--fix", "--strict").exit_code == 0
    assert Path(path).read_text() == TINY


LEFT_ALONE = {
    "a typo elsewhere": edit(REVERSED, "4 8 5", "4 8l 5"),
    "cut short": REVERSED[:-50],
    "a robot with itself": edit(TINY, "4 0 5 1", "4 0 5 0"),
    "only the robots swapped": edit(TINY, "4 0 5 1", "4 1 5 0"),
    "its own enabler": edit(TINY, "5 4 6", "5 4 5"),
    "two different rows": edit(TINY, "5 4 6", "5 4\n5 6"),
    "a V twice with two times": edit(TINY, "V 4 1 0 100", "V 4 1 0 100\nV 4 1 0 99"),
    "a V over another": edit(TINY, "V 6 3 0 100", "V 5 2 0.5 100"),
    "an IV over another": edit(TINY, "IV 9 11", "IV 8 11"),
    "an edge over another": edit(TINY, "5 9 4", "4 8 5"),
    "a lost V line": edit(TINY, "V 6 3 0 100", None),
    "a lost middle V line": edit(TINY, "V 5 2 0.5 100", None),
    "two values of a field": edit(TINY, "ROBOTS: 2", "ROBOTS: 2\nROBOTS: 3"),
    "a robot with no edges and no row": edit(TINY, "ROBOTS: 2", "ROBOTS: 3", "1 2 3", None),
    "a row with two wrong numbers": edit(TINY, "1 2 3", "0 2 2"),
    "reversed, at an IV": edit(TINY, "4 0 5 1", "5 1 7 0"),
    "an edge twice, beside a faulty one": edit(TINY, "4 8 5", "4 8 5\n4 8 5", "5 9 4", "5 9 5"),
    "a spare row": TINY + "1 3 2\n",
}


@pytest.mark.parametrize("name", LEFT_ALONE)
def test_what_may_be_a_typo_is_left_alone(name, save):
    path = save(LEFT_ALONE[name])
    assert not any(finding.fixable for finding in check(LEFT_ALONE[name]).findings)
    assert run("validate", path, "--fix", "--strict").exit_code == 1
    assert Path(path).read_text() == LEFT_ALONE[name]


SAVED_AS = {
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "big-endian UTF-16": lambda text: f"\ufeff{text}".encode("utf-16-be"),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "comments": lambda text: text.replace("\n", "  # größe 1 2\n\n").encode("cp1252"),
    "decimal commas": lambda text: (
        text.replace("5 1 4 0", "5,0 1 4 0").replace("4 0 5 1", "4 0 5,0 1").encode()
    ),
    "commas": lambda text: exported(text, pad=False).encode(),
    "quotes": lambda text: exported(text, ";", pad=False, quoting=1).encode(),
}


@pytest.mark.parametrize("name", SAVED_AS)
@pytest.mark.parametrize("block_bytes", [40, 1 << 19])
def test_every_other_byte_stays(name, block_bytes, save):
    saved = SAVED_AS[name]
    faulty = edit(
        FIXED["V below the IVs"],
        "4 0 5 1",
        "5 1 4 0",
        "VERTICES: 7",
        "VERTICES: 12",
        "5 4 6",
        "5 4 6 4",
        "1 2 3",
        "1 3 2",
    )
    path = save(saved(faulty))
    expected = saved(TINY)
    if name == "comments":  # The blank line under the moved one stays where it was.
        expected = expected.replace(b"2\n\nIV 7", b"2\nIV 7").replace(
            b"\nEDGE_DESC", b"\n\nEDGE_DESC"
        )
    with cut_into(block_bytes):
        assert patched(path) == expected
        assert run("validate", path, "--fix").exit_code == 0
    assert Path(path).read_bytes() == expected


def test_a_deleted_line_leaves_its_comment(save):
    run("validate", "--fix", path := save(edit(TINY, "4 0 5 1", "4 0 5 1\n4 0 5 1  # measured")))
    assert Path(path).read_text() == edit(TINY, "4 0 5 1", "4 0 5 1\n# measured")


def test_a_row_is_added_below_a_last_line_with_no_end(save):
    path = save(FIXED["last row missing"].replace("\n", "\r\n").rstrip())
    assert patched(path) == TINY.replace("\n", "\r\n").encode()


@pytest.mark.parametrize("module", [gzip, lzma, bz2])
def test_compression_stays(module, save):
    assert run("validate", "--fix", path := save(module.compress(REVERSED.encode()))).exit_code == 0
    assert module.decompress(Path(path).read_bytes()).decode() == TINY


@pytest.mark.parametrize("name", ["a b.txt", 'a"b\n.txt', "é.txt"])
@posix_only("quotes or line ends in names")
@pytest.mark.skipif(not has_gnu_patch(), reason="GNU patch is not installed")
def test_patch_finds_a_file_of_any_name(name, save):
    assert patched(save(REVERSED, name)) == TINY.encode()


def test_all_occurrences_are_fixed_not_only_those_shown(save):
    above, rest = PARTIAL.split(HEADINGS[2] + "\n")
    rows, below = rest.split(HEADINGS[3])
    swapped = "".join(" ".join(w[2:] + w[:2]) + "\n" for w in map(str.split, rows.splitlines()))
    path = save(f"{above}{HEADINGS[2]}\n{swapped}{HEADINGS[3]}{below}")
    with cut_into(100):
        assert patched(path) == PARTIAL.encode()
        assert run_json("validate", path, "--fix", "--max-findings", 1)["files"][0]["fixed"] == 52
    assert Path(path).read_text() == PARTIAL


def test_ignored_rules_stay_and_what_remains_is_reported(save):
    path = save(edit(REVERSED, "5 4 6", "5 4 6 6", "4 8 5", None))
    [file] = run_json("validate", path, "--fix", "--ignore", "collision-order")["files"]
    assert Path(path).read_text() == edit(REVERSED, "4 8 5", None)
    assert (file["path"], file["valid"], file["fixed"]) == (path, False, 1)
    assert [finding["rule"] for finding in file["findings"]] == ["unused-iv", "iv-count"]


def test_a_result_that_fails_its_check_is_thrown_away(save, monkeypatch):
    monkeypatch.setattr(
        edits, "_swap_halves", lambda block, lines: (block.replace(b"5 1 4 0\n", b""), lines[:0])
    )
    result = run("validate", "--fix", path := save(REVERSED))
    assert (result.exit_code, "did not pass its check" in result.stderr) == (2, True)
    assert "it changes the number of distinct collisions" in result.stderr
    assert (os.listdir(), Path(path).read_text()) == ([path], REVERSED)


@pytest.mark.parametrize(("old", "new"), [(b"IV 8 11", b"IV 8 12"), (b"0 100\n", b"0 0\n")])
def test_no_fix_may_change_a_time(old, new, save, monkeypatch):
    monkeypatch.setattr(
        edits, "_swap_halves", lambda block, lines: (block.replace(old, new), lines[:0])
    )
    result = run("validate", "--fix", path := save(REVERSED))
    assert ("it changes a time" in result.stderr, Path(path).read_text()) == (True, REVERSED)


def test_a_file_that_changes_meanwhile_is_not_replaced(save, monkeypatch):
    path = save(REVERSED)
    monkeypatch.setattr(os, "fsync", lambda descriptor: Path(path).write_text("newer"))
    assert run("validate", "--fix", path).exit_code == 2
    assert Path(path).read_text() == "newer"


def test_text_that_cannot_be_decoded_exactly_is_not_rewritten(save):
    data = f"# \ud800x\n{REVERSED}".encode("utf-16", "surrogatepass")
    assert run("validate", "--fix", path := save(data)).exit_code == 2
    assert Path(path).read_bytes() == data


def test_standard_input_gets_a_diff_but_no_fix():
    assert run("validate", "-", "--fix", input=REVERSED).exit_code == 2
    assert "-5 1 4 0\n+4 0 5 1\n" in run("validate", "-", "--diff", input=REVERSED).stdout


def fixable_slip(data, chance):
    lines = data.split(b"\n")
    at = chance.randrange(len(lines))
    words = lines[at].split()
    if len(words) == 4 and chance.random() < 0.7:
        lines[at] = b" ".join(words[2:] + words[:2])
    elif chance.random() < 0.7:
        lines.insert(min(at + chance.choice([0, 0, 3]), len(lines) - 1), lines[at])
    else:
        return fuzz.mutate(data, chance)
    return b"\n".join(lines)


def errors_by_rule(data):
    findings = [f for f in check(data, max_findings=999).findings if f.severity == "error"]
    return Counter(finding.rule for finding in findings)


@pytest.mark.parametrize("seed", range(int(os.environ.get("MRSBE_TEST_SEEDS", "3"))))
@pytest.mark.slow
def test_a_fix_changes_no_answer_adds_no_error_and_needs_no_second_run(seed, save):
    chance, compared = random.Random(seed), 0
    for _ in range(120):
        data = chance.choice(fuzz.seed_files()).encode()
        for _ in range(chance.choice([1, 2, 4])):
            data = fixable_slip(data, chance)
        expected = patched(path := save(data))
        code = run("validate", path, "--fix").exit_code
        fixed = Path(path).read_bytes()
        assert (fixed, fixed != data) == (expected, check(data).fixable > 0), data
        assert (code, check(fixed).fixable) == (not check(fixed).valid, 0), data
        assert errors_by_rule(fixed) <= errors_by_rule(data), data
        with suppress(InvalidFileError):
            before = graph_of(read(data))
            assert compare(before, graph_of(read(fixed)))[:2] == (True, []), data
            compared += fixed != data
    assert compared


def test_a_result_with_a_new_error_is_thrown_away(save, monkeypatch):
    def spoil(block, lines):
        return block.replace(b"5 1 4 0", b"4 0 5 1").replace(b"1 2 3", b"1 3 2"), lines[:0]

    monkeypatch.setattr(edits, "_swap_halves", spoil)
    result = run("validate", "--fix", path := save(REVERSED))
    assert (result.exit_code, Path(path).read_text()) == (2, REVERSED)


def test_an_edit_of_the_same_size_meanwhile_is_kept(save, monkeypatch):
    path, newer = save(REVERSED), REVERSED.replace("tiny", "mine")

    def edit_in_place(descriptor):
        Path(path).write_bytes(newer.encode())
        os.utime(path, (0, 1_000_000))

    monkeypatch.setattr(os, "fsync", edit_in_place)
    assert (run("validate", "--fix", path).exit_code, Path(path).read_text()) == (2, newer)


@pytest.mark.parametrize("log", ["Generating...\n  robots: 2\n", "ROBOTS: 2\n", "name: tiny\n"])
def test_the_headers_own_line_is_not_deleted_for_a_logs(log, save):
    result = run("validate", "--fix", path := save(log + TINY))
    assert (result.exit_code, Path(path).read_text()) == (1, log + TINY)
    assert "comes from a log" in result.stdout


def test_each_kind_of_repair_is_told_with_its_lines(save):
    text = edit(
        TINY, "4 0 5 1", "5 1 4 0", "5 0 6 1", "6 1 5 0", "6 2", "6 2 2\n6 2", "1 2 3", None
    )
    assert run("validate", "--fix", save(text)).stdout.splitlines()[-4:] == [
        "fixed 5 faults",
        "  1 of start-end: added rows below line 46",
        "  2 of collision-order: swapped the halves of lines 38, 39",
        "  2 of redundant-enabler: deleted line 44; rewrote line 43",
    ]


def stale(rows, rng):
    """Overwrite some rows with the row above, as a script does that reuses a variable."""
    share = rng.random()
    for at in range(1, len(rows)):
        if rng.random() < share:
            rows[at] = list(rows[at - 1])
    return sum(row == above for above, row in pairwise(rows))


def repeat_enablers(rows, rng):
    share = rng.random()
    chosen = [row for row in rows if row[-1] and rng.random() < share]
    for row in chosen:
        row.append(row[-1])
    return len(chosen)


@pytest.mark.parametrize("seed", range(60))
def test_nothing_is_deleted_from_a_section_in_which_most_rows_are_wrong(seed, save):
    rng = random.Random(seed)
    export = Export(generated(rng.randint(2, 3), rng.randint(8, 16), clearance=9.0, seed=seed))
    wrong = stale(export.collisions, rng), repeat_enablers(export.enablers, rng)
    path = save(export.text())
    with cut_into(rng.choice([64, 1 << 20])):
        offered = check(export.text()).fixable
        run("validate", "--fix", path)
    fixed, repaired = Export(Path(path).read_text()), 0
    for table, faulty in zip(("collisions", "enablers"), wrong, strict=True):
        before, after = getattr(export, table), getattr(fixed, table)
        is_slips = 0 < faulty <= len(before) / 2
        assert (after != before) == is_slips
        repaired += faulty * is_slips
    assert offered == repaired


def test_a_corrupted_section_keeps_the_fixes_that_delete_nothing(save):
    export = Export(generated(2, 10, clearance=9.0))
    first, second = export.collisions[:2]
    export.collisions = [first[2:] + first[:2], *[second] * 5]
    run("validate", "--fix", path := save(export.text()))
    assert Export(Path(path).read_text()).collisions == [first, *[second] * 5]


@pytest.mark.parametrize("table", ["ivs", "collisions", "enablers"])
def test_a_section_that_was_written_twice_is_repaired(table, save):
    export = Export(generated(2, 10, clearance=9.0))
    text = export.text()
    setattr(export, table, getattr(export, table) * 2)
    run("validate", "--fix", path := save(export.text()))
    assert Path(path).read_text() == text
