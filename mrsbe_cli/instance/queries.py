"""The questions of `collide`: four words, of which a node may be a move, `TAIL:HEAD`."""

import re
from typing import NamedTuple

from mrsbe_cli.files.spellings import Spellings
from mrsbe_cli.instance.places import SET_WORDS, Node
from mrsbe_cli.parse import cells, tables
from mrsbe_cli.parse.bad_line import BadLine, BadLineKind
from mrsbe_cli.parse.words import check_width, whole_numbers

Query = tuple[Node, int, Node, int]

_NUMBER = rb"(0|[1-9][0-9]{0,15})"
_NODE = rb"%s(?::%s)?" % (_NUMBER, _NUMBER)
PLAIN_QUERY = rb"%s %s %s %s\n" % (_NODE, _NUMBER, _NODE, _NUMBER)
"""The usual spelling, which needs no `read_query`. A node has two groups, and a robot one."""
_HEADER = ["node1", "robot1", "node2", "robot2"]


class Header(NamedTuple):
    """The columns of a batch: how many there are, and which hold the four words of a query."""

    width: int = 4
    order: tuple[int, ...] = (0, 1, 2, 3)
    answer: int | None = None
    """The column named `collides`, which holds the given answers."""
    others: tuple[tuple[int, str], ...] = ()
    """The place and the name of each further column that has a name."""


USUAL_HEADER = Header()


def read_header(text: str) -> Header | None:
    """Read a line that names the four columns. Others, such as pandas' index, may stand there."""
    if "node" not in text.lower():
        return None
    text = text.lstrip("\ufeff ")
    # numpy.savetxt writes the header behind a `#`. Any further word there makes it a comment.
    is_comment = re.match(r"#(?![,;\t])", text) is not None
    text = text.removeprefix("#").rstrip(",; \t")
    for names in (tables.split(text.partition("#")[0]), tables.split(text)):
        columns = tables.columns_by_field(names, {name: [name] for name in _HEADER})
        is_once_each = [len(places) for places in columns.values()] == [1] * len(_HEADER)
        order = tuple(places[0] for places in columns.values())
        named = tables.columns_by_field(names, {"collides": ["collides"]}).get("collides")
        others = [(at, name) for at, name in enumerate(names) if name and at not in order]
        header = Header(len(names), order, named[0] if named else None, tuple(others))
        says_something_new = header.width == len(_HEADER) and header != USUAL_HEADER
        if is_once_each and (says_something_new or not is_comment):
            return header
    return None


def read_query(text: str, header: Header | None = None) -> Query | None:
    """Read a line of `--batch` or `--stream`. None for a comment or a header. Raises BadLine."""
    text = text.lstrip("\ufeff")
    content = text.partition("#")[0]
    filled_cells = len(cells.loose_words(content))
    if filled_cells < len(_HEADER) and (lost := cells.error_value(text)):
        raise cells.lost_number(lost, 0)
    if not filled_cells or tables.is_separator_hint(content):
        return None
    words = _words_under(header, text) if header else _words(with_tight_moves(content))
    if [word.lower() for word in words] == _HEADER:
        return None
    for field, word in enumerate(words):
        if word.lower() in SET_WORDS:
            help = "that works only on the command line, as in `mrsbe collide FILE 12 0 tasks 1`"
            raise BadLine(BadLineKind.NOT_A_NUMBER, f"`{word}` stands for a set", field, help)
    robot1, robot2 = whole_numbers(words[1::2], Spellings(), 0)
    return _node(words[0]), robot1, _node(words[2]), robot2


def _words(content: str) -> list[str]:
    if cells.may_have_cells(content) and (found := cells.find_cells(content)):
        content = cells.joined_cells(content, found)
    words = content.split()
    check_width(words, len(_HEADER), "a query", " ".join(_HEADER))
    return words


def _words_under(header: Header, text: str) -> list[str]:
    row = cells_of_query(header, text)
    for name, at in zip(_HEADER, header.order, strict=True):
        if not row[at]:
            message = f"`{name}` of this row is empty"
            raise BadLine(BadLineKind.EMPTY_CELL, message, at, "fill it in")
    return [row[at] for at in header.order]


def _node(word: str) -> Node:
    ends = word.split(":")
    first, *second = whole_numbers(ends if len(ends) == 2 and all(ends) else [word], Spellings(), 0)
    return (first, second[0]) if second else first


def spelled(node: Node) -> str:
    return f"{node[0]}:{node[1]}" if isinstance(node, tuple) else str(node)


def with_tight_moves(text: str) -> str:
    """Respell `4 : 5` as one word."""
    return re.sub(r"\s*:\s*", ":", text)


def cells_of_query(header: Header, text: str) -> list[str]:
    """Split a row into a cell for each column of the header. Raises BadLine."""
    if header.width == len(_HEADER) and " " in text:
        text = text.replace("\t", " ")  # Typed by hand, with tabs and spaces alike.
    row, _ = tables.row_under(header.width, header.order, with_tight_moves(text).rstrip(",; "))
    return row + [""] * (header.width - len(row))
