"""`mrsbe collide` with a word for a node or a robot."""

import sys
from collections.abc import Iterator
from contextlib import nullcontext
from typing import Any

import numpy as np

from mrsbe_cli.commands import common
from mrsbe_cli.commands.collide_output import note_impossible, write_answers
from mrsbe_cli.files.source import Progress
from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.instance.set_words import ALL
from mrsbe_cli.instance.sets import AnswerBlock, PairSet, least_pairs
from mrsbe_cli.model.possible import why_impossible
from mrsbe_cli.render.answers import SetOutput, require_room_for
from mrsbe_cli.render.colour import colours_answers
from mrsbe_cli.render.progress import progress_bar


def answer_set(instance: Instance, query: tuple[Any, ...], as_json: bool) -> bool:
    """Print a line for each pair that a query stands for. Returns whether any collides."""
    require_room_for(least_pairs(graph_of(instance), *query))
    pairs = PairSet(instance, *query)
    output, tally = SetOutput(pairs, as_json, colours_answers(sys.stdout)), _Tally(pairs)
    output.require_fit()
    with nullcontext() if sys.stdout.isatty() else progress_bar("answering") as progress:
        write_answers(output.chunks(tally.counted_blocks(progress)))
    if first := tally.first_impossible:
        reason = f"`{' '.join(map(str, first))}`: {why_impossible(graph_of(instance), first)[0]}"
        note_impossible(tally.impossible, tally.answered, reason)
    if not tally.answered:
        common.note("mrsbe: note: this query stands for no pair")
    if query[1] == query[3] == ALL and query[0] != query[2]:
        common.note(
            "mrsbe: note: the lower robot takes the first node; swap the nodes for the rest"
        )
    return tally.has_collided


class _Tally:
    """Counts what the blocks of a set hold, while they are written."""

    def __init__(self, pairs: PairSet) -> None:
        self._pairs = pairs
        self.has_collided = False
        self.answered = self.impossible = 0
        self.first_impossible: list[int] = []

    def counted_blocks(self, progress: Progress | None) -> Iterator[AnswerBlock]:
        done, total = 0, self._pairs.most_pairs()
        for block in self._pairs.blocks():
            self._count(block)
            yield block
            done += block.is_kept.size
            if progress:
                progress(done, total)

    def _count(self, block: AnswerBlock) -> None:
        is_impossible = block.is_kept & ~block.possible
        self.has_collided |= bool((block.collides & block.is_kept).any())
        self.answered += int(np.count_nonzero(block.is_kept))
        self.impossible += int(np.count_nonzero(is_impossible))
        if self.impossible and not self.first_impossible:
            row, column = np.argwhere(is_impossible)[0]
            sides = self._pairs.firsts.take(block.firsts), self._pairs.seconds.take(block.seconds)
            for stays, at in zip(sides, (row, column), strict=True):
                self.first_impossible += [int(stays.label[at]), int(stays.robot[at])]
