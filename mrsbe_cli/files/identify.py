"""Tells from a file's start whether it is an instance."""

import os
import re
from itertools import dropwhile

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.files import compression
from mrsbe_cli.files.encoding import decode
from mrsbe_cli.files.keywords import FIELDS, NAME, ROBOTS, SECTIONS, VERTICES, match_keyword
from mrsbe_cli.files.source import HEAD_BYTES, STDIN_NAME, Source
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.system import for_the_shell
from mrsbe_cli.text import quoted

EMPTY = "the file is empty"
BINARY, LFS_POINTER = "a binary file", "a Git LFS pointer"
_TAR, _NESTED_ARCHIVE = "a tar archive", "an archive inside an archive"
_ARCHIVES = {
    b"PK\x03\x04": "a zip archive",
    b"\x28\xb5\x2f\xfd": "a zstd archive",
    b"7z\xbc\xaf": "a 7z archive",
    b"\x04\x22\x4d\x18": "an LZ4 archive",
    b"Rar!\x1a": "a RAR archive",
}
_SIGNATURES = {
    **_ARCHIVES,
    b"%PDF-": "a PDF document",
    b"{\\rtf": "an RTF document",
    b"version https://git-lfs": LFS_POINTER,
}
HELP = {
    EMPTY: "export or copy it again",
    BINARY: "if it is text, save it as UTF-8",
    LFS_POINTER: "fetch the file itself with `git lfs pull`",
    **dict.fromkeys(
        (*_ARCHIVES.values(), _TAR, _NESTED_ARCHIVE),
        "unpack it first, or pack it once with gzip, xz or bzip2",
    ),
}
# Any log or program may have a line that starts with one of these.
_EVERYDAY_FIELDS = {NAME, VERTICES, ROBOTS}


def _starts_as_written(head: bytes) -> bool:
    """Whether a file starts in the author's spelling, which is the quickest test."""
    return head.startswith(b"NAME:") and b"\nVERTICES:" in head[:1000]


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


def begins_as_an_instance(head: bytes) -> bool:
    """Whether a file begins with an instance's header, below any comments and title."""
    if _starts_as_written(head):
        return True
    lines = content_lines(head)
    below_title = list(dropwhile(_may_be_a_title, lines))
    has_field_first = bool(instance_signs(below_title[:1]) & {*FIELDS})
    return has_field_first and bool(instance_signs(lines) - _EVERYDAY_FIELDS)


def _may_be_a_title(line: str) -> bool:
    is_text = line[0].isalnum() and "\0" not in line
    return is_text and not line.endswith((":", '"')) and not instance_signs([line])


def has_parts_of_an_instance(head: bytes) -> bool:
    """Whether a file is worth reading as an instance, however damaged it is."""
    if _starts_as_written(head):
        return True
    is_markup = re.match(rb"\s*<[!?a-zA-Z]", head)  # A saved page may show an instance.
    if is_markup or foreign_kind(head):
        return False
    lines = content_lines(head)
    if not lines:
        return len(head) >= HEAD_BYTES // 2 - 1  # A long preamble of comments says nothing yet.
    signs = instance_signs(lines)
    is_cut_header = bool(instance_signs(lines[:1])) and (len(signs) > 1 or len(lines) <= 2)
    return is_cut_header or bool(signs - _EVERYDAY_FIELDS)


def foreign_kind(head: bytes) -> str | None:
    """What a file is whose first bytes rule out both an instance and a schedule."""
    for signature, kind in _SIGNATURES.items():
        if head.startswith(signature):
            return kind
    if head[257:262] == b"ustar":
        return _TAR
    return _NESTED_ARCHIVE if compression.detect(head) else None


def unreadable_kind(head: bytes) -> str | None:
    """Name the kind of a file that is foreign, or else binary."""
    return foreign_kind(head) or (BINARY if b"\0" in head else None)


def is_instance_json(head: bytes) -> bool:
    """Whether a file begins as the JSON of `mrsbe parse` does."""
    return bool(re.match(rb'\s*\{[\s\S]*"(v_nodes|iv_nodes|start_end)"\s*:', head))


def require_instance(source: Source) -> None:
    """Refuse a file that is no instance, with one finding that quotes its first line."""
    if has_parts_of_an_instance(source.head):
        return
    kind = unreadable_kind(source.head)
    line, message = None, f"this is {kind}, not an MRSBE instance"
    if not source.head.strip():
        kind = message = EMPTY
    elif not kind:
        line, text = next((n, text) for n, text in source.lines(allow_json=True) if text.strip())
        message = f"this is not an MRSBE instance: it begins with {quoted(text.strip(), 60)}"
    help = HELP.get(kind or "", "if it should be one, export it again, or save it as UTF-8")
    if is_instance_json(source.head):
        help = "convert the JSON of `mrsbe parse` with `mrsbe fmt FILE -o OUT`"
    elif re.match(rb"(?i)robot:? ?\d", source.head):
        help = "if it is a schedule, check it with `mrsbe verify INSTANCE SCHEDULE`"
    if source.is_file and source.name != STDIN_NAME:
        name = for_the_shell(os.path.basename(source.name))
        help += f"; to skip it in a folder, add `--exclude {name}`"
    finding = Finding(RuleName.FILE_TYPE.value, "error", message, line, help=help)
    raise InvalidFileError(source.name, finding)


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
