"""Fetches the source lines of findings, and finds the words to underline."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.findings.folding import Shown, to_finding
from mrsbe_cli.parse.cells import word_spans

Fetch = Callable[[Collection[int]], Mapping[int, str]]
"""Reads the lines with these numbers again."""


def no_lines(lines: Iterable[int]) -> Mapping[int, str]:
    """The `Fetch` of something that has no file."""
    return {}


def fetch_texts(faults: Iterable[Fault], fetch: Fetch, known: Mapping[int, str]) -> dict[int, str]:
    """Give the lines that some faults quote. Only those that are not `known` yet are fetched."""
    wanted = lines_of(faults)
    texts = {line: known[line] for line in wanted & known.keys()}
    return texts | dict(fetch(wanted - texts.keys()))


def lines_of(faults: Iterable[Fault]) -> set[int]:
    places = (place for fault in faults for place in (fault.location, *fault.related))
    return {place for place in places if isinstance(place, int)}


def findings_of(
    chosen: Sequence[Shown], fetch: Fetch, known: Mapping[int, str]
) -> tuple[Finding, ...]:
    texts = fetch_texts((shown.fault for shown in chosen), fetch, known)
    return tuple(with_excerpt(shown, texts) for shown in chosen)


def with_excerpt(shown: Shown, texts: Mapping[int, str]) -> Finding:
    """Build a finding, with its lines if they are among the texts."""
    finding, fault = to_finding(shown), shown.fault
    if fault.line is None or fault.line not in texts:
        return finding
    lines = {at: texts[at].lstrip("\ufeff") for at in sorted(lines_of([fault])) if at in texts}
    text = lines.pop(fault.line)
    spans = tuple(word_spans(text, fault.fields))
    related = tuple(lines.items())
    return finding._replace(column=spans[0][0] + 1, source=text, spans=spans, related=related)
