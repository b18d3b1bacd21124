"""Tells where the blocks of a schedule begin and end, among the lines of a log."""

import re
from collections.abc import Sequence

from mrsbe_cli.schedule.read.lines import Line, is_list, is_route, is_step, step_words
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


def start_of_routes(lines: Sequence[Line]) -> int:
    """Find the first heading. Steps above it are a log's, unless they make a whole route."""
    heading = next((at for at, line in enumerate(lines) if is_heading(line)), None)
    if heading is None:
        return next(at for at, line in enumerate(lines) if is_step(line))
    first = heading
    while first and is_step(lines[first - 1]):
        first -= 1
    has_steps_below = any(map(is_step, lines[heading + 1 : heading + 2]))
    if heading - first < 3 or not has_steps_below:
        return heading
    ends = [step_words(lines[at].content)[0] for at in (first, heading - 1)]
    return first if is_route(ends) else heading


def end_of_routes(lines: Sequence[Line]) -> int:
    """Find where the log begins for certain: behind the last terminal, in lines of another shape.

    Numbers that are shaped like the route's own stay, since they may be steps past its terminal.
    """
    heading = next((at for at in reversed(range(len(lines))) if is_heading(lines[at])), None)
    if heading is None or heading + 1 == len(lines):
        return len(lines)
    opening = lines[heading + 1]
    is_behind_its_heading = opening.number == lines[heading].number
    is_one_line = is_list(opening, 2 if is_behind_its_heading else 3) and ":" not in opening.content
    if is_one_line and is_route(opening.labels, may_count_from_1=True):
        return heading + 2
    shape = _shape(opening)
    if shape is None:
        return len(lines)
    last = next(at for at in reversed(range(len(lines))) if _shape(lines[at]) == shape)
    ends = [step_words(line.content)[0] for line in (opening, lines[last])]
    return last + 1 if is_route(ends, may_count_from_1=True) else len(lines)


def _shape(line: Line) -> tuple[bool, int] | None:
    """Tell whether a step or a lone label has a colon, and how many words. None for other lines."""
    if is_step(line):
        return ":" in line.content, 2
    return (False, 1) if line.content.isdigit() else None


def ends_at_terminal(lines: Sequence[Line], has_times: bool) -> bool:
    start = max((at + 1 for at, line in enumerate(lines) if is_heading(line)), default=0)
    entries = [line for line in lines[start:] if line.content[0].isdigit()]
    if not entries:
        return False
    first = step_words(entries[0].content)[0] if has_times else entries[0].labels[0]
    last = step_words(entries[-1].content)[0] if has_times else entries[-1].labels[-1]
    # With no look at the start's parity, so that nodes counted from 1 get their own finding.
    return is_route([first, last], may_count_from_1=True)
