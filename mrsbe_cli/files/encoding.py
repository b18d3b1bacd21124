"""Text as bytes: UTF-8, or UTF-16 with its byte-order mark, as Windows saves it."""

import codecs
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

_CODECS = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}


class Encoding(NamedTuple):
    """How a file stores its text, as far as that differs from plain UTF-8."""

    bom: bytes = b""
    utf16: str | None = None

    def restore(self, blocks: Iterable[bytes]) -> Iterator[bytes]:
        """Convert blocks of whole lines back from UTF-8 to this encoding."""
        yield self.bom
        yield from codecs.iterencode(map(decode, blocks), self.utf16) if self.utf16 else blocks


def to_utf8(parts: Iterator[bytes]) -> tuple[Encoding, Iterator[bytes]]:
    """Take the byte-order mark off a file's parts, and give them as UTF-8."""
    head = next(parts, b"")
    bom = next((bom for bom in (codecs.BOM_UTF8, *_CODECS) if head.startswith(bom)), b"")
    parts = chain([head.removeprefix(bom)], parts)
    if utf16 := _CODECS.get(bom):
        parts = map(str.encode, codecs.iterdecode(parts, utf16))
    return Encoding(bom, utf16), parts


def decode(text: bytes) -> str:
    """Decode UTF-8. Other bytes, as in a name from an old code page, survive `encode`."""
    return text.decode(errors="surrogateescape")


def encode(text: str) -> bytes:
    return text.encode(errors="surrogateescape")
