"""`--format json`: one document with all files."""

from collections.abc import Sequence

import click

from mrsbe_cli import __version__
from mrsbe_cli.render.machine import cause_json, finding_json, plain
from mrsbe_cli.render.reporters.base import Reporter
from mrsbe_cli.text import to_json
from mrsbe_cli.validation.report import CheckedFile
from mrsbe_cli.validation.run import Run


class JsonReporter(Reporter):
    def finish(self) -> None:
        click.echo(_document(self.run, self.checked))


def _document(run: Run, checked: Sequence[CheckedFile]) -> str:
    files = [
        {
            "path": item.report.path,
            "valid": item.report.valid,
            "errors": item.report.errors,
            "warnings": item.report.warnings,
            "findings": [finding_json(f) | {"notes": f.notes} for f in item.report.findings],
            "summary": plain(item.report.summary),
            "unchecked": item.report.unchecked,
            "ignored": item.ignored,
            "fixable": item.report.fixable,
            "fixed": item.fixed,
            "solvable": item.report.solvable,
            "makespan_upper_bound": item.report.makespan_upper_bound,
            "causes": [cause_json(cause) for cause in item.report.causes],
            "checks": plain(item.report.checks),
            "notes": plain(item.report.notes),
        }
        for item in checked
    ]
    skipped = run.found.skipped
    return to_json(
        {
            "files": files,
            "skipped": sum(not item.is_folder for item in skipped),
            "skipped_paths": [{"path": item.path, "reason": item.reason} for item in skipped],
            "settings": run.settings.path,
            "version": __version__,
        }
    )
