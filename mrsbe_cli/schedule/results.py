"""Many schedules at once, as the rows of one table."""

from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

from mrsbe_cli.errors import InvalidFileError, ReadError
from mrsbe_cli.findings.finding import Finding, errors_first
from mrsbe_cli.instance.instance import Instance
from mrsbe_cli.schedule.pairing import Pairing
from mrsbe_cli.schedule.verifier import Verdict, verify

Status = Literal["valid", "invalid", "undecided", "unreadable", "missing", "unpaired"]


class Result(NamedTuple):
    instance: str | None
    schedule: str | None
    status: Status
    problem: str = ""
    verdict: Verdict | None = None
    is_best: bool = False

    @property
    def gap(self) -> float | None:
        """How far the makespan is above the bound, as a share of the bound."""
        verdict = self.verdict
        if verdict is None or verdict.makespan is None or not verdict.lower_bound:
            return None
        return (verdict.makespan - verdict.lower_bound) / verdict.lower_bound


def results(
    pairing: Pairing, load: Callable[[str], Instance], max_findings: int | None
) -> Iterator[Result]:
    for path, schedules in pairing.schedules.items():
        rows = _of_instance(path, schedules, load, max_findings) if schedules else []
        best = min((r.verdict.makespan or 0 for r in rows if r.verdict), default=None)
        for row in rows:
            yield row._replace(is_best=row.verdict.makespan == best) if row.verdict else row
        for folder in pairing.missing.get(path, ()):
            yield Result(
                path, None, "missing", f"no schedule in {folder}" if folder else "no schedule"
            )
    for schedule, why in pairing.unpaired:
        yield Result(None, schedule, "unpaired", why)


def _of_instance(
    path: str, schedules: list[str], load: Callable[[str], Instance], max_findings: int | None
) -> list[Result]:
    try:
        instance = load(path)
    except InvalidFileError as error:
        return [Result(path, s, "invalid", f"the instance is faulty: {error}") for s in schedules]
    except ReadError as error:
        return [Result(path, schedule, "unreadable", str(error)) for schedule in schedules]
    return [_of_schedule(instance, schedule, max_findings) for schedule in dict.fromkeys(schedules)]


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
