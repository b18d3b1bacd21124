"""The reports of `verify`."""

from typing import Any

from mrsbe_cli.report.console import Screen
from mrsbe_cli.report.findings import COLOURS, show_findings
from mrsbe_cli.report.machine import finding_json, plain
from mrsbe_cli.report.stats import show_rows
from mrsbe_cli.schedule.verifier import RobotUse, Verdict
from mrsbe_cli.text import count


def show_verdict(screen: Screen, verdict: Verdict) -> None:
    show_findings(screen, verdict.path, verdict.findings, verdict.errors)
    if verdict.makespan is None or verdict.lower_bound is None:
        errors = f", {count(verdict.errors, 'error')}"
        screen.whole((verdict.path, "bold"), ": ", ("invalid", COLOURS["error"]), errors)
        return
    screen.whole((verdict.path, "bold"), ": ", ("valid", "bold green"))
    gap = verdict.makespan - verdict.lower_bound
    share = f" ({gap / verdict.lower_bound:.1%})" if verdict.lower_bound else ""
    bound = f"{verdict.lower_bound:,}; the makespan is {gap:,}{share} above it"
    screen.facts([("makespan", f"{verdict.makespan:,}"), ("lower bound", bound)])
    show_rows(screen, RobotUse._fields, verdict.per_robot)


def verdict_json(verdict: Verdict) -> dict[str, Any]:
    fields: dict[str, Any] = plain(verdict._replace(findings=()))
    return fields | {"findings": [finding_json(finding) for finding in verdict.findings]}
