"""The table of checks that ends the report on one file."""

from collections.abc import Iterator, Sequence

from mrsbe_cli.render.findings import COLOURS
from mrsbe_cli.render.screen import GREEN, Fact, Screen
from mrsbe_cli.validation.check_table import SOLVABLE, RowResult, Status

_SYMBOLS = {"passed": "✓", "failed": "✗", "unchecked": "?", "ignored": "-"}
_ASCII = {"passed": "+", "failed": "x", "unchecked": "?", "ignored": "-"}
_STYLES = {
    "passed": GREEN,
    "failed": COLOURS["error"],
    "unchecked": COLOURS["warning"],
    "ignored": "bold",
}
_SUMMED_UP: dict[Status, str] = {"unchecked": "not checked", "passed": "passed"}
_LONGEST_DETAIL = 59
"""What 80 columns leave beside the mark and the longest title."""


def show_checks(screen: Screen, checks: Sequence[RowResult], is_valid: bool) -> None:
    """Print the checks: all with their figures for a valid file, and briefly for an invalid one."""
    marks = _SYMBOLS if screen.can_show("".join(_SYMBOLS.values())) else _ASCII
    rows = []
    for check in checks if is_valid else _in_brief(checks):
        detail = check.joined().detail
        first, *others = check.clauses if len(detail) > _LONGEST_DETAIL else [detail]
        rows.append(Fact(check.title, first, (marks[check.status], _STYLES[check.status])))
        rows += [Fact("", clause) for clause in others]
    screen.facts(rows)


def _in_brief(checks: Sequence[RowResult]) -> Iterator[RowResult]:
    """Give one row for the checks that passed, one for those not made, and the others in full."""
    names: dict[Status, list[str]] = {status: [] for status in _SUMMED_UP}
    for check in checks:
        if check.status in _SUMMED_UP and check.check != SOLVABLE:
            is_qualified = check.status == "passed" and check.has_warnings
            names[check.status].append(check.title + (" (warnings)" if is_qualified else ""))
        else:
            yield check
    for status, title in _SUMMED_UP.items():
        if names[status]:
            yield RowResult(title, status, [", ".join(names[status])])
