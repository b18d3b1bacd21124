"""`--format github`: workflow commands, which GitHub shows as annotations."""

from collections import Counter
from collections.abc import Iterator, Sequence

import click

from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.render.machine import place
from mrsbe_cli.render.reporters.base import Reporter, causes_first, repository_path, with_help
from mrsbe_cli.text import printable
from mrsbe_cli.validation.validate import Report


class GithubReporter(Reporter):
    def finish(self) -> None:
        shown = [item.report for item in self.checked if not (self.quiet and item.is_all_clear)]
        for annotation in _annotations(shown):
            click.echo(annotation)
        self.note_totals()


def _annotations(reports: Sequence[Report]) -> Iterator[str]:
    """List the findings with the files taking turns, since a step shows only the first ten."""
    turns: Counter[tuple[int, str]] = Counter()
    ranked = []
    for number, report in enumerate(reports):
        for finding in causes_first(report):
            ranked.append((turns[number, finding.severity], report.path, finding))
            turns[number, finding.severity] += 1
    return (
        _annotation(path, finding) for _, path, finding in sorted(ranked, key=lambda item: item[0])
    )


def _annotation(path: str, finding: Finding) -> str:
    def data(text: str) -> str:
        return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")

    properties = {
        "file": printable(repository_path(path)),
        "line": finding.line,
        "col": finding.column,
        "title": f"mrsbe ({finding.rule})",
    }
    listed = ",".join(
        f"{key}={data(str(value)).replace(':', '%3A').replace(',', '%2C')}"
        for key, value in properties.items()
        if value
    )
    # The log shows only the message, so it repeats the place.
    message = f"{printable(place(path, finding))}: {with_help(finding)}"
    return f"::{finding.severity} {listed}::{data(message)}"
