"""Decides, for each layout, where a schedule ends and the log around it begins."""

from collections.abc import Sequence
from itertools import groupby, takewhile

from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse.bad_line import BadLineKind
from mrsbe_cli.parse.json_values import Value
from mrsbe_cli.parse.tables import cells_of
from mrsbe_cli.schedule.plan import Plan
from mrsbe_cli.schedule.read.frames import frame_in
from mrsbe_cli.schedule.read.headings import is_heading
from mrsbe_cli.schedule.read.lines import Line, is_list, is_route, is_step, step_words
from mrsbe_cli.schedule.read.numbers import claim_in, is_number, read_label
from mrsbe_cli.schedule.read.rows import needed_columns

_LEAST_LINES_OF_A_LOG = 3


def body_of(plan: Plan, lines: Sequence[Line], first: int, last: int) -> list[Line]:
    """Give the lines from `first` to `last`. Those around them are a log, and are passed over."""
    for line in (*lines[:first], *lines[last + 1 :]):
        plan.remarks.append((line.number, line.text))
        plan.unread.add_text(line.content, line.number, line.last_number)
    for line in lines[:last]:
        if line.is_eof:
            plan.faults.add(
                RuleName.SYNTAX,
                Fault("the file goes on after EOF", line.number),
                kind=BadLineKind.EARLY_EOF,
            )
    plan.lines = range(lines[first].number, lines[max(first, last)].last_number + 1)
    return [line for line in lines[first : last + 1] if not line.is_eof]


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


def is_own_step(line: Line) -> bool:
    """Whether a line is a step, and not an idle robot's route out of a printed list of routes."""
    return is_step(line) and not line.label_lines


def _shape(line: Line) -> tuple[bool, int] | None:
    """Tell whether a step or a lone label has a colon, and how many words. None for other lines."""
    if is_own_step(line):
        return ":" in line.content, 2
    return (False, 1) if line.content.isdigit() else None


def last_of_blocks(lines: Sequence[Line], first: int, stop: int, has_times: bool) -> int:
    """Find the last line of the blocks. Behind a route that lacks its terminal there is no log."""
    is_entry = is_step if has_times else is_list
    entries = (at for at in range(first, stop) if is_heading(lines[at]) or is_entry(lines[at]))
    last = max(entries, default=first)
    if _ends_at_terminal(lines[first : last + 1], has_times):
        return last
    return max(at for at in range(stop) if not lines[at].is_eof)


def _ends_at_terminal(lines: Sequence[Line], has_times: bool) -> bool:
    start = max((at + 1 for at, line in enumerate(lines) if is_heading(line)), default=0)
    entries = [line for line in lines[start:] if line.content[0].isdigit()]
    if not entries:
        return False
    first = step_words(entries[0].content)[0] if has_times else entries[0].labels[0]
    last = step_words(entries[-1].content)[0] if has_times else entries[-1].labels[-1]
    # With no look at the start's parity, so that nodes counted from 1 get their own finding.
    return is_route([first, last], may_count_from_1=True)


def lists_of_routes(lines: Sequence[Line], is_whole: dict[int, bool], has_times: bool) -> list[int]:
    """Leave out the lines of numbers around whole routes, unless one may be a further robot's."""
    lists = list(is_whole)
    runs = [list(run) for are_routes, run in groupby(lists, is_whole.get) if are_routes]
    # Times belong to the routes that stand last above them.
    routes = max(reversed(runs) if has_times else runs, key=len, default=[])
    starts = sorted({read_label(lines[at].labels[0]) for at in routes})
    others = [at for at in lists if not is_whole[at]]
    if not starts or starts != list(range(0, 2 * len(starts), 2)):
        return lists
    # A table's row may look like one route by chance, but its neighbours are then as long.
    if len(starts) == 1 and not _stands_out(lines[routes[0]], [lines[at] for at in others]):
        return lists
    are_few = len(others) == 1 or (len(starts) == 1 and len(others) < _LEAST_LINES_OF_A_LOG)
    if are_few and any(_may_be_route_of(len(starts), lines[at].labels) for at in others):
        return lists
    return routes


def _stands_out(route: Line, others: list[Line]) -> bool:
    """Whether a lone route is longer than each of the other lines of numbers."""
    length = len(route.labels)
    return all(len(other.labels) < length for other in others)


def _may_be_route_of(robot: int, labels: list[str]) -> bool:
    has_one_of_its_depots = labels[0] == str(2 * robot) or labels[-1] == str(2 * robot + 1)
    return has_one_of_its_depots and all(map(str.isdigit, labels))


def last_row(lines: list[Line], first: int, names: Sequence[str], separator: str | None) -> int:
    """Find the last line that may be meant as a row, be it a faulty one."""
    columns = needed_columns(names)

    def may_be_row(line: Line) -> bool:
        cells = cells_of(line.text, separator)
        numbers = sum(is_number(cells[at]) for at in columns if at < len(cells))
        return numbers > 1 or (numbers == 1 and len(cells) > 2 and not claim_in(line.text))

    rows = [at for at in range(first, len(lines)) if may_be_row(lines[at])]
    # Routes below the table sum it up. A row can look like a route, so robot 0's must lead them.
    summary = list(takewhile(lambda at: _route_on(lines[at]), reversed(rows)))
    are_all_like_rows = all(
        ":" not in lines[at].content and len(lines[at].labels) == len(names) for at in summary
    )
    if not are_all_like_rows and _route_on(lines[summary[-1]])[0] == "0":
        del rows[-len(summary) :]
    return rows[-1] if rows else first - 1


def _route_on(line: Line) -> list[str]:
    """Give the labels of the route that a line ends in, or none."""
    labels = line._replace(content=line.content.rpartition(":")[2]).labels
    return labels if len(labels) > 1 and is_route(labels) else []


def values_with_steps(values: list[Value]) -> list[Value]:
    """Keep the values from the first that holds steps to the last. A log may be JSON Lines too."""
    with_steps = [at for at, value in enumerate(values) if frame_in(value).holds_steps]
    return values[with_steps[0] : with_steps[-1] + 1] if with_steps else values[:1]
