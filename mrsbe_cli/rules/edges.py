"""Rules about single edges."""

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, by_kind
from mrsbe_cli.files.keywords import EDGE
from mrsbe_cli.findings.fault import (
    MOST_IN_A_SUBJECT,
    WITHHELD,
    Fault,
    FaultyRows,
    Fix,
    each,
    either,
)
from mrsbe_cli.findings.registry import Faults
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.rules.advice import BACKWARDS, CHECK_THE_LABEL, help_for_a_copy
from mrsbe_cli.rules.facts import REACH, SIZES, InstanceFacts
from mrsbe_cli.rules.lost_edges import with_larger_fact
from mrsbe_cli.rules.registry import CheckName, rule
from mrsbe_cli.text import listing


@rule(
    "edge-endpoint",
    "An edge has an end that its robot cannot have.",
    example="ROBOT: 0\n2 96 5   # node 2 is robot 1's start",
    row=CheckName.EDGES,
    needs=(SIZES, EDGE),
)
def edge_endpoint(facts: InstanceFacts) -> Faults:
    """An edge runs from its robot's start or a task to another task or its robot's terminal. It
    never enters a start, leaves a terminal, touches another robot's start or terminal, or is a
    loop. Where many edges fit another robot, the `ROBOT:` line is blamed instead."""
    graph = facts.graph
    moves, edges = graph.moves, facts.document.edges

    def is_wrong_tail(rows: Ints) -> Bools:
        robots, tails = moves.robot[rows], moves.tail[rows]
        is_foreign = (robots != tails // 2) & (robots < graph.robots)
        is_wrong: Bools = (tails < graph.first_task) & ((tails % 2 == 1) | is_foreign)
        return is_wrong

    def wrong_end(row: int) -> Fault:
        robot, (tail, _, head) = int(moves.robot[row]), edges.row(row)
        if tail == head:
            message = f"the edge is a loop at node {tail}"
            return Fault(
                message,
                edges.location(row),
                (0, 2),
                "check both ends against your data",
                kind="loop",
            )
        leaves = is_wrong_tail(np.array([row]))[0]
        verb, field, node = ("leaves", 0, tail) if leaves else ("enters", 2, head)
        whose = f"an edge of robot {robot}" if robot < graph.robots else "an edge"
        message = f"{whose} {verb} {graph.describe(node)}"
        fault = Fault(message, edges.location(row), (field,), CHECK_THE_LABEL, kind=verb)
        if node // 2 != robot:
            return fault
        help = either("if the edge runs the wrong way, swap its ends", f"if not, {CHECK_THE_LABEL}")
        note = "it may run the wrong way: a start is only ever left, and a terminal only entered"
        return fault._replace(help=help, kind=BACKWARDS, notes=(note,))

    def wrong_heading(row: int) -> Fault:
        tail, _, head = edges.row(row)
        owner = (tail if tail < graph.first_task else head) // 2
        block = facts.document.blocks[int(moves.run_of(np.array([row]))[0])]
        message = f"edges under `ROBOT: {block.robot}` use robot {owner}'s start or terminal"
        if block.line:
            message += f", first on line {edges.line(row)}"
        help = either(
            f"if they are robot {owner}'s edges, put `ROBOT: {owner}` above them",
            "if not, correct their starts and terminals",
        )
        return Fault(
            message, block.line, (-1,), help, kind="heading", related=[edges.location(row)]
        )

    yield each(facts.misfiled_edges, wrong_heading)
    rows, _, is_foreign, _, is_wrong = moves.odd
    rows = rows[is_wrong & ~is_foreign if len(facts.misfiled_edges) else is_wrong]
    tails, heads = moves.tail[rows], moves.head[rows]
    # A kind for loops, and one for each end that is a start or a terminal.
    kinds = np.where(is_wrong_tail(rows), 2 + tails % 2, heads % 2)
    kinds[tails == heads] = 4
    for same_kind_rows in by_kind(rows, kinds):
        yield each(same_kind_rows, wrong_end, rows=FaultyRows(EDGE, same_kind_rows))


@rule(
    "duplicate-edge",
    "An IV serves two edges, or one robot has two edges for the same move.",
    example="11 96 5\n11 96 6",
    row=CheckName.EDGES,
    needs=(SIZES, EDGE),
)
def duplicate_edge(facts: InstanceFacts) -> Faults:
    """An IV stands for one move of one robot, and a move has one IV. Otherwise g and the travel
    time have two answers."""
    if EDGE in facts.document.repeated:
        yield WITHHELD
        return
    moves, edges = facts.graph.moves, facts.document.edges
    shared, first_use = facts.shared_ivs
    if len(facts.undeclared_iv_edges) or moves.has_dangling_ends:
        yield WITHHELD

    def shared_iv(at: int) -> Fault:
        row, first = shared[at], first_use[at]
        message = f"IV {edges.row(row)[1]} already serves the edge on line {edges.line(first)}"
        help = "check both lines against your data, and correct the wrong IV"
        if is_spare[at]:
            help = "delete this line"
        elif edges.row(row) == edges.row(first):
            help = help_for_a_copy("edge")
        return Fault(
            message,
            edges.location(row),
            (1,),
            help,
            kind="iv",
            related=[edges.location(first)],
        )

    if len(shared):
        # With an IV left over or another edge at fault, a copy may stand where a lost edge should.
        are_only_copies = facts.owners_are_known and not facts.lost_edges.any()
        is_spare = facts.is_edge_copy & (are_only_copies and not len(facts.unused_ivs))
        fix = Fix(is_spare, delete=edges.lines.of(shared[is_spare]))
        yield each(range(len(shared)), shared_iv, fix, FaultyRows(EDGE, shared))
    if not facts.owners_are_known:
        yield WITHHELD
        return
    later, earlier = moves.repeated

    def same_move(at: int) -> Fault:
        tail, _, head = edges.row(later[at])
        message = (
            f"robot {moves.robot[later[at]]} already has an edge from {tail} to {head}, "
            f"on line {edges.line(earlier[at])}"
        )
        help = either(
            "if one of the two has a wrong end, correct it",
            "if one stands under the wrong robot, move it",
        )
        return Fault(
            message, edges.location(later[at]), (0, 2), help, related=[edges.location(earlier[at])]
        )

    with_own_iv = np.flatnonzero(moves.iv[later] != moves.iv[earlier])
    yield each(with_own_iv, same_move, rows=FaultyRows(EDGE, later[with_own_iv]))


@rule(
    "unused-iv",
    "An IV belongs to no edge.",
    example="IV 370 40   # no edge names 370",
    blocks_answers=False,
    row=CheckName.EDGES,
    needs=(SIZES, EDGE),
)
def unused_iv(facts: InstanceFacts) -> Faults:
    """An IV gets its robot and its end points from an edge. Without one it means nothing."""
    graph = facts.graph
    document, moves = facts.document, graph.moves
    if EDGE in document.incomplete or facts.iv_is_used.all():
        return
    rows = facts.unused_ivs
    labels = document.ivs.columns[0][rows].astype(np.uint64)

    # Each edge with a wrong or unreadable IV leaves one IV over.
    explained = 0
    for broken in document.broken[EDGE]:
        named = np.isin(labels, np.array(list(broken.numbers), np.uint64))
        rows, labels = rows[~named], labels[~named]
        explained += not named.any() and len(broken.words) > 1
    wrong = moves.iv[facts.undeclared_iv_edges]
    in_gap = (wrong >= graph.vertices) & (wrong < graph.vertices + len(document.ivs))
    explained += int(np.count_nonzero(~in_gap))
    explained += int(np.count_nonzero(~facts.is_edge_copy))
    if len(rows) <= explained:
        if len(rows):
            yield WITHHELD
        return
    is_told = (
        RuleName.IV_COUNT not in facts.ignored
        and not facts.full_reach
        and facts.allows(REACH)
        and facts.robots_that_lack_edges
    )
    keep = "keep the IV lines, and correct the edges as `iv-count` says"
    if len(rows) > 2:
        help = either(
            "if their edge lines were lost, restore them: `tail IV head`",
            "if the moves were removed on purpose, delete these IVs too",
        )
        message = f"{len(rows):,} IVs belong to no edge: {listing(labels, len(labels))}"
        fault = Fault(
            message,
            document.ivs.location(rows[0]),
            (1,),
            keep if is_told else help,
            rows=len(rows),
            subject=tuple(labels[:MOST_IN_A_SUBJECT].tolist()),
        )
        yield with_larger_fact(facts, fault)
    else:
        for row, label in zip(rows, labels, strict=True):
            help = either(
                f"if its edge line was lost, restore it: `tail {label} head`",
                "if the move was removed on purpose, delete this line too",
            )
            message = f"IV {label} belongs to no edge"
            yield Fault(message, document.ivs.location(row), (1,), keep if is_told else help)
