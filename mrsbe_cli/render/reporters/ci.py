"""The reports of `validate` for programs: JSON, GitHub annotations, SARIF and JUnit XML."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from mrsbe_cli import __version__
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.render.machine import concise, finding_json, place, plain
from mrsbe_cli.rules import RULES
from mrsbe_cli.text import printable, to_json
from mrsbe_cli.validation.run import UNREADABLE, CheckedFile, Run
from mrsbe_cli.validation.validate import Report

_UNREADABLE_HELP = (
    "It is missing, unreadable, a corrupt archive, or past a limit, so it is not known to be valid."
)
_SARIF_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"


def as_json(run: Run, checked: Sequence[CheckedFile]) -> str:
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
        }
        for report, ignored, fixed, _ in checked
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


def _repository_path(path: str) -> str:
    """With `/`, and past links: GitHub knows a file only by its own place in the repository."""
    with suppress(OSError, ValueError):
        if os.path.lexists(path) and not (
            real := os.path.relpath(os.path.realpath(path))
        ).startswith(os.pardir):
            path = path if os.path.isabs(path) else real
    return os.path.normpath(path).replace(os.sep, "/")


def github_annotations(reports: Sequence[Report]) -> Iterator[str]:
    """A step shows only ten errors and ten warnings, so the files take turns."""
    turns: Counter[tuple[int, str]] = Counter()
    ranked = []
    for number, report in enumerate(reports):
        for finding in report.findings:
            ranked.append((turns[number, finding.severity], report.path, finding))
            turns[number, finding.severity] += 1
    return (
        _annotation(path, finding) for _, path, finding in sorted(ranked, key=lambda item: item[0])
    )


def _with_help(finding: Finding) -> str:
    return printable(finding.message) + (
        f"\nhelp: {printable(finding.help)}" if finding.help else ""
    )


def _annotation(path: str, finding: Finding) -> str:
    def data(text: str) -> str:
        return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")

    properties = {
        "file": printable(_repository_path(path)),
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
    described = [
        (rule.name, rule.severity, rule.summary, rule.explanation, f"\n\nExample:\n{rule.example}")
        for rule in RULES.values()
    ]
    described.append((UNREADABLE, "error", "The file could not be checked.", _UNREADABLE_HELP, ""))
    rules = [
        {
            "id": name,
            "shortDescription": {"text": summary},
            "fullDescription": {"text": explanation},
            "help": {"text": explanation + example},
            "defaultConfiguration": {"level": severity},
        }
        for name, severity, summary, explanation, example in described
    ]
    results = [_result(report.path, finding) for report in reports for finding in report.findings]
    run = {
        "tool": {"driver": {"name": "mrsbe", "version": __version__, "rules": rules}},
        # An unreadable file is a result. For a run that failed, GitHub drops all results.
        "invocations": [{"executionSuccessful": True}],
        "columnKind": "unicodeCodePoints",
        "results": results,
    }
    return to_json({"$schema": _SARIF_SCHEMA, "version": "2.1.0", "runs": [run]})


def _result(path: str, finding: Finding) -> dict[str, Any]:
    from pathlib import Path
    from urllib.parse import quote

    file = Path(path := _repository_path(path))
    uri = file.as_uri() if file.is_absolute() else quote(os.fsencode(path))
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
