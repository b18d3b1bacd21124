"""Reads the queries of `collide --batch`: four numbers a line."""

from mrsbe_cli.errors import InvalidFileError, ReadError
from mrsbe_cli.read.bulk import COLLISION_ROW, Piece
from mrsbe_cli.read.feed import feed
from mrsbe_cli.read.forms import Forms
from mrsbe_cli.read.source import Origin, Source
from mrsbe_cli.read.table import Table
from mrsbe_cli.read.words import BadLine, check_width, wholes


class _QueryReader:
    def __init__(self, path: str) -> None:
        self._path = path
        self.table = Table(4)

    def take_rows(self, piece: Piece, first_line: int) -> bool:
        if piece.shape == COLLISION_ROW:
            self.table.add_piece(piece, first_line)
        return piece.shape == COLLISION_ROW

    def take_line(self, text: str, line: int) -> None:
        if words := text.partition("#")[0].split():
            try:
                check_width(words, 4, "a query", "node1 robot1 node2 robot2")
                self.table.add_row(wholes(words, Forms(), line), line)
            except BadLine as bad:
                raise ReadError(self._path, f"{bad.message}; {bad.help}", line) from None


def read_queries(origin: Origin) -> Table:
    try:
        with Source(origin) as source:
            reader = _QueryReader(source.name)
            feed(source, reader)
    except InvalidFileError as error:
        raise ReadError(error.path, error.finding.message) from None
    reader.table.finish()
    return reader.table
