"""Says what keeps a route from being read, if it is printed in a layout of its own."""

import re
from collections.abc import Sequence

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.parse.bad_line import BadLine, BadLineKind
from mrsbe_cli.parse.cells import words_of
from mrsbe_cli.schedule.plan import Plan
from mrsbe_cli.schedule.read.clean import ARROW
from mrsbe_cli.schedule.read.finish import TEXT_FORM
from mrsbe_cli.schedule.read.lines import Line, refusal
from mrsbe_cli.text import quoted

_FORMS = f"{TEXT_FORM}; or `Robot 0: 0 4 5 1`"
_HEADING = r"\s*+(?i:robot|route)[^:]{0,40}:"
_SIGNS = "\"'()[],;"


def _word_spans(line: Line) -> list[tuple[int, int]]:
    """Find the words of a line, where the `#` of `Route #1:` starts no comment."""
    return words_of(re.sub(f"^{_HEADING}", lambda m: m[0].replace("#", " "), line.text))


def word_in_route(line: Line) -> BadLine | None:
    """Find the first word that is no label, in a line that lists labels with words between them."""
    heading = re.match(_HEADING, line.text)
    first = heading.end() if heading else 0
    spans = enumerate(_word_spans(line))
    words = {field: line.text[start:end] for field, (start, end) in spans if start >= first}
    labels = [field for field, word in words.items() if word.strip(_SIGNS).isdecimal()]
    is_a_step = ":" in line.text[first:] and not re.search(ARROW, line.text)
    if len(labels) < 3 or labels[0] != min(words) or is_a_step:
        return None
    for field, word in words.items():
        if not re.fullmatch(rf"(?:{ARROW}|[\d{re.escape(_SIGNS)}])++", word):
            message = f"this line looks like a route, but {quoted(word)} is not a label"
            return BadLine(BadLineKind.WORD_IN_ROUTE, message, field, _FORMS)
    return None


def unknown_layout(plan: Plan, lines: Sequence[Line]) -> InvalidFileError:
    """Refuse a file that fits no layout, at the first line that looks like a route."""
    for least in (4, 2):
        for line in lines:
            if len(re.findall(r"\d[\d.]*", line.content)) < least:
                continue
            if not (bad := word_in_route(line)):
                message = "this line looks like a route, but its layout is not one that is read"
                return refusal(plan, message, line, _FORMS)
            start, end = _word_spans(line)[bad.field]
            finding = refusal(plan, bad.fault.message, line, _FORMS).finding
            return InvalidFileError(
                plan.path, finding._replace(column=start + 1, spans=((start, end),))
            )
    return refusal(plan, "the file has no route, so it is not a schedule")
