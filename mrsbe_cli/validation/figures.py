"""An instance's summary, and the figures that each row of the table of checks shows."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mrsbe_cli.rules.facts import InstanceFacts
from mrsbe_cli.text import count, span

_FORMULA = "2*C(N,2)*M + 2MN"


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


def vertex_count(facts: InstanceFacts) -> Iterator[str]:
    graph = facts.graph
    sizes = f"{count(graph.robots, 'robot')} and {count(graph.tasks, 'task')}"
    yield f"{graph.vertices:,} V nodes: 2M + N, for {sizes}"


def node_order(facts: InstanceFacts) -> Iterator[str]:
    yield "all V nodes stand before the IVs" if len(facts.document.ivs) else "there is no IV"


def label_ranges(facts: InstanceFacts) -> Iterator[str]:
    data = facts.graph.data
    kinds = (("V", data.v_nodes.label), ("IV", data.ivs.label))
    yield ", ".join(
        f"{kind} {span(int(labels.min()), int(labels.max()))}"
        for kind, labels in kinds
        if len(labels)
    )


def iv_count(facts: InstanceFacts) -> Iterator[str]:
    """Put the number of IV lines beside the formula, and account for every difference."""
    summary, ivs = summarise(facts), len(facts.document.ivs)
    differences = (
        (-summary.out_of_reach, "for tasks out of a robot's reach"),
        (-summary.excused_start_edges, "for start edges to tasks that cannot be first"),
        (-summary.missing_edges, "for missing edges"),
        (summary.direct_edges, "for moves from a start straight to its terminal"),
        (len(facts.unused_ivs), "for IVs on no edge"),
        (max(facts.surplus_iv_lines, 0), "for IVs that are repeated, or on a faulty edge"),
        (min(facts.surplus_iv_lines, 0), "for edges that share an IV"),
    )
    reasons = [
        f"{'plus' if number > 0 else 'minus'} {abs(number):,} {reason}"
        for number, reason in differences
        if number
    ]
    if reasons:
        yield f"{ivs:,}, where {_FORMULA} gives {summary.formula:,}"
        yield from reasons
    else:
        yield f"{ivs:,}, as {_FORMULA} gives"


def collision_order(facts: InstanceFacts) -> Iterator[str]:
    rows = len(facts.document.collisions)
    where = f"all {rows:,} rows" if rows > 1 else "the one row"
    yield f"the lower robot comes first in {where}" if rows else "no collision is listed"


def layout(facts: InstanceFacts) -> Iterator[str]:
    start_ends = count(len(facts.document.start_ends), "start-end row")
    yield f"{facts.document.line_count:,} lines: header, 5 sections, {start_ends}"


def references(facts: InstanceFacts) -> Iterator[str]:
    nodes = len(facts.document.v_nodes) + len(facts.document.ivs)
    robots = f" and {count(facts.document.robots, 'robot')}" if facts.document.robots else ""
    yield f"rows name only the {nodes:,} nodes{robots} declared"


def edges(facts: InstanceFacts) -> Iterator[str]:
    yield f"{len(facts.document.edges):,}, each with its own IV"
    yield "they reach every task"


def collisions(facts: InstanceFacts) -> Iterator[str]:
    rows = len(facts.document.collisions)
    yield f"{rows:,}, none repeated or out of its robots' reach" if rows else "none is listed"


def collision_rows(facts: InstanceFacts) -> Iterator[str]:
    yield count(len(facts.document.collisions), "row")


def enablers(facts: InstanceFacts) -> Iterator[str]:
    graph = facts.graph
    waiting = graph.tasks - int(np.count_nonzero(graph.enabling.is_free))
    if not waiting:
        yield "no task needs one"
        return
    tasks = f"{waiting:,} of {graph.tasks:,} tasks {'has' if waiting == 1 else 'have'}"
    if waiting == graph.tasks > 1:
        tasks = f"all {waiting:,} tasks have"
    yield f"{tasks} some"
    yield f"depth {graph.enabling.depth:,}"


def other_robots(facts: InstanceFacts) -> str | None:
    robots = count(facts.graph.robots, "robot")
    return facts.rule_against_robots and f"checked for {robots}, which is not what ROBOTS says"


def undeclared_depots(facts: InstanceFacts) -> str | None:
    return "an ignored start-end row names no V node" if facts.rules_against_depots else None
