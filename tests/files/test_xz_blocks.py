import lzma
import struct
from zlib import crc32

import pytest

from mrsbe_cli import MrsbeError
from mrsbe_cli.files import xz_blocks
from mrsbe_cli.files.source import Source
from tests.helpers import PARTIAL

TEXT = PARTIAL.encode()
PARTS = TEXT[:100], TEXT[100:900], TEXT[900:]


def in_blocks(parts):
    """The header, the blocks and the ending of one stream, as `xz -T0` lays them out."""
    blocks, index = [], bytes([0, len(parts)])
    for part in parts:
        whole = lzma.compress(part)
        index_start = -12 - 4 * (int.from_bytes(whole[-8:-4], "little") + 1)
        blocks.append(whole[12:index_start])
        index += whole[index_start + 2 : -16].rstrip(b"\0")
    index += bytes(-len(index) % 4)
    fields = struct.pack("<I", len(index) // 4) + whole[6:8]
    ending = index + struct.pack("<II", crc32(index), crc32(fields)) + fields + b"YZ"
    return [whole[:12], *blocks, ending]


@pytest.fixture
def read(save, monkeypatch):
    monkeypatch.setattr(xz_blocks, "usable_cores", lambda: 2)
    monkeypatch.setattr("mrsbe_cli.files.source.HEAD_BYTES", 300)
    monkeypatch.setattr("mrsbe_cli.files.source.BLOCK_BYTES", 500)

    def unpacked(packed):
        with Source(save(packed)) as source:
            return b"".join(source.unpacked())

    return unpacked


def test_blocks_are_unpacked_side_by_side_to_the_same_text(read):
    packed = b"".join(in_blocks(PARTS))
    listed = xz_blocks.listed(packed[:12], packed[-100:], len(packed))
    assert [block.unpacked for block in listed] == list(map(len, PARTS))
    assert read(packed) == lzma.decompress(packed) == TEXT


def test_several_streams_of_blocks_and_padding_lose_nothing(read):
    packed = b"".join(in_blocks(PARTS))
    assert read(packed + packed) == read(packed + bytes(8) + packed + bytes(4)) == TEXT * 2


def test_no_wrong_or_lost_byte_goes_unnoticed(read):
    pieces = in_blocks([TEXT[:400], TEXT[400:500], TEXT[500:700]])
    packed = b"".join(pieces)
    damaged = [
        packed[:at] + bytes([packed[at] ^ 4]) + packed[at + 1 :] for at in range(6, len(packed))
    ]
    damaged += [packed[:at] for at in range(6, len(packed), 7)]
    damaged += [b"".join(pieces[at] for at in order) for order in ([0, 1, 3, 4], [0, 1, 3, 2, 4])]
    for data in damaged:
        with pytest.raises(MrsbeError, match=r"the xz archive is (corrupt|cut short)"):
            read(data)
