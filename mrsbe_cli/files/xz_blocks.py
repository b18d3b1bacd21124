"""Unpacks the blocks of an xz file on two cores, which Python's `lzma` cannot do by itself.

`xz -T0` cuts its input into blocks, and lists their sizes in an index at the end of the file.
Each block is wrapped as a file of its own here, so that the library still checks every byte.
The layout is that of "The .xz File Format", sections 2.1 and 4.
"""

import struct
from binascii import crc32
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from mrsbe_cli.files.compression import CorruptError
from mrsbe_cli.system import usable_cores
from mrsbe_cli.threads import in_threads

TAIL_BYTES = 1 << 12
HEADER_BYTES = _FOOTER_BYTES = 12
_FLAGS = slice(6, 8)
# A few blocks are in memory at once. At its default level xz makes them of 24 MiB.
_LARGEST_BLOCK = 1 << 25
_THREADS = 2


class XzBlock(NamedTuple):
    packed: int
    unpacked: int

    @property
    def padded(self) -> int:
        return self.packed + -self.packed % 4


def listed(header: bytes, tail: bytes, file_size: int) -> list[XzBlock]:
    """The blocks of a file that is exactly one stream of several small ones. Of any other, none."""
    footer = tail[-_FOOTER_BYTES:]
    index_size = 4 * (int.from_bytes(footer[4:8], "little") + 1)
    ending = tail[-_FOOTER_BYTES - index_size :]
    # The index is a zero, the count of blocks, and two sizes a block. A short one gets zeros.
    _, count, *sizes = [*_numbers(ending), 0, 0]
    blocks = list(map(XzBlock, sizes[::2], sizes[1::2]))[:count]
    is_whole = (
        all(0 < size <= _LARGEST_BLOCK for block in blocks for size in block)
        and ending == _ending(header, blocks)
        and HEADER_BYTES + sum(block.padded for block in blocks) + len(ending) == file_size
    )
    return blocks if is_whole and len(blocks) > 1 and usable_cores() > 1 else []


def unpack(blocks: list[XzBlock], read: Callable[[int], bytes]) -> Iterator[bytes]:
    """The text of each block. `read` stands at the start of the file."""
    import lzma  # Not at the top, since a Python without it gets its own message.

    header = read(HEADER_BYTES)

    def alone(job: tuple[XzBlock, bytes]) -> bytes:
        block, packed = job
        unpacker = lzma.LZMADecompressor(lzma.FORMAT_XZ)
        room = block.unpacked + 1
        try:
            text = unpacker.decompress(header + packed + _ending(header, [block]), room)
        except lzma.LZMAError as error:
            raise CorruptError(error) from error
        if not unpacker.eof or unpacker.unused_data:
            raise CorruptError("a block does not have the size that its index gives")
        return text

    jobs = ((block, read(block.padded)) for block in blocks)
    return in_threads(alone, jobs, _THREADS, ahead=_THREADS + 1)


def _ending(header: bytes, blocks: Sequence[XzBlock]) -> bytes:
    """The index and the footer of a stream with these blocks."""
    numbers = [len(blocks), *(size for block in blocks for size in block)]
    index = b"\0" + b"".join(map(_spelled, numbers))
    index += bytes(-len(index) % 4)
    fields = struct.pack("<I", len(index) // 4) + header[_FLAGS]
    return index + struct.pack("<II", crc32(index), crc32(fields)) + fields + b"YZ"


def _spelled(number: int) -> bytes:
    """Encode a number as xz does: seven bits a byte, and a top bit if more follow."""
    rest, low = divmod(number, 128)
    return bytes([low + 128]) + _spelled(rest) if rest else bytes([low])


def _numbers(spelled: bytes) -> Iterator[int]:
    number = shift = 0
    for byte in spelled:
        number, shift = number + (byte % 128 << shift), shift + 7
        if byte < 128:
            yield number
            number = shift = 0
