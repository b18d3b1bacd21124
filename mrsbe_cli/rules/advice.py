"""The evidence and the help that several rules share."""

import numpy as np

from mrsbe_cli.findings.fault import Fault, either
from mrsbe_cli.rules.facts import InstanceFacts
from mrsbe_cli.text import listing

CHECK_THE_LABEL = "check this label against your data"
BACKWARDS = "backwards"
"""The kind of fault of an edge that leaves its robot's terminal or enters its start."""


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
