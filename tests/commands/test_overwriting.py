"""No writer destroys an instance or its comments, or gives a file a misleading name."""

import gzip
import os
import subprocess
from pathlib import Path

import pytest

from mrsbe_cli import WriteError, write_instance, write_schedule
from tests.helpers import MRSBE, PARTIAL, SAMPLES, TINY, TINY_PATH, read, run, run_json, run_process
from tests.systems import posix_only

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
        ("verify cell.txt routes.txt -o", "out.tsv", "out.json.bz2"),
        ("validate cell.txt --witness", "out.json.zst", "out.sol"),
    ],
)
def test_a_name_that_promises_another_form_is_refused(save, command, misleading, fitting):
    save(TINY), save("0 4 5 1\n2 6 3\n", "routes.txt")
    result = run(*command.split(), misleading)
    assert result.exit_code == 2 and "is not written as" in result.stderr
    assert sorted(os.listdir()) == ["cell.txt", "routes.txt"]
    assert not run(*command.split(), fitting).stderr


def test_a_csv_gets_a_table_and_an_old_one_with_blocks_still_opens(save):
    save(TINY), save("Robot: 0\n0\n4\n5\n1\nRobot: 1\n2\n6\n3\n", "old.csv")
    assert run("verify", "cell.txt", "old.csv", "-o", "new.csv").exit_code == 0
    assert Path("new.csv").read_text().startswith("robot,node,start\n0,0,0\n0,7,1\n")
    assert run_json("verify", "cell.txt", "new.csv")["times"] == "given"


def test_the_functions_have_the_same_guards(save):
    path, instance = save(f"# mine\n{TINY}"), read(TINY)
    with pytest.raises(WriteError, match="is an instance"):
        write_schedule([[0, 1], [2, 3]], path)
    with pytest.raises(WriteError, match="would lose 1 comment"):
        write_instance(instance, path)
    with pytest.raises(WriteError, match=r"not written as \.json"):
        write_instance(instance, "cell.json")
    assert (os.listdir(), Path(path).read_text()) == ([path], f"# mine\n{TINY}")
    write_instance(instance, path, drop_comments=True)
    assert Path(path).read_text() == TINY


@pytest.mark.parametrize("words", ["fmt a.txt", "subset a.txt", "generate --robots 1 --tasks 1"])
def test_no_command_drops_the_comments_of_its_output_unasked(words, save):
    save(TINY, "a.txt")
    command = [*words.split(), "-o", save(f"# mine\n{TINY}")]
    assert run(*command).exit_code == 2 and "# mine" in Path("cell.txt").read_text()
    assert run(*command, "--drop-comments").exit_code == 0


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("targets", ["-o old.txt --map /dev/full", "--map old.txt -o /dev/full"])
def test_subset_writes_both_files_or_neither(targets, save):
    save(TINY), save("old", "old.txt")
    assert run("subset", "cell.txt", *targets.split()).exit_code == 2
    assert (Path("old.txt").read_text(), sorted(os.listdir())) == ("old", ["cell.txt", "old.txt"])


@posix_only("/dev/stdout")
def test_standard_output_is_known_under_any_name(tmp_path):
    assert run_process("subset", TINY_PATH, "-o", "/dev/stdout").stdout == TINY
    with open(both := tmp_path / "o.txt", "w") as output:
        command = [*MRSBE, "subset", TINY_PATH, "--map", both]
        assert subprocess.run(command, stdout=output, stderr=subprocess.DEVNULL).returncode == 2
