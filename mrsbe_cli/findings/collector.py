"""Runs rules and turns their faults into findings: counted, folded and ordered."""

from collections import Counter
from collections.abc import Callable
from itertools import islice
from typing import Any, NamedTuple, Self

import numpy as np

from mrsbe_cli.findings.finding import (
    Fault,
    FaultyRows,
    Finding,
    Fix,
    Series,
    Withheld,
    earliest_first,
    top_down,
)
from mrsbe_cli.findings.registry import Faults, Rule
from mrsbe_cli.text import count

# Up to this many faults of one kind may be separate slips; more are one slip repeated.
MOST_UNFOLDED = 10
_SHOWN_WHEN_FOLDED = 3
_MOST_FINDINGS = 50


class Share(NamedTuple):
    """How many rows of a section have a fault under any rule, and how many rows it has."""

    faulty: int
    rows: int


class Collected(NamedTuple):
    """A fault that a report may show, with the counts that its message is made from."""

    bare: Finding
    """The finding, with a message about this fault alone."""
    fault: Fault
    series: int = -1
    """The number of its series, which a report shows as one."""
    total: int = 1
    """How many faults that series has."""
    section: str | None = None
    rows: int = 0
    """How many rows of that section the series is on, if its faults are about rows."""
    share: Share | None = None
    """For the fault that stands for a section in which most rows are wrong, how many they are."""

    @property
    def in_all(self) -> str:
        if self.rows in (0, self.total):
            return f"{self.total:,} in all"
        return f"{count(self.total, self.bare.severity)} about {count(self.rows, 'row')}"

    @property
    def more(self) -> str:
        """The words for the faults that are folded into this one, if any."""
        folded = self.bare.occurrences - 1
        return f"and {folded:,} more like it, {self.in_all}" if folded else ""

    @property
    def finding(self) -> Finding:
        message = f"{self.bare.message} ({self.more})" if self.more else self.bare.message
        if self.share:
            most = f"{self.share.faulty:,} of {self.share.rows:,} rows"
            extent = f"{most} of this section have faults; on {self.rows:,} of them"
            if self.rows == self.share.faulty:
                extent = f"on {most}"
            message = f"{extent}, as here: {message}"
        return self.bare._replace(message=message)

    def with_fields(self, **fields: Any) -> Self:
        """Change some fields of the finding."""
        return self._replace(bare=self.bare._replace(**fields))


class Offer(NamedTuple):
    """The fix of one series, and how many faults it repairs."""

    rule: str
    fix: Fix
    faults: int
    section: str | None


class Collector:
    """Gathers what rules yield.

    `cut_line` is a half line at the end of a file, which only the reading rules may blame.
    Fixes are kept only with `may_fix`.
    """

    def __init__(
        self, max_findings: int | None = None, cut_line: int | None = None, may_fix: bool = False
    ) -> None:
        if max_findings is not None and max_findings < 0:
            raise ValueError("max_findings must not be negative")
        self._max_findings, self._cut_line, self._may_fix = max_findings, cut_line, may_fix
        self.collected: list[Collected] = []
        self.totals = {"error": 0, "warning": 0}
        self.by_rule: dict[str, int] = {}
        self.withheld: set[str] = set()
        """The rules that kept quiet about something."""
        self.rows_by_series: list[FaultyRows | None] = []
        self.offers: dict[int, Offer] = {}
        """The fixes that `--fix` would apply, by the number of their series."""

    @property
    def fixes(self) -> list[Fix]:
        return [offer.fix for offer in self.offers.values()]

    @property
    def fixable_by_rule(self) -> Counter[str]:
        fixable: Counter[str] = Counter()
        for offer in self.offers.values():
            fixable[offer.rule] += offer.faults
        return fixable

    def withdraw_fixes(self, is_unsafe: Callable[[Offer], bool]) -> None:
        """Neither apply nor advertise some of the fixes."""
        self.offers = {series: kept for series, kept in self.offers.items() if not is_unsafe(kept)}
        for at, item in enumerate(self.collected):
            if item.series not in self.offers:
                self.collected[at] = item.with_fields(fixable=False)

    def run(self, rule: Rule, facts: Any) -> None:
        self.add(rule, rule.check(facts))

    def add(self, rule: Rule, results: Faults) -> None:
        for result in results:
            if isinstance(result, Withheld):
                self.withheld.add(rule.name)
            else:
                self._add_series(rule, Series(1, [result]) if isinstance(result, Fault) else result)

    def _add_series(self, rule: Rule, series: Series) -> None:
        total, faults, fix, rows = series
        if not total:
            return
        repairs = np.broadcast_to(fix.repairs if fix and self._may_fix else False, total)
        if fix and repairs.any():
            repaired, section = int(np.count_nonzero(repairs)), rows.section if rows else None
            self.offers[len(self.rows_by_series)] = Offer(rule.name, fix, repaired, section)
        if self._max_findings is not None:
            shown = max(self._max_findings, 1)
        else:
            shown = total if total <= MOST_UNFOLDED else _SHOWN_WHEN_FOLDED
        first = list(zip(islice(faults, shown), repairs, strict=False))
        cut_line = self._cut_line if rule.needs else None
        kept = [item for item in first if not cut_line or item[0].line != cut_line]
        total -= len(first) - len(kept)
        self.totals[rule.severity] += total
        if total:
            self.by_rule[rule.name] = self.by_rule.get(rule.name, 0) + total
        counts = len(self.rows_by_series), total
        extent = (rows.section, rows.total) if rows else (None, 0)
        self.rows_by_series.append(rows)
        for number, (fault, is_fixable) in enumerate(kept, 1):
            folded = total - number if number == len(kept) else 0
            finding = Finding(
                rule.name,
                rule.severity,
                fault.message,
                fault.line,
                help=str(fault.help),
                occurrences=1 + folded,
                fixable=bool(is_fixable),
                robots=fault.robots,
                nodes=fault.nodes,
                time=fault.time,
                notes=fault.notes,
                until=fault.until,
            )
            self.collected.append(Collected(finding, fault, *counts, *extent))

    def shown(self) -> list[Collected]:
        """Choose what a report shows, from the top down. The earliest errors are kept first."""
        most = _MOST_FINDINGS if self._max_findings is None else self._max_findings

        def rank(item: Collected) -> tuple[object, ...]:
            return earliest_first(item.bare)[:2], top_down(item.fault.location)

        ranked = sorted(self.collected, key=rank)
        return sorted(ranked[:most], key=lambda c: top_down(c.fault.location))
