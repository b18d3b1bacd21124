"""Reads a schedule file; the author's text form is read here."""

import re
from collections.abc import Iterable

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.findings import Fault, Finding
from mrsbe_cli.read import keywords
from mrsbe_cli.read.forms import Forms
from mrsbe_cli.read.identify import content_lines, marks
from mrsbe_cli.read.source import Source
from mrsbe_cli.read.words import BadLine, check_width, refuse_hidden_breaks, wholes
from mrsbe_cli.schedule.plan import Plan, Route, Step


def read_plan(source: Source, max_findings: int | None) -> Plan:
    plan = Plan(source.name, max_findings)
    problem = None
    if not source.head.strip():
        problem = "the file is empty"
    elif b"\0" in source.head or source.head.startswith(b"%PDF-"):
        problem = "this is a binary file, not a schedule"
    elif keywords.NODE in marks(content_lines(source.head[:1000])):
        problem = "this is an instance, not a schedule"
    elif re.match(rb"\s*(\{|\[\s*[\[{\]])", source.head):
        from mrsbe_cli.schedule.json_form import read_json

        read_json(plan, "\n".join(text for _, text in source.lines()))
    else:
        _read_lines(plan, source.lines())
        if not plan.routes:
            problem = "the file has no `Robot:` line, so it is not a schedule"
    if problem:
        help = "a schedule has a line `Robot: 0`, then lines `node : start time`"
        raise InvalidFileError(source.name, Finding("syntax", "error", problem, help=help))
    return plan


def _read_lines(plan: Plan, lines: Iterable[tuple[int, str]]) -> None:
    eof_line = None
    for line, text in lines:
        content = text.lstrip("\ufeff").partition("#")[0].strip()
        found = keywords.match_keyword(content) if content else None
        keyword = found and found.keyword
        if not content or keyword == keywords.COMMENT:
            continue
        if keyword == keywords.EOF and not (found and found.value):
            eof_line = line
            continue
        if eof_line:
            plan.faults.add("syntax", Fault("the file goes on after EOF", eof_line), kind="eof")
            eof_line = None
        try:
            if found and keyword == keywords.ROBOT:
                _read_robot(plan, found, line)
            elif plan.routes or re.fullmatch(r"[0-9.\s:]+", content):
                _read_step(plan, content, line)
        except BadLine as bad:
            plan.faults.add_bad_line("syntax", "", bad, line, text)


def _read_robot(plan: Plan, found: keywords.KeywordLine, line: int) -> None:
    value = found.value.removesuffix(":").strip()
    if not plan.routes and not found.has_colon and not value[:1].isdigit():
        return  # A title, such as `Robot schedule for the left wing`.
    plan.routes.append(Route(None, line, []))
    check_width(["Robot:", *value.split()], 2, "a robot line", "Robot: 0")
    plan.routes[-1] = Route(wholes([value], Forms(), line, -1)[0], line, [])


def _read_step(plan: Plan, content: str, line: int) -> None:
    if not plan.routes:
        plan.routes.append(Route(None, line, []))
        help = "put a line such as `Robot: 0` above this one"
        plan.faults.add("syntax", Fault("this step stands under no `Robot:` line", line, (), help))
    words = content.replace(":", " ", 1).split()
    if words and words[0].isalpha() and words[0][0] in "Rr" and len(plan.routes) < 100:
        plan.routes.append(Route(None, line, []))
        raise BadLine("robot", "this is not a robot line", help="write it as in `Robot: 0`")
    steps = plan.routes[-1].steps
    steps.append(None)
    refuse_hidden_breaks(content)
    if len(words) != 2:
        message = f"a step has a node and a start time, but this line has {len(words):,} fields"
        raise BadLine("width", message, help="write `node : start time`")
    [node], [start] = wholes(words[:1], Forms(), line), wholes(words[1:], Forms(), line, -1)
    steps[-1] = Step(node, start, line)
