"""Prints the answers and notes of `collide` for a batch or a set."""

import sys
from collections.abc import Iterable

from mrsbe_cli.commands import common
from mrsbe_cli.instance.batch import GivenAnswers
from mrsbe_cli.text import count


def write_answers(chunks: Iterable[bytes]) -> None:
    common.write_stdout(chunks)
    sys.stdout.flush()  # So that a note comes below the answers, also where both go to one log.


def note_impossible(impossible: int, total: int, first: str) -> None:
    share = f"{impossible:,} of {count(total, 'pair')}"
    common.note(f"mrsbe: note: {share} cannot occur in a schedule; the first is {first}")


def note_given(given: GivenAnswers, queries: int) -> None:
    verb = "differs" if given.differing == 1 else "differ"
    note = f"{given.differing:,} of {count(given.total, 'given answer')} {verb} from f"
    if given.first_place:
        note += f"; the first is {given.first_place}, where f is {str(given.is_first_true).lower()}"
    if given.total < queries:
        note += f"; {queries - given.total:,} of the queries came with no answer"
    common.note(f"mrsbe: note: {note}")
