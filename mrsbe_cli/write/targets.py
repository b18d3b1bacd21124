"""Refuses a target whose name would mislead, or whose old content would be lost."""

import os
from collections.abc import Sequence
from contextlib import suppress

from mrsbe_cli.errors import InvalidFileError, ReadError, WriteError
from mrsbe_cli.files.identify import (
    LFS_POINTER,
    begins_as_an_instance,
    foreign_kind,
    is_instance_json,
)
from mrsbe_cli.files.names import promised_form
from mrsbe_cli.files.replace import Target, is_replaced, path_of
from mrsbe_cli.files.source import Source
from mrsbe_cli.parse.parser import parse
from mrsbe_cli.text import count


def require_instance_target(target: Target, drop_comments: bool = False) -> None:
    """Raise WriteError unless the text of an instance may be written there."""
    if not (path := path_of(target)):
        return
    _require_form(path, "the text of an instance")
    if not drop_comments and is_replaced(path) and os.path.isfile(path):
        with suppress(ReadError, InvalidFileError), Source(path) as source:
            refuse_to_lose_comments(path, parse(source, 0).comments)


def refuse_to_lose_comments(path: str, comments: int) -> None:
    if comments:
        way_out = "write to another file, or give --drop-comments (drop_comments=True)"
        reason = f"left as it is, since it would lose {count(comments, 'comment')}; {way_out}"
        raise WriteError(path, reason)


def require_other_target(target: Target, what: str, suffixes: Sequence[str]) -> None:
    """Raise WriteError unless a schedule or a map may be written there, with these suffixes."""
    if not (path := path_of(target)):
        return
    try:
        if _holds_instance(path):
            raise WriteError(path, f"this file is an instance; write {what} to another one")
    except (ReadError, InvalidFileError) as error:
        reason = f"left as it is, since it may be an instance that cannot be read: {error}"
        raise WriteError(path, reason) from None
    _require_form(path, what, suffixes)


def _require_form(path: str, what: str, suffixes: Sequence[str] = ()) -> None:
    if (suffix := promised_form(path)) and suffix not in suffixes:
        known = ", ".join([".txt", *suffixes])
        reason = f"{what} is not written as {suffix}; use {known}, alone or with .gz, .xz or .bz2"
        raise WriteError(path, reason)


def _holds_instance(path: str) -> bool:
    """Whether a file has an instance in it, sound or not, as text or as the JSON of `parse`."""
    if not os.path.isfile(path):
        return False
    with Source(path) as source:
        head = source.head
        if (
            begins_as_an_instance(head)
            or is_instance_json(head)
            or foreign_kind(head) == LFS_POINTER
        ):
            return True
        return any(b"_DESCRIPTION_SECTION" in part.upper() for part in source.parts())
