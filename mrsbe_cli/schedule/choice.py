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
from mrsbe_cli.findings.rule_names import ScheduleRuleName
from mrsbe_cli.parse.excerpts import Fetch, no_lines
from mrsbe_cli.parse.tables import is_separator_hint
from mrsbe_cli.schedule.agreement import Reference
from mrsbe_cli.schedule.other_schedules import OtherSchedules
from mrsbe_cli.schedule.plan import Plan
from mrsbe_cli.schedule.read.finish import refuse_named_times, refuse_without_depots
from mrsbe_cli.schedule.read.lines import Text
from mrsbe_cli.schedule.read.memory import plan_from_memory
from mrsbe_cli.schedule.read.printouts import NewPlan, Printout, printouts_in
from mrsbe_cli.schedule.read.reader import Schedule, schedule_text

_KEEP_ONE = "keep one schedule in a file"
_has_text = re.compile(r"[^\W_]").search


@contextmanager
def open_plan(
    schedule: Schedule, tasks: range | None, max_findings: int | None = None
) -> Iterator[tuple[Plan, Fetch]]:
    """Read a schedule for an instance with these tasks, or for none.

    Raises InvalidFileError if one fault keeps it from being read.
    """
    if isinstance(schedule, str | os.PathLike) or hasattr(schedule, "read"):
        with Source(cast(Origin, schedule)) as source:
            new_plan = partial(Plan, source.name, max_findings, tasks)
            plan = _only_schedule(schedule_text(source), new_plan)
            refuse_without_depots(plan)
            refuse_named_times(plan)
            yield plan, source.fetch
    else:
        plan = plan_from_memory(schedule, max_findings, tasks)
        refuse_without_depots(plan)
        yield plan, no_lines


def _only_schedule(text: Text, new_plan: NewPlan) -> Plan:
    """Read the schedule to check: the first that has times, or else the first."""
    printouts = printouts_in(text, new_plan)
    searches = [OtherSchedules(printout, new_plan) for printout in printouts]
    plans = list(_up_to_a_second_with_times(printouts, searches))
    chosen = next((plan for plan in plans if plan.has_times), plans[0])
    others = [plan for plan in plans if plan is not chosen]
    reference = Reference(chosen)
    # A schedule that could not be read has a finding that says more than a comparison would.
    repeats = {
        plan
        for plan in others
        if not plan.has_times and (not reference.steps or reference.is_same(plan))
    }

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
    differing = [plan for plan in others if plan not in repeats]
    if equals := [plan for plan in differing if plan.has_times == chosen.has_times]:
        line = max(equals[0].own_lines.start, chosen.own_lines.start)
        fault = Fault("a second schedule starts here", line, (), _KEEP_ONE)
        chosen.faults.add(ScheduleRuleName.ROUTE, fault)
    elif differing or (differing := _differing_remnants(searches, reference)):
        line, checked = min(plan.own_lines.start for plan in differing), chosen.own_lines.start
        which = "that was" if line == checked else f"at line {checked:,}"
        message = f"these routes were not checked, and differ from the schedule {which}"
        chosen.faults.add(ScheduleRuleName.OTHER_ROUTES, Fault(message, line, (), _KEEP_ONE))
    return chosen


def _up_to_a_second_with_times(
    printouts: list[Printout], searches: list[OtherSchedules]
) -> Iterator[Plan]:
    """Give the plans of a file. After two with times, no further one can change the verdict."""
    beside = chain.from_iterable(search.complete() for search in searches)
    with_times = 0
    for plan in chain((printout.plan for printout in printouts), beside):
        yield plan
        if plan.has_times:
            with_times += 1
        if with_times == 2:
            return


def _differing_remnants(searches: list[OtherSchedules], checked: Reference) -> list[Plan]:
    """Find remnants that do not say the same. Those with only some routes may have all together."""
    partial_ones, in_those = [], set[tuple[int, ...]]()
    for plan in chain.from_iterable(search.remnants(checked) for search in searches):
        if checked.is_summed_up_by(plan):
            continue
        if (repeated := checked.repeated_by(plan)) is None:
            return [plan]
        if not checked.is_all_of(repeated):
            partial_ones.append(plan)
            in_those |= repeated
    return [] if checked.is_all_of(in_those) else partial_ones


def _lines_with_text(text: Text) -> set[int]:
    """Find the lines with a letter or a digit, other than the marks of a file's format."""
    lines = {number for number, line in enumerate(text.raw, 1) if _has_text(line)}
    if is_separator_hint(text.raw[0]):
        lines.discard(1)
    return lines - {line.number for line in text.lines if line.is_eof}
