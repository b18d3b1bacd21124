"""The spellings that mrsbe reads and the format author's reader does not."""

BOM = "a byte-order mark"
WIDE_ENCODING = "UTF-16 or UTF-32 encoding"
LEGACY_ENCODING = "a legacy code page (read as Windows-1252)"
CRLF = "CRLF line ends"
CR = "CR line ends"
UNICODE_LINE_ENDS = "Unicode line ends"
NO_FINAL_NEWLINE = "a missing final newline"
BLANK_LINES = "blank lines"
TABS = "tabs"
ODD_SPACES = "no-break or other unusual spaces"
EXTRA_SPACES = "extra spaces"
KEYWORDS = "other spellings of keywords"
HEADER_ORDER = "header fields in another order"
UNKNOWN_FIELDS = "unknown header fields"
TITLE = "a title above the header"
COMMENTS = "comments"
EOF = "an EOF marker"
DECIMAL_COMMAS = "decimal commas"
WHOLE_DECIMALS = "whole numbers written as decimals"
LEADING_ZEROS = "leading zeros"
PLUS_SIGNS = "plus signs"


class Forms(dict[str, int]):
    """Each form that a file uses, with the first line that uses it."""

    def note(self, form: str, line: int) -> None:
        if line < self.get(form, line + 1):
            self[form] = line

    def forget_from(self, line: int) -> None:
        for form in [form for form, first in self.items() if first >= line]:
            del self[form]

    def in_order(self) -> list[str]:
        return sorted(self, key=lambda form: (self[form], form))
