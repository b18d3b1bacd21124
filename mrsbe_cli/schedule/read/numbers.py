"""Labels and times as solvers print them."""

import re
from numbers import Integral, Real

from mrsbe_cli.files.spellings import Spellings
from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse.bad_line import BadLine, BadLineKind
from mrsbe_cli.parse.words import DECIMAL, LARGEST, whole_numbers
from mrsbe_cli.schedule.plan import Plan, Step
from mrsbe_cli.text import quoted

TOLERANCE = "0.001"
COST_WORD = (
    r"(?:(?:best|total|final|optimal)[ _])?(makespan|cost|obj(?:ective)?)(?:[ _]?val(?:ue)?)?"
)
# Behind another word it is something else, as in `bound on the makespan`.
_START_OF_A_PHRASE = r"(?:^|[^\w ] *|\bwith )"
_LINK = r"(?: is)?[\"']?[\s:=,;]+[\"']?"
_CLAIM = rf"(?i){_START_OF_A_PHRASE}{COST_WORD}{_LINK}(\d[-+\d.,e]*(?<=\d))"


def is_number(word: str) -> bool:
    return word.isdigit() or re.fullmatch(DECIMAL, word) is not None


def read_label(word: str, field: int = 0) -> int:
    if len(word) < 20 and word.isdigit() and word.isascii():
        return int(word)
    return whole_numbers([word], Spellings(), 0, field)[0]


def read_time(plan: Plan, word: str, field: int = 0) -> int:
    """Read a start time. One that is whole within a MIP solver's tolerance is rounded."""
    if plan.retime and is_number(word):
        # Such a time only puts the steps in order.
        return round(max(min(float(word.replace(",", ".")), LARGEST), -LARGEST) * 2**20)
    try:
        time = read_label(word, field)
        if not word.isdigit() and _leaves_out_digits(word):
            plan.abbreviated[time] = word
        return time
    except BadLine as bad:
        if bad.kind not in (BadLineKind.NEGATIVE, BadLineKind.FRACTION):
            raise
        from decimal import Decimal

        value, tolerance = Decimal(word.replace(",", ".")), Decimal(TOLERANCE)
        if not -tolerance <= value <= LARGEST:
            raise
        if abs(value - (nearest := value.to_integral_value())) > tolerance:
            message = (
                f"times must be whole numbers, but {quoted(word)} is not, "
                f"nor within {TOLERANCE} of one"
            )
            help = "make the start times integers in the model that finds them"
            raise BadLine(BadLineKind.UNROUNDED_TIME, message, field, help) from None
        plan.rounded += 1
        return int(nearest)


def _leaves_out_digits(word: str) -> bool:
    match = re.fullmatch(r"\+?[1-9](?:[.,](\d*))?[eE]\+?(\d{1,3})", word)
    return match is not None and len(match[1] or "") < int(match[2])


def as_word(value: object) -> str:
    """Spell a number in memory by its value, since a float32 prints too few digits."""
    if isinstance(value, Real) and not isinstance(value, Integral):
        number = float(value)
        return str(int(number)) if number.is_integer() else repr(number)
    if type(value) is int and value.bit_length() > 100:
        return "1e30" if value > 0 else "-1e30"
    return repr(value) if isinstance(value, str) else str(value)


def label_or_none(plan: Plan, word: str, what: str, line: int | None) -> int | None:
    try:
        return read_label(word)
    except BadLine as bad:
        plan.faults.add(
            RuleName.SYNTAX, Fault(f"{what}: {bad.fault.message}", line, (), bad.fault.help)
        )
        return None


def step_or_none(plan: Plan, node: str, start: str, where: str, line: int | None) -> Step | None:
    label = label_or_none(plan, node, f"the node of {where}", line)
    if not plan.has_times:
        return None if label is None else Step(label, int(start), line)
    try:
        time = read_time(plan, start)
    except BadLine as bad:
        fault = Fault(f"the start of {where}: {bad.fault.message}", line, (), bad.fault.help)
        plan.faults.add(RuleName.SYNTAX, fault, kind=bad.kind)
        return None
    return None if label is None else Step(label, time, line)


def claim_in(text: str) -> re.Match[str] | None:
    """Find a makespan, cost or objective that a line states: the word, and then the number."""
    lowered = text.lower()
    # The full pattern is slow, and few lines of a long log have one of its words.
    has_cost_word = "makespan" in lowered or "cost" in lowered or "obj" in lowered
    return re.search(_CLAIM, text.strip()) if has_cost_word else None
