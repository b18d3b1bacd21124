"""`--format github`: workflow commands, which GitHub shows as annotations."""

import click

from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.render.machine import place
from mrsbe_cli.render.reporters.base import Reporter, in_turns, with_help
from mrsbe_cli.render.reporters.places import repository_path
from mrsbe_cli.text import printable


class GithubReporter(Reporter):
    def finish(self) -> None:
        shown = [item.report for item in self.checked if not (self.quiet and item.report.valid)]
        for path, finding in in_turns(shown):  # A step shows only the first ten.
            click.echo(_annotation(path, finding))
        self.note_totals()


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
