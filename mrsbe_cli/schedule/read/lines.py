"""A schedule's text as the readers see it, and the kinds of line in it."""

import re
from bisect import bisect_left
from collections.abc import Callable, Sequence
from enum import IntEnum
from operator import itemgetter
from typing import NamedTuple

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse.bad_line import BadLine
from mrsbe_cli.schedule.plan import Plan, owner_of
from mrsbe_cli.schedule.read.finish import TEXT_FORM
from mrsbe_cli.schedule.read.numbers import is_number, read_label

_is_label = re.compile(r"\d+(\.0*)?|\d(\.\d*)?[eE]\+\d+").fullmatch


class Line(NamedTuple):
    """A line of a schedule file that is not blank or a comment."""

    number: int
    text: str
    content: str
    """Without its comment, quotes and brackets."""
    is_eof: bool = False
    label_lines: tuple[int, ...] = ()
    """If further lines continue it, the number of the line that each label stands on."""

    @property
    def labels(self) -> list[str]:
        """The line's words, taken as a list."""
        return self.content.replace(",", " ").replace(";", " ").split()

    @property
    def last_number(self) -> int:
        return self.label_lines[-1] if self.label_lines else self.number

    @property
    def lines_of_labels(self) -> Sequence[int]:
        return self.label_lines or [self.number] * len(self.labels)

    def ending_in(self, content: str) -> "Line":
        """Cut off the line's first words, so that this content is left."""
        rest = self._replace(content=content)
        kept = len(rest.labels)
        return rest._replace(label_lines=self.label_lines[-kept:] if kept else ())


class Comment(NamedTuple):
    """The text behind a `#`, which no reader looks at."""

    number: int
    text: str
    may_claim: bool
    """Whether a makespan that it states counts. It does not behind other content."""


class Text(NamedTuple):
    """A schedule file, or its lines from number `first` up to `stop`."""

    raw: list[str]
    """All lines of the file."""
    lines: list[Line]
    comments: list[Comment]
    first: int
    stop: int

    def joined(self) -> str:
        return "\n".join(self.raw[self.first - 1 : self.stop - 1])

    def between(self, first: int, stop: int) -> "Text":
        lines, comments = (
            slice(*(bisect_left(entries, edge, key=itemgetter(0)) for edge in (first, stop)))
            for entries in (self.lines, self.comments)
        )
        return Text(self.raw, self.lines[lines], self.comments[comments], first, stop)

    def without(self, lines: range) -> list["Text"]:
        """Give the parts that are left without some lines, which may lie outside this text."""
        above = self.first, min(lines.start, self.stop)
        below = max(lines.stop, self.first), self.stop
        return [self.between(first, stop) for first, stop in (above, below) if first < stop]

    def around(self, lines: range) -> list["Text"]:
        """Give the parts above and below some lines."""
        return [self.between(self.first, lines.start), self.between(lines.stop, self.stop)]


class Evidence(IntEnum):
    """What a reader has seen, from what any log may hold up to what only a schedule does."""

    NUMBERS, NAMED_FIELDS, ROUTES, STEPS, DOCUMENT = range(5)


class LayoutMatch(NamedTuple):
    """A layout that a file may have. Of equal evidence, that on more `lines` wins."""

    evidence: Evidence
    lines: int
    form: str
    read: Callable[[Plan], None]
    is_json: bool = False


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
    if len(words) < least:
        return False
    typos_allowed = 1 if len(words) > 3 and ":" not in line.content else 0
    for word in words:
        if not word.isdecimal() and not _is_label(word):
            typos_allowed -= 1
    return typos_allowed >= 0


def is_route(words: Sequence[str], may_count_from_1: bool = False) -> bool:
    """Whether words are labels that run from some robot's start to its terminal."""
    try:
        first, last = read_label(words[0]), read_label(words[-1])
    except BadLine:
        return False
    shift = first % 2 if may_count_from_1 else 0
    return owner_of([first - shift, last - shift]) is not None


def refusal(
    plan: Plan, message: str, line: Line | None = None, help: str = TEXT_FORM
) -> InvalidFileError:
    finding = Finding(RuleName.SYNTAX.value, "error", message, help=help)
    if line:
        spans = ((0, len(line.text)),)
        finding = finding._replace(line=line.number, column=1, source=line.text, spans=spans)
    return InvalidFileError(plan.path, finding)
