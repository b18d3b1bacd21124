"""Finds candidate column orders for V and IV lines, even where the parser refused them."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import permutations
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Ints, distinct, narrow
from mrsbe_cli.causes.registry import could_be_typos
from mrsbe_cli.causes.rewrite import ColumnOrder, Reordering, with_v_lines_read
from mrsbe_cli.files.spellings import Spellings
from mrsbe_cli.parse.bad_line import BadLine
from mrsbe_cli.parse.document import Document
from mrsbe_cli.parse.row_store import RowStore
from mrsbe_cli.parse.words import coordinate, whole_numbers

_V_FIELDS, _IV_FIELDS = ("V", "label", "x", "y", "time"), ("IV", "label", "time")
_V_AS_IT_IS = (0, 1, 2, 3, 4)


class _VRow(NamedTuple):
    line: int
    label: int
    point: tuple[str, str]
    time: int


def _are_labels_from(first: int, labels: Ints) -> bool:
    """Whether nearly all are distinct, and start at `first` or, as from a second bug, one above."""
    if not len(labels) or int(labels.min()) not in (first, first + 1):
        return False
    return could_be_typos(len(labels) - len(distinct(labels)), len(labels))


def iv_orders(document: Document) -> list[Reordering]:
    """Propose that label and time have changed places, if only the second column has labels."""
    ivs, vertices = document.ivs, document.vertices or document.data.vertices
    first, second = ivs.columns
    if not _are_labels_from(vertices, second) or _are_labels_from(vertices, first):
        return []
    parts: dict[str, object] = {"ivs": ivs.with_columns([second, first])}
    return [Reordering("IVs", _IV_FIELDS, (0, 2, 1), parts, len(ivs), ivs.location(0))]


def v_orders(document: Document) -> Iterator[Reordering]:
    """Try the label and the time in every other two columns. x stays before y."""
    labels = document.v_nodes.columns[0]
    are_in_order = not document.refused_v_lines and _are_labels_from(0, labels)
    if are_in_order or not document.line_count:
        return
    lines = _words_by_line(document)
    for label, time in permutations(range(1, 5), 2):
        x, y = (at for at in range(1, 5) if at not in (label, time))
        order = (0, label, x, y, time)
        if order != _V_AS_IT_IS and (rows := _read_in(order, lines)):
            yield from _with_v_rows(document, order, rows)


def _words_by_line(document: Document) -> list[tuple[int, list[str]]]:
    v_nodes = document.v_nodes
    read = ((v_nodes.line(row), document.v_line(row).split()) for row in range(len(v_nodes)))
    return sorted([*read, *((refused.line, refused.words) for refused in document.refused_v_lines)])


def _read_in(order: ColumnOrder, lines: list[tuple[int, list[str]]]) -> list[_VRow]:
    """Read V lines with their columns in some order. Gives none if too many do not fit."""
    rows: list[_VRow] = []
    for tried, (line, words) in enumerate(lines, 1):
        _, label, x, y, time = (words[at] for at in order)
        with suppress(BadLine):
            whole = whole_numbers([label, time], Spellings(), line)
            point = coordinate(x, Spellings(), line, 0), coordinate(y, Spellings(), line, 0)
            rows.append(_VRow(line, whole[0], point, whole[1]))
        if not could_be_typos(tried - len(rows), len(lines)):
            return []
    return rows


def _with_v_rows(document: Document, order: ColumnOrder, rows: list[_VRow]) -> Iterator[Reordering]:
    labels = narrow(np.array([row.label for row in rows], np.uint64))
    if not _are_labels_from(0, labels):
        return
    times = narrow(np.array([row.time for row in rows], np.uint64))
    lines = np.array([row.line for row in rows])
    ivs_above = np.searchsorted(document.ivs.all_lines(), lines)
    parts = with_v_lines_read(document, set(lines.tolist()))
    parts["v_nodes"] = RowStore.on_lines(lines, [labels, times, ivs_above])
    parts["coordinates"] = [row.point for row in rows]

    # A line shows the bug by itself if it was refused, or had another label.
    old = document.v_nodes
    old_labels = dict(zip(old.all_lines().tolist(), old.columns[0].tolist(), strict=True))
    showing = [row.line for row in rows if old_labels.get(row.line) != row.label]
    if showing:
        yield Reordering("V nodes", _V_FIELDS, order, parts, len(showing), showing[0])
