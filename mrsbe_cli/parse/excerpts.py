"""Fetches the source lines of findings, and finds the words to underline."""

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
    places = (place for item in collected for place in (item.bare.line, *item.fault.related))
    return {place for place in places if isinstance(place, int)}


def _with_excerpt(item: Collected, texts: Mapping[int, str]) -> Collected:
    line = item.bare.line
    if line is None or line not in texts:
        return item
    shown = {
        number: texts[number].lstrip("\ufeff")
        for number in sorted(lines_of([item]))
        if number in texts
    }
    text = shown.pop(line)
    spans = tuple(word_spans(text, item.fault.fields))
    related = tuple(shown.items())
    return item.with_fields(column=spans[0][0] + 1, source=text, spans=spans, related=related)
