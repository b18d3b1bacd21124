"""The comparison of several solvers: a row an instance, a column a solver, and a summary."""

import os
from collections.abc import Sequence
from string import ascii_uppercase

from mrsbe_cli.findings.finding import errors_first
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.render.table import column_widths, figures_width, text_width
from mrsbe_cli.render.verdict import FOUND_TIMES
from mrsbe_cli.schedule.results import Result, best_runs, summarise
from mrsbe_cli.text import count, printable, shared_folder

_ROOM_FOR_A_NAME = 16
_SUFFIXES = (".gz", ".xz", ".bz2", ".txt", ".mrsbe")


def show_comparison(results: Sequence[Result], solvers: Sequence[str]) -> None:
    screen = Screen()
    by_instance: dict[str, list[Result]] = {}
    for result in results:
        if result.instance:
            by_instance.setdefault(result.instance, []).append(result)
    names, runs = _short_names(list(by_instance)), best_runs(results)
    rows = [
        [
            names[instance],
            "-" if own[0].instance_bound is None else f"{own[0].instance_bound:,}",
            *(_cell(runs.get(instance, {}).get(solver), own, solver) for solver in solvers),
        ]
        for instance, own in by_instance.items()
    ]
    labels = _column_labels(screen, solvers, rows)
    screen.table(["instance", "bound", *(f"{label}  " for label in labels)], rows, 1, "", True)
    screen.line()
    _show_legend(screen, results, rows)
    if problems := [result for result in results if result.problem and result.schedule]:
        screen.line()
    for result in problems:
        screen.whole(_shortened(_problem(result), screen.width))
    screen.line()
    _show_summary(screen, results, solvers, labels)


def _short_names(paths: list[str]) -> dict[str, str]:
    """Drop the folder that all instances share, and their suffixes if the names stay distinct."""
    folder = shared_folder(paths)
    names = {path: path.removeprefix(folder) for path in paths}
    stems = dict(names)
    for suffix in _SUFFIXES:
        stems = {path: stem.removesuffix(suffix) for path, stem in stems.items()}
    return stems if len(set(stems.values())) == len(paths) else names


def _cell(best_run: Result | None, of_instance: Sequence[Result], solver: str) -> str:
    if best_run is None or best_run.verdict is None:
        return next((r.status for r in of_instance if r.solver == solver), "missing") + "  "
    is_optimal = best_run.makespan == best_run.instance_bound
    mark = "**" if is_optimal else "* " if best_run.is_best else "  "
    whose = "~" if best_run.verdict.times == "found" else ""
    return f"{whose}{best_run.makespan:,}{mark}"


def _column_labels(screen: Screen, solvers: Sequence[str], rows: list[list[str]]) -> list[str]:
    """Head the columns with the solvers' names, or with letters where those do not fit."""
    names = [f"{solver}  " for solver in solvers]
    table = [["instance", "bound", *names], *rows]
    needed = min(column_widths(table)[0], _ROOM_FOR_A_NAME) + figures_width(table, 1)
    fits = needed <= screen.width or len(solvers) > len(ascii_uppercase)
    return list(solvers) if fits else list(ascii_uppercase[: len(solvers)])


def _show_legend(screen: Screen, results: Sequence[Result], rows: list[list[str]]) -> None:
    cells = [cell for row in rows for cell in row[2:]]
    screen.wrapped("the best makespan", lead="*  ")
    if any(cell.endswith("**") for cell in cells):
        screen.wrapped("optimal: it meets the bound", lead="** ")
    if any(cell.startswith("~") for cell in cells):
        screen.wrapped(FOUND_TIMES, lead="~  ")
    pairs = [(result.instance, result.solver) for result in results if result.instance]
    if len(set(pairs)) < len(pairs):
        screen.wrapped("Of a solver's several schedules for one instance, the best counts.")


def _problem(result: Result) -> str:
    """Put a schedule's first finding behind its place, with no folder but its solver's."""
    place = f"{result.solver}/{os.path.basename(result.schedule or '')}"
    findings = () if result.verdict is None else result.verdict.findings
    if not findings:
        return f"{place}: {result.problem}"
    first = min(findings, key=errors_first)
    line = f":{first.line}" if first.line else ""
    # A deadlock's message ends in its cause, which says more than its start.
    message = first.message.rpartition(": ")[2] if first.rule == "deadlock" else first.message
    return f"{place}{line}: {first.rule}: {message}"


def _shortened(line: str, width: int) -> str:
    """Cut a line at a word, but never inside the place that it starts with."""
    line = printable(line)
    place, _, rest = line.partition(": ")
    while text_width(line) > width and " " in rest:
        rest = rest.rpartition(" ")[0]
        line = f"{place}: {rest} ..."
    return line


def _show_summary(
    screen: Screen, results: Sequence[Result], solvers: Sequence[str], labels: Sequence[str]
) -> None:
    summaries, common = summarise(results, solvers)
    headers = ["solver", "valid", "invalid", "missing", "best", "mean above best"]
    rows = []
    for label, (solver, *counts, mean) in zip(labels, summaries, strict=True):
        name = solver if label == solver else f"{label}: {solver}"
        rows.append([name, *(f"{n:,}" for n in counts), "-" if mean is None else f"{mean:.1%}"])
    unchecked = [
        sum(r.solver == s and r.status not in ("valid", "invalid", "missing") for r in results)
        for s in solvers
    ]
    if any(unchecked):
        for row, cell in zip([headers, *rows], ["unchecked", *map(str, unchecked)], strict=True):
            row.insert(4, cell)
    screen.table(headers, rows, 1, "", True)
    total = count(len({result.instance for result in results if result.instance}), "instance")
    if common:
        screen.wrapped(f"The mean is over the {common:,} of {total} that every solver solved.")
    else:
        screen.wrapped("There is no mean, since no instance was solved by every solver.")
