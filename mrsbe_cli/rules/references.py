"""Rules about the labels that rows name."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, by_kind, distinct
from mrsbe_cli.files.keywords import COLLISION, EDGE, ENABLER, NODE, SECTIONS
from mrsbe_cli.findings.fault import WITHHELD, Fault, FaultyRows, Location, Series, each, either
from mrsbe_cli.findings.registry import Faults
from mrsbe_cli.parse.document_data import lost_iv_lines
from mrsbe_cli.parse.row_store import RowStore
from mrsbe_cli.rules.advice import CHECK_THE_LABEL
from mrsbe_cli.rules.facts import SIZES, InstanceFacts
from mrsbe_cli.rules.registry import CheckName, rule
from mrsbe_cli.text import span

# A label that is wrong in more places than this has one cause, so it gets one finding.
_MOST_USES_BLAMED = 3
_AN_ENABLER = "an enabler"


class _BadReferences(NamedTuple):
    """Labels that do not fit their role, and where each stands as (location, field)."""

    section: str
    role: str
    labels: Ints
    indices: Ints
    locate: Callable[[int], tuple[Location, int]]

    def where(self, mask: Bools) -> "_BadReferences":
        return self._replace(labels=self.labels[mask], indices=self.indices[mask])

    def fault(self, at: int, message: str, advice: Fault) -> Fault:
        location, field = self.locate(int(self.indices[at]))
        return advice._replace(message=message, location=location, fields=(field,), kind=self.role)


def _cell(table: RowStore, field: int, row: int) -> tuple[Location, int]:
    return table.location(row), field


def _not_v_nodes(facts: InstanceFacts) -> Iterator[_BadReferences]:
    graph = facts.graph
    document = facts.document
    rows = document.enabler_rows

    def enabler_place(index: int) -> tuple[Location, int]:
        row = int(np.searchsorted(rows.columns[1], index, "right"))
        return rows.location(row), index + 1 - (rows.row(row - 1)[1] if row else 0)

    uses: list[tuple[str, str, Ints, Callable[[int], tuple[Location, int]]]] = [
        (section, role, table.columns[field], partial(_cell, table, field))
        for section, role, table, field in (
            (EDGE, "an edge's tail", document.edges, 0),
            (EDGE, "an edge's head", document.edges, 2),
            (COLLISION, "a collision's node", document.collisions, 0),
            (COLLISION, "a collision's node", document.collisions, 2),
            (ENABLER, "an enabler row's task", rows, 0),
        )
    ]
    uses.append((ENABLER, _AN_ENABLER, document.enablers, enabler_place))
    for section, role, labels, place in uses:
        if section not in document.mixed_up and labels.max(initial=0) >= graph.vertices:
            indices = np.flatnonzero(labels >= graph.vertices)
            references = _BadReferences(section, role, labels[indices], indices, place)
            # A V node with a label out of range is blamed where it is declared.
            yield references.where(graph.v_index.find(references.labels) < 0)


def _not_ivs(facts: InstanceFacts) -> _BadReferences:
    """Find the edges whose middle is not a declared IV."""
    edges = facts.document.edges
    rows = facts.undeclared_iv_edges[: 0 if EDGE in facts.document.mixed_up else None]
    return _BadReferences(
        EDGE, "an edge's middle", edges.columns[1][rows], rows, partial(_cell, edges, 1)
    )


def _faulty_rows(facts: InstanceFacts, groups: Sequence[_BadReferences]) -> FaultyRows:
    """Give the rows of some bad references, which are all in one section."""
    enablers = facts.graph.data.enablers
    rows = [
        enablers.row_of_each[group.indices] if group.role == _AN_ENABLER else group.indices
        for group in groups
    ]
    return FaultyRows(groups[0].section, distinct(np.concatenate(rows)))


def _advice_on_v_nodes(facts: InstanceFacts) -> Fault:
    """Give the note and the help for a label past the V nodes, as a fault to complete."""
    note = f"the V nodes are {span(0, facts.graph.vertices - 1)}"
    return Fault("", help=CHECK_THE_LABEL, notes=(note,))


def _advice_on_ivs(facts: InstanceFacts, undeclared: int) -> Fault:
    """Give the notes and the help for edges whose IV has no line, as a fault to complete."""
    unused = np.flatnonzero(~facts.iv_is_used)
    if not len(unused):
        advice = Fault(
            "", help="restore the line `IV label time` of each such edge", keeps_help=True
        )
        return advice.with_note("every IV line has an edge already")
    restore = "if its line `IV label time` is missing, restore it"
    if len(unused) == undeclared == 1:
        spare = facts.document.ivs.row(unused[0])[0]
        help = either(f"if IV {spare} was meant, write that", restore)
        return Fault("", help=help).with_note(f"no edge uses IV {spare}")
    return Fault("", help=either("if the label is mistyped, correct it", restore))


def _lost_declarations(facts: InstanceFacts, labels: Ints) -> Bools:
    """Which undeclared IVs are explained by node lines that have findings already."""
    graph = facts.graph
    document = facts.document
    if NODE in document.incomplete:
        return np.ones(len(labels), bool)
    declared, broken = document.ivs.columns[0], lost_iv_lines(document)
    named = np.array([number for line in broken for number in line.numbers], np.uint64)
    lost = sum(max(1, len(line.words) // 3) for line in broken)
    lost += int(np.count_nonzero(declared < graph.vertices))
    if not graph.iv_index.unique:
        lost += len(declared) - len(distinct(declared))
    in_gap = labels < graph.vertices + len(declared) + len(broken)
    explained: Bools = np.isin(labels.astype(np.uint64), named)
    if np.count_nonzero(in_gap | explained) <= lost:
        explained |= in_gap
    return explained


@rule(
    "unknown-node",
    "A line names a label that is not declared.",
    example="11 1369 5   # the last IV is 369",
    row=CheckName.REFERENCES,
    needs=(SIZES, NODE),
    sees=(EDGE, COLLISION, ENABLER),
)
def unknown_node(facts: InstanceFacts) -> Faults:
    """Every label in an edge, a collision or an enabler row needs a line in the node section."""
    graph = facts.graph
    groups = [
        (group.where(graph.iv_index.find(group.labels) < 0), _advice_on_v_nodes(facts))
        for group in _not_v_nodes(facts)
    ]
    ivs = _not_ivs(facts)
    if len(ivs.labels):
        ivs = ivs.where(ivs.labels >= graph.vertices)
        is_explained = _lost_declarations(facts, ivs.labels)
        if is_explained.any():
            yield WITHHELD
        groups.append((ivs.where(~is_explained), _advice_on_ivs(facts, len(ivs.labels))))
    if (graph.v_rows < 0).any() or facts.rules_against_depots.difference(facts.ignored):
        yield WITHHELD
    if not groups:
        return
    labels = np.concatenate([references.labels.astype(np.uint64) for references, _ in groups])
    starts = np.cumsum([0] + [len(references.labels) for references, _ in groups])
    _, first, inverse, uses = np.unique(
        labels, return_index=True, return_inverse=True, return_counts=True
    )
    blamed = uses[inverse] <= _MOST_USES_BLAMED
    blamed[first] = True

    def describe(index: int) -> Fault:
        group = int(np.searchsorted(starts, index, "right")) - 1
        references, advice = groups[group]
        times = int(uses[inverse[index]])
        often = f", but is named {times:,} times" if times > _MOST_USES_BLAMED else ""
        message = f"node {labels[index]} is not declared{often}"
        fault = references.fault(index - starts[group], message, advice)
        return fault._replace(rows=times) if often else fault

    sections = np.repeat(
        [SECTIONS.index(uses_of_role.section) for uses_of_role, _ in groups], np.diff(starts)
    )
    for indices in by_kind(np.flatnonzero(blamed), sections[blamed]):
        section = SECTIONS[sections[indices[0]]]
        rows = _faulty_rows(
            facts, [uses_of_role for uses_of_role, _ in groups if uses_of_role.section == section]
        )
        yield each(indices, describe, rows=rows)


@rule(
    "node-kind",
    "An IV stands where a V node belongs, or the reverse.",
    example="11 10 5   # the middle of an edge must be an IV",
    row=CheckName.REFERENCES,
    needs=(SIZES, NODE),
    sees=(EDGE, COLLISION, ENABLER),
)
def node_kind(facts: InstanceFacts) -> Faults:
    """An edge is a V node, an IV and a V node. Collisions and enabler rows name only V nodes."""
    graph = facts.graph

    def series(references: _BadReferences, wanted: str, advice: Fault) -> Series:
        def describe(at: int) -> Fault:
            node = graph.describe(int(references.labels[at]))
            return references.fault(at, f"{references.role} must be {wanted}, not {node}", advice)

        return each(range(len(references.labels)), describe, rows=_faulty_rows(facts, [references]))

    reported: list[Ints] = []
    for references in _not_v_nodes(facts):
        ivs = references.where(graph.iv_index.find(references.labels) >= 0)
        yield series(ivs, "a V node", _advice_on_v_nodes(facts))
        if ivs.section == EDGE:
            reported.append(ivs.indices)
    references = _not_ivs(facts)
    v_nodes = references.where(references.labels < graph.vertices)
    # Two fields that changed places are one fault.
    for rows in reported:
        v_nodes = v_nodes.where(~np.isin(v_nodes.indices, rows))
    advice = Fault("", help=CHECK_THE_LABEL)
    yield series(v_nodes, "an IV", advice.with_note(f"IV labels start at {graph.vertices}"))
