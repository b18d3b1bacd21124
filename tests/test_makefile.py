"""Which Python `make demo` chooses, and when it builds the environment again."""

import shutil
import subprocess

import pytest

from tests.helpers import ROOT
from tests.systems import needs_program, posix_only

MAKE = shutil.which("make")
pytestmark = [posix_only("shell scripts"), needs_program("make")]


def python_at(path, is_fit):
    """Stand in for a Python, of which the Makefile sees only the exit code of a check."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\nexit {int(not is_fit)}\n")
    path.chmod(0o755)


def planned(folder, pythons, *arguments):
    for name, is_fit in pythons.items():
        python_at(folder / "path" / name, is_fit)
    shutil.copy(ROOT / "Makefile", folder)
    command, env = [MAKE, "--dry-run", "demo", *arguments], {"PATH": str(folder / "path")}
    result = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True)
    return (result.stdout + result.stderr).splitlines()


@pytest.fixture
def clone(tmp_path):
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    return tmp_path


@pytest.mark.parametrize(
    ("pythons", "chosen"),
    [
        ({"python3": True, "python3.13": True}, "python3"),
        ({"python3": False, "python3.11": True}, "python3.11"),
        ({"python3.11": True, "python3.12": True, "python3.13": False}, "python3.12"),
    ],
)
def test_the_python_that_is_chosen(clone, pythons, chosen):
    assert planned(clone, pythons)[0].split() == [chosen, "-m", "venv", ".venv"]


@pytest.mark.parametrize(("has_newer", "arguments"), [(False, []), (True, ["PYTHON=python3"])])
def test_with_no_fit_python_one_line_says_so(clone, has_newer, arguments):
    [line] = planned(clone, {"python3": False, "python3.12": has_newer}, *arguments)
    assert "needs Python 3.11 or later" in line


@pytest.mark.parametrize(
    ("is_fit", "files", "first_step"),
    [
        (False, [".installed", "bin/mrsbe"], "-m venv --clear"),
        (True, [], "pip install"),
        (True, [".installed"], "pip install"),
        (True, [".installed", "bin/mrsbe"], "mrsbe validate"),
    ],
)
def test_an_environment_is_built_as_far_as_needed(clone, is_fit, files, first_step):
    python_at(clone / ".venv" / "bin" / "python", is_fit)
    for name in ["pyvenv.cfg", *files]:
        (clone / ".venv" / name).touch()
    assert first_step in planned(clone, {"python3": True})[0]
