"""The formats for CI servers: GitHub's annotations, GitLab's Code Quality report, and JUnit XML."""

from collections.abc import Sequence

import click

from mrsbe_cli.findings.finding import Finding, errors_first
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.render.machine import place
from mrsbe_cli.render.reporters.base import (
    Reporter,
    causes_first,
    concise_lines,
    in_turns,
    with_help,
)
from mrsbe_cli.render.reporters.places import Fingerprints, repository_path
from mrsbe_cli.text import printable, to_json
from mrsbe_cli.validation.report import UNREADABLE, Report

_SEVERITIES = {"error": "major", "warning": "minor"}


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


class GitlabReporter(Reporter):
    def finish(self) -> None:
        results = []
        fingerprints = Fingerprints()
        for item in self.checked:
            path = repository_path(item.report.path)
            for finding, fingerprint in fingerprints.of(item, path):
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


class JunitReporter(Reporter):
    def finish(self) -> None:
        click.echo(_junit_xml(self.reports))
        self.note_findings()


def _junit_xml(reports: Sequence[Report]) -> str:
    """Make a test case a file. An invalid file is a failure, and an unreadable one an error."""
    from xml.etree import ElementTree as xml

    suites = xml.Element("testsuites", name="mrsbe")
    suite = xml.SubElement(suites, "testsuite", name="mrsbe validate")
    for report in reports:
        case = xml.SubElement(suite, "testcase", classname="mrsbe", name=printable(report.path))
        case.set("file", printable(repository_path(report.path)))
        text = "\n".join(concise_lines(report, has_help=True))
        if not report.valid:
            # A cause says more than any of its symptoms.
            leading = causes_first(report)[:1] if report.causes else report.findings
            first = min(leading, key=errors_first, default=None)
            message, kind = (printable(first.message), first.rule) if first else ("invalid", "")
            tag = "error" if kind in (UNREADABLE, RuleName.UNDECIDED) else "failure"
            xml.SubElement(case, tag, message=message, type=kind).text = text
        elif text:
            xml.SubElement(case, "system-out").text = text
    for element in (suites, suite):
        element.set("tests", str(len(reports)))
        element.set("failures", str(len(suite.findall("*/failure"))))
        element.set("errors", str(len(suite.findall("*/error"))))
    xml.indent(suites)
    # ASCII with character references is valid UTF-8 whatever the terminal's encoding.
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{xml.tostring(suites).decode()}'
