"""The reports of `verify` on many schedules: a table, CSV and JSON."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from mrsbe_cli.files.names import bare_name, natural_order, shorter_names
from mrsbe_cli.render.machine import to_csv
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.render.verdict import found_times, gap_text, verdict_json
from mrsbe_cli.schedule.verifier import Verdict
from mrsbe_cli.solvers.pairing import NO_INSTANCE, InstanceNames
from mrsbe_cli.solvers.results import Result
from mrsbe_cli.text import count, listing, shared_folder

_Names = dict[str, list[str | None]]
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


def result_json(result: Result) -> dict[str, Any]:
    blank = Verdict(result.schedule or "", False, None, (), 0)
    verdict = verdict_json(blank if result.verdict is None else result.verdict)
    return {
        "instance": result.instance,
        "schedule": result.schedule,
        **verdict,
        "path": result.schedule,
        "gap": result.gap,
        "best": result.is_best,
        "status": result.status,
        "problem": result.problem,
        "solver": result.solver,
    }


def results_csv(results: Sequence[Result]) -> str:
    def cell(value: object) -> object:
        return str(value).lower() if isinstance(value, bool) else value

    def row_of(result: Result) -> dict[str, Any]:
        # An invalid schedule's makespan would be picked up by whoever takes the column's minimum.
        times = result.verdict.times if result.verdict else None
        overrides = {
            "makespan": result.makespan,
            "lower_bound": result.instance_bound,
            "times": times,
        }
        return result_json(result) | overrides

    rows = map(row_of, results)
    return to_csv([_CSV_COLUMNS, *([cell(row[key]) for key in _CSV_COLUMNS] for row in rows)])


def in_reading_order(results: Sequence[Result]) -> list[Result]:
    """Sort by instance, then as the paths were given. Numbers in names count as numbers."""
    return sorted(
        results,
        key=lambda r: (
            not r.instance,
            natural_order(r.instance or ""),
            r.argument,
            natural_order(r.schedule or ""),
        ),
    )


def most_robots(results: Sequence[Result]) -> int:
    """Count the robots of the largest instance whose routes we have timed."""
    timed = (result.verdict for result in results if result.is_timed_by_mrsbe)
    return max((len(verdict.per_robot) for verdict in timed if verdict), default=0)


def remarks_on(results: Sequence[Result]) -> list[str]:
    """Give the lines that speak of several schedules at once."""
    return [line for line in (_unpaired_line(results), _unread_text_line(results)) if line]


def _unpaired_line(results: Sequence[Result]) -> str:
    """Say once which schedules have no instance, with a name that would have one."""
    places = [result.place for result in results if result.problem == NO_INSTANCE]
    if not places:
        return ""
    why = NO_INSTANCE if len(places) == 1 else "no instance has their names"
    line = f"{listing(places, len(places), 2)}: {why}"
    names = InstanceNames([result.instance for result in results if result.instance])
    if suggestion := names.would_pair(places[0]):
        name, instance = suggestion
        examples = f"{bare_name(instance)}.txt and {name}"
        line += f". Names such as {examples} would pair with the instance {instance}"
    return line


def _unread_text_line(results: Sequence[Result]) -> str:
    """Say once which valid schedules were not all that their files hold."""
    paths = [row.schedule for row in results if row.verdict and row.verdict.unread_lines]
    if not paths:
        return ""
    return f"Text that was not read stands beside the schedule in {listing(paths, len(paths), 2)}."


def show_results(results: Sequence[Result]) -> None:
    screen, results = Screen(), in_reading_order(results)
    _show_table(screen, results)
    _show_problems(screen, results)
    tally = Counter(result.status for result in results)
    parts = ", ".join(f"{number:,} {status}" for status, number in tally.most_common())
    screen.line()
    screen.flowing((f"{count(len(results), 'result')}: {parts}", "bold"))


def _show_table(screen: Screen, results: Sequence[Result]) -> None:
    names = {"instance": [r.instance for r in results], "schedule": [r.schedule for r in results]}
    if screen.is_terminal:
        names = _shorten(screen, names)
    times = {result.verdict.times for result in results if result.verdict} - {None}
    is_mixed = len(times) > 1
    rows = [
        (
            *named,
            {"valid": "yes", "invalid": "no"}.get(result.status, result.status),
            result.makespan,
            result.instance_bound,
            _gap(result),
            "*" if result.is_best else "",
            result.verdict.times if result.verdict else None,
        )
        for result, *named in zip(results, *names.values(), strict=True)
    ]
    headers = [*names, "valid", "makespan", "lower bound", "gap", "best"]
    if is_mixed:
        headers.append("times")
    screen.table(headers, [row[: len(headers)] for row in rows], left=len(names))
    screen.line()
    screen.flowing("the most that a makespan can be above the optimum", lead="  gap: ")
    if "found" in times:
        is_retimed = any(result.verdict and result.verdict.retimed for result in results)
        screen.flowing(
            found_times(most_robots(results), is_retimed),
            lead="  found: " if is_mixed else "  times: ",
        )


def _show_problems(screen: Screen, results: Sequence[Result]) -> None:
    problems = [result for result in results if result.problem not in ("", NO_INSTANCE)]
    remarks = remarks_on(results)
    if problems or remarks:
        screen.line()
    for result in problems:
        screen.flowing(
            (f"{result.schedule or result.instance}: ", "bold"), result.problem, indent=2
        )
    for remark in remarks:
        screen.flowing(remark, indent=2)


def _shorten(screen: Screen, names: _Names) -> _Names:
    """Print once what a whole column shares, and return the rest, to leave room for figures."""
    facts, columns = [], {}
    for header, paths in names.items():
        known = [path for path in paths if path]
        if header == "instance" and len(known) == len(paths) and len(set(known)) == 1:
            facts.append((header, known[0]))
            continue
        if folder := shared_folder(known):
            facts.append((f"{header}s", folder))
        columns[header] = [path and path.removeprefix(folder) for path in paths]
    if len(columns) == 2:
        pairs = list(zip(*columns.values(), strict=True))
        if all(
            bare_name(instance_name) in shorter_names(other)
            for instance_name, other in pairs
            if instance_name and other
        ):
            columns = {"name": [schedule or instance for instance, schedule in pairs]}
    if facts:
        screen.facts(facts)
        screen.line()
    return columns


def _gap(result: Result) -> str | None:
    if result.makespan is None or result.instance_bound is None:
        return None
    is_optimal = result.makespan == result.instance_bound
    return "optimal" if is_optimal else gap_text(result.makespan, result.instance_bound)
