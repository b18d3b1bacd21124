"""Rules about the node section."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, repeats
from mrsbe_cli.files.keywords import NODE, VERTICES
from mrsbe_cli.findings.fault import WITHHELD, Fault, FaultyRows, Fix, Series, each, either
from mrsbe_cli.findings.registry import Faults
from mrsbe_cli.parse.document_data import header_fits_v_lines, lost_iv_lines
from mrsbe_cli.parse.row_store import RowStore
from mrsbe_cli.rules.advice import CHECK_THE_LABEL, absent_nodes, help_for_a_copy, with_gap_advice
from mrsbe_cli.rules.facts import REACH, SIZES, InstanceFacts
from mrsbe_cli.rules.registry import CheckName, rule
from mrsbe_cli.text import count, span


@rule(
    "vertex-count",
    "VERTICES is not the number of V nodes, or is below 2M.",
    example="VERTICES: 25   # above 24 V lines",
    row=CheckName.VERTEX_COUNT,
    sees=(SIZES, NODE),
)
def vertex_count(facts: InstanceFacts) -> Faults:
    """VERTICES is 2M+N: a start and a terminal for each of M robots, and N tasks. The node
    section has one V line for each."""
    graph = facts.graph
    document = facts.document
    stated, line = document.vertices, document.keyword_lines.get(VERTICES)
    if stated is None:
        yield WITHHELD
        return
    if NODE not in document.incomplete and not header_fits_v_lines(document):
        declared = len(document.v_nodes)
        message = f"VERTICES is {stated}, but the file declares {count(declared, 'V node')}"
        absent = np.flatnonzero(graph.v_rows < 0)
        is_confirmed = len(document.ivs) and document.ivs.columns[0].min() == graph.vertices
        has_every_label = (
            not len(absent) and document.v_nodes.columns[0].max(initial=0) < graph.vertices
        )
        fault, fix = Fault(message, line, (-1,)), None
        if stated == graph.vertices and len(absent):
            fault = with_gap_advice(fault, absent_nodes(facts), _these_nodes(facts))
        elif stated == graph.vertices:
            fault = fault.with_note("the IV labels agree with VERTICES")
            fault = fault._replace(help="check the V lines against your data")
        elif line and is_confirmed and has_every_label and graph.tasks >= 0:
            fault = fault._replace(help=f"write `VERTICES: {graph.vertices}`")
            fix = Fix(True, set_numbers={line: {0: graph.vertices}})
        else:
            help = either(
                "if the V lines are right, correct VERTICES", "if not, export the file again"
            )
            fault = fault._replace(help=help)
        yield Series(1, [fault], fix)
    elif stated < 2 * (robots := max(document.robots or 0, graph.robots)):
        message = f"VERTICES is {stated}, but starts and terminals for ROBOTS: {robots} need "
        yield Fault(f"{message}{2 * robots}", line, (-1,), "correct ROBOTS or VERTICES")
    elif (graph.v_rows < 0).any():
        yield WITHHELD


@rule(
    "node-order",
    "A V node follows an IV node.",
    example="IV 24 1\nV 23 6 4 4000",
    blocks_answers=False,
    row=CheckName.NODE_ORDER,
    sees=(NODE,),
)
def node_order(facts: InstanceFacts) -> Faults:
    """The node section lists all V nodes first, then all IV nodes. Within each kind any order
    will do."""
    v_nodes, ivs = facts.document.v_nodes, facts.document.ivs
    ivs_above = v_nodes.columns[2]
    late = np.flatnonzero(ivs_above)
    if not len(late):
        return
    if NODE in facts.document.repeated:
        yield WITHHELD
        return
    early_ivs = int(ivs_above[-1])
    if early_ivs < len(late):
        message = f"IV {ivs.row(0)[0]} stands above {count(len(late), 'V node')}"
        fault = Fault(message, ivs.location(0), help="move the IV lines below the last V line")
        moves = {v_nodes.line(late[-1]) + 1: ivs.lines.of(np.arange(early_ivs)).tolist()}
    else:
        more = f", as do {len(late) - 1:,} more" if len(late) > 1 else ""
        message = f"V node {v_nodes.row(late[0])[0]} follows an IV node{more}"
        fault = Fault(message, v_nodes.location(late[0]), help=f"move it above line {ivs.line(0)}")
        moves = {ivs.line(0): v_nodes.lines.of(late).tolist()}
    # A label on the wrong side of 2M+N may mean that the word V or IV is the typo.
    is_clear = v_nodes.columns[0].max() < facts.graph.vertices <= ivs.columns[0].min()
    yield Series(1, [fault], Fix(True, move_above=moves) if is_clear else None)


@rule(
    "label-range",
    "A V label is outside 0 to 2M+N-1, or the smallest IV label is not 2M+N.",
    example="V 99 6 4 4000   # with VERTICES: 24",
    row=CheckName.LABEL_RANGE,
    needs=(NODE,),
)
def label_range(facts: InstanceFacts) -> Faults:
    """V nodes take the labels 0 to 2M+N-1, and IV labels start at 2M+N. Above that, IV labels
    may have gaps and come in any order."""
    graph = facts.graph
    document, vertices = facts.document, graph.vertices
    if not vertices:
        yield WITHHELD
        return
    has_gap = bool((graph.v_rows < 0).any())

    def outside(row: int) -> Fault:
        label = document.v_nodes.row(row)[0]
        message = f"V label {label} is outside {span(0, vertices - 1)}"
        fault = Fault(message, document.v_nodes.location(row), (1,), CHECK_THE_LABEL)
        if not has_gap:
            fault = fault.with_note("every label in that range has its V line")
        elif _is_named_by_an_edge(facts, label):
            fault = with_gap_advice(fault, absent_nodes(facts), _these_nodes(facts))
        else:
            fault = fault.with_note(absent_nodes(facts))
        return _with_other_kind(facts, fault, label)

    if NODE not in document.incomplete or vertices == document.vertices:
        rows = np.flatnonzero(document.v_nodes.columns[0] >= vertices)
        yield each(rows, outside, rows=FaultyRows(NODE, rows))
    labels = document.ivs.columns[0]
    if not len(labels) or (smallest := int(labels.min())) == vertices:
        return
    may_be_lost = NODE in document.incomplete or any(
        vertices in broken.numbers or broken.line < document.ivs.line(0)
        for broken in lost_iv_lines(document)
    )
    if smallest < vertices or not may_be_lost:
        message = f"the smallest IV label is {smallest}, but must be 2M+N = {vertices}"
        fault = Fault(message, document.ivs.location(int(labels.argmin())), (1,), CHECK_THE_LABEL)
        if smallest > vertices and has_gap:
            fault = with_gap_advice(fault, absent_nodes(facts), _these_nodes(facts))
        elif smallest > vertices:
            help = either(
                "if lines are missing below this label, restore them",
                f"if not, number the IVs from {vertices}, in the edges too",
            )
            fault = fault._replace(help=help)
        yield _with_other_kind(facts, fault, smallest)


def _these_nodes(facts: InstanceFacts) -> str:
    return "these nodes" if np.count_nonzero(facts.graph.v_rows < 0) > 1 else "this node"


def _is_named_by_an_edge(facts: InstanceFacts, label: int) -> bool:
    """Whether a label out of range is in use, so that it is no typo of its V line alone."""
    tails, _, heads = facts.graph.data.edges
    return bool((tails == label).any() or (heads == label).any())


def _with_other_kind(facts: InstanceFacts, fault: Fault, label: int) -> Fault:
    """Add to a label's fault that it has a V line and an IV line, if it has."""
    if label not in facts.labels_of_both_kinds:
        return fault
    document, graph = facts.document, facts.graph
    return fault._replace(
        message=f"label {label} is both a V node and an IV; {fault.message}",
        related=[
            document.v_nodes.location(graph.v_index.row_of(label)),
            document.ivs.location(graph.iv_index.row_of(label)),
        ],
    )


@rule(
    "duplicate-node",
    "A label is declared twice.",
    example="IV 31 1782\nIV 31 40",
    row=CheckName.REFERENCES,
    sees=(NODE,),
)
def duplicate_node(facts: InstanceFacts) -> Faults:
    """Each label stands on one line of the node section, even if both lines would agree."""
    graph = facts.graph
    document = facts.document
    if NODE in document.repeated:
        yield WITHHELD
        return
    if len(facts.labels_of_both_kinds):
        yield WITHHELD  # `label-range` says so.
    parts = []
    if not graph.v_index.unique:
        is_none_lost = bool((graph.v_rows >= 0).all())
        parts.append(_declared_twice(facts, document.v_nodes, graph.data.v_nodes, is_none_lost, 0))
    if not graph.iv_index.unique:
        # Where two moves share a label, its second line is the time of one of them.
        is_none_lost = not len(facts.undeclared_iv_edges) and bool(facts.is_edge_copy.all())
        # Copies of a line that is itself wrong, such as `IV 0 0`, may stand for lost ones too.
        is_none_lost &= int(document.ivs.columns[0].min()) >= graph.vertices
        rows_above = len(document.v_nodes)
        parts.append(_declared_twice(facts, document.ivs, graph.data.ivs, is_none_lost, rows_above))
    if parts:
        faults, *columns = zip(*parts, strict=True)
        rows, is_spare, spare_lines = map(np.concatenate, columns)
        fix = Fix(is_spare, delete=spare_lines)
        yield Series(len(rows), chain(*faults), fix, FaultyRows(NODE, rows))


class _Repeats(NamedTuple):
    """The V lines, or the IV lines, that repeat a label."""

    faults: Iterator[Fault]
    rows: Ints
    """Their numbers within the section."""
    is_spare: Bools
    spare_lines: Ints


def _is_nothing_left_over(facts: InstanceFacts) -> bool:
    """Whether no row names a node that is not there, and no robot lacks a move."""
    if not facts.is_whole(REACH) or not facts.is_whole(NODE):
        return False
    graph = facts.graph
    tasks, _, enablers = graph.data.enablers
    highest_in_enablers = max(int(tasks.max(initial=0)), int(enablers.max(initial=0)))
    dangles = graph.moves.has_dangling_ends or graph.sound_collisions is not None
    return not dangles and highest_in_enablers < graph.vertices and not facts.robots_that_lack_edges


def _declared_twice(
    facts: InstanceFacts,
    table: RowStore,
    columns: Sequence[Ints],
    is_none_lost: bool,
    rows_above: int,
) -> _Repeats:
    later, first = repeats(table.columns[0])
    # Where a node is missing, a copy may have taken its place.
    is_copy = np.logical_and.reduce([c[later] == c[first] for c in columns])
    is_spare = is_copy & is_none_lost

    def describe(at: int) -> Fault:
        label = table.row(later[at])[0]
        message = f"node {label} is declared twice, first on line {table.line(first[at])}"
        help, notes = "check both lines against your data, and correct the wrong label", []
        if is_copy[at]:
            help = "delete this line" if is_none_lost else help_for_a_copy("node")
        elif is_none_lost and _is_nothing_left_over(facts):
            notes.append("no label is missing, so these are two versions of one line")
            help = "keep the right one, and delete the other"
        elif table is facts.document.v_nodes and not is_none_lost:
            notes.append(absent_nodes(facts))
        return Fault(
            message,
            table.location(later[at]),
            (1,),
            help,
            notes=tuple(notes),
            related=[table.location(first[at])],
        )

    faults = map(describe, range(len(later)))
    return _Repeats(faults, rows_above + later, is_spare, table.lines.of(later[is_spare]))
