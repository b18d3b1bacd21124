"""The format's keywords, and the spellings under which they are recognised."""

import re
from typing import NamedTuple

from mrsbe_cli.text import nearest

HEADER = "header"
NODE, EDGE, COLLISION, ENABLER, START_END = SECTIONS = (
    "NODE_DESCRIPTION_SECTION",
    "EDGE_DESCRIPTION_SECTION",
    "COLLISION_DESCRIPTION_SECTION",
    "ENABLER_DESCRIPTION_SECTION",
    "START_END_DESCRIPTION_SECTION",
)
NAME, VERTICES, ROBOTS, NODE_TYPE, EDGE_DATA_FORMAT = FIELDS = (
    "NAME",
    "VERTICES",
    "ROBOTS",
    "NODE_TYPE",
    "EDGE_DATA_FORMAT",
)
FIXED_VALUES = {NODE_TYPE: "V IV", EDGE_DATA_FORMAT: "ADJ_LIST"}
ROBOT, COMMENT, EOF = "ROBOT", "COMMENT", "EOF"

_DOS_EOF = "\x1a"
_KEYWORDS = (*SECTIONS, *FIELDS, ROBOT, COMMENT, EOF)
_SQUEEZED = {keyword.replace("_", ""): keyword for keyword in _KEYWORDS}
_PATTERN = r"(?is)\s*({})(?:\s*([:=])|\s|$)(.*)".format(
    "|".join(keyword.replace("_", r"[\s_-]*") for keyword in _KEYWORDS)
)


class KeywordLine(NamedTuple):
    keyword: str
    value: str
    has_colon: bool


def squeeze(text: str) -> str:
    return "".join(text.split()).replace("_", "").replace("-", "").upper()


def match_keyword(text: str) -> KeywordLine | None:
    keyword, colon, value = text.partition(":")
    if keyword in _KEYWORDS:
        return KeywordLine(keyword, value.strip(), bool(colon))
    if text.strip() == _DOS_EOF:
        return KeywordLine(EOF, "", False)
    if text.lstrip()[:1].upper() not in "CENRSV":
        return None
    match = re.match(_PATTERN, text)
    known = _SQUEEZED.get(squeeze(match[1])) if match else None
    return KeywordLine(known, match[3].strip(), bool(match[2])) if match and known else None


def before_first_heading(value: str) -> str | None:
    """Give a field's value if the first heading follows it, as in the format's description."""
    pattern = r"(?i)(\S.{0,40}?)\s++NODE[\s_-]*+DESCRIPTION[\s_-]*+SECTION\s*+:?"
    return match[1] if (match := re.fullmatch(pattern, value)) else None


def nearest_keyword(text: str, choices: tuple[str, ...], cutoff: float) -> str | None:
    found = nearest(squeeze(text[:60]), (squeeze(choice) for choice in choices), cutoff)
    return _SQUEEZED[found] if found else None


def misspelled_heading(text: str) -> str | None:
    """The section that a damaged or shortened heading was meant to open."""
    start = text.partition(":")[0]
    for section in SECTIONS:
        if squeeze(start) == squeeze(section.replace("DESCRIPTION", "")):
            return section
    return nearest_keyword(start, SECTIONS, 0.8)
