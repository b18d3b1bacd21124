"""The lines of a schedule file, and what can be told of each by itself."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.findings import Fault, Finding
from mrsbe_cli.parse import keywords
from mrsbe_cli.parse.cells import error_value
from mrsbe_cli.schedule.plan import Plan
from mrsbe_cli.schedule.read.numbers import is_number, note_claim

LAYOUT = "a schedule has a line `Robot: 0`, then lines `node : start time`"


class Line(NamedTuple):
    number: int
    text: str
    content: str
    """Without its comment, quotes and brackets."""
    is_eof: bool = False

    @property
    def labels(self) -> list[str]:
        """Its words, if it is a list."""
        return self.content.replace(",", " ").replace(";", " ").split()


def lines_with_content(plan: Plan, texts: Iterable[str]) -> list[Line]:
    lines: list[Line] = []
    for number, text in enumerate(texts, 1):
        content = text.lstrip("\ufeff")
        if "#" in content and not error_value(content):
            content = re.sub(r"(?i)^(\W*robot\s*:?\s*)#(?=\s*\d)", r"\1 ", content)
            content, _, comment = content.partition("#")
            if not content.strip():
                note_claim(plan, comment, number)
        content = re.sub(r"[\"'()\[\]]", " ", content).strip().rstrip(",; ")
        found = keywords.match_keyword(content) if content and not content[0].isdigit() else None
        is_eof = bool(found and found.keyword == keywords.EOF and not found.value)
        if is_eof and lines and lines[-1].is_eof:
            lines.pop()
        if content and not (found and found.keyword == keywords.COMMENT):
            lines.append(Line(number, text, content, is_eof))
    return lines


def body_of(plan: Plan, lines: Sequence[Line], first: int, last: int) -> list[Line]:
    """The lines from `first` to `last`. Those around them are a log, which may state a makespan."""
    for line in (*lines[:first], *lines[last + 1 :]):
        note_claim(plan, line.text, line.number)
    for line in lines[:last]:
        if line.is_eof:
            plan.faults.add("syntax", Fault("the file goes on after EOF", line.number), kind="eof")
    return [line for line in lines[first : last + 1] if not line.is_eof]


def step_words(content: str) -> list[str]:
    """A comma separates only where nothing else does, since it may be a decimal comma."""
    words = content.replace(":", " ", 1).split()
    if ":" not in content and (len(words) != 2 or words[0][-1] in ",;" or words[1][0] in ",;"):
        return re.split(r"\s*;\s*" if ";" in content else r"\s*,\s*|\s+", content)
    return words


def is_step(line: Line) -> bool:
    """`5 : soon` is a faulty step, but `3 solutions` and `12:30:01` are not steps."""
    if line.content[:1].isalpha():
        return False
    words = step_words(line.content)
    if len(words) != 2 or not is_number(words[0]) or ":" in words[1]:
        return False
    return is_number(words[1]) or bool(re.search(r"[:,;]", line.content))


def is_list(line: Line, least: int = 1) -> bool:
    """A long list may have one typo."""
    if not line.content[:1].isdigit():
        return False
    words = line.labels
    others = sum(not re.fullmatch(r"\d+(\.0*)?|\d(\.\d*)?[eE]\+\d+", word) for word in words)
    return len(words) >= least and others <= (len(words) > 3 and ":" not in line.content)


def refusal(
    plan: Plan, message: str, line: Line | None = None, help: str = LAYOUT
) -> InvalidFileError:
    finding = Finding("syntax", "error", message, help=help)
    if line:
        spans = ((0, len(line.text)),)
        finding = finding._replace(line=line.number, column=1, source=line.text, spans=spans)
    return InvalidFileError(plan.path, finding)
