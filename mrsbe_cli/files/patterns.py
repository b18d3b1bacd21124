"""Path patterns with the meaning that `.gitignore` gives them."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import accumulate, chain
from typing import Any
from unicodedata import normalize

from mrsbe_cli import system
from mrsbe_cli.files.names import in_real_folder, unpacked_name
from mrsbe_cli.files.source import STDIN_NAME

_PARENT = "\0"
"""Stands for `..`, which the pattern `.*` would otherwise match."""


class Patterns:
    """The patterns of a `.gitignore` that stands in `folder`. Raises ValueError for a bad one.

    A pattern may also be a path: `./drafts`, `../drafts` or an absolute one. Those that are
    `typed` on the command line hold outside the folder too, and on Windows may have backslashes.
    With `covers_archives`, a pattern that matches `a.txt` matches `a.txt.xz` too.
    """

    def __init__(
        self, texts: Sequence[str], folder: str, typed: bool = False, covers_archives: bool = False
    ) -> None:
        self.folder = folder or os.curdir
        self._typed, self._covers_archives = typed, covers_archives
        self._lines = {text: self._as_gitignore(text) for text in texts}
        self._all_lines = tuple(line for text in texts for line in self._lines[text])
        self._asked: list[str] = []
        for text, lines in self._lines.items():
            try:
                list(map(_compiled, lines))
            except Exception as error:  # pathspec lets the errors of `re` through.
                raise ValueError(f"`{text}` is not a valid pattern") from error

    def match(self, path: str) -> bool:
        """Whether git would ignore a path. A folder is given with a separator at its end."""
        self._asked.append(path)
        return self._matches(self._all_lines, path)

    def unmatched(
        self, files_below: Callable[[str], Iterable[str]] = lambda _: ()
    ) -> Iterator[str]:
        """Give the patterns that match no path that was asked about, and no file elsewhere."""
        for text, lines in self._lines.items():
            if text.strip() and not text.startswith(("#", "!")):
                elsewhere = chain.from_iterable(map(files_below, self._places(lines)))
                if not any(self._matches(lines, path) for path in chain(self._asked, elsewhere)):
                    yield text

    def _places(self, lines: Sequence[str]) -> Iterator[str]:
        """Give the folders below which a pattern can match: its part before any wildcard."""
        for line in lines:
            literal = re.split(r"[*?[\\]", line.rstrip("/ "))[0].replace(_PARENT, os.pardir)
            place = os.path.join(self.folder, os.path.dirname(literal).lstrip("/"))
            # Read as an absolute path, `/*.txt` would lead through the whole disk.
            if _PARENT not in line or os.path.realpath(place) != os.path.abspath(os.sep):
                yield place

    def _matches(self, lines: tuple[str, ...], path: str) -> bool:
        if path == STDIN_NAME:
            return False
        relative = self._relative(path)
        if relative.startswith(_PARENT) and not self._typed:
            lines = tuple(line for line in lines if _PARENT in line)
        if system.ignores_case(path):
            relative, lines = relative.lower(), tuple(map(str.lower, lines))
        # From the top down, since `!` brings back nothing from inside a matched folder.
        for level in accumulate(relative.split("/"), "{}/{}".format):
            is_folder = level != relative or path.endswith(os.sep)
            forms = [level]
            if self._covers_archives and not is_folder:
                forms.append(unpacked_name(level))
            deciding = next((x for x in reversed(lines) if _fits(x, forms, is_folder)), "!")
            if not deciding.startswith("!") and not level.endswith(_PARENT):
                return True
        return False

    def _relative(self, path: str) -> str:
        """Spell a path from the folder. Links inside the folder stay, as they do for git."""
        full, start = os.path.abspath(path), os.path.abspath(self.folder)
        if not full.startswith(os.path.join(start, "")):
            full = os.path.realpath(full) if os.path.isdir(full) else in_real_folder(full)
            start = os.path.realpath(start)
        is_on_our_drive = os.path.splitdrive(full)[0] == os.path.splitdrive(start)[0]
        relative = os.path.relpath(full, start) if is_on_our_drive else os.path.join("..", full[2:])
        names = (_PARENT if name == os.pardir else name for name in relative.split(os.sep))
        return normalize("NFC", "/".join(filter(None, names)))

    def _as_gitignore(self, text: str) -> tuple[str, ...]:
        """Respell a pattern that is a path. `/data` may be that, or `data` in the folder."""
        text = text.replace("\\", "/") if self._typed and system.IS_WINDOWS else text
        sign, body = ("!", text[1:]) if text.startswith("!") else ("", text)
        lines = [normalize("NFC", text)]
        is_absolute = os.path.isabs(body) and not os.path.lexists(self.folder + body)
        if is_absolute or {os.curdir, os.pardir} & set(body.split("/")):
            relative = self._relative(os.path.join(self.folder, body))
            if relative.strip(f"{_PARENT}/"):  # A folder above would match every file.
                lines.append(f"{sign}/{relative}{'/' if body.endswith('/') else ''}")
        return tuple(lines)


@cache
def _compiled(line: str) -> Any:
    from pathspec import GitIgnoreSpec

    if "[:" in line:
        raise ValueError("pathspec would misread a class such as [:digit:]")
    return GitIgnoreSpec.from_lines([re.sub(r"/ *$", "", line)])


def _fits(line: str, forms: Sequence[str], is_folder: bool) -> bool:
    """Whether a pattern matches a path itself. pathspec also matches all that lies below it."""
    if line.rstrip().endswith("/") and not is_folder:
        return False
    results = (pattern.match_file(form) for pattern in _compiled(line).patterns for form in forms)
    return any(result and result.match.lastgroup is None for result in results)
