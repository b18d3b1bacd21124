"""`mrsbe collide --stream`: a line in, a line out."""

import re
import sys
from collections.abc import Iterator
from contextlib import suppress

from mrsbe_cli.commands import common
from mrsbe_cli.errors import QueryError
from mrsbe_cli.files.encoding import decode
from mrsbe_cli.files.limits import LINE_VARIABLE, current_limits, past_limit
from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.instance.places import label_of
from mrsbe_cli.instance.queries import PLAIN_QUERY, read_query, spelled
from mrsbe_cli.model.collisions import possibility_lookup, why_impossible
from mrsbe_cli.parse.bad_line import BadLine
from mrsbe_cli.render.colour import answer_words, colours_answers, red
from mrsbe_cli.system import end_of_input_keys
from mrsbe_cli.text import printable, to_json

_JSON = b'{"node1": %d, "robot1": %d, "node2": %d, "robot2": %d, "collides": %s, "possible": %s}\n'


def converse(instance: Instance, as_json: bool) -> bool:
    """Answer each line of standard input at once. Returns whether any answer was true."""
    if sys.stdin is None:
        return False
    plain = re.compile(PLAIN_QUERY).fullmatch
    collides, iv, limit = instance.collides, instance.iv, current_limits().line
    write, flush = sys.stdout.buffer.write, sys.stdout.buffer.flush
    in_colour = not as_json and colours_answers(sys.stdout)
    words = [word.encode() for word in answer_words(in_colour)]
    error_word = red("error") if in_colour else "error"
    is_possible = possibility_lookup(graph_of(instance))
    has_collided = has_noted = False
    lines = _typed_lines() if sys.stdin.isatty() and sys.stdout.isatty() else _lines(limit)
    for number, line in enumerate(lines, 1):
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
            why = (
                f"{error.fault.message}; {error.fault.help_on_one_line}"
                if isinstance(error, BadLine)
                else str(error)
            )
            reply = to_json({"error": why}, None) if as_json else f"{error_word}: {printable(why)}"
            write(reply.encode() + b"\n")
        else:
            has_collided |= answer
            possible = is_possible(node1, first, node2, second)
            if not possible and not has_noted:
                has_noted = True
                _note_impossible(instance, [node1, first, node2, second], number)
            if as_json:
                write(_JSON % (node1, first, node2, second, words[answer], words[possible]))
            else:
                write(b"%s %s\n" % (asked, words[answer]))
        flush()
    return has_collided


def _note_impossible(instance: Instance, query: list[int], line: int) -> None:
    """Write a stream's only note. More would fill a pipe that nobody reads, and block it."""
    reason = why_impossible(graph_of(instance), query)[0]
    common.note(f"mrsbe: note: line {line}: {reason} (later pairs that cannot occur get no note)")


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
