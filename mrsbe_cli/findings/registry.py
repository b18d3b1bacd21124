"""Declares rules, runs them, and keeps each series of faults that they yield."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from itertools import islice
from typing import Any, NamedTuple, TypeVar, get_args

import numpy as np

from mrsbe_cli.findings.fault import Fault, Fix, Series, Withheld
from mrsbe_cli.findings.finding import Severity
from mrsbe_cli.findings.folding import sample_size

Faults = Iterable[Fault | Series | Withheld]
Check = TypeVar("Check", bound=Callable[[Any], Faults])


class Rule(NamedTuple):
    """One rule, as the decorator of a `Registry` records it."""

    name: str
    severity: Severity
    summary: str
    explanation: str
    example: str
    check: Callable[[Any], Faults]
    row: str | None
    """Its row in the table of checks. None for a rule about the run, which reads no data."""
    needs: tuple[str, ...]
    """What it cannot do without. It is skipped if such a section is missing or holds another's
    rows. If a line there is unreadable, it runs on the rest, and counts as unchecked."""
    sees: tuple[str, ...]
    """Further sections that it goes through as far as they can be read.
    A lost row there makes it unchecked too."""
    blocks_answers: bool
    """Whether the fault leaves the data without one clear meaning, even for `parse`."""


def has_a_fault(results: Faults) -> bool:
    return any(isinstance(r, Fault) or (isinstance(r, Series) and r.total) for r in results)


def explanation_of(function: Callable[..., object], summary: str) -> str:
    """Give a function's docstring as one paragraph, or the summary if it has none."""
    return " ".join((function.__doc__ or summary).split())


def require_known(what: str, names: Iterable[str], known: Collection[str]) -> None:
    """Refuse a misspelt name in a declaration, which would otherwise just never match."""
    for name in names:
        if name not in known:
            raise ValueError(f"{what}: {name!r} is none of {', '.join(sorted(known))}")


class Registry(dict[str, Rule]):
    """Rules by name. Called as a decorator, it makes a rule of a function."""

    def __init__(self, rows: Collection[str] = (), needs: Collection[str] = ()) -> None:
        super().__init__()
        self._rows, self._needs = rows, needs

    def __call__(
        self,
        name: str,
        summary: str,
        *,
        example: str,
        severity: Severity = "error",
        row: str | None = "",
        needs: tuple[str, ...] = (),
        sees: tuple[str, ...] = (),
        blocks_answers: bool = True,
    ) -> Callable[[Check], Check]:
        require_known(f"the severity of {name}", [severity], get_args(Severity))
        if self._rows and row is not None:  # Where there is a table, each rule must choose.
            require_known(f"the row of {name}", [row], self._rows)
        require_known(f"what {name} needs or sees", needs + sees, self._needs)

        def register(check: Check) -> Check:
            blocks = blocks_answers and severity == "error"
            texts = summary, explanation_of(check, summary), example
            self[name] = Rule(name, severity, *texts, check, row, needs, sees, blocks)
            return check

        return register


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
