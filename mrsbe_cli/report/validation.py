"""The text report of `validate`."""

from collections.abc import Collection, Sequence

from mrsbe_cli.checker import Report, Summary
from mrsbe_cli.report.console import Screen
from mrsbe_cli.report.findings import COLOURS, show_findings
from mrsbe_cli.text import count

_VERIFIED = "header, sections, labels, edges, reach, collisions, enablers, starts and terminals"


def show_report(screen: Screen, report: Report, ignored: Collection[str]) -> None:
    show_findings(screen, report.path, report.findings, report.errors + report.warnings)
    verdict = ("valid", "bold green") if report.valid else ("invalid", COLOURS["error"])
    tallies = ((report.errors, "error"), (report.warnings, "warning"))
    details = "".join(f", {count(number, noun)}" for number, noun in tallies if number)
    if not report.valid and not report.errors:
        details += " (--strict)"
    screen.whole((report.path, "bold"), ": ", verdict, details)
    facts = _facts(report.summary) if report.summary else []
    if report.valid and report.summary:
        facts.append(("verified", _VERIFIED))
    if ignored:
        facts.append(("ignored", ", ".join(sorted(set(ignored)))))
    if facts:
        screen.facts(facts)


def _facts(summary: Summary) -> list[tuple[str, str]]:
    sizes = [
        count(summary.robots, "robot"),
        count(summary.tasks, "task"),
        count(summary.collisions, "collision"),
    ]
    if summary.enabler_depth is not None:
        sizes.append(f"enabler depth {summary.enabler_depth:,}")
    formula = f"the formula 2*C(N,2)*M + 2MN gives {summary.formula:,}"
    reasons = (
        (summary.out_of_reach, "fewer: robots reach only part of the tasks"),
        (summary.excused_start_edges, "fewer: start edges go only to tasks that the start enables"),
        (summary.missing_edges, "fewer: edges are missing"),
        (summary.direct_edges, "more from start to terminal, not counted"),
    )
    return [
        ("sizes", ", ".join(sizes)),
        ("IVs", f"{summary.counted_ivs:,}; {formula}"),
        *(("", f"{number:,} {reason}") for number, reason in reasons if number),
    ]


def summary_line(reports: Sequence[Report], failed: int, skipped: int) -> str:
    valid = sum(report.valid for report in reports)
    parts = [f"{valid:,} valid", f"{len(reports) - valid:,} invalid"]
    if failed:
        parts.append(f"{failed:,} could not be read")
    others = f"; {count(skipped, 'other file')} skipped" if skipped else ""
    return f"{count(len(reports) + failed, 'file')}: {', '.join(parts)}{others}"
