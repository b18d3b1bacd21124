"""How a makespan is put beside its lower bound."""


def gap_text(makespan: int, bound: int) -> str:
    """Give the share by which a makespan is above a bound, rounded up so that "at most" holds."""
    if not bound:
        return f"{makespan:,}"
    tenths = -(-1000 * (makespan - bound) // bound)
    return f"{tenths // 10:,}.{tenths % 10}%".replace(".0%", "%")


def optimality(makespan: int, bound: int) -> str:
    """Say what a bound shows about a valid schedule."""
    if makespan == bound:
        return "optimal"
    return f"at most {gap_text(makespan, bound)} above the optimum"
