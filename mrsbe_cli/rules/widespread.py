"""Tells a typo from a script's bug, by how many rows of a section are wrong under any rule."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from mrsbe_cli.findings.fault import MOST_TYPOS, Fault, FaultyRows, Series, Share, TypoHelp
from mrsbe_cli.parse.document import Document
from mrsbe_cli.parse.keywords import COLLISION, EDGE, ENABLER, NODE, SECTIONS, START_END

_TOO_MANY_FOR_CHANCE = 3
_RIGHT_ROWS = {
    NODE: "each node once, as `V label x y time` or `IV label time`",
    EDGE: "each move once, as `tail IV head`, with an IV of its own",
    COLLISION: "each collision once, as `node robot node robot`",
    ENABLER: "each task once, as `task enabler enabler ...` on one line",
    START_END: "each robot once, as `robot start terminal`",
}


def mostly_wrong_sections(all_series: Sequence[Series], document: Document) -> dict[str, Share]:
    """Find the sections in which most rows are wrong, and count those rows."""
    shares = {}
    for section in SECTIONS:
        faulty_rows = [s.rows for s in all_series if s.rows and s.section == section]
        if share := _share_if_most(faulty_rows, document.rows_in(section)):
            shares[section] = share
    return shares


def _share_if_most(faulty_rows: Sequence[FaultyRows], rows: int) -> Share | None:
    if 2 * sum(some.total for some in faulty_rows) <= rows:
        return None
    is_faulty = np.zeros(rows, bool)
    for some in faulty_rows:
        is_faulty[np.asarray(some.listed, np.intp)] = True
    faulty = int(np.count_nonzero(is_faulty)) + sum(some.unlisted for some in faulty_rows)
    return Share(faulty, rows) if faulty >= _TOO_MANY_FOR_CHANCE and 2 * faulty > rows else None


def with_extent(
    all_series: Sequence[Series], document: Document, shares: Mapping[str, Share]
) -> Iterator[Series]:
    """Give a mostly wrong section's share to its largest series, and drop the help for typos."""
    largest: dict[str | None, Series] = {}
    for series in sorted(all_series, key=lambda series: -series.row_count):
        largest.setdefault(series.section, series)
    for series in all_series:
        is_largest = series is largest[series.section]
        share = shares.get(series.section or "") if is_largest else None
        faults = tuple(_with_fitting_help(f, series, document, shares) for f in series.faults)
        yield series._replace(faults=faults, share=share)


def _with_fitting_help(
    fault: Fault, series: Series, document: Document, shares: Mapping[str, Share]
) -> Fault:
    """Replace the help for one typo where a section is mostly wrong, or a fault is too common."""
    section = document.section_at(fault.location)
    if not isinstance(fault.help, TypoHelp) or section not in _RIGHT_ROWS:
        return fault
    if section not in shares and series.total <= MOST_TYPOS:
        return fault
    return fault._replace(
        help=f"see how your script writes these rows: it must write {_RIGHT_ROWS[section]}"
    )
