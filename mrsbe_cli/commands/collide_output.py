"""Prints the answers and notes of `collide` for a batch or a set."""

import sys
from collections.abc import Iterable

from mrsbe_cli.arrays import Bools
from mrsbe_cli.commands import common
from mrsbe_cli.instance.given_answers import GivenAnswers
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
