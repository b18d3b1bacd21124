"""Expands wildcards in path arguments, which cmd.exe and PowerShell leave to the program.

click would expand every argument, also a pattern for `--exclude` or the name `cell[1].txt`.
"""

import glob
import os

import click


def expanded(command: click.Command, words: list[str]) -> list[str]:
    """Replace each path that does not exist as written. One that matches nothing stays."""
    options = (p for p in command.params if isinstance(p, click.Option) and not p.is_flag)
    takes_value = {flag: option for option in options for flag in option.opts}
    result: list[str] = []
    owner: click.Option | None = None
    are_options_over = False
    for word in words:
        if owner:
            result.append(_with_home(word) if isinstance(owner.type, click.Path) else word)
            owner = None
        elif word.startswith("-") and not are_options_over:
            result.append(word)
            owner, are_options_over = takes_value.get(word), word == "--"
        else:
            result += _matches(_with_home(word))
    return result


def _with_home(path: str) -> str:
    return path if os.path.lexists(path) else os.path.expandvars(os.path.expanduser(path))


def _matches(path: str) -> list[str]:
    if os.path.lexists(path):
        return [path]
    # Windows allows brackets in names, so they are first taken to be part of one.
    for pattern in (path.replace("[", "[[]"), path):
        if found := glob.glob(pattern, recursive=True):
            return sorted(found)
    return [path]
