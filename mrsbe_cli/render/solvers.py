"""The comparison of solvers: their runs, what failed, and a summary."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain

from mrsbe_cli.files.names import bare_name
from mrsbe_cli.findings.finding import earliest_first
from mrsbe_cli.render.findings import COLOURS
from mrsbe_cli.render.machine import plain
from mrsbe_cli.render.results import in_reading_order, most_robots, remarks_on, result_json
from mrsbe_cli.render.screen import GREEN, Part, Screen
from mrsbe_cli.render.verdict import found_times, share_text
from mrsbe_cli.solvers.pairing import NO_INSTANCE
from mrsbe_cli.solvers.results import Result, Runs, SolverSummary, by_instance, summarise
from mrsbe_cli.text import count, listing, printable, shared_folder

LEAVES_OUT = "!"
"""Marks an average that leaves out failed runs. In the list of runs, a star marks the best."""


class RunsTable:
    """Each solver's runs of each instance. A column that would say nothing is left out."""

    def __init__(self, results: Sequence[Result], solvers: Sequence[str]) -> None:
        self.runs = by_instance(results, solvers)
        self._all_runs = [runs for of_instance in self.runs.values() for runs in of_instance]
        self.has_several_runs = any(runs.runs > 1 for runs in self._all_runs)
        self._leaves_out_runs = any(runs.valid and runs.failed for runs in self._all_runs)
        self._statuses = {(r.instance, r.solver): r.status for r in reversed(results)}
        self._most_robots_timed = most_robots(results)

    def with_fewer_runs(self) -> Counter[str]:
        """Count for each solver the instances that it ran, but less often than a rival."""
        return Counter(
            runs.solver
            for of_instance in self.runs.values()
            for runs in of_instance
            if 0 < runs.runs < max(competitor.runs for competitor in of_instance)
        )

    def show(self, screen: Screen) -> None:
        if not (all_runs := self._all_runs):
            return
        rows = [self._cells(runs) for runs in all_runs]
        headers = [header for header in rows[0] if any(row[header] for row in rows)]
        names = dict(zip(self.runs, _short_names(list(self.runs)), strict=True))
        headings: dict[int, list[Part]] = {}
        for number, runs in enumerate(all_runs):
            if runs is self.runs[runs.instance][0]:
                bound = "" if runs.lower_bound is None else f", lower bound {runs.lower_bound:,}"
                headings[number] = [(names[runs.instance], "bold"), bound]
        styled = [
            [(row[header], self._style(runs, header)) for header in headers]
            for row, runs in zip(rows, all_runs, strict=True)
        ]
        screen.table(headers, styled, left=1, headings=headings)
        self._show_remarks(screen)

    def _style(self, runs: Runs, header: str) -> str:
        """Make a winner's line green, and a failure's red, as is any count with failed runs."""
        if not runs.valid:
            return COLOURS["error"] if runs.runs else COLOURS["warning"]
        if header == "valid" and runs.valid < runs.runs:
            return COLOURS["error"]
        return f"bold {GREEN}" if self._is_best(runs) else ""

    def _show_remarks(self, screen: Screen) -> None:
        figure = "mean" if self.has_several_runs else "makespan"
        remarks = [f"The gap is the most that the {figure} can be above the optimum."]
        if self.has_several_runs:
            remarks.append("The largest share of valid runs wins, and then the least mean.")
        if self._leaves_out_runs:
            remarks.append(f"A mean with {LEAVES_OUT} leaves out the failed runs.")
        if self._most_robots_timed:
            remarks.append(f"Timed by mrsbe means: {found_times(self._most_robots_timed)}.")
        screen.line()
        screen.flowing(" ".join(remarks))

    def _cells(self, runs: Runs) -> dict[str, str]:
        """Give a row by the headers of its columns."""
        cells = {"solver": printable(runs.solver)}
        if self.has_several_runs:
            # Equal runs keep all their digits, which a float may not.
            cells["mean"] = _figure(runs.mean if runs.deviation else runs.best)
            if self._leaves_out_runs:
                cells["mean"] += LEAVES_OUT if runs.valid and runs.failed else " "
            cells["std dev"] = _figure(runs.deviation)
            cells["best run"] = _figure(runs.best)
            cells["valid"] = f"{runs.valid} of {runs.runs}" if runs.runs else "-"
        else:
            cells["makespan"] = _figure(runs.best)
        cells["gap"] = "-" if runs.gap is None else share_text(runs.gap)
        cells["timed by"] = _timed_by(runs) if self._most_robots_timed else ""
        cells["result"] = self._result(runs)
        return cells

    def _result(self, runs: Runs) -> str:
        if runs.mean is None:
            return self._statuses.get((runs.instance, runs.solver), "missing")
        return "optimal" if _is_optimal(runs) else "winner" if self._is_best(runs) else ""

    def _is_best(self, runs: Runs) -> bool:
        if runs.mean is None:
            return False
        competitors = self.runs[runs.instance]
        first = min(competitor.rank for competitor in competitors if competitor.valid)
        return _is_optimal(runs) or (len(competitors) > 1 and runs.rank == first)


def _figure(value: float | None) -> str:
    return "-" if value is None else f"{round(value):,}"


def _timed_by(runs: Runs) -> str:
    if not runs.valid:
        return "-"
    if runs.timed_by_mrsbe == runs.valid:
        return "mrsbe"
    return "both" if runs.timed_by_mrsbe else "solver"


def _is_optimal(runs: Runs) -> bool:
    return runs.best == runs.lower_bound and not runs.deviation and not runs.failed


def _short_names(paths: list[str]) -> list[str]:
    """Drop the folder that all instances share, and their suffixes if the names stay distinct."""
    folder = shared_folder(paths)
    names = [path.removeprefix(folder) for path in paths]
    stems = list(map(bare_name, names))
    return stems if len(set(stems)) == len(paths) else names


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
