"""`validate --solvable`: looks for a schedule, and has the verifier confirm it."""

from collections.abc import Collection

import numpy as np

from mrsbe_cli.errors import MrsbeError
from mrsbe_cli.files.keywords import COLLISION
from mrsbe_cli.files.source import Progress
from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.rules import RULES
from mrsbe_cli.rules.checker import CheckResult
from mrsbe_cli.rules.facts import InstanceFacts
from mrsbe_cli.rules.solvable import obstruction_fault
from mrsbe_cli.schedule.plan import Timed
from mrsbe_cli.schedule.verifier import confirm
from mrsbe_cli.search.engine import RAISE_LIMIT, Budget, OutOfSteps
from mrsbe_cli.search.existence import Impossible, find_schedule
from mrsbe_cli.search.obstruction import Obstruction
from mrsbe_cli.text import task_listing

_PROOFS = (RuleName.NO_SCHEDULE, RuleName.NEVER_ENABLED, RuleName.UNREACHABLE_TASK)


def decide(
    results: CheckResult, ignored: Collection[str], progress: Progress | None
) -> tuple[bool | None, Timed | None]:
    """Decide whether a schedule exists, and give one. What is to report joins the findings."""
    facts, found = results.facts, results.found

    def report(rule: str, fault: Fault) -> None:
        if rule == RuleName.UNDECIDED or rule not in ignored:
            found.add(RULES[rule], [fault])

    if not results.is_trusted:
        if not found.errors:
            message = "undecided: an ignored error leaves in doubt what the file means"
            report(RuleName.UNDECIDED, Fault(message, help="correct that error first"))
        return None, None
    if any(r in found.by_rule or (r in ignored and facts.breaks(RULES[r])) for r in _PROOFS):
        return False, None
    if found.errors:
        return None, None
    budget = Budget(progress=progress)
    try:
        result = find_schedule(facts.graph, budget)
    except OutOfSteps:
        message = f"undecided whether a schedule exists: {budget.excuse}"
        report(RuleName.UNDECIDED, Fault(message, help=RAISE_LIMIT))
        return None, None
    if isinstance(result, Obstruction):
        report(RuleName.NO_SCHEDULE, obstruction_fault(facts, result))
        return False, None
    if isinstance(result, Impossible):
        report(RuleName.NO_SCHEDULE, _no_schedule(facts, result.never_done))
        return False, None
    if (witness := confirm(facts.graph, *result)) is None:
        raise MrsbeError(f"{facts.graph.path}: the schedule found is not valid; this is a bug")
    return True, witness


def _no_schedule(facts: InstanceFacts, never_done: list[int] | None) -> Fault:
    document = facts.document
    line = document.keyword_lines.get(COLLISION)
    help = "check the enablers, and the collisions at starts and terminals"
    why = "in no order of steps are all tasks done and all robots at their terminals"
    if never_done:
        why = f"in no order of steps can a robot do {task_listing(never_done, 20)}"
        line = _first_collision_at(facts.graph, never_done[0]) or line
        help = f"check the collisions and the enablers of task {never_done[0]}"
    return Fault(f"no schedule exists: {why}", line, (), help)


def _first_collision_at(graph: Graph, task: int) -> int | None:
    node1, _, node2, _ = graph.data.collisions
    rows = np.flatnonzero((node1 == task) | (node2 == task))
    return graph.lines.collisions[rows[0]] if graph.lines and len(rows) else None
