"""The table of checks that ends the report on one file."""

from collections.abc import Sequence

from mrsbe_cli.render.findings import COLOURS
from mrsbe_cli.render.screen import GREEN, Fact, Screen
from mrsbe_cli.validation.checks import Check, title_of

_SYMBOLS = {"passed": "✓", "failed": "✗", "unchecked": "?", "ignored": "-"}
_ASCII = {"passed": "+", "failed": "x", "unchecked": "?", "ignored": "-"}
_STYLES = {
    "passed": GREEN,
    "failed": COLOURS["error"],
    "unchecked": COLOURS["warning"],
    "ignored": "bold",
}
_LONGEST_DETAIL = 59
"""What 80 columns leave beside the mark and the longest title."""


def show_checks(screen: Screen, checks: Sequence[Check]) -> None:
    marks = _SYMBOLS if screen.can_show("".join(_SYMBOLS.values())) else _ASCII
    rows = []
    for check in checks:
        is_long = len(check.detail) > _LONGEST_DETAIL
        first, *others = check.detail.split("; ") if is_long else [check.detail]
        rows.append(Fact(title_of(check), first, (marks[check.status], _STYLES[check.status])))
        rows += [Fact("", clause) for clause in others]
    screen.facts(rows)
