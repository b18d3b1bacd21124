"""The lines of a schedule file, and what can be told of each by itself."""

import re
from collections.abc import Callable, Iterable, Sequence
from enum import IntEnum
from itertools import accumulate
from typing import NamedTuple

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.findings.finding import Fault, Finding
from mrsbe_cli.parse import keywords
from mrsbe_cli.parse.cells import error_value
from mrsbe_cli.parse.words import BadLine
from mrsbe_cli.schedule.plan import Plan
from mrsbe_cli.schedule.read.account import TEXT_FORM
from mrsbe_cli.schedule.read.numbers import is_number, note_claim, pass_over, read_label

_PLAIN_STEP = re.compile(r"[0-9]++ : [0-9]++")
_NUMPY = r"\b(?:np|numpy)\.(?:u?int|float)\w{0,4}\(|\barray\(|, *dtype=\w+"
_DECORATION = rf"{_NUMPY}|[\"'()\[\]]"
_IN_ARRAY = r"[\d\s,.e+)]++"
ARROW = r"-{1,2}>|={1,2}>|[→⟶➔➜⇒]"
_NUMBER_SIGN = r"(?i)^(\W*+(?:robot\s*+:?|route[a-z ]{0,30}+)\s*+)#(?=\s*\d)"


class Line(NamedTuple):
    """A line of a schedule file that is not blank or a comment."""

    number: int
    text: str
    content: str
    """Without its comment, quotes and brackets."""
    is_eof: bool = False
    wraps: tuple[tuple[int, int], ...] = ()
    """For each line that continues it, how many labels are left from there on, and its number."""

    @property
    def labels(self) -> list[str]:
        """The line's words, taken as a list."""
        return self.content.replace(",", " ").replace(";", " ").split()


class Evidence(IntEnum):
    """What a reader has seen, from what any log may hold up to what only a schedule does."""

    NUMBERS, NAMED_FIELDS, ROUTES, STEPS, DOCUMENT = range(5)


class Bid(NamedTuple):
    """A reader's offer to read a file. Of equal evidence, that on more `lines` wins."""

    evidence: Evidence
    lines: int
    form: str
    read: Callable[[Plan], None]


class Text(NamedTuple):
    """A schedule file: all its lines as they are, and those that have content."""

    raw: list[str]
    lines: list[Line]


def lines_with_content(plan: Plan, texts: Iterable[str]) -> list[Line]:
    """The lines that are neither blank nor comments. The comments go to the plan's leftovers."""
    lines: list[Line] = []
    for number, text in enumerate(texts, 1):
        if _PLAIN_STEP.fullmatch(text):
            lines.append(Line(number, text, text))
            continue
        content = _without_comment(plan, text.lstrip("\ufeff"), number)
        content = re.sub(_DECORATION, " ", content).strip().rstrip(",; ")
        found = keywords.match_keyword(content) if content and not content[0].isdigit() else None
        is_eof = bool(found and found.keyword == keywords.EOF and not found.value)
        if is_eof and lines and lines[-1].is_eof:
            lines.pop()
        if found and found.keyword == keywords.COMMENT:
            plan.leftovers.add_text(found.value, number)
        elif content:
            lines.append(Line(number, text, _without_arrows(content), is_eof))
    return _with_arrays_joined(lines) if any("[" in line.text for line in lines) else lines


def _with_arrays_joined(lines: list[Line]) -> list[Line]:
    """Make one line of an array of numbers that is printed on several."""
    joined, opened = list[Line](), None
    for line in lines:
        bare = re.sub(_NUMPY, "", line.text.partition("#")[0] or line.text)
        if opened is not None and (rest := re.fullmatch(rf"{_IN_ARRAY}(\].*)?", bare)):
            if rest[1]:
                first, *others = parts = [*joined[opened:], line]
                left = accumulate(len(part.labels) for part in reversed(others))
                wraps = tuple(zip(left, (part.number for part in reversed(others)), strict=True))
                line = first._replace(content=" ".join(p.content for p in parts), wraps=wraps)
                del joined[opened:]
                opened = None
        else:
            opened = len(joined) if re.search(rf"\[{_IN_ARRAY}$", bare) else None
        joined.append(line)
    return joined


def _without_comment(plan: Plan, text: str, number: int) -> str:
    if "#" not in text or error_value(text):
        return text
    content, _, comment = re.sub(_NUMBER_SIGN, r"\1 ", text).partition("#")
    if content.strip():
        plan.leftovers.add_text(comment, number, is_on_step=content.strip(" \t,;").isdigit())
    else:
        pass_over(plan, comment, number)
    return content


def _without_arrows(content: str) -> str:
    """Make a list of `0 -> 5 -> 1`. One arrow, as in `300 -> 253`, may be a log's."""
    spaced, arrows = re.subn(ARROW, " ", content)
    if arrows != 1:
        return spaced
    ends = re.findall(r"\d{1,20}", content)[-2:]
    is_idle_robot = len(ends) == 2 and int(ends[1]) == int(ends[0]) + 1
    return spaced if is_idle_robot else content


def body_of(plan: Plan, lines: Sequence[Line], first: int, last: int) -> list[Line]:
    """The lines from `first` to `last`. Those around them are a log, and are passed over."""
    for line in (*lines[:first], *lines[last + 1 :]):
        note_claim(plan, line.text, line.number)
        plan.leftovers.add_text(line.content, line.number)
    for line in lines[:last]:
        if line.is_eof:
            plan.faults.add("syntax", Fault("the file goes on after EOF", line.number), kind="eof")
    return [line for line in lines[first : last + 1] if not line.is_eof]


def step_words(content: str) -> list[str]:
    """Split a step into words. A comma may be decimal, so it separates only as a last resort."""
    words = content.replace(":", " ", 1).split()
    if ":" not in content and (len(words) != 2 or words[0][-1] in ",;" or words[1][0] in ",;"):
        return re.split(" ?; ?" if ";" in content else " ?, ?| ", " ".join(words))
    return words


def is_step(line: Line) -> bool:
    """Whether a line is a step, be it faulty as `5 : soon`. `12:30:01` is not one."""
    if line.content[:1].isalpha():
        return False
    words = step_words(line.content)
    if len(words) != 2 or not is_number(words[0]) or ":" in words[1]:
        return False
    return is_number(words[1]) or bool(re.search(r"[:,;]", line.content))


def is_list(line: Line, least: int = 1) -> bool:
    """Whether a line is a list of at least so many labels. A long one may have one typo."""
    if not line.content[:1].isdigit():
        return False
    words = line.labels
    others = sum(not re.fullmatch(r"\d+(\.0*)?|\d(\.\d*)?[eE]\+\d+", word) for word in words)
    typos_allowed = 1 if len(words) > 3 and ":" not in line.content else 0
    return len(words) >= least and others <= typos_allowed


def is_route(words: Sequence[str], any_start: bool = False) -> bool:
    """Whether labels run from some robot's start to its terminal."""
    try:
        first, last = read_label(words[0]), read_label(words[-1])
    except BadLine:
        return False
    return last == first + 1 and (any_start or first % 2 == 0)


def refusal(
    plan: Plan, message: str, line: Line | None = None, help: str = TEXT_FORM
) -> InvalidFileError:
    finding = Finding("syntax", "error", message, help=help)
    if line:
        spans = ((0, len(line.text)),)
        finding = finding._replace(line=line.number, column=1, source=line.text, spans=spans)
    return InvalidFileError(plan.path, finding)


def unknown_layout(plan: Plan, lines: Sequence[Line]) -> InvalidFileError:
    """The refusal of a file that fits no layout, at the first line that looks like a route."""
    for least in (4, 2):
        for line in lines:
            if len(re.findall(r"\d[\d.]*", line.content)) >= least:
                message = "this line looks like a route, but its layout is not one that is read"
                return refusal(plan, message, line, f"{TEXT_FORM}; or `Robot 0: 0 4 5 1`")
    return refusal(plan, "the file has no route, so it is not a schedule")
