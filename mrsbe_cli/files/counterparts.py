"""Pairs the instances of two folders by their paths inside them, whatever their compression."""

import os
from itertools import product
from typing import NamedTuple
from unicodedata import normalize

from mrsbe_cli.errors import ReadError
from mrsbe_cli.files.discover import EXCLUDED, Discovery, Matches, Skipped, discover
from mrsbe_cli.files.names import natural_order, unpacked_name


class Counterparts(NamedTuple):
    pairs: list[tuple[str, str]]
    only_in_a: list[str]
    only_in_b: list[str]
    skipped: list[Skipped]
    failures: list[ReadError]


def counterparts(folder_a: str, folder_b: str, is_excluded: Matches | None) -> Counterparts:
    """Pair two folders' instances. A file that is no instance is paired too if its match is one."""
    found_a, found_b = (
        discover([folder], is_excluded=is_excluded, by_each_path=True)
        for folder in (folder_a, folder_b)
    )
    instances = {*found_a.paths, *found_b.paths}
    by_name_a, by_name_b = _by_name(folder_a, found_a), _by_name(folder_b, found_b)
    pairs = []
    for name in sorted(by_name_a.keys() & by_name_b.keys(), key=natural_order):
        pairs += [pair for pair in _pairs(by_name_a[name], by_name_b[name]) if instances & {*pair}]
    paired = {path for pair in pairs for path in pair}
    only_in_a, only_in_b = (
        sorted((path for path in found.paths if path not in paired), key=natural_order)
        for found in (found_a, found_b)
    )
    skipped = [item for item in found_a.skipped + found_b.skipped if item.path not in paired]
    return Counterparts(pairs, only_in_a, only_in_b, skipped, found_a.failures + found_b.failures)


def _by_name(folder: str, found: Discovery) -> dict[str, list[str]]:
    """Group a folder's files by their path inside it, without the suffix of an archive."""
    by_name: dict[str, list[str]] = {}
    others = [
        item.path for item in found.skipped if item.reason != EXCLUDED and os.path.isfile(item.path)
    ]
    for path in found.paths + others:
        inner, name = os.path.split(normalize("NFC", os.path.relpath(path, folder)))
        by_name.setdefault(os.path.join(inner, unpacked_name(name)), []).append(path)
    return by_name


def _pairs(paths_a: list[str], paths_b: list[str]) -> list[tuple[str, str]]:
    """Pair the forms of one file. A form that the other side lacks meets all that it has."""

    def form_of(path: str) -> str:
        return normalize("NFC", os.path.basename(path))

    forms_a, forms_b = ({form_of(path) for path in side} for side in (paths_a, paths_b))
    shared = forms_a & forms_b
    return [
        (a, b)
        for a, b in product(paths_a, paths_b)
        if len(forms := {form_of(a), form_of(b)}) == 1 or not forms <= shared
    ]
