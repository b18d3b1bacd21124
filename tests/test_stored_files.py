"""Files that earlier releases wrote open whole. `stored/` has a folder for each release.

Each holds `generate --robots 2 --tasks 4 --clearance 9` and its JSON, and from 0.2.0 on a witness
in every form, and the manual's settings. 0.9.0 has only its new tables. Never write them again.
"""

import json
import re
from pathlib import Path

import pytest

from mrsbe_cli import read_schedule, verify
from tests.helpers import run, run_json

STORED = Path(__file__).parent / "stored"


def each(*patterns):
    paths = sorted(path for pattern in patterns for path in STORED.glob(f"*/{pattern}"))
    return pytest.mark.parametrize("path", paths, ids=[f"{p.parent.name}/{p.name}" for p in paths])


@each("cell.*")
def test_an_instance_comes_back_byte_for_byte(path):
    assert run("fmt", path).stdout_bytes == path.with_name("cell.txt").read_bytes()
    assert path.suffix == ".json" or run("validate", "--no-config", "--strict", path).exit_code == 0


@each("cell.json")
def test_the_json_of_parse_keeps_its_keys_and_values(path):
    stored, now = json.loads(path.read_text()), run_json("parse", path.with_name("cell.txt"))
    assert stored.items() <= now.items()


@each("schedule.*", "routes.*")
def test_a_schedule_comes_back_step_for_step(path):
    blocks = path.with_name("schedule.txt").read_text().split("Robot:")[1:]
    steps = [[(int(n), int(t)) for n, t in re.findall(r"(\d+) : (\d+)", block)] for block in blocks]
    if path.stem == "routes":
        steps = [[node for node, _ in route] for route in steps]
    assert list(map(list, read_schedule(path))) == steps
    assert verify(path.with_name("cell.txt"), path, strict=True).valid


@each("settings.toml")
def test_settings_still_apply(path):
    [file] = run_json("validate", "--config", path, path.with_name("cell.txt"))["files"]
    assert (file["solvable"], file["ignored"]) == (True, ["start-edges"])
