"""Tells which layout a schedule has, and reads it."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

from mrsbe_cli.check.collect import Fetch, no_lines
from mrsbe_cli.files.source import Origin, Source
from mrsbe_cli.parse import identify, keywords
from mrsbe_cli.schedule.plan import Plan, Routes
from mrsbe_cli.schedule.read import blocks, from_json, lists, table
from mrsbe_cli.schedule.read.lines import LAYOUT, is_step, lines_with_content, refusal
from mrsbe_cli.schedule.read.memory import plan_from_memory

Schedule = Origin | Routes


@contextmanager
def open_plan(schedule: Schedule, max_findings: int | None = None) -> Iterator[tuple[Plan, Fetch]]:
    """Raises InvalidFileError if one fault keeps the whole from being read."""
    if isinstance(schedule, str | os.PathLike) or hasattr(schedule, "read"):
        with Source(cast(Origin, schedule)) as source:
            yield _read_plan(source, max_findings), source.fetch
    else:
        yield plan_from_memory(schedule, max_findings), no_lines


def is_instance(head: bytes) -> bool:
    signs = identify.instance_signs(identify.content_lines(head[:4000]))
    return keywords.NODE in signs


def _read_plan(source: Source, max_findings: int | None) -> Plan:
    plan = Plan(source.name, max_findings)
    if not source.head.strip():
        raise refusal(plan, identify.EMPTY)
    kind = identify.foreign_kind(source.head) or (b"\0" in source.head and identify.BINARY)
    if kind:
        raise refusal(
            plan, f"this is {kind}, not a schedule", None, identify.help_for(kind, LAYOUT)
        )
    if is_instance(source.head):
        raise refusal(plan, "this is an instance, not a schedule")
    texts: list[str] = []
    for number, text in source.lines(allow_json=True):
        if text.startswith(("<", ">", "|")):
            identify.refuse_merge_conflict(plan.path, text, number, True)
        texts.append(texts[-1] if texts and text == texts[-1] else text)
    if any(re.search(from_json.OWN_KEYS, text) for text in texts if '"' in text):
        from_json.read_json(plan, "\n".join(texts))
        return plan
    lines = lines_with_content(plan, texts)
    if any(map(blocks.is_heading, lines)):
        blocks.read_blocks(plan, lines)
    elif header := table.find_header(lines):
        table.read_table(plan, lines, header)
    elif len(split := blocks.split_headings(lines)) > len(lines):
        blocks.read_blocks(plan, split)
    elif re.match(rb"\s*(\{|\[\s*[\[{\]])", source.head):
        from_json.read_json(plan, "\n".join(texts))
    elif lists.has_routes(lines) or not any(":" in x.content and is_step(x) for x in lines):
        lists.read_lists(plan, lines)
    else:
        blocks.read_blocks(plan, lines)
    return plan
