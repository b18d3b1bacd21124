"""Finds the stretches of a long log that no reader needs to see line by line."""

import re
from collections.abc import Iterator
from itertools import groupby, takewhile

_LONGEST_RUN_KEPT, _KEPT_AT_EITHER_END = 50, 3
_WORDS_OF_A_SCHEDULE = r"rob|route|np\.|numpy|array|dtype|eof|schedule|comment|e[-+]?\d"
_OTHER_WORD = rf"(?!{_WORDS_OF_A_SCHEDULE})[a-z]++"
# It starts with a word, or has two. A step or a route with a typo has neither.
_is_prose = re.compile(
    rf"(?i)[^\w#]*+{_OTHER_WORD}|[^a-z#]*+{_OTHER_WORD}[^a-z#]++{_OTHER_WORD}"
).match
_has_a_value = re.compile(r"(?:robot|node)[\"\s:=#]*+\d").search


def may_name_columns(line: str) -> bool:
    """Whether a line has the word `node` as a header would, and not with a value as a log does."""
    lowered = line.lower()
    return "node" in lowered and not _has_a_value(lowered)


def _kind(line: str) -> str:
    return "comment" if line.startswith("#") else "prose" if _is_prose(line) else ""


def _is_no_header(line: str) -> bool:
    return not (may_name_columns(line) and "robot" in line.lower())


def stretches_of_log(raw: list[str]) -> Iterator[range]:
    """Give the middle of each long run of comments or of prose, as indices.

    The ends stay for the readers, since text inside the routes is an error. Below a table's header
    nothing is left out, since its rows may start with a name.
    """
    start = 0
    for kind, run in groupby(map(_kind, takewhile(_is_no_header, raw))):
        size = len(list(run))
        if kind and size > _LONGEST_RUN_KEPT:
            yield range(start + _KEPT_AT_EITHER_END, start + size - _KEPT_AT_EITHER_END)
        start += size
