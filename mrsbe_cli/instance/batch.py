"""Reads and answers a file of queries, and checks the answers that come with them."""

import re
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Bools, Ints
from mrsbe_cli.errors import InvalidFileError, QueryError, ReadError
from mrsbe_cli.files.source import Origin, Source
from mrsbe_cli.instance.given_answers import AnswerReader, GivenAnswers
from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.instance.queries import (
    PLAIN_QUERY,
    USUAL_HEADER,
    Header,
    read_header,
)
from mrsbe_cli.model.collisions import are_possible, why_impossible
from mrsbe_cli.parse import bulk, tables
from mrsbe_cli.parse.bad_line import BadLine
from mrsbe_cli.parse.digits import Digits
from mrsbe_cli.parse.row_store import RowStore
from mrsbe_cli.parse.scan_source import scan_source

_PLAIN_LINES = rb"(?:%s)*+" % PLAIN_QUERY.replace(b"(0", b"(?:0")
_ANSWERED_LINES = _PLAIN_LINES.replace(rb"\n", rb" (?:true|false)\n")
_LINES_WITH_A_DIGIT = _PLAIN_LINES.replace(rb"\n", rb" [01]\n")


class Batch(NamedTuple):
    columns: list[Ints]
    """node1, robot1, node2 and robot2, with each move's IV for the move."""
    moves: list[tuple[Bools, Ints, Ints]]
    """For either node, if any is a move: which are, and the tail and head as they were asked."""
    answers: Bools
    possible: Bools
    first_impossible: str | None
    """The place of the first query that cannot happen, and the reason."""
    given: GivenAnswers | None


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
        self.given = AnswerReader()
        self._open_row: tuple[list[str], int] | None = None
        """The lines of a row whose quoted cell goes on, and the number of the first."""

    def take_rows(self, piece: bulk.Piece, first_line: int) -> bool:
        width, order, *_ = header = self._header or USUAL_HEADER
        if self._open_row:
            return False
        if piece.shape == bulk.COLLISION_ROW == width:
            columns = [piece.columns[at] for at in order]
            self.table.add_piece(piece._replace(columns=columns), first_line)
            return True
        if header != USUAL_HEADER or piece.shape:
            return False
        text = bytes(piece.text).replace(b"\t", b" ")
        if text and re.fullmatch(_ANSWERED_LINES, lower := text.lower()):
            signs = np.frombuffer(lower, np.uint8)
            self.given.add_run(len(self.table), signs[:-2][signs[2:] == ord("\n")] == ord("u"))
            text = lower.replace(b" true", b"").replace(b" false", b"")
        elif text and not self._header and re.fullmatch(_LINES_WITH_A_DIGIT, text):
            signs = np.frombuffer(text, np.uint8).copy()
            last_digits = np.flatnonzero(signs == ord("\n")) - 1
            self.given.add_run(len(self.table), signs[last_digits] == ord("1"))
            signs[last_digits] = ord(" ")
            text = signs.tobytes()
        elif b":" not in text or not re.fullmatch(_PLAIN_LINES, text):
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
        if self._open_row:
            self._open_row[0].append(text)
            if text.count('"') % 2:
                (lines, first), self._open_row = self._open_row, None
                self._take_row("\n".join(lines), first)
        elif self._header and tables.is_open(text):
            self._open_row = [text], line
        else:
            self._take_row(text, line)

    def _take_row(self, text: str, line: int) -> None:
        if header := read_header(text):
            self._header = header
            self._title = self._title if len(self.table) else None
            return
        try:
            query = self.given.take(text, self._header, len(self.table))
        except BadLine as bad:
            error = ReadError(
                self._path, f"{bad.fault.message}; {bad.fault.help_on_one_line}", line
            )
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
        if self._open_row:
            raise ReadError(self._path, "a quotation mark is never closed", self._open_row[1])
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
    given = reader.given.compare(answers, source.name, table.lines)
    return Batch(columns, asked if has_moves else [], answers, possible, first_impossible, given)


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
