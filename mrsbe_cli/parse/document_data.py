"""Converts between a parsed `Document` and plain `InstanceData`."""

from itertools import pairwise

import numpy as np

from mrsbe_cli.files.spellings import Spellings
from mrsbe_cli.model import data as model
from mrsbe_cli.model.data import InstanceData, Lines
from mrsbe_cli.parse.document import Document, RobotBlock
from mrsbe_cli.parse.row_store import RowStore
from mrsbe_cli.parse.sizes import count_robots, count_vertices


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


def to_document(data: InstanceData, path: str, keep: int, lines: Lines | None = None) -> Document:
    """Wrap plain data, so that the rules can check it. Without `lines` its faults lie in rows."""
    document = Document(path, Spellings(), keep)
    document.data = data.frozen()
    document.name, document.robots, document.vertices = data[:3]
    labels, x, y, times = data.v_nodes
    document.coordinates = list(zip(map(repr, x.tolist()), map(repr, y.tolist()), strict=True))
    document.v_nodes = RowStore.holding("v_nodes", labels, times, np.zeros_like(labels))
    document.ivs = RowStore.holding("ivs", *data.ivs)
    document.edges = RowStore.holding("edges", *data.edges)
    document.collisions = RowStore.holding("collisions", *data.collisions)
    document.enabler_rows = RowStore.holding("enablers", *data.enablers[:2])
    document.enablers = data.enablers.enabler
    document.start_ends = RowStore.holding("start_ends", *data.start_ends)
    first = 0
    for robot, size in data.edge_runs:
        document.blocks.append(RobotBlock(robot, first, None))
        first += size
    if lines:
        document.keyword_lines = dict(lines.keywords)
        tables = document.v_nodes, document.ivs, document.edges, document.collisions
        for table, row_lines in zip((*tables, document.enabler_rows), lines[1:], strict=True):
            table.stand_on(row_lines)
    return document
