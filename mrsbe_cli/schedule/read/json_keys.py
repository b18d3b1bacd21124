"""Walks the keys of a JSON document, to tell those that hold a schedule from all others."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from mrsbe_cli.parse.json_values import JsonObject


class Key(NamedTuple):
    """A key of an object, and the key under which that object stands."""

    holder: JsonObject
    name: str
    outer: "Key | None"

    @property
    def value(self) -> Any:
        return self.holder[self.name]

    @property
    def lines(self) -> range:
        first, last = self.holder.lines_of(self.name)
        return range(first, last + 1)

    @property
    def place(self) -> tuple[int, str]:
        """What tells it from all other keys of its document."""
        return id(self.holder), self.name

    def with_outer_ones(self) -> Iterator["Key"]:
        key: Key | None = self
        while key:
            yield key
            key = key.outer


def keys_in(document: Any, enters_lists: bool) -> Iterator[Key]:
    """Give the keys of a document, the outer ones first."""
    pending: list[tuple[Any, Key | None]] = [(document, None)]
    for value, outer in pending:
        if isinstance(value, JsonObject):
            keys = [Key(value, name, outer) for name in value]
            yield from keys
            pending += [(key.value, key) for key in keys]
        elif isinstance(value, list) and enters_lists:
            pending += [(item, outer) for item in value]


def keys_beside(*used: Key) -> list[Key]:
    """List the keys that stand beside some used ones, or beside those that hold them."""
    on_the_way = [enclosing for key in used for enclosing in key.with_outer_ones()]
    taken = {key.place for key in on_the_way}
    holders = {id(key.holder): key for key in on_the_way}.values()
    return [
        key._replace(name=name)
        for key in holders
        for name in key.holder
        if (id(key.holder), name) not in taken
    ]
