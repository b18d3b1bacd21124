"""Verifies many schedules, and sums up each solver's runs of an instance and over the instances."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from statistics import fmean, stdev
from typing import Literal, NamedTuple

from mrsbe_cli.bounds.makespan import makespan_bound
from mrsbe_cli.errors import InvalidFileError, ReadError
from mrsbe_cli.files.parallel import in_order
from mrsbe_cli.findings.finding import Finding, earliest_first
from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.schedule.verifier import Verdict
from mrsbe_cli.solvers.pairing import Origin, Pairing

Status = Literal["valid", "invalid", "undecided", "unreadable", "missing", "unpaired"]


class Result(NamedTuple):
    """One row: a schedule, or the absence of one."""

    instance: str | None
    schedule: str | None
    status: Status
    problem: str = ""
    verdict: Verdict | None = None
    is_best: bool = False
    solver: str | None = None
    instance_bound: int | None = None
    place: str = ""
    argument: int = 0
    """As in `Origin`."""

    @property
    def makespan(self) -> int | None:
        """The makespan of a valid schedule. That of an invalid one must not be compared."""
        return self.verdict.makespan if self.verdict else None

    @property
    def is_timed_by_mrsbe(self) -> bool:
        """Whether it has a makespan, and that is of times which the solver did not give."""
        return self.verdict is not None and self.verdict.valid and self.verdict.times == "found"

    @property
    def gap(self) -> float | None:
        """How far the makespan is above the bound, as a share of the bound."""
        verdict = self.verdict
        if verdict is None or verdict.makespan is None or not verdict.lower_bound:
            return None
        return (verdict.makespan - verdict.lower_bound) / verdict.lower_bound


Load = Callable[[str], Instance]
Judge = Callable[[Graph, str], Verdict]


def results(pairing: Pairing, load: Load, judge: Judge) -> Iterator[Result]:
    """Verify all schedules, instance by instance."""
    solvers = pairing.solvers
    only_solver = solvers[0] if len(solvers) == 1 else None
    for path, schedules in pairing.schedules.items():
        rows, bound = _of_instance(path, schedules, load, judge)
        best = min((row.makespan for row in rows if row.makespan is not None), default=None)
        for row in rows:
            is_best = best is not None and row.makespan == best
            row = row._replace(is_best=is_best, instance_bound=bound)
            yield _with_origin(row, pairing.origins[row.schedule or ""])
        for folder in pairing.missing.get(path, ()):
            problem = f"no schedule in {folder}" if folder else "no schedule"
            row = Result(path, None, "missing", problem, solver=only_solver, instance_bound=bound)
            yield _with_origin(row, pairing.origins[folder]) if folder else row
    for schedule, why in pairing.unpaired:
        yield _with_origin(Result(None, schedule, "unpaired", why), pairing.origins[schedule])


def _with_origin(row: Result, origin: Origin) -> Result:
    return row._replace(solver=origin.solver, place=origin.place, argument=origin.argument)


def _of_instance(
    path: str, schedules: list[str], load: Load, judge: Judge
) -> tuple[list[Result], int | None]:
    """Verify an instance's schedules. Also gives its bound, if it can be read."""
    try:
        instance = load(path)
    except InvalidFileError as error:
        problem = f"the instance is faulty: {error}"
        return [Result(path, schedule, "invalid", problem) for schedule in schedules], None
    except ReadError as error:
        return [Result(path, schedule, "unreadable", str(error)) for schedule in schedules], None
    bound, result_of = makespan_bound(graph_of(instance)), partial(_of_schedule, instance, judge)
    return list(in_order(schedules, result_of, result_of)), bound.time


def _of_schedule(instance: Instance, judge: Judge, schedule: str) -> Result:
    try:
        verdict = judge(graph_of(instance), schedule)
    except ReadError as error:
        return Result(instance.path, schedule, "unreadable", error.reason)
    status: Status = "valid" if verdict else "undecided" if verdict.undecided else "invalid"
    result = Result(instance.path, schedule, status, verdict=verdict._replace(routes=()))
    if not (first := min(verdict.findings, key=earliest_first, default=None)):
        return result
    return result._replace(problem=_brief(first))


def _brief(finding: Finding) -> str:
    place = f"line {finding.line}: " if finding.line else ""
    return f"{place}{finding.severity}[{finding.rule}]: {finding.message}"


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
