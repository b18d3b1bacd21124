"""Rules about whether any schedule exists."""

from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from mrsbe_cli.arrays import distinct
from mrsbe_cli.files.keywords import COLLISION, EDGE
from mrsbe_cli.findings.fault import MOST_RELATED, WITHHELD, Fault, Series, each
from mrsbe_cli.findings.registry import Faults
from mrsbe_cli.model.collisions import CollisionFunction
from mrsbe_cli.rules.facts import REACH, SIZES, InstanceFacts
from mrsbe_cli.rules.registry import CheckName, rule
from mrsbe_cli.text import listing

if TYPE_CHECKING:
    from mrsbe_cli.search.obstruction import Obstruction

_WHOLE_ROW = (0, 1, 2, 3)
_STEPS_FOR_A_PROOF = 500_000


@rule(
    "no-schedule",
    "The instance has no valid schedule.",
    example="0 0 2 1   # the robots collide where they start",
    row=CheckName.COLLISIONS,
    needs=(SIZES, COLLISION),
    sees=(EDGE,),
    blocks_answers=False,
)
def no_schedule(facts: InstanceFacts) -> Faults:
    """Three reasons are found without a search: two starts collide, two terminals collide, or a
    task is boxed in. That means that whichever robot goes to the task, another robot cannot get
    out of its way. `--solvable` searches for any other reason."""
    results = _without_a_search(facts)
    if not facts.has_wrong_numbering:
        yield from results
    elif any(not isinstance(result, Series) or result.total for result in results):
        yield WITHHELD  # What is taken for a start or a terminal may be meant as another node.


def _without_a_search(facts: InstanceFacts) -> Faults:
    graph, collisions = facts.graph, facts.document.collisions
    # Each of the three involves a start or a terminal, which real collisions never name.
    if not (graph.colliding_places[1] < graph.first_task).any():
        return
    node1, robot1, node2, robot2 = graph.ordered_collisions
    at_own_depots = (node1 // 2 == robot1) & (node2 // 2 == robot2) & (robot1 != robot2)
    rows = np.flatnonzero(at_own_depots & (node1 % 2 == node2 % 2))

    def describe(at: int) -> Fault:
        kind = graph.kind(int(node1[at]))
        when = "at time 0" if kind == "start" else "for good"
        message = (
            f"no schedule exists: the {kind}s of robots {robot1[at]} and {robot2[at]} collide, "
            f"and both are held {when}"
        )
        location = collisions.location(int(graph.collision_rows(np.array(at))))
        return Fault(message, location, _WHOLE_ROW, "check this collision against your data")

    yield each(rows[~np.isin(rows, graph.collision_set.repeats()[0])], describe)
    if not facts.allows(REACH) or facts.lost_edges.any():
        yield WITHHELD
        return
    # Few files get here, so the others do not wait for these imports.
    from mrsbe_cli.search.engine import Budget, OutOfSteps
    from mrsbe_cli.search.obstruction import Places, never_done

    places = Places(graph, Budget(_STEPS_FOR_A_PROOF))
    boxed = {task: found for task in sorted(places.robots_at) if (found := places.blockers(task))}
    yield each(list(boxed), lambda task: _boxed_in(facts, task, boxed[task]))
    # A task that is never reached or enabled has its own finding.
    is_all_possible = len(places.robots_at) == graph.tasks and graph.enabling.depth is not None
    if is_all_possible and not (len(rows) or boxed or facts.has_doubtful_enablers.any()):
        with suppress(OutOfSteps):
            if obstruction := never_done(places):
                yield obstruction_fault(facts, obstruction)


def obstruction_fault(facts: InstanceFacts, obstruction: "Obstruction") -> Fault:
    """Word a proof, and place it at the first collision that it rests on."""
    claim, reasons, collision = obstruction
    message = f"no schedule exists: {claim}; {'; '.join(reasons)}"
    help = "check the collisions and enablers of this chain against your data"
    if collision is None:
        return Fault(message, facts.document.keyword_lines.get(COLLISION), (), help)
    (robot, task), (other, start) = collision
    row = next(
        row
        for row, _, node, its_robot in CollisionFunction(facts.graph).opponents(task, robot)
        if (its_robot, node) == (other, start)
    )
    return Fault(message, facts.document.collisions.location(row), _WHOLE_ROW, help)


def _boxed_in(facts: InstanceFacts, task: int, blockers: dict[int, int]) -> Fault:
    graph = facts.graph
    node1, robot1, node2, robot2 = graph.ordered_collisions
    rows = [
        np.flatnonzero(
            ((node1 == task) & (robot1 == robot) & (robot2 == other))
            | ((node2 == task) & (robot2 == robot) & (robot1 == other))
        )
        for robot, other in list(blockers.items())[:5]
    ]
    causes = graph.collision_rows(distinct(np.concatenate(rows)))
    lines = facts.document.collisions.lines.of(causes)
    why = (
        f"robot {robot} collides there with robot {other} wherever that is"
        for robot, other in sorted(blockers.items())
    )
    message = f"no schedule exists: task {task} can never be done; {listing(why, len(blockers))}"
    help = f"check the collisions on lines {listing(lines, len(lines), 8)} against your data"
    first, *related = map(facts.document.collisions.location, causes[: 1 + MOST_RELATED])
    return Fault(message, first, _WHOLE_ROW, help, related=related)


@rule(
    "undecided",
    "The search of --solvable passed its limit.",
    example="mrsbe validate --solvable large.txt",
    row=None,
)
def undecided(facts: InstanceFacts) -> Faults:
    """No schedule was found, and none was ruled out, so the exit code is 2. `--ignore` does not
    apply. The limit counts steps, so the answer is the same on every machine. MRSBE_MAX_STEPS
    raises it."""
    return ()  # Added by `validate`, which searches only once the other rules have passed.
