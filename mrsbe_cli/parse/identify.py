"""Tells from a file's start whether it is an instance, and if not, what it is."""

import re
from itertools import islice

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.files import compression
from mrsbe_cli.files.encoding import decode
from mrsbe_cli.files.source import HEAD_BYTES, Source
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse import placeholders
from mrsbe_cli.parse.keywords import FIELDS, NAME, SECTIONS, match_keyword

EMPTY = "the file is empty"
BINARY, SCHEDULE, JSON = "a binary file", "a schedule", "a JSON document"
WEB_PAGE, XML, LFS_POINTER = "a saved web page (HTML)", "an XML document", "a Git LFS pointer"
TRACEBACK = "a Python traceback"
OTHER_TEXT = "text with no header field or section heading"
_TAR, _NESTED_ARCHIVE = "a tar archive", "an archive inside an archive"
_ARCHIVE_SIGNATURES = {
    b"PK\x03\x04": "a zip archive",
    b"\x28\xb5\x2f\xfd": "a zstd archive",
    b"7z\xbc\xaf": "a 7z archive",
    b"\x04\x22\x4d\x18": "an LZ4 archive",
    b"Rar!\x1a": "a RAR archive",
}
ARCHIVES = (*_ARCHIVE_SIGNATURES.values(), _TAR, _NESTED_ARCHIVE)
_SIGNATURES = {
    **_ARCHIVE_SIGNATURES,
    b"%PDF-": "a PDF document",
    b"\x89PNG": "a PNG picture",
    b"{\\rtf": "an RTF document",
    b"version https://git-lfs": LFS_POINTER,
}
_MARKUP = {
    rb"(?is)\s*(?><\?xml.*?>\s*|<!--.*?-->\s*)*+<(!doctype html|(html|head|body|meta|title)\b)": (
        WEB_PAGE
    ),
    rb"(?i)\s*<(!doctype|\?xml)": XML,
}
_TEXT_KINDS = {
    r"(?im)^\s*(DIMENSION\s*:|NODE_COORD_SECTION|EDGE_WEIGHT_)": "a TSPLIB file",
    r"(?im)^robot\s*+:?\s*+(\d++\s++)?\d++(\s*+:|\s)\s*+\d++$": SCHEDULE,
}
# A syntax error has no "Traceback" line above its place.
_TRACEBACK_START = rb'(?m)^[ +|]*+(Traceback \(most recent call last\):|File "[^"\n]*+", line \d)'
HELP = {
    TRACEBACK: "correct the script that was to write this file, and run it again",
    SCHEDULE: "check it with `mrsbe verify INSTANCE SCHEDULE`",
    LFS_POINTER: "fetch the file itself with `git lfs pull`",
    WEB_PAGE: "download the raw file, not the page that shows it",
    JSON: "if it comes from `mrsbe parse`, convert it: `mrsbe fmt FILE -o OUT`",
    **dict.fromkeys(ARCHIVES, "unpack it first, or pack it once with gzip, xz or bzip2"),
    **placeholders.HELP,
}


def starts_as_written(head: bytes) -> bool:
    """Whether a file starts in the author's spelling, which is the quickest test."""
    return head.startswith(b"NAME:") and b"\nNODE_DESCRIPTION_SECTION" in head[:1000]


def content_lines(head: bytes) -> list[str]:
    """Give the lines of a file's start, without comments, quotes and separators."""
    lines = (decode(line).partition("#")[0].strip("\ufeff\0") for line in head.splitlines())
    return [plain for line in lines if (plain := _without_cells(line.strip()))]


def _without_cells(line: str) -> str:
    line = line.rstrip(",;").removeprefix('"').removesuffix('"')
    # A comma behind a digit may be a decimal one, unless no space follows anywhere.
    last_word = line.split()[-1] if line[-1:].strip() else ""
    before = re.sub(r"(?<=[^\d\s]),", " ", line.removesuffix(last_word))
    return (before + last_word.replace(",", " ")).replace(";", " ").strip()


def instance_signs(lines: list[str]) -> set[str]:
    """The keywords and kinds of row that show these lines to be an instance."""
    found = set()
    for line in lines:
        if re.fullmatch(r"(?i)IV(\s+\d[+\d.e]*){2}|V\s+\d[+\d.e]*(\s+[-+\d.,e]+){3}", line):
            found.add(line.split()[0].upper())
        elif (match := match_keyword(line)) and match.keyword in (*FIELDS, *SECTIONS):
            is_prose = not match.has_colon and len(match.value.split()) > 2
            if not is_prose:
                found.add(match.keyword)
    return found


def foreign_kind(head: bytes) -> str | None:
    """What a file is whose first bytes rule out both an instance and a schedule."""
    for signature, kind in _SIGNATURES.items():
        if head.startswith(signature):
            return kind
    if head[257:262] == b"ustar":
        return _TAR
    if compression.detect(head):
        return _NESTED_ARCHIVE
    if head.lstrip().startswith(b"<"):
        return next((kind for start, kind in _MARKUP.items() if re.match(start, head[:4096])), None)
    return None


def other_kind(head: bytes) -> str | None:
    """What the file is instead of an instance, in words; None if it may be an instance."""
    if head.startswith(b"NAME:") and b"\nVERTICES:" in head[:1000]:
        return None
    if kind := foreign_kind(head):
        return kind
    traceback = re.search(_TRACEBACK_START, head)
    # The code that a traceback quotes, such as `robots = 4`, may look like a header.
    if traceback and not instance_signs(content_lines(head[: traceback.start()])) & {*SECTIONS}:
        return TRACEBACK
    lines = content_lines(head)
    found = instance_signs(lines)
    if found - {NAME}:
        return None
    if b"\0" in head or sum(byte < 9 for byte in islice(head, 1024)) > 8:
        return BINARY
    if kind := placeholders.placeholder_kind(head):
        return kind
    if re.match(rb'\s*[{\[]\s*["{\[]', head):
        return JSON
    text = "\n".join(lines)
    for pattern, kind in _TEXT_KINDS.items():
        if re.search(pattern, text):
            return kind
    # A long preamble of comments says nothing yet, and a lone NAME is a file cut short.
    if found or (not lines and len(head) >= HEAD_BYTES // 4 - 4):
        return None
    return OTHER_TEXT if head.strip() else EMPTY


def require_instance(source: Source) -> None:
    if kind := other_kind(source.head):
        if kind == OTHER_TEXT:
            next(source.lines())  # If it is one endless line, that is the better message.
        message = EMPTY if kind == EMPTY else f"this is {kind}, not an MRSBE instance"
        help = HELP.get(kind, "give a file that starts with the lines NAME, VERTICES and ROBOTS")
        raise InvalidFileError(
            source.name, Finding(RuleName.FILE_TYPE.value, "error", message, help=help)
        )


def refuse_merge_conflict(path: str, text: str, line: int, may_be_title: bool) -> None:
    """Refuse a file at a merge marker. With both sides in it, no other finding helps."""
    marker = re.match(r"(<{7}|>{7}|\|{7})(\s|$)|={7}\s*$", text)
    if marker and not (may_be_title and text.startswith("=")):
        message = "this line is a merge-conflict marker"
        help = "resolve each conflict, and delete the marker lines"
        finding = Finding(
            RuleName.SYNTAX.value, "error", message, line, 1, help, 1, text, ((0, 7),)
        )
        raise InvalidFileError(path, finding)
