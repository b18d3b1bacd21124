"""Caches the fault of each shape of bad line, so that millions of repeats are only counted."""

import re

from mrsbe_cli.files.encoding import encode
from mrsbe_cli.parse.bad_line import BadLineKind

_SAME_DIGITS = bytes.maketrans(b"23456789", b"1" * 8)
_MOST_PATTERNS = 50_000
_LONGEST_LINE = 200


def _pattern(text: str) -> bytes:
    return encode(text).translate(_SAME_DIGITS)


class KnownFaults(dict[tuple[str, bytes], BadLineKind]):
    """The fault of each shape of row. Rows that differ in digits other than 0 fail alike."""

    def remember(self, section: str, text: str, kind: BadLineKind) -> None:
        if len(self) < _MOST_PATTERNS and len(text) < _LONGEST_LINE:
            pattern = _pattern(text)
            # Only with an exponent or near 64 bits does the value of a digit decide anything.
            if not re.search(rb"[01][.,]?[eE][-+]?[01]|[01]{20}", pattern):
                self[section, pattern] = kind

    def kind_of(self, section: str, text: str) -> BadLineKind | None:
        return self.get((section, _pattern(text)))
