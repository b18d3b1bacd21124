"""`--format gitlab`: GitLab's Code Quality report, which marks the lines of a merge request."""

from collections import Counter
from hashlib import sha256

import click

from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.findings.folding import Shown
from mrsbe_cli.render.reporters.base import Reporter, causes_first, with_help
from mrsbe_cli.render.reporters.repository import repository_path
from mrsbe_cli.text import to_json

_SEVERITIES = {"error": "major", "warning": "minor"}


class GitlabReporter(Reporter):
    def finish(self) -> None:
        results = []
        seen: Counter[str] = Counter()
        for item in self.checked:
            path = repository_path(item.report.path)
            subjects = [
                *([] for _ in item.report.causes),
                *map(_subject_of, item.report.findings, item.shown),
            ]
            for finding, subject in zip(causes_first(item.report), subjects, strict=True):
                identity = to_json([path, finding.rule, *subject], None)
                seen[identity] += 1
                results.append(
                    {
                        "description": with_help(finding).replace("\n", "; "),
                        "check_name": finding.rule,
                        "fingerprint": sha256(f"{identity}{seen[identity]}".encode()).hexdigest(),
                        "severity": _SEVERITIES[finding.severity],
                        "location": {"path": path, "lines": {"begin": finding.line or 1}},
                    }
                )
        click.echo(to_json(results))
        self.note_unlisted()
        self.note_findings()


def _subject_of(finding: Finding, item: Shown) -> list[object]:
    """Name what is at fault, by no wording and no line number, since those change by themselves."""
    fault = item.fault
    if fault.subject or not fault.fields:
        return [fault.kind, fault.subject, fault.rows]
    return [(finding.source or "").partition("#")[0].split(), fault.fields, fault.rows]
