"""The comparison of solvers: their runs, what failed, and a summary."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain

from mrsbe_cli.findings.finding import earliest_first
from mrsbe_cli.render.machine import plain
from mrsbe_cli.render.results import in_reading_order, remarks_on, result_json
from mrsbe_cli.render.runs import LEAVES_OUT, RunsTable
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.render.verdict import share_text
from mrsbe_cli.solvers.pairing import NO_INSTANCE
from mrsbe_cli.solvers.results import Result
from mrsbe_cli.solvers.runs import SolverSummary, by_instance, summarise
from mrsbe_cli.text import count, listing


def comparison_json(results: Sequence[Result], solvers: Sequence[str]) -> dict[str, object]:
    summaries, common = summarise(results, solvers)
    return {
        "results": [result_json(result) for result in results],
        "solvers": plain(summaries),
        "solved_by_all": len(common),
        "by_instance": [
            plain(runs)
            for of_instance in by_instance(results, solvers).values()
            for runs in of_instance
        ],
    }


def show_comparison(results: Sequence[Result], solvers: Sequence[str]) -> None:
    screen, results = Screen(), in_reading_order(results)
    table = RunsTable(results, solvers)
    table.show(screen)
    problems = [r for r in results if r.schedule and r.problem and r.problem != NO_INSTANCE]
    remarks = remarks_on(results)
    if problems or remarks:
        screen.line()
    for result in problems:
        screen.flowing(_problem(result), indent=2)
    for remark in remarks:
        screen.flowing(remark)
    screen.line()
    _show_summary(screen, results, solvers, table)


def show_means(results: Sequence[Result], solvers: Sequence[str]) -> None:
    """Add the means to a list of single runs, if any instance has several."""
    if (table := RunsTable(in_reading_order(results), solvers)).has_several_runs:
        (screen := Screen()).line()
        table.show(screen)


def _problem(result: Result) -> str:
    """Give a schedule's first finding, with no folder above its solver's."""
    if result.verdict is None or not result.verdict.findings:
        return f"{result.place}: {result.problem}"
    first = min(result.verdict.findings, key=earliest_first)
    return f"{result.place}{f':{first.line}' if first.line else ''}: {first.rule}: {first.message}"


def _show_summary(
    screen: Screen, results: Sequence[Result], solvers: Sequence[str], table: RunsTable
) -> None:
    summaries, common = summarise(results, solvers)
    unchecked = Counter(
        r.solver for r in results if r.status not in ("valid", "invalid", "missing")
    )
    failed: Counter[str] = Counter()
    for runs in chain.from_iterable(common):
        failed[runs.solver] += runs.failed
    rows = []
    for summary in summaries:
        mark = LEAVES_OUT if failed[summary.solver] else " " if failed.total() else ""
        others = unchecked[summary.solver] if unchecked else None
        rows.append(_figures(summary, others, table.has_several_runs, mark))
    cells = [[summary.solver, *row.values()] for summary, row in zip(summaries, rows, strict=True)]
    screen.table(["solver", *rows[0]], cells, left=1)
    has_any_result = any(summary.valid for summary in summaries)
    left_out = [summary.solver for summary in summaries if has_any_result and not summary.valid]
    for sentence in _about_the_shares(len(common), left_out, table):
        screen.flowing(sentence)
    if failed.total():
        counts = ", ".join(f"{number:,} of {solver}" for solver, number in (+failed).items())
        screen.flowing(f"{LEAVES_OUT} Failed runs on those instances are left out: {counts}.")
    for solver, instances in table.with_fewer_runs().items():
        screen.flowing(f"{solver} has fewer runs than a rival on {count(instances, 'instance')}.")


def _about_the_shares(common: int, left_out: Sequence[str], table: RunsTable) -> Iterator[str]:
    if left_out:
        names = listing(left_out, len(left_out), len(left_out))
        verbs = "has no valid run, and is" if len(left_out) == 1 else "have no valid run, and are"
        yield f"{names} {verbs} left out of the averages."
    everyone = "every other solver" if left_out else "every solver"
    instances = f"the {common:,} of {count(len(table.runs), 'instance')} that {everyone} solved"
    if not common:
        yield f"There is no mean, since no instance was solved by {everyone}."
    elif table.has_several_runs:
        yield (
            "The shares say how far the mean of a solver's valid runs, and its best run, are above "
            f"the best run of all. The mean gap is the most that its mean can be above the "
            f"optimum. All are averaged over {instances}."
        )
    else:
        yield f"The means are over {instances}."


def _figures(
    summary: SolverSummary, unchecked: int | None, has_runs: bool, mark: str
) -> dict[str, object]:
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
        for share in (summary.runs_above_best, summary.best_run_above_best)
    )
    gap = {"mean gap": None if summary.mean_gap is None else share_text(summary.mean_gap) + mark}
    if has_runs:
        return {"mean of runs": of_runs and of_runs + mark, "best run": of_best} | gap | counts
    return counts | {"best": summary.best, "mean above best": of_best} | gap
