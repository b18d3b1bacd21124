"""Reads lines that a spreadsheet or an array library wrote, and reports what they damaged."""

import re

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.files import keywords, spellings
from mrsbe_cli.files.keywords import ENABLER, HEADER, NODE
from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse import cells
from mrsbe_cli.parse.bad_line import BadLine, BadLineKind
from mrsbe_cli.parse.document import Document

_MOST_COMMENTS_READ = 1000


class SpreadsheetForms:
    """Turns lines of cells into plain ones, and reports what an export has damaged."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._fields_have_cells = False
        self._one_or_two_numbers: tuple[int, str] | None = None
        self._commented: dict[str, tuple[int, str]] = {}

    def plain_line(self, text: str, section: str, line: int) -> str:
        """Turn a line of cells into a line of words. Any other line comes back as it is."""
        content, comment = cells.without_comment(text), "#" + text.partition("#")[2]
        if re.match(r'(?i)\s*("\s*name\b|name\s*:?[,;])', text) or "#" not in text:
            content, comment = text, ""
        if content[:1].isalpha():
            found = keywords.match_keyword(content)
            is_text = found and found.keyword in (keywords.NAME, keywords.COMMENT)
            if found and is_text and not re.match(r"\s*\w+\s*:?[,;]", content):
                return text
        try:
            found_cells = cells.find_cells(content)
            plain = cells.joined_cells(content, found_cells) if found_cells else content
        except BadLine:
            if section == HEADER:
                return text  # It may be a title.
            raise
        found = None if plain[:1].isdigit() else keywords.match_keyword(plain)
        is_title = section == HEADER and plain and not found and not re.match(r"(?i)i?v \d", plain)
        if not found_cells or is_title:
            return text
        self._fields_have_cells |= bool(found and found.keyword == keywords.VERTICES)
        if section == ENABLER and cells.may_be_one_number(content):
            self._one_or_two_numbers = self._one_or_two_numbers or (line, content.strip())
        else:
            self._note(found_cells, line)
        if section == NODE and found_cells.separator == "," and len(found_cells.spans) > 5:
            self._refuse_decimal_commas(plain)
        return f"{plain} {comment}" if comment else plain

    def _note(self, found: cells.Cells, line: int) -> None:
        if found.separator:
            self._document.spellings.note(spellings.SEPARATORS[found.separator], line)
        if found.has_quotes:
            self._document.spellings.note(spellings.QUOTES, line)

    def _refuse_decimal_commas(self, plain: str) -> None:
        if re.fullmatch(r"(?i)V(\s+-?\d+){5,6}", plain):
            message = "commas seem to be both separators and decimal marks, which is ambiguous"
            help = "export the file again, with semicolons between fields or with decimal points"
            raise BadLine(BadLineKind.DECIMAL_COMMAS, message, 2, help)

    def without_padding(self, words: list[str], line: int) -> list[str]:
        """An enabler row without the `nan` that filled it up to the width of a table."""
        end = len(words)
        while end > 1 and words[end - 1].lower() in ("nan", "na", "<na>"):
            end -= 1
        if end < len(words):
            message = f"an export has padded the enabler rows with `{words[end]}`"
            help = "export them again, with empty cells for missing values"
            self._document.faults.add_once(
                RuleName.SYNTAX, Fault(message, line, (end,), help), BadLineKind.PADDING
            )
        return words[:end]

    def without_end_mark(self, words: list[str], line: int) -> list[str]:
        """Drop the `-1` with which TSPLIB ends a row or a section, and report it once."""
        end = len(words)
        while end and words[end - 1] == "-1":
            end -= 1
        message = "rows here take no end mark, unlike TSPLIB's"
        fault = Fault(message, line, (end,), "delete each `-1` at the end of a row or a section")
        self._document.faults.add_once(RuleName.SYNTAX, fault, BadLineKind.END_MARK)
        return words[:end]

    def refuse_error_value(self, text: str, content: str, section: str) -> None:
        """Refuse a value such as `#N/A` where taking it for a comment would lose data.

        That is at the start of a row, and anywhere in an enabler row. Other rows get too short,
        and are refused for that.
        """
        before = cells.loose_words(content)
        may_hide_data = section != HEADER
        if before:
            may_hide_data = section == ENABLER and before[0].isdigit()
        if may_hide_data and (value := cells.error_value(text)):
            raise cells.lost_number(value, len(before))

    def note_comment(self, text: str, line: int) -> None:
        if self._document.comments < _MOST_COMMENTS_READ:
            found = keywords.match_keyword(text.strip().lstrip("# ").rstrip(",; "))
            if found and found.has_colon:
                self._commented.setdefault(found.keyword, (line, text))

    def finish(self) -> None:
        document = self._document
        if self._fields_have_cells and not document.name_had_cells:
            document.name = document.name.rstrip(",; ") or document.name
        if self._one_or_two_numbers and spellings.SEPARATORS[","] not in document.spellings:
            line, word = self._one_or_two_numbers
            message = f"`{word}` is ambiguous: it may be one number or two"
            fault = Fault(message, line, (), "separate a task from its enablers with a space")
            document.faults.add_once(RuleName.SYNTAX, fault, BadLineKind.ONE_OR_TWO_NUMBERS)
        self._refuse_commented_headings()

    def _refuse_commented_headings(self) -> None:
        """Refuse a file whose headings are comments, which would put every row out of place."""
        document = self._document
        lost = {key for key in self._commented if key not in document.keyword_lines}
        if all(block.robot is not None for block in document.blocks):
            lost.discard(keywords.ROBOT)
        if lost & {*keywords.SECTIONS, keywords.ROBOT}:
            line, text = min(self._commented[key] for key in lost)
            at = text.index("#")
            message = "a `#` before the headings makes comments of them, as numpy.savetxt does"
            help = "delete each such `#`, or call numpy.savetxt with comments=''"
            spans = ((at, at + 1),)
            finding = Finding(
                RuleName.SECTION, "error", message, line, at + 1, help, 1, text, spans
            )
            raise InvalidFileError(document.path, finding)
