"""Tells whether a fault may come from times that were printed as in 1.00551e+06."""

from collections.abc import Iterable

from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.schedule.plan import Plan
from mrsbe_cli.text import quoted

_USUAL_DIGITS = 6  # Those of `%g` and of C++ streams.
_ENOUGH_TO_COUNT_DIGITS = 4


def blame_digits(fault: Fault, plan: Plan, times: Iterable[float | None], error: float) -> Fault:
    """Give a fault other help, if the digits that some times lack can account for its `error`."""
    short = [int(time) for time in times if time is not None and time in plan.abbreviated]
    if not short:
        return fault
    # Zeros at the end are not printed, so the longest time tells how many digits there were.
    digits = max(len(str(time).rstrip("0")) for time in plan.abbreviated)
    if len(plan.abbreviated) < _ENOUGH_TO_COUNT_DIGITS:
        digits = max(digits, _USUAL_DIGITS)
    if 2 * error > sum(10 ** max(len(str(time)) - digits, 0) for time in short):
        return fault
    example = quoted(plan.abbreviated[short[0]])
    note = f"the times were printed with too few digits to tell, as in {example}"
    return fault.with_note(note)._replace(help="print the times as integers, with all their digits")
