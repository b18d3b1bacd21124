"""Runs rules, and keeps each series of faults that they yield."""

from collections import Counter
from collections.abc import Callable
from itertools import islice
from typing import Any

import numpy as np

from mrsbe_cli.findings.fault import Fault, Fix, Series, Withheld
from mrsbe_cli.findings.folding import sample_size
from mrsbe_cli.findings.registry import Faults, Rule


class Collector:
    """Gathers what rules yield. No count depends on `max_findings`, which only has more described.

    Fixes are kept only with `may_fix`.
    """

    def __init__(self, max_findings: int | None = None, may_fix: bool = False) -> None:
        if max_findings is not None and max_findings < 0:
            raise ValueError("max_findings must not be negative")
        self._max_findings, self._may_fix = max_findings, may_fix
        self.series: list[Series] = []
        self.withheld: set[str] = set()
        """The rules that kept quiet about something."""

    @property
    def errors(self) -> int:
        return sum(series.total for series in self.series if series.severity == "error")

    @property
    def warnings(self) -> int:
        return sum(series.total for series in self.series if series.severity == "warning")

    @property
    def by_rule(self) -> Counter[str]:
        totals: Counter[str] = Counter()
        for series in self.series:
            totals[series.rule] += series.total
        return totals

    @property
    def fixes(self) -> list[Fix]:
        return [series.fix for series in self.series if series.fix]

    @property
    def fixable_by_rule(self) -> Counter[str]:
        fixable: Counter[str] = Counter()
        for series in self.series:
            if series.fix:
                fixable[series.rule] += int(np.count_nonzero(series.fix.repairs))
        return fixable

    def withdraw_fixes(self, is_unsafe: Callable[[Series], bool]) -> None:
        """Neither apply nor advertise some of the fixes."""
        self.series = [s.without_fix() if s.fix and is_unsafe(s) else s for s in self.series]

    def run(self, rule: Rule, facts: Any) -> None:
        self.add(rule, rule.check(facts))

    def add(self, rule: Rule, results: Faults) -> None:
        for result in results:
            if isinstance(result, Withheld):
                self.withheld.add(rule.name)
            else:
                self._add_series(rule, Series(1, [result]) if isinstance(result, Fault) else result)

    def _add_series(self, rule: Rule, series: Series) -> None:
        total, fix = series.total, series.fix if self._may_fix else None
        if not total:
            return
        repairs = np.broadcast_to(fix.repairs if fix else False, total)
        first = islice(series.faults, max(sample_size(total), self._max_findings or 0))
        faults = tuple(
            fault._replace(fixable=bool(is_repaired))
            for fault, is_repaired in zip(first, repairs, strict=False)
        )
        fix = fix._replace(repairs=repairs) if fix and repairs.any() else None
        self.series.append(Series(total, faults, fix, series.rows, rule.name, rule.severity))
