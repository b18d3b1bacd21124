"""Reads a schedule: picks its layout, and counts what that leaves."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.files import identify, keywords
from mrsbe_cli.files.source import Origin, Source
from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse import tables
from mrsbe_cli.parse.excerpts import Fetch, no_lines
from mrsbe_cli.schedule.plan import Claim, Plan, Routes
from mrsbe_cli.schedule.read.blocks import find_blocks
from mrsbe_cli.schedule.read.finish import (
    BLOCK_FORM,
    JSON_FORM,
    LIST_FORM,
    TABLE_FORM,
    Refusal,
    finish_plan,
    refuse,
)
from mrsbe_cli.schedule.read.frames import columns_in, find_json_rows
from mrsbe_cli.schedule.read.json_routes import find_json_routes
from mrsbe_cli.schedule.read.lines import Line, first_word_that_is_no_number, is_step, split_comment
from mrsbe_cli.schedule.read.lists import find_lists
from mrsbe_cli.schedule.read.memory import plan_from_memory
from mrsbe_cli.schedule.read.numbers import claim_in, is_number
from mrsbe_cli.schedule.read.rows import TableRow, wrong_columns
from mrsbe_cli.schedule.read.table import find_table
from mrsbe_cli.schedule.read.text import Rank, ScheduleText

Schedule = Origin | Routes
_LAYOUTS = (find_blocks, find_table, find_json_routes, find_json_rows, find_lists)


@contextmanager
def open_plan(
    schedule: Schedule, tasks: range | None, max_findings: int | None = None, retime: bool = False
) -> Iterator[tuple[Plan, Fetch]]:
    """Read a schedule for an instance with these tasks, or for none.

    Raises InvalidFileError if the file is of another kind.
    """
    if isinstance(schedule, str | os.PathLike) or hasattr(schedule, "read"):
        with Source(cast(Origin, schedule)) as source:
            plan = Plan(source.name, max_findings, tasks, retime)
            _read(ScheduleText(_raw_lines(source)), plan)
            yield plan, source.fetch
    else:
        yield plan_from_memory(schedule, Plan("<routes>", max_findings, tasks, retime)), no_lines


def _read(text: ScheduleText, plan: Plan) -> None:
    """Read the first layout that has times, or else the first that has none."""
    found = (place for find in _LAYOUTS for place in find(text, plan))
    try:
        if not (layout := min(found, key=lambda place: (place.rank, place.line), default=None)):
            raise _first_misfit(text)
        plan.has_times, plan.form = layout.rank == Rank.TIMED, layout.form
        layout.read()
        finish_plan(plan)
    except Refusal as refusal:
        refuse(plan, refusal.fault)
    else:
        _count_unread(text, plan, layout.line)


def _count_unread(text: ScheduleText, plan: Plan, first_line: int) -> None:
    """Hand all that the layout has not read to the plan, but for a stated makespan."""
    read = set(text.read_lines)
    passages: list[tuple[int, str]] = []
    comments: list[tuple[int, str]] = []
    for value in text.values:
        lines = text.json.lines_between(value.start, value.stop)
        if value.start in text.read_values:
            read.update(lines)
        elif not value.error and value.line not in text.read_lines:
            passages += enumerate(text.json.text[value.start : value.stop].split("\n"), value.line)
    for number, line in enumerate(text.without_json, 1):
        content, comment = split_comment(line)
        if comment and (content.strip() or number not in read):
            plan.unread.add_comment(number)
            comments += [] if content.strip() else [(number, comment)]
        if content and number not in text.read_lines and not tables.is_separator_hint(content):
            passages.append((number, content))
    stated = _last_claim(sorted(passages + comments))
    for number, passage in passages:
        if stated and stated[0] == number and (match := claim_in(passage)):
            passage = passage.strip().replace(match[0], " ")
        plan.unread.add_text(passage, number, is_log=plan.has_times and number < first_line)
    plan.claims += [stated] if stated else []
    plan.lines = plan.lines or range(min(read), max(read) + 1)


def _last_claim(passages: list[tuple[int, str]]) -> Claim | None:
    """Find the last stated makespan, or else the last cost or objective."""
    last_cost = None
    for line, text in reversed(passages):
        if (not last_cost or "makespan" in text.lower()) and (match := claim_in(text)):
            if match[1].lower() == "makespan":
                return Claim(line, match[2])
            last_cost = last_cost or Claim(line, match[2])
    return last_cost


def _first_misfit(text: ScheduleText) -> Refusal:
    """Name the first thing that keeps a file from having a layout, and show the nearest one."""
    if text.values and not any(len(re.findall(r"\d+", line.content)) > 3 for line in text.lines):
        value = text.values[0]
        if len(columns := columns_in(value)) > 2:
            return wrong_columns(TableRow(value.line, columns))
        fault = value.error or Fault('the JSON has no key "routes"', value.line, ())
        return Refusal(fault._replace(help=JSON_FORM))
    for least in (4, 2):
        for at, line in enumerate(text.lines):
            if len(re.findall(r"\d[\d.]*", line.content)) >= least:
                return _misfit_of(line, text.lines[at - 1] if at else None)
    return Refusal(Fault("the file has no route", help=LIST_FORM))


def _misfit_of(line: Line, above: Line | None) -> Refusal:
    names, cells = tables.split(above.text) if above else [], tables.split(line.text)
    has_header = len(names) > 2 and 0 <= len(cells) - len(names) <= 1
    if above and has_header and not any(map(is_number, names)) and is_number(cells[-1]):
        return wrong_columns(TableRow(above.number, names))
    if bad := first_word_that_is_no_number(line, LIST_FORM):
        return Refusal(bad.on_line(line.number))
    if is_step(line):
        return Refusal(
            Fault("this line stands under no `Robot:` line", line.number, (), BLOCK_FORM)
        )
    message = "these numbers do not run from a robot's start to its terminal, and have no header"
    return Refusal(Fault(message, line.number, (), TABLE_FORM if len(cells) == 3 else LIST_FORM))


def is_instance(head: bytes) -> bool:
    without_rows = re.sub(rb"(?m)^\d[^\r\n]*+\s*+", b"", head[:4000])
    return keywords.NODE in identify.instance_signs(identify.content_lines(without_rows))


def _raw_lines(source: Source) -> list[str]:
    """Give a file's lines. Raises InvalidFileError if it is of another kind."""
    head = source.head
    if kind := identify.unreadable_kind(head) or ("an instance" if is_instance(head) else None):
        _refuse_file(source, f"this is {kind}, not a schedule", identify.HELP.get(kind, BLOCK_FORM))
    if not head.strip():
        _refuse_file(source, identify.EMPTY, BLOCK_FORM)
    lines: list[str] = []
    for number, line in source.lines(allow_json=True):
        if line.startswith(("<", ">", "|")):
            identify.refuse_merge_conflict(source.name, line, number, True)
        is_repeat = lines and line == lines[-1]
        lines.append(lines[-1] if is_repeat else line.lstrip("\ufeff"))  # Repeats share memory.
    return lines


def _refuse_file(source: Source, message: str, help: str) -> None:
    raise InvalidFileError(source.name, Finding(RuleName.SYNTAX.value, "error", message, help=help))
