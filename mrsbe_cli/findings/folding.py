"""The last step before a report: chooses the faults to show, and words their counts."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from mrsbe_cli.findings.fault import MOST_TYPOS, Fault, Series, top_down
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.text import count

_SHOWN_WHEN_FOLDED = 3
_MOST_FINDINGS = 50


class Shown(NamedTuple):
    """A fault that was chosen for a report, and the series that it belongs to."""

    fault: Fault
    series: Series
    occurrences: int = 1
    """How many faults it stands for. The last one shown stands for the rest of its series too."""


def sample_size(total: int) -> int:
    """Give how many faults of a series are shown by default."""
    return total if total <= MOST_TYPOS else _SHOWN_WHEN_FOLDED


def fold(all_series: Iterable[Series], max_findings: int | None = None) -> Iterator[Shown]:
    """Give the first faults of each series. With no limit given, these are its fixed sample."""
    for series in all_series:
        size = sample_size(series.total) if max_findings is None else max(max_findings, 1)
        faults = list(islice(series.faults, size))
        for number, fault in enumerate(faults, 1):
            folded = series.total - number if number == len(faults) else 0
            yield Shown(fault, series, 1 + folded)


def choose(all_series: Iterable[Series], max_findings: int | None = None) -> list[Shown]:
    """Choose what a report lists, from the top down. The earliest errors are kept first."""

    def priority(shown: Shown) -> tuple[object, ...]:
        time = -1 if shown.fault.time is None else shown.fault.time
        return shown.series.severity != "error", time, top_down(shown.fault.location)

    most = _MOST_FINDINGS if max_findings is None else max_findings
    kept = sorted(fold(all_series, max_findings), key=priority)[:most]
    return sorted(kept, key=lambda shown: top_down(shown.fault.location))


def total_words(series: Series) -> str:
    if series.row_count in (0, series.total):
        return f"{series.total:,} in all"
    return f"{count(series.total, series.severity)} about {count(series.row_count, 'row')}"


def folded_words(shown: Shown) -> str:
    """Word the faults that are folded into this one, if any."""
    folded = shown.occurrences - 1
    return f"and {folded:,} more like it, {total_words(shown.series)}" if folded else ""


def to_finding(shown: Shown) -> Finding:
    """Build the public finding, with the counts in its message and as yet no source line."""
    fault, series, occurrences = shown
    message = f"{fault.message} ({folded_words(shown)})" if occurrences > 1 else fault.message
    return Finding(
        series.rule,
        series.severity,
        message,
        fault.line,
        help=fault.help_on_one_line,
        occurrences=occurrences,
        fixable=fault.fixable,
        robots=fault.robots,
        nodes=fault.nodes,
        time=fault.time,
        notes=(fault.occasion, *fault.notes) if fault.occasion else fault.notes,
        until=fault.until,
    )
