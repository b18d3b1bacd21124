"""Reads the layout with one block for each robot, under a line `Robot: r`."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse.bad_line import BadLine, BadLineKind
from mrsbe_cli.parse.words import check_width, refuse_hidden_breaks
from mrsbe_cli.schedule.plan import Plan, Route, Step, owner_of
from mrsbe_cli.schedule.read.clean import ARROW
from mrsbe_cli.schedule.read.finish import TEXT_FORM, first_syntax_fault, refuse
from mrsbe_cli.schedule.read.foreign import word_in_route
from mrsbe_cli.schedule.read.headings import heading_parts, is_heading
from mrsbe_cli.schedule.read.lines import (
    Evidence,
    LayoutMatch,
    Line,
    Text,
    is_list,
    is_route,
    is_step,
    step_words,
)
from mrsbe_cli.schedule.read.lists import add_labels, labels_or_pairs, refuse_flat_pairs
from mrsbe_cli.schedule.read.logs import body_of, end_of_routes, last_of_blocks, start_of_routes
from mrsbe_cli.schedule.read.numbers import is_number, read_label, read_time
from mrsbe_cli.text import count

_MISSPELLED_HEADING = re.compile(r"(?i)r\D{2,7}\d+:?")
_MOST_GUESSED_HEADINGS = 100
_ROBOT_AND_LABELS = r"(?i)robot\s*+:?\s*+(\d++)\s*+:(.+)"
_ROUTE_HEADING = r"(?i)route(?![a-z])[a-z_:\s]{0,30}+(\d{1,9})\s*+(?::(.*))?"


def _respelled(lines: Sequence[Line], heading: str, has_lists: bool) -> list[Line]:
    """Turn `Robot 0: 0 5 1` or `Route #1: 0 5 1` into a line `Robot: 0` and a line of labels."""
    respelled = []
    for line in lines:
        if match := line.content[0] in "Rr" and re.fullmatch(heading, line.content):
            labels = line.ending_in((match[2] or "").strip())
            # Beside lines of labels, such a line may be a summary in the log.
            is_summary = has_lists and (heading == _ROUTE_HEADING or re.search(ARROW, line.text))
            if not labels.content or (is_list(labels, 2) and not is_summary):
                respelled.append(line._replace(content=f"Robot: {match[1]}", label_lines=()))
                line = labels
        respelled += [line] if line.content else []
    return respelled


def _read_numbered(lines: Sequence[Line], plan: Plan) -> None:
    """Read routes that are counted from 0 or 1. The start nodes tell which."""
    _read(lines, plan)
    # How far each whole route's number is above the robot whose start it has.
    shifts = {
        route.robot - owner
        for route in plan.routes
        if route.robot is not None and (owner := owner_of(route.labels)) is not None
    }
    if (shifts == {1} or plan.has_only_tasks) and all(route.robot != 0 for route in plan.routes):
        plan.routes[:] = [r._replace(robot=r.robot and r.robot - 1) for r in plan.routes]
    elif not shifts and plan.faults.series(RuleName.SYNTAX):
        refuse(plan, first_syntax_fault(plan))
    elif shifts != {0} and not plan.has_only_tasks:
        message = "the start nodes do not tell whose these routes are"
        help = "let each route run from its robot's start to its terminal: `Route #1: 0 4 5 1`"
        refuse(plan, Fault(message, plan.routes[0].line, (), help))


def layout_matches(text: Text) -> Iterator[LayoutMatch]:
    if any(map(is_heading, lines := text.lines)):
        yield LayoutMatch(Evidence.STEPS, len(lines), TEXT_FORM, partial(_read, lines))
        return
    may_be_headings = [line for line in lines if line.content[0] in "Rr"]
    for heading, read in ((_ROBOT_AND_LABELS, _read), (_ROUTE_HEADING, _read_numbered)):
        if not any(re.fullmatch(heading, line.content) for line in may_be_headings):
            continue
        routes = sum(is_list(line, 3) and is_route(line.labels) for line in lines)
        respelled = _respelled(lines, heading, routes > 0)
        may_be_title = routes > 1 and len(respelled) == len(lines)  # As a lone `Route 7` is.
        if sum(map(is_heading, respelled)) >= (2 if may_be_title else 1):
            yield LayoutMatch(Evidence.ROUTES, len(respelled), TEXT_FORM, partial(read, respelled))
    if any(":" in line.content and is_step(line) for line in lines):
        yield LayoutMatch(Evidence.NUMBERS, len(lines), TEXT_FORM, partial(_read, lines))


def _read(lines: Sequence[Line], plan: Plan) -> None:
    first, stop = start_of_routes(lines), end_of_routes(lines)
    plan.has_times = _has_times(plan, lines[first:stop])
    last = last_of_blocks(lines, first, stop, plan.has_times)
    for line in body_of(plan, lines, first, last):
        try:
            if heading := heading_parts(line):
                plan.routes.append(Route(None, line.number, []))
                check_width(["Robot:", *heading[1].split()], 2, "a robot line", "Robot: 0")
                plan.routes[-1] = Route(read_label(heading[1], -1), line.number, [])
            else:
                _read_entry(plan, line)
        except BadLine as bad:
            plan.faults.add_bad_line(RuleName.SYNTAX, "", bad, line.number, line.text)
    if not plan.has_times:
        refuse_flat_pairs(plan)


def _blocks(lines: Sequence[Line]) -> list[list[Line]]:
    blocks: list[list[Line]] = []
    for line in lines:
        if is_heading(line):
            blocks.append([])
        elif blocks and (is_step(line) or is_list(line)):
            blocks[-1].append(line)
    return [block for block in blocks if block]


def _has_times(plan: Plan, lines: Sequence[Line]) -> bool:
    """Tell `node time` pairs from bare labels. Raises InvalidFileError if they may be either."""
    if any(":" in line.content and is_step(line) for line in lines):
        return True
    blocks = _blocks(lines)
    is_pair = [is_step(line) for block in blocks for line in block]
    words_by_block = [[word for line in block for word in line.labels] for block in blocks]
    may_be_labels = bool(blocks) and all(map(is_route, words_by_block))
    if not may_be_labels:
        # With times a route has two steps or more, so a block of one line speaks for labels.
        of_longer_blocks = [is_step(line) for block in blocks if block[1:] for line in block]
        return 2 * sum(of_longer_blocks) >= len(is_pair)
    are_first_words_routes = all(is_route(words[::2]) for words in words_by_block)
    if plan.are_tasks(word for words in words_by_block for word in words):
        return False
    if all(is_pair) and not are_first_words_routes:
        raise labels_or_pairs(plan, blocks[0][0])
    return all(is_pair)


def _read_entry(plan: Plan, line: Line) -> None:
    if not plan.routes:
        plan.routes.append(Route(None, line.number, []))
        help = "put a line such as `Robot: 0` above this one"
        fault = Fault("this step stands under no `Robot:` line", line.number, (), help)
        plan.faults.add(RuleName.SYNTAX, fault)
    words = step_words(line.content)
    if _MISSPELLED_HEADING.fullmatch(line.content) and len(plan.routes) < _MOST_GUESSED_HEADINGS:
        plan.routes.append(Route(None, line.number, []))
        raise BadLine(
            BadLineKind.ROBOT_LINE, "this is not a robot line", help="write it as in `Robot: 0`"
        )
    steps = plan.routes[-1].steps
    if not plan.has_times and not line.content[0].isalpha():
        add_labels(plan, steps, line)
        return
    steps.append(None)  # Until the step is read, the route is in doubt here.
    if not words or not words[0]:
        raise BadLine(
            BadLineKind.EMPTY_CELL, "this step has no node", help="write `node : start time`"
        )
    is_step_with_a_typo = len(words) == 2 and words[0][0].isdigit()
    if not is_number(words[0]) and not is_step_with_a_typo:
        help = "a log may stand only before the first route and after the last terminal"
        raise BadLine(
            BadLineKind.TEXT_INSIDE_ROUTES, "this text stands inside the routes", help=help
        )
    refuse_hidden_breaks(line.content)
    if len(words) != 2:
        if bad := word_in_route(line):
            raise bad
        message = (
            f"a step has a node and a start time, but this line has {count(len(words), 'field')}"
        )
        raise BadLine(BadLineKind.WIDTH, message, help="write `node : start time`")
    steps[-1] = Step(read_label(words[0]), read_time(plan, words[1], -1), line.number, (0, -1))
