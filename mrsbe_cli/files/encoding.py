"""Detects a file's text encoding, and converts it to UTF-8 and back."""

import codecs
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from mrsbe_cli.files import spellings
from mrsbe_cli.files.spellings import Spellings

_WIDE = {"utf-32-le": 4, "utf-32-be": 4, "utf-16-le": 2, "utf-16-be": 2}
_UNICODE_LINE_ENDS = ("\x85".encode(), "\u2028".encode(), "\u2029".encode())
_SAMPLE_BYTES = 1 << 14


class Encoding(NamedTuple):
    """How a file stores its text, as far as that differs from plain UTF-8."""

    wide: str | None = None
    has_bom: bool = False
    line_end: bytes | None = None
    """A Unicode line end that stands for LF."""

    def note(self, seen: Spellings) -> None:
        if self.wide or self.has_bom:
            seen.note(spellings.WIDE_ENCODING if self.wide else spellings.BOM, 1)
        if self.line_end:
            seen.note(spellings.UNICODE_LINE_ENDS, 1)

    def restore(self, blocks: Iterable[bytes]) -> Iterator[bytes]:
        """Convert blocks of whole lines back from UTF-8 to this encoding."""
        for block in chain([codecs.BOM_UTF8 if self.has_bom else b""], blocks):
            text = block.replace(b"\n", self.line_end) if self.line_end else block
            yield text.decode().encode(self.wide) if self.wide else text


def to_utf8(parts: Iterator[bytes]) -> tuple[Encoding, Iterator[bytes]]:
    """Detect the encoding from the first part, and convert all parts to UTF-8."""
    head = next(parts, b"")
    if wide := _wide_encoding(head):
        texts = codecs.iterdecode(chain([head], parts), wide, "replace")
        parts = (text.encode() for text in texts)
        head = next(parts, b"")
    encoding = Encoding(wide, head.startswith(codecs.BOM_UTF8))
    head = head.removeprefix(codecs.BOM_UTF8)
    parts = chain([head], parts)
    # These end lines only in a file with no other line end: elsewhere editors show them
    # inside a line, and our line numbers must be the editor's.
    if b"\n" not in head and b"\r" not in head:
        for line_end in _UNICODE_LINE_ENDS:
            if line_end in head:
                return encoding._replace(line_end=line_end), _replaced(parts, line_end)
    return encoding, parts


def decode(line: bytes, seen: Spellings | None = None, number: int = 0) -> str:
    try:
        return line.decode()
    except UnicodeDecodeError:
        if seen is not None:
            seen.note(spellings.LEGACY_ENCODING, number)
    try:
        return line.decode("cp1252")
    except UnicodeDecodeError:
        return line.decode("latin-1")


def _wide_encoding(head: bytes) -> str | None:
    """Detect UTF-16 or UTF-32: by a byte-order mark, or as the reading with much ASCII."""
    if head.startswith(codecs.BOM_UTF8) or not (b"\0" in head or head[:1] >= b"\xfe"):
        return None
    for encoding in _WIDE:
        if head.startswith("\ufeff".encode(encoding)):
            return encoding
    sample = head[:_SAMPLE_BYTES]

    def ascii_bytes(encoding: str) -> int:
        letters = sample.decode(encoding, "replace").encode("ascii", "ignore")
        return _WIDE[encoding] * (len(letters) - 2 * letters.count(b"\0"))

    best = max(_WIDE, key=ascii_bytes)
    return best if 4 * ascii_bytes(best) > len(sample) else None


def _replaced(parts: Iterator[bytes], line_end: bytes) -> Iterator[bytes]:
    # Decoding first keeps a line end whole where it straddles two parts.
    for text in codecs.iterdecode(parts, "utf-8", "surrogateescape"):
        yield text.encode("utf-8", "surrogateescape").replace(line_end, b"\n")
