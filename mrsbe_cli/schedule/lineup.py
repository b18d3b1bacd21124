"""Finds the unused numbers that line up with routes, and tells whether they are their times."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import accumulate, groupby, pairwise, permutations
from typing import NamedTuple

from mrsbe_cli.schedule.leftovers import Record, Run
from mrsbe_cli.text import nearest

Values = Sequence[float]
_MOMENT_WORDS = (
    r"st|eta|(?!restart).*(?:start|begin|arriv|depart|enter|entry|leave|anfang|ankunft|abfahrt|"
    r"d[eé]but|inicio|início|inizio|llegada|начал|开始|開始|시작).*"
)
_TIME_WORDS = (
    r"t|ts|at|end|ends|ende|when|fin|tid|czas|aika|.*(?:time|timing|finish|clock|schedul|zeit|"
    r"temps|heure|tiempo|tempo|hora|tijd|время|时间|時間|時刻|시간).*"
)
_WIDEST_ROW = 8


class Name(NamedTuple):
    """What some numbers stand under."""

    word: str
    suggests_time: bool = False
    suggests_start: bool = False
    """Whether it is a word such as `arrival`. A log's clock is a plain `time`."""


class Lineup(NamedTuple):
    name: Name
    line: int
    size: int
    may_be_times: bool
    """False where the numbers run as a log's do, and may line up by chance."""

    @property
    def are_times(self) -> bool:
        return self.name.suggests_time and self.may_be_times


def lineups(records: Iterable[Record], routes: Sequence[Sequence[int]]) -> Iterator[Lineup]:
    """Find each way in which the records line up with the routes."""
    records, shape = list(records), _Shape(routes)
    yield from _on_steps([record for record in records if record.is_on_step], shape)
    yield from _lists(records, shape)
    tables = {
        (id(rows[0]), len(rows)): rows
        for wording in (_template, lambda record: (record.runs[0].words, len(record.values)))
        for rows in _groups(records, wording, lambda record: len(record.values))
    }
    for rows in tables.values():
        yield from _columns(rows, shape)


class _Shape:
    """How long a list would be that has a time for each step, node or task of each route."""

    def __init__(self, routes: Sequence[Sequence[int]]) -> None:
        between = [label for route in routes for label in route[1:-1:2]]
        around = [label for route in routes for label in route[::2]]
        lists_ivs = min(between, default=0) > max(around, default=0)
        self.routes, self.labels = routes, {label for route in routes for label in route}
        self.tasks = [route[2:-1:2] if lists_ivs else route[1:-1] for route in routes]
        counts = [len(tasks) for tasks in self.tasks]
        options = [[len(route) - spare for route in routes] for spare in (0, 1)]
        options += [[n + depots for n in counts] for depots in (0, 1, 2)]
        options += [[2 * n + 1 + depots if n else depots for n in counts] for depots in (1, 2)]
        # One number a robot is a total, and no list.
        self.lengths = [[n for n in own if n] for own in options if max(own, default=0) > 1]

    def are_its_labels(self, values: Values) -> bool:
        """Whether a list only repeats the routes, as a summary in a log does."""
        tasks = [task for own in self.tasks for task in own]
        wanted = set(tasks)
        return len(tasks) > 1 and [value for value in values if value in wanted] == tasks

    def cuts(self, values: Values) -> list[list[Values]]:
        """Cut one list for all into a list a route, in each way that fits."""
        fitting = (own for own in self.lengths if sum(own) == len(values) > 2)
        return [[values[a:b] for a, b in pairwise([0, *accumulate(own)])] for own in fitting]


def _name(record: Record, run: Run) -> Name:
    words = (*run.words, *record.heading)
    for is_start in (True, False):
        for word in words:
            parts = re.findall(r"[^\W\d_]+", word[:100].lower())
            if any(_is_moment(p) if is_start else re.fullmatch(_TIME_WORDS, p) for p in parts):
                return Name(word, True, is_start)
    return Name(next(reversed(run.words or record.heading), ""))


def _is_moment(word: str) -> bool:
    is_misspelt = sorted(word.rstrip("s")) == sorted("start") or nearest(word, ["start"], 0.85)
    return bool(re.fullmatch(_MOMENT_WORDS, word) or (is_misspelt and word.rstrip("s") != "stat"))


def _template(record: Record) -> Hashable:
    return tuple((run.words, len(run.values)) for run in record.runs)


def _groups(
    records: Sequence[Record],
    anywhere: Callable[[Record], Hashable],
    in_a_row: Callable[[Record], Hashable],
) -> Iterator[list[Record]]:
    """Group records that are worded alike, and then neighbours that only have the same shape."""
    alike = defaultdict(list)
    for record in records:
        alike[anywhere(record)].append(record)
    yield from alike.values()
    for _, neighbours in groupby(records, lambda record: (record.heading, in_a_row(record))):
        if len(rows := list(neighbours)) != len(alike[anywhere(rows[0])]):
            yield rows


def _never_falls(values: Values) -> bool:
    return all(earlier <= later for earlier, later in pairwise(values))


def _is_counter(values: Values) -> bool:
    stride = values[1] - values[0] if len(values) > 2 else 0
    return stride > 0 and all(later - earlier == stride for earlier, later in pairwise(values))


def _follow(lists: Sequence[Values]) -> bool:
    """Whether these are whole numbers that rise along each route, as start times do."""
    is_whole = all(min(value % 1, -value % 1) <= 0.001 for own in lists for value in own)
    return is_whole and all(_never_falls(own) and own[0] < own[-1] for own in lists if own[1:])


def _on_steps(records: list[Record], shape: _Shape) -> Iterator[Lineup]:
    """A number on each step. No log can stand there, so their order does not matter."""
    by_word = defaultdict(list)
    for record in records:
        for run in record.runs:
            for word in {"", *run.words}:
                by_word[word].append((record, run))
    for word, found in sorted(by_word.items(), reverse=True):
        if len(found) >= max(sum(map(len, shape.tasks)), 1):
            record, run = found[0]
            name = _name(record._replace(heading=()), run) if word else Name("")
            yield Lineup(name, record.line, len(found), True)


def _longest(record: Record) -> Run:
    return max(reversed(record.runs), key=lambda run: len(run.values))


def _lists(records: list[Record], shape: _Shape) -> Iterator[Lineup]:
    """A list for each route, or one for all. A list may also hold (label, number) pairs."""
    if all(len(record.values) == len(record.runs) for record in records):
        return
    by_first_word = _groups(records, lambda r: r.runs[0].words[:1], lambda r: len(r.values) > 1)
    for rows in (*by_first_word, *_groups(records, lambda r: _longest(r).words, lambda _: 0)):
        lists = [_longest(record).values for record in rows]
        if max(map(len, lists)) < 2:
            continue
        name, line = _name(rows[0], _longest(rows[0])), rows[0].line
        firsts = [own[0] for own in lists]
        is_numbered = [first - firsts[0] for first in firsts] == list(range(len(lists)))
        for own in [lists, [one[1:] for one in lists]] if is_numbered else [lists]:
            values = [value for one in own for value in one]
            fits = sorted(filter(None, map(len, own))) in map(sorted, shape.lengths)
            if fits and not shape.are_its_labels(values):
                is_rising = all(map(_never_falls, own)) and len(own) > 1
                are_rows_of_a_log = own is lists and _is_counter(firsts)
                may_be_times = name.suggests_start or (is_rising and not are_rows_of_a_log)
                yield Lineup(name, line, sum(map(len, own)), may_be_times)
            for width in (2, 3) if max(map(len, own)) > 4 and not _never_falls(values) else ():
                if len(values) % width == 0:
                    yield from _entries(
                        values[width - 2 :: width], values[width - 1 :: width], name, line, shape
                    )
    totals, alike = set(map(sum, shape.lengths)), Counter(map(_template, records))
    for record in records:
        for run in record.runs:
            # One of many lines that are worded alike is a row of a log.
            if len(run.values) in totals and alike[_template(record)] < 3:
                yield from _one_for_all(run.values, _name(record, run), record.line, shape, True)


def _columns(rows: list[Record], shape: _Shape) -> Iterator[Lineup]:
    """A line for each step, or for each label."""
    first = rows[0]
    if len(rows) < 3 or len(first.values) > _WIDEST_ROW:
        return
    columns = list(zip(*(row.values for row in rows), strict=True))
    names = [_name(first, run) for run in first.runs for _ in run.values]
    suffixes = [row.suffix for row in rows if row.suffix is not None]
    for column, name in zip(columns, names, strict=True):
        yield from _one_for_all(column, name, first.line, shape, len(columns) == 1)
        if len(suffixes) == len(rows):
            yield from _entries(suffixes, column, name, first.line, shape)
    for key, value in permutations(range(len(columns)), 2):
        yield from _entries(columns[key], columns[value], names[value], first.line, shape)


def _one_for_all(
    values: Values, name: Name, line: int, shape: _Shape, stands_alone: bool
) -> Iterator[Lineup]:
    """Times go back where the next route begins, and a log's clock never does."""
    if (cuts := shape.cuts(values)) and not shape.are_its_labels(values):
        follows = any(map(_follow, cuts)) and not _never_falls(values)
        may_be_times = follows or (stands_alone and name.suggests_start and not any(values))
        if may_be_times or stands_alone:
            yield Lineup(name, line, len(values), may_be_times)


def _entries(
    labels: Values, values: Values, name: Name, line: int, shape: _Shape
) -> Iterator[Lineup]:
    """An entry for each of a route's labels. A counter has to run through those of all routes."""
    known = set(labels)
    if len(known & shape.labels) < 3:
        return
    is_counter = _is_counter(labels)
    # Other entries than a counter's are no chance, so a few of them may be missing.
    covered = [
        route
        for route, tasks in zip(shape.routes, shape.tasks, strict=True)
        if tasks and len(set(tasks) - known) <= (0 if is_counter else len(tasks) // 4)
    ]
    is_exact = len(known) == len(labels) and known <= shape.labels
    has_all = len(covered) == sum(map(bool, shape.tasks))
    if not covered or not (has_all or (is_exact and not is_counter)):
        return
    time_of = dict(
        sorted(pair for pair in zip(labels, values, strict=True) if pair[0] in shape.labels)
    )
    follows = _follow([[time_of[label] for label in route if label in known] for route in covered])
    is_named = is_exact and name.suggests_start
    if _never_falls(values):
        may_be_times = is_named and (not any(values) or not is_counter)
    else:
        may_be_times = follows or (is_named and not is_counter)
    if may_be_times or is_exact:
        yield Lineup(name, line, len(values), may_be_times)
