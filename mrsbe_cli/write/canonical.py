"""The author's spelling of an instance file."""

from collections.abc import Iterable, Iterator
from itertools import groupby

import numpy as np

from mrsbe_cli.files import keywords
from mrsbe_cli.files.encoding import encode
from mrsbe_cli.model.data import InstanceData, Ivs, VNodes
from mrsbe_cli.parse.document import Document
from mrsbe_cli.write.rows import Layout, format_rows, joined

Coordinates = Iterable[tuple[str, str]]


def line(*words: object) -> bytes:
    return encode(f"{' '.join(map(str, words))}\n")


def coordinate_text(value: float) -> str:
    """Spell a coordinate with six digits as C++ does, or with as many more as it has."""
    short = f"{value:g}"
    return short if float(short) == value else repr(value).removesuffix(".0")


def instance_text(parts: Iterable[InstanceData]) -> Iterator[bytes]:
    """Spell an instance from its parts, in file order. A whole instance is one part."""
    return as_bytes(pieces(parts))


def as_bytes(items: Iterable[bytes | Layout]) -> Iterator[bytes]:
    for item in items:
        yield from [item] if isinstance(item, bytes) else format_rows(item)


def pieces(
    parts: Iterable[InstanceData], coordinates: Coordinates | None = None, trimmed: bool = False
) -> Iterator[bytes | Layout]:
    """The text, with its rows of numbers not yet formatted, so that it can be measured."""
    unopened, robot = list(keywords.SECTIONS), None
    spelled = None if coordinates is None else iter(coordinates)

    def headings_up_to(section: str) -> Iterator[bytes]:
        while section in unopened:
            first = unopened.pop(0)
            # The author ends the first heading with a space.
            yield line(f"{first}: " if first == keywords.NODE and not trimmed else f"{first}:")

    for number, part in enumerate(parts):
        if not number:
            values = (part.name, part.vertices, part.robots, *keywords.FIXED_VALUES.values())
            yield b"".join(map(line, (f"{key}:" for key in keywords.FIELDS), values))
            yield from headings_up_to(keywords.NODE)
        yield _v_lines(part.v_nodes, spelled)
        yield joined(part.ivs, b"IV ")
        first = 0
        for run, (owner, size) in enumerate(part.edge_runs):
            yield from headings_up_to(keywords.EDGE)
            if run or owner != robot:
                yield line(f"{keywords.ROBOT}:", robot := owner)
            yield joined([column[first : first + size] for column in part.edges])
            first += size
        if len(part.collisions.node1):
            yield from headings_up_to(keywords.COLLISION)
            yield joined(part.collisions)
        if len(part.enablers.task):
            yield from headings_up_to(keywords.ENABLER)
            yield b"".join(line(*row) for row in part.enablers.rows())
        if len(part.start_ends.robot):
            yield from headings_up_to(keywords.START_END)
            yield joined(part.start_ends)
    yield from headings_up_to(keywords.START_END)


def _v_lines(nodes: VNodes, spelled: Iterator[tuple[str, str]] | None) -> bytes:
    return b"".join(
        line("V", label, *(next(spelled) if spelled else map(coordinate_text, (x, y))), time)
        for label, x, y, time in zip(*(column.tolist() for column in nodes), strict=True)
    )


def canonical_text(document: Document) -> Iterator[bytes]:
    """A file respelled. Its rows keep their order, and its coordinates their digits."""
    parts = _in_file_order(document)
    return as_bytes(pieces(parts, document.coordinates, document.first_heading_is_trimmed))


def _in_file_order(document: Document) -> Iterator[InstanceData]:
    data = document.data
    header = InstanceData(document.name, document.robots or 0, document.vertices or 0)
    yield header
    ivs_written = v_written = 0
    for ivs_above, rows in groupby(np.asarray(document.v_nodes.columns[2]).tolist()):
        v_rows = slice(v_written, v_written := v_written + len(list(rows)))
        yield header._replace(ivs=Ivs(*(column[ivs_written:ivs_above] for column in data.ivs)))
        yield header._replace(v_nodes=VNodes(*(column[v_rows] for column in data.v_nodes)))
        ivs_written = ivs_above
    yield data._replace(v_nodes=VNodes(), ivs=Ivs(*(column[ivs_written:] for column in data.ivs)))
