"""Detects a script that writes a row's columns in another order."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations, permutations, product
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Ints, distinct, narrow
from mrsbe_cli.causes.registry import (
    Candidate,
    Candidates,
    EditKind,
    Stage,
    cause,
    could_be_typos,
    nearly_all,
)
from mrsbe_cli.causes.rewrite import ColumnOrder, Reordering, changed, reordered, with_v_lines_read
from mrsbe_cli.files.spellings import Spellings
from mrsbe_cli.parse.bad_line import BadLine
from mrsbe_cli.parse.document import Document
from mrsbe_cli.parse.row_store import RowStore
from mrsbe_cli.parse.words import coordinate, whole_numbers
from mrsbe_cli.rules.checker import CheckResult

_OF_NODES = ("syntax", "vertex-count", "label-range", "duplicate-node")
_OF_OTHER_ROWS = ("unknown-node", "node-kind", "edge-endpoint", "robot-range", "collision-order")
_EDGE_FIELDS, _COLLISION_FIELDS = ("tail", "IV", "head"), ("node1", "robot1", "node2", "robot2")
_EDGE_AS_IT_IS, _COLLISION_AS_IT_IS = (0, 1, 2), (0, 1, 2, 3)
_HALVES_SWAPPED = (2, 3, 0, 1)
_V_FIELDS, _IV_FIELDS = ("V", "label", "x", "y", "time"), ("IV", "label", "time")
_V_AS_IT_IS = (0, 1, 2, 3, 4)


class _VRow(NamedTuple):
    line: int
    label: int
    point: tuple[str, str]
    time: int


def _are_labels_from(first: int, labels: Ints) -> bool:
    """Whether a column looks like labels: nearly all distinct, and from `first` or one above."""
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


@cause(
    "column-order",
    "The script writes the columns of nodes, edges or collisions in another order.",
    example="4 5 8   # tail, head and IV; must be 4 8 5",
    stage=Stage.COLUMNS,
    symptoms=(*_OF_NODES, *_OF_OTHER_ROWS),
)
def column_order(results: CheckResult) -> Candidates:
    """A node is `V label x y time` or `IV label time`, and an edge is `tail IV head`. A collision
    is `node1 robot1 node2 robot2`, with the lower robot first."""
    document, broken_rules = results.facts.document, results.found.by_rule.keys()
    choices: list[Sequence[Reordering | None]] = []
    if broken_rules & _OF_NODES:
        choices += [[None, *v_orders(document)], iv_orders(document) or [None]]
    if broken_rules & _OF_OTHER_ROWS:
        edges, collisions = _edge_orders(document), _collision_orders(document)
        choices.append([reordered(document, "edges", _EDGE_FIELDS, order) for order in edges])
        choices.append(
            [reordered(document, "collisions", _COLLISION_FIELDS, o) for o in collisions]
        )
    for choice in product(*choices):
        if tables := [table for table in choice if table]:
            yield _candidate(document, tables)


def _candidate(document: Document, tables: list[Reordering]) -> Candidate:
    parts = {name: part for table in tables for name, part in table.parts.items()}
    as_written = " and ".join(f"{table.name} as `{table.as_written}`" for table in tables)
    as_wanted = " and ".join(f"{table.name} as `{' '.join(table.fields)}`" for table in tables)
    # f is symmetric, so a collision with its halves swapped says what it should.
    only_swaps_halves = all(
        (table.fields, table.order) == (_COLLISION_FIELDS, _HALVES_SWAPPED) for table in tables
    )
    return Candidate(
        changed(document, **parts),
        min(table.evidence for table in tables),
        tables[0].example,
        f"writes {as_written}",
        "the columns put in order",
        f"write {as_wanted}",
        edit_kind=EditKind.KEEPS_THE_MEANING if only_swaps_halves else EditKind.MOVES_NUMBERS,
    )


def _edge_orders(document: Document) -> Iterator[ColumnOrder]:
    """Find the IVs by their size, and the tails by the starts among them."""
    columns = document.edges.columns
    with_ivs = [at for at in range(3) if nearly_all(columns[at] >= document.data.vertices)]
    if len(with_ivs) != 1:
        yield _EDGE_AS_IT_IS
        return
    [iv] = with_ivs
    first, second = (at for at in range(3) if at != iv)
    # The start-end rows tell which labels are starts, also if the script numbers them wrongly.
    _, starts, terminals = document.start_ends.columns
    forwards = _count_in(columns[first], starts) + _count_in(columns[second], terminals)
    backwards = _count_in(columns[second], starts) + _count_in(columns[first], terminals)
    yield (first, iv, second) if forwards >= backwards else (second, iv, first)
    if iv == 1 and forwards < backwards:
        yield _EDGE_AS_IT_IS  # It may be the start-end rows that are wrong.


def _count_in(column: Ints, labels: Ints) -> int:
    candidates = column[column <= labels.max(initial=0)]
    return int(np.count_nonzero(np.isin(candidates, labels)))


def _collision_orders(document: Document) -> list[ColumnOrder]:
    """Find the robots by their size. Which node is whose is settled by trying both ways."""
    columns = document.collisions.columns
    # M itself is let in, since the script may count robots from 1 as well.
    small = [at for at in range(4) if nearly_all(columns[at] <= document.data.robots)]
    orders: list[ColumnOrder] = []
    for first, second in combinations(small, 2):
        if not nearly_all(columns[first] != columns[second]):
            continue  # A robot does not collide with itself.
        is_higher_first = nearly_all(columns[first] > columns[second])
        if (first, second) == (1, 3) and not is_higher_first:
            orders.append(_COLLISION_AS_IT_IS)
            continue
        nodes = [at for at in range(4) if at not in (first, second)]
        for node, other in (nodes, nodes[::-1]):
            orders.append(
                (other, second, node, first) if is_higher_first else (node, first, other, second)
            )
    return orders or [_COLLISION_AS_IT_IS]
