import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from mrsbe_cli import MrsbeError
from mrsbe_cli.files.replace import write_file
from tests.helpers import MRSBE, ROOT, TINY, TINY_PATH, run
from tests.systems import linux_only, posix_only

COMMENTED = f"# mine\n{TINY}"


def shell(script, **options):
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    command = ["bash", "-c", f'mrsbe() {{ {" ".join(MRSBE)} "$@"; }}; {script}']
    return subprocess.run(command, env=environment, capture_output=True, check=False, **options)


@pytest.mark.parametrize("target", ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "link"])
@linux_only("/proc")
def test_a_descriptor_is_appended_to(target, save):
    save("old\n", "log")
    os.symlink("/dev/stdout", "link")
    assert shell(f"mrsbe fmt {TINY_PATH} -o {target} >>log").returncode == 0
    assert Path("log").read_text() == "old\n" + TINY


@pytest.mark.parametrize(
    "target", ["victim.txt/", "victim.txt/.", "none/../victim.txt", "new/", ""]
)
def test_a_path_that_names_no_file_writes_none(target, save):
    if os.name == "nt" and target in ("victim.txt/.", "none/../victim.txt"):
        pytest.skip("to Windows this does name the file")
    save("old", "victim.txt")
    assert run("fmt", TINY_PATH, "-o", target).exit_code == 2
    assert (os.listdir(), Path("victim.txt").read_text()) == (["victim.txt"], "old")


@pytest.mark.parametrize(
    "script",
    [
        "mrsbe fmt - -o c.txt <c.txt",
        "cat c.txt | mrsbe fmt - -o c.txt",
        "mrsbe fmt /dev/stdin -o c.txt <c.txt",
    ],
)
@posix_only("/dev/stdin")
def test_comments_are_not_lost_by_way_of_standard_input(script, save):
    path = Path(save(COMMENTED, "c.txt"))
    assert (shell(script).returncode, path.read_text()) == (2, COMMENTED)
    assert shell(script.replace(" -o", " --drop-comments -o")).returncode == 0
    assert path.read_text() == TINY


@pytest.mark.parametrize(
    "command",
    [
        "verify cell.txt r.txt -o cell.txt",
        "verify cell.txt r.txt -o ./r.txt",
        "validate cell.txt --witness cell.txt",
    ],
)
def test_an_input_is_not_overwritten(command, save):
    files = {save(TINY): TINY, save("0,4,5,1\n2,6,3\n", "r.txt"): "0,4,5,1\n2,6,3\n"}
    assert run(*command.split()).exit_code == 2
    assert {name: Path(name).read_text() for name in files} == files


@posix_only("groups")
def test_a_member_keeps_the_group_although_not_the_owner(save, monkeypatch):
    granted = []

    def chown(path, owner, group):
        if owner != -1:
            raise PermissionError(errno.EPERM, "Operation not permitted")
        granted.append(group)

    monkeypatch.setattr(os, "chown", chown)
    write_file(path := save("old"), [b"new"])
    assert granted == [os.stat(path).st_gid]


@pytest.mark.parametrize("call", ["chown", "chmod", "fsync"])
@pytest.mark.parametrize("code", [errno.ENOTSUP, errno.EINVAL])
@posix_only("modes")
def test_a_file_system_that_refuses_does_not_stop_the_write(call, code, save, monkeypatch):
    def refuse(*arguments):
        raise OSError(code, os.strerror(code))

    os.chmod(path := save("old"), 0o600)
    monkeypatch.setattr(os, call, refuse)
    write_file(path, [b"new"])
    assert (Path(path).read_text(), os.stat(path).st_mode & 0o777) == ("new", 0o600)


def test_a_disk_that_fails_to_sync_keeps_the_old_file(save, monkeypatch):
    def fail(descriptor):
        raise OSError(errno.EIO, "Input/output error")

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(MrsbeError, match="cannot write"):
        write_file(path := save("old"), [b"new"])
    assert (os.listdir(), Path(path).read_text()) == ([path], "old")


@pytest.mark.parametrize(("name", "code"), [("SIGHUP", -1), ("SIGINT", -2), ("SIGTERM", 143)])
@posix_only("death by a signal")
def test_a_signal_leaves_no_temporary_file(name, code, save):
    script = (
        f"import os, signal; signal.signal(signal.{name}, signal.SIG_DFL)\n"
        f"os.fsync = lambda descriptor: signal.raise_signal(signal.{name})\n"
        "from mrsbe_cli.__main__ import main; main()"
    )
    command = [sys.executable, "-c", script, "fmt", TINY_PATH, "-o", os.path.abspath(save("old"))]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, check=False)
    assert (result.returncode, result.stderr) == (code, b"")
    assert (os.listdir(), Path("cell.txt").read_text()) == (["cell.txt"], "old")


@pytest.mark.parametrize(
    "arguments", ["--help", "validate --help", "--version", "nonsense 2>/dev/full"]
)
@linux_only("/dev/full")
def test_a_full_disk_gives_no_traceback(arguments):
    result = shell(f"mrsbe {arguments} >/dev/full")
    assert (result.returncode, b"Traceback" in result.stderr) == (2, False)
