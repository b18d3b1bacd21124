"""Path patterns with the meaning that `.gitignore` gives them.

Libraries for this match a folder's pattern against all that lies below it, so they cannot bring a
file back as git does. A test holds this module equal to `git check-ignore`.
"""

import os
import re
from collections.abc import Sequence
from typing import NamedTuple
from unicodedata import normalize

from mrsbe_cli import system
from mrsbe_cli.files.links import in_real_folder
from mrsbe_cli.files.names import unpacked_name
from mrsbe_cli.files.source import STDIN_NAME

_TOKEN = r"\\.|\*+|\[[!^]?+\]?+(?:\[:[a-z]+:\]|\\.|[^\]\\])*+\]|."
_CLASSES = {
    "alnum": "a-zA-Z0-9",
    "alpha": "a-zA-Z",
    "blank": r" \t",
    "cntrl": r"\x00-\x1f\x7f",
    "digit": "0-9",
    "graph": "!-~",
    "lower": "a-z",
    "print": " -~",
    "punct": r"!-/:-@\[-`{-~",
    "space": r" \t\r\n",
    "upper": "A-Z",
    "xdigit": "0-9a-fA-F",
}


class _Rule(NamedTuple):
    text: str
    root: str | None
    """The folder that it starts from, with a separator at its end. None for any folder."""
    regex: str
    is_negated: bool
    is_for_folders: bool


class Patterns:
    """The patterns of a `.gitignore` that stands in `folder`. Raises ValueError for a bad one.

    A pattern may also be a path: `./drafts`, `../drafts` or an absolute one. Those that are
    `typed` on the command line hold outside the folder too, and on Windows may have backslashes.
    With `covers_archives`, a pattern that matches `a.txt` matches `a.txt.xz` too.
    """

    def __init__(
        self,
        patterns: Sequence[str],
        folder: str,
        typed: bool = False,
        covers_archives: bool = False,
    ) -> None:
        self._covers_archives = covers_archives
        self._folder = os.path.join(os.path.realpath(folder), "")
        self._as_given, self._typed = os.path.join(os.path.abspath(folder), ""), typed
        self._rules = [rule for text in patterns for rule in self._rules_of(text)]
        self.unmatched = dict.fromkeys(patterns)
        """The patterns that no path has matched so far."""

    def alone(self, text: str) -> "Patterns":
        """Give one of the patterns by itself, so that no other hides its matches."""
        return Patterns([text], self._as_given, self._typed, self._covers_archives)

    def places_of(self, text: str) -> list[str]:
        """Give the folders below which one of the patterns can match."""
        literal = re.split(r"[*?[\\]", text.rstrip("/ "))[0]
        start = os.path.dirname(literal)
        is_absolute = os.path.isabs(start) and start != "/"
        return [self._folder + start.lstrip("/"), *([start] if is_absolute else [])]

    def match(self, path: str) -> bool:
        """Whether git would ignore a path. A folder is given with a separator at its end."""
        if path == STDIN_NAME:
            return False
        full, level = _comparable(self._full(path)), ""
        flags = re.DOTALL | (re.IGNORECASE if system.ignores_case(path) else 0)
        if path.endswith(os.sep):
            full += "/"
        # From the top down, since nothing inside a matched folder can be brought back.
        for name in re.findall(r"[^/]*/|[^/]+", full):
            level += name
            forms = {level}
            if self._covers_archives and not name.endswith("/"):
                forms.add(level.removesuffix(name) + unpacked_name(name))
            matching = [r for r in self._rules if any(self._fits(r, form, flags) for form in forms)]
            for rule in matching:
                self.unmatched.pop(rule.text, None)
            if matching and not matching[-1].is_negated:
                return True
        return False

    def _full(self, path: str) -> str:
        """An absolute path. Links inside the folder stay, as they do for git."""
        full = os.path.abspath(path)
        for folder in (self._folder, self._as_given):
            if os.path.normcase(full).startswith(os.path.normcase(folder)):
                return self._folder + full[len(folder) :]
        if os.path.isdir(full):
            return os.path.realpath(full)
        return in_real_folder(full)

    def _fits(self, rule: _Rule, level: str, flags: int) -> bool:
        if rule.is_for_folders and not level.endswith("/"):
            return False
        root = _comparable(rule.root or self._folder)
        if len(level) > len(root) and re.match(re.escape(root), level, flags):
            return bool(re.fullmatch(rule.regex, level[len(root) :].rstrip("/"), flags))
        is_above_root = re.match(re.escape(level), root, flags)
        holds_outside = self._typed and rule.root is None and not is_above_root
        return holds_outside and bool(re.fullmatch(rule.regex, level.strip("/"), flags))

    def _rules_of(self, text: str) -> list[_Rule]:
        body = text.replace("\\", "/") if self._typed and system.IS_WINDOWS else text
        stripped = body.rstrip(" ")
        ends_in_escape = (len(stripped) - len(stripped.rstrip("\\"))) % 2 == 1
        if ends_in_escape and stripped == body:
            raise ValueError(f"`{text}` ends in a backslash")
        body = stripped + " " * ends_in_escape
        if not body or body.startswith("#"):
            return []
        is_negated, is_for_folders = body.startswith("!"), body.endswith("/")
        body = body.removeprefix("!")
        try:
            return [
                _Rule(
                    text,
                    root,
                    re.compile(normalize("NFC", regex)).pattern,
                    is_negated,
                    is_for_folders,
                )
                for root, regex in self._readings(body)
            ]
        except (re.error, KeyError) as error:
            raise ValueError(f"`{text}` has a bad set of characters in brackets") from error

    def _readings(self, body: str) -> list[tuple[str | None, str]]:
        """Work out what a pattern may mean, each as a root and a regular expression."""
        names = [""]
        for token in re.findall(_TOKEN, body.removesuffix("/"), re.DOTALL):
            names[-1:] = [names[-1], ""] if token == "/" else [names[-1] + token]
        if {".", ".."} & set(names) and not body.startswith("/"):
            return [self._as_path(os.path.join(self._folder, body))]
        if "/" not in body.removesuffix("/"):
            return [(None, _translate(["**", *names]))]
        as_in_git = self._folder, _translate(names[not names[0] :])
        if names[0] == "**":
            return [(None, as_in_git[1])]
        if os.path.isabs(body) and self._is_meant_as_absolute(body, names):
            return [as_in_git, self._as_path(body)]
        return [as_in_git]

    def _is_meant_as_absolute(self, body: str, names: list[str]) -> bool:
        """Tell `/data/cell/drafts` from `/data`, which to git is `data` in the folder."""
        if names[0] or _starts_with(self._full(body), self._folder):
            return True
        is_also_here = os.path.lexists(self._folder + body)
        return self._typed and os.path.lexists("/" + names[1]) and not is_also_here

    def _as_path(self, path: str) -> tuple[str, str]:
        """Split a path into the part that exists, which is taken literally, and a pattern."""
        head, rest = os.path.normpath(path), list[str]()
        while not os.path.lexists(head) and head != os.path.dirname(head):
            head, name = os.path.split(head)
            rest.insert(0, name)
        parent, name = os.path.split(os.path.normpath(self._full(head)))
        regex = "/".join(filter(None, [re.escape(name), _translate(rest)]))
        return os.path.join(parent, ""), regex


def _comparable(path: str) -> str:
    """Spell a path with `/`, and with `ü` as one character though macOS may store it as two."""
    return normalize("NFC", path.replace(os.sep, "/"))


def _starts_with(path: str, start: str) -> bool:
    return os.path.normcase(path).startswith(os.path.normcase(start))


def _translate(names: Sequence[str]) -> str:
    """The regular expression for the names of a pattern, which slashes join."""
    regex = ""
    for at, name in enumerate(names):
        is_last = at == len(names) - 1
        if len(name) > 1 and set(name) == {"*"}:
            regex += ".+" if is_last else "" if regex.endswith("(?:.+/)?") else "(?:.+/)?"
        else:
            regex += _translate_name(name) + ("" if is_last else "/")
    return regex


def _translate_name(name: str) -> str:
    """Translate one name of a pattern, with its wildcards, to a regular expression.

    What stands between two stars takes the first place where it fits, which avoids backtracking.
    """
    between_stars = [""]
    for token in re.findall(_TOKEN, name, re.DOTALL):
        if token[0] == "*":
            between_stars.append("")
        elif token[0] == "[":
            between_stars[-1] += _translate_set(token)
        else:
            between_stars[-1] += "[^/]" if token == "?" else re.escape(token[-1])
    first, *others = between_stars
    middle = "".join(f"(?>[^/]*?{part})" for part in others[:-1])
    return first + middle + (f"[^/]*{others[-1]}" if others else "")


def _translate_set(token: str) -> str:
    if token == "[":
        return "(?!)"  # To git, a pattern with an open bracket matches nothing.
    is_negated = token[1] in "!^"
    parts = re.findall(r"\[:([a-z]+):\]|\\?(.)(?:-\\?(.))?", token[1 + is_negated : -1], re.DOTALL)
    members = "".join(
        _CLASSES[name] if name else "-".join(re.escape(end) for end in (low, high) if end)
        for name, low, high in parts
    )
    return f"(?!/)[{'^' if is_negated else ''}{members}]"
