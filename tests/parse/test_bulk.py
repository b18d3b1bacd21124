import random
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mrsbe_cli.parse import bulk
from tests import fuzz
from tests.helpers import check, content, found, generated, line_by_line


def pieces_of(block):
    return [piece for scan in bulk.scan(block) for piece in scan.pieces]


NUMBERS = st.integers(0, 16).flatmap(lambda digits: st.integers(0, 10**digits - 1))


@given(st.data(), st.sampled_from([2, 3, 4]), st.sampled_from([" ", "\t", "  "]), st.booleans())
def test_plain_rows_take_the_fast_path_and_keep_their_values(data, width, gap, crlf):
    rows = data.draw(st.lists(st.tuples(*[NUMBERS] * width), min_size=bulk.MIN_RUN, max_size=40))
    lead, end = ["IV"] * (width == 2), "\r\n" if crlf else "\n"
    block = "".join(gap.join([*lead, *map(str, row)]) + end for row in rows).encode()
    [piece] = pieces_of(block)
    assert piece.shape == width
    assert list(zip(*(column.tolist() for column in piece.columns), strict=True)) == rows


@pytest.mark.parametrize("odd", ["1 2", "1 2 3 4", "1 -2 3", "1 2.5 3", "1 2 3x", "1\0002 3 4"])
def test_an_odd_row_is_left_to_the_line_reader(odd):
    rows = "1 2 3\n" * 50
    pieces = pieces_of(f"{rows}{odd}\n{rows}".encode())
    assert [piece.shape for piece in pieces] == [bulk.EDGE_ROW, bulk.TEXT, bulk.EDGE_ROW]
    assert bytes(pieces[1].text).decode() == f"{odd}\n"


LARGE = generated(3, 180)


@pytest.mark.slow
def test_a_file_of_many_blocks_reads_as_it_does_line_by_line():
    assert len(LARGE) > 3_000_000
    with line_by_line():
        expected = content(LARGE)
    assert content(LARGE) == expected


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\n\n"])
def test_a_row_deep_in_a_large_file_keeps_its_line_number(end):
    lines = LARGE.splitlines()
    at = lines.index("ROBOT: 2") + 20_000
    lines[at] = re.sub(r" \d+ ", " 7777777 ", lines[at])
    report = check(end.join(lines))
    assert found(report) == [("unknown-node", at * (2 if end == "\n\n" else 1) + 1)]
    assert lines[at] in [finding.source for finding in report.findings]


def test_columns_are_narrow():
    [piece] = pieces_of(b"1 70000 3\n" * 30)
    assert [column.dtype for column in piece.columns] == [np.uint16, np.uint32, np.uint16]


@pytest.mark.parametrize("seed", range(4))
def test_quoted_cells_with_one_wrong_byte_read_as_they_do_line_by_line(seed):
    chance, rows = random.Random(seed), generated(2, 12).encode().splitlines()
    quoted = b"".join(b'"%s"\r\n' % b'","'.join(row.split()) for row in rows)
    for _ in range(40):
        at = chance.randrange(len(quoted))
        byte = chance.choice([b"", b'"', b",", b";", b" ", b"\n", b'""', b"7"])
        fuzz.examine(quoted[:at] + byte + quoted[at + chance.randrange(3) :], block_bytes=1500)
