"""`--format gitlab`: GitLab's Code Quality report, which marks the lines of a merge request."""

import click

from mrsbe_cli.render.reporters.base import Reporter, with_help
from mrsbe_cli.render.reporters.places import Fingerprints, repository_path
from mrsbe_cli.text import to_json

_SEVERITIES = {"error": "major", "warning": "minor"}


class GitlabReporter(Reporter):
    def finish(self) -> None:
        results = []
        fingerprints = Fingerprints()
        for item in self.checked:
            path = repository_path(item.report.path)
            for finding, fingerprint in fingerprints.of(item):
                results.append(
                    {
                        "description": with_help(finding).replace("\n", "; "),
                        "check_name": finding.rule,
                        "fingerprint": fingerprint,
                        "severity": _SEVERITIES[finding.severity],
                        "location": {"path": path, "lines": {"begin": finding.line or 1}},
                    }
                )
        click.echo(to_json(results))
        self.note_unlisted()
        self.note_findings()
