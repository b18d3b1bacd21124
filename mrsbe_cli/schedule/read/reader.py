"""Tells which layout a schedule has, and reads it."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

from mrsbe_cli.files.source import Origin, Source
from mrsbe_cli.findings.finding import Fault
from mrsbe_cli.parse import identify, keywords
from mrsbe_cli.parse.excerpts import Fetch, no_lines
from mrsbe_cli.schedule.plan import Plan, Routes
from mrsbe_cli.schedule.read import blocks, from_json, lists, table
from mrsbe_cli.schedule.read.account import JSON_FORM, TABLE_FORM, TEXT_FORM, settle
from mrsbe_cli.schedule.read.lines import Line, is_step, lines_with_content, refusal
from mrsbe_cli.schedule.read.memory import plan_from_memory

Schedule = Origin | Routes


@contextmanager
def open_plan(schedule: Schedule, max_findings: int | None = None) -> Iterator[tuple[Plan, Fetch]]:
    """Read a schedule. Raises InvalidFileError if one fault keeps it from being read."""
    if isinstance(schedule, str | os.PathLike) or hasattr(schedule, "read"):
        with Source(cast(Origin, schedule)) as source:
            yield _read_plan(source, max_findings), source.fetch
    else:
        yield plan_from_memory(schedule, max_findings), no_lines


def is_instance(head: bytes) -> bool:
    without_rows = re.sub(rb"(?m)^\d[^\r\n]*+", b"", head[:4000])
    signs = identify.instance_signs(identify.content_lines(without_rows))
    return keywords.NODE in signs


def _read_plan(source: Source, max_findings: int | None) -> Plan:
    plan = Plan(source.name, max_findings)
    if not source.head.strip():
        raise refusal(plan, identify.EMPTY)
    kind = identify.foreign_kind(source.head) or (b"\0" in source.head and identify.BINARY)
    if kind:
        raise refusal(
            plan, f"this is {kind}, not a schedule", None, identify.help_for(kind, TEXT_FORM)
        )
    if is_instance(source.head):
        raise refusal(plan, "this is an instance, not a schedule")
    texts: list[str] = []
    for number, text in source.lines(allow_json=True):
        if text.startswith(("<", ">", "|")):
            identify.refuse_merge_conflict(plan.path, text, number, True)
        texts.append(texts[-1] if texts and text == texts[-1] else text)
    form = _read_texts(plan, texts)
    # JSON is one value, which cannot be cut at a line.
    if form == JSON_FORM or (second := _second_schedule(plan)) is None:
        return plan
    # The first is read again by itself, so that what stands between the two counts as its log.
    plan = Plan(source.name, max_findings)
    _read_texts(plan, texts[: second - 1])
    fault = Fault("a second schedule starts here", second, (), "keep one schedule in a file")
    plan.faults.add("route", fault)
    return plan


def _read_texts(plan: Plan, texts: list[str]) -> str:
    """Read the lines in the layout that they fit, and return the help for that layout."""
    text = "\n".join(texts) if any('"' in text for text in texts) else ""
    if re.search(from_json.OWN_KEYS, text):
        from_json.read_json(plan, text)
        settle(plan, JSON_FORM)
        return JSON_FORM
    lines = lines_with_content(plan, texts)
    form = TEXT_FORM
    if (records := re.search(from_json.RECORDS, text)) and not _has_routes_besides_json(lines):
        from_json.read_records(plan, text, records.start())
        form = JSON_FORM
    elif any(map(blocks.is_heading, lines)):
        blocks.read_blocks(plan, lines)
    elif header := table.find_header(lines):
        table.read_table(plan, lines, header)
        form = TABLE_FORM
    elif len(split := blocks.split_headings(lines)) > len(lines):
        blocks.read_blocks(plan, split)
    elif re.match(r"\s*(\{|\[\s*[\[{\]])", "\n".join(texts[:100])):
        from_json.read_json(plan, "\n".join(texts))
        form = JSON_FORM
    elif commented := table.with_commented_header(lines, texts):
        table.read_table(plan, *commented)
        form = TABLE_FORM
    elif respelled := blocks.with_robot_headings(lines):
        blocks.read_blocks(plan, respelled)
        blocks.number_by_starts(plan)
    elif lists.has_routes(lines) or not any(":" in x.content and is_step(x) for x in lines):
        lists.read_lists(plan, lines)
    else:
        blocks.read_blocks(plan, lines)
    settle(plan, form)
    return form


def _has_routes_besides_json(lines: list[Line]) -> bool:
    """Whether the records are only part of a log. A line `"robot": 0,` is no heading."""
    others = [line for line in lines if not re.match(from_json.MEMBER_LINE, line.text)]
    return (
        any(map(blocks.is_heading, others))
        or bool(table.find_header(others))
        or len(blocks.split_headings(others)) > len(others)
        or lists.has_routes(others)
    )


def _second_schedule(plan: Plan) -> int | None:
    """The line from which all the robots get a route again, if there is one."""
    routes = [route for route in plan.routes if route.robot is not None]
    robots = [route.robot for route in routes]
    size = len(set(robots))
    if size < 2 or len(robots) < 2 * size or robots[:size] != robots[size : 2 * size]:
        return None
    return routes[size].line
