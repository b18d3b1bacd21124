"""The spellings that mrsbe reads, and that differ from the format author's."""

import os
from collections.abc import Collection

from mrsbe_cli.files.compression import by_suffix

BOM = "a byte-order mark"
UTF16 = "UTF-16 encoding"
CRLF = "CRLF line ends"
CR = "CR line ends"
NO_FINAL_NEWLINE = "a missing final newline"
BLANK_LINES = "blank lines"
TABS = "tabs"
ODD_SPACES = "no-break or other unusual spaces"
EXTRA_SPACES = "extra spaces"
KEYWORDS = "other spellings of keywords"
JOINED_HEADING = "the first heading on the line of EDGE_DATA_FORMAT"
HEADER_ORDER = "header fields in another order"
UNKNOWN_FIELDS = "unknown header fields"
TITLE = "a title above the header"
COMMENTS = "comments"
EOF = "an EOF marker"
DECIMAL_COMMAS = "decimal commas"
WHOLE_DECIMALS = "whole numbers written as decimals"
LEADING_ZEROS = "leading zeros"
PLUS_SIGNS = "plus signs"
MINUS_SIGNS = "Unicode minus signs"
QUOTES = "quotation marks"
SEPARATORS = {",": "commas as separators", ";": "semicolons as separators"}


def keep_lf_advice(path: str, used: Collection[str]) -> str:
    """Say how git leaves the line ends of such files alone. It is empty where git made no CRLF."""
    name = os.path.basename(path)
    # Git converts no UTF-16, and would damage it if told that it is text.
    if CRLF not in used or UTF16 in used or by_suffix(name) or name in ("-", "<stdin>"):
        return ""
    suffix = os.path.splitext(name)[1]
    pattern = f"*{suffix}" if suffix else name
    return f"if git made the CRLF, add `{pattern} text eol=lf` to .gitattributes"


class Spellings(dict[str, int]):
    """Each spelling that a file uses, with the first line that uses it."""

    def note(self, spelling: str, line: int) -> None:
        if line < self.get(spelling, line + 1):
            self[spelling] = line

    def forget_from(self, line: int) -> None:
        for spelling in [spelling for spelling, first in self.items() if first >= line]:
            del self[spelling]

    def in_order(self) -> list[str]:
        return sorted(self, key=lambda spelling: (self[spelling], spelling))
