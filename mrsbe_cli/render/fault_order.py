"""The order of faults in the text report: what the rest may follow from comes first."""

from collections import Counter
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from mrsbe_cli.findings.fault import MOST_TYPOS, Series, top_down
from mrsbe_cli.findings.rule_names import RuleName


class _Rank(IntEnum):
    LAYOUT, NUMBERING, MANY_ROWS, ROWS, CONSEQUENCES, LEFT_OVER, SIDE_ISSUE = range(7)


_RANKS: dict[str, _Rank] = {
    RuleName.FILE_TYPE: _Rank.LAYOUT,
    RuleName.SYNTAX: _Rank.LAYOUT,
    RuleName.HEADER: _Rank.LAYOUT,
    RuleName.SECTION: _Rank.LAYOUT,
    RuleName.VERTEX_COUNT: _Rank.LAYOUT,
    RuleName.NODE_ORDER: _Rank.NUMBERING,
    RuleName.LABEL_RANGE: _Rank.NUMBERING,
    RuleName.DUPLICATE_NODE: _Rank.NUMBERING,
    RuleName.ROBOT_RANGE: _Rank.NUMBERING,
    RuleName.START_END: _Rank.NUMBERING,
    RuleName.IV_COUNT: _Rank.CONSEQUENCES,
    RuleName.UNUSED_IV: _Rank.LEFT_OVER,
    RuleName.UNREACHABLE_TASK: _Rank.CONSEQUENCES,
    RuleName.NEVER_ENABLED: _Rank.CONSEQUENCES,
    RuleName.NO_SCHEDULE: _Rank.CONSEQUENCES,
}
"""The errors that are not about single rows which refer to nodes."""


class RuleFaults(NamedTuple):
    """All series of one rule. The first one has the best example."""

    series: list[Series]
    is_side_issue: bool
    """Whether these are warnings from which no error is likely to follow."""

    @property
    def total(self) -> int:
        return sum(series.total for series in self.series)


def by_rule(all_series: Sequence[Series]) -> list[RuleFaults]:
    """Group the series by rule, and put the rules in order."""
    faulty_rows: Counter[str | None] = Counter()
    for series in all_series:
        faulty_rows[series.section] += series.row_count
    with_many = {section for section, rows in faulty_rows.items() if rows > MOST_TYPOS}
    with_many |= {series.section for series in all_series if series.share}
    errors = [series for series in all_series if series.severity == "error"]
    pointed_to = {fault.points_to for series in errors for fault in series.faults} - {None}

    def rank(series: Series) -> _Rank:
        if series.rule in _RANKS:
            return _RANKS[series.rule]
        if series.section in with_many:
            return _Rank.MANY_ROWS
        may_explain = series.severity == "error" or series.section in pointed_to
        return _Rank.ROWS if may_explain else _Rank.SIDE_ISSUE

    def order(series: Series) -> tuple[object, ...]:
        first = next(iter(series.faults))
        return rank(series), series.severity != "error", top_down(first.location)

    groups: dict[str, list[Series]] = {}
    for series in sorted((series for series in all_series if series.faults), key=order):
        groups.setdefault(series.rule, []).append(series)
    return [
        RuleFaults(
            sorted(group, key=lambda series: not series.share),
            is_side_issue=bool(errors) and rank(group[0]) == _Rank.SIDE_ISSUE,
        )
        for group in groups.values()
    ]
