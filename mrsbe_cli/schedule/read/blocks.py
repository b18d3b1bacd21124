"""The layout with one block for each robot, under a heading such as `Robot: 0` or `Route #1:`."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import takewhile
from typing import NamedTuple

from mrsbe_cli.findings.fault import Fault, either
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse.bad_line import BadLine, BadLineKind
from mrsbe_cli.parse.words import refuse_hidden_breaks
from mrsbe_cli.schedule.plan import Plan, Route, Step
from mrsbe_cli.schedule.read.finish import AMBIGUOUS, BLOCK_FORM, LIST_FORM, Refusal
from mrsbe_cli.schedule.read.lines import (
    Line,
    add_labels,
    first_word_that_is_no_number,
    is_list,
    is_route,
    is_step,
    step_words,
)
from mrsbe_cli.schedule.read.numbers import is_number, read_label, read_time
from mrsbe_cli.schedule.read.text import FoundLayout, Rank, ScheduleText
from mrsbe_cli.text import count

_HEADINGS = {
    "robot": re.compile(r"(?i)robot[\s_:=,;]*+(\d[\d.]*+|(?<=[: ])[^\s:]++$)\s*+(?::(.*))?"),
    "route": re.compile(r"(?i)route(?![a-z])[a-z_:\s]{0,30}+(\d{1,9})\s*+(?::(.*))?"),
}
_is_misspelt_heading = re.compile(r"(?i)r\D{2,7}\d+:?").fullmatch


class _Block(NamedTuple):
    heading: Line
    number: str
    lines: list[Line]
    """All up to the next heading, with any labels that stand behind this one."""

    @property
    def has_labels_behind_heading(self) -> bool:
        return bool(self.lines) and self.lines[0].number == self.heading.number


def find_blocks(text: ScheduleText, plan: Plan) -> Iterator[FoundLayout]:
    for word, heading in _HEADINGS.items():
        if not (blocks := _blocks(text.lines, heading, plan)):
            continue
        timed = [at for at, block in enumerate(blocks) if _has_steps(block, plan)]
        if timed:
            # Blocks above the first timed one are a log's if their robots come again.
            later = [b for b in blocks[timed[0] :] if not b.has_labels_behind_heading]
            numbers = {block.number for block in later}
            blocks = [b for b in blocks[: timed[0]] if b.number not in numbers] + later
        labels = (_labels(takewhile(is_list, block.lines)) for block in blocks)
        read = partial(_read, text, plan, blocks, word == "route")
        yield FoundLayout(Rank.of(bool(timed), labels), blocks[0].heading.number, BLOCK_FORM, read)


def _blocks(lines: Sequence[Line], heading: re.Pattern[str], plan: Plan) -> list[_Block]:
    blocks: list[_Block] = []
    for at, line in enumerate(lines):
        if block := line.content[0] in "Rr" and _block_under(line, heading, plan):
            blocks.append(block)
        elif (
            blocks
            and _is_misspelt_heading(line.content)
            and any(map(is_step, lines[at + 1 : at + 2]))
        ):
            blocks.append(_Block(line, "", []))
        elif blocks:
            blocks[-1].lines.append(line)
    return blocks


def _block_under(line: Line, heading: re.Pattern[str], plan: Plan) -> _Block | None:
    """Open a block at a heading, which `Robot 0: 12 tasks` and `Robot 0: 44854` are not."""
    if not (match := heading.fullmatch(line.content)):
        return None
    rest = line.ending_in((match[2] or "").strip())
    if is_list(rest) and (rest.labels[1:] or plan.are_tasks(rest.labels)):
        return _Block(line, match[1], [rest])
    is_heading = not rest.content and (is_number(match[1]) or ":" in line.content)
    return _Block(line, match[1], []) if is_heading else None


def _read_heading(plan: Plan, block: _Block) -> None:
    if not block.number:
        raise BadLine(BadLineKind.ROBOT_LINE, "this is not a robot line", help="write `Robot: 0`")
    plan.routes[-1] = plan.routes[-1]._replace(robot=read_label(block.number, -1))


def _labels(lines: Iterable[Line]) -> list[str]:
    return [word for line in lines for word in line.labels]


def _has_steps(block: _Block, plan: Plan) -> bool:
    """Whether a block begins with `node : time`, or with two lines of two numbers."""
    steps = [] if block.has_labels_behind_heading else list(filter(is_step, block.lines[:2]))
    has_colon = any(":" in line.content for line in steps)
    return has_colon or (len(steps) == 2 and not plan.are_tasks(_labels(steps)))


def _read(text: ScheduleText, plan: Plan, blocks: list[_Block], may_count_from_1: bool) -> None:
    numbers = [block.number for block in blocks]
    for at, block in enumerate(blocks):
        # Text may follow the last route, and the one that a second schedule follows.
        ends_a_schedule = at + 1 == len(blocks) or numbers[at + 1] == numbers[0]
        lines = _own_lines(block, plan) if ends_a_schedule else block.lines
        _refuse_if_ambiguous(block, plan)
        text.mark_read([block.heading, *lines])
        plan.routes.append(Route(None, block.heading.number, []))
        for line in [block.heading, *lines]:
            try:
                if line is block.heading:
                    _read_heading(plan, block)
                else:
                    _read_line(plan, line)
            except BadLine as bad:
                plan.faults.add_bad_line(RuleName.SYNTAX, "", bad, line.number, line.text)
    if not plan.labels() and (below := blocks[0].lines) and not plan.faults.series(RuleName.SYNTAX):
        raise Refusal(_no_step(below[0]).on_line(below[0].number)._replace(help=BLOCK_FORM))
    if may_count_from_1:
        _renumber(plan)


def _own_lines(block: _Block, plan: Plan) -> list[Line]:
    """Give a block's lines up to its terminal, or else up to its last step."""
    is_entry = is_step if plan.has_times else is_list
    entries = [at for at, line in enumerate(block.lines) if is_entry(line)]
    if not entries:
        return []

    def nodes(at: int) -> list[str]:
        line = block.lines[at]
        return step_words(line.content)[:1] if plan.has_times else line.labels

    def shape(at: int) -> tuple[bool, bool]:
        return ":" in block.lines[at].content, len(nodes(at)) == 1

    first = nodes(entries[0])[0]
    terminals = (at for at in entries if is_route([first, nodes(at)[-1]], may_count_from_1=True))
    last = entries[-1] if plan.are_tasks([first]) else next(terminals, entries[-1])
    # Steps that follow the terminal at once are still the route's, and a fault of it.
    are_entries = set(entries)
    while last + 1 in are_entries and shape(last + 1) == shape(last) and shape(last)[1]:
        last += 1
    return block.lines[: last + 1]


def _refuse_if_ambiguous(block: _Block, plan: Plan) -> None:
    """Refuse lines of two numbers that make a route as labels, and none as steps."""
    if plan.has_times and all(map(is_list, block.lines)):
        words = _labels(block.lines)
        if is_route(words) and not is_route(words[::2]) and not plan.are_tasks(words[:1]):
            raise Refusal(Fault(AMBIGUOUS, block.lines[0].number, (), LIST_FORM))


def _read_line(plan: Plan, line: Line) -> None:
    steps = plan.routes[-1].steps
    if not plan.has_times and is_list(line):
        add_labels(steps, line)
        return
    steps.append(None)  # Until the step is read, the route is in doubt here.
    words = step_words(line.content)
    if not plan.has_times or len(words) != 2 or not words[0][:1].isdigit():
        raise _no_step(line)
    refuse_hidden_breaks(line.content)
    steps[-1] = Step(read_label(words[0]), read_time(plan, words[1], -1), line.number, (0, -1))


def _no_step(line: Line) -> BadLine:
    help = either(f"if this is a step or a heading, {BLOCK_FORM}", "if not, start it with `#`")
    fields = count(len(list(filter(None, step_words(line.content)))), "field")
    message = f"a step has a node and a start time, but this line has {fields}"
    return first_word_that_is_no_number(line, help) or BadLine(
        BadLineKind.WIDTH, message, help=help
    )


def _renumber(plan: Plan) -> None:
    """Take `Route 1` for robot 0's, unless there is a route 0 or the starts say otherwise."""
    numbered = [(route.robot, route.labels) for route in plan.routes if route.robot is not None]
    for number, labels in numbered:
        if number == 0 or (number in plan.robots and labels[:1] == [2 * number]):
            return
    plan.routes[:] = [
        route._replace(robot=route.robot and route.robot - 1) for route in plan.routes
    ]
