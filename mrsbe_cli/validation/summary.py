"""An instance's sizes, and why its IV count differs from the formula."""

from typing import NamedTuple

from mrsbe_cli.rules.facts import InstanceFacts


class Summary(NamedTuple):
    """An instance's sizes, and why its IV count differs from the formula.

    ``counted_ivs + out_of_reach + excused_start_edges + missing_edges == formula``.
    Start-to-terminal edges are `direct_edges`, and not among `counted_ivs`.
    """

    robots: int
    tasks: int
    collisions: int
    enabler_depth: int | None
    formula: int
    counted_ivs: int
    out_of_reach: int
    excused_start_edges: int
    missing_edges: int
    direct_edges: int


def summarise(facts: InstanceFacts) -> Summary:
    graph, shortfall = facts.graph, facts.shortfall
    return Summary(
        robots=graph.robots,
        tasks=graph.tasks,
        collisions=len(facts.document.collisions),
        enabler_depth=graph.enabling.depth,
        formula=shortfall.formula,
        counted_ivs=int(shortfall.present.sum()),
        out_of_reach=shortfall.formula - int(shortfall.needed.sum()),
        excused_start_edges=int(shortfall.excused.sum()),
        missing_edges=int(shortfall.missing(False).sum()),
        direct_edges=shortfall.direct,
    )
