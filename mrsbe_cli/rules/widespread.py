"""Tells a slip from a script's bug, by how many rows of a section are wrong under any rule."""

from collections.abc import Sequence

import numpy as np

from mrsbe_cli.findings.collector import Collector, Share
from mrsbe_cli.findings.finding import FaultyRows, SlipAdvice
from mrsbe_cli.parse.document import Document
from mrsbe_cli.parse.keywords import SECTIONS

_TOO_MANY_FOR_CHANCE = 3
_BLAME_THE_SCRIPT = "most rows of this section are wrong, so see how your script writes them"


def mark_spoilt_sections(found: Collector, document: Document) -> set[str]:
    """Find the sections in which most rows are wrong. The commonest fault of each says so."""
    spoilt = set()
    for section in SECTIONS:
        series = {
            number: rows
            for number, rows in enumerate(found.rows_by_series)
            if rows and rows.section == section
        }
        if share := _share_if_most(list(series.values()), document.rows_in(section)):
            spoilt.add(section)
            own = [at for at, item in enumerate(found.collected) if item.series in series]
            for at in sorted(own, key=lambda at: -found.collected[at].rows)[:1]:
                found.collected[at] = found.collected[at]._replace(share=share)
    return spoilt


def _share_if_most(series: Sequence[FaultyRows], rows: int) -> Share | None:
    if 2 * sum(own.total for own in series) <= rows:
        return None
    is_faulty = np.zeros(rows, bool)
    for own in series:
        is_faulty[np.asarray(own.read, np.intp)] = True
    faulty = int(np.count_nonzero(is_faulty)) + sum(own.refused for own in series)
    return Share(faulty, rows) if faulty >= _TOO_MANY_FOR_CHANCE and 2 * faulty > rows else None


def drop_slip_advice(found: Collector, document: Document, spoilt: set[str]) -> None:
    """Advise on no single row of a spoilt section."""
    for at, item in enumerate(found.collected):
        is_for_a_slip = isinstance(item.fault.help, SlipAdvice)
        if is_for_a_slip and document.section_at(item.fault.location) in spoilt:
            found.collected[at] = item.with_fields(help=_BLAME_THE_SCRIPT)
