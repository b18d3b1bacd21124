"""Colour for the few words that must not wait for rich to load: answers and failures."""

import os
import re
from typing import TextIO

import click

from mrsbe_cli import system

_ANSWER = r"(?m)^(true|false)(?=:)|(?<= )(true|false)$|^error(?=:)"
_FAILURE = r"(?i)^(mrsbe: )?(error:)"


def is_colour_forced() -> bool:
    """Whether reports for people get colour in a pipe too, as for a CI job's log."""
    return os.environ.get("FORCE_COLOR", "") not in ("", "0") and not os.environ.get("NO_COLOR")


def wants_colour(stream: TextIO) -> bool:
    is_refused = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    return stream.isatty() and not is_refused and system.obeys_escapes(stream)


def in_answer_colour(text: str, collides: bool) -> str:
    return click.style(text, fg="red" if collides else "green", bold=True)


def paint_answers(text: str) -> str:
    """Colour each `true`, `false` and `error` that `collide` gives as an answer."""
    return re.sub(_ANSWER, lambda word: in_answer_colour(word[0], word[0] != "false"), text)


def paint_failure(line: str) -> str:
    """Colour the `error:` that a line starts with, behind the program's name."""

    def painted(start: re.Match[str]) -> str:
        return (start[1] or "") + click.style(start[2], fg="red", bold=True)

    return re.sub(_FAILURE, painted, line)
