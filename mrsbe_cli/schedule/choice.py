"""Chooses the schedule to check among those that a file prints, and holds the others against it."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import chain
from typing import cast

from mrsbe_cli.files.source import Origin, Source
from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.rule_names import RuleName, ScheduleRuleName
from mrsbe_cli.parse.excerpts import Fetch, no_lines
from mrsbe_cli.parse.tables import is_separator_hint
from mrsbe_cli.schedule.other_schedules import others_beside, sums_up
from mrsbe_cli.schedule.plan import Plan, tasks_of
from mrsbe_cli.schedule.read.finish import refuse_named_times
from mrsbe_cli.schedule.read.lines import Text
from mrsbe_cli.schedule.read.memory import plan_from_memory
from mrsbe_cli.schedule.read.printouts import NewPlan, Printout, printouts_in
from mrsbe_cli.schedule.read.reader import Schedule, schedule_text

_has_text = re.compile(r"[^\W_]").search


@contextmanager
def open_plan(
    schedule: Schedule, vertices: int | None, max_findings: int | None = None
) -> Iterator[tuple[Plan, Fetch]]:
    """Read a schedule for an instance with so many V nodes, or for none.

    Raises InvalidFileError if one fault keeps it from being read.
    """
    if isinstance(schedule, str | os.PathLike) or hasattr(schedule, "read"):
        with Source(cast(Origin, schedule)) as source:
            new_plan = partial(Plan, source.name, max_findings)
            plan = _only_schedule(schedule_text(source), new_plan, vertices)
            refuse_named_times(plan, vertices)
            yield plan, source.fetch
    else:
        yield plan_from_memory(schedule, max_findings), no_lines


def _only_schedule(text: Text, new_plan: NewPlan, vertices: int | None) -> Plan:
    """Read the schedule to check: the first that has times, or else the first."""
    printouts = printouts_in(text, new_plan)
    plans = list(_up_to_a_second_with_times(printouts, new_plan, vertices))
    chosen = next((plan for plan in plans if plan.has_times), plans[0])
    others = [plan for plan in plans if plan is not chosen]
    in_one_layout = {printout.plan for printout in printouts}
    repeats = {plan for plan in others if _repeats(plan, chosen, plan in in_one_layout, vertices)}

    chosen.remarks = sorted({remark for plan in plans for remark in plan.remarks})
    for printout in printouts[1:]:
        plans[0].unread.passages += printout.plan.unread.passages
        plans[0].unread.members += printout.plan.unread.members
    chosen.unread.forget({line for plan in others for line in plan.lines})
    chosen.understood |= {line for plan in repeats for line in plan.lines}
    with_text = _lines_with_text(text)
    chosen.unread_lines = with_text - chosen.understood - set(chosen.lines)
    chosen.unread_lines.update(
        *(with_text.intersection(key_lines) for _, key_lines in chosen.unread_keys)
    )
    _report([plan for plan in others if plan not in repeats], chosen)
    return chosen


def _up_to_a_second_with_times(
    printouts: list[Printout], new_plan: NewPlan, vertices: int | None
) -> Iterator[Plan]:
    """Give the plans of a file. After two with times, no further one can change the verdict."""
    beside = (
        plan for printout in printouts for plan in others_beside(printout, new_plan, vertices)
    )
    with_times = 0
    for plan in chain((printout.plan for printout in printouts), beside):
        yield plan
        if plan.has_times:
            with_times += 1
        if with_times == 2:
            return


def _repeats(plan: Plan, chosen: Plan, has_its_layout: bool, vertices: int | None) -> bool:
    """Whether a plan is bare routes that say nothing else than the chosen one."""
    if plan.has_times:
        return False
    if has_its_layout and not chosen.has_times:
        is_sound = plan.labels() == plan.whole_routes() and not plan.faults.series(RuleName.SYNTAX)
        ours, theirs = (tasks_of(sorted(one.labels()), vertices) for one in (plan, chosen))
        return is_sound and ours == theirs and sums_up(plan, chosen, vertices)
    return sums_up(plan, chosen, vertices)


def _lines_with_text(text: Text) -> set[int]:
    """Find the lines with a letter or a digit, other than the marks of a file's format."""
    lines = {number for number, line in enumerate(text.raw, 1) if _has_text(line)}
    if is_separator_hint(text.raw[0]):
        lines.discard(1)
    return lines - {line.number for line in text.lines if line.is_eof}


def _report(others: list[Plan], chosen: Plan) -> None:
    """Bare routes beside a timed schedule are an earlier try. Any other rival leaves a doubt."""
    if equals := [plan for plan in others if plan.has_times == chosen.has_times]:
        line = max(equals[0].own_lines.start, chosen.own_lines.start)
        fault = Fault("a second schedule starts here", line, (), "keep one schedule in a file")
        chosen.faults.add(ScheduleRuleName.ROUTE, fault)
    elif others:
        message = "these routes are not those of the timed schedule, and were not checked"
        help = "keep one schedule in a file"
        line = min(plan.own_lines.start for plan in others)
        chosen.faults.add(ScheduleRuleName.OTHER_ROUTES, Fault(message, line, (), help))
