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
    makespans: dict[str, dict[str | None, list[int | None]]] = {}
    for row in rows:
        if row.instance:
            own = makespans.setdefault(row.instance, {}).setdefault(row.solver, [])
            if row.schedule:
                own.append(row.makespan)
    return {
        instance: [_runs(instance, solver, by_solver.get(solver, [])) for solver in solvers]
        for instance, by_solver in makespans.items()
    }


def _runs(instance: str, solver: str, makespans: list[int | None]) -> Runs:
    valid = [makespan for makespan in makespans if makespan is not None]
    mean = fmean(valid) if valid else None
    deviation = stdev(valid) if len(valid) > 1 else None
    return Runs(
        instance, solver, len(makespans), len(valid), min(valid, default=None), mean, deviation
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
