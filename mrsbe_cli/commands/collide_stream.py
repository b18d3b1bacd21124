"""`mrsbe collide --stream`: a line in, a line out."""

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress

import click

from mrsbe_cli.commands import common
from mrsbe_cli.errors import QueryError
from mrsbe_cli.files.encoding import decode
from mrsbe_cli.files.limits import LINE_VARIABLE, current_limits, past_limit
from mrsbe_cli.instance.instance import Instance
from mrsbe_cli.instance.queries import PLAIN_QUERY, label_of, read_query, spelled
from mrsbe_cli.parse.words import BadLine
from mrsbe_cli.render.paint import paint_answers, wants_colour
from mrsbe_cli.system import end_of_input_keys
from mrsbe_cli.text import printable, to_json

_JSON = b'{"node1": %d, "robot1": %d, "node2": %d, "robot2": %d, "collides": %s}\n'
_WORDS = b"false", b"true"


def converse(instance: Instance, as_json: bool) -> bool:
    """Answer each line of standard input at once. Returns whether any answer was true."""
    if sys.stdin is None:
        return False
    plain = re.compile(PLAIN_QUERY).fullmatch
    collides, iv, limit = instance.collides, instance.iv, current_limits().line
    write: Callable[[bytes], object] = sys.stdout.buffer.write
    flush = sys.stdout.buffer.flush
    if not as_json and wants_colour(sys.stdout):
        write = _write_in_colour
    has_collided = False
    for line in _typed_lines() if sys.stdin.isatty() and sys.stdout.isatty() else _lines(limit):
        try:
            if len(line) > limit + 1:
                raise QueryError(past_limit("the line is", limit, LINE_VARIABLE))
            if match := plain(line):
                tail1, head1, robot1, tail2, head2, robot2 = match.groups()
                first, second, asked = int(robot1), int(robot2), line[:-1]
                node1 = iv(first, int(tail1), int(head1)) if head1 else int(tail1)
                node2 = iv(second, int(tail2), int(head2)) if head2 else int(tail2)
            elif query := read_query(decode(line)):
                first, second, asked = query[1], query[3], " ".join(map(spelled, query)).encode()
                node1, node2 = label_of(instance, *query[:2]), label_of(instance, *query[2:])
            else:
                continue
            answer = collides(node1, first, node2, second)
        except (BadLine, QueryError) as error:
            why = f"{error.message}; {error.help}" if isinstance(error, BadLine) else str(error)
            reply = to_json({"error": why}, None) if as_json else printable(f"error: {why}")
            write(reply.encode() + b"\n")
        else:
            has_collided |= answer
            word = _WORDS[answer]
            write(
                _JSON % (node1, first, node2, second, word)
                if as_json
                else b"%s %s\n" % (asked, word)
            )
        flush()
    return has_collided


def _write_in_colour(reply: bytes) -> None:
    click.echo(paint_answers(reply.decode()), nl=False)


def _lines(limit: int) -> Iterator[bytes]:
    """Read standard input by lines. One past the limit is cut just behind the limit."""
    read = sys.stdin.buffer.readline
    while line := read(limit + 2):
        rest = line
        while len(rest) > limit + 1 and not rest.endswith(b"\n"):
            rest = read(limit + 2)
        yield line


def _typed_lines() -> Iterator[bytes]:
    with suppress(ImportError):
        import readline  # noqa: F401 (importing it gives `input` line editing and history)

    common.note("Ask NODE1 ROBOT1 NODE2 ROBOT2; a node may be a move, TAIL:HEAD.")
    common.note(f"To end, press {end_of_input_keys()}.")
    while True:
        try:
            yield input("collide> ").encode(errors="backslashreplace") + b"\n"
        except UnicodeDecodeError:
            yield b"\xff\n"
        except EOFError:
            common.note("")
            return
