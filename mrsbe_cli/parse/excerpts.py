"""Gives findings the text of their lines, and the words in it to point at."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

from mrsbe_cli.findings.collector import Collected
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.parse.cells import word_spans

Fetch = Callable[[Collection[int]], Mapping[int, str]]
"""Reads the lines with these numbers again."""


def no_lines(lines: Iterable[int]) -> Mapping[int, str]:
    """The `Fetch` of something that has no file."""
    return {}


def with_excerpts(
    collected: Sequence[Collected], fetch: Fetch, known: Mapping[int, str]
) -> tuple[Finding, ...]:
    """Complete the findings. Only the lines that are not `known` yet are fetched."""
    lines = {finding.line for finding, _ in collected if finding.line}
    texts = {**known, **fetch(lines - known.keys())}
    return tuple(_with_excerpt(item, texts) for item in collected)


def _with_excerpt(collected: Collected, texts: Mapping[int, str]) -> Finding:
    finding, fault = collected
    if finding.line is None or finding.line not in texts:
        return finding
    text = texts[finding.line].lstrip("\ufeff")
    spans = word_spans(text, fault.fields)
    return finding._replace(column=spans[0][0] + 1, source=text, spans=tuple(spans))
