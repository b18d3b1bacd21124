"""Reads the lines above the first section."""

import re

from mrsbe_cli.files import spellings
from mrsbe_cli.files.encoding import decode, encode
from mrsbe_cli.files.keywords import (
    FIELDS,
    FIXED_VALUES,
    HEADER,
    NAME,
    ROBOTS,
    VERTICES,
    nearest_keyword,
    squeeze,
)
from mrsbe_cli.findings.fault import Fault, either
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse.bad_line import BadLine, BadLineKind
from mrsbe_cli.parse.document import Document
from mrsbe_cli.parse.words import whole_numbers
from mrsbe_cli.text import quoted

_FORMS = {
    NAME: "`NAME:` and any name",
    VERTICES: "`VERTICES:` and the number of V nodes",
    ROBOTS: "`ROBOTS:` and the number of robots",
    **{field: f"`{field}: {value}`" for field, value in FIXED_VALUES.items()},
}


def split_name(value: str) -> tuple[str, bool]:
    """The name, and whether a comment follows. The `#` of `cell #3` belongs to the name."""
    comment = "#" in value and re.search(r"\s#(\s|$)|(\s\s|\t)#", " " + value)
    return (value[: comment.start()].strip(), True) if comment else (value, False)


def read_field(document: Document, field: str, value: str, line: int) -> str:
    """Record a header field, and return its value in the author's spelling."""
    lines = document.keyword_lines
    if field in lines:
        message = f"{field} is repeated; it first stands on line {lines[field]}"
        help = "keep the one that is right"
        is_copy = value == document.field_values[field]
        if _is_first_in_a_log(document, field, line):
            is_copy = False
            help = either(
                f"if line {lines[field]} comes from a log, start it with `#`",
                "if not, keep the one that is right",
            )
        if is_copy:
            document.copied_lines[RuleName.HEADER].append(line)
        fault = Fault(message, line, help=help, related=[lines[field]])
        document.faults.add(RuleName.HEADER, fault, kind="copy" if is_copy else field)
        return value
    if any(later in lines for later in FIELDS[FIELDS.index(field) + 1 :]):
        document.spellings.note(spellings.HEADER_ORDER, line)
    lines[field], document.field_values[field] = line, value
    problem = ""
    if not value:
        problem = f"{field} has no value"
    elif field == NAME:
        document.name = value
    elif field in FIXED_VALUES:
        if squeeze(value) == squeeze(FIXED_VALUES[field]):
            return FIXED_VALUES[field]
        problem = f"{field} must be {FIXED_VALUES[field]}, not {quoted(value)}"
    else:
        try:
            [number] = whole_numbers([value], document.spellings, line)
        except BadLine as bad:
            problem = f"{field} must be a count, but {bad.fault.message}"
        else:
            if field == VERTICES:
                document.vertices = number
            elif number:
                document.robots = number
            else:
                problem = "ROBOTS is 0, but an instance needs a robot"
    if problem:
        document.faults.add(
            RuleName.HEADER, Fault(problem, line, (-1,), f"write {_FORMS[field]}"), kind=field
        )
    return value


def _is_first_in_a_log(document: Document, field: str, repeat: int) -> bool:
    """Whether the first line with a field looks less like the header's own than its repeat does."""
    lines, texts = document.keyword_lines, document.faults.texts
    first = lines[field]
    stands_too_early = any(
        lines.get(earlier, 0) > first for earlier in FIELDS[: FIELDS.index(field)]
    )
    is_spelled_right = [
        texts.get(line, "").lstrip("\ufeff").startswith(field) for line in (first, repeat)
    ]
    return stands_too_early or is_spelled_right == [False, True]


def read_other_line(document: Document, text: str, line: int) -> None:
    """A header line with no known keyword: an unknown field, a title or a mistake."""
    key, colon, _ = text.partition(":")
    is_field = colon and len(key) < 60 and re.fullmatch(r"\s*[^\W\d][\w\s-]*", key)
    if not is_field and document.keyword_lines:
        help = either(
            "if it is a remark, delete it or start it with `#`",
            "if it is a field or a heading, correct its keyword",
        )
        raise BadLine(
            BadLineKind.NOT_A_FIELD,
            "this line is not a header field or a section heading",
            help=help,
        )
    document.comments += 1
    document.spellings.note(spellings.UNKNOWN_FIELDS if is_field else spellings.TITLE, line)
    if is_field and not document.faults.count_only(RuleName.UNKNOWN_HEADER, HEADER, "", line):
        message = f"unknown header field {quoted(key.strip())}"
        close, nearest = (nearest_keyword(key, FIELDS, cutoff) for cutoff in (0.6, 0))
        message += f"; did you mean {close}?" if close else f"; the nearest known one is {nearest}"
        help = either(
            "if it is one of the format's fields, correct its name",
            "if not, start the line with `#`",
        )
        fault = Fault(message, line, help=help)
        document.faults.add(RuleName.UNKNOWN_HEADER, fault, HEADER)


def report_missing_fields(document: Document, line: int) -> None:
    missing = [field for field in FIELDS if field not in document.keyword_lines]
    for first, value in document.field_values.items():
        if joined := [field for field in missing if _is_named_in(value, field)]:
            missing = [field for field in missing if field not in joined]
            document.faults.discard(RuleName.HEADER, "", first)  # Its value only looks wrong.
            message = f"each field needs a line of its own, but {first} shares its line with "
            help = "start a new line before each keyword"
            fault = Fault(message + ", ".join(joined), document.keyword_lines[first], (-1,), help)
            document.faults.add(RuleName.HEADER, fault, kind="joined")
    if missing:
        help = f"above the first section, add a line with {_FORMS[missing[0]]}"
        message = f"the header lacks {', '.join(missing)}"
        document.faults.add(RuleName.HEADER, Fault(message, line, (), help, subject=tuple(missing)))


def _is_named_in(value: str, field: str) -> bool:
    return re.search(rf"(?i)\b{field.replace('_', '[ _-]?')}\s*[:=]", value) is not None


def name_problem(name: object) -> str | None:
    """Why a name would not read back as itself."""
    if not isinstance(name, str) or not name.strip():
        return "must be text that is not empty"
    if name != name.strip() or "\n" in name or "\r" in name or not _survives_writing(name):
        return "must be one line of text, with no space at either end"
    return "must not hold a `#` that would start a comment" if split_name(name)[1] else None


def _survives_writing(name: str) -> bool:
    try:
        return decode(encode(name)) == name
    except UnicodeEncodeError:
        return False
