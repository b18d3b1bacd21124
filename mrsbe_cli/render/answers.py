"""Many answers of `collide`, a line each, as text or as one JSON document."""

from collections.abc import Iterable, Iterator

import numpy as np

from mrsbe_cli.arrays import Bools, Ints
from mrsbe_cli.instance.queries import Batch
from mrsbe_cli.write.rows import Layout, format_rows

_JSON_START, _JSON_END = b'{"queries": [', b"\n]}\n"


def batch_output(batch: Batch, as_json: bool) -> Iterator[bytes]:
    layout: list[bytes | Ints] = []
    for side in (0, 1):
        labels, robots = batch.columns[2 * side : 2 * side + 2]
        node: Layout = [labels]
        if batch.moves and not as_json:
            is_move, tails, heads = batch.moves[side]
            node = [tails, _colon_and_head(is_move, heads)]
        layout += _side_layout(side, node, robots, as_json)
    endings = _endings(as_json)[batch.answers.view(np.uint8), batch.possible.view(np.uint8)]
    return _document(format_rows([*layout, endings]), as_json)


def _colon_and_head(is_move: Bools, heads: Ints) -> Ints:
    texts = np.array([b"", *(b":%d" % head for head in range(int(heads.max()) + 1))])
    return texts.take((heads.astype(np.intp) + 1) * is_move)


def _side_layout(side: int, node: Layout, robots: Ints, as_json: bool) -> Layout:
    """Lay out the first or the second node and robot of a line."""
    if not as_json:
        return [*node, b" ", robots, b" "]
    if side == 0:
        return [b',\n{"node1": ', *node, b', "robot1": ', robots]
    return [b', "node2": ', *node, b', "robot2": ', robots]


def _endings(as_json: bool) -> Ints:
    """Give the end of a line, indexed by whether its pair collides and whether it is possible."""
    words = b"false", b"true"
    if not as_json:
        return np.array([[collides + b"\n"] * 2 for collides in words])
    ending = b', "collides": %s, "possible": %s}'
    return np.array([[ending % (collides, possible) for possible in words] for collides in words])


def _document(chunks: Iterable[bytes], as_json: bool) -> Iterator[bytes]:
    if not as_json:
        yield from chunks
        return
    yield _JSON_START
    for number, chunk in enumerate(filter(None, chunks)):
        yield chunk if number else chunk.removeprefix(b",")
    yield _JSON_END
