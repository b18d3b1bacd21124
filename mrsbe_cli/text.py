"""Wording shared by messages, and the one place that makes a user's text safe to print."""

import os
import re
from collections.abc import Collection, Iterable, Sequence
from itertools import groupby, islice, takewhile


def printable(text: str) -> str:
    """Escape whatever a terminal or a CI runner would act on instead of showing."""
    if not text.isprintable():
        text = "".join(char if char.isprintable() else _escape(char) for char in text)
    # CI runners obey `::command` at the start of a line, and `##[command]` anywhere in it.
    if text.lstrip().startswith("::"):
        text = text.replace(":", r"\x3a", 1)
    return text.replace("##[", r"##\x5b").replace("##vso[", r"##vso\x5b")


def _escape(char: str) -> str:
    """Spell a control character as Python does, and a byte that is not UTF-8 as that byte."""
    return ascii(char)[1:-1].replace(r"\udc", r"\x")


def to_json(value: object, indent: int | None = 2) -> str:
    import json

    # The escape changes no value, and keeps a CI runner from finding a command in the log.
    return json.dumps(value, indent=indent).replace("##", r"#\u0023")


def quoted(text: str, width: int = 40) -> str:
    """A piece of the user's file, short and safe enough to stand in a message."""
    return f"`{printable(text[:width])}{'...' if len(text) > width else ''}`"


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listing(items: Iterable[object], total: int, most: int = 5) -> str:
    """The first few of `total` items; the rest are never computed."""
    shown = [str(item) for item in islice(items, most)]
    rest = total - len(shown)
    return ", ".join(shown) + (f" and {rest:,} more" if rest > 0 else "")


def robot_listing(robots: Sequence[int], most: int = 8) -> str:
    """List robots, as `robot 2`, `robots 0, 1 and 2`, or the first few and how many more."""
    if len(robots) == 1:
        return f"robot {robots[0]}"
    if len(robots) > most:
        return f"robots {listing(robots, len(robots), most)}"
    return f"robots {listing(robots[:-1], len(robots) - 1, most)} and {robots[-1]}"


def task_listing(tasks: Collection[object], most: int = 5) -> str:
    """List tasks, as `task 5` or `2 tasks: 4, 5`."""
    what = "task" if len(tasks) == 1 else f"{len(tasks):,} tasks:"
    return f"{what} {listing(tasks, len(tasks), most)}"


def iv_name(iv: int, tail: int, head: int) -> str:
    return f"IV {iv} ({tail} -> {head})"


def span(first: int, last: int) -> str:
    return str(first) if first == last else f"{first} to {last}"


def consecutive_runs(numbers: Iterable[int]) -> list[list[int]]:
    """Split ordered numbers at each gap."""
    groups = groupby(enumerate(numbers), lambda item: item[1] - item[0])
    return [[number for _, number in group] for _, group in groups]


def label_runs(labels: Iterable[int]) -> str:
    """List ordered labels, with three or more in a row as a range: `4 5 9-12`."""
    words = []
    for run in consecutive_runs(labels):
        words += [f"{run[0]}-{run[-1]}"] if len(run) > 2 else list(map(str, run))
    return " ".join(words)


def tasks_in_runs(tasks: Sequence[int]) -> str:
    """Count and list ordered tasks, as `no task` or `4 tasks: 4 9-11`."""
    return f"{count(len(tasks), 'task')}: {label_runs(tasks)}" if tasks else "no task"


def nearest(word: str, choices: Iterable[str], cutoff: float = 0.6) -> str | None:
    from difflib import get_close_matches

    return next(iter(get_close_matches(word, list(choices), 1, cutoff)), None)


def file_name(path: str) -> str:
    """Name a file without its folders, for a picture or a page that others will see."""
    return "standard input" if path == "-" else os.path.basename(path)


def without_folders(name: str) -> str:
    """Cut the folders off a NAME that is a full path, as a generator may write it."""
    is_path = re.match(r"(/|~/|\.\.?/|[A-Za-z]:[/\\]|\\\\)", name)
    return (re.split(r"[/\\]", name)[-1] or name) if is_path else name


def shared_folder(paths: Sequence[str]) -> str:
    """The folder that all these paths begin with, as they spell it, with its separator."""
    parts = zip(*(path.split(os.sep)[:-1] for path in paths), strict=False)
    return "".join(
        same[0] + os.sep for same in takewhile(lambda names: len(set(names)) == 1, parts)
    )
