"""Runs rules and turns their faults into findings: folded, ordered and placed in their lines."""

from collections.abc import Callable, Collection, Iterable, Mapping
from itertools import islice
from numbers import Integral
from typing import Any

import numpy as np

from mrsbe_cli.errors import ArgumentError
from mrsbe_cli.findings.finding import Fault, Finding, Fix, Series, Withheld
from mrsbe_cli.findings.registry import Faults, Rule
from mrsbe_cli.parse.cells import word_spans

# Up to this many faults of one kind may be separate slips; more are one slip repeated.
_MOST_UNFOLDED = 10
_SHOWN_WHEN_FOLDED = 3
_MOST_FINDINGS = 50

Fetch = Callable[[Collection[int]], Mapping[int, str]]


def faults_to_keep(max_findings: int | None = None) -> int:
    """How many faults of each kind a reader must describe for a collector with this limit."""
    if not isinstance(max_findings, Integral | None):
        raise ArgumentError(f"max_findings must be a whole number, not {max_findings!r}")
    return max(_MOST_UNFOLDED, max_findings or 0)


class Collector:
    def __init__(
        self, max_findings: int | None = None, skip_line: int | None = None, may_fix: bool = False
    ) -> None:
        if max_findings is not None and max_findings < 0:
            raise ValueError("max_findings must not be negative")
        self._max_findings, self._skip_line, self._may_fix = max_findings, skip_line, may_fix
        self._found: list[tuple[Finding, tuple[int, ...]]] = []
        self.totals = {"error": 0, "warning": 0}
        self.by_rule: dict[str, int] = {}
        self.withheld: set[str] = set()
        """The rules that kept quiet about something."""
        self.fixes: list[Fix] = []
        self.fixable = 0

    def run(self, rule: Rule, facts: Any) -> None:
        self.add(rule, rule.check(facts))

    def add(self, rule: Rule, results: Faults) -> None:
        for result in results:
            if isinstance(result, Withheld):
                self.withheld.add(rule.name)
            else:
                self._add_series(rule, Series(1, [result]) if isinstance(result, Fault) else result)

    def _add_series(self, rule: Rule, series: Series) -> None:
        total, faults, fix = series
        if not total:
            return
        repairs = np.broadcast_to(fix.repairs if fix and self._may_fix else False, total)
        if fix and repairs.any():
            self.fixes.append(fix)
            self.fixable += int(np.count_nonzero(repairs))
        if self._max_findings is not None:
            shown = max(self._max_findings, 1)
        else:
            shown = total if total <= _MOST_UNFOLDED else _SHOWN_WHEN_FOLDED
        first = list(zip(islice(faults, shown), repairs, strict=False))
        skip_line = self._skip_line if rule.needs else None
        kept = [item for item in first if not skip_line or item[0].line != skip_line]
        total -= len(first) - len(kept)
        self.totals[rule.severity] += total
        if total:
            self.by_rule[rule.name] = self.by_rule.get(rule.name, 0) + total
        for number, ((message, line, fields, help), is_fixable) in enumerate(kept, 1):
            folded = total - number if number == len(kept) else 0
            if folded:
                message += f" (and {folded:,} more like it, {total:,} in all)"
            finding = Finding(rule.name, rule.severity, message, line, None, help, 1 + folded)
            self._found.append((finding._replace(fixable=bool(is_fixable)), fields))

    def findings(self, fetch: Fetch, known: Mapping[int, str]) -> tuple[Finding, ...]:
        """In line order. If not all fit, errors are kept before warnings."""
        most = _MOST_FINDINGS if self._max_findings is None else self._max_findings
        found = sorted(self._found, key=lambda item: (item[0].severity, item[0].line or 0))[:most]
        found.sort(key=lambda item: item[0].line or 0)
        lines = {finding.line for finding, _ in found if finding.line}
        texts = {**known, **fetch(lines - known.keys())}
        return tuple(_place(finding, fields, texts) for finding, fields in found)


def no_lines(lines: Iterable[int]) -> Mapping[int, str]:
    """The `Fetch` of something that has no file."""
    return {}


def _place(finding: Finding, fields: tuple[int, ...], texts: Mapping[int, str]) -> Finding:
    if finding.line is None or finding.line not in texts:
        return finding
    text = texts[finding.line].lstrip("\ufeff")
    spans = word_spans(text, fields)
    return finding._replace(column=spans[0][0] + 1, source=text, spans=tuple(spans))
