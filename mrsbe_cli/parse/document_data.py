"""Converts between a parsed `Document` and plain `InstanceData`, and settles M and 2M+N.

A file states each size more than once, and the majority wins.
"""

from itertools import pairwise

import numpy as np

from mrsbe_cli.arrays import distinct
from mrsbe_cli.files.keywords import NODE
from mrsbe_cli.files.spellings import Spellings
from mrsbe_cli.model import data as model
from mrsbe_cli.model.data import InstanceData, Lines
from mrsbe_cli.parse.document import BrokenLine, Document, RobotBlock
from mrsbe_cli.parse.row_store import RowStore


def count_robots(document: Document) -> int:
    """Settle the number of robots. Returns 0 if nothing in the file tells."""
    robots, starts, terminals = document.start_ends.columns
    rows = sorted(zip(robots.tolist(), starts.tolist(), terminals.tolist(), strict=True))
    is_whole = all(row == (robot, 2 * robot, 2 * robot + 1) for robot, row in enumerate(rows))
    by_rows = len(rows) if is_whole else 0
    headed = {block.robot for block in document.blocks if block.robot is not None}
    by_headings = len(headed) if max(headed, default=-1) == len(headed) - 1 else 0
    if by_rows and by_rows == by_headings:
        return by_rows
    return document.robots or by_rows or by_headings


def lost_v_lines(document: Document) -> int:
    """How many V nodes the unreadable lines may have held."""
    lost = 0
    for broken in document.broken[NODE]:
        words = [word.upper() for word in broken.words]
        is_one_iv = words[0] == "IV" and len(words) < 5
        lost += max(words.count("V"), 0 if is_one_iv else 1)
    return lost


def lost_iv_lines(document: Document) -> list[BrokenLine]:
    """Give the unreadable lines that may have held an IV."""

    def is_one_v_node(broken: BrokenLine) -> bool:
        words = [word.upper() for word in broken.words]
        return words[:1] == ["V"] and len(words) > 3 and "IV" not in "".join(words)

    return [broken for broken in document.broken[NODE] if not is_one_v_node(broken)]


def header_fits_v_lines(document: Document) -> bool:
    labels = document.v_nodes.columns[0]
    most = len(labels) + lost_v_lines(document)
    return document.vertices is not None and len(distinct(labels)) <= document.vertices <= most


def count_vertices(document: Document) -> int:
    stated, rows = document.vertices, len(document.v_nodes)
    first_iv = int(document.ivs.columns[0].min()) if len(document.ivs) else None
    # The count sizes arrays, so it is believed only as far as the file has lines to back it.
    if stated is not None and stated <= 2 * document.line_count:
        is_confirmed = stated == first_iv or NODE in document.incomplete
        if is_confirmed or header_fits_v_lines(document):
            return stated
    if first_iv is not None and rows <= first_iv <= rows + lost_v_lines(document):
        return first_iv
    return len(distinct(document.v_nodes.columns[0]))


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
