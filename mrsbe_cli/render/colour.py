"""Decides whether output gets colour, and colours the few words that cannot wait for rich."""

import os
from typing import Literal, TextIO

import click

from mrsbe_cli import system


def colour_mode(stream: TextIO) -> Literal["terminal", "forced"] | None:
    """Say why a stream gets colour, if it does. FORCE_COLOR serves a CI job's log."""
    if os.environ.get("NO_COLOR"):
        return None
    if stream.isatty() and os.environ.get("TERM", "").lower() not in ("dumb", "unknown"):
        return "terminal"
    return "forced" if os.environ.get("FORCE_COLOR", "") not in ("", "0") else None


def colours_messages(stream: TextIO) -> bool:
    """Whether messages get colour codes. Only rich can colour an old Windows console."""
    return colour_mode(stream) is not None and (not stream.isatty() or system.obeys_escapes(stream))


def colours_answers(stream: TextIO) -> bool:
    """Whether the answers of `collide` do. Programs read these, so colour is never forced."""
    return colour_mode(stream) == "terminal" and system.obeys_escapes(stream)


def red(text: str) -> str:
    return click.style(text, fg="red", bold=True)


def in_answer_colour(text: str, collides: bool) -> str:
    return red(text) if collides else click.style(text, fg="green", bold=True)


def answer_words(in_colour: bool) -> tuple[str, str]:
    """Give `false` and `true`, to be indexed by an answer."""
    if in_colour:
        return in_answer_colour("false", False), in_answer_colour("true", True)
    return "false", "true"
