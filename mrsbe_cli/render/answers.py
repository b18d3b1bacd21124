"""Many answers of `collide`, a line each, as text or as one JSON document."""

from collections.abc import Iterable, Iterator

import numpy as np

from mrsbe_cli.arrays import Bools, Ints
from mrsbe_cli.errors import MrsbeError
from mrsbe_cli.files.limits import SIZE_VARIABLE, current_limits, past_limit, size_text
from mrsbe_cli.instance.batch import Batch
from mrsbe_cli.instance.sets import AnswerBlock, PairSet
from mrsbe_cli.render.colour import answer_words
from mrsbe_cli.text import to_json
from mrsbe_cli.write.rows import Layout, format_rows, row_texts

_JSON_START, _JSON_END = b'{"queries": [', b"\n]}\n"
_SHORTEST_LINE = b"0 0 2 1 true\n"


def batch_output(batch: Batch, as_json: bool, in_colour: bool) -> Iterator[bytes]:
    layout: list[bytes | Ints] = []
    for side in (0, 1):
        labels, robots = batch.columns[2 * side : 2 * side + 2]
        node: Layout = [labels]
        if batch.moves and not as_json:
            is_move, tails, heads = batch.moves[side]
            node = [tails, _colon_and_head(is_move, heads)]
        layout += _side_layout(side, node, robots, as_json)
    endings = _endings(as_json, in_colour)[
        batch.answers.view(np.uint8), batch.possible.view(np.uint8)
    ]
    end = _JSON_END
    if as_json and (given := batch.given):
        lines = {problem: given.lines.of(rows).tolist() for problem, rows in given.rows.items()}
        end = f'\n],\n"given": {to_json({"compared": given.total, **lines}, None)}}}\n'.encode()
    return _document(format_rows([*layout, endings]), as_json, end)


def _colon_and_head(is_move: Bools, heads: Ints) -> Ints:
    texts = np.array([b"", *(b":%d" % head for head in range(int(heads.max()) + 1))])
    return texts.take((heads.astype(np.intp) + 1) * is_move)


class SetOutput:
    """Spells the answer to a set. Each stay is spelled once, and a line joins two of them."""

    def __init__(self, pairs: PairSet, as_json: bool, in_colour: bool) -> None:
        self._pairs, self._as_json, self._endings = pairs, as_json, _endings(as_json, in_colour)
        texts = []
        for side, stays in enumerate((pairs.firsts, pairs.seconds)):
            as_move = pairs.has_moves[side] and not as_json
            node: Layout = [stays.tail, b":", stays.head] if as_move else [stays.label]
            texts.append(row_texts(_side_layout(side, node, stays.robot, as_json)))
        self._firsts, self._seconds = texts

    def chunks(self, blocks: Iterable[AnswerBlock]) -> Iterator[bytes]:
        return _document(map(self._lines, blocks), self._as_json)

    def _lines(self, block: AnswerBlock) -> bytes:
        firsts, endings = _trimmed(self._firsts[block.firsts]), self._endings
        parts = [("first", firsts.dtype), ("second", self._seconds.dtype), ("end", endings.dtype)]
        # Most lines end alike, so one row is spelled, copied as raw bytes, and then corrected.
        row = np.empty(block.collides.shape[1], parts)
        do_most_collide = 2 * np.count_nonzero(block.collides) > block.collides.size
        row["second"], row["end"] = self._seconds[block.seconds], endings[int(do_most_collide), 1]
        lines: Ints = np.tile(row.view(np.uint8), (len(firsts), 1)).view(row.dtype)
        lines["first"] = firsts[:, None]
        odd = np.flatnonzero((block.collides != do_most_collide) | ~block.possible)
        collides, possible = (
            flags.take(odd).view(np.uint8) for flags in (block.collides, block.possible)
        )
        lines.ravel()["end"][odd] = endings.take(2 * collides + possible)
        if not block.is_kept.all():
            lines = lines.view(f"V{lines.itemsize}")[block.is_kept]
        # The parts are padded with NULs. With so few, `replace` is far quicker than `translate`.
        return lines.tobytes().replace(b"\0", b"")

    def require_fit(self) -> None:
        """Refuse an answer that is past the size limit. Only one near the limit is measured."""
        limit = current_limits().size
        least, most = self._size_bounds()
        if least <= limit < most:
            least = sum(map(len, self.chunks(self._pairs.blocks())))
        _require_within_limit(least)

    def _size_bounds(self) -> tuple[int, int]:
        firsts, seconds = np.strings.str_len(self._firsts), np.strings.str_len(self._seconds)
        size_of_stays = 0
        for rows, columns in self._pairs.products():
            first, other = firsts[rows], seconds[columns]
            size_of_stays += int(first.sum()) * len(other) + int(other.sum()) * len(first)
        pairs, endings = self._pairs.most_pairs(), np.strings.str_len(self._endings)
        longest_line = self._firsts.itemsize + self._seconds.itemsize + self._endings.itemsize
        left_out = self._pairs.most_left_out() * longest_line
        least = size_of_stays + pairs * int(endings.min()) - left_out
        return least, size_of_stays + pairs * int(endings.max()) + len(_JSON_START + _JSON_END)


def require_room_for(pairs: int) -> None:
    """Refuse so many answers that even the shortest lines would pass the size limit."""
    _require_within_limit(pairs * len(_SHORTEST_LINE))


def _require_within_limit(least_size: int) -> None:
    if least_size > (limit := current_limits().size):
        size = f"this answer would take {size_text(least_size)} or more, which is"
        raise MrsbeError(past_limit(size, limit, SIZE_VARIABLE))


def _trimmed(texts: Ints) -> Ints:
    return texts.astype(f"S{np.strings.str_len(texts).max()}")


def _side_layout(side: int, node: Layout, robots: Ints, as_json: bool) -> Layout:
    """Lay out the first or the second node and robot of a line."""
    if not as_json:
        return [*node, b" ", robots, b" "]
    if side == 0:
        return [b',\n{"node1": ', *node, b', "robot1": ', robots]
    return [b', "node2": ', *node, b', "robot2": ', robots]


def _endings(as_json: bool, in_colour: bool) -> Ints:
    """Give the end of a line, indexed by whether its pair collides and whether it is possible."""
    words = [word.encode() for word in answer_words(in_colour and not as_json)]
    if not as_json:
        return np.array([[collides + b"\n"] * 2 for collides in words])
    ending = b', "collides": %s, "possible": %s}'
    return np.array([[ending % (collides, possible) for possible in words] for collides in words])


def _document(chunks: Iterable[bytes], as_json: bool, end: bytes = _JSON_END) -> Iterator[bytes]:
    if not as_json:
        yield from chunks
        return
    yield _JSON_START
    for number, chunk in enumerate(filter(None, chunks)):
        yield chunk if number else chunk.removeprefix(b",")
    yield end
