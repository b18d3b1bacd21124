"""Finds settings files in the searched folders, which a run reports but does not apply."""

import os
from collections.abc import Iterator, Sequence

from mrsbe_cli.errors import ReadError
from mrsbe_cli.files.discover import Discovery
from mrsbe_cli.validation.settings import Settings, settings_in

NOT_APPLIED = "settings that are not applied; use --config, or run mrsbe in that folder"
_APPLIED = "the settings"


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
