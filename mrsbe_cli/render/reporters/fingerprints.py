"""Names each finding so that GitLab and GitHub know it again after its line has moved."""

from collections import Counter
from hashlib import sha256

from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.render.reporters.base import causes_first
from mrsbe_cli.render.reporters.repository import repository_path
from mrsbe_cli.text import to_json
from mrsbe_cli.validation.report import CheckedFile


class Fingerprints:
    """Makes the fingerprints of one run. Equal findings get different ones, by their order."""

    def __init__(self) -> None:
        self._seen: Counter[str] = Counter()

    def of(self, item: CheckedFile) -> list[tuple[Finding, str]]:
        """Give a file's causes and findings, each with its fingerprint."""
        report, found = item.report, []
        path, faults = repository_path(report.path), (shown.fault for shown in item.shown)
        subjects = [*([] for _ in report.causes), *map(_subject_of, report.findings, faults)]
        for finding, subject in zip(causes_first(report), subjects, strict=True):
            identity = to_json([path, finding.rule, *subject], None)
            self._seen[identity] += 1
            found.append(
                (finding, sha256(f"{identity}{self._seen[identity]}".encode()).hexdigest())
            )
        return found


def _subject_of(finding: Finding, fault: Fault) -> list[object]:
    """Name what is at fault, by no wording and no line number, since those change by themselves."""
    if fault.subject or not fault.fields:
        return [fault.kind, fault.subject, fault.rows]
    return [(finding.source or "").partition("#")[0].split(), fault.fields, fault.rows]
