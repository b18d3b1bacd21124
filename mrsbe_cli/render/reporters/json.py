"""`--format json`: one document with all files."""

from collections.abc import Sequence

import click

from mrsbe_cli.render.machine import cause_json, finding_json, plain
from mrsbe_cli.render.reporters.base import Reporter
from mrsbe_cli.text import to_json
from mrsbe_cli.validation.run import CheckedFile, Run


class JsonReporter(Reporter):
    def finish(self) -> None:
        click.echo(_document(self.run, self.checked))


def _document(run: Run, checked: Sequence[CheckedFile]) -> str:
    files = [
        {
            "path": report.path,
            "valid": report.valid,
            "errors": report.errors,
            "warnings": report.warnings,
            "findings": [finding_json(finding) for finding in report.findings],
            "summary": plain(report.summary),
            "unchecked": report.unchecked,
            "ignored": ignored,
            "fixable": report.fixable,
            "fixed": fixed,
            "solvable": report.solvable,
            "makespan_upper_bound": report.makespan_upper_bound,
            "causes": [cause_json(cause) for cause in report.causes],
            "checks": plain(report.checks),
            "notes": plain(report.notes),
        }
        for report, ignored, fixed, *_ in checked
    ]
    skipped = run.found.skipped
    return to_json(
        {
            "files": files,
            "skipped": sum(not item.is_folder for item in skipped),
            "skipped_paths": [{"path": item.path, "reason": item.reason} for item in skipped],
            "settings": run.settings.path,
        }
    )
