"""The reports of `verify` for programs, and its table of many schedules."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from mrsbe_cli.render.bounds import gap_text
from mrsbe_cli.render.machine import finding_json, plain, to_csv
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.render.verdict import FOUND_TIMES
from mrsbe_cli.schedule.verifier import Verdict
from mrsbe_cli.text import count, shared_folder

if TYPE_CHECKING:
    from mrsbe_cli.schedule.results import Result

_KEYS_OF_A_SCHEDULE_FINDING = ("robots", "nodes", "time", "notes")
_CSV_COLUMNS = (
    "instance",
    "schedule",
    "valid",
    "makespan",
    "lower_bound",
    "gap",
    "best",
    "status",
    "problem",
    "times",
    "solver",
)


def verdict_json(verdict: Verdict) -> dict[str, Any]:
    fields: dict[str, Any] = plain(verdict._replace(findings=(), routes=()))
    del fields["routes"]
    findings = [
        finding_json(finding) | {key: getattr(finding, key) for key in _KEYS_OF_A_SCHEDULE_FINDING}
        for finding in verdict.findings
    ]
    return fields | {"findings": findings}


def result_json(result: "Result") -> dict[str, Any]:
    blank = Verdict(result.schedule or "", False, None, (), 0)
    verdict = verdict_json(blank if result.verdict is None else result.verdict)
    # Keys keep the places that they were released in, so the verdict's later ones go last.
    later = {
        key: verdict.pop(key) for key in Verdict._fields[Verdict._fields.index("routes") + 1 :]
    }
    return {
        "instance": result.instance,
        "schedule": result.schedule,
        **verdict,
        "path": result.schedule,
        "gap": result.gap,
        "best": result.is_best,
        "status": result.status,
        "problem": result.problem,
        **later,
        "solver": result.solver,
    }


def results_csv(results: Sequence["Result"]) -> str:
    def cell(value: object) -> object:
        return str(value).lower() if isinstance(value, bool) else value

    def row_of(result: "Result") -> dict[str, Any]:
        # An invalid schedule's makespan would be picked up by whoever takes the column's minimum.
        times = result.verdict.times if result.verdict else None
        own = {"makespan": result.makespan, "lower_bound": result.instance_bound, "times": times}
        return result_json(result) | own

    rows = map(row_of, results)
    return to_csv([_CSV_COLUMNS, *([cell(row[key]) for key in _CSV_COLUMNS] for row in rows)])


def show_results(results: Sequence["Result"]) -> None:
    screen = Screen()
    # On a terminal, a folder that a whole column shares is said once, to leave room for figures.
    folders = [
        shared_folder([path for path in column if path]) * screen.is_terminal
        for column in ([r.instance for r in results], [r.schedule for r in results])
    ]
    if any(folders):
        screen.facts(
            [pair for pair in zip(("instances", "schedules"), folders, strict=True) if pair[1]]
        )
        screen.line()
    has_found = any(r.verdict and r.verdict.times == "found" for r in results)
    rows = [
        (
            result.instance and result.instance.removeprefix(folders[0]),
            result.schedule and result.schedule.removeprefix(folders[1]),
            {"valid": "yes", "invalid": "no"}.get(result.status, result.status),
            result.makespan,
            result.instance_bound,
            _gap(result),
            "*" * result.is_best,
            *[result.verdict.times if result.verdict else None] * has_found,
        )
        for result in results
    ]
    headers = ["instance", "schedule", "valid", "makespan", "lower bound", "gap", "best"]
    screen.table(headers + ["times"] * has_found, rows, left=2)
    screen.line()
    screen.flowing("the most that a makespan can be above the optimum", lead="  gap: ")
    if has_found:
        screen.flowing(FOUND_TIMES, lead="  found: ")
    if problems := [result for result in results if result.problem]:
        screen.line()
    for result in problems:
        screen.flowing(
            (f"{result.schedule or result.instance}: ", "bold"), result.problem, indent=2
        )
    tally = Counter(result.status for result in results)
    parts = ", ".join(f"{number:,} {status}" for status, number in tally.most_common())
    screen.line()
    screen.flowing((f"{count(len(results), 'result')}: {parts}", "bold"))


def _gap(result: "Result") -> str | None:
    if result.makespan is None or result.instance_bound is None:
        return None
    is_optimal = result.makespan == result.instance_bound
    return "optimal" if is_optimal else gap_text(result.makespan, result.instance_bound)
