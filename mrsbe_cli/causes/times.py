"""Detects a script that writes times with fractions."""

import numpy as np

from mrsbe_cli.arrays import Ints
from mrsbe_cli.causes.registry import Candidate, Candidates, Stage, cause
from mrsbe_cli.causes.rewrite import changed, with_fewer_node_faults
from mrsbe_cli.files.keywords import NODE
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse.bad_line import BadLineKind
from mrsbe_cli.parse.document import Document
from mrsbe_cli.parse.row_store import RowStore
from mrsbe_cli.rules.checker import CheckResult

_SCALE = 1000
_SHORT_TIME = 50
"""Rounding may change a shorter time by more than 1%."""


@cause(
    "fractional-times",
    "The script does not round its times.",
    example="IV 8 1.118   # in thousandths, this is IV 8 1118",
    stage=Stage.READING,
    symptoms=("syntax",),
)
def fractional_times(results: CheckResult) -> Candidates:
    """Times are whole numbers. Long times only need rounding. Short ones would change much, and
    some moves would take no time, so multiply all service and travel times by one factor first,
    and divide the makespan by it afterwards."""
    document = results.facts.document
    unrounded = document.unrounded
    if unrounded.first is None:
        return
    example, word = unrounded.first
    times = np.concatenate((unrounded.ivs.columns[1], unrounded.v_nodes.columns[1]))
    factor, help = 1, "round each time to a whole number"
    if np.mean(times < _SHORT_TIME) > 0.1:
        factor = _SCALE
        help = f"multiply all times by one factor, such as the {_SCALE:,} here, and then round them"
    scaled = round(min(float(word.replace(",", ".")) * factor, 2**63))
    ivs, _ = _merged(document.ivs, unrounded.ivs, example, scaled)
    v_nodes, order = _merged(document.v_nodes, unrounded.v_nodes, example, scaled)
    coordinates = document.coordinates + unrounded.coordinates
    ivs_above = np.searchsorted(ivs.all_lines(), v_nodes.all_lines())
    undone = changed(
        document,
        ivs=ivs,
        v_nodes=v_nodes.with_columns([*v_nodes.columns, ivs_above]),
        coordinates=[coordinates[row] for row in order],
        **_without_their_faults(document),
    )
    yield Candidate(
        undone,
        len(unrounded.ivs) + len(unrounded.v_nodes),
        example,
        "does not round its times",
        "whole numbers in their place",
        help,
    )


def _merged(
    whole: RowStore, unrounded: RowStore, example: int, scaled: int
) -> tuple[RowStore, Ints]:
    """Put the refused rows back among the others, as (label, time). Also gives their order."""
    lines = np.concatenate((whole.all_lines(), unrounded.all_lines()))
    order = np.argsort(lines, kind="stable")
    labels = np.concatenate((whole.columns[0], unrounded.columns[0]))[order]
    lines = lines[order]
    # No error depends on how long a node takes, so only the line that is shown is scaled.
    times = np.concatenate((whole.columns[1], unrounded.columns[1]))[order]
    times = times.astype(np.result_type(times, np.min_scalar_type(scaled)))
    times[lines == example] = scaled
    return RowStore.on_lines(lines, [labels, times]), order


def _without_their_faults(document: Document) -> dict[str, object]:
    """Forget that those rows were refused, and give the parts for `changed`."""
    faults = document.faults.copy()
    faults.discard(RuleName.SYNTAX, NODE, BadLineKind.UNROUNDED_TIME)
    return with_fewer_node_faults(
        document, faults, lambda line: line.kind == BadLineKind.UNROUNDED_TIME
    )
