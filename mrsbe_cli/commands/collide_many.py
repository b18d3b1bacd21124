"""`mrsbe collide` with many answers: for a batch, or with a word for a node or a robot."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from typing import Any

import numpy as np

from mrsbe_cli.arrays import Bools
from mrsbe_cli.commands import common
from mrsbe_cli.files.source import Progress
from mrsbe_cli.instance.given_answers import GivenAnswers
from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.instance.places import ALL
from mrsbe_cli.instance.sets import AnswerBlock, PairSet, least_pairs
from mrsbe_cli.model.collisions import why_impossible
from mrsbe_cli.render.answers import SetOutput, require_room_for
from mrsbe_cli.render.colour import colours_answers
from mrsbe_cli.render.progress import progress_bar
from mrsbe_cli.text import count


def write_answers(chunks: Iterable[bytes]) -> None:
    common.write_stdout(chunks)
    sys.stdout.flush()  # So that a note comes below the answers, also where both go to one log.


def note_impossible(impossible: int, total: int, first: str) -> None:
    share = f"{impossible:,} of {count(total, 'pair')}"
    common.note(f"mrsbe: note: {share} cannot occur in a schedule; the first is {first}")


def note_given(given: GivenAnswers, answers: Bools) -> None:
    """Say how many of the given answers differ, are empty or cannot be read."""
    rows, place = given.rows, given.place_of
    if given.total:
        verb = "differs" if len(rows["differing"]) == 1 else "differ"
        note = f"{len(rows['differing']):,} of {count(given.total, 'given answer')} {verb} from f"
        for first in rows["differing"][:1]:
            note += f"; the first is {place(first)}, where f is {str(answers[first]).lower()}"
        if unanswered := len(answers) - given.total - len(rows["empty"]) - len(rows["unreadable"]):
            note += f"; {unanswered:,} of the queries came with no answer"
        common.note(f"mrsbe: note: {note}")
    for problem, words in (("empty", "left empty"), ("unreadable", "that cannot be read")):
        if len(rows[problem]):
            some = f"{count(len(rows[problem]), 'answer')} {words}"
            common.note(
                f"mrsbe: note: the batch has {some}; the first is {place(rows[problem][0])}; "
                "write true, false, 1 or 0"
            )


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
