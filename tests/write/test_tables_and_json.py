"""parse --table, and fmt on JSON."""

import json
import re
from pathlib import Path

import pytest

from tests.cells import cell
from tests.helpers import PARTIAL, TINY, content, edit, run, run_json

TABLES = {
    "nodes": ("label,x,y,time", "5,2.0,0.5,100", 7),
    "edges": ("robot,tail,iv,head,time", "1,6,13,5,11", 10),
    "collisions": ("node1,robot1,node2,robot2", "5,0,6,1", 2),
    "enablers": ("task,enabler", "5,6", 4),
}


@pytest.mark.usefixtures("small_batches")
@pytest.mark.parametrize("name", TABLES)
def test_a_table(name, save):
    header, row, size = TABLES[name]
    lines = run("parse", save(TINY), "--table", name, "--format", "csv").stdout.splitlines()
    assert (lines[0], row in lines, len(lines)) == (header, True, size + 1)
    columns = run_json("parse", "cell.txt", "--table", name)
    assert [
        ",".join(map(str, row)) for row in (columns, *zip(*columns.values(), strict=True))
    ] == lines


def test_an_empty_table_and_bad_usage(save):
    assert (
        run("parse", save(cell([[2]])), "--table", "collisions").stdout
        == TABLES["collisions"][0] + "\n"
    )
    assert run_json("parse", "cell.txt", "--table", "enablers") == {"task": [], "enabler": []}
    assert run("parse", "cell.txt", "--format", "csv").exit_code == 2


ROUND_TRIPS = {
    "generated": PARTIAL,
    "the author's digits": edit(TINY, "V 4 1 0 100", "V 4 1e-05 -1.96667e+06 100"),
    "large labels": TINY.replace(" 8 ", f" {2**64 - 1} "),
    "a robot with no edge": cell([[6], [], [6]]).replace(
        "NODE_DESCRIPTION_SECTION:", "NODE_DESCRIPTION_SECTION: "
    ),
    "rows in any order": edit(TINY, "0 0 1", None, "1 2 3", "1 2 3\n0 0 1", "4 0", "4"),
    "an odd name": edit(TINY, "NAME: tiny", 'NAME: é ##[x] "a" #3'),
}


@pytest.mark.parametrize("name", ROUND_TRIPS)
def test_fmt_turns_json_back_byte_for_byte(name, save):
    text = ROUND_TRIPS[name]
    printed = run("parse", save(text), "--format", "json").stdout
    values = json.loads(printed)
    for saved in (
        printed,
        json.dumps(values, sort_keys=True),
        json.dumps({"backup": {"edges": [[1, 2, 3, 4]]}} | values),
        printed.replace("[0, 0, 1]", "[0.0, 0, 1]"),
        json.dumps(values, indent=1).encode("utf-16"),
    ):
        assert run("fmt", save(saved, "cell.json")).stdout_bytes == text.encode()


def test_json_is_never_converted_in_place(save):
    path = Path(save(text := json.dumps(content(TINY)), "cells/cell.json"))
    save(TINY, "cells/cell.txt")
    assert run("fmt", "--in-place", "cells").exit_code == 0
    assert run("fmt", "--in-place", path).exit_code == run("fmt", path, "-o", path).exit_code == 1
    assert path.read_text() == text


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[0, 4, 8, 5]", "[0, 4, 8]", 'a row of "edges".*\n.*:25'),
        ("[0, 4, 8, 5]", "[0, 4, 8.5, 5]", 'a row of "edges"'),
        ("[0, 4, 8, 5]", "[0, 4, -8, 5]", 'a row of "edges"'),
        ("[0, 4, 8, 5]", "[0, 4, true, 5]", 'a row of "edges"'),
        ("[0, 4, 8, 5]", f"[0, 4, {2**64}, 5]", 'a row of "edges"'),
        ("[0, 4, 8, 5],", "[0, 4, 8, 5]", "not valid JSON"),
        ("[0, 4, 8, 5]", "[0, 4, 08, 5]", "not valid JSON.*\n.*:25"),
        ("[5, [4, 6]]", "[5, [4, -6]]", 'a row of "enablers".*\n.*:41'),
        ("0.5", "NaN", 'a row of "v_nodes"'),
        ("[5, [4, 6]]", "[5, 4, 6]", 'a row of "enablers"'),
        ('"tiny"', '"a\\nb"', '"name" must be one line'),
        ('"tasks": 3', '"tasks": 4', '"tasks" must be 3'),
        ('"robots": 2', '"robots": "2"', '"robots" must be a count'),
        ('"edges"', '"routes"', 'lacks "edges"'),
        ('"edges"', '"edges": "0", "routes"', '"edges" must be a list of rows'),
        ("[0, 4, 8, 5]", "7", 'a row of "edges"'),
        ('"collisions"', '"edges"', "is repeated"),
        ("]}\n", "]}]", "not valid JSON"),
    ],
)
def test_faulty_json_is_refused_with_its_cause(old, new, words, save):
    printed = run("parse", save(TINY), "--format", "json").stdout
    result = run("fmt", save(printed.replace(old, new), "cell.json"))
    assert (result.exit_code, result.stdout) == (1, "")
    assert re.search(words, result.stderr)
