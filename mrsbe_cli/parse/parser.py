"""The one parser: sends each line to the header, a section or the fault log."""

import re
from contextlib import suppress

from mrsbe_cli.files import keywords, spellings
from mrsbe_cli.files.identify import refuse_merge_conflict, require_instance
from mrsbe_cli.files.keywords import COLLISION, EDGE, ENABLER, HEADER, NODE, START_END, KeywordLine
from mrsbe_cli.files.source import Source
from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse import bulk, header
from mrsbe_cli.parse.bad_line import BadLine, BadLineKind
from mrsbe_cli.parse.cells import error_value, loose_words, lost_number, may_have_cells, words_of
from mrsbe_cli.parse.document import BrokenLine, Document, RobotBlock
from mrsbe_cli.parse.document_data import to_data
from mrsbe_cli.parse.fault_log import KnownFaults
from mrsbe_cli.parse.rows import ROBOT_LINE, RowReader
from mrsbe_cli.parse.scan_source import scan_source
from mrsbe_cli.parse.sections import Sections, UnknownHeading, looks_like_heading
from mrsbe_cli.parse.spreadsheets import SpreadsheetForms
from mrsbe_cli.parse.words import is_text, note_spacing, refuse_hidden_breaks, whole_numbers
from mrsbe_cli.text import quoted

# Past this many broken lines in a section, it is not worth asking what each one held.
_MOST_BROKEN = 100
_MOST_SPELLING_GUESSES = 200
_MOST_KEPT_LINES = 200
_MOST_REFUSED_V_LINES = 20_000
_PLAIN_IV = r"(?i)\s*IV[\s;]+[0-9]+[\s;]"


class _SecondInstance(Exception):
    """Ends the reading at a second instance, whose rows would all be duplicates."""


def parse(source: Source, keep: int) -> Document:
    """Read a source to its end, describing up to `keep` faults of each kind."""
    require_instance(source)
    document = Document(source.name, source.spellings, keep)
    parser = _Parser(document)
    with suppress(_SecondInstance):
        document.line_count = scan_source(source, parser)
        parser.take_held_lines()
        document.unterminated = source.unterminated
    document.compression = source.compression
    parser.finish()
    document.data = to_data(document)
    return document


class _Parser:
    """Takes a file's lines in order, and fills a document with them."""

    def __init__(self, document: Document) -> None:
        self._document, self._spellings = document, document.spellings
        self._sections = Sections(document)
        self._rows = RowReader(document)
        self._spreadsheet = SpreadsheetForms(document)
        self._eof_line: int | None = None
        self._guesses = 0
        self._known_faults = KnownFaults()
        self._unjudged: UnknownHeading | None = None

    def take_rows(self, piece: bulk.Piece, first_line: int) -> bool:
        document, section = self._document, self._sections.current
        if self._eof_line or piece.shape == bulk.TEXT or self._sections.is_in_unknown:
            return False
        if self._unjudged:
            return False
        if (section, piece.shape) == (NODE, bulk.IV_ROW):
            if not self._rows.take_ivs(piece, first_line):
                return False
        elif (section, piece.shape) == (EDGE, bulk.EDGE_ROW):
            self._rows.need_robot(first_line)
            document.edges.add_piece(piece, first_line)
        elif (section, piece.shape) == (COLLISION, bulk.COLLISION_ROW):
            document.collisions.add_piece(piece, first_line)
        else:
            # Millions of rows under the wrong heading need counting, not reading.
            has_numbers = section in (EDGE, COLLISION) and piece.shape != bulk.IV_ROW
            if not has_numbers or section not in document.incomplete:
                return False
            last_line = first_line - piece.first_line + int(piece.row_lines()[-1])
            return document.faults.count_only(
                RuleName.SYNTAX, section, BadLineKind.WIDTH, last_line, len(piece.columns[0])
            )
        document.comments += piece.comments
        return True

    def take_line(self, text: str, line: int) -> None:
        if self._unjudged:
            if self._unjudged.hold(text, line):
                self._judge_heading(self._unjudged)
            return
        if self._known_faults and not self._eof_line and not self._sections.is_in_unknown:
            section = self._sections.current
            kind = self._known_faults.kind_of(section, text)
            if kind and self._document.faults.count_only(RuleName.SYNTAX, section, kind, line):
                if kind == BadLineKind.UNROUNDED_TIME:
                    label, time = text.replace(";", " ").split()[1:3]
                    self._document.unrounded.add(int(label), time, line)
                return
        if text.startswith("\ufeff"):
            self._spellings.note(spellings.BOM, line)
            text = text.lstrip("\ufeff")
        content = text.partition("#")[0]
        try:
            plain = text
            if len(content) < len(text):
                self._spreadsheet.refuse_error_value(text, content, self._sections.current)
            if may_have_cells(content):
                plain = self._spreadsheet.plain_line(text, self._sections.current, line)
                content = plain.partition("#")[0]
            self._take_plain_line(plain, content, text, line)
        except BadLine as bad:
            may_be_cut_short = bad.kind.has_wrong_width or bad.kind == BadLineKind.ROBOT_LINE
            if may_be_cut_short and (lost := error_value(text)):
                bad = lost_number(lost, len(words_of(text)))  # The `#` has cut the row short.
            content = text if bad.kind == BadLineKind.ERROR_VALUE else content
            words = loose_words(content) if bad.kind.has_cells else None
            self._recover(bad, text, words or content.split(), line)

    def _take_plain_line(self, text: str, content: str, as_saved: str, line: int) -> None:
        document, has_comment = self._document, len(content) < len(text)
        if not (words := content.split()):
            if has_comment:
                self._note_comment(line)
                self._spreadsheet.note_comment(as_saved, line)
            else:
                self._spellings.note(spellings.BLANK_LINES, line)
            return
        is_row = words[0].isdigit() or words[0] in ("V", "IV")
        if text[0] in "<=>|":
            refuse_merge_conflict(document.path, text, line, not document.keyword_lines)
        found = None if is_row else self._keyword(text, content)
        if self._eof_line and not (found and found.keyword in (keywords.EOF, keywords.COMMENT)):
            self._report_early_eof()
        if found:
            if len(document.faults.texts) < _MOST_KEPT_LINES:
                document.faults.texts[line] = as_saved
            document.name_had_cells |= found.keyword == keywords.NAME and text != as_saved
            self._take_keyword(found, text, line)
            if found.keyword == NODE and text != as_saved:
                document.first_heading_is_trimmed = False  # It was the export that took the space.
            return
        if has_comment and self._sections.current != HEADER:
            self._note_comment(line)
            content = content.rstrip()
        self._take_row(content, words, line)

    def _note_comment(self, line: int) -> None:
        self._spellings.note(spellings.COMMENTS, line)
        self._document.comments += 1

    def _keyword(self, text: str, content: str) -> KeywordLine | None:
        found = keywords.match_keyword(content)
        if found and found.keyword == keywords.NAME:
            found = keywords.match_keyword(text) or found
        if found and self._sections.current == HEADER and self._only_looks_like_keyword(found):
            return None
        if found and self._sections.current != HEADER and self._is_column_titles(found, content):
            return None
        return found

    def _is_column_titles(self, found: KeywordLine, content: str) -> bool:
        """Whether a line among the rows is text that starts like a keyword: `robot start end`."""
        has_several_words = len(found.value.split()) > 1
        if found.keyword == keywords.ROBOT:
            may_head_edges = self._sections.current in (NODE, EDGE) and not has_several_words
            return not may_head_edges and is_text(content)
        is_short_field = found.keyword in (keywords.NAME, keywords.VERTICES, keywords.ROBOTS)
        is_bare = has_several_words and not found.has_colon
        return is_short_field and is_bare and is_text(content)

    def _only_looks_like_keyword(self, found: KeywordLine) -> bool:
        """Whether a line is text that starts like a keyword, as `Robots for the wing` does."""
        if found.keyword == keywords.ROBOT:
            return True
        if found.has_colon or found.keyword in (*keywords.SECTIONS, keywords.COMMENT):
            return False
        if ":" in header.split_name(found.value)[0]:
            return True
        is_count = found.keyword in (keywords.VERTICES, keywords.ROBOTS)
        return is_count and not self._document.keyword_lines and not found.value[:1].isdigit()

    def _take_row(self, content: str, words: list[str], line: int) -> None:
        sections = self._sections
        is_node = words[0].upper() in ("V", "IV") and len(words) > 2 and words[1].isdigit()
        if is_node and not sections.was_entered(NODE):
            sections.imply(NODE, line)
        if sections.is_in_unknown:
            is_heading = not words[0].isdigit() and (
                self._guess_heading(content, line) or self._take_unknown_heading(content, line)
            )
            if not is_heading:
                sections.pass_over_row()
            return
        if sections.current == HEADER:
            if not self._guess_heading(content, line):
                header.read_other_line(self._document, content, line)
            return
        if content != " ".join(words):
            note_spacing(content, self._spellings, line)
            refuse_hidden_breaks(content)
        if is_node and sections.current != NODE:
            message = f"a node stands in {sections.current}"
            raise BadLine(BadLineKind.MISPLACED_NODE, message, help=f"move it up into {NODE}")
        if words[-1] == "-1" and (sections.current == ENABLER or len(words) == 1):
            words = self._spreadsheet.without_end_mark(words, line)
            if not words:
                return
        if sections.current == ENABLER and not words[-1].isdigit():
            words = self._spreadsheet.without_padding(words, line)
        self._rows.read(sections.current, words, line)

    def _take_keyword(self, found: KeywordLine, text: str, line: int) -> None:
        keyword, value, _ = found
        if keyword == keywords.COMMENT:
            self._note_comment(line)
            return
        has_comment = "#" in text
        if keyword == keywords.NAME:
            value, has_comment = header.split_name(value)
        if has_comment:
            self._note_comment(line)

        if keyword == keywords.EOF:
            self._spellings.note(spellings.EOF, line)
            self._eof_line = line
        elif keyword in keywords.SECTIONS:
            self._take_heading(keyword, text, has_comment, line)
        elif keyword == keywords.EDGE_DATA_FORMAT and (
            field_value := keywords.before_first_heading(value)
        ):
            self._spellings.note(spellings.JOINED_HEADING, line)
            self._take_field(keyword, field_value, line)
            self._sections.enter(NODE, line)
            return
        else:
            value = self._take_value(keyword, value, line)
            if text != f"{keyword}: {value}":
                self._note_respelling(text, f"{keyword}: {value}", has_comment, line)
            return
        if value:
            message = f"{quoted(value)} follows {keyword} on the same line"
            raise BadLine(
                BadLineKind.TEXT_AFTER_KEYWORD, message, -1, "move it to a line of its own"
            )

    def _take_heading(self, section: str, text: str, has_comment: bool, line: int) -> None:
        self._sections.enter(section, line)
        # One space at the end of the first heading is the author's own.
        has_own_space = section == NODE and text == text.rstrip() + " "
        heading = text[:-1] if has_own_space else text
        if heading != f"{section}:":
            self._note_respelling(heading, f"{section}:", has_comment, line)
        elif section == NODE:
            self._document.first_heading_is_trimmed = not has_own_space

    def _take_value(self, keyword: str, value: str, line: int) -> str:
        """Read a `ROBOT:` line or a header field, and return the value as the author spells it."""
        is_mistyped_robot = keyword == keywords.ROBOTS and self._sections.current == EDGE
        if keyword == keywords.ROBOT or is_mistyped_robot:
            self._take_robot(keyword, value, line)
            return value
        return self._take_field(keyword, value, line)

    def _note_respelling(self, text: str, canonical: str, has_comment: bool, line: int) -> None:
        if has_comment:
            text = text[: text.rindex("#") if "#" in canonical else text.index("#")].rstrip()
        note_spacing(text, self._spellings, line)
        if text.split() != canonical.split():
            self._spellings.note(spellings.KEYWORDS, line)

    def _take_field(self, field: str, value: str, line: int) -> str:
        document, section = self._document, self._sections.current
        is_past_end = section == START_END and self._sections.was_entered(NODE)
        if is_past_end and field in document.keyword_lines:
            fault = Fault("a second instance starts here", line, (), "move it to a file of its own")
            document.faults.add(RuleName.SECTION, fault)
            document.line_count, document.has_unread_rest = line, True
            self._spellings.forget_from(line)  # The scan has looked ahead, to the end of its block.
            raise _SecondInstance
        if section != HEADER and field not in document.keyword_lines:
            fault = Fault(f"{field} stands in {section}", line, help="move it above the sections")
            document.faults.add(RuleName.HEADER, fault, kind="late")
        return header.read_field(document, field, value, line)

    def _take_robot(self, keyword: str, value: str, line: int) -> None:
        document, sections = self._document, self._sections
        if sections.current == NODE and not sections.was_entered(EDGE):
            sections.imply(EDGE, line)
        if sections.current != EDGE:
            message = f"a `ROBOT:` line stands in {sections.current}"
            raise BadLine(
                BadLineKind.ROBOT_LINE, message, help=f"move it and its edges into {EDGE}"
            )
        sections.leave_unknown()
        document.blocks.append(RobotBlock(None, len(document.edges), line))
        if keyword != keywords.ROBOT or len(value.split()) != 1:
            message = "a robot's edges start with `ROBOT:` and one index"
            raise BadLine(BadLineKind.ROBOT_LINE, message, help=f"write {ROBOT_LINE}")
        [robot] = whole_numbers([value], self._spellings, line, -1)
        document.blocks[-1] = RobotBlock(robot, len(document.edges), line)

    def _report_early_eof(self) -> None:
        fault = Fault("the file goes on after EOF", self._eof_line, help="delete this line")
        self._document.faults.add(RuleName.SYNTAX, fault, kind=BadLineKind.EARLY_EOF)
        self._eof_line = None

    def _guess_heading(self, text: str, line: int) -> bool:
        """Enter the section of a misspelled heading, so that its rows are not blamed."""
        self._guesses += 1
        if self._guesses > _MOST_SPELLING_GUESSES:
            return False
        section = keywords.misspelled_heading(text)
        if section:
            message = f"{quoted(text.strip())} is not a section heading"
            fault = Fault(message, line, (), f"write `{section}:`", subject=(section,))
            self._document.faults.add(RuleName.SECTION, fault)
            self._sections.enter(section, line)
        return section is not None

    def _take_unknown_heading(self, text: str, line: int) -> bool:
        """Take a line that looks like a heading. The lines below it will tell what it is."""
        if looks_like_heading(text):
            self._sections.leave_unknown()
            self._unjudged = UnknownHeading(text, line, self._sections.current)
        return self._unjudged is not None

    def _judge_heading(self, heading: UnknownHeading) -> None:
        self._unjudged = None
        if heading.is_stray():
            heading.report(self._document)
        else:
            self._sections.enter_unknown(heading)
        for text, line in heading.held:
            self.take_line(text, line)

    def take_held_lines(self) -> None:
        """Take the lines that still wait below a heading at the end of the file."""
        while self._unjudged:
            self._judge_heading(self._unjudged)

    def _recover(self, bad: BadLine, text: str, words: list[str], line: int) -> None:
        document, section = self._document, self._sections.current
        if self._sections.is_in_unknown:
            self._sections.pass_over_row()
            return
        may_be_keyword = (
            self._guesses < _MOST_SPELLING_GUESSES
            and bad.kind.has_unknown_word
            and bad.field == 0
            and not words[0].isdigit()
        )
        if may_be_keyword and section != HEADER:
            if self._guess_heading(text, line):
                return
            may_head_edges = section == EDGE and (len(words) < 3 or not is_text(text))
            if may_head_edges and keywords.nearest_keyword(words[0], (keywords.ROBOT,), 0.6):
                bad = BadLine(
                    BadLineKind.ROBOT_LINE,
                    f"{quoted(words[0])} is not a keyword",
                    help="write `ROBOT:`",
                )
                document.blocks.append(RobotBlock(None, len(document.edges), line))
        if bad.kind.has_unknown_word and self._take_unknown_heading(text, line):
            return
        from mrsbe_cli.parse.reword import in_plain_words

        bad = in_plain_words(bad, text, section, document)
        document.faults.add_bad_line(RuleName.SYNTAX, section, bad, line, text)
        if section == HEADER:
            return
        is_v_line = section == NODE and len(words) == 5 and words[0].upper() == "V"
        keeps_words = is_v_line and len(document.refused_v_lines) < _MOST_REFUSED_V_LINES
        if keeps_words:
            document.refused_v_lines.append(BrokenLine(line, words, set(), bad.kind))
        if len(document.broken[section]) < _MOST_BROKEN:
            words = words[:_MOST_BROKEN]
            numbers = {int(word) for word in words if word.isdecimal() and len(word) < 20}
            document.broken[section].append(BrokenLine(line, words, numbers, bad.kind))
        else:
            document.incomplete.add(section)
            # A keyword's line changes the parser's state, so each one has to be read.
            changes_state = may_be_keyword or bad.kind.has_a_keyword or bad.kind.is_reported_once
            hides_label = bad.kind == BadLineKind.UNROUNDED_TIME and not re.match(_PLAIN_IV, text)
            if not changes_state and not hides_label and not keeps_words:
                self._known_faults.remember(section, text, bad.kind)

    def finish(self) -> None:
        self._rows.finish()
        self._spreadsheet.finish()
        self._sections.finish()
        if self._sections.first_line:
            header.report_missing_fields(self._document, self._sections.first_line)
