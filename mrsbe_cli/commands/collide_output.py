"""What the answers to a batch and to a set are printed with."""

import sys
from collections.abc import Iterable

import click

from mrsbe_cli.commands import common
from mrsbe_cli.render.paint import paint_answers, wants_colour
from mrsbe_cli.text import count


def write_answers(chunks: Iterable[bytes], as_json: bool) -> None:
    if not as_json and wants_colour(sys.stdout):
        for chunk in chunks:
            click.echo(paint_answers(chunk.decode()), nl=False)
    else:
        common.write_stdout(chunks)
    sys.stdout.flush()  # So that a note comes below the answers, also where both go to one log.


def note_impossible(impossible: int, total: int, first: str) -> None:
    share = f"{impossible:,} of {count(total, 'pair')}"
    common.note(f"mrsbe: note: {share} cannot occur in a schedule; the first is {first}")
