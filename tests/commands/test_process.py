"""What only a real process shows: terminals, pipes, signals and memory caps."""

import gzip
import os
import re
import select
import signal
import struct
import subprocess
import sys
from contextlib import suppress

import pytest

from mrsbe_cli.files.source import Source
from mrsbe_cli.parse.parser import parse
from tests.cells import cell
from tests.helpers import (
    MRSBE,
    ROOT,
    TINY,
    TINY_PATH,
    check,
    edit,
    generated,
    run_process,
    schedule_text,
    stream,
)
from tests.plain_model import HEADINGS
from tests.systems import linux_only, posix_only

if os.name == "posix":
    import fcntl
    import pty
    import resource
    import termios

REVERSED = edit(TINY, "4 0 5 1", "5 1 4 0")
PIPE = subprocess.PIPE


def start(*arguments, **options):
    return subprocess.Popen([*MRSBE, *map(str, arguments)], cwd=ROOT, **options)


def on_terminal(*arguments, stream="stdout", **environment):
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, 40, 0, 0))
    output = b""
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "40"} | environment
    with start(*arguments, env=environment, **{stream: theirs}), suppress(OSError):
        os.close(theirs)
        while data := os.read(ours, 4096):
            output += data
    os.close(ours)
    return output.decode()


@linux_only("these pseudo-terminals and GNU readline")
def test_colour_needs_a_terminal_and_the_place_is_never_wrapped(tmp_path):
    path = tmp_path / f"{'long name ' * 9}.txt"
    path.write_text(REVERSED)
    assert "\x1b[" in on_terminal("validate", path)
    plain = on_terminal("validate", path, NO_COLOR="1")
    assert "\x1b" not in plain
    assert f"{path}:38:3" in plain
    piped = run_process("validate", path)
    assert "\x1b" not in piped.stdout
    assert (piped.returncode, piped.stderr) == (1, "")


RED, GREEN, CYAN = "\x1b[31m\x1b[1m", "\x1b[32m\x1b[1m", "\x1b[36m"


@pytest.mark.parametrize(
    ("command", "stream", "coloured"),
    [
        ("collide {} 4 0 5 1", "stdout", f"{RED}true"),
        ("collide {} 4 0 6 1", "stdout", f"{GREEN}false"),
        ("collide {} 4 0", "stdout", f"{RED}1 conflict"),
        ("collide {} --batch {}.queries", "stdout", f"4 0 6 1 {GREEN}false"),
        ("collide {} 99 0", "stderr", f"mrsbe: {RED}error:"),
        ("collide {}", "stderr", f"{RED}Error:"),
    ],
)
@linux_only("these pseudo-terminals and GNU readline")
def test_answers_and_failures_have_colour_in_a_terminal_alone(command, stream, coloured, save):
    save("4 0 6 1\n", "cell.txt.queries")
    words = command.replace("{}", os.path.abspath(save(TINY))).split()
    assert coloured in on_terminal(*words, stream=stream)
    assert "\x1b" not in on_terminal(*words, stream=stream, NO_COLOR="1")
    assert "\x1b" not in getattr(run_process(*words), stream)


@linux_only("these pseudo-terminals and GNU readline")
def test_a_comparison_colours_its_winner_and_its_failures(tmp_path):
    for folder, text in (("cells", TINY), ("good", "0 4 5 1\n2 6 3"), ("bad", "0 4 1\n2 6 3")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "a.txt").write_text(text)
    shown = on_terminal("verify", *(tmp_path / name for name in ("cells", "good", "bad")))
    assert "\x1b[1;32mgood" in shown and "\x1b[1;31mbad" in shown


@linux_only("these pseudo-terminals and GNU readline")
def test_the_table_of_checks_fits_its_terminal():
    assert f"{CYAN}vertex count" in on_terminal("validate", TINY_PATH)
    narrow = on_terminal("validate", "sample_instances/tiny.txt", NO_COLOR="1", COLUMNS="45")
    assert "✓" in narrow and max(map(len, narrow.splitlines())) <= 45
    assert on_terminal("validate", "sample_instances/tiny.txt", LC_ALL="C").isascii()


@linux_only("these pseudo-terminals and GNU readline")
def test_a_table_of_one_folder_breaks_no_name(tmp_path):
    name = "a_long_name_of_a_cell_r2_n3"
    for folder, text in (("cells", TINY), ("runs", "0 4 5 1\n2 6 3\n")):
        (tmp_path / folder).mkdir()
        for end in "ab":
            (tmp_path / folder / f"{name}{end}.txt").write_text(text)
    folders = tmp_path / "cells", tmp_path / "runs"
    shown = on_terminal("verify", *folders, NO_COLOR="1", COLUMNS="80")
    rows = [line.split() for line in shown.splitlines() if name in line]
    assert rows == [[f"{name}{end}.txt", "yes", "253", "243", "4.2%", "*"] for end in "ab"]
    assert "an upper bound" in shown


@pytest.mark.parametrize(
    "command",
    [
        "generate --robots 2 --tasks 60",
        "parse {} --format json",
        "fmt {}",
        "validate {}",
        "stats {}",
        "collide {} 4 0",
    ],
)
def test_a_closed_pipe_ends_quietly(command, tmp_path):
    path = tmp_path / "cell.txt"
    path.write_text(TINY)
    closed, pipe = os.pipe()
    os.close(closed)
    with start(*(word.format(path) for word in command.split()), stdout=pipe, stderr=PIPE) as child:
        os.close(pipe)
        assert (child.stderr.read(), child.wait()) == (b"", 141)


@posix_only("signal that one process sends another")
def test_ctrl_c_stops_cleanly():
    def allow_interrupts():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with start("validate", "-", stdin=PIPE, stderr=PIPE, preexec_fn=allow_interrupts) as child:
        # More than a pipe holds, so the child is reading once this returns.
        child.stdin.write(generated(3, 180).encode())
        child.send_signal(signal.SIGINT)
        assert (child.communicate()[1], child.wait()) == (b"", -signal.SIGINT)


@pytest.mark.slow
@posix_only("signal that one process sends another")
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_workers_end_with_the_command(name, save):
    text = generated(3, 30)
    for number in range(600):
        save(text, f"cells/{number}.txt")
    command = [*MRSBE, "validate", "--solvable", "cells"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.send_signal(getattr(signal, name))
        rest, errors = process.communicate(timeout=30)  # A worker would keep the pipes open.
    assert (b"600 files" in rest, errors) == (False, b"")


def sparse_instance(robots, tasks, enablers=""):
    vertices = 2 * robots + tasks
    sections = [
        "".join(f"V {node} 0 0 1\n" for node in range(vertices)) + f"IV {vertices} 1\n",
        f"ROBOT: 0\n0 {vertices} {vertices - 1}\n",
        f"{vertices - 1} 0 {vertices - 1} {robots - 1}\n",
        enablers,
        "".join(f"{robot} {2 * robot} {2 * robot + 1}\n" for robot in range(robots)),
    ]
    header = edit(TINY, "VERTICES: 7", f"VERTICES: {vertices}", "ROBOTS: 2", f"ROBOTS: {robots}")
    body = "".join(f"{heading}\n{rows}" for heading, rows in zip(HEADINGS, sections, strict=True))
    return header.partition(HEADINGS[0])[0] + body


def chain(first):
    return f"4 {first}\n" + "".join(f"{task + 1} {task}\n" for task in range(4, 100_003))


# The file, the exit code of validate, and words of its report.
HOSTILE = {
    "vertices": (lambda: edit(TINY, "VERTICES: 7", "VERTICES: 4000000000"), 1, "vertex-count"),
    "robots": (lambda: edit(TINY, "ROBOTS: 2", "ROBOTS: 4000000000"), 1, "vertex-count"),
    "IV label": (lambda: re.sub(r"\b8\b", str(2**63 - 1), TINY), 0, "valid"),
    "V label": (lambda: re.sub(r"\b5\b(?!\s100)", str(2**63), TINY), 1, "label-range"),
    "many robots": (lambda: sparse_instance(100_000, 3), 1, "unreachable-task"),
    "many tasks": (lambda: sparse_instance(2, 100_000), 1, "99,999 tasks"),
    "chain": (lambda: sparse_instance(2, 100_000, chain(0)), 1, "99,999 tasks"),
    "ring": (lambda: sparse_instance(2, 100_000, chain(100_003)), 1, "never-enabled"),
    "bad lines": (lambda: TINY.replace("4 8 5\n", "4 x 5\n" * 10**6), 1, "1,000,000 errors"),
    "endless line": (
        lambda: gzip.compress(TINY[:200].encode()) + gzip.compress(b"7" * 2**24) * 200,
        2,
        "past the limit of 1 MiB",
    ),
}


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (1_500_000_000,) * 2)


# Elsewhere the same files are checked, but with no cap.
CAPPED = {"preexec_fn": cap_memory} if sys.platform == "linux" else {}


@pytest.mark.parametrize("name", HOSTILE)
def test_no_number_in_a_file_sizes_an_allocation(name, tmp_path):
    make, code, words = HOSTILE[name]
    data, path = make(), tmp_path / "cell.txt"
    path.write_bytes(data if isinstance(data, bytes) else data.encode())
    result = run_process("validate", path, **CAPPED)
    output = result.stdout + result.stderr
    assert result.returncode == code
    assert words in output
    assert len(output) < 4000


def test_a_long_chain_of_enablers_is_measured_to_its_end():
    assert check(HOSTILE["chain"][0]()).summary.enabler_depth == 100_000


def test_a_million_eof_lines_keep_no_text():
    with Source(stream(TINY + "EOF\n" * 5000)) as source:
        assert len(parse(source, 10).faults.texts) <= 200


def idle_chain(robots):
    chain = [(2 * robot + 1, robot, 2 * robot + 2, robot + 1) for robot in range(robots - 1)]
    schedule = [
        [(2 * robot, 0), (2 * robot + 1, 1 + (robots - robot) // 2)] for robot in range(robots)
    ]
    return cell([[]] * robots, chain), schedule_text(schedule)


# The instance, the schedule, and the exit code of verify.
HOSTILE_SCHEDULES = {
    "time runs back": lambda: (
        TINY,
        schedule_text([[(task, 0), (99, 1000)] * 5000 for task in (4, 5)]),
        1,
    ),
    "time runs back along edges": lambda: (
        TINY,
        schedule_text(
            [
                [(a, 0), (b, 1000), (a + 1, 0), (c, 1000)] * 2500
                for a, b, c in ((4, 8, 9), (5, 14, 13))
            ]
        ),
        1,
    ),
    "idle chain": lambda: (*idle_chain(30_000), 0),
    "idle chain without times": lambda: (
        idle_chain(30_000)[0],
        re.sub(r" : \d+", "", idle_chain(30_000)[1]),
        0,
    ),
}


@pytest.mark.parametrize("name", HOSTILE_SCHEDULES)
def test_verify_does_not_compare_every_two_stays(name, save):
    instance, schedule, code = HOSTILE_SCHEDULES[name]()
    paths = (os.path.abspath(save(*file)) for file in ((instance,), (schedule, "s.txt")))
    result = run_process("verify", *paths, **CAPPED)
    assert (result.returncode, result.stderr) == (code, "")
    assert ("error[collision]" in result.stdout) == ("along edges" in name)


@pytest.mark.slow
def test_solvable_looks_only_at_robots_that_can_meet():
    assert check(idle_chain(3000)[0], solvable=True).solvable


@pytest.mark.parametrize("variable", ["COLUMNS", "LINES"])
@linux_only("these pseudo-terminals and GNU readline")
def test_a_terminal_of_no_size_still_gets_the_report(variable):
    assert "tiny.txt: valid" in on_terminal("validate", TINY_PATH, NO_COLOR="1", **{variable: "0"})


def test_a_stream_answers_before_its_input_ends():
    with start("collide", TINY_PATH, "--stream", stdin=PIPE, stdout=PIPE, bufsize=0) as child:
        for query, answer in ((b"4 0 5 1\n", b"true\n"), (b"4 0 6 1\n", b"false\n")):
            child.stdin.write(query)
            assert os.name != "posix" or select.select([child.stdout], [], [], 60)[0]
            assert child.stdout.readline().endswith(answer)


@linux_only("these pseudo-terminals and GNU readline")
def test_a_stream_on_a_terminal_has_a_prompt_and_line_editing():
    ours, theirs = pty.openpty()
    environment, output = os.environ | {"TERM": "xterm"}, b""
    with start(
        "collide",
        TINY_PATH,
        "--stream",
        stdin=theirs,
        stdout=theirs,
        stderr=theirs,
        env=environment,
    ) as child:
        # Ctrl-A goes back to the start of the line, and Ctrl-D ends.
        for prompts, keys in enumerate((b"0 5 1\x014 \r", b"\x04"), 1):
            while output.count(b"collide> ") < prompts:
                assert select.select([ours], [], [], 60)[0]
                output += os.read(ours, 4096)
            os.write(ours, keys)
        assert (child.wait(60), b"4 0 5 1 \x1b[31m\x1b[1mtrue" in output) == (0, True)


@pytest.mark.parametrize(
    "command",
    [
        "validate {} --format json",
        "validate {} --format concise",
        "stats {} --format csv",
        "parse {} --format json",
        "parse {} --node 4 --format json",
        "diff {} {} --format json",
        "verify {} {}x --format json",
        "rules --format json",
    ],
)
def test_machine_output_does_not_import_rich(command, save):
    path = os.path.abspath(save(TINY))
    save("0 4 5 1\n2 6 3", "cell.txtx")
    result = run_process(
        *command.replace("{}", path).split(), env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    )
    assert (result.returncode, " click" in result.stderr, " rich" in result.stderr) == (
        0,
        True,
        False,
    )


@pytest.mark.parametrize("command", ["validate", "collide 4 0 5 1"])
def test_a_valid_file_loads_nothing_that_only_faults_need(command, save):
    name, *query = command.split()
    arguments = [sys.executable, "-X", "importtime", "-m", "mrsbe_cli", name, save(TINY), *query]
    imports = subprocess.run(arguments, capture_output=True, text=True, check=True).stderr
    assert "mrsbe_cli.rules" in imports
    assert not re.search(
        r"mrsbe_cli\.(causes|validation\.fix|search|parse\.reword|render\.fault_)|pathspec", imports
    )


@linux_only("these pseudo-terminals")
@pytest.mark.parametrize("force", ["", "1"])
@pytest.mark.parametrize(("path", "stream"), [(TINY_PATH, "stdout"), ("absent.txt", "stderr")])
def test_colour_can_be_forced_on_a_dumb_terminal(force, path, stream):
    output = on_terminal("stats", path, stream=stream, TERM="dumb", FORCE_COLOR=force)
    assert output and ("\x1b[" in output) == bool(force)
