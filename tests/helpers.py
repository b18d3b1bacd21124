import io
import json
import os
import subprocess
import sys
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from unittest import mock

from click.testing import CliRunner

import mrsbe_cli
from mrsbe_cli.commands.group import cli
from mrsbe_cli.files import source
from mrsbe_cli.generator.panel import Recipe
from mrsbe_cli.generator.text import generate
from mrsbe_cli.instance.instance import graph_of
from mrsbe_cli.instance.load import read_as_it_is, read_whole
from mrsbe_cli.parse import bulk, scan_source
from mrsbe_cli.write.canonical import canonical_text
from mrsbe_cli.write.tables import instance_json

ROOT = Path(__file__).parent.parent
SAMPLES = ROOT / "sample_instances"
TINY_PATH, PARTIAL_PATH = SAMPLES / "tiny.txt", SAMPLES / "partial_reach.txt"
TINY, PARTIAL = TINY_PATH.read_text(), PARTIAL_PATH.read_text()
MRSBE = [sys.executable, "-m", "mrsbe_cli"]


def stream(data):
    return io.BytesIO(data.encode() if isinstance(data, str) else data)


def check(data, **options):
    return mrsbe_cli.validate(stream(data), **options)


def read(data):
    """An instance as its file has it, even one that could never be scheduled."""
    checked, first_error = read_as_it_is(stream(data))
    return mrsbe_cli.Instance(checked.graph, first_error)


def content(data):
    """Everything that a file says, as plain values."""
    return json.loads(b"".join(instance_json(graph_of(read(data)))))


def formatted(data):
    with source.Source(stream(data)) as opened:
        return b"".join(canonical_text(read_whole(opened)))


def found(report, severity="error"):
    return [(f.rule, f.line) for f in report.findings if f.severity == severity]


def edit(text, *changes):
    """Replace whole lines: old, new, old, new. A new line of None deletes."""
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert f"\n{text}".count(f"\n{old}\n") == 1, old
        text = f"\n{text}".replace(f"\n{old}\n", "\n" if new is None else f"\n{new}\n")[1:]
    return text


@lru_cache(maxsize=500)
def generated(robots, tasks, **options):
    return b"".join(generate(Recipe(robots, tasks, **options))).decode()


def run(*arguments, input=None):
    result = CliRunner().invoke(cli, list(map(str, arguments)), input=input, catch_exceptions=False)
    assert "unforeseen fault" not in result.stderr, result.stderr
    return result


def run_json(*arguments, input=None):
    return json.loads(run(*arguments, "--format", "json", input=input).stdout)


def spaced_once(output):
    """The lines of a report, without the padding that aligns them."""
    return [" ".join(line.split()) for line in output.splitlines()]


def run_process(*arguments, **options):
    command = [*MRSBE, *map(str, arguments)]
    return subprocess.run(
        command, capture_output=True, encoding="utf-8", cwd=ROOT, check=False, **options
    )


@contextmanager
def cut_into(block_bytes, min_run=1):
    """Small blocks and short runs, so that small files take the fast path."""
    with (
        mock.patch.object(source, "BLOCK_BYTES", block_bytes),
        mock.patch.object(bulk, "MIN_RUN", min_run),
    ):
        yield


def line_by_line():
    """Turns the fast path off: every line goes to the line reader."""

    def scan(block):
        seen, lines = bulk.Spellings(), block.splitlines(keepends=True)
        for number, line in enumerate(lines):
            for end, form in ((b"\r\n", bulk.spellings.CRLF), (b"\r", bulk.spellings.CR)):
                if line.endswith(end):
                    seen.note(form, number)
        whole = bulk.Piece(bulk.TEXT, memoryview(block), 0, [], None, bulk.Spellings())
        return [bulk.Scan([whole], len(lines), seen)]

    return mock.patch.object(scan_source, "scan", scan)


def some_schedule(text):
    """Routes that the search of --solvable finds."""
    return [list(route) for route in check(text, solvable=True).witness]


def schedule_text(routes):
    return "\n".join(
        f"Robot: {robot}\n" + "".join(f"{node} : {start}\n" for node, start in route)
        for robot, route in enumerate(routes)
    )


def run_example(name, *arguments):
    command = [sys.executable, ROOT / "docs" / "examples" / name, *arguments]
    return subprocess.check_output(command, text=True, env=os.environ | {"PYTHONPATH": str(ROOT)})
