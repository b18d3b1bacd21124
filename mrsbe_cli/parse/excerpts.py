"""Gives findings the text of their lines, and the words in it to point at."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

from mrsbe_cli.findings.collector import Collected
from mrsbe_cli.parse.cells import word_spans

Fetch = Callable[[Collection[int]], Mapping[int, str]]
"""Reads the lines with these numbers again."""


def no_lines(lines: Iterable[int]) -> Mapping[int, str]:
    """The `Fetch` of something that has no file."""
    return {}


def with_excerpts(
    collected: Sequence[Collected], fetch: Fetch, known: Mapping[int, str]
) -> tuple[Collected, ...]:
    """Complete the findings. Only the lines that are not `known` yet are fetched."""
    texts = {**known, **fetch(lines_of(collected) - known.keys())}
    return tuple(_with_excerpt(item, texts) for item in collected)


def lines_of(collected: Iterable[Collected]) -> set[int]:
    return {item.bare.line for item in collected if item.bare.line}


def _with_excerpt(item: Collected, texts: Mapping[int, str]) -> Collected:
    if item.bare.line is None or item.bare.line not in texts:
        return item
    text = texts[item.bare.line].lstrip("\ufeff")
    spans = word_spans(text, item.fault.fields)
    return item.with_fields(column=spans[0][0] + 1, source=text, spans=tuple(spans))
