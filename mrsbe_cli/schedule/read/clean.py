"""Takes comments, quotes, brackets and arrows off a schedule's lines, and joins wrapped ones."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from itertools import islice
from operator import itemgetter

from mrsbe_cli.parse import keywords
from mrsbe_cli.parse.cells import error_value
from mrsbe_cli.schedule.read.lines import Comment, Line, Text, is_route

ARROW = r"-{1,2}>|={1,2}>|[→⟶➔➜⇒]"
_NUMPY = r"\b(?:np|numpy)\.(?:u?int|float)\w{0,4}\(|\barray\(|, *dtype=\w+|^\s*dtype=\w+\),?"
_IN_ARRAY = r"[\d\s,.e+)]++"
_NUMBER_SIGN = r"(?i)^(\W*+(?:robot\s*+:?|route[a-z ]{0,30}+)\s*+)#(?=\s*\d)"
_NAME_OF_ALL_ROUTES = r"(?i)^(?:\w+[ _])?routes\s*+[:=]?"
_ONE_LIST = r'\[[-+\d\s,.eE"]*+\]'
_LIST_OF_LISTS = re.compile(
    rf'(?P<key>"\s*+:\s*+)?\[\s*+{_ONE_LIST}(?:\s*+,\s*+{_ONE_LIST})*+\s*+\]'
)
_is_plain_step = re.compile(r"[0-9]++ : [0-9]++").fullmatch
_has_signs_to_remove = re.compile(r"[\"'()\[\]=>→⟶➔➜⇒]").search
_ends_in_an_open_array = re.compile(rf"\[{_IN_ARRAY}$").search
_goes_on_with_an_array = re.compile(rf"{_IN_ARRAY}(\].*)?").fullmatch


def text_of(raw: list[str]) -> Text:
    """Sort a file's lines into those with content and its comments."""
    lines: list[Line] = []
    comments: list[Comment] = []
    for number, text in enumerate(raw, 1):
        if not text:
            continue
        if _is_plain_step(text):
            lines.append(Line(number, text, text))
            continue
        content = text.lstrip("\ufeff")
        if "#" in content and not error_value(content):
            content, _, comment = re.sub(_NUMBER_SIGN, r"\1 ", content).partition("#")
            comments.append(Comment(number, comment, may_claim=not content.strip()))
        content = _without_decoration(content)
        found = keywords.match_keyword(content) if content and not content[0].isdigit() else None
        is_eof = bool(found and found.keyword == keywords.EOF and not found.value)
        if is_eof and lines and lines[-1].is_eof:
            lines.pop()
        if found and found.keyword == keywords.COMMENT:
            comments.append(Comment(number, found.value, may_claim=False))
        elif content:
            lines.append(Line(number, text, content, is_eof))
    if any("[" in text for text in raw):
        lines = list(_with_arrays_read(raw, lines))
    return Text(raw, lines, comments, 1, len(raw) + 1)


def _without_decoration(content: str) -> str:
    if _has_signs_to_remove(content):
        content = _without_arrows(re.sub(r"[\"'()\[\]]", " ", _without_numpy(content, " ")))
    return content.strip().rstrip(",; ")


def _without_numpy(text: str, filler: str = "") -> str:
    may_have_numpy = "(" in text or "dtype" in text
    return re.sub(_NUMPY, filler, text) if may_have_numpy else text


def _without_arrows(content: str) -> str:
    """Make a list of `0 -> 5 -> 1`. One arrow, as in `300 -> 253`, may be a log's."""
    spaced, arrows = re.subn(ARROW, " ", content)
    if arrows != 1:
        return spaced
    ends = re.findall(r"\d{1,20}", content)[-2:]
    is_idle_robot = len(ends) == 2 and int(ends[1]) == int(ends[0]) + 1
    return spaced if is_idle_robot else content


def _with_arrays_read(raw: list[str], lines: list[Line]) -> Iterator[Line]:
    """Give a line for each printed route, however its brackets are spread over the lines."""

    def one_by_one(some: list[Line]) -> Iterator[Line]:
        return (
            one_route for printed in _with_arrays_joined(some) for one_route in _routes_on(*printed)
        )

    done = 0
    for first, last, is_all in _lists_of_lists(raw):
        start, stop = (bisect_left(lines, edge, key=itemgetter(0)) for edge in (first, last + 1))
        if not done <= start < stop:
            continue
        joined, _ = _joined([(line, "") for line in lines[start:stop]])
        routes = list(_routes_on(joined, " ".join(raw[first - 1 : last]), is_all))
        if routes != [joined]:
            yield from one_by_one(lines[done:start])
            yield from (route._replace(text=raw[route.number - 1]) for route in routes)
            done = stop
    yield from one_by_one(lines[done:])


def _lists_of_lists(raw: list[str]) -> Iterator[tuple[int, int, bool]]:
    """Give the first and last line of each in JSON's spelling, and whether it is the whole file."""
    text = "\n".join(raw)
    whole, counted, first = text.strip("\ufeff \t\n"), 0, 1
    for match in _LIST_OF_LISTS.finditer(text):
        first += text.count("\n", counted, match.start())
        counted = match.start()
        is_under_a_key = match["key"] is not None  # That is for the JSON reader.
        if not is_under_a_key and "#" not in raw[first - 1]:
            yield first, first + match[0].count("\n"), match[0] == whole


def _with_arrays_joined(lines: list[Line]) -> Iterator[tuple[Line, str]]:
    """Make one line of arrays that are printed on several. Gives each line with its brackets."""
    waiting: list[tuple[Line, str]] = []
    for line in lines:
        bracketed = _without_numpy(line.text.partition("#")[0] or line.text)
        if waiting and not _goes_on_with_an_array(bracketed):
            yield from waiting
            waiting = []
        waiting.append((line, bracketed))
        is_inside = len(waiting) > 1 and "]" not in bracketed
        if not is_inside and not _ends_in_an_open_array(bracketed):
            yield _joined(waiting) if len(waiting) > 1 else waiting[0]
            waiting = []
    yield from waiting


def _joined(parts: list[tuple[Line, str]]) -> tuple[Line, str]:
    lines = [line for line, _ in parts]
    content = " ".join(line.content for line in lines)
    label_lines = tuple(number for line in lines for number in line.lines_of_labels)
    joined = lines[0]._replace(content=content, label_lines=label_lines)
    return joined, " ".join(text for _, text in parts)


def _routes_on(line: Line, bracketed: str, is_whole_file: bool = False) -> Iterator[Line]:
    """Give a line for each route of a printed list of routes. Any other line stays as it is."""
    arrays = []
    if bracketed.count("]") > 1:
        arrays = [
            re.findall(r'[^\s,)"]+', array) for array in re.findall(r"\[([^][]+)\]", bracketed)
        ]
    routes = sum(len(labels) > 2 and is_route(labels) for labels in arrays)
    are_mostly_whole = 2 * sum(bool(array) and is_route(array) for array in arrays) >= len(arrays)
    if not (is_whole_file or (routes and are_mostly_whole)):
        yield line
        return
    unnamed = line.ending_in(re.sub(_NAME_OF_ALL_ROUTES, "", line.content))
    if unnamed.labels != [label for labels in arrays for label in labels] or not all(arrays):
        yield line
        return
    numbers = iter(unnamed.lines_of_labels)
    for labels in arrays:
        label_lines = tuple(islice(numbers, len(labels)))
        yield Line(label_lines[0], line.text, " ".join(labels), label_lines=label_lines)
