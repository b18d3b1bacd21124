"""The questions of `collide`: four words, of which a node may be a move, `TAIL:HEAD`."""

import re
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Bools, Ints
from mrsbe_cli.errors import InvalidFileError, QueryError, ReadError
from mrsbe_cli.files.source import Origin, Source
from mrsbe_cli.files.spellings import Spellings
from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.instance.set_words import SET_WORDS
from mrsbe_cli.model.collisions import CollisionFunction
from mrsbe_cli.model.possible import are_possible, why_impossible
from mrsbe_cli.parse import bulk, cells, tables
from mrsbe_cli.parse.digits import Digits
from mrsbe_cli.parse.row_store import RowStore
from mrsbe_cli.parse.scan_source import scan_source
from mrsbe_cli.parse.words import BadLine, check_width, whole_numbers

Node = int | tuple[int, int]
"""A label, or a move's tail and head."""
Query = tuple[Node, int, Node, int]

_NUMBER = rb"(0|[1-9][0-9]{0,15})"
_NODE = rb"%s(?::%s)?" % (_NUMBER, _NUMBER)
PLAIN_QUERY = rb"%s %s %s %s\n" % (_NODE, _NUMBER, _NODE, _NUMBER)
"""The usual spelling, which needs no `read_query`. A node has two groups, and a robot one."""
_PLAIN_LINES = rb"(?:%s)*+" % PLAIN_QUERY.replace(b"(0", b"(?:0")
_HEADER = ["node1", "robot1", "node2", "robot2"]


class Header(NamedTuple):
    """The columns of a batch: how many there are, and which hold the four words of a query."""

    width: int = 4
    order: tuple[int, ...] = (0, 1, 2, 3)


_USUAL = Header()


def read_header(text: str) -> Header | None:
    """Read a line that names the four columns. Others, such as pandas' index, may stand there."""
    if "node" not in text.lower():
        return None
    text = text.lstrip("\ufeff ")
    # numpy.savetxt writes the header behind a `#`. Any further word there makes it a comment.
    is_comment = re.match(r"#(?![,;\t])", text) is not None
    text = text.removeprefix("#").rstrip(",; \t")
    separator = tables.separator_in(text)
    for names in (tables.cells_of(text, separator), tables.split(text, separator)):
        columns = tables.columns_by_field(names, {name: [name] for name in _HEADER})
        is_once_each = [len(own) for own in columns.values()] == [1] * len(_HEADER)
        header = Header(len(names), tuple(own[0] for own in columns.values()))
        says_something_new = header.width == len(_HEADER) and header != _USUAL
        if is_once_each and (says_something_new or not is_comment):
            return header
    return None


def read_query(text: str, header: Header | None = None) -> Query | None:
    """Read a line of `--batch` or `--stream`. None for a comment or a header. Raises BadLine."""
    text = text.lstrip("\ufeff")
    if header and "#" in text and not text.lstrip().startswith("#"):
        as_text = tables.split(text, tables.separator_in(text))
        if tables.has_hash_in_a_name(as_text, header.width, header.order):
            text = text.replace("#", "_")
    content = text.partition("#")[0]
    filled_cells = len(re.findall(r'[^\s,;"]+', content))
    if filled_cells < len(_HEADER) and (lost := cells.error_value(text)):
        raise cells.lost_number(lost, 0)
    if not filled_cells or tables.is_separator_hint(content):
        return None
    content = re.sub(r"\s*(:|->)\s*", ":", content.rstrip())
    words = _words_under(header, content) if header else _words(content)
    if [word.lower() for word in words] == _HEADER:
        return None
    for field, word in enumerate(words):
        if word.lower() in SET_WORDS:
            help = "that works only on the command line, as in `mrsbe collide FILE 12 0 tasks 1`"
            raise BadLine("word", f"`{word}` stands for a set", field, help)
    robot1, robot2 = whole_numbers(words[1::2], Spellings(), 0)
    return _node(words[0]), robot1, _node(words[2]), robot2


def _words(content: str) -> list[str]:
    if cells.may_have_cells(content) and (found := cells.find_cells(content)):
        content = cells.joined_cells(content, found)
    words = content.split()
    check_width(words, len(_HEADER), "a query", " ".join(_HEADER))
    return words


def _words_under(header: Header, content: str) -> list[str]:
    separator = tables.separator_in(content.rstrip(",;"))
    if separator == "\t" and " " in content and header.width == len(_HEADER):
        separator = None  # Typed by hand, with tabs and spaces alike.
    row, _ = tables.row_under(header.width, header.order, content.rstrip(",;"), separator)
    for name, at in zip(_HEADER, header.order, strict=True):
        if not row[at]:
            raise BadLine("empty", f"`{name}` of this row is empty", at, "fill it in")
    return [row[at] for at in header.order]


def _node(word: str) -> Node:
    ends = word.split(":")
    first, *second = whole_numbers(ends if len(ends) == 2 and all(ends) else [word], Spellings(), 0)
    return (first, second[0]) if second else first


def label_of(instance: Instance, node: Node, robot: int) -> int:
    return instance.iv(robot, *node) if isinstance(node, tuple) else node


def checked_label(instance: Instance, node: Node, robot: int) -> int:
    """Give a node's label. Raises QueryError unless the robot can be asked about on it."""
    label = label_of(instance, node, robot)
    if reason := CollisionFunction(graph_of(instance)).objection(label, robot):
        raise QueryError(reason)
    return label


def spelled(node: Node) -> str:
    return f"{node[0]}:{node[1]}" if isinstance(node, tuple) else str(node)


def ends_of(instance: Instance, node: int) -> list[int]:
    """Give the tail and head of an IV, or else the V node itself."""
    return list(instance.move(node)[1:]) if node >= instance.vertices else [node]


class Batch(NamedTuple):
    columns: list[Ints]
    """node1, robot1, node2 and robot2, with each move's IV for the move."""
    moves: list[tuple[Bools, Ints, Ints]]
    """For either node, if any is a move: which are, and the tail and head as they were asked."""
    answers: Bools
    possible: Bools
    first_impossible: str | None
    """The place of the first query that cannot happen, and the reason."""


class _QueryReader:
    """Collects the queries of a batch as columns."""

    def __init__(self, path: str) -> None:
        self._path = path
        self._header: Header | None = None
        self._title: ReadError | None = None
        """The fault of text above the first query, which a header below it excuses."""
        self.table = RowStore(4)
        """A move stands here as its tail."""
        self.heads: list[list[tuple[Ints, Ints]]] = [[], []]
        """For either node, runs of (rows, heads) of the moves."""
        self._single_heads: list[list[tuple[int, int]]] = [[], []]

    def take_rows(self, piece: bulk.Piece, first_line: int) -> bool:
        width, order = header = self._header or _USUAL
        if piece.shape == bulk.COLLISION_ROW == width:
            columns = [piece.columns[at] for at in order]
            self.table.add_piece(piece._replace(columns=columns), first_line)
            return True
        if header != _USUAL:
            return False
        text = bytes(piece.text).replace(b"->", b":").replace(b"\t", b" ")
        if piece.shape or b":" not in text or not re.fullmatch(_PLAIN_LINES, text):
            return False
        digits = Digits(signs := np.frombuffer(text, np.uint8))
        values = digits.long(digits.ends, digits.ends - digits.starts() + 1)
        is_tail = signs[digits.ends + 1] == ord(":")
        is_head = np.roll(is_tail, 1)
        words, is_move = values[~is_head].reshape(-1, 4), is_tail[~is_head].reshape(-1, 4)
        rows, columns = is_move.nonzero()
        for side, runs in enumerate(self.heads):
            mine = columns == 2 * side
            runs.append((rows[mine] + len(self.table), values[is_head][mine]))
        self.table.add_piece(piece._replace(columns=list(words.T), lines=None), first_line)
        return True

    def take_line(self, text: str, line: int) -> None:
        if header := read_header(text):
            self._header = header
            self._title = self._title if len(self.table) else None
            return
        try:
            query = read_query(text, self._header)
        except BadLine as bad:
            error = ReadError(self._path, f"{bad.message}; {bad.help}", line)
            may_be_title = (
                not self._header and not len(self.table) and text.lstrip('\ufeff "')[:1].isalpha()
            )
            if not may_be_title:
                raise self._title or error from None
            self._title = self._title or error
            return
        if query:
            for node, heads in zip(query[::2], self._single_heads, strict=True):
                if isinstance(node, tuple):
                    heads.append((len(self.table), node[1]))
            self.table.add_row(
                [word[0] if isinstance(word, tuple) else word for word in query], line
            )

    def finish(self) -> None:
        if self._title:
            raise self._title
        self.table.finish()

    def moves(self, side: int) -> tuple[Bools, Ints]:
        is_move, heads = np.zeros(len(self.table), bool), np.zeros(len(self.table), np.uint64)
        single = np.array(self._single_heads[side], np.uint64).reshape(-1, 2).T
        for rows, values in [*self.heads[side], (single[0], single[1])]:
            is_move[rows], heads[rows] = True, values
        return is_move, heads


def answer_batch(instance: Instance, origin: Origin) -> Batch:
    """Answer a file of queries. Raises ReadError, with its line, for the first bad one."""
    try:
        with Source(origin) as source:
            scan_source(source, reader := _QueryReader(source.name))
    except InvalidFileError as error:
        raise ReadError(error.path, error.finding.message) from None
    reader.finish()
    table = reader.table
    columns, moves = list(table.columns), [reader.moves(side) for side in (0, 1)]
    bad_moves = []
    for side, (is_move, heads) in enumerate(moves):
        if is_move.any():
            tails, robots = table.columns[2 * side : 2 * side + 2]
            columns[2 * side], lacks = _with_ivs(instance, is_move, robots, tails, heads)
            bad_moves += [(int(row), robots[row], tails[row], heads[row]) for row in lacks[:1]]
    first_bad, *move = min(bad_moves, default=(len(table),))
    try:
        answers = instance.collides_many(*(column[:first_bad] for column in columns))
        if move:
            instance.iv(*move)
    except QueryError as error:
        line = table.line(first_bad if error.index is None else error.index)
        raise ReadError(source.name, str(error), line) from None
    asked = [
        (is_move, table.columns[2 * side], heads) for side, (is_move, heads) in enumerate(moves)
    ]
    has_moves = any(is_move.any() for is_move, _ in moves)
    possible, first_impossible = are_possible(graph_of(instance), *columns), None
    if not possible.all():
        row = int(possible.argmin())
        reason = why_impossible(graph_of(instance), [int(column[row]) for column in columns])[0]
        first_impossible = f"{source.name}:{table.line(row)}: {reason}"
    return Batch(columns, asked if has_moves else [], answers, possible, first_impossible)


def _with_ivs(
    instance: Instance, is_move: Bools, robots: Ints, tails: Ints, heads: Ints
) -> tuple[Ints, Ints]:
    """The nodes with each move's IV, and the rows whose move does not exist."""
    graph = graph_of(instance)
    rows = np.flatnonzero(
        is_move & (robots < graph.robots) & (np.maximum(tails, heads) < graph.vertices)
    )
    edges = graph.moves.find(robots[rows], tails[rows], heads[rows])
    nodes, lacks = tails.astype(np.uint64), is_move.copy()
    nodes[rows[edges >= 0]], lacks[rows[edges >= 0]] = graph.moves.iv[edges[edges >= 0]], False
    return nodes, np.flatnonzero(lacks)
