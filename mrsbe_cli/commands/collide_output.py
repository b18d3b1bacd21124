"""Prints the answers and notes of `collide` for a batch or a set."""

import sys
from collections.abc import Iterable

from mrsbe_cli.commands import common
from mrsbe_cli.instance.given_answers import GivenAnswers
from mrsbe_cli.text import count, quoted


def write_answers(chunks: Iterable[bytes]) -> None:
    common.write_stdout(chunks)
    sys.stdout.flush()  # So that a note comes below the answers, also where both go to one log.


def note_impossible(impossible: int, total: int, first: str) -> None:
    share = f"{impossible:,} of {count(total, 'pair')}"
    common.note(f"mrsbe: note: {share} cannot occur in a schedule; the first is {first}")


def note_given(given: GivenAnswers, queries: int) -> None:
    if given.total:
        verb = "differs" if given.differing == 1 else "differ"
        note = f"{given.differing:,} of {count(given.total, 'given answer')} {verb} from f"
        if given.first_place:
            value = str(given.is_first_true).lower()
            note += f"; the first is {given.first_place}, where f is {value}"
        if unanswered := queries - given.total - given.unreadable:
            note += f"; {unanswered:,} of the queries came with no answer"
        common.note(f"mrsbe: note: {note}")
    if given.first_unreadable:
        place, word = given.first_unreadable
        common.note(
            f"mrsbe: note: {count(given.unreadable, 'given answer')} could not be read, such as "
            f"{quoted(word)} at {place}; write true, false, 1 or 0"
        )
    for name in given.uncompared_columns:
        common.note(
            f"mrsbe: note: the column {quoted(name)} looks like answers, but was not compared; "
            "if it holds yours, name it `collides`"
        )
