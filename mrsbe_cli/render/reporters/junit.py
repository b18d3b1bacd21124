"""`--format junit`: JUnit XML, for test dashboards."""

from collections.abc import Sequence

import click

from mrsbe_cli.findings.finding import errors_first
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.render.reporters.base import Reporter, causes_first, concise_lines
from mrsbe_cli.render.reporters.places import repository_path
from mrsbe_cli.text import printable
from mrsbe_cli.validation.report import UNREADABLE, Report


class JunitReporter(Reporter):
    def finish(self) -> None:
        click.echo(_document(self.reports))
        self.note_findings()


def _document(reports: Sequence[Report]) -> str:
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
