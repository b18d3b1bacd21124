"""Runs rules and turns their faults into findings: folded, ordered and placed in their lines."""

import re
from collections.abc import Callable, Collection, Mapping
from itertools import islice
from typing import Any

from mrsbe_cli.findings import Fault, Finding
from mrsbe_cli.rules.registry import Rule

# Up to this many faults of one kind may be separate slips; more are one slip repeated.
_MOST_UNFOLDED = 10
_SHOWN_WHEN_FOLDED = 3
_MOST_FINDINGS = 50

Fetch = Callable[[Collection[int]], Mapping[int, str]]


def faults_to_keep(max_findings: int | None = None) -> int:
    """How many faults of each kind a reader must describe for a collector with this limit."""
    return max(_MOST_UNFOLDED, max_findings or 0)


class Collector:
    def __init__(self, max_findings: int | None = None, skip_line: int | None = None) -> None:
        if max_findings is not None and max_findings < 0:
            raise ValueError("max_findings must not be negative")
        self._max_findings, self._skip_line = max_findings, skip_line
        self._found: list[tuple[Finding, tuple[int, ...]]] = []
        self.totals = {"error": 0, "warning": 0}

    def run(self, rule: Rule, subject: Any) -> None:
        skip_line = self._skip_line if rule.reads else None
        for result in rule.check(subject):
            total, faults = (1, [result]) if isinstance(result, Fault) else result
            if self._max_findings is not None:
                shown = max(self._max_findings, 1)
            else:
                shown = total if total <= _MOST_UNFOLDED else _SHOWN_WHEN_FOLDED
            first = list(islice(faults, shown))
            kept = [fault for fault in first if not skip_line or fault.line != skip_line]
            total -= len(first) - len(kept)
            self.totals[rule.severity] += total
            for number, (message, line, fields, help) in enumerate(kept, 1):
                folded = total - number if number == len(kept) else 0
                if folded:
                    message += f" (and {folded:,} more like it, {total:,} in all)"
                finding = Finding(rule.name, rule.severity, message, line, None, help, 1 + folded)
                self._found.append((finding, fields))

    def findings(self, fetch: Fetch, known: Mapping[int, str]) -> tuple[Finding, ...]:
        """In line order. If not all fit, errors are kept before warnings."""
        most = _MOST_FINDINGS if self._max_findings is None else self._max_findings
        found = sorted(self._found, key=lambda item: (item[0].severity, item[0].line or 0))[:most]
        found.sort(key=lambda item: item[0].line or 0)
        lines = {finding.line for finding, _ in found if finding.line}
        texts = {**known, **fetch(lines - known.keys())}
        return tuple(_place(finding, fields, texts) for finding, fields in found)


def _place(finding: Finding, fields: tuple[int, ...], texts: Mapping[int, str]) -> Finding:
    if finding.line is None or finding.line not in texts:
        return finding
    text = texts[finding.line].lstrip("\ufeff")
    content = text.partition("#")[0].rstrip()
    words = [word.span() for word in re.finditer(r"\S+", content)]
    spans = []
    for field in fields:
        if field < 0 and (value := re.search(r"(?<=[:=])\s*(\S.*)", content)):
            spans.append(value.span(1))
        elif words and field < len(words):
            spans.append(words[field])
        else:
            spans.append((len(content), len(content) + 1))
    if not spans:
        spans = [(words[0][0], words[-1][1]) if words else (0, max(len(text), 1))]
    return finding._replace(column=spans[0][0] + 1, source=text, spans=tuple(spans))
