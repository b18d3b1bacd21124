"""All that the reader of a schedule passed over: logs, comments and other JSON keys.

Beside routes without times the solver's times may be among it. Nothing here asks what it means.
"""

import re
from collections.abc import Container, Iterator
from functools import cached_property
from typing import NamedTuple

from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.text import count, listing, span

# A word ends at every sign but a decimal point, so that `0,150,2500` is three.
_WORD_WITH_A_DIGIT = re.compile(r"\d++(?:\.\d++)?(?:[eE][-+]\d++)?[^\W_]*+")


class Passage(NamedTuple):
    """Unread text, and the lines that it stands on."""

    line: int
    last_line: int
    text: str


class Member(NamedTuple):
    """An unread key of a JSON object, with its value."""

    line: int
    last_line: int
    key: str
    value: object
    is_in_route: bool

    @property
    def text(self) -> str:
        return " ".join([self.key, *_words_in(self.value)])


def _words_in(value: object) -> Iterator[str]:
    """Give the keys and values of decoded JSON, whose numbers are strings, at any depth."""
    pending = [value]
    while pending:
        item = pending.pop()
        if isinstance(item, dict):
            pending += [*item, *item.values()]
        elif isinstance(item, list):
            pending += item
        elif isinstance(item, str):
            yield item


class Unread:
    """Keeps what a reader hands over. It is looked at only if the routes have no times."""

    def __init__(self) -> None:
        self.passages: list[Passage] = []
        self.members: list[Member] = []

    def add_text(self, text: str, line: int, last_line: int | None = None) -> None:
        self.passages.append(Passage(line, last_line or line, text))

    def forget(self, lines: Container[int]) -> None:
        """Take back the text of some lines, which another reader has read after all."""
        self.passages = [passage for passage in self.passages if passage.line not in lines]

    @cached_property
    def _numbers(self) -> list[tuple[int, int, int]]:
        """Each first and last line that has words with a digit, and how many it has."""
        parts: list[Passage | Member] = [*self.passages, *self.members]
        counted = ((p.line, p.last_line, _WORD_WITH_A_DIGIT.subn("", p.text)[1]) for p in parts)
        return sorted(entry for entry in counted if entry[2])

    def warning(self, tasks: int, form: str) -> Fault | None:
        """Warn if enough words hold a digit to give each task a time. `form` is a timed layout."""
        words = sum(total for _, _, total in self._numbers)
        if words < max(tasks, 1):
            return None
        stretches = self._stretches()
        is_one_line = len(stretches) == 1 and stretches[0][0] == stretches[0][1]
        lines = listing((span(*stretch) for stretch in stretches), len(stretches), 4)
        message = (
            f"{count(words, 'word')} with digits, on line{'' if is_one_line else 's'} {lines}, "
            f"{'was' if words == 1 else 'were'} not read; any times there were not checked"
        )
        return Fault(message, stretches[0][0], (), f"for start times, {form}")

    def _stretches(self) -> list[tuple[int, int]]:
        """Join the lines with unread numbers where they follow one another."""
        stretches: list[tuple[int, int]] = []
        for first, last, _ in self._numbers:
            if stretches and first <= stretches[-1][1] + 1:
                stretches[-1] = stretches[-1][0], max(stretches[-1][1], last)
            else:
                stretches.append((first, last))
        return stretches
