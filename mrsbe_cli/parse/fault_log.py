"""The faults that a reader meets, counted in full and described in part."""

import re
from collections import Counter
from collections.abc import Mapping
from operator import index
from typing import SupportsIndex

from mrsbe_cli.errors import ArgumentError
from mrsbe_cli.files.encoding import encode
from mrsbe_cli.files.keywords import SECTIONS
from mrsbe_cli.findings.fault import MOST_TYPOS, Fault, FaultyRows, Series
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse.bad_line import BadLine, BadLineKind

_SAME_DIGITS = bytes.maketrans(b"23456789", b"1" * 8)
_MOST_PATTERNS = 50_000
_LONGEST_LINE = 200


def faults_to_keep(max_findings: int | None = None) -> int:
    """Work out how many faults of each kind a reader must describe for a report of this length."""
    return max(MOST_TYPOS, max_findings or 0)


def findings_wanted(max_findings: SupportsIndex | None) -> int | None:
    """Check the argument of a public function, which may be a NumPy integer."""
    if not isinstance(max_findings, SupportsIndex | None):
        raise ArgumentError(f"max_findings must be a whole number, not {max_findings!r}")
    return None if max_findings is None else index(max_findings)


class FaultLog:
    """Counts every fault, and keeps the first few of each kind."""

    def __init__(self, keep: int) -> None:
        self._keep = keep
        self._kept: dict[tuple[str, str, str], list[Fault]] = {}
        self._totals: Counter[tuple[str, str, str]] = Counter()
        self._latest: dict[tuple[str, str, str], tuple[int | None, int]] = {}
        """The line of each series' latest fault, and how many of its faults are on that line."""
        self.texts: dict[int, str] = {}
        """Lines that findings are likely to quote, to save reading the file again."""

    def add(self, rule: str, fault: Fault, section: str = "", kind: str = "") -> None:
        key = rule, section, kind
        self._count(key, 1, fault.line)
        if self._totals[key] <= self._keep:
            self._kept.setdefault(key, []).append(fault._replace(kind=kind))

    def _count(self, key: tuple[str, str, str], faults: int, last_line: int | None) -> None:
        self._totals[key] += faults
        line, on_it = self._latest.get(key, (None, 0))
        self._latest[key] = last_line, 1 + (on_it if line == last_line else 0)

    def add_once(self, rule: str, fault: Fault, kind: str) -> None:
        if (rule, "", kind) not in self._totals:
            self.add(rule, fault, kind=kind)

    def add_bad_line(self, rule: str, section: str, bad: BadLine, line: int, text: str) -> None:
        if bad.kind.is_reported_once:
            self.add_once(rule, bad.on_line(line), bad.kind)
        elif not self.count_only(rule, section, bad.kind, line):
            self.add(rule, bad.on_line(line), section, bad.kind)
            self.texts[line] = text

    def count_only(
        self, rule: str, section: str, kind: str, last_line: int, faults: int = 1
    ) -> bool:
        """Count faults without describing them, if enough of their kind are kept already."""
        key = rule, section, kind
        if self._totals[key] < self._keep:
            return False
        self._count(key, faults, last_line)
        return True

    def discard(self, rule: str, section: str, kind: str) -> list[Fault]:
        self._totals.pop((rule, section, kind), None)
        return self._kept.pop((rule, section, kind), [])

    def discard_rule(self, rule: str) -> None:
        for key in [key for key in self._totals if key[0] == rule]:
            self.discard(*key)

    def discard_last_line(self, line: int) -> None:
        """Take back the faults on the file's last line, whether they were kept or only counted."""
        for key, kept in self._kept.items():
            latest_line, faults = self._latest[key]
            if latest_line == line:
                self._totals[key] -= faults
                kept[:] = [fault for fault in kept if fault.line != line]

    def copy(self) -> "FaultLog":
        """Copy the log as a report of the default length would have it."""
        log = FaultLog(MOST_TYPOS)
        log._kept = {key: kept[:MOST_TYPOS] for key, kept in self._kept.items()}
        log._totals, log._latest, log.texts = self._totals.copy(), dict(self._latest), self.texts
        return log

    def discard_lines(self, rule: str, section: str, kinds: Mapping[int, str]) -> None:
        """Take back one fault on each of some lines, given its kind. It need not have been kept."""
        self._totals.subtract((rule, section, kind) for kind in kinds.values())
        for key in {(rule, section, kind) for kind in kinds.values()} & self._kept.keys():
            self._kept[key] = [fault for fault in self._kept[key] if fault.line not in kinds]

    def series(self, rule: str) -> list[Series]:
        return [
            Series(self._totals[key], kept) for key, kept in self._kept.items() if key[0] == rule
        ]

    def syntax_series(self) -> list[Series]:
        """Give the syntax faults, each kind with the rows that it has cost its section."""
        series = []
        for (rule, section, kind), kept in self._kept.items():
            if rule == RuleName.SYNTAX:
                total = self._totals[rule, section, kind]
                is_of_rows = section in SECTIONS and BadLineKind(kind).loses_a_row
                rows = FaultyRows(section, unlisted=total) if is_of_rows else None
                series.append(Series(total, kept, rows=rows))
        return series

    def refused_rows(self, section: str) -> int:
        kinds = (kind for kind in BadLineKind if kind.loses_a_row)
        return sum(self._totals[RuleName.SYNTAX, section, kind] for kind in kinds)

    def total(self, rule: str, section: str) -> int:
        return sum(total for key, total in self._totals.items() if key[:2] == (rule, section))


def _pattern(text: str) -> bytes:
    return encode(text).translate(_SAME_DIGITS)


class KnownFaults(dict[tuple[str, bytes], BadLineKind]):
    """The fault of each shape of row. Rows that differ in digits other than 0 fail alike."""

    def remember(self, section: str, text: str, kind: BadLineKind) -> None:
        if len(self) < _MOST_PATTERNS and len(text) < _LONGEST_LINE:
            pattern = _pattern(text)
            # Only with an exponent or near 64 bits does the value of a digit decide anything.
            if not re.search(rb"[01][.,]?[eE][-+]?[01]|[01]{20}", pattern):
                self[section, pattern] = kind

    def kind_of(self, section: str, text: str) -> BadLineKind | None:
        return self.get((section, _pattern(text)))
