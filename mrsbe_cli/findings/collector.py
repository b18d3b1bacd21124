"""Runs rules and turns their faults into findings: counted, folded and ordered."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from mrsbe_cli.findings.finding import (
    Fault,
    Finding,
    Fix,
    Location,
    Series,
    SlipAdvice,
    Withheld,
    earliest_first,
    top_down,
)
from mrsbe_cli.findings.registry import Faults, Rule

# Up to this many faults of one kind may be separate slips; more are one slip repeated.
MOST_UNFOLDED = 10
_SHOWN_WHEN_FOLDED = 3
_MOST_FINDINGS = 50
_MOST_ROWS = r"on [\d,]+ of [\d,]+ rows, as here: "
_MORE_LIKE_IT = r" \((and [\d,]+ more like it, [\d,]+ in all)\)$"
_BLAME_THE_SCRIPT = "most rows of this section are wrong, so see how your script writes them"


def is_on_most_rows(finding: Finding) -> bool:
    return re.match(_MOST_ROWS, finding.message) is not None


def without_count(finding: Finding) -> tuple[Finding, str]:
    """Take the words about further faults like it off a finding's message, and give them too."""
    if match := re.search(_MORE_LIKE_IT, finding.message):
        return finding._replace(message=finding.message[: match.start()]), match[1]
    return finding, ""


def kind_of(finding: Finding) -> tuple[str, str]:
    """Give what the examples of one fault share: the rule, and the words that count no row."""
    return finding.rule, re.sub(
        rf"^{_MOST_ROWS}|`.*?`|\d[\d,]*|{_MORE_LIKE_IT}", "", finding.message
    )


class Collected(NamedTuple):
    """A finding that has no excerpt yet, and the fault that it was made from."""

    finding: Finding
    fault: Fault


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
        self._fixes: dict[str, list[Fix]] = {}
        self._widespread: list[Location] = []
        """Where each fault that is on most rows of its section first stands."""
        self.fixable_by_rule: Counter[str] = Counter()

    @property
    def fixes(self) -> list[Fix]:
        return [fix for own in self._fixes.values() for fix in own]

    @property
    def fixes_by_rule(self) -> Mapping[str, list[Fix]]:
        return self._fixes

    @property
    def fixable(self) -> int:
        return self.fixable_by_rule.total()

    def withdraw_fixes(self, rules: Collection[str]) -> None:
        """Neither apply nor advertise the fixes of some rules."""
        for rule in rules:
            self._fixes.pop(rule, None)
            del self.fixable_by_rule[rule]
        for at, (finding, fault) in enumerate(self.collected):
            if finding.rule in rules:
                self.collected[at] = Collected(finding._replace(fixable=False), fault)

    def drop_slip_advice(self, section_at: Callable[[Location], str | None]) -> None:
        """Advise on no single row of a section in which most rows break one rule."""
        spoilt = set(map(section_at, self._widespread))
        for at, (finding, fault) in enumerate(self.collected if spoilt else ()):
            if isinstance(fault.help, SlipAdvice) and section_at(fault.location) in spoilt:
                self.collected[at] = Collected(finding._replace(help=_BLAME_THE_SCRIPT), fault)

    def run(self, rule: Rule, facts: Any) -> None:
        self.add(rule, rule.check(facts))

    def add(self, rule: Rule, results: Faults) -> None:
        for result in results:
            if isinstance(result, Withheld):
                self.withheld.add(rule.name)
            else:
                self._add_series(rule, Series(1, [result]) if isinstance(result, Fault) else result)

    def _add_series(self, rule: Rule, series: Series) -> None:
        total, faults, fix, share = series
        if not total:
            return
        repairs = np.broadcast_to(fix.repairs if fix and self._may_fix else False, total)
        if fix and repairs.any():
            self._fixes.setdefault(rule.name, []).append(fix)
            self.fixable_by_rule[rule.name] += int(np.count_nonzero(repairs))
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
        for number, (fault, is_fixable) in enumerate(kept, 1):
            folded = total - number if number == len(kept) else 0
            more = f" (and {folded:,} more like it, {total:,} in all)" if folded else ""
            message = fault.message + more
            if share.is_most and number == 1:
                message = f"on {share.faulty:,} of {share.rows:,} rows, as here: {message}"
                self._widespread.append(fault.location)
            finding = Finding(
                rule.name,
                rule.severity,
                message,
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
            self.collected.append(Collected(finding, fault))

    def shown(self) -> list[Collected]:
        """Choose what a report shows, from the top down. The earliest errors are kept first."""
        most = _MOST_FINDINGS if self._max_findings is None else self._max_findings

        def rank(item: Collected) -> tuple[object, ...]:
            return earliest_first(item.finding)[:2], top_down(item.fault.location)

        ranked = sorted(self.collected, key=rank)
        return sorted(ranked[:most], key=lambda c: top_down(c.fault.location))
