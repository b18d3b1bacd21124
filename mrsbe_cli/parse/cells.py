"""Lines as a spreadsheet saves them: cells between commas or semicolons, some in quotes."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from mrsbe_cli.findings.fault import either
from mrsbe_cli.parse.bad_line import BadLine, BadLineKind
from mrsbe_cli.parse.words import could_be_thousands
from mrsbe_cli.text import quoted

Span = tuple[int, int]

# What Excel shows in a cell whose formula has failed. The English and German words count by
# themselves, and those of other languages where more cells follow.
_ERROR_VALUE = (
    r'[^#]*+(?:(#(?:N/A|NV|NAME\?|(?:REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|BEZUG|WERT|ZAHL)!))"?\s*+'
    r'(?:$|[,;#\d])|(#[¡¿]?[^\s,;"a-z]{2,15}[!?]|#\w/[A-Z]|#{3,}+)"?[,;\t]"?\d)'
)


class Cells(NamedTuple):
    spans: list[Span]
    """Each cell's text, without its quotes. Empty cells at the end are left out."""
    separator: str | None
    has_quotes: bool


def may_have_cells(content: str) -> bool:
    return "," in content or ";" in content or '"' in content


def loose_words(content: str) -> list[str]:
    """Split text that may not be readable at spaces and at any marks of cells."""
    return re.findall(r'[^\s,;"]+', content)


def find_cells(content: str) -> Cells | None:
    """Split a line into cells. Returns None if its commas are decimal ones."""
    bare = re.sub(r'"[^"]*("|$)', "x", content)
    separator = ";" if ";" in bare else ","
    body = re.sub(" ?, ?", ",", " ".join(bare.split())).rstrip(",")
    if '"' not in content and separator == "," and ":," not in body and len(body.split()) > 1:
        # Spaces separate the fields, so only the commas at the end can be padding.
        end = len(content.rstrip(", \t"))
        return Cells([(0, end)], ",", False) if "," in content[end:] else None
    cell = re.compile(rf'\s*"((?:[^"]|"")*)"\s*|([^"{separator}]*)')
    spans: list[Span] = []
    at = 0
    while at <= len(content):
        match = cell.match(content, at)
        assert match
        if content[match.end() : match.end() + 1] not in (separator, ""):
            help = "put quotes around whole cells, or leave them out"
            raise BadLine(
                BadLineKind.QUOTE_IN_CELL, "a quotation mark stands inside a cell", len(spans), help
            )
        spans.append(match.span(match.lastindex or 0))
        at = match.end() + 1
    while spans and not content[slice(*spans[-1])].strip():
        spans.pop()
    return Cells(spans, separator if separator in bare else None, '"' in content)


def joined_cells(content: str, cells: Cells) -> str:
    """The line with spaces for separators."""
    texts = [content[start:end] for start, end in cells.spans]
    for field, text in enumerate(texts):
        if not text.strip():
            help = either("if a value belongs here, restore it", "if not, close the gap")
            raise BadLine(
                BadLineKind.EMPTY_CELL, f"cell {field + 1} of this row is empty", field, help
            )
        if len(texts) > 1 and len(text.split()) > 1 and ":" not in content:
            message = f"both `{cells.separator}` and spaces separate the fields of this row"
            raise BadLine(
                BadLineKind.MIXED_SEPARATORS,
                message,
                field,
                "use only one of the two, and give each row its own line",
            )
    return " ".join(texts).replace('""', '"')


def error_value(text: str) -> str | None:
    """A lost cell, such as `#N/A`, whose `#` would pass for the line's comment sign."""
    found = re.match(_ERROR_VALUE, text)
    return found[1] or found[2] if found else None


def lost_number(value: str, field: int) -> BadLine:
    message = f"{quoted(value)} is a spreadsheet's error value, so a number is lost here"
    help = either(
        "if this is a cell, correct its value", "if it is a comment, put a space after the `#`"
    )
    return BadLine(BadLineKind.ERROR_VALUE, message, field, help)


def may_be_one_number(content: str) -> bool:
    """Whether a row such as `4,0` may be one decimal number as well as two cells."""
    word = content.strip()
    return bool(re.fullmatch(r"[0-9]+,0+", word)) or ("," in word and could_be_thousands(word))


def without_comment(text: str) -> str:
    """The text before `#`, with a quote closed that the comment stands in."""
    content = text.partition("#")[0].rstrip()
    ends_in_quotes = "#" in text and content.count('"') % 2 == 1
    return content + '"' if ends_in_quotes else content


def words_of(text: str) -> list[Span]:
    """Where each word of a line is, be it between spaces or in cells."""
    content = without_comment(text)
    parts = [(0, len(content))]
    try:
        if may_have_cells(content) and (cells := find_cells(content)):
            parts = cells.spans
    except BadLine:
        pass
    word = re.compile(r"\S+")
    return [
        span
        for start, end in parts
        for span in [match.span() for match in word.finditer(content, start, end)]
        or [(start, start + 1)]
    ]


def word_spans(text: str, fields: Sequence[int]) -> list[Span]:
    """What to point at for a fault's `fields`; the whole line if it has none."""
    text = re.sub(r"(?i)^((?:robot|route) *)#", r"\1 ", text)  # In a schedule it is no comment.
    content = text.partition("#")[0].rstrip()
    words = words_of(text) if content else []
    end = min(words[-1][1], len(content)) if words else len(content)
    spans = []
    for field in fields:
        if field < 0 and (value := re.search(r"(?<=[:=])(?:[,;]|\s)*(\S.*)", content[:end])):
            spans.append(value.span(1))
        elif words and field < len(words):
            spans.append(words[field])
        else:
            spans.append((end, end + 1))
    return spans or [(words[0][0], end) if words else (0, max(len(text), 1))]
