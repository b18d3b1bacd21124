"""Rules about the node section."""

import numpy as np

from mrsbe_cli.arrays import repeats
from mrsbe_cli.findings import Fault, Series, each
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.model.sizes import header_fits_v_lines
from mrsbe_cli.read.keywords import NODE, VERTICES
from mrsbe_cli.read.table import Table
from mrsbe_cli.rules.registry import Faults, rule
from mrsbe_cli.text import count, listing, span


@rule(
    "vertex-count",
    "VERTICES is not the number of V nodes, or is below 2M.",
    example="VERTICES: 25   # above 24 V lines",
)
def vertex_count(graph: Graph) -> Faults:
    """VERTICES is 2M+N: a start and a terminal for each of M robots, and N tasks. The node
    section has one V line for each."""
    document = graph.document
    stated, line = document.vertices, document.keyword_lines.get(VERTICES)
    if stated is None:
        return
    if NODE not in document.partial and not header_fits_v_lines(document):
        declared = len(document.v_nodes)
        message = f"VERTICES is {stated}, but the file declares {count(declared, 'V node')}"
        absent = np.flatnonzero(graph.v_rows < 0)
        help = f"write `VERTICES: {declared}`"
        if stated == graph.vertices and len(absent):
            help = f"add the V line of node {listing(absent, len(absent))}"
        elif stated == graph.vertices:
            help = f"delete the V lines outside {span(0, stated - 1)}, or renumber the IVs"
        yield Fault(message, line, (-1,), help)
    elif stated < 2 * (robots := max(document.robots or 0, graph.robots)):
        message = f"VERTICES is {stated}, but starts and terminals for ROBOTS: {robots} need "
        yield Fault(f"{message}{2 * robots}", line, (-1,), "correct ROBOTS or VERTICES")


@rule(
    "node-order",
    "A V node follows an IV node.",
    example="IV 24 1\nV 23 6 4 4000",
    blocks_answers=False,
)
def node_order(graph: Graph) -> Faults:
    """The node section lists all V nodes first, then all IV nodes. Within each kind any order
    will do."""
    v_nodes, ivs = graph.document.v_nodes, graph.document.ivs
    ivs_above = v_nodes.columns[2]
    late = np.flatnonzero(ivs_above)
    if not len(late) or NODE in graph.document.repeated:
        return
    early_ivs = int(ivs_above[-1])
    if early_ivs < len(late):
        message = f"IV {ivs.row(0)[0]} stands above {count(len(late), 'V node')}"
        yield Fault(message, ivs.line(0), help="move the IV lines below the last V line")
    else:
        more = f", as do {len(late) - 1:,} more" if len(late) > 1 else ""
        message = f"V node {v_nodes.row(late[0])[0]} follows an IV node{more}"
        yield Fault(message, v_nodes.line(late[0]), help=f"move it above line {ivs.line(0)}")


@rule(
    "label-range",
    "A V label is outside 0 to 2M+N-1, or the smallest IV label is not 2M+N.",
    example="V 99 6 4 4000   # with VERTICES: 24",
)
def label_range(graph: Graph) -> Faults:
    """V nodes take the labels 0 to 2M+N-1, and IV labels start at 2M+N. Above that, IV labels
    may have gaps and come in any order."""
    document, vertices = graph.document, graph.vertices
    if NODE in document.muddled or not vertices:
        return

    def outside(row: int) -> Fault:
        free = np.flatnonzero(graph.v_rows < 0)
        help = f"no V line has the label {listing(free, len(free))}" if len(free) else "delete it"
        message = f"V label {document.v_nodes.row(row)[0]} is outside {span(0, vertices - 1)}"
        return Fault(message, document.v_nodes.line(row), (1,), help)

    if NODE not in document.partial or vertices == document.vertices:
        yield each(np.flatnonzero(document.v_nodes.columns[0] >= vertices), outside)
    labels = document.ivs.columns[0]
    if not len(labels) or (smallest := int(labels.min())) == vertices:
        return
    may_be_lost = NODE in document.partial or any(
        vertices in broken.numbers or broken.line < document.ivs.line(0)
        for broken in document.broken[NODE]
    )
    if smallest < vertices or not may_be_lost:
        message = f"the smallest IV label is {smallest}, but must be 2M+N = {vertices}"
        help = f"labels below {vertices} belong to V nodes, and IV {vertices} comes first"
        yield Fault(message, document.ivs.line(int(labels.argmin())), (1,), help)


@rule("duplicate-node", "A label is declared twice.", example="IV 31 1782\nIV 31 40")
def duplicate_node(graph: Graph) -> Faults:
    """Each label stands on one line of the node section, even if both lines would agree."""
    document = graph.document
    if NODE in document.repeated:
        return
    if not graph.v_index.unique:
        yield _declared_twice(document.v_nodes)
    if not graph.iv_index.unique:
        yield _declared_twice(document.ivs)


def _declared_twice(table: Table) -> Series:
    later, first = repeats(table.columns[0])

    def describe(at: int) -> Fault:
        label = table.row(later[at])[0]
        message = f"node {label} is declared twice, first on line {table.line(first[at])}"
        help = "delete one of the lines, or correct its label"
        return Fault(message, table.line(later[at]), (1,), help)

    return each(range(len(later)), describe)
