"""How much input is accepted, and how a user changes that."""

import os
import re
from typing import NamedTuple

from mrsbe_cli.errors import MrsbeError
from mrsbe_cli.text import quoted

SIZE_VARIABLE = "MRSBE_MAX_SIZE"
LINE_VARIABLE = "MRSBE_MAX_LINE"
STEPS_VARIABLE = "MRSBE_MAX_STEPS"
_MOST_STEPS = 2_000_000
_UNITS = {"": 1, "K": 2**10, "M": 2**20, "G": 2**30, "T": 2**40}


class Limits(NamedTuple):
    size: int
    line: int


def current_limits() -> Limits:
    return Limits(_setting(SIZE_VARIABLE, 4 * 2**30), _setting(LINE_VARIABLE, 2**20))


def step_limit() -> int:
    """How much a search may try before it gives up."""
    return _setting(STEPS_VARIABLE, _MOST_STEPS)


def _setting(variable: str, default: int) -> int:
    text = os.environ.get(variable, "").strip()
    if not text:
        return default
    match = re.fullmatch(r"([1-9][0-9]{0,18}) ?(?:([KMGT])I?)?B?", text.upper())
    if not match:
        raise MrsbeError(f"{variable} is {quoted(text)}; it takes a size such as 500000, 64M or 8G")
    return int(match[1]) * _UNITS[match[2] or ""]


def size_text(size: int) -> str:
    for unit in "TGMK":
        if size >= _UNITS[unit]:
            return f"{size / _UNITS[unit]:.4g} {unit}iB"
    return f"{size} bytes"


def past_limit(what: str, limit: int, variable: str) -> str:
    return f"{what} past the limit of {size_text(limit)}; set {variable} to raise it"
