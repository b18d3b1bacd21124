"""The reports of `validate` for programs: JSON, GitHub annotations, SARIF and JUnit XML."""

import os
from collections.abc import Sequence
from typing import Any

from mrsbe_cli import __version__
from mrsbe_cli.checker import Report
from mrsbe_cli.errors import ReadError
from mrsbe_cli.findings import Finding
from mrsbe_cli.report.machine import concise, finding_json, place, plain
from mrsbe_cli.rules import RULES
from mrsbe_cli.text import printable, to_json

UNREADABLE = "unreadable"
_UNREADABLE_SUMMARY = "The file is missing, unreadable, a corrupt archive, or past a limit."
_SARIF_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"


def unread_report(error: ReadError) -> Report:
    """So that no program takes a file that was never checked for a valid one."""
    return Report(
        error.path, False, (Finding(UNREADABLE, "error", error.reason, error.line),), 1, 0
    )


def as_json(reports: Sequence[Report], skipped: int) -> str:
    files = [
        {
            "path": report.path,
            "valid": report.valid,
            "errors": report.errors,
            "warnings": report.warnings,
            "findings": [finding_json(finding) for finding in report.findings],
            "summary": plain(report.summary),
        }
        for report in reports
    ]
    return to_json({"files": files, "skipped": skipped})


def _with_help(finding: Finding) -> str:
    return printable(finding.message) + (
        f"\nhelp: {printable(finding.help)}" if finding.help else ""
    )


def github_annotation(path: str, finding: Finding) -> str:
    def data(text: str) -> str:
        return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")

    properties = {
        "file": printable(os.path.normpath(path)),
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
    message = f"{printable(place(path, finding))}: {_with_help(finding)}"
    return f"::{finding.severity} {listed}::{data(message)}"


def as_sarif(reports: Sequence[Report]) -> str:
    rules: list[dict[str, Any]] = [
        {
            "id": rule.name,
            "shortDescription": {"text": rule.summary},
            "fullDescription": {"text": rule.explanation},
            "help": {"text": f"{rule.explanation}\n\nExample:\n{rule.example}"},
            "defaultConfiguration": {"level": rule.severity},
        }
        for rule in RULES.values()
    ]
    rules.append({"id": UNREADABLE, "shortDescription": {"text": _UNREADABLE_SUMMARY}})
    results = [_result(report.path, finding) for report in reports for finding in report.findings]
    run = {
        "tool": {"driver": {"name": "mrsbe", "version": __version__, "rules": rules}},
        "invocations": [{"executionSuccessful": all(r["ruleId"] != UNREADABLE for r in results)}],
        "columnKind": "unicodeCodePoints",
        "results": results,
    }
    return to_json({"$schema": _SARIF_SCHEMA, "version": "2.1.0", "runs": [run]})


def _result(path: str, finding: Finding) -> dict[str, Any]:
    from pathlib import Path
    from urllib.parse import quote

    file = Path(path)
    uri = file.as_uri() if file.is_absolute() else quote(os.fsencode(file.as_posix()))
    # Code scanning needs a line, even for a finding about the whole file.
    region = {"startLine": finding.line or 1}
    if finding.column:
        region |= {"startColumn": finding.column, "endColumn": finding.spans[0][1] + 1}
    # In a SARIF message, brackets make a link and braces a placeholder.
    escapes = {"\\": "\\\\", "[": r"\[", "]": r"\]", "{": "{{", "}": "}}"}
    return {
        "ruleId": finding.rule,
        "level": finding.severity,
        "message": {"text": _with_help(finding).translate(str.maketrans(escapes))},
        "locations": [{"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}],
    }


def as_junit(reports: Sequence[Report]) -> str:
    """One test case a file. An invalid file is a failure, and an unreadable one an error."""
    from xml.etree import ElementTree as xml

    suites = xml.Element("testsuites", name="mrsbe")
    suite = xml.SubElement(suites, "testsuite", name="mrsbe validate")
    for report in reports:
        case = xml.SubElement(suite, "testcase", classname="mrsbe", name=printable(report.path))
        text = "\n".join(concise(report.path, finding) for finding in report.findings)
        first = min(report.findings, key=lambda finding: finding.severity, default=None)
        if not report.valid:
            tag = "error" if first and first.rule == UNREADABLE else "failure"
            message, rule = (printable(first.message), first.rule) if first else ("invalid", "")
            xml.SubElement(case, tag, message=message, type=rule).text = text
        elif text:
            xml.SubElement(case, "system-out").text = text
    for element in (suites, suite):
        element.set("tests", str(len(reports)))
        element.set("failures", str(len(suite.findall("*/failure"))))
        element.set("errors", str(len(suite.findall("*/error"))))
    xml.indent(suites)
    # ASCII with character references is valid UTF-8 whatever the terminal's encoding.
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{xml.tostring(suites).decode()}'
