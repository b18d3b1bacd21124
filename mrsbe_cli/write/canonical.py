"""The author's spelling of an instance file."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from mrsbe_cli.arrays import Ints
from mrsbe_cli.read import keywords
from mrsbe_cli.read.document import Document
from mrsbe_cli.write.rows import Layout, format_rows, joined


def line(*words: object) -> bytes:
    return f"{' '.join(map(str, words))}\n".encode()


def heading(section: str) -> bytes:
    return line(f"{section}:")


def header(name: str, vertices: int | None, robots: int | None, trimmed: bool = False) -> bytes:
    """The five fields and the first heading, which the author ends with a space."""
    values = (name, vertices, robots, *keywords.FIXED_VALUES.values())
    fields = (line(f"{key}:", value) for key, value in zip(keywords.FIELDS, values, strict=True))
    return b"".join(fields) + line(f"{keywords.NODE}:{'' if trimmed else ' '}")


def robot_line(robot: int | None) -> bytes:
    return line(f"{keywords.ROBOT}:", robot)


def iv_rows(labels: Ints, times: Ints) -> Layout:
    return joined((labels, times), b"IV ")


def canonical_text(document: Document) -> Iterator[bytes]:
    """Rows keep their order, and coordinates their digits."""
    trimmed = document.first_heading_is_trimmed
    yield header(document.name, document.vertices, document.robots, trimmed)
    yield from _nodes(document)
    yield heading(keywords.EDGE)
    for block, (first, last) in zip(
        document.blocks, pairwise(document.block_bounds()), strict=True
    ):
        yield robot_line(block.robot)
        yield from format_rows(joined([column[first:last] for column in document.edges.columns]))
    yield heading(keywords.COLLISION)
    yield from format_rows(joined(document.collisions.columns))
    yield heading(keywords.ENABLER)
    yield b"".join(line(*document.enabler_row(row)) for row in range(len(document.enabler_rows)))
    yield heading(keywords.START_END)
    yield from format_rows(joined(document.start_ends.columns))


def _nodes(document: Document) -> Iterator[bytes]:
    def ivs(first: int, last: int | None) -> Iterable[bytes]:
        return format_rows(iv_rows(*(column[first:last] for column in document.ivs.columns)))

    written = 0
    rows = zip(*(column.tolist() for column in document.v_nodes.columns), strict=True)
    for (label, time, ivs_above), (x, y) in zip(rows, document.coordinates, strict=True):
        if ivs_above > written:
            yield from ivs(written, ivs_above)
            written = ivs_above
        yield line("V", label, x, y, time)
    yield from ivs(written, None)
