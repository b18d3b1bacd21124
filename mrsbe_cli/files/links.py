"""Paths that lead through symbolic links."""

import os


def in_real_folder(path: str) -> str:
    """Resolve the links above a file, but not its own: two links to one file stay two files."""
    folder, name = os.path.split(path)
    return os.path.join(os.path.realpath(folder), name)
