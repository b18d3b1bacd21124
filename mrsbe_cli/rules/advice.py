"""The evidence and the help that several rules share."""

import numpy as np

from mrsbe_cli.findings.fault import MOST_TYPOS, Fault, either
from mrsbe_cli.rules.facts import InstanceFacts
from mrsbe_cli.text import listing

CHECK_THE_LABEL = "check this label against your data"
_FEWEST_OF_A_PATTERN = 3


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
        "if not, renumber: run `mrsbe subset` on the complete file",
    )
    return fault._replace(help=help).with_note(evidence)


def with_overshoot_advice(fault: Fault, overshooting: int, rows: int, what: str) -> Fault:
    """Put a whole section in doubt if many of its rows name a label or a robot too high."""
    is_large_share = overshooting >= _FEWEST_OF_A_PATTERN and 10 * overshooting >= rows
    if overshooting <= MOST_TYPOS and not is_large_share:
        return fault
    evidence = f"{overshooting:,} of {rows:,} rows name {what}"
    doubt = "the section may follow another numbering"
    if overshooting < rows:
        doubt += ", its other rows included"
    return fault._replace(
        notes=(evidence, doubt), help="export the whole section again, with this file's numbering"
    )
