"""What `--fix` has done to a file, rule by rule."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from mrsbe_cli.findings.fault import Fix
from mrsbe_cli.findings.registry import Collector
from mrsbe_cli.text import listing


class Repair(NamedTuple):
    """The faults of one rule that were repaired. `edits` counts lines as the old file did."""

    rule: str
    faults: int
    edits: str


def repairs_of(found: Collector) -> tuple[Repair, ...]:
    repairs = []
    for rule, faults in found.fixable_by_rule.items():
        fixes = [series.fix for series in found.series if series.fix and series.rule == rule]
        repairs.append(Repair(rule, faults, "; ".join(_edits(fixes))))
    return tuple(repairs)


def _edits(fixes: list[Fix]) -> Iterator[str]:
    parts_by_verb: dict[str, list[Any]] = {
        "deleted": [fix.delete for fix in fixes],
        "swapped the halves of": [fix.swap_halves for fix in fixes],
        "rewrote": [list(fix.set_numbers) for fix in fixes],
        "moved": [lines for fix in fixes for lines in fix.move_above.values()],
        "added rows below": [list(fix.add_below) for fix in fixes],
    }
    for verb, parts in parts_by_verb.items():
        if parts and len(lines := np.sort(np.concatenate(parts).astype(np.int64))):
            yield f"{verb} {'line' if len(lines) == 1 else 'lines'} {listing(lines, len(lines), 3)}"
