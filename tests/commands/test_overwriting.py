"""No command writes a schedule over an instance."""

import gzip
from pathlib import Path

import pytest

from tests.helpers import PARTIAL, SAMPLES, TINY, TINY_PATH, run

ROUTES = SAMPLES / "schedules" / "tiny_routes.txt"
WRITERS = [("validate", TINY_PATH, "--witness"), ("verify", TINY_PATH, ROUTES, "-o")]
INSTANCES = {
    "a.txt": PARTIAL.encode(),
    "faulty.dat": TINY.replace("NAME: tiny\n", "").lower().encode("utf-16"),
    "packed.txt.gz": gzip.compress(TINY.encode()),
    "cut.txt.gz": gzip.compress(TINY.encode())[:30],
    "parsed.json": run("parse", TINY_PATH, "--format", "json").stdout_bytes,
}


@pytest.mark.parametrize("words", WRITERS, ids=["witness", "verify"])
@pytest.mark.parametrize("name", INSTANCES)
def test_an_instance_stays(words, name, save):
    result = run(*words, save(INSTANCES[name], name))
    assert (result.exit_code, "an instance" in result.stderr) == (2, True)
    assert Path(name).read_bytes() == INSTANCES[name]


@pytest.mark.parametrize("words", WRITERS, ids=["witness", "verify"])
@pytest.mark.parametrize("old", ["", "Robot: 0\n0 : 0\n", "Name: x\nRobots: 2\n0,4,5,1\n2,6,3\n"])
def test_an_old_schedule_is_replaced(words, old, save):
    assert run(*words, save(old, "out.txt")).exit_code == 0
    assert "Robot: 1\n2 : 0" in Path("out.txt").read_text()


@pytest.mark.parametrize(
    ("command", "misleading", "fitting"),
    [
        ("fmt cell.txt -o", "out.txt.zst", "out.txt.xz"),
        ("fmt cell.txt -o", "out.json", "out.v2"),
        ("generate --robots 1 --tasks 2 -o", "out.ZIP", "out"),
        ("subset cell.txt -o", "out.tar.gz", "out.mrsbe.gz"),
        ("subset cell.txt -o a.txt --map", "out.xlsx", "out.csv.gz"),
        ("verify cell.txt routes.txt -o", "out.csv", "out.json.bz2"),
        ("validate cell.txt --witness", "out.json.zst", "out.sol"),
    ],
)
def test_a_name_that_promises_another_form_gets_a_warning(save, command, misleading, fitting):
    save(TINY), save("0 4 5 1\n2 6 3\n", "routes.txt")
    result = run(*command.split(), misleading)
    assert result.exit_code == 0 and f"warning: {misleading} holds" in result.stderr
    assert not run(*command.split(), fitting).stderr
