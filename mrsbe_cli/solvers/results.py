"""Many schedules at once, as the rows of one table."""

from collections.abc import Callable, Iterator
from functools import partial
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
