"""The text that a schedule reader passed over, and the numbers in it.

Each reader hands over whatever it does not use: logs, comments and other JSON keys. Beside routes
without times these may be the times, and then "valid" would be about some other schedule.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

_CLOCK = r"(?:\d{4}-\d\d-\d\d[T ])?\d++:\d++:\d++(?:[.,]\d++)?"
_NUMBER = r"(\d++(?:\.\d*+)?(?:[eE][-+]?\d++)?)(?:m?s|sec|min)?(?!\w|[-.]\w)"
# A hash, an id or a version is one word, whatever digits it has.
_TOKEN = re.compile(rf"({_CLOCK})|{_NUMBER}|(\w++(?:[-.]\w++)*+)")


class Run(NamedTuple):
    """Numbers with no new word between them, and the words that stand before them."""

    words: tuple[str, ...]
    values: list[float]


class Record(NamedTuple):
    """The numbers of one line, or of one JSON object or array."""

    line: int
    heading: tuple[str, ...]
    runs: list[Run]
    suffix: int | None
    """The digits at the end of its last name, as in `start_25`."""
    is_on_step: bool
    values: list[float]


class Leftovers:
    """Keeps unused text. It is taken apart only if the routes turn out to have no times."""

    def __init__(self) -> None:
        self._texts: list[tuple[int, str, bool]] = []

    def add_text(self, text: str, line: int, is_on_step: bool = False) -> None:
        self._texts.append((line, text, is_on_step))

    def add_json(self, key: str, value: object, line: int, is_on_step: bool = False) -> None:
        """Spell a JSON value as lines of a log: one for each array and object, behind its keys."""
        pending = [(key, value, line)]
        while pending:
            path, item, line = pending.pop()
            line, plain, nested = getattr(item, "line", line), [], []
            members = [("", one) for one in (item if isinstance(item, list) else [item])]
            members = list(item.items()) if isinstance(item, dict) else members
            # Keys such as "25" or "start_25" make each member an entry by itself.
            are_entries = 2 * sum(name[-1:].isdigit() for name, _ in members) > len(members)
            for name, one in members:
                if isinstance(one, dict | list) or (are_entries and len(members) > 1):
                    nested.append((f"{path[-200:]} {name}", one, line))
                elif isinstance(one, str) and re.search(r"\d", one):
                    plain.append(f"{name} {one}")
            if plain:
                self.add_text(" ".join([path, *plain]), line, is_on_step)
            pending += reversed(nested)

    def records(self) -> Iterator[Record]:
        """Give the lines that have numbers. One without is the heading of those right below it."""
        heading, previous = tuple[str, ...](), 0
        for line, text, is_on_step in sorted(self._texts, key=lambda entry: entry[0]):
            runs, words, suffix = _take_apart(text)
            if line > previous + 2:
                heading = ()
            if runs:
                values = [value for run in runs for value in run.values]
                yield Record(line, heading, runs, suffix, is_on_step, values)
            elif words:
                heading = words
            previous = line


def _seconds(clock: str) -> float:
    hours, minutes, seconds = map(float, re.split("[T :]", clock.replace(",", "."))[-3:])
    return 3600 * hours + 60 * minutes + seconds


def _take_apart(text: str) -> tuple[list[Run], tuple[str, ...], int | None]:
    runs, words, suffix = list[Run](), tuple[str, ...](), None
    for clock, number, word in _TOKEN.findall(text):
        if word and not word[0].isdigit() and not word.startswith("np."):
            name = word.rstrip("0123456789")
            suffix = int(word[len(name) :][:20]) if name != word else suffix
            words = (*words[-7:], name.rstrip("_"))
        elif clock or number:
            if not runs or (words and words != runs[-1].words[-len(words) :]):
                runs.append(Run(words, []))
            runs[-1].values.append(float(number) if number else _seconds(clock))
            words = ()
    return runs, words, suffix
