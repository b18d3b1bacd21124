"""Makes changed copies of a document. Each row still knows the line that it came from."""

from collections.abc import Callable, Collection
from copy import copy
from typing import Any, NamedTuple

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, narrow
from mrsbe_cli.files.keywords import COLLISION, EDGE, ENABLER, NODE, START_END
from mrsbe_cli.findings.fault import Location
from mrsbe_cli.findings.registry import require_known
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse.document import BrokenLine, Document
from mrsbe_cli.parse.document_data import to_data
from mrsbe_cli.parse.fault_log import FaultLog
from mrsbe_cli.parse.row_store import RowStore

ColumnOrder = tuple[int, ...]
"""For each field of the format, the column that the script wrote it in."""


def changed(document: Document, **parts: Any) -> Document:
    """Copy a document with other values for some attributes. The rest is shared."""
    require_known("a part of a document", parts, vars(document))
    new = copy(document)
    vars(new).update(parts)
    new.data = to_data(new)
    return new


def with_v_lines_read(document: Document, lines: Collection[int]) -> dict[str, object]:
    """Forget that the V lines on some lines were refused, and give the parts for `changed`."""
    kinds = {
        refused.line: refused.kind for refused in document.refused_v_lines if refused.line in lines
    }
    faults = document.faults.copy()
    faults.discard_lines(RuleName.SYNTAX, NODE, kinds)
    return with_fewer_node_faults(document, faults, lambda refused: refused.line in kinds)


def with_fewer_node_faults(
    document: Document, faults: FaultLog, is_now_read: Callable[[BrokenLine], bool]
) -> dict[str, object]:
    """Give the parts for `changed` of a document in which some node lines are now read."""
    broken = [line for line in document.broken[NODE] if not is_now_read(line)]
    incomplete = set(document.incomplete)
    if faults.total(RuleName.SYNTAX, NODE) <= len(broken) and not faults.series(RuleName.SECTION):
        incomplete.discard(NODE)
    return {
        "faults": faults,
        "broken": document.broken | {NODE: broken},
        "incomplete": incomplete,
        "refused_v_lines": [line for line in document.refused_v_lines if not is_now_read(line)],
    }


def mapped(table: RowStore, fields: Collection[int], new: Callable[[Ints], Ints]) -> RowStore:
    """Apply a function to some columns of a table."""
    columns = [new(column) if at in fields else column for at, column in enumerate(table.columns)]
    return table.with_columns(columns)


def relabelled(
    document: Document, new: Callable[[Ints], Ints], sections: Collection[str]
) -> Document:
    """Apply a function to the node labels in some sections."""
    parts: dict[str, object] = {}
    if NODE in sections:
        parts["v_nodes"] = mapped(document.v_nodes, [0], new)
        parts["ivs"] = mapped(document.ivs, [0], new)
    if EDGE in sections:
        parts["edges"] = mapped(document.edges, [0, 1, 2], new)
    if COLLISION in sections:
        parts["collisions"] = mapped(document.collisions, [0, 2], new)
    if ENABLER in sections:
        parts["enabler_rows"] = mapped(document.enabler_rows, [0], new)
        parts["enablers"] = new(document.enablers)
    if START_END in sections:
        parts["start_ends"] = mapped(document.start_ends, [1, 2], new)
    # The rules excuse what an unreadable line may have held, so its labels change too.
    parts["broken"] = broken = dict(document.broken)
    for section in sections:
        broken[section] = [
            line._replace(numbers=set(new(np.array([*line.numbers], np.uint64)).tolist()))
            for line in broken[section]
        ]
    return changed(document, **parts)


def plus(values: Ints, amount: int) -> Ints:
    """Add to a column, in a type that has room. A value at the limit of 64 bits stays."""
    largest = min(int(values.max(initial=0)) + amount, 2**64 - 1)
    wide = values.astype(np.min_scalar_type(largest))
    raised: Ints = np.minimum(wide, largest - amount) + amount
    return raised


def minus_one(values: Ints) -> Ints:
    """Count a column from 0. A 0 was out of range, and stays so as the largest 32-bit number."""
    if values.min(initial=1) > 0:
        return values - 1
    return np.where(values > 0, values.astype(np.uint64) - 1, 2**32 - 1)


def only_edges(document: Document, is_kept: Bools) -> dict[str, object]:
    """Leave out edges, and give the parts for `changed`."""
    rows = np.flatnonzero(is_kept)
    blocks = [
        block._replace(first_row=int(np.searchsorted(rows, block.first_row)))
        for block in document.blocks
    ]
    return {"edges": document.edges.select(rows), "blocks": blocks}


def new_iv_labels(document: Document, number: int) -> Ints | None:
    """Find labels that no IV or edge has, or None if 64 bits have no room for them."""
    named = (document.ivs.columns[0], document.edges.columns[1])
    first = max(int(labels.max(initial=0)) for labels in named) + 1
    if first + number >= 2**63:
        return None
    return narrow(np.arange(first, first + number))


class Reordering(NamedTuple):
    """A guess at the columns of one kind of row."""

    name: str
    fields: tuple[str, ...]
    order: ColumnOrder
    parts: dict[str, object]
    """What changes in the document, for `changed`."""
    evidence: int
    example: Location

    @property
    def as_written(self) -> str:
        return " ".join(self.fields[self.order.index(at)] for at in range(len(self.order)))


def reordered(
    document: Document, name: str, fields: tuple[str, ...], order: ColumnOrder
) -> Reordering | None:
    """Reorder the table of this name. Gives None if the order is the format's own."""
    if list(order) == sorted(order):
        return None
    table = getattr(document, name)
    parts: dict[str, object] = {name: table.with_columns([table.columns[at] for at in order])}
    return Reordering(name, fields, order, parts, len(table), table.location(0))
