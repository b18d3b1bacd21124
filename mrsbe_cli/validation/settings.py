"""A repository's settings: `mrsbe.toml`, or `[tool.mrsbe]` in `pyproject.toml`."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from mrsbe_cli.errors import ReadError
from mrsbe_cli.files.discover import Discovery
from mrsbe_cli.files.encoding import decode
from mrsbe_cli.files.names import is_named_like_an_instance
from mrsbe_cli.files.patterns import Patterns
from mrsbe_cli.files.source import describe_os_error
from mrsbe_cli.instance.load import known_names
from mrsbe_cli.text import nearest, quoted

_OWN_FILE, _PYPROJECT = "mrsbe.toml", "pyproject.toml"
_SWITCHES = ("strict", "full-reach", "solvable")
_KEYS = (*_SWITCHES, "ignore", "deny", "include", "exclude", "per-file-ignores")
NOT_APPLIED = "settings that are not applied; use --config, or run mrsbe in that folder"
_APPLIED = "the settings"


class Settings(NamedTuple):
    """What a settings file and the flags have chosen. `path` is that file."""

    path: str | None = None
    strict: bool = False
    full_reach: bool = False
    solvable: bool = False
    ignore: tuple[str, ...] = ()
    exclude: Patterns | None = None
    per_file_ignores: tuple[tuple[Patterns, tuple[str, ...]], ...] = ()
    include: Patterns | None = None
    switches_in_file: tuple[str, ...] = ()
    """The switches that the file turns on, whatever the flags say."""
    deny: tuple[str, ...] = ()

    def is_excluded(self, path: str) -> bool:
        return self.exclude is not None and self.exclude.match(path)

    def is_included(self, path: str) -> bool:
        """Whether a file's name says that it is an instance, whatever it holds."""
        return self.include.match(path) if self.include else is_named_like_an_instance(path)

    def ignored_in(self, path: str) -> tuple[str, ...]:
        matching = (rules for patterns, rules in self.per_file_ignores if patterns.match(path))
        return tuple(sorted(set(self.ignore).union(*matching)))


def find_settings() -> Settings:
    """Read the nearest settings file, from the working folder upwards."""
    try:
        folder, relative = os.getcwd(), ""
    except OSError:
        return Settings()
    while True:
        if found := settings_in(relative):
            return found
        if folder == (folder := os.path.dirname(folder)):
            return Settings()
        relative = os.path.join(relative, os.pardir)


def settings_in(folder: str) -> Settings | None:
    """Read a folder's own settings, if it has any."""
    for name in (_OWN_FILE, _PYPROJECT):
        path = os.path.join(folder, name)
        is_there = os.path.lexists(path) if name == _OWN_FILE else os.path.isfile(path)
        if is_there and (table := _table(path)) is not None:
            return _SettingsFile(path).read(table)
    return None


def read_settings(path: str) -> Settings:
    if (table := _table(path)) is None:
        raise ReadError(path, "this file has no [tool.mrsbe] table")
    return _SettingsFile(path).read(table)


def _bytes(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError as error:
        raise ReadError(path, describe_os_error(error)) from error


def _text(path: str) -> str:
    try:
        return _bytes(path).decode("utf-8-sig").replace("\r\n", "\n")
    except UnicodeDecodeError:
        raise ReadError(path, "a TOML file must be UTF-8") from None


def _mentions_mrsbe(path: str) -> bool:
    """Whether a file, in any encoding, may have settings for mrsbe."""
    text = decode(_bytes(path).replace(b"\0", b""))
    pattern = r"(?m)^[^#=\n]*\bmrsbe[\"']?\s*[].=]|^tool\s*="
    return "mrsbe" in text and re.search(pattern, text) is not None


def _table(path: str) -> Any:
    """Read a file's TOML table. None for a `pyproject.toml` with nothing about mrsbe."""
    is_pyproject = os.path.basename(path) == _PYPROJECT
    if is_pyproject and not _mentions_mrsbe(path):
        return None
    import tomllib

    text = _text(path)
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        line = re.search(r"at line (\d+)", str(error))
        raise ReadError(path, f"this is not valid TOML: {error}", line and int(line[1])) from None
    tool = document.get("tool")
    if isinstance(tool, dict) and "mrsbe" in tool and (is_pyproject or len(document) == 1):
        return tool["mrsbe"]
    return None if is_pyproject else document


class _SettingsFile:
    """Checks the table of one file, and turns it into settings."""

    def __init__(self, path: str) -> None:
        self._path = path

    def _refusal(self, reason: str, word: str) -> ReadError:
        """Make an error at the first line that has the word, as TOML's reader keeps no lines."""
        lines = _text(self._path).splitlines()
        start = next((at for at, text in enumerate(lines) if "tool.mrsbe" in text), 0)
        pattern = rf"[^#]*(?<![\w-]){re.escape(word)}(?![\w-])"
        found = (at + 1 for at in range(start, len(lines)) if re.match(pattern, lines[at]))
        return ReadError(self._path, reason, next(found, None))

    def _require_known(self, what: str, names: Iterable[str], known: Iterable[str]) -> None:
        for name in names:
            if name not in known:
                reason = (
                    f"there is no {what} {quoted(name)}; did you mean {nearest(name, known, 0)}?"
                )
                raise self._refusal(reason, name)

    def _strings(self, key: str, value: Any) -> tuple[str, ...]:
        if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
            raise self._refusal(f'{quoted(key)} must be a list of strings, as in ["a", "b"]', key)
        return tuple(value)

    def _rules(self, key: str, value: Any) -> tuple[str, ...]:
        self._require_known("rule", names := self._strings(key, value), known_names())
        return names

    def _patterns(self, key: str, patterns: Sequence[str]) -> Patterns:
        try:
            return Patterns(patterns, os.path.dirname(self._path), covers_archives=key == "include")
        except ValueError as error:
            raise self._refusal(f"{quoted(key)} has a bad pattern: {error}", key) from None

    def read(self, table: Any) -> Settings:
        if not isinstance(table, Mapping):
            raise self._refusal("tool.mrsbe must be a table", "mrsbe")
        self._require_known("setting", table, _KEYS)
        for key in _SWITCHES:
            if not isinstance(table.get(key, False), bool):
                raise self._refusal(f"{quoted(key)} must be true or false", key)
        if not isinstance(by_file := table.get("per-file-ignores", {}), Mapping):
            reason = "`per-file-ignores` must be a table from patterns to lists of rules"
            raise self._refusal(reason, "per-file-ignores")
        excluded = self._strings("exclude", table.get("exclude", []))
        included = self._strings("include", table.get("include", []))
        strict, full_reach, solvable = (table.get(key, False) for key in _SWITCHES)
        return Settings(
            self._path,
            strict,
            full_reach,
            solvable,
            self._rules("ignore", table.get("ignore", [])),
            self._patterns("exclude", excluded) if excluded else None,
            tuple((self._patterns(key, [key]), self._rules(key, by_file[key])) for key in by_file),
            self._patterns("include", included) if included else None,
            tuple(key for key in _SWITCHES if table.get(key)),
            self._rules("deny", table.get("deny", [])),
        )


class NestedSettings:
    """Finds such files. They change no verdict, but what they exclude is never rewritten."""

    def __init__(self, applied: Settings) -> None:
        self._applied = applied.path and os.path.realpath(applied.path)
        self._by_folder: dict[str, Settings | ReadError | None] = {}

    def _of(self, folder: str) -> Settings | ReadError | None:
        if folder not in self._by_folder:
            try:
                self._by_folder[folder] = settings_in(folder)
            except ReadError as error:
                self._by_folder[folder] = error
        return self._by_folder[folder]

    def _is_applied(self, path: str | None) -> bool:
        return os.path.realpath(path or "") == self._applied

    def name_them(self, found: Discovery) -> None:
        """Give the settings files among the skipped ones their own reason."""
        for at, item in enumerate(found.skipped):
            settings = item.path.endswith(".toml") and self._of(os.path.dirname(item.path))
            if settings and os.path.basename(settings.path or "") == os.path.basename(item.path):
                reason = _APPLIED if self._is_applied(item.path) else NOT_APPLIED
                found.skipped[at] = item._replace(reason=reason)

    def protected(self, paths: Sequence[str]) -> dict[str, str]:
        """For each of these files that must not be rewritten, the reason."""
        reasons = {}
        for path in paths:
            for settings in map(self._of, _folders_above(path)):
                if isinstance(settings, ReadError):
                    reasons[path] = f"{settings.path} may exclude it, and cannot be read"
                elif (
                    settings and settings.is_excluded(path) and not self._is_applied(settings.path)
                ):
                    reasons[path] = f"{settings.path} excludes it"
        return reasons


def _folders_above(path: str) -> Iterator[str]:
    """List a file's folders up to the working one, whose settings the user has chosen."""
    here = os.path.join(os.path.realpath(os.curdir), "")
    folder = os.path.dirname(path)
    while not here.startswith(os.path.join(real := os.path.realpath(folder), "")):
        yield folder
        if real == os.path.dirname(real):
            return
        has_parent = os.path.basename(folder) not in ("", os.curdir, os.pardir)
        folder = os.path.dirname(folder) if has_parent else os.path.dirname(real)
