"""How a makespan is put beside its lower bound."""

from math import ceil


def gap_text(makespan: int, bound: int) -> str:
    """Give the share by which a makespan is above a bound, rounded up so that "at most" holds."""
    if not bound:
        return f"{makespan:,}"
    return _tenths_text(-(-1000 * (makespan - bound) // bound))


def share_text(gap: float) -> str:
    """Give a gap that is already a share, rounded up past no more than a float's own error."""
    return _tenths_text(ceil(round(1000 * gap, 9)))


def _tenths_text(tenths: int) -> str:
    return f"{tenths // 10:,}.{tenths % 10}%".replace(".0%", "%")


def optimality(makespan: int, bound: int) -> str:
    """Say what a bound shows about a valid schedule."""
    if makespan == bound:
        return "optimal"
    return f"at most {gap_text(makespan, bound)} above the optimum"
