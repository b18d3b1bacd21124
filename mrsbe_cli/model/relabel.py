"""Gives an instance's robots and V nodes other labels, and leaves out the rows of some."""

from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, narrow
from mrsbe_cli.model import data as model
from mrsbe_cli.model.data import InstanceData
from mrsbe_cli.model.graph import Graph

DROPPED = -1


class Relabelling(NamedTuple):
    """The new label of each robot and of each V node, or DROPPED."""

    robots: Ints
    nodes: Ints

    @classmethod
    def of(cls, robots: Ints, tasks: Ints) -> "Relabelling":
        """Make it from the new labels of robots and tasks. Each depot follows its robot."""
        depots = np.where(robots[:, None] == DROPPED, DROPPED, 2 * robots[:, None] + [0, 1])
        return cls(robots, np.concatenate((depots.ravel(), tasks)))


class KeptRows(NamedTuple):
    """For each row of each table, whether it is still there."""

    v_nodes: Bools
    ivs: Bools
    edges: Bools
    collisions: Bools
    enablers: Bools


def relabelled(
    graph: Graph, labels: Relabelling, robots: int, vertices: int
) -> tuple[InstanceData, KeptRows]:
    """Relabel sound rows for these sizes. Rows keep their order, and IVs their labels."""
    data, moves = graph.data, graph.moves
    has_robot, has_node = labels.robots != DROPPED, labels.nodes != DROPPED
    new_robot, new_node = narrow(labels.robots.clip(0)), narrow(labels.nodes.clip(0))

    has_v = has_node[data.v_nodes.label]
    v_nodes = model.VNodes(*(column[has_v] for column in data.v_nodes))

    has_edge = has_robot[moves.robot] & has_node[moves.tail] & has_node[moves.head]
    tail, iv, head = (column[has_edge] for column in data.edges)
    has_iv = np.ones(len(data.ivs.label), bool)
    has_iv[graph.iv_of_edge[~has_edge]] = False
    runs, first = [], 0
    for robot, size in data.edge_runs:
        if has_robot[robot]:
            kept = int(np.count_nonzero(has_edge[first : first + size]))
            runs.append(model.EdgeRun(int(new_robot[robot]), kept))
        first += size

    node1, robot1, node2, robot2 = data.collisions
    has_collision = has_node[node1] & has_robot[robot1] & has_node[node2] & has_robot[robot2]
    columns = zip((new_node, new_robot) * 2, data.collisions, strict=True)
    collisions = model.Collisions(*(new[column[has_collision]] for new, column in columns))

    enablers, has_row = _enablers(data.enablers, has_node, new_node)
    new_data = InstanceData(
        data.name,
        robots,
        vertices,
        v_nodes._replace(label=new_node[v_nodes.label]),
        model.Ivs(*(column[has_iv] for column in data.ivs)),
        model.Edges(new_node[tail], iv, new_node[head]),
        tuple(runs),
        collisions,
        enablers,
        model.StartEnds.of(robots),
    )
    return new_data, KeptRows(has_v, has_iv, has_edge, has_collision, has_row)


def _enablers(old: model.Enablers, has_node: Bools, new_node: Ints) -> tuple[model.Enablers, Bools]:
    """Relabel the enabler rows. One that has lost all its enablers is left out."""
    rows = old.row_of_each
    has_entry = has_node[old.task][rows] & has_node[old.enabler]
    lengths = np.bincount(rows[has_entry], minlength=len(old.task))
    has_row = has_node[old.task] & ((lengths > 0) | (old.lengths == 0))
    ends = lengths[has_row].cumsum().astype(np.uint64)
    tasks, enablers = new_node[old.task[has_row]], new_node[old.enabler[has_entry]]
    return model.Enablers(tasks, ends, enablers), has_row
