"""Rewords the fault of a line that is a comment, text or another section's row."""

import re

from mrsbe_cli.files.keywords import COLLISION, EDGE, ENABLER, HEADER, START_END
from mrsbe_cli.findings.fault import either
from mrsbe_cli.parse.bad_line import DELETE_THE_LINE, BadLine, BadLineKind
from mrsbe_cli.parse.document import Document
from mrsbe_cli.parse.words import is_text
from mrsbe_cli.text import count, quoted

_COMMENT_MARK = r"(?:^|(?<=\s))(//|/\*|%|!|--(?![0-9])|[;*](?=[;*\s]*[A-Za-z][a-z ]{2}))"
_LOST_NUMBER = either(
    "if this stands for a number, restore the number", "if it is a remark, put `#` before it"
)
_NO_ENABLER = either(
    "if the task needs no enabler, write the task alone on its row",
    "if it needs one, write that enabler's label",
)


def in_plain_words(bad: BadLine, text: str, section: str, document: Document) -> BadLine:
    """Reword the fault of a line that is text, a comment with another mark, or misplaced."""
    content = text.partition("#")[0]
    if zeros := text.count("\0"):
        message = f"this line holds {count(zeros, 'zero byte')}, so the file is damaged"
        return BadLine(BadLineKind.CONTROL_CHARACTER, message, help="write or copy the file again")
    if not bad.kind.is_reported_once and (mark := re.search(_COMMENT_MARK, content)):
        message = f"comments start with #, not with {quoted(mark[1])}"
        help = "if the rest of the line is a comment, write `#` here"
        return BadLine(
            BadLineKind.OTHER_COMMENT_MARK, message, len(content[: mark.start()].split()), help
        )
    may_be_text = bad.kind.has_unknown_word or bad.kind.has_wrong_width
    if may_be_text and section != HEADER and is_text(content):
        message = "this line is text, not data"
        return BadLine(BadLineKind.TEXT, message, help=DELETE_THE_LINE)
    words = content.split()
    word = words[bad.field] if bad.field < len(words) else ""
    if (
        section == ENABLER
        and bad.field == 1
        and (bad.kind == BadLineKind.NEGATIVE or _has_no_digit(bad, word))
    ):
        return BadLine(bad.kind, bad.fault.message, bad.field, _NO_ENABLER)
    if _has_no_digit(bad, word):
        return BadLine(bad.kind, bad.fault.message, bad.field, _LOST_NUMBER)
    if bad.kind in (BadLineKind.WIDTH, BadLineKind.NOT_V_OR_IV) and all(
        re.fullmatch("[0-9]{1,19}", word) for word in words
    ):
        what, home = _shape(list(map(int, words)), document)
        if home and home != section:
            message = f"the row has the shape of {what}; {bad.fault.message}"
            return BadLine(bad.kind, message, bad.field, f"move it into {home}")
    if bad.kind.has_wrong_width:
        help = f"restore what is missing, and {bad.fault.help}"
        if word:
            help = either("if two rows were joined, split them", f"if not, {bad.fault.help}")
        return BadLine(bad.kind, bad.fault.message, bad.field, help)
    return bad


def _has_no_digit(bad: BadLine, word: str) -> bool:
    """Whether the word that is no number is not even a mistyped one."""
    return (
        bad.kind == BadLineKind.NOT_A_NUMBER
        and word.isascii()
        and not any(char.isdigit() for char in word)
    )


def _shape(row: list[int], document: Document) -> tuple[str, str | None]:
    """Name the kind of row that these numbers fit with the header's sizes, and its section."""
    robots, vertices = document.robots or 0, document.vertices or 0
    match row:
        case [node1, robot1, node2, robot2] if robot1 < robot2 < robots:
            if max(node1, node2) < vertices:
                return "a collision", COLLISION
        case [robot, start, terminal] if (start, terminal) == (2 * robot, 2 * robot + 1):
            if robot < robots:
                return "a start-end row", START_END
        case [tail, iv, head] if max(tail, head) < vertices <= iv:
            return "an edge", EDGE
    return "", None
