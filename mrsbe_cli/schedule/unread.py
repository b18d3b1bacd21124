"""What the reader of a schedule passed over. It is counted, and nothing asks what it means."""

import re
from collections import Counter
from collections.abc import Collection
from itertools import groupby

from mrsbe_cli.findings.fault import Fault, either
from mrsbe_cli.text import count, listing, quoted, span

# A word ends at every sign but a decimal point, so that `0,150,2500` is three.
_WORD_WITH_A_DIGIT = re.compile(r"\d++(?:\.\d++)?(?:[eE][-+]\d++)?[^\W_]*+")
_has_text = re.compile(r"[^\W_]").search


class Unread:
    """The parts of a schedule file that were not read."""

    def __init__(self) -> None:
        self.lines: set[int] = set()
        """Every line with such text."""
        self.log: set[int] = set()
        """The lines above a timed schedule. Like comments and fields, they are not counted."""
        self.comments: set[int] = set()
        self.fields: dict[str, None] = {}
        """The further fields of steps that have a start."""
        self.words_by_line: Counter[int] = Counter()
        self.words_by_key: Counter[str] = Counter()
        """For each JSON key or column, how many of its words have a digit."""
        self._first_line: int | None = None

    def add_text(self, text: str, line: int, is_log: bool = False) -> None:
        if _has_text(text):
            self.lines.add(line)
            if is_log:
                self.log.add(line)
            else:
                self.words_by_line[line] += self._count(text, line)

    def add_comment(self, line: int) -> None:
        self.lines.add(line)
        self.comments.add(line)

    def add_key(self, name: str, text: str, lines: range) -> None:
        self.lines.update(lines)
        self.words_by_key[name] += self._count(text, lines.start)

    def _count(self, text: str, line: int) -> int:
        words = _WORD_WITH_A_DIGIT.subn("", text)[1]
        if words:
            self._first_line = min(self._first_line or line, line)
        return words

    def fault(self, tasks: int, form: str) -> Fault | None:
        """Object if enough words hold a digit to give each task a time."""
        words = self.words_by_line.total() + self.words_by_key.total()
        if words < max(tasks, 1):
            return None
        places = [lines_in_words(+self.words_by_line), _names("under", +self.words_by_key)]
        message = (
            f"{count(words, 'word')} with digits {'was' if words == 1 else 'were'} not read, "
            f"{' and '.join(filter(None, places))}; any times or routes there were not checked"
        )
        help = either(
            f"if they are times or routes, keep one schedule in the file, and {form}",
            "if they are only a log, add `--ignore unused-numbers`",
        )
        return Fault(message, self._first_line, (), help)

    def describe(self) -> str:
        """Name all that was passed over."""
        parts = [
            self.log and f"the text above the schedule, {lines_in_words(self.log)}",
            self.words_by_line and f"the text {lines_in_words(self.words_by_line)}",
            self.comments and count(len(self.comments), "comment"),
            _names("the values under", self.words_by_key),
            _names("each step's", self.fields),
        ]
        return "; ".join(part for part in parts if isinstance(part, str) and part)


def _names(lead: str, names: Collection[str]) -> str:
    return f"{lead} {listing(map(quoted, names), len(names), 4)}" if names else ""


def lines_in_words(lines: Collection[int]) -> str:
    """Say where some lines are, as `on lines 1 to 4, 9`."""
    runs = [
        [line for _, line in run]
        for _, run in groupby(enumerate(sorted(lines)), lambda item: item[1] - item[0])
    ]
    spans = listing((span(run[0], run[-1]) for run in runs), len(runs), 4)
    return f"on line{'s' if len(lines) > 1 else ''} {spans}" if lines else ""
