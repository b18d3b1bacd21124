"""A block a robot, under a line `Robot: r`: steps with times, or bare labels."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

from mrsbe_cli.findings.finding import Fault
from mrsbe_cli.parse.words import BadLine, check_width, refuse_hidden_breaks
from mrsbe_cli.schedule.plan import Plan, Route, Step
from mrsbe_cli.schedule.read.account import TEXT_FORM, refuse
from mrsbe_cli.schedule.read.clean import ARROW
from mrsbe_cli.schedule.read.lines import (
    Bid,
    Evidence,
    Line,
    Text,
    body_of,
    is_list,
    is_route,
    is_step,
    step_words,
)
from mrsbe_cli.schedule.read.lists import add_labels, labels_or_pairs, refuse_flat_pairs
from mrsbe_cli.schedule.read.numbers import is_number, read_label, read_time
from mrsbe_cli.text import count

_HEADING = r"(?i)robot(?![a-z])[\s_]*+([:=,;]?)(.*)"
_JSON_MEMBER = r'[\s\[{,]*+"\w++"\s*+:'
_MISSPELLED_HEADING = re.compile(r"(?i)r\D{2,7}\d+:?")
_ROBOT_AND_LABELS = r"(?i)robot\s*+:?\s*+(\d++)\s*+:(.+)"
_ROUTE_HEADING = r"(?i)route(?![a-z])[a-z_:\s]{0,30}+(\d{1,9})\s*+(?::(.*))?"


def _heading(line: Line) -> tuple[str, str] | None:
    """The sign and the rest behind the word `Robot`, if the line starts with that."""
    match = line.content[0] in "Rr" and re.fullmatch(_HEADING, line.content)
    return (match[1], match[2].removesuffix(":").strip()) if match else None


def _is_heading(line: Line) -> bool:
    """Whether a line opens a robot's block. `Robot 0 finished` is a line of the log."""
    if not (heading := _heading(line)) or re.match(_JSON_MEMBER, line.text):
        return False
    sign, rest = heading
    return is_number(rest) or (sign == ":" and len(rest.split()) <= 1)


def _respelled(lines: Sequence[Line], heading: str, has_lists: bool) -> list[Line]:
    """Turn `Robot 0: 0 5 1` or `Route #1: 0 5 1` into a line `Robot: 0` and a line of labels."""
    respelled = []
    for line in lines:
        if match := line.content[0] in "Rr" and re.fullmatch(heading, line.content):
            labels = line._replace(content=(match[2] or "").strip())
            # Beside lines of labels, such a line may be a summary in the log.
            is_summary = has_lists and (heading == _ROUTE_HEADING or re.search(ARROW, line.text))
            if not labels.content or (is_list(labels, 2) and not is_summary):
                respelled.append(line._replace(content=f"Robot: {match[1]}"))
                line = labels
        respelled += [line] if line.content else []
    return respelled


def _read_numbered(lines: Sequence[Line], plan: Plan) -> None:
    """Read routes that are counted from 0 or 1. The start nodes tell which."""
    _read(lines, plan)
    shifts = set()
    for number, _, steps in plan.routes:
        first, last = (steps[0], steps[-1]) if steps else (None, None)
        if number is not None and first and last and first.node % 2 == 0:
            shifts |= {number - first.node // 2} if last.node == first.node + 1 else set()
    if shifts == {1} and all(route.robot != 0 for route in plan.routes):
        plan.routes[:] = [r._replace(robot=r.robot and r.robot - 1) for r in plan.routes]
    elif shifts != {0}:
        message = "the start nodes do not tell whose these routes are"
        help = "let each route run from its robot's start to its terminal: `Route #1: 0 4 5 1`"
        refuse(plan, Fault(message, plan.routes[0].line, (), help))


def bids(text: Text) -> Iterator[Bid]:
    if any(map(_is_heading, lines := text.lines)):
        yield Bid(Evidence.STEPS, len(lines), TEXT_FORM, partial(_read, lines))
        return
    may_be_headings = [line for line in lines if line.content[0] in "Rr"]
    for heading, read in ((_ROBOT_AND_LABELS, _read), (_ROUTE_HEADING, _read_numbered)):
        if not any(re.fullmatch(heading, line.content) for line in may_be_headings):
            continue
        routes = sum(is_list(line, 3) and is_route(line.labels) for line in lines)
        respelled = _respelled(lines, heading, routes > 0)
        may_be_title = routes > 1 and len(respelled) == len(lines)  # As a lone `Route 7` is.
        if sum(map(_is_heading, respelled)) >= (2 if may_be_title else 1):
            yield Bid(Evidence.ROUTES, len(respelled), TEXT_FORM, partial(read, respelled))
    if any(":" in line.content and is_step(line) for line in lines):
        yield Bid(Evidence.NUMBERS, len(lines), TEXT_FORM, partial(_read, lines))


def _read(lines: Sequence[Line], plan: Plan) -> None:
    first, stop = _start_of_routes(lines), _end_of_routes(lines)
    plan.has_times = _has_times(plan, lines[first:stop])
    is_entry = is_step if plan.has_times else is_list
    entries = (at for at in range(first, stop) if _is_heading(lines[at]) or is_entry(lines[at]))
    last = max(entries, default=first)
    if not _ends_at_terminal(lines[first : last + 1], plan.has_times):
        # Whatever follows stands inside a route.
        last = max(at for at in range(stop) if not lines[at].is_eof)
    for line in body_of(plan, lines, first, last):
        try:
            if heading := _heading(line):
                plan.routes.append(Route(None, line.number, []))
                check_width(["Robot:", *heading[1].split()], 2, "a robot line", "Robot: 0")
                plan.routes[-1] = Route(read_label(heading[1], -1), line.number, [])
            else:
                _read_entry(plan, line)
        except BadLine as bad:
            plan.faults.add_bad_line("syntax", "", bad, line.number, line.text)
    if not plan.has_times:
        refuse_flat_pairs(plan)


def _start_of_routes(lines: Sequence[Line]) -> int:
    """Find the first heading. Steps above it are a log's, unless they make a whole route."""
    heading = next((at for at, line in enumerate(lines) if _is_heading(line)), None)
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


def _end_of_routes(lines: Sequence[Line]) -> int:
    """Find where the log begins for certain: behind the last terminal, in lines of another shape.

    Numbers that are shaped like the route's own stay, since they may be steps past its terminal.
    """
    heading = next((at for at in reversed(range(len(lines))) if _is_heading(lines[at])), None)
    if heading is None or heading + 1 == len(lines):
        return len(lines)
    opening = lines[heading + 1]
    is_behind_its_heading = opening.number == lines[heading].number
    is_one_line = is_list(opening, 2 if is_behind_its_heading else 3) and ":" not in opening.content
    if is_one_line and is_route(opening.labels, any_start=True):
        return heading + 2
    shape = _shape(opening)
    if shape is None:
        return len(lines)
    last = next(at for at in reversed(range(len(lines))) if _shape(lines[at]) == shape)
    ends = [step_words(line.content)[0] for line in (opening, lines[last])]
    return last + 1 if is_route(ends, any_start=True) else len(lines)


def _shape(line: Line) -> tuple[bool, int] | None:
    """Tell whether a step or a lone label has a colon, and how many words. None for other lines."""
    if is_step(line):
        return ":" in line.content, 2
    return (False, 1) if line.content.isdigit() else None


def _blocks(lines: Sequence[Line]) -> list[list[Line]]:
    blocks: list[list[Line]] = []
    for line in lines:
        if _is_heading(line):
            blocks.append([])
        elif blocks and (is_step(line) or is_list(line)):
            blocks[-1].append(line)
    return [block for block in blocks if block]


def _has_times(plan: Plan, lines: Sequence[Line]) -> bool:
    if any(":" in line.content and is_step(line) for line in lines):
        return True
    blocks = _blocks(lines)
    pairs = [is_step(line) for block in blocks for line in block]
    flat = [[word for line in block for word in line.labels] for block in blocks]
    if not blocks or not all(map(is_route, flat)):
        return 2 * sum(pairs) >= len(pairs)
    if all(pairs) and not all(is_route(words[::2]) for words in flat):
        raise labels_or_pairs(plan, blocks[0][0])
    return all(pairs)


def _ends_at_terminal(lines: Sequence[Line], has_times: bool) -> bool:
    start = max((at + 1 for at, line in enumerate(lines) if _is_heading(line)), default=0)
    entries = [line for line in lines[start:] if line.content[0].isdigit()]
    if not entries:
        return False
    first = step_words(entries[0].content)[0] if has_times else entries[0].labels[0]
    last = step_words(entries[-1].content)[0] if has_times else entries[-1].labels[-1]
    # With no look at the start's parity, so that nodes counted from 1 get their own finding.
    return is_route([first, last], any_start=True)


def _read_entry(plan: Plan, line: Line) -> None:
    if not plan.routes:
        plan.routes.append(Route(None, line.number, []))
        help = "put a line such as `Robot: 0` above this one"
        fault = Fault("this step stands under no `Robot:` line", line.number, (), help)
        plan.faults.add("syntax", fault)
    words = step_words(line.content)
    if _MISSPELLED_HEADING.fullmatch(line.content) and len(plan.routes) < 100:
        plan.routes.append(Route(None, line.number, []))
        raise BadLine("robot", "this is not a robot line", help="write it as in `Robot: 0`")
    steps = plan.routes[-1].steps
    if not plan.has_times and not line.content[0].isalpha():
        add_labels(plan, steps, line)
        return
    if not words or not words[0]:
        steps.append(None)
        raise BadLine("empty", "this step has no node", help="write `node : start time`")
    if not is_number(words[0]) and not (len(words) == 2 and words[0][0].isdigit()):
        # It may be a line of the log or a damaged step, so the route is in doubt here.
        steps.append(None)
        help = "a log may stand only before the first route and after the last terminal"
        raise BadLine("text", "this text stands inside the routes", help=help, once=True)
    steps.append(None)
    refuse_hidden_breaks(line.content)
    if len(words) != 2:
        message = (
            f"a step has a node and a start time, but this line has {count(len(words), 'field')}"
        )
        raise BadLine("width", message, help="write `node : start time`")
    steps[-1] = Step(read_label(words[0]), read_time(plan, words[1], -1), line.number, (0, -1))
