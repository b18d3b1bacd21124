"""The comparison of solvers: a row an instance, a column a solver, and a summary."""

from collections.abc import Sequence
from string import ascii_uppercase

from mrsbe_cli.findings.finding import errors_first
from mrsbe_cli.render.results import in_reading_order, unpaired_line
from mrsbe_cli.render.runs import RunsTable
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.render.table import text_width
from mrsbe_cli.schedule.pairing import NO_INSTANCE
from mrsbe_cli.schedule.results import Result
from mrsbe_cli.schedule.runs import SolverSummary, summarise
from mrsbe_cli.text import count, printable


def show_comparison(results: Sequence[Result], solvers: Sequence[str]) -> None:
    screen, results = Screen(), in_reading_order(results)
    table = RunsTable(results, solvers)
    labels = list(solvers)
    if not table.has_room_for(labels, screen.width) and len(solvers) <= len(ascii_uppercase):
        labels = list(ascii_uppercase[: len(solvers)])
    table.show(screen, labels)
    problems = [r for r in results if r.schedule and r.problem and r.problem != NO_INSTANCE]
    unpaired = unpaired_line(results)
    if problems or unpaired:
        screen.line()
    for result in problems:
        screen.whole(_shortened(_problem(result), screen.width))
    if unpaired:
        screen.wrapped(unpaired)
    screen.line()
    _show_summary(screen, results, solvers, labels, table)


def show_means(results: Sequence[Result], solvers: Sequence[str]) -> None:
    """Add the means to a list of single runs, if any instance has several."""
    if (table := RunsTable(in_reading_order(results), solvers)).has_several_runs:
        (screen := Screen()).line()
        table.show(screen, solvers)


def _problem(result: Result) -> str:
    """Put a schedule's first finding behind its place, with no folder above its solver's."""
    findings = () if result.verdict is None else result.verdict.findings
    if not findings:
        return f"{result.place}: {result.problem}"
    first = min(findings, key=errors_first)
    line = f":{first.line}" if first.line else ""
    # A deadlock's message ends in its cause, which says more than its start.
    message = first.message.rpartition(": ")[2] if first.rule == "deadlock" else first.message
    return f"{result.place}{line}: {first.rule}: {message}"


def _shortened(line: str, width: int) -> str:
    """Cut a line at a word, but never inside the place that it starts with."""
    line = printable(line)
    place, _, rest = line.partition(": ")
    while text_width(line) > width and " " in rest:
        rest = rest.rpartition(" ")[0]
        line = f"{place}: {rest} ..."
    return line


def _show_summary(
    screen: Screen,
    results: Sequence[Result],
    solvers: Sequence[str],
    labels: Sequence[str],
    table: RunsTable,
) -> None:
    summaries, common = summarise(results, solvers)
    unchecked = [
        sum(r.solver == s and r.status not in ("valid", "invalid", "missing") for r in results)
        for s in solvers
    ]
    rows = []
    for label, summary, others in zip(labels, summaries, unchecked, strict=True):
        name = summary.solver if label == summary.solver else f"{label}: {summary.solver}"
        figures = _figures(summary, others if any(unchecked) else None, table.has_several_runs)
        rows.append([name, *figures.values()])
    screen.table(["solver", *figures], rows, left=1, lead="", keeps_to_width=True)
    total = count(len(table.runs), "instance")
    if not common:
        screen.wrapped("There is no mean, since no instance was solved by every solver.")
    elif table.has_several_runs:
        screen.wrapped(
            "The shares say how far the mean of a solver's valid runs, and its best run, are above "
            f"the best run of all. They are averaged over the {common:,} of {total} that every "
            "solver solved."
        )
    else:
        screen.wrapped(f"The mean is over the {common:,} of {total} that every solver solved.")
    for solver, instances in table.with_fewer_runs().items():
        screen.wrapped(f"{solver} has fewer runs than a rival on {count(instances, 'instance')}.")


def _figures(summary: SolverSummary, unchecked: int | None, has_runs: bool) -> dict[str, object]:
    """Give a solver's row of the summary, by the headers of its columns."""
    counts: dict[str, object] = {
        "valid": summary.valid,
        "invalid": summary.invalid,
        "missing": summary.missing,
    }
    if unchecked is not None:
        counts["unchecked"] = unchecked
    of_runs, of_best = (
        None if share is None else f"{share:.1%}"
        for share in (summary.runs_above_best, summary.mean_above_best)
    )
    if has_runs:
        return {"mean of runs": of_runs, "best run": of_best} | counts
    return counts | {"best": summary.best, "mean above best": of_best}
