"""The help that several rules share, and the help on a section in which many rows fail."""

from collections.abc import Sequence

import numpy as np

from mrsbe_cli.files.keywords import COLLISION, EDGE, ENABLER, NODE, SECTIONS, START_END
from mrsbe_cli.findings.fault import MOST_TYPOS, Fault, Series, either
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse.document import Document
from mrsbe_cli.rules.facts import InstanceFacts
from mrsbe_cli.text import listing, span

CHECK_THE_LABEL = "check this label against your data"
BACKWARDS = "backwards"
"""The kind of fault of an edge that leaves its robot's terminal or enters its start."""
_TOO_MANY_FOR_CHANCE = 3
_ROWS_OF = {
    NODE: "nodes",
    EDGE: "edges",
    COLLISION: "collisions",
    ENABLER: "enabler rows",
    START_END: "start-end rows",
}
_ONCE_EACH: dict[str, str] = {
    RuleName.DUPLICATE_NODE: "each label has one line",
    RuleName.DUPLICATE_EDGE: "each move has one edge, with an IV of its own",
    RuleName.DUPLICATE_COLLISION: "each collision is listed once",
    RuleName.REDUNDANT_ENABLER: "each task has one row, which names each of its enablers once",
}
_LEFT_WITHOUT_EDGES = (RuleName.UNUSED_IV, RuleName.UNREACHABLE_TASK)
_ABOUT_THE_NUMBERING = (
    *(RuleName.UNKNOWN_NODE, RuleName.NODE_KIND, RuleName.ROBOT_RANGE, RuleName.LABEL_RANGE),
    *(RuleName.EDGE_ENDPOINT, RuleName.USELESS_ENABLER, RuleName.COLLISION_UNREACHABLE),
    *_LEFT_WITHOUT_EDGES,
)


def help_for_a_copy(what: str) -> str:
    """Give the help for a copy of a line, which may have taken the place of another."""
    return either(
        "if it is only a copy, delete this line",
        f"if it stands for another {what}, restore that one",
    )


def absent_nodes(facts: InstanceFacts) -> str:
    """Name the labels in the range of the V nodes that have no V line."""
    graph = facts.graph
    absent = np.flatnonzero(graph.v_rows < 0).tolist()
    words = f"no V line has the label{'s' if absent[1:] else ''} {listing(absent, len(absent))}"
    if absent == [absent[0], absent[0] + 1] and graph.kind(absent[0]) == "start":
        return f"{words}: robot {absent[0] // 2}'s start and terminal"
    return words


def with_gap_advice(fault: Fault, evidence: str, what: str) -> Fault:
    """Add the two repairs for a gap in the numbering. Closing it by hand breaks other rows."""
    help = either(
        f"if {what} should stay, restore what is missing",
        "if not, undo the edit and use `mrsbe subset`, which also renumbers",
    )
    return fault._replace(help=help, keeps_help=True).with_note(evidence)


def mostly_wrong_sections(all_series: Sequence[Series], document: Document) -> set[str]:
    """Find the sections in which over half of the rows are wrong, and at least three."""
    faulty = {section: _faulty_rows(all_series, section, document) for section in SECTIONS}
    return {
        section
        for section, rows in faulty.items()
        if rows >= _TOO_MANY_FOR_CHANCE and 2 * rows > document.rows_in(section)
    }


def _faulty_rows(all_series: Sequence[Series], section: str, document: Document) -> int:
    faulty_rows = [
        series.rows for series in all_series if series.rows and series.section == section
    ]
    if len(faulty_rows) < 2:
        return sum(some.total for some in faulty_rows)
    is_faulty = np.zeros(document.rows_in(section), bool)
    for some in faulty_rows:
        is_faulty[np.asarray(some.listed, np.intp)] = True
    return int(np.count_nonzero(is_faulty)) + sum(some.unlisted for some in faulty_rows)


def with_section_advice(all_series: Sequence[Series], facts: InstanceFacts) -> list[Series]:
    """Replace the help for single rows in each section whose faults are no typos."""
    document, advised = facts.document, list(all_series)
    for section in SECTIONS:
        about_it = [at for at, series in enumerate(all_series) if _is_about(series, section)]
        its_series = [all_series[at] for at in about_it]
        faulty = _faulty_rows(its_series, section, document)
        if not _is_widespread(its_series, faulty, document.rows_in(section)):
            continue
        for at in about_it:
            series = all_series[at]
            faults = (_advised(fault, series, section, faulty, facts) for fault in series.faults)
            advised[at] = series._replace(faults=tuple(faults), is_widespread=True)
    return advised


def _is_about(series: Series, section: str) -> bool:
    """Whether a series is on a section's rows or follows from them, and has help for one row."""
    follows_from_edges = series.rule in (*_LEFT_WITHOUT_EDGES, RuleName.IV_COUNT)
    is_on_it = series.section == section or (section == EDGE and follows_from_edges)
    return is_on_it and not all(fault.keeps_help for fault in series.faults)


def _is_widespread(about_it: Sequence[Series], rows: int, all_rows: int) -> bool:
    """Whether many rows fail, or several rules about the numbering fail together."""
    is_a_tenth = rows >= _TOO_MANY_FOR_CHANCE and 10 * rows >= all_rows
    rules = {series.rule for series in about_it if series.rule in _ABOUT_THE_NUMBERING}
    # Two rules may be two typos, unless more rows or a whole task are at fault.
    are_several = len(rules) > 1 and rows > 0
    is_more_than_typos = rows >= _TOO_MANY_FOR_CHANCE or RuleName.UNREACHABLE_TASK in rules
    return rows > MOST_TYPOS or is_a_tenth or (are_several and is_more_than_typos)


def _advised(
    fault: Fault, series: Series, section: str, faulty: int, facts: InstanceFacts
) -> Fault:
    rows, total = _ROWS_OF[section], facts.document.rows_in(section)
    export = f"correct the script that writes the {rows}, and export the file again"
    if fault.keeps_help:
        return fault
    if series.section != section:
        return fault._replace(help=f"this may follow from the other faults: {export}")
    evidence = f"{faulty:,} of the {total:,} {rows} {'has' if faulty == 1 else 'have'} a fault"
    if series.rule in _ABOUT_THE_NUMBERING and fault.kind != BACKWARDS:
        evidence += "; all of them may follow another or an older numbering"
    what = _what_belongs(series.rule, section, fault, facts)
    return fault._replace(help=either(what, export)).with_note(evidence)


def _what_belongs(rule: str, section: str, fault: Fault, facts: InstanceFacts) -> str:
    """Say what the column that a fault points at must hold."""
    graph, column = facts.graph, fault.fields[0] if fault.fields else 0
    if rule == RuleName.SYNTAX:
        return fault.help.splitlines()[-1].removeprefix("if not, ")
    if rule in _ONCE_EACH:
        return _ONCE_EACH[rule]
    task, first_iv = f"a task ({span(graph.first_task, graph.vertices - 1)})", graph.vertices
    starts, terminals = (_depots(graph.robots, offset) for offset in (0, 1))
    by_column = {
        NODE: [f"the V nodes are {span(0, first_iv - 1)}, and the IVs count from {first_iv}"],
        EDGE: [
            f"an edge's tail is {task} or its robot's start {starts}",
            f"an edge's middle is its own IV, and the IVs count from {first_iv}",
            f"an edge's head is {task} or its robot's terminal {terminals}",
        ],
        COLLISION: 2
        * [
            f"a collision's node is one that its robot visits, such as {task}",
            f"a collision names two different robots ({span(0, graph.robots - 1)})",
        ],
        ENABLER: [
            f"an enabler row begins with {task} that has no other row",
            f"an enabler is {task} or a start {starts}",
        ],
        START_END: [f"the starts are {starts[1:-1]}, and the terminals {terminals[1:-1]}"],
    }[section]
    return by_column[min(column, len(by_column) - 1)]


def _depots(robots: int, offset: int) -> str:
    labels = range(offset, 2 * robots, 2)
    return f"(node{'s' if robots > 1 else ''} {listing(labels, robots, 4)})"
