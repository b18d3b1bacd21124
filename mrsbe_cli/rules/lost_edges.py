"""What the rules count to tell edges that were lost from a reach that is small on purpose."""

import numpy as np

from mrsbe_cli.arrays import Bools
from mrsbe_cli.rules.facts import InstanceFacts


def may_have_lost_tasks(facts: InstanceFacts) -> Bools:
    """By robot, whether another finding shows that its reach may be larger than its edges say."""
    graph, moves = facts.graph, facts.graph.moves
    may_have_lost = np.zeros(graph.robots, bool)
    if "unused-iv" not in facts.ignored:
        # One more task needs an edge to and from each of the others, and one to the terminal.
        may_have_lost |= len(facts.unused_ivs) > 2 * moves.reach_sizes
    if "unreachable-task" not in facts.ignored and not is_reached(facts).all():
        may_have_lost |= moves.edge_counts == 0
    return may_have_lost


def is_reached(facts: InstanceFacts) -> Bools:
    """By label, whether some robot can be on a V node. One without a V line is not asked about."""
    graph = facts.graph
    reached: Bools = graph.v_rows < 0
    reached[: graph.first_task] = True
    reached[graph.moves.reach[1]] = True
    return reached
