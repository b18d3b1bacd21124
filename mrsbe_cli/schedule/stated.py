"""Checks a schedule's stated makespan and end times against its start times."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mrsbe_cli.parse.words import DECIMAL, LARGEST
from mrsbe_cli.schedule.read.numbers import TOLERANCE
from mrsbe_cli.schedule.timeline import Stay, Timeline

_IN_THOUSANDS = r"\d{1,3}([,.]\d{3})+"
_NO_END = ("", "nan", "na", "<na>", "none", "null", "true", "false")


class WrongEnd(NamedTuple):
    stay: Stay
    stated: str
    why: str
    earliest: int
    latest: int


def wrong_ends(timeline: Timeline) -> Iterator[WrongEnd]:
    """Find the stated ends that lie before the end of the work, or after the end of the stay."""
    has_filled_moves = timeline.plan.times_from == "moves-filled"
    for robot, stays in timeline.stays.items():
        for step, stay in zip(timeline.routes[robot].steps, stays, strict=True):
            if not step or not stay or step.end.lower() in _NO_END or timeline.is_final(stay):
                continue
            # A stay that is broken or too short has a finding already.
            if stay.end is None or stay.time is None or stay.end - stay.start < stay.time:
                continue
            earliest, latest = stay.held_from + stay.time, stay.end
            if has_filled_moves and (move := stays[stay.position + 1]) and move.move:
                latest = move.end or latest  # The moment of leaving is our choice, not the file's.
            if why := _objection(step.end, earliest, latest):
                yield WrongEnd(stay, step.end, why, earliest, latest)


def _objection(stated: str, earliest: int, latest: int) -> str | None:
    from decimal import Decimal

    if not re.fullmatch(DECIMAL, stated):
        return "that is not a number"
    end, tolerance = Decimal(stated.replace(",", ".")), Decimal(TOLERANCE)
    if end < earliest - tolerance:
        return f"its work lasts until {earliest:,}"
    return f"its next step is at {latest:,}" if end > latest + tolerance else None


def claim_agrees(text: str, makespan: int) -> bool:
    """Whether a stated makespan is right as far as its digits go, as in 1.61471e+06."""
    from decimal import Decimal

    if re.fullmatch(_IN_THOUSANDS, text) and re.sub(r"\D", "", text) == str(makespan):
        return True
    if not re.fullmatch(DECIMAL, text):
        return False
    value = Decimal(text.replace(",", "."))
    if not value.copy_abs() <= 2 * LARGEST:
        return False
    allowed = Decimal(TOLERANCE)
    if value and "e" in text.lower():
        half_a_digit = Decimal(5).scaleb(int(value.as_tuple().exponent) - 1)
        allowed = max(allowed, half_a_digit)
    return abs(value - makespan) <= allowed


def is_below(text: str, bound: int) -> bool:
    """Whether a stated makespan is below a bound, however its separators are read."""
    if re.fullmatch(_IN_THOUSANDS, text):
        return int(re.sub(r"\D", "", text)) < bound
    is_readable = re.fullmatch(DECIMAL, text) and not claim_agrees(text, bound)
    return bool(is_readable) and float(text.replace(",", ".")) < bound
