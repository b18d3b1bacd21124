"""Between a `Document`, which tells how a file was read, and the plain data in it."""

from itertools import pairwise

import numpy as np

from mrsbe_cli.files.spellings import Spellings
from mrsbe_cli.model import data as model
from mrsbe_cli.model.data import InstanceData
from mrsbe_cli.parse.document import Document, RobotBlock
from mrsbe_cli.parse.keywords import COLLISION, ENABLER, FIELDS, SECTIONS
from mrsbe_cli.parse.row_store import RowStore
from mrsbe_cli.parse.sizes import count_robots, count_vertices

# Data that has no file is given lines all the same, so that a finding can be traced to its row.
_LINES_A_TABLE = 10**15
V_NODES, IVS, EDGES = "V", "IV", "edges"
_TABLES = ("header", V_NODES, IVS, EDGES, COLLISION, ENABLER, "start-end")


def to_data(document: Document) -> InstanceData:
    robots = count_robots(document)
    labels, times, _ = document.v_nodes.columns
    x, y = (np.array([float(pair[axis]) for pair in document.coordinates]) for axis in (0, 1))
    bounds = [block.first_row for block in document.blocks] + [len(document.edges)]
    runs = (
        model.EdgeRun(robots if block.robot is None else block.robot, last - first)
        for block, (first, last) in zip(document.blocks, pairwise(bounds), strict=True)
    )
    tasks, ends = document.enabler_rows.columns
    return InstanceData(
        document.name,
        robots,
        count_vertices(document),
        model.VNodes(labels, x, y, times),
        model.Ivs(*document.ivs.columns),
        model.Edges(*document.edges.columns),
        tuple(runs),
        model.Collisions(*document.collisions.columns),
        model.Enablers(tasks, ends, document.enablers),
        model.StartEnds(*document.start_ends.columns),
    ).frozen()


def to_document(data: InstanceData, path: str, keep: int) -> Document:
    """As if the data had been read from a file with no fault of spelling."""

    def table(name: str, *columns: np.ndarray) -> RowStore:
        return RowStore.holding(columns, _TABLES.index(name) * _LINES_A_TABLE)

    document = Document(path, Spellings(), keep)
    document.data = data.frozen()
    document.name, document.robots, document.vertices = data[:3]
    document.keyword_lines = dict.fromkeys((*FIELDS, *SECTIONS), 1)
    labels, _, _, times = data.v_nodes
    document.v_nodes = table(V_NODES, labels, times, np.zeros_like(labels))
    document.ivs = table(IVS, *data.ivs)
    document.edges = table(EDGES, *data.edges)
    document.collisions = table(COLLISION, *data.collisions)
    document.enabler_rows = table(ENABLER, *data.enablers[:2])
    document.enablers = data.enablers.enabler
    document.start_ends = table("start-end", *data.start_ends)
    first = 0
    for robot, size in data.edge_runs:
        document.blocks.append(RobotBlock(robot, first, 1))
        first += size
    return document


def row_behind(line: int) -> tuple[str, int]:
    """The table and the row that `to_document` gave this line."""
    table, row = divmod(line, _LINES_A_TABLE)
    return _TABLES[table], row
