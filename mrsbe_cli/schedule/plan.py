"""A schedule as it was given: routes of steps, and what could not be read."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from mrsbe_cli.collect import faults_to_keep
from mrsbe_cli.findings import Fault
from mrsbe_cli.read.document import FaultLog
from mrsbe_cli.read.forms import Forms
from mrsbe_cli.read.words import BadLine, wholes

Routes = Mapping[int, Iterable[tuple[int, int]]] | Iterable[Iterable[tuple[int, int]]]


class Step(NamedTuple):
    node: int
    start: int
    line: int | None


class Route(NamedTuple):
    """None stands for a robot or a step that could not be read."""

    robot: int | None
    line: int | None
    steps: list[Step | None]


class Plan:
    def __init__(self, path: str, max_findings: int | None) -> None:
        self.path = path
        self.routes: list[Route] = []
        self.faults = FaultLog(faults_to_keep(max_findings))
        self.points_at_words = True
        """False where a line is not `node : time`, so findings point at all of it."""

    def whole(self, value: object, what: str, line: int | None) -> int | None:
        """A number given as a value, held to the same grammar as one in a text file."""
        try:
            return wholes([repr(value) if type(value) is str else str(value)], Forms(), 0)[0]
        except BadLine as bad:
            self.faults.add("syntax", Fault(f"{what}: {bad.message}", line, (), bad.help))
            return None

    def step(self, node: object, start: object, where: str, line: int | None) -> Step | None:
        label = self.whole(node, f"the node of {where}", line)
        time = self.whole(start, f"the start of {where}", line)
        return None if label is None or time is None else Step(label, time, line)


def plan_from_memory(routes: Routes, max_findings: int | None) -> Plan:
    plan = Plan("<routes>", max_findings)
    items: Iterable[tuple[int, Iterable[Any]]]
    items = routes.items() if isinstance(routes, Mapping) else enumerate(routes)
    for robot, pairs in items:
        route = Route(plan.whole(robot, "a robot", None), None, [])
        plan.routes.append(route)
        for number, pair in enumerate(pairs, 1):
            where = f"robot {robot}'s step {number}"
            try:
                node, start = pair
            except (TypeError, ValueError):
                plan.faults.add("syntax", Fault(f"{where} is not a pair (node, start time)"))
                route.steps.append(None)
            else:
                route.steps.append(plan.step(node, start, where, None))
    return plan
