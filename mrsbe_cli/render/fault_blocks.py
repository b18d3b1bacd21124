"""The faults of one file as blocks: one for each rule and section, in the order to mend them."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from enum import IntEnum

from mrsbe_cli.findings.fault import Series, top_down
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.findings.folding import Shown, fold, to_finding
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse.excerpts import with_excerpt
from mrsbe_cli.render.findings import COLOURS, show_cause, show_finding
from mrsbe_cli.render.machine import place
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.text import count
from mrsbe_cli.validation.report import CheckedFile

_MOST_IN_FULL, _MOST_OTHER_LINES = 5, 9


class _Rank(IntEnum):
    """What the rest may follow from comes first."""

    LAYOUT, NUMBERING, MANY_ROWS, ROWS, CONSEQUENCES, LEFT_OVER, WARNINGS = range(7)


_RANKS: dict[str, _Rank] = {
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
    RuleName.UNREACHABLE_TASK: _Rank.CONSEQUENCES,
    RuleName.NEVER_ENABLED: _Rank.CONSEQUENCES,
    RuleName.NO_SCHEDULE: _Rank.CONSEQUENCES,
    RuleName.UNUSED_IV: _Rank.LEFT_OVER,
}
"""The errors that are not about single rows which refer to nodes."""


def show_faults(screen: Screen, item: CheckedFile) -> None:
    """Print a file's causes, and then the faults that they leave."""
    path, blocks = item.report.path, _blocks(item.unexplained, item.heading_lines)
    for cause in item.report.causes:
        show_cause(screen, path, cause, is_folded=True)
    for block in blocks[:_MOST_IN_FULL]:
        show_finding(screen, path, _summed_up(block, item.texts))
    for block in blocks[_MOST_IN_FULL:]:
        first, total = to_finding(block[0]._replace(occurrences=1)), _total(block)
        more = f" ({total:,} in all)" if total > 1 else ""
        title = (f"{first.severity}[{first.rule}]", COLOURS[first.severity])
        screen.flowing(f"{place(path, first)}: ", title, f": {first.message}{more}", indent=2)
    if blocks[_MOST_IN_FULL:]:
        screen.line()


def _blocks(all_series: Sequence[Series], heading_lines: Sequence[int]) -> list[list[Shown]]:
    errors = [series for series in all_series if series.severity == "error"]
    pointed_to = {fault.points_to for series in errors for fault in series.faults} - {None}

    def rank(series: Series) -> _Rank:
        if series.severity != "error" and series.section not in pointed_to:
            return _Rank.WARNINGS
        return _RANKS.get(series.rule, _Rank.MANY_ROWS if series.is_widespread else _Rank.ROWS)

    def order(block: list[Shown]) -> tuple[object, ...]:
        first = block[0]
        is_warning = first.series.severity != "error"
        return min(rank(one.series) for one in block), is_warning, top_down(first.fault.location)

    blocks: dict[tuple[str, int], list[Shown]] = {}
    for shown in sorted(fold(all_series), key=lambda shown: top_down(shown.fault.location)):
        section = bisect_right(heading_lines, shown.fault.line or 0)
        blocks.setdefault((shown.series.rule, section), []).append(shown)
    return sorted(blocks.values(), key=order)


def _total(block: list[Shown]) -> int:
    return sum(shown.occurrences for shown in block)


def _summed_up(block: list[Shown], texts: Mapping[int, str]) -> Finding:
    """Give a block's first fault, with the count of all and the lines of the others."""
    first, total = block[0], _total(block)
    finding = with_excerpt(first._replace(occurrences=1), texts)._replace(help=first.fault.help)
    if total == 1:
        return finding
    lines = sorted({shown.fault.line or 0 for shown in block} - {finding.line, 0})
    rest = f"{count(total, finding.severity)} of this rule in this section"
    if lines:
        has_more = total > len(block) or len(lines) > _MOST_OTHER_LINES
        some = ", ".join(map(str, lines[:_MOST_OTHER_LINES])) + (" and others" if has_more else "")
        rest += f"; also on line{'s' if has_more or lines[1:] else ''} {some}"
    return finding._replace(notes=(*finding.notes, rest))
