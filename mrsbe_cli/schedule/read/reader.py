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
from mrsbe_cli.schedule.read.account import JSON_FORM, TEXT_FORM, settle
from mrsbe_cli.schedule.read.lines import Text, lines_with_content, refusal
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
    """Read the lines in the layout that has the best evidence, and return that layout's help."""
    text = Text(texts, lines_with_content(plan, texts))
    bids = [*blocks.bids(text), *from_json.bids(text), *lists.bids(text), *table.bids(text)]
    best = max(bids, key=lambda bid: (bid.evidence, bid.lines))
    best.read(plan)
    settle(plan, best.form)
    return best.form


def _second_schedule(plan: Plan) -> int | None:
    """The line from which all the robots get a route again, if there is one."""
    routes = [route for route in plan.routes if route.robot is not None]
    robots = [route.robot for route in routes]
    size = len(set(robots))
    if size < 2 or len(robots) < 2 * size or robots[:size] != robots[size : 2 * size]:
        return None
    return routes[size].line
