"""Reads the text of a schedule file."""

import re

from mrsbe_cli.files.source import Origin, Source
from mrsbe_cli.parse import identify, keywords
from mrsbe_cli.schedule.plan import Plan, Routes
from mrsbe_cli.schedule.read.clean import text_of
from mrsbe_cli.schedule.read.finish import TEXT_FORM
from mrsbe_cli.schedule.read.hashes import without_hashes_in_cells
from mrsbe_cli.schedule.read.lines import Text, refusal

Schedule = Origin | Routes


def is_instance(head: bytes) -> bool:
    without_rows = re.sub(rb"(?m)^\d[^\r\n]*+", b"", head[:4000])
    signs = identify.instance_signs(identify.content_lines(without_rows))
    return keywords.NODE in signs


def schedule_text(source: Source) -> Text:
    """Prepare a file for the readers. Raises InvalidFileError if it is of another kind."""
    _refuse_other_files(source)
    return text_of(without_hashes_in_cells(_raw_lines(source)))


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
