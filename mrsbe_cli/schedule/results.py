"""Many schedules at once, as the rows of one table."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple

from mrsbe_cli.bounds.makespan import makespan_bound
from mrsbe_cli.errors import InvalidFileError, ReadError
from mrsbe_cli.findings.finding import Finding, errors_first
from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.schedule.pairing import Pairing
from mrsbe_cli.schedule.verifier import Verdict, verify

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

    @property
    def makespan(self) -> int | None:
        """The makespan of a valid schedule. That of an invalid one must not be compared."""
        return self.verdict.makespan if self.verdict else None

    @property
    def gap(self) -> float | None:
        """How far the makespan is above the bound, as a share of the bound."""
        verdict = self.verdict
        if verdict is None or verdict.makespan is None or not verdict.lower_bound:
            return None
        return (verdict.makespan - verdict.lower_bound) / verdict.lower_bound


class SolverSummary(NamedTuple):
    """How one solver did. The first three count its schedules, and `best` counts instances."""

    solver: str
    valid: int
    invalid: int
    missing: int
    best: int
    mean_above_best: float | None
    """Over the instances that every solver solved, so that failing never improves it."""


def results(
    pairing: Pairing, load: Callable[[str], Instance], max_findings: int | None
) -> Iterator[Result]:
    """Verify all schedules, instance by instance."""
    solvers = set(pairing.solvers.values())
    only_solver = solvers.pop() if len(solvers) == 1 else None
    for path, schedules in pairing.schedules.items():
        rows, bound = _of_instance(path, schedules, load, max_findings)
        best = min((row.makespan for row in rows if row.makespan is not None), default=None)
        for row in rows:
            is_best = best is not None and row.makespan == best
            solver = pairing.solvers[row.schedule or ""]
            yield row._replace(is_best=is_best, solver=solver, instance_bound=bound)
        for folder in pairing.missing.get(path, ()):
            problem = f"no schedule in {folder}" if folder else "no schedule"
            absent = pairing.solvers.get(folder, only_solver)
            yield Result(path, None, "missing", problem, solver=absent, instance_bound=bound)
    for schedule, why in pairing.unpaired:
        yield Result(None, schedule, "unpaired", why, solver=pairing.solvers[schedule])


def best_runs(rows: Sequence[Result]) -> dict[str, dict[str, Result]]:
    """By instance and solver, the valid schedule with the least makespan."""
    runs: dict[str, dict[str, Result]] = {}
    for row in sorted(rows, key=lambda row: row.makespan or 0):
        if row.instance and row.solver and row.verdict:
            runs.setdefault(row.instance, {}).setdefault(row.solver, row)
    return runs


def summarise(rows: Sequence[Result], solvers: Sequence[str]) -> tuple[list[SolverSummary], int]:
    """Sum up each solver. Also gives the number of instances that all of them solved."""
    runs = best_runs(rows).values()
    common = [by_solver for by_solver in runs if len(by_solver) == len(solvers)]
    summaries = []
    for solver in solvers:
        statuses = Counter(row.status for row in rows if row.solver == solver)
        best = sum(by_solver[solver].is_best for by_solver in runs if solver in by_solver)
        shares = [_above_best(by_solver, solver) for by_solver in common]
        mean = sum(shares) / len(shares) if shares else None
        counts = statuses["valid"], statuses["invalid"], statuses["missing"]
        summaries.append(SolverSummary(solver, *counts, best, mean))
    return summaries, len(common)


def _above_best(by_solver: dict[str, Result], solver: str) -> float:
    best = min(row.makespan or 0 for row in by_solver.values())
    return ((by_solver[solver].makespan or 0) - best) / max(best, 1)


def _of_instance(
    path: str, schedules: list[str], load: Callable[[str], Instance], max_findings: int | None
) -> tuple[list[Result], int | None]:
    """Verify an instance's schedules. Also gives its bound, if it can be read."""
    try:
        instance = load(path)
    except InvalidFileError as error:
        problem = f"the instance is faulty: {error}"
        return [Result(path, schedule, "invalid", problem) for schedule in schedules], None
    except ReadError as error:
        return [Result(path, schedule, "unreadable", str(error)) for schedule in schedules], None
    rows = [_of_schedule(instance, schedule, max_findings) for schedule in dict.fromkeys(schedules)]
    return rows, makespan_bound(graph_of(instance)).time


def _of_schedule(instance: Instance, schedule: str, max_findings: int | None) -> Result:
    try:
        verdict = verify(instance, schedule, max_findings=max_findings)._replace(routes=())
    except ReadError as error:
        return Result(instance.path, schedule, "unreadable", error.reason)
    status: Status = "valid" if verdict else "undecided" if verdict.undecided else "invalid"
    first = min(verdict.findings, key=errors_first, default=None)
    return Result(instance.path, schedule, status, _brief(first) if first else "", verdict)


def _brief(finding: Finding) -> str:
    place = f"line {finding.line}: " if finding.line else ""
    return f"{place}{finding.severity}[{finding.rule}]: {finding.message}"
