"""The cause in the order of a row's fields."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product

import numpy as np

from mrsbe_cli.arrays import Ints
from mrsbe_cli.causes.registry import Guesses, Stage, Undo, cause, nearly_all
from mrsbe_cli.causes.rewrite import changed
from mrsbe_cli.rules.examine import RuleResults

Order = tuple[int, ...]
"""For each field of the format, the column that the script wrote it in."""
_FIELDS = {"edges": ("tail", "IV", "head"), "collisions": ("node1", "robot1", "node2", "robot2")}


@cause(
    "column-order",
    "The script writes the columns of edges or collisions in another order.",
    example="4 5 8   # tail, head and IV; must be 4 8 5",
    stage=Stage.COLUMNS,
    symptoms=("unknown-node", "node-kind", "edge-endpoint", "robot-range", "collision-order"),
)
def column_order(results: RuleResults) -> Guesses:
    """An edge is `tail IV head`, with the IV in the middle. A collision is `node1 robot1 node2
    robot2`, with each node before its robot and the lower robot first."""
    document = results.facts.document
    for orders in product(_edge_orders(results), _collision_orders(results)):
        wrong = {
            name: order
            for name, order in zip(_FIELDS, orders, strict=True)
            if list(order) != sorted(order)
        }
        if not wrong:
            continue
        tables = {name: getattr(document, name) for name in wrong}
        parts = {
            name: table.with_columns([table.columns[at] for at in wrong[name]])
            for name, table in tables.items()
        }
        as_written = (f"{name} as `{_in_order(name, order)}`" for name, order in wrong.items())
        as_wanted = (f"{name} as `{' '.join(_FIELDS[name])}`" for name in wrong)
        yield Undo(
            changed(document, **parts),
            min(map(len, tables.values())),
            next(iter(tables.values())).location(0),
            f"writes {' and '.join(as_written)}",
            "the columns put in order",
            f"write {' and '.join(as_wanted)}",
        )


def _in_order(table: str, order: Order) -> str:
    return " ".join(_FIELDS[table][order.index(at)] for at in range(len(order)))


def _edge_orders(results: RuleResults) -> Iterator[Order]:
    """Find the IVs by their size, and the tails by the starts among them."""
    document, vertices = results.facts.document, results.facts.graph.vertices
    columns = document.edges.columns
    with_ivs = [at for at in range(3) if nearly_all(columns[at] >= vertices)]
    if len(with_ivs) != 1:
        yield 0, 1, 2
        return
    [iv] = with_ivs
    first, second = (at for at in range(3) if at != iv)
    # The start-end rows count as the edges do, even where the labels have a bug too.
    _, starts, terminals = document.start_ends.columns
    forwards = _count_in(columns[first], starts) + _count_in(columns[second], terminals)
    backwards = _count_in(columns[second], starts) + _count_in(columns[first], terminals)
    yield (first, iv, second) if forwards >= backwards else (second, iv, first)
    if iv == 1 and forwards < backwards:
        yield 0, 1, 2  # It may be the start-end rows that are wrong.


def _count_in(column: Ints, labels: Ints) -> int:
    candidates = column[column <= labels.max(initial=0)]
    return int(np.count_nonzero(np.isin(candidates, labels)))


def _collision_orders(results: RuleResults) -> Iterator[Order]:
    """Find the robots by their size. Which node is whose is settled by trying both ways."""
    columns, robots = results.facts.document.collisions.columns, results.facts.graph.robots
    # M itself is let in, since the script may count robots from 1 as well.
    small = [at for at in range(4) if nearly_all(columns[at] <= robots)]
    if {1, 3} <= set(small) and nearly_all(columns[1] != columns[3]):
        if nearly_all(columns[1] > columns[3]):
            yield from _pairings(columns, 1, 3)
        else:
            yield 0, 1, 2, 3
        if len(small) == 2:
            return
    pairs = [
        pair
        for pair in combinations(small, 2)
        if pair != (1, 3) and nearly_all(columns[pair[0]] != columns[pair[1]])
    ]
    for first, second in pairs:
        yield from _pairings(columns, first, second)
    if not pairs:
        yield 0, 1, 2, 3


def _pairings(columns: Sequence[Ints], robot1: int, robot2: int) -> Iterator[Order]:
    nodes = [at for at in range(4) if at not in (robot1, robot2)]
    is_higher_first = nearly_all(columns[robot1] > columns[robot2])
    for node1, node2 in (nodes, nodes[::-1]):
        yield (node2, robot2, node1, robot1) if is_higher_first else (node1, robot1, node2, robot2)
