"""The lines of a schedule without their comments, quotes and brackets, and the kinds of line."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from mrsbe_cli.files import keywords
from mrsbe_cli.parse.bad_line import BadLine, BadLineKind
from mrsbe_cli.parse.cells import error_value, words_of
from mrsbe_cli.schedule.plan import Step
from mrsbe_cli.schedule.read.numbers import is_number, read_label
from mrsbe_cli.text import quoted

ARROW = r"-{1,2}>|={1,2}>|[→⟶➔➜⇒]"
_NUMPY = r"\b(?:np|numpy)\.(?:u?int|float)\w{0,4}\(|\barray\(|, *dtype=\w+|^\s*dtype=\w+\),?"
_IN_ARRAY = r"[\d\s,.e+)]++"
_NUMBER_SIGN = r"(?i)(?:(?<=robot)|(?<=route))([\s:]*+)#(?=\s*\d)|(?<=[a-z])( ?)#(?=\d)"
_NAME_OF_ALL_ROUTES = r"(?i)^(?:\w+[ _])?routes\s*+[:=]?"

_is_label = re.compile(r"\d+(\.0*)?|\d(\.\d*)?[eE]\+\d+").fullmatch
_is_plain_step = re.compile(r"[0-9]++ : [0-9]++").fullmatch
_has_signs_to_remove = re.compile(r"[\"'()\[\]=>→⟶➔➜⇒]").search
_ends_in_an_open_array = re.compile(rf"\[{_IN_ARRAY}$").search
_goes_on_with_an_array = re.compile(rf"{_IN_ARRAY}(\].*)?").fullmatch


class Line(NamedTuple):
    """A line of a schedule file that is not blank or a comment."""

    number: int
    text: str
    content: str
    """Without its comment, quotes and brackets."""
    label_lines: tuple[int, ...] = ()
    """If further lines continue it, the number of the line that each label stands on."""

    @property
    def labels(self) -> list[str]:
        """The line's words, taken as a list."""
        return self.content.replace(",", " ").replace(";", " ").split()

    @property
    def numbers(self) -> range:
        """The lines that it stands on."""
        return range(self.number, max((self.number, *self.label_lines)) + 1)

    @property
    def lines_of_labels(self) -> Sequence[int]:
        return self.label_lines or [self.number] * len(self.labels)

    def ending_in(self, content: str) -> "Line":
        """Cut off the line's first words, so that this content is left."""
        rest = self._replace(content=content)
        kept = len(rest.labels)
        return rest._replace(label_lines=self.label_lines[-kept:] if kept else ())


def split_comment(text: str) -> tuple[str, str]:
    """Split a line at its comment. The `#` of `Route #1` or of `#N/A` starts none."""
    if "#" in text and not error_value(text):
        content, sign, comment = re.sub(_NUMBER_SIGN, r"\1\2 ", text).partition("#")
        return content, sign + comment
    found = keywords.match_keyword(text) if text.lstrip()[:1] in "CcEe\x1a" else None
    if found and found.keyword == keywords.COMMENT:
        return "", text
    is_end_mark = found and found.keyword == keywords.EOF and not found.value
    return "" if is_end_mark else text, ""


def lines_of_text(raw: Sequence[str]) -> list[Line]:
    """Give the lines with content. A printed array is one line, however it is wrapped."""
    lines = []
    for number, text in enumerate(raw, 1):
        content = text if _is_plain_step(text) else _without_decoration(split_comment(text)[0])
        if content:
            lines.append(Line(number, text, content))
    if not any("[" in text for text in raw):
        return lines
    return [route for printed in _with_arrays_joined(lines) for route in _routes_on(*printed)]


def _without_decoration(content: str) -> str:
    if _has_signs_to_remove(content):
        content = re.sub(rf"{ARROW}|[\"'()\[\]]", " ", _without_numpy(content, " "))
    return content.strip().rstrip(",; ")


def _without_numpy(text: str, filler: str = "") -> str:
    may_have_numpy = "(" in text or "dtype" in text
    return re.sub(_NUMPY, filler, text) if may_have_numpy else text


def _with_arrays_joined(lines: list[Line]) -> Iterator[tuple[Line, str]]:
    """Make one line of arrays that are printed on several. Gives each line with its brackets."""
    waiting: list[tuple[Line, str]] = []
    for line in lines:
        bracketed = _without_numpy(split_comment(line.text)[0])
        if waiting and not _goes_on_with_an_array(bracketed):
            yield from waiting
            waiting = []
        waiting.append((line, bracketed))
        is_inside = len(waiting) > 1 and "]" not in bracketed
        if not is_inside and not _ends_in_an_open_array(bracketed):
            yield _joined(waiting) if len(waiting) > 1 else waiting[0]
            waiting = []
    yield from waiting


def _joined(parts: list[tuple[Line, str]]) -> tuple[Line, str]:
    lines = [line for line, _ in parts]
    content = " ".join(line.content for line in lines)
    label_lines = tuple(number for line in lines for number in line.lines_of_labels)
    joined = lines[0]._replace(content=content, label_lines=label_lines)
    return joined, " ".join(text for _, text in parts)


def _routes_on(line: Line, bracketed: str) -> Iterator[Line]:
    """Give a line for each array of a printed list of arrays. Any other line stays as it is."""
    printed = re.findall(r"\[([^][]+)\]", bracketed) if bracketed.count("]") > 1 else []
    arrays = [re.findall(r'[^\s,)"]+', array) for array in printed]
    unnamed = line.ending_in(re.sub(_NAME_OF_ALL_ROUTES, "", line.content)) if arrays else line
    if not arrays or not all(arrays) or unnamed.labels != list(chain(*arrays)):
        yield line
        return
    numbers = iter(unnamed.lines_of_labels)
    for labels in arrays:
        label_lines = tuple(islice(numbers, len(labels)))
        yield Line(label_lines[0], line.text, " ".join(labels), label_lines)


def step_words(content: str) -> list[str]:
    """Split a step into words. A comma may be decimal, so it separates only as a last resort."""
    words = content.replace(":", " ", 1).split()
    if ":" not in content and (len(words) != 2 or words[0][-1] in ",;" or words[1][0] in ",;"):
        return re.split(" ?; ?" if ";" in content else " ?, ?| ", " ".join(words))
    return words


def is_step(line: Line) -> bool:
    """Whether a line is a step, be it faulty as `5 : soon`. `12:30:01` is not one."""
    if line.content[:1].isalpha():
        return False
    words = step_words(line.content)
    if len(words) != 2 or not is_number(words[0]) or ":" in words[1]:
        return False
    return is_number(words[1]) or bool(re.search(r"[:,;]", line.content))


def is_list(line: Line) -> bool:
    """Whether a line is a list of labels. A long one may have one typo."""
    if not line.content[:1].isdigit() or ":" in line.content:
        return False
    words = line.labels
    typos = sum(not word.isdecimal() and not _is_label(word) for word in words)
    return typos <= (1 if len(words) > 3 else 0)


def is_route(words: Sequence[str], may_count_from_1: bool = False) -> bool:
    """Whether words are labels that run from some robot's start to its terminal."""
    try:
        first, last = read_label(words[0]), read_label(words[-1])
    except (BadLine, IndexError):
        return False
    return last == first + 1 and (may_count_from_1 or first % 2 == 0)


def add_labels(steps: list[Step | None], line: Line) -> None:
    """Add a line of labels to a route. Raises BadLine."""
    # Only without brackets or a heading are the labels the words that a finding can point at.
    is_bare = not re.search(r"[^\s\d,;.]", line.text.partition("#")[0])
    for field, (word, number) in enumerate(zip(line.labels, line.lines_of_labels, strict=True)):
        steps.append(None)
        fields = (field, field) if is_bare else None
        steps[-1] = Step(read_label(word, field), len(steps), number, fields)
    if re.search(r"[,;]\s*[,;]", line.content):
        message = "a label is missing between two commas"
        raise BadLine(BadLineKind.EMPTY_CELL, message, help="fill it in")


def first_word_that_is_no_number(line: Line, form: str) -> BadLine | None:
    """Find it in the line as it was written, behind any heading such as `Route #1:`."""
    text = split_comment(line.text)[0]
    heading = re.match(r"\s*+(?i:robot|route)[^:]{0,40}:(?=\s*\d)", text)
    words = (text[start:end] for start, end in words_of(text))
    skipped = len(words_of(heading[0])) if heading else 0
    for field, word in islice(enumerate(words), skipped, None):
        if not re.fullmatch(rf"(?:{ARROW}|[\d.:\"'()[\],;])++", word):
            return BadLine(
                BadLineKind.WORD_IN_ROUTE, f"{quoted(word)} is not a label or a time", field, form
            )
    return None
