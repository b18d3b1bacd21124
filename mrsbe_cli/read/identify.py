"""Tells from a file's start whether it is an instance, and if not, what it is."""

import re
from itertools import islice

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.findings import Finding
from mrsbe_cli.read import compression
from mrsbe_cli.read.keywords import FIELDS, NAME, SECTIONS, match_keyword
from mrsbe_cli.read.source import HEAD_BYTES, Source
from mrsbe_cli.read.words import decode

EMPTY = "the file is empty"
_OTHER_TEXT = "text with no header field or section heading"
_SIGNATURES = {
    b"%PDF-": "a PDF document",
    b"PK\x03\x04": "a zip archive",
    b"\x28\xb5\x2f\xfd": "a zstd archive",
    b"7z\xbc\xaf": "a 7z archive",
    b"\x89PNG": "a PNG picture",
    b"{\\rtf": "an RTF document",
    b"version https://git-lfs": "a Git LFS pointer",
}
_TEXT_KINDS = {
    r"(?im)^\s*(DIMENSION\s*:|NODE_COORD_SECTION|EDGE_WEIGHT_)": "a TSPLIB file",
    r"(?im)^\s*robot\s*:?\s*\d+\s+\d+\s*:\s*\d": "a schedule",
    r"(?i)\A\s*<(!doctype|html|\?xml)": "an HTML or XML document",
    r"\A\s*[{\[]\s*[\"{\[]": "a JSON document",
}
_HELP = {
    "a schedule": "check it with `mrsbe verify INSTANCE SCHEDULE`",
    "a Git LFS pointer": "fetch the file itself with `git lfs pull`",
}


def content_lines(head: bytes) -> list[str]:
    lines = (decode(line).partition("#")[0].strip("\ufeff\0").strip() for line in head.splitlines())
    return [line for line in lines if line]


def marks(lines: list[str]) -> set[str]:
    """The keywords and kinds of row that show these lines to be an instance."""
    found = set()
    for line in lines:
        if re.fullmatch(r"(?i)IV\s+\d+\s+\d+|V\s+\d+(\s+[-+\d.,e]+){3}", line):
            found.add(line.split()[0].upper())
        elif (match := match_keyword(line)) and match.keyword in (*FIELDS, *SECTIONS):
            is_prose = not match.has_colon and len(match.value.split()) > 2
            if not is_prose:
                found.add(match.keyword)
    return found


def other_kind(head: bytes) -> str | None:
    """What the file is instead of an instance, in words; None if it may be an instance."""
    if head.startswith(b"NAME:") and b"\nVERTICES:" in head[:1000]:
        return None
    for signature, kind in _SIGNATURES.items():
        if head.startswith(signature):
            return kind
    if head[257:262] == b"ustar":
        return "a tar archive"
    if compression.detect(head):
        return "an archive inside an archive"
    lines = content_lines(head)
    found = marks(lines)
    if found - {NAME}:
        return None
    if b"\0" in head or sum(byte < 9 for byte in islice(head, 1024)) > 8:
        return "a binary file"
    text = "\n".join(lines)
    for pattern, kind in _TEXT_KINDS.items():
        if re.search(pattern, text):
            return kind
    # A long preamble of comments says nothing yet, and a lone NAME is a file cut short.
    if found or (not lines and len(head) >= HEAD_BYTES // 4 - 4):
        return None
    return _OTHER_TEXT if head.strip() else EMPTY


def require_instance(source: Source) -> None:
    if kind := other_kind(source.head):
        if kind == _OTHER_TEXT:
            next(source.lines())  # If it is one endless line, that is the better message.
        message = EMPTY if kind == EMPTY else f"this is {kind}, not an MRSBE instance"
        help = _HELP.get(kind, "an instance starts with the lines NAME, VERTICES and ROBOTS")
        if "archive" in kind:
            help = "unpack it first; one layer of gzip, xz or bzip2 is read directly"
        raise InvalidFileError(source.name, Finding("file-type", "error", message, help=help))
