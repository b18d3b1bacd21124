"""Tracks the section headings: those that are missing, out of place, or not of the format."""

import re
from collections.abc import Iterator
from itertools import islice, takewhile

from mrsbe_cli.files import keywords
from mrsbe_cli.files.keywords import COLLISION, EDGE, ENABLER, HEADER, NODE, SECTIONS, START_END
from mrsbe_cli.findings.fault import MOST_TYPOS, Fault, either
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse.bad_line import DELETE_THE_LINE, BadLine, BadLineKind
from mrsbe_cli.parse.cells import loose_words
from mrsbe_cli.parse.document import Document
from mrsbe_cli.text import count, quoted

_ORDER_HELP = "put the sections in the order NODE, EDGE, COLLISION, ENABLER, START_END"
_REPEAT_HELP = "keep one heading, with all its rows below it"
_HEADING = r"\[[A-Za-z_ ]+\]|[A-Za-z][\w -]*(?i:section)\s*:?|[A-Z][A-Z_ ]{2,}:|[A-Z]+(_[A-Z]+)+"
_LONGEST_HEADING = 80
_LINES_TO_JUDGE_BY = 10
_WIDTHS = {EDGE: 3, COLLISION: 4, START_END: 3}


def looks_like_heading(text: str) -> bool:
    text = text.partition("#")[0].strip()
    return len(text) <= _LONGEST_HEADING and re.fullmatch(_HEADING, text) is not None


class UnknownHeading:
    """A heading that is none of ours, and what stands below it."""

    def __init__(self, text: str, line: int, section: str) -> None:
        self._text, self._line, self._section = text, line, section
        self.held: list[tuple[str, int]] = []
        """The first lines below it, with their numbers. They wait until it has been judged."""
        self._lines_with_words = 0
        self.unread_rows = 0

    def hold(self, text: str, line: int) -> bool:
        """Keep a line back. Returns whether there are now enough to judge by."""
        self.held.append((text, line))
        self._lines_with_words += bool(_row_words(text))
        return self._lines_with_words == _LINES_TO_JUDGE_BY

    def is_stray(self) -> bool:
        """Whether no rows follow, or at least half of them have the shape of the section's own."""
        fits = list(map(self._fits, self._rows()))
        return 2 * sum(fits) >= len(fits)

    def _rows(self) -> Iterator[list[str]]:
        texts = takewhile(_is_no_heading, (text for text, _ in self.held))
        return filter(None, map(_row_words, texts))

    def _fits(self, words: list[str]) -> bool:
        if self._section == NODE:
            return words[0].upper() in ("V", "IV")
        return len(words) == _WIDTHS.get(self._section) and words[0][0].isdigit()

    def report(self, document: Document) -> None:
        """Record the fault, once it is known how many rows were passed over."""
        name = quoted(self._text.partition("#")[0].strip())
        bad = BadLine(
            BadLineKind.STRAY_HEADING, f"{name} is no heading of the format", help=DELETE_THE_LINE
        )
        if self.unread_rows:
            rows = count(self.unread_rows, "row")
            verb = "is" if self.unread_rows == 1 else "are"
            what = "enabler rows" if self._section == ENABLER else "part of the instance"
            message = (
                f"{name} is an unknown section or a stray line, "
                f"so the {rows} below it {verb} not read"
            )
            help = either(
                f"if they are {what}, delete only this line",
                f"if not, start it and the {rows} with `#`",
            )
            bad = BadLine(BadLineKind.UNKNOWN_SECTION, message, help=help)
        document.faults.add_bad_line(RuleName.SYNTAX, "", bad, self._line, self._text)


def _row_words(text: str) -> list[str]:
    return loose_words(text.partition("#")[0])


def _is_no_heading(text: str) -> bool:
    content = " ".join(_row_words(text))
    return not keywords.match_keyword(content) and not looks_like_heading(content)


class Sections:
    """Keeps track of the current section, and reports headings that are out of place."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self.current = HEADER
        self._unknown: UnknownHeading | None = None
        self.first_line: int | None = None
        self._implied: dict[str, int] = {}
        self._headings: list[tuple[str, int]] = []
        self._out_of_order = False
        self._copies = 0
        """How many lines right below the last heading have repeated it."""

    @property
    def is_in_unknown(self) -> bool:
        """Whether the rows now stand under a heading that is none of ours."""
        return self._unknown is not None

    def _report(
        self, section: str, message: str, line: int | None, help: str, kind: str = ""
    ) -> None:
        fault = Fault(message, line, (), help, subject=(section,))
        self._document.faults.add(RuleName.SECTION, fault, kind=kind)

    def was_entered(self, section: str) -> bool:
        return section in self._document.keyword_lines or section in self._implied

    def enter(self, section: str, line: int) -> None:
        self.leave_unknown()
        lines = self._document.keyword_lines
        if self._headings[-1:] == [(section, line - 1 - self._copies)]:
            self._copies += 1
            self._document.copied_lines[RuleName.SECTION].append(line)
            message = f"{section} is repeated; it first stands on line {lines[section]}"
            self._report(section, message, line, _REPEAT_HELP, "copy")
            return
        self._copies = 0
        later = [other for other in SECTIONS[SECTIONS.index(section) + 1 :] if other in lines]
        if len(self._headings) < 2 * len(SECTIONS):
            self._headings.append((section, line))
        if section in lines:
            self._document.repeated.add(section)
            message = f"{section} is repeated; it first stands on line {lines[section]}"
            self._report(section, message, line, _REPEAT_HELP, "order")
        elif later and not self._out_of_order:
            self._out_of_order = True
            self._report(section, f"{section} stands after {later[0]}", line, _ORDER_HELP, "order")
        lines.setdefault(section, line)
        self.current, self.first_line = section, self.first_line or line

    def imply(self, section: str, line: int) -> None:
        """Enter a section because a row that can only belong to it has turned up."""
        self.leave_unknown()
        self._implied[section] = line
        self.current, self.first_line = section, self.first_line or line

    def enter_unknown(self, heading: UnknownHeading) -> None:
        """Pass over rows until the next keyword. They may as well be the current section's."""
        self._unknown = heading
        self._document.incomplete.add(self.current)

    def pass_over_row(self) -> None:
        if self._unknown:
            self._unknown.unread_rows += 1

    def leave_unknown(self) -> None:
        if self._unknown:
            self._unknown.report(self._document)
        self._unknown = None

    def finish(self) -> None:
        self.leave_unknown()
        if not self._blame_stray_heading():
            self._report_absences()
        self._document.incomplete |= self._document.mixed_up

    def _blame_stray_heading(self) -> bool:
        """Blame a single heading that is one too many, or stands for another, if there is one."""
        document, names = self._document, [section for section, _ in self._headings]
        absent = [section for section in SECTIONS if section not in names]
        strays = [
            at
            for at in range(len(names))
            if (*names[:at], *absent, *names[at + 1 :]) == SECTIONS and names.count(names[at]) > 1
        ]
        # Of two equal headings in a row, the first is the stray if the rows between do not fit.
        if len(strays) == 2 and self._faults_under(strays[0]) > 1:
            strays.pop()
        if len(strays) != 1 or len(absent) > 1:
            return False
        section, line = self._headings[strays[0]]
        twin = next(at for name, at in self._headings if name == section and at != line)
        document.faults.discard(RuleName.SECTION, "", "order")
        document.faults.discard(RuleName.HEADER, "", "late")
        for kind in BadLineKind:
            if kind.may_fit_another_section:
                document.faults.discard(RuleName.SYNTAX, section, kind)
        help = f"write `{absent[0]}:`" if absent else _REPEAT_HELP
        self._report(section, f"{section} is repeated; it also stands on line {twin}", line, help)
        document.mixed_up |= {section, *(absent or names[: strays[0]][-1:])}
        return True

    def _faults_under(self, heading: int) -> int:
        (_, first), (_, last) = self._headings[heading : heading + 2]
        series = self._document.faults.series(RuleName.SYNTAX) + self._document.faults.series(
            RuleName.HEADER
        )
        # A longer report keeps more faults, which must not change what is found.
        kept = (fault for same_kind in series for fault in islice(same_kind.faults, MOST_TYPOS))
        return sum(first < (fault.line or 0) < last for fault in kept)

    def _report_absences(self) -> None:
        document = self._document
        for section, line in self._implied.items():
            self._report_lost_heading(section, line)
        if not self.was_entered(START_END) and (stray := self._start_ends_among_enablers()):
            self._implied[START_END] = stray
            self._report_lost_heading(START_END, stray)
            document.mixed_up |= {ENABLER, START_END}

        missing = [section for section in SECTIONS if not self.was_entered(section)]
        document.mixed_up.update(missing)
        if missing:
            # A heading that stands twice may hold the rows of one that is missing.
            for section in document.repeated:
                document.mixed_up.add(section)
                document.faults.discard(RuleName.SYNTAX, section, BadLineKind.WIDTH)
        last = max((SECTIONS.index(s) for s in SECTIONS if s not in missing), default=-1)
        for section in missing:
            if SECTIONS.index(section) < last:
                self._report_missing(section)
        if START_END in missing:
            self._report_cut(SECTIONS[last + 1 :])

    def _report_lost_heading(self, section: str, line: int) -> None:
        help = f"put the line `{section}:` above this one"
        self._report(section, f"the heading {section} is missing here", line, help)

    def _report_missing(self, section: str) -> None:
        document, index = self._document, SECTIONS.index(section)
        before = next((s for s in reversed(SECTIONS[:index]) if self.was_entered(s)), HEADER)
        if before in (EDGE, COLLISION) and (
            strays := document.faults.discard(RuleName.SYNTAX, before, BadLineKind.WIDTH)
        ):
            document.mixed_up.add(before)
            self._report_lost_heading(section, strays[0].line or 1)
            return
        lines = self._implied | document.keyword_lines
        following = next(lines[s] for s in SECTIONS[index:] if s in lines)
        help = f"restore `{section}:` and its rows above this line"
        self._report(section, f"{section} is missing", following, help)

    def _report_cut(self, lost: tuple[str, ...]) -> None:
        document = self._document
        where = "the header" if self.current == HEADER else self.current
        names = ", ".join(section.removesuffix("_DESCRIPTION_SECTION") for section in lost)
        message = f"the file is cut short: it ends in {where}"
        help, notes = "write or copy the file again", [f"it lacks these sections: {names}"]
        if lost == (START_END,):
            message = f"{START_END} is missing, or {message}"
            rows = "row `0 0 1`" if document.robots == 1 else "rows `0 0 1`, `1 2 3`, ..."
            add = f"if not, add that heading and the {rows}"
            notes, help = [], either("if the file is cut short, write or copy it again", add)
        if document.unterminated:
            document.drop_last_line()
        fault = Fault(message, document.line_count or None, (), help, notes=tuple(notes))
        document.faults.add(RuleName.SECTION, fault._replace(subject=lost[:1]))
        document.incomplete.add(self.current)

    def _start_ends_among_enablers(self) -> int | None:
        """The line of a row `0 0 1` among the enablers, where it makes no sense."""
        rows = self._document.enabler_rows
        for row in (rows.columns[0] == 0).nonzero()[0][-1:]:
            if self._document.enabler_row(row) == [0, 0, 1]:
                return rows.line(row)
        return None
