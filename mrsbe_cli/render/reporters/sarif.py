"""`--format sarif`: SARIF 2.1.0, for code scanning."""

import os
from collections.abc import Sequence
from itertools import chain, zip_longest
from pathlib import Path
from typing import Any
from urllib.parse import quote

import click

from mrsbe_cli import __version__
from mrsbe_cli.files.compression import by_suffix
from mrsbe_cli.findings.finding import Finding, errors_first
from mrsbe_cli.render.reporters.base import Reporter, causes_first, with_help
from mrsbe_cli.render.reporters.places import Fingerprints, repository_path
from mrsbe_cli.render.rules import Entry, catalogue
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.text import count, to_json
from mrsbe_cli.validation.report import UNREADABLE, CheckedFile

_UNREADABLE = Entry(
    "validate",
    "error",
    UNREADABLE,
    "The file could not be checked.",
    "It is missing, unreadable, a corrupt archive, or past a limit, so it may not be valid.",
    "mrsbe validate missing.txt",
)
# GitHub refuses a run with more than 25,000.
_MOST_RESULTS = 24_999
_SARIF_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"


class SarifReporter(Reporter):
    def finish(self) -> None:
        fingerprints = Fingerprints()
        by_file = [_findings_of(item, fingerprints) for item in self.checked]
        found = list(chain.from_iterable(by_file))
        notes = self.note_unlisted()
        if (left_out := len(found) - _MOST_RESULTS) > 0:
            # The files take turns, so that each keeps its first errors.
            in_turns = zip_longest(*(sorted(some, key=_errors_first) for some in by_file))
            found = sorted(filter(None, chain.from_iterable(in_turns)), key=_errors_first)
            del found[_MOST_RESULTS:]
            notes.append(
                f"the SARIF report leaves out {count(left_out, 'finding')} to stay below GitHub's "
                "limit, warnings first; check fewer files in a run"
            )
            Screen(stderr=True).plain(f"mrsbe: warning: {notes[-1]}")
        click.echo(_document(found, notes))
        self.note_findings()


def _findings_of(item: CheckedFile, fingerprints: Fingerprints) -> list[tuple[str, Finding, str]]:
    """Give a file's findings, each with the file's path in the repository and any fingerprint."""
    path = repository_path(item.report.path)
    # The upload computes its own from the text of the line, which it cannot do in an archive.
    if by_suffix(path):
        return [(path, *pair) for pair in fingerprints.of(item, path)]
    return [(path, finding, "") for finding in causes_first(item.report)]


def _errors_first(result: tuple[str, Finding, str]) -> bool:
    return errors_first(result[1])


def _document(found: Sequence[tuple[str, Finding, str]], notes: Sequence[str]) -> str:
    rules = [
        {
            "id": entry.name,
            "shortDescription": {"text": entry.summary},
            "fullDescription": {"text": entry.explanation},
            "help": {"text": f"{entry.explanation}\n\nExample:\n{entry.example}"},
            "defaultConfiguration": {"level": "error" if entry.kind == "cause" else entry.kind},
        }
        for entry in (*catalogue(), _UNREADABLE)
        if entry.command == "validate"
    ]
    invocation: dict[str, Any] = {"executionSuccessful": True}
    if notes:
        told = [{"level": "warning", "message": {"text": note}} for note in notes]
        invocation["toolExecutionNotifications"] = told
    run = {
        "tool": {"driver": {"name": "mrsbe", "version": __version__, "rules": rules}},
        # An unreadable file is a result. For a run that failed, GitHub drops all results.
        "invocations": [invocation],
        "columnKind": "unicodeCodePoints",
        "results": [_result(*result) for result in found],
    }
    return to_json({"$schema": _SARIF_SCHEMA, "version": "2.1.0", "runs": [run]})


def _result(path: str, finding: Finding, fingerprint: str) -> dict[str, Any]:
    file = Path(path)
    uri = file.as_uri() if file.is_absolute() else quote(os.fsencode(path))
    # Code scanning needs a line, even for a finding about the whole file.
    region = {"startLine": finding.line or 1, "endLine": finding.line or 1}
    if finding.column:
        region |= {"startColumn": finding.column, "endColumn": finding.spans[0][1] + 1}
    # In a SARIF message, brackets make a link and braces a placeholder.
    escapes = {"\\": "\\\\", "[": r"\[", "]": r"\]", "{": "{{", "}": "}}"}
    result: dict[str, Any] = {
        "ruleId": finding.rule,
        "level": finding.severity,
        "message": {"text": with_help(finding).translate(str.maketrans(escapes))},
        "locations": [{"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}],
    }
    if fingerprint:
        result["partialFingerprints"] = {"primaryLocationLineHash": fingerprint}
    return result
