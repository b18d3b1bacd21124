"""The data of an instance for the page. `page/data.js` describes each key."""

import zlib
from base64 import b64encode
from typing import Any

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, slices
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.model.tables import points_to_draw

# The collisions are left out of a page where they would be larger than this, unpacked or packed.
_MOST_CELLS, _MOST_PACKED_BYTES = 1 << 27, 1 << 20


def cell_data(graph: Graph) -> dict[str, Any]:
    x, y = points_to_draw(graph).T
    enablers = graph.enabling.enablers_of
    return {
        "x": x.tolist(),
        "y": y.tolist(),
        "times": [f"{time:,}" for time in graph.v_times],
        "reach": [graph.moves.reach_of(robot).tolist() for robot in range(graph.robots)],
        "enablers": [list(dict.fromkeys(enablers[node])) for node in range(graph.vertices)],
        "collisions": _collisions(graph),
    }


def _collisions(graph: Graph) -> dict[str, Any] | None:
    """Pack a V by V matrix of bits for each two robots that collide. None if that is too large."""
    firsts, seconds = graph.collision_set.pairs(0, 2)
    firsts, seconds = firsts[firsts != seconds], seconds[firsts != seconds]
    if len(firsts) * graph.vertices**2 > _MOST_CELLS:
        return None
    packed = zlib.compress(np.packbits(_matrices(graph, firsts, seconds), bitorder="little").data)
    if len(packed) > _MOST_PACKED_BYTES:
        return None
    pairs = np.stack((firsts, seconds), axis=1).tolist()
    return {"pairs": pairs, "bits": b64encode(packed).decode()}


def _matrices(graph: Graph, firsts: Ints, seconds: Ints) -> Bools:
    if (table := graph.collision_set.table()) is not None:
        return table[firsts, :, seconds, :]
    matrices = np.zeros((len(firsts), graph.vertices, graph.vertices), bool)
    pair_keys = firsts * graph.robots + seconds
    for part in slices(len(graph.ordered_collisions.node1)):
        node1, robot1, node2, robot2 = (c[part].astype(np.intp) for c in graph.ordered_collisions)
        pair = np.searchsorted(pair_keys, robot1 * graph.robots + robot2)
        are_two = robot1 != robot2
        matrices[pair[are_two], node1[are_two], node2[are_two]] = True
    return matrices
