"""`--format concise`: a line a finding."""

import click

from mrsbe_cli.render.reporters.base import Reporter, concise_lines
from mrsbe_cli.validation.report import CheckedFile


class ConciseReporter(Reporter):
    def add(self, item: CheckedFile) -> None:
        super().add(item)
        if not item.failure and not (self.quiet and item.report.valid):
            for line in concise_lines(item.report):
                click.echo(line)

    def finish(self) -> None:
        self.note_totals()
