"""Mutates valid files, and fails on a crash, a hang, or a disagreement with the plain model.

Usage: python -m tests.fuzz [--seconds S] [--seed N]
"""

import gzip
import json
import random
import re
import signal
import sys
import time
import traceback
from contextlib import suppress
from pathlib import Path

import click

import mrsbe_cli
from tests.exhaustive import is_valid
from tests.helpers import (
    TINY,
    check,
    content,
    cut_into,
    formatted,
    generated,
    line_by_line,
    read,
    schedule_text,
    some_schedule,
    stream,
)
from tests.plain_model import HEADINGS, Invalid, Model

HANG_SECONDS = 10
NUMBERS = [0, 1, 2, 3, 255, 256, 9999, 10**4, 65536, 10**8, 2**32, 10**16, 2**63, 2**64 - 1, 2**64]
WORDS = [
    *HEADINGS,
    "V",
    "IV",
    "ROBOT:",
    "ROBOTS:",
    "EOF",
    "#",
    "nan",
    "-1",
    "1.5",
    "4.0",
    "07",
    "1e2",
]
BYTES = b'0123456789  \n\n\r\t.,-+:#;"eVIiv\0\x1a\x0c\x85\xa0\xc2\xff'
RESPELLINGS = [
    *((b" ", gap) for gap in (b"\t", b"  ", b",", b";", b".000000 ")),
    *((b"\n", end) for end in (b"\r\n", b"\r", b" \n\n", b",,\n", b" # x\n", b".0e+00\n")),
]
# Spellings that the product takes and the model does not; for the rest, verdicts must be equal.
MODEL_LINE = re.compile(
    "|".join([*HEADINGS, "NAME: [a-z_0-9]+", "NODE_TYPE: V IV", "EDGE_DATA_FORMAT: ADJ_LIST"])
    + r"|((V|IV|ROBOT:|ROBOTS:|VERTICES:)([ \t]|$)|(?=\d)|$)[-+.\de \t]*"
)


def seed_files():
    shapes = [(1, 1), (1, 3), (2, 2), (2, 4), (3, 3), (3, 5), (4, 2)]
    return [TINY] + [generated(m, n, reach=reach) for m, n in shapes for reach in (1, 0.6)]


def mutate(data, chance):
    lines = data.split(b"\n")
    at, other = chance.randrange(len(lines)), chance.randrange(len(lines))
    words = lines[at].split(b" ")
    field, offset = chance.randrange(len(words)), chance.randrange(len(data) + 1)
    match chance.randrange(14):
        case 0:
            del lines[at : at + chance.choice([1, 1, 1, 2, 8])]
        case 1:
            lines.insert(chance.choice([at, other]), lines[at])
        case 2:
            lines.insert(chance.choice([other, at + 1]), lines.pop(at))
        case 3 | 4 | 5 | 6:
            pool = chance.choice([range(12), range(12), range(60), NUMBERS, WORDS])
            words[field : field + (chance.random() < 0.85)] = [str(chance.choice(pool)).encode()]
            lines[at] = b" ".join(words)
        case 7:
            lines[at] = b" ".join(words[:field] + words[field + 1 :])
        case 8 | 9:
            return (
                data[:offset] + bytes([chance.choice(BYTES)]) + data[offset + chance.randrange(2) :]
            )
        case 10:
            return data[:offset] + data[offset + chance.choice([1, 1, 5, len(data)]) :]
        case 11:
            old, new = chance.choice(RESPELLINGS)
            return data[:offset] + data[offset:].replace(old, new)
        case 12:
            label = str(chance.choice(NUMBERS)).encode()
            return re.sub(rb"\b%s\b" % re.escape(words[field] or b"0"), label, data)
        case 13:
            return data[:offset] + re.sub(rb"(?<=\d)\n", b".0\n", data[offset:]).replace(
                b"IV", b"iv"
            )
    return b"\n".join(lines)


def model_verdict(data):
    """A Model, False for an invalid file, or None if the model cannot tell."""
    text = data.decode("latin-1")
    lines = [line.strip(" \t") for line in re.split(r"\r\n|\r|\n", text)]
    try:
        is_plain = all(MODEL_LINE.fullmatch(line) for line in lines) and lines[0].startswith("NAME")
        # In the header, a stray ROBOT: line is only an unknown field.
        header = text.partition(HEADINGS[0])[0]
        return Model(text) if is_plain and "ROBOT:" not in header else None
    except Invalid:
        return False


def examine(data, block_bytes=200):
    """Raises if the product crashes or disagrees with itself or with the model."""
    with cut_into(block_bytes):
        report = check(data)
    with line_by_line():
        assert check(data) == report, "the fast path differs from the line reader"
    assert report.valid or report.findings
    model = model_verdict(data)
    assert model is None or bool(model) == report.valid, "the verdict differs from the model's"
    with suppress(mrsbe_cli.InvalidFileError):
        clean = formatted(data)
        is_respelled = "non-canonical" in {finding.rule for finding in report.findings}
        assert is_respelled == (clean != data) or len(report.findings) == 50
        assert formatted(clean) == clean and check(clean).errors == report.errors
    try:
        instance = read(data)
    except mrsbe_cli.InvalidFileError:
        assert not report.valid
        return
    assert (instance.first_error is None) == report.valid
    stats = mrsbe_cli.statistics(instance)
    if model:
        with cut_into(block_bytes):
            rows = content(data)
        assert [tuple(row) for row in rows["edges"]] == model.edges
        assert [tuple(row) for row in rows["collisions"]] == model.collisions
        assert dict(rows["iv_nodes"]) == model.iv
        assert {label: tuple(rest) for label, *rest in rows["v_nodes"]} == model.v
        assert stats.enabler_depth == model.depth
        assert [set(instance.reach(robot)) for robot in range(model.robots)] == model.reach


def examine_archive(data, chance):
    packed = mutate(gzip.compress(data, mtime=0), chance)
    with suppress(mrsbe_cli.ReadError):
        assert not check(packed).valid or content(packed) == content(data)


def schedule_layouts(routes):
    rows = [(robot, *step) for robot, route in enumerate(routes) for step in route]
    lists = "".join(",".join(str(node) for node, _ in route) + "\n" for route in routes)
    steps = [[{"node": node, "start": start} for node, start in route] for route in routes]
    layouts = (
        schedule_text(routes) + "Makespan: 9\n",
        re.sub(r" : \d+", "", schedule_text(routes)),
        lists,
        f"OBJECTIVE: 9\nROUTES:\n{lists}SCHEDULE:\n" + "".join(f"{n} {t}\n" for _, n, t in rows),
        "robot,node,start\n" + "".join(f"{r},{n},{t}\n" for r, n, t in rows),
        "# robot node start\n" + "".join(f"{r} {n} {t}\n" for r, n, t in rows),
        "".join(
            f"Route #{k}: {x}\n" for k, x in enumerate(lists.replace(",", " -> ").splitlines())
        ),
        json.dumps([{"robot": r, "node": n, "start": t} for r, n, t in rows], indent=0),
        json.dumps({"routes": [{"robot": r, "steps": s} for r, s in enumerate(steps)]}, indent=0),
    )
    return [layout.encode() for layout in layouts]


def on_hang(number, frame):
    raise TimeoutError("the input hangs")


@click.command()
@click.option("--seconds", default=60.0)
@click.option("--seed", default=0)
def main(seconds, seed):
    files = [text.encode() for text in seed_files()]
    instance = read(files[-3])
    schedules = schedule_layouts(some_schedule(files[-3]))
    signal.signal(signal.SIGALRM, on_hang)
    deadline, inputs, failures = time.monotonic() + seconds, 0, 0
    while time.monotonic() < deadline and failures < 10:
        inputs += 1
        chance = random.Random(f"{seed}/{inputs}")
        kind = chance.choices(["instance", "schedule", "archive"], [70, 28, 2])[0]
        data = chance.choice(schedules if kind == "schedule" else files)
        for _ in range(0 if kind == "archive" else chance.choice([1, 1, 1, 2, 2, 3, 6])):
            data = mutate(data, chance)
        signal.alarm(HANG_SECONDS)
        try:
            if kind == "instance":
                examine(data, chance.choice([150, 300, 4096]))
            elif kind == "archive":
                examine_archive(data, chance)
            else:
                verdict = mrsbe_cli.verify(instance, stream(data))
                assert verdict.valid != bool(verdict.errors)
                assert not verdict or is_valid(Model(files[-3].decode()), verdict.routes)
        except Exception:
            failures += 1
            path = Path("fuzz-failures", f"{kind}-{seed}-{inputs}.txt")
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(data)
            print(f"{path}\n{traceback.format_exc(-2)}")
    signal.alarm(0)
    print(f"{inputs:,} inputs, {failures} failures")
    sys.exit(bool(failures))


if __name__ == "__main__":
    main()
