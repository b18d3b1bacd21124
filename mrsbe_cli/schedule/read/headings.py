"""Recognises the line `Robot: 0` that opens a block."""

import re

from mrsbe_cli.schedule.read.lines import Line
from mrsbe_cli.schedule.read.numbers import is_number

_HEADING = r"(?i)robot(?![a-z])[\s_]*+([:=,;]?)(.*)"
_JSON_MEMBER = r'[\s\[{,]*+"\w++"\s*+:'


def heading_parts(line: Line) -> tuple[str, str] | None:
    """The sign and the rest behind the word `Robot`, if the line starts with that."""
    match = line.content[0] in "Rr" and re.fullmatch(_HEADING, line.content)
    return (match[1], match[2].removesuffix(":").strip()) if match else None


def is_heading(line: Line) -> bool:
    """Whether a line opens a robot's block. `Robot 0 finished` is a line of the log."""
    if not (heading := heading_parts(line)) or re.match(_JSON_MEMBER, line.text):
        return False
    sign, rest = heading
    return is_number(rest) or (sign == ":" and len(rest.split()) <= 1)
