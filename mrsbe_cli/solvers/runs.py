"""Sums up the results of solvers: over each one's runs of an instance, and over the instances."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from statistics import fmean, stdev
from typing import NamedTuple

from mrsbe_cli.solvers.results import Result


class Runs(NamedTuple):
    """One solver's schedules for one instance. The figures are over the valid ones."""

    instance: str
    solver: str
    runs: int
    valid: int
    best: int | None
    mean: float | None
    deviation: float | None
    """The sample standard deviation, which takes two valid runs."""
    timed_by_mrsbe: int
    """How many of the valid runs had only routes, so that their makespans are ours."""
    lower_bound: int | None
    gap: float | None
    """The most that the mean can be above the optimum, as a share of the bound."""

    @property
    def failed(self) -> int:
        return self.runs - self.valid

    @property
    def rank(self) -> tuple[Fraction, float]:
        """A sort key for runs with a valid one. Failures come first, since no mean shows them."""
        return Fraction(self.failed, self.runs), self.mean or 0


class SolverSummary(NamedTuple):
    """How one solver did. The first three count its schedules, and `best` counts instances.

    The three shares are averaged over the instances that every solver solved, so that failing never
    improves them. A solver with no valid run at all does not count there, and has no shares.
    """

    solver: str
    valid: int
    invalid: int
    missing: int
    best: int
    best_run_above_best: float | None
    """How far its best run is above the best of all."""
    runs_above_best: float | None
    """How far the mean of its valid runs is above the best run of all."""
    mean_gap: float | None
    """The most that the mean of its valid runs can be above the optimum."""


def by_instance(rows: Sequence[Result], solvers: Sequence[str]) -> dict[str, list[Runs]]:
    """Give each instance's runs, with an entry for every solver."""
    grouped: dict[str, dict[str | None, list[Result]]] = {}
    for row in rows:
        if row.instance:
            of_solver = grouped.setdefault(row.instance, {}).setdefault(row.solver, [])
            if row.schedule:
                of_solver.append(row)
    bounds = {row.instance: row.instance_bound for row in rows}
    return {
        instance: [
            _runs(instance, solver, by_solver.get(solver, []), bounds[instance])
            for solver in solvers
        ]
        for instance, by_solver in grouped.items()
    }


def _runs(instance: str, solver: str, rows: list[Result], bound: int | None) -> Runs:
    makespans = [row.makespan for row in rows if row.makespan is not None]
    mean = fmean(makespans) if makespans else None
    return Runs(
        instance,
        solver,
        runs=len(rows),
        valid=len(makespans),
        best=min(makespans, default=None),
        mean=mean,
        deviation=stdev(makespans) if len(makespans) > 1 else None,
        timed_by_mrsbe=sum(row.is_timed_by_mrsbe for row in rows),
        lower_bound=bound,
        gap=(mean - bound) / bound if mean is not None and bound else None,
    )


def _solved_by_all(rows: Sequence[Result], solvers: Sequence[str]) -> list[list[Runs]]:
    """Give the runs of each instance that every solver solved, of those that solved any."""
    competing = [s for s in solvers if any(r.solver == s and r.status == "valid" for r in rows)]
    instances = by_instance(rows, competing).values()
    return [
        of_instance
        for of_instance in instances
        if of_instance and all(runs.valid for runs in of_instance)
    ]


def summarise(
    rows: Sequence[Result], solvers: Sequence[str]
) -> tuple[list[SolverSummary], list[list[Runs]]]:
    """Sum up each solver. Also gives the runs of the instances that the shares are taken over."""
    common = _solved_by_all(rows, solvers)
    summaries = []
    for solver in solvers:
        of_solver = [row for row in rows if row.solver == solver]
        statuses = Counter(row.status for row in of_solver)
        of_best, of_mean = _shares_above_best(solver, common)
        summaries.append(
            SolverSummary(
                solver,
                valid=statuses["valid"],
                invalid=statuses["invalid"],
                missing=statuses["missing"],
                best=len({row.instance for row in of_solver if row.is_best}),
                best_run_above_best=of_best,
                runs_above_best=of_mean,
                mean_gap=_mean_gap(solver, common),
            )
        )
    return summaries, common


def _mean_gap(solver: str, instances: list[list[Runs]]) -> float | None:
    """Average a solver's gaps. There is none where a bound is 0, and so no average."""
    gaps = [runs.gap for competitors in instances for runs in competitors if runs.solver == solver]
    known = [gap for gap in gaps if gap is not None]
    return fmean(known) if gaps and known == gaps else None


def _shares_above_best(
    solver: str, instances: list[list[Runs]]
) -> tuple[float | None, float | None]:
    """Average how far a solver's best run, and its mean, are above the best run of all."""
    of_best, of_mean = [], []
    for competitors in instances:
        best = min(runs.best or 0 for runs in competitors)
        for runs in competitors:
            if runs.solver == solver:
                of_best.append(((runs.best or 0) - best) / max(best, 1))
                of_mean.append(((runs.mean or 0) - best) / max(best, 1))
    if not of_best:
        return None, None
    return sum(of_best) / len(of_best), sum(of_mean) / len(of_mean)
