"""Sums up the results of solvers: over each one's runs of an instance, and over the instances."""

from collections import Counter
from collections.abc import Sequence
from statistics import fmean, stdev
from typing import NamedTuple

from mrsbe_cli.schedule.results import Result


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


class SolverSummary(NamedTuple):
    """How one solver did. The first three count its schedules, and `best` counts instances.

    The two shares are averaged over the instances that every solver solved, so that failing never
    improves them.
    """

    solver: str
    valid: int
    invalid: int
    missing: int
    best: int
    mean_above_best: float | None
    """How far its best run is above the best of all."""
    runs_above_best: float | None
    """How far the mean of its valid runs is above the best run of all."""


def by_instance(rows: Sequence[Result], solvers: Sequence[str]) -> dict[str, list[Runs]]:
    """Give each instance's runs, with an entry for every solver."""
    grouped: dict[str, dict[str | None, list[Result]]] = {}
    for row in rows:
        if row.instance:
            own = grouped.setdefault(row.instance, {}).setdefault(row.solver, [])
            if row.schedule:
                own.append(row)
    return {
        instance: [_runs(instance, solver, by_solver.get(solver, [])) for solver in solvers]
        for instance, by_solver in grouped.items()
    }


def _runs(instance: str, solver: str, rows: list[Result]) -> Runs:
    makespans = [row.makespan for row in rows if row.makespan is not None]
    return Runs(
        instance,
        solver,
        runs=len(rows),
        valid=len(makespans),
        best=min(makespans, default=None),
        mean=fmean(makespans) if makespans else None,
        deviation=stdev(makespans) if len(makespans) > 1 else None,
        timed_by_mrsbe=sum(row.is_timed_by_mrsbe for row in rows),
    )


def summarise(rows: Sequence[Result], solvers: Sequence[str]) -> tuple[list[SolverSummary], int]:
    """Sum up each solver. Also gives the number of instances that all of them solved."""
    common = [own for own in by_instance(rows, solvers).values() if all(runs.valid for runs in own)]
    summaries = []
    for at, solver in enumerate(solvers):
        own = [row for row in rows if row.solver == solver]
        statuses = Counter(row.status for row in own)
        summaries.append(
            SolverSummary(
                solver,
                statuses["valid"],
                statuses["invalid"],
                statuses["missing"],
                len({row.instance for row in own if row.is_best}),
                _above_best(common, [runs[at].best for runs in common]),
                _above_best(common, [runs[at].mean for runs in common]),
            )
        )
    return summaries, len(common)


def _above_best(instances: list[list[Runs]], makespans: list[float | None]) -> float | None:
    bests = [min(runs.best or 0 for runs in own) for own in instances]
    shares = [
        ((own or 0) - best) / max(best, 1) for own, best in zip(makespans, bests, strict=True)
    ]
    return sum(shares) / len(shares) if shares else None
