"""Tells a typo from a script's bug, by how many rows of a section are wrong under any rule."""

from collections.abc import Sequence

import numpy as np

from mrsbe_cli.findings.collector import MOST_UNFOLDED, Collector, Share
from mrsbe_cli.findings.finding import FaultyRows, TypoHelp
from mrsbe_cli.parse.document import Document
from mrsbe_cli.parse.keywords import COLLISION, EDGE, ENABLER, NODE, SECTIONS, START_END
from mrsbe_cli.text import count

_TOO_MANY_FOR_CHANCE = 3
_RIGHT_ROWS = {
    NODE: "each node has one row, `V label x y time` or `IV label time`",
    EDGE: "each move has one row, `tail IV head`, with an IV of its own",
    COLLISION: "each collision has one row, `node robot node robot`, with the lower robot first",
    ENABLER: "each task has one row, `task enabler enabler ...`, which names each enabler once",
    START_END: "each robot has one row, `robot start terminal`",
}


def mark_mostly_wrong_sections(found: Collector, document: Document) -> set[str]:
    """Find the sections in which most rows are wrong. The commonest fault of each says so."""
    mostly_wrong_sections = set()
    for section in SECTIONS:
        series = {
            number: rows
            for number, rows in enumerate(found.rows_by_series)
            if rows and rows.section == section
        }
        if share := _share_if_most(list(series.values()), document.rows_in(section)):
            mostly_wrong_sections.add(section)
            places = [at for at, item in enumerate(found.collected) if item.series in series]
            for at in sorted(places, key=lambda at: -found.collected[at].rows)[:1]:
                found.collected[at] = found.collected[at]._replace(share=share)
    return mostly_wrong_sections


def _share_if_most(series: Sequence[FaultyRows], rows: int) -> Share | None:
    if 2 * sum(faulty_rows.total for faulty_rows in series) <= rows:
        return None
    is_faulty = np.zeros(rows, bool)
    for faulty_rows in series:
        is_faulty[np.asarray(faulty_rows.read, np.intp)] = True
    faulty = int(np.count_nonzero(is_faulty)) + sum(faulty_rows.refused for faulty_rows in series)
    return Share(faulty, rows) if faulty >= _TOO_MANY_FOR_CHANCE and 2 * faulty > rows else None


def drop_typo_help(found: Collector, document: Document, mostly_wrong_sections: set[str]) -> None:
    """Replace the help for one typo where a section is mostly wrong, or a fault is too common."""
    for at, item in enumerate(found.collected):
        section = document.section_at(item.fault.location)
        if not isinstance(item.fault.help, TypoHelp) or section not in _RIGHT_ROWS:
            continue
        if section in mostly_wrong_sections:
            extent = "most rows of this section are wrong"
        elif item.total > MOST_UNFOLDED:
            extent = f"this fault is on {count(item.rows or item.total, 'row')}"
        else:
            continue
        help = f"{extent}, so see how your script writes them; {_RIGHT_ROWS[section]}"
        found.collected[at] = item.with_fields(help=help)
