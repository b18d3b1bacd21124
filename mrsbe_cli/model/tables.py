"""An instance's rows as named columns, and its travel times and collisions as matrices."""

import os
from collections.abc import Callable

import numpy as np

from mrsbe_cli.arrays import Bools, Floats, Ints, distinct, slices
from mrsbe_cli.errors import MrsbeError
from mrsbe_cli.model.graph import Graph

Table = dict[str, Ints]

LARGEST_COORDINATE = 1e100


def nodes(graph: Graph) -> Table:
    return {name: column[graph.v_rows] for name, column in graph.data.v_nodes._asdict().items()}


def tasks(graph: Graph) -> Table:
    """Give each task its figures. The round of one that is never enabled is -1."""
    vertices, enabling = graph.vertices, graph.enabling
    enabled, enablers = np.divmod(distinct(enabling.task * vertices + enabling.enabler), vertices)
    v_nodes = nodes(graph)
    by_label = {
        "task": v_nodes.pop("label"),
        **v_nodes,
        "round": enabling.rounds,
        "robots": np.bincount(graph.moves.reach[1], minlength=vertices),
        "enablers": np.bincount(enabled, minlength=vertices),
        "enables": np.bincount(enablers, minlength=vertices),
        "collisions": _collisions_by_node(graph),
    }
    return {name: column[graph.first_task :] for name, column in by_label.items()}


def _collisions_by_node(graph: Graph) -> Ints:
    """Count the rows that name each V node, once or twice."""
    nodes1, _, nodes2, _ = graph.data.collisions
    counts = np.zeros(graph.vertices, np.int64)
    for part in slices(len(nodes1)):
        first, second = nodes1[part], nodes2[part]
        for named in (first, second[second != first]):
            counts += np.bincount(named.astype(np.intp), minlength=graph.vertices)
    return counts


def points_to_draw(graph: Graph) -> Floats:
    """Give the V nodes' positions by label. Raises MrsbeError if one is too far out to draw."""
    points: Floats = np.stack(graph.data.v_nodes[1:3], 1)[graph.v_rows]
    if np.abs(points).max() > LARGEST_COORDINATE:
        raise MrsbeError(f"{graph.path}: coordinates past {LARGEST_COORDINATE} cannot be drawn")
    return points


def edges(graph: Graph) -> Table:
    times = np.empty(len(graph.iv_of_edge), graph.data.ivs.time.dtype)
    for part in slices(len(times)):
        times[part] = graph.travel_times(part)
    return {"robot": graph.moves.robot, **graph.data.edges._asdict(), "time": times}


def collisions(graph: Graph) -> Table:
    return graph.data.collisions._asdict()


def enablers(graph: Graph) -> Table:
    rows = graph.data.enablers
    return {"task": np.repeat(rows.task, rows.lengths), "enabler": rows.enabler}


TABLES: dict[str, Callable[[Graph], Table]] = {
    table.__name__: table for table in (nodes, tasks, edges, collisions, enablers)
}


def widened(table: Table) -> Table:
    """Copy a table to read-only columns of signed 64 bits, so that arithmetic cannot wrap."""
    copies: Table = {}
    for name, column in table.items():
        _require_fit(column, f"the column `{name}`")
        copies[name] = column.astype(np.float64 if column.dtype.kind == "f" else np.int64)
        copies[name].flags.writeable = False
    return copies


def _require_fit(values: Ints, what: str) -> None:
    if values.dtype == np.uint64 and (largest := int(values.max(initial=0))) >= 2**63:
        raise MrsbeError(f"{what} holds {largest}, which is too large for a signed 64-bit integer")


def _square(graph: Graph, fill: int, dtype: type) -> Ints:
    size = graph.vertices**2 * np.dtype(dtype).itemsize
    refusal = MrsbeError(
        f"a matrix of {graph.vertices:,} by {graph.vertices:,} needs {size / 1e9:,.1f} GB, which "
        "is too large for the memory; use the tables instead"
    )
    # A kernel may grant more than it has, and kill the process once that is filled.
    if hasattr(os, "sysconf") and size > os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"):
        raise refusal
    try:
        return np.full((graph.vertices, graph.vertices), fill, dtype)
    except MemoryError:
        raise refusal from None


def _cells(graph: Graph, rows: Ints, columns: Ints) -> Ints:
    """Turn rows and columns into flat places, which NumPy fills faster."""
    return rows.astype(np.intp) * graph.vertices + columns.astype(np.intp)


def travel_matrix(graph: Graph, robot: int) -> Ints:
    matrix, first = _square(graph, -1, np.int64), 0
    for owner, size in graph.data.edge_runs:
        rows, first = slice(first, first + size), first + size
        if owner == robot:
            _require_fit(times := graph.travel_times(rows), f"the matrix of robot {robot}")
            matrix.put(_cells(graph, graph.moves.tail[rows], graph.moves.head[rows]), times)
    return matrix


def collision_matrix(graph: Graph, robot1: int, robot2: int) -> Bools:
    matrix = _square(graph, False, bool)
    node1, lower, node2, higher = graph.ordered_collisions
    rows = np.flatnonzero((lower == min(robot1, robot2)) & (higher == max(robot1, robot2)))
    first, other = (node1, node2) if robot1 < robot2 else (node2, node1)
    matrix.put(_cells(graph, first.take(rows), other.take(rows)), True)
    return matrix
