"""Detects a script that gives one IV label to several edges."""

import numpy as np

from mrsbe_cli.arrays import Bools, Ints
from mrsbe_cli.causes.registry import (
    Candidate,
    Candidates,
    Stage,
    cause,
    could_be_typos,
    nearly_all,
)
from mrsbe_cli.causes.rewrite import changed, new_iv_labels
from mrsbe_cli.findings.fault import MOST_TYPOS
from mrsbe_cli.parse.row_store import RowStore
from mrsbe_cli.rules.checker import CheckResult
from mrsbe_cli.rules.facts import InstanceFacts


@cause(
    "shared-ivs",
    "The script gives one IV label to several robots, or to both directions.",
    example="4 8 5\n5 8 4   # the way back needs an IV of its own",
    stage=Stage.ROWS,
    symptoms=("duplicate-edge", "duplicate-node"),
)
def shared_ivs(results: CheckResult) -> Candidates:
    """An IV stands for one move of one robot in one direction, even where the travel times are
    equal. The usual bug is a counter that starts again for each robot. `--fix` does not renumber,
    since only the script knows which time belongs to which move."""
    facts = results.facts
    document, moves = facts.document, facts.graph.moves
    later, first = (rows[~facts.is_edge_copy] for rows in facts.shared_ivs)
    # A typo in an edge shares an IV too, but it leaves another one over.
    if len(later) <= MOST_TYPOS and not could_be_typos(len(_spare_ivs(facts)), len(later)):
        return
    if not len(later) or (given := give_ivs(facts, len(later))) is None:
        return
    labels, ivs = given
    tail, iv, head = document.edges.columns
    iv = iv.astype(np.result_type(iv, labels))
    iv[later] = labels
    is_same_robot = moves.robot[later] == moves.robot[first]
    is_way_back = is_same_robot & (tail[later] == head[first]) & (head[later] == tail[first])
    whom = "several moves"
    if nearly_all(~is_same_robot):
        whom = "several robots"
    elif nearly_all(is_way_back):
        whom = "both directions"
    # IVs left over show that the script had labels for these edges, and wrote something else.
    has_ivs_left = not could_be_typos(len(_spare_ivs(facts)), len(later))
    if has_ivs_left and (len(facts.undeclared_iv_edges) or whom == "several moves"):
        return
    yield Candidate(
        changed(document, ivs=ivs, edges=document.edges.with_columns([tail, iv, head])),
        len(later),
        document.edges.location(later[0]),
        f"gives one IV label to {whom}",
        "an IV of its own for every edge",
        "number the IVs with one counter for all robots and both directions, and write an IV "
        "line for each",
    )


def _is_first_declaration(facts: InstanceFacts) -> Bools:
    return facts.graph.iv_index.is_first(facts.document.ivs.columns[0])


def _spare_ivs(facts: InstanceFacts) -> Ints:
    """List the declared labels that no edge has."""
    return facts.document.ivs.columns[0][~facts.iv_is_used & _is_first_declaration(facts)]


def give_ivs(facts: InstanceFacts, wanted: int) -> tuple[Ints, RowStore] | None:
    """Find labels for some edges, and make the IV table that declares each label once.

    Where the script has declared IVs for those edges without naming them, these are taken.
    """
    ivs, spare = facts.document.ivs, _spare_ivs(facts)
    are_meant_for_these_edges = not could_be_typos(len(spare), wanted)
    reused = spare[:wanted] if are_meant_for_these_edges else spare[:0]
    new = new_iv_labels(facts.document, wanted - len(reused))
    if new is None or not len(ivs):
        return None
    # No error depends on how long an IV takes, so each new one copies the last.
    kept = np.flatnonzero(_is_first_declaration(facts))
    table = ivs.select(np.concatenate((kept, np.full(len(new), len(ivs) - 1))))
    declared = np.concatenate((table.columns[0][: len(kept)], new))
    return np.concatenate((reused, new)), table.with_columns([declared, table.columns[1]])
