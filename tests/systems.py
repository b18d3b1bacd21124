"""Marks for the tests that cannot apply to every operating system."""

import os
import shutil
import sys
import tempfile

import pytest


def _can_link():
    with tempfile.TemporaryDirectory() as folder:
        try:
            os.symlink(folder, link := os.path.join(folder, "link"))
        except OSError:
            return False
        return os.path.islink(link)


def posix_only(what):
    return pytest.mark.skipif(os.name != "posix", reason=f"Windows has no {what}")


def linux_only(what):
    return pytest.mark.skipif(sys.platform != "linux", reason=f"only Linux has {what}")


def needs_program(name):
    return pytest.mark.skipif(not shutil.which(name), reason=f"{name} is not installed")


needs_links = pytest.mark.skipif(not _can_link(), reason="this user cannot make symbolic links")


def native(text):
    """Paths with this system's separator."""
    return text.replace("/", os.sep)
