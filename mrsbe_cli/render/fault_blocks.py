"""Prints the faults of one rule, in more detail or in less."""

from collections.abc import Iterator, Mapping, Sequence
from enum import IntEnum

from mrsbe_cli.findings.fault import MOST_TYPOS, Series
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.findings.folding import Shown, fold, to_finding, total_words
from mrsbe_cli.parse.excerpts import with_excerpt
from mrsbe_cli.render.fault_order import RuleFaults
from mrsbe_cli.render.findings import COLOURS, GUTTER, show_finding, show_title
from mrsbe_cli.render.machine import place
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.text import count, listing

_MOST_OTHER_LINES = 3


class Detail(IntEnum):
    ONE_LINE, HEADLINE, ONE_BLOCK, BLOCK_PER_KIND, BLOCK_PER_FAULT = range(5)


def show_rule(
    screen: Screen, path: str, faults: RuleFaults, detail: Detail, texts: Mapping[int, str]
) -> None:
    if detail == Detail.ONE_LINE:
        _show_line(screen, faults)
    elif detail == Detail.HEADLINE:
        _show_headline(screen, path, faults)
    elif detail == Detail.ONE_BLOCK:
        show_finding(screen, path, _block(faults.series, texts))
    else:
        for same_kind in _by_kind(faults.series):
            is_repeated = any(series.total > MOST_TYPOS or series.share for series in same_kind)
            if is_repeated or detail == Detail.BLOCK_PER_KIND:
                show_finding(screen, path, _block(same_kind, texts))
                continue
            for shown in fold(same_kind):
                show_finding(screen, path, for_people(shown, texts))


def for_people(shown: Shown, texts: Mapping[int, str]) -> Finding:
    """Build a finding whose help keeps its line break."""
    return with_excerpt(shown, texts)._replace(help=shown.fault.help)


def _by_kind(all_series: Sequence[Series]) -> Iterator[list[Series]]:
    """Join the series that are one fault in different columns of a section."""
    groups: dict[object, list[Series]] = {}
    for number, series in enumerate(all_series):
        kind = next(iter(series.faults)).kind
        key = (series.section, kind) if series.section and kind else number
        groups.setdefault(key, []).append(series)
    return iter(groups.values())


def _block(all_series: Sequence[Series], texts: Mapping[int, str]) -> Finding:
    """Make one block of an example, the count of the other faults, and some of their lines."""
    first, *others = fold(all_series)
    example = for_people(first._replace(occurrences=1), texts)
    more = sum(series.total for series in all_series) - 1
    if not more:
        return example
    lines = sorted({shown.fault.line for shown in others if shown.fault.line})
    if len(all_series) == 1 and len(lines) == len(others) and example.line not in lines:
        where = f"{'line' if more == 1 else 'lines'} {listing(lines, more, _MOST_OTHER_LINES)}"
        rest = f"also on {where}; {total_words(first.series)}"
    else:  # These may be of other kinds, and one line may have several.
        rest = f"{count(more, f'more {example.severity}')} of this rule"
        if lines:
            is_all = len(others) == more and len(lines) <= _MOST_OTHER_LINES
            some = ", ".join(map(str, lines[:_MOST_OTHER_LINES])) + (
                "" if is_all else " and others"
            )
            rest += f", on {'line' if is_all and len(lines) == 1 else 'lines'} {some}"
    return example._replace(notes=(*example.notes, rest))


def _show_headline(screen: Screen, path: str, faults: RuleFaults) -> None:
    """Print the first fault's message and place, and count the others."""
    first = next(fold(faults.series))
    finding = to_finding(first._replace(occurrences=1))
    show_title(screen, finding)
    more = (
        f", and {count(faults.total - 1, f'more {finding.severity}')}" if faults.total > 1 else ""
    )
    screen.whole((" --> ", GUTTER), place(path, finding), f"{more}; see --max-findings")


def _show_line(screen: Screen, faults: RuleFaults) -> None:
    rule, severity = faults.series[0].rule, faults.series[0].severity
    first = min(filter(None, (shown.fault.line for shown in fold(faults.series))), default=None)
    where = f", {'on' if faults.total == 1 else 'from'} line {first}" if first else ""
    words = f"{count(faults.total, severity)}{where}; see --max-findings"
    screen.flowing((f"{severity}[{rule}]", COLOURS[severity]), ": ", words, indent=2)
