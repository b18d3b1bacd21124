"""Tells which layout a schedule has, and reads it."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

from mrsbe_cli.files.source import Origin, Source
from mrsbe_cli.parse import identify, keywords
from mrsbe_cli.parse.excerpts import Fetch, no_lines
from mrsbe_cli.schedule.plan import Plan, Routes
from mrsbe_cli.schedule.read.account import TEXT_FORM, refuse_named_times
from mrsbe_cli.schedule.read.choice import only_schedule
from mrsbe_cli.schedule.read.clean import text_of
from mrsbe_cli.schedule.read.hashes import without_hashes_in_cells
from mrsbe_cli.schedule.read.lines import refusal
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
    _refuse_other_files(source)
    text = text_of(without_hashes_in_cells(_raw_lines(source)))
    plan = only_schedule(text, lambda: Plan(source.name, max_findings))
    refuse_named_times(plan)
    return plan


def _refuse_other_files(source: Source) -> None:
    plan = Plan(source.name)
    if not source.head.strip():
        raise refusal(plan, identify.EMPTY)
    kind = identify.foreign_kind(source.head) or (b"\0" in source.head and identify.BINARY)
    if kind:
        help = identify.HELP.get(kind, TEXT_FORM)
        raise refusal(plan, f"this is {kind}, not a schedule", None, help)
    if is_instance(source.head):
        raise refusal(plan, "this is an instance, not a schedule")


def _raw_lines(source: Source) -> list[str]:
    lines: list[str] = []
    for number, line in source.lines(allow_json=True):
        if line.startswith(("<", ">", "|")):
            identify.refuse_merge_conflict(source.name, line, number, True)
        is_repeat = lines and line == lines[-1]
        lines.append(lines[-1] if is_repeat else line)  # Equal lines share their memory.
    return lines
