"""Detects start times that stand beside bare routes in a form that is not read.

That takes a word such as `start_times` or `arrival`, followed by a number for each task or step and
by no other text. `start` and `time` count only inside a JSON route, or before `node time` pairs.
Whatever is less plain gets the warning `unused-numbers`, so a doubt here costs nothing.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mrsbe_cli.schedule.unread import Member, Passage, Unread

_PLAIN_WORDS = r"start[ _]?times|arrival[ _]?times?|arrivals?"
# A log may use these too, so they count only inside a route, or over `node time` pairs.
_EVERYDAY_WORDS = r"start[ _]?time|starts?|times?"
_WORD = f"(?i:{_PLAIN_WORDS}|{_EVERYDAY_WORDS})"
# The end of `solve time` or `time_limit` is no whole word. Nothing but numbers may follow it.
_WORD_OVER_NUMBERS = re.compile(rf"(?<![^\W\d] )\b({_WORD})\b([\W\d]*+)$")
_NAME_OF_A_ROW = r"[^\W\d][\w #]{0,30}+:"
_NUMBER = r"-?\d++(?:\.\d*+)?(?:[eE][-+]?\d++)?"
_may_have_a_word = re.compile("(?i)start|time|arrival").search

Numbers = list[float]
Labels = Sequence[Sequence[int]]
"""Some labels for each route."""


class NamedNumbers(NamedTuple):
    """The numbers under one use of a word, in the rows that the file has them in."""

    word: str
    line: int
    rows: list[Numbers]
    is_in_route: bool = False


def named_times(unread: Unread, routes: Labels, tasks: Labels) -> NamedNumbers | None:
    """Find a word for start times whose numbers fit the routes, and give its first use."""
    uses_by_word: dict[tuple[str, bool], list[NamedNumbers]] = {}
    for use in (*_in_text(sorted(unread.passages)), *_in_json(unread.members)):
        uses_by_word.setdefault((use.word.lower(), use.is_in_route), []).append(use)
    return next((uses[0] for uses in uses_by_word.values() if _fit(uses, routes, tasks)), None)


def _fit(uses: Sequence[NamedNumbers], routes: Labels, tasks: Labels) -> bool:
    rows = [row for use in uses for row in use.rows]
    numbers = [number for row in rows for number in row]
    is_plain = re.fullmatch(_PLAIN_WORDS, uses[0].word.lower()) is not None
    if len(numbers) <= len(routes):
        return False  # One number a robot is a total.
    if _are_pairs_by_label(rows, routes, tasks):
        labels, times = numbers[::2], numbers[1::2]
        return not _runs_one_way(labels) or (is_plain and not _runs_one_way(times))
    fitting = [lengths for lengths in _list_lengths(routes, tasks) if sum(lengths) == len(numbers)]
    if not fitting or uses[0].is_in_route:
        return bool(fitting)
    is_a_list_a_route = len(rows) > 1 and sorted(map(len, rows)) in fitting
    are_whole = all(number.is_integer() for number in numbers)
    is_one_list = len(uses) == 1 and are_whole and not _runs_one_way(numbers)
    return is_plain and (is_a_list_a_route or is_one_list)


def _runs_one_way(numbers: Numbers) -> bool:
    """Whether numbers never fall or never rise, as a log's counter, clock and best cost do."""
    return sorted(numbers) in (numbers, numbers[::-1])


def _list_lengths(routes: Labels, tasks: Labels) -> Iterator[list[int]]:
    """Give the sorted lengths of lists with a time for each step, task, V node or node."""
    sizes = sorted(map(len, tasks))
    yield sorted(map(len, routes))
    yield [size for size in sizes if size]
    yield [size + 2 for size in sizes]
    yield [2 * size + 3 if size else 2 for size in sizes]


def _are_pairs_by_label(rows: Sequence[Numbers], routes: Labels, tasks: Labels) -> bool:
    """Whether the rows hold `node time` pairs, with every task once and no foreign label."""
    if any(len(row) % 2 for row in rows):
        return False
    labels = [label for row in rows for label in row[::2]]
    needed, known = (
        {label for route in by_robot for label in route} for by_robot in (tasks, routes)
    )
    return len(set(labels)) == len(labels) and needed <= set(labels) <= known


def _numbers(text: str) -> Numbers:
    """Read a text of numbers alone. One with a word, a date or a clock gives none."""
    words = re.findall(r"[^\s,;=|\"'(){}\[\]]+", re.sub(r":(?!\d)|(?<!\d):", " ", text))
    return list(map(float, words)) if all(re.fullmatch(_NUMBER, w) for w in words) else []


def _in_text(passages: Sequence[Passage]) -> Iterator[NamedNumbers]:
    """Find each word with numbers behind it, or with none and as a heading above them."""
    for at, (line, _, text) in enumerate(passages):
        if _may_have_a_word(text) and (match := _WORD_OVER_NUMBERS.search(text)):
            word, rest = match.groups()
            is_heading = not re.search(r"\d", rest)
            rows = list(_rows_below(passages, at)) if is_heading else [_numbers(rest)]
            if any(rows):
                yield NamedNumbers(word, line, rows)


def _rows_below(passages: Sequence[Passage], heading: int) -> Iterator[Numbers]:
    """Give the rows of numbers below a heading. Each may have a name, such as `Arm A:`."""
    for at in range(heading + 1, len(passages)):
        text = passages[at].text.strip()
        name = re.match(_NAME_OF_A_ROW, text)
        is_next_heading = name and re.search(rf"\b{_WORD}\b", name[0])
        row = _numbers(text[name.end() :] if name else text)
        if is_next_heading or not row:
            return
        yield row


def _in_json(members: Sequence[Member]) -> Iterator[NamedNumbers]:
    for line, _, key, value, is_in_route in members:
        if re.fullmatch(_WORD, key) and all(rows := _rows_of_value(value)) and rows:
            yield NamedNumbers(key, line, rows, is_in_route)


def _rows_of_value(value: object) -> list[Numbers]:
    """Give one row for a number, a list or a dict by label, and a row each for several of those."""
    parts = list(value.values()) if isinstance(value, dict) else value
    if isinstance(parts, list) and all(isinstance(part, list | dict) for part in parts):
        return [_row_of_value(part) for part in parts]
    return [_row_of_value(value)]


def _row_of_value(value: object) -> Numbers:
    if isinstance(value, dict):
        value = [item for pair in value.items() for item in pair]
    items = value if isinstance(value, list) else [value]
    words = [item for item in items if isinstance(item, str)]
    return _numbers(" ".join(words)) if len(words) == len(items) else []
