"""The reports of `diff` on two folders. Each pair is printed as soon as it is compared."""

import os
from collections import Counter
from typing import Literal

import click

from mrsbe_cli.files.counterparts import Counterparts
from mrsbe_cli.instance.compare import Comparison
from mrsbe_cli.render.comparison import comparison_json, json_members, show_comparison, write_pieces
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.text import count, to_json

PairStatus = Literal["equal", "changed", "broken"]


class FolderReport:
    """Prints the comparison of two folders, as text or as one JSON document."""

    def __init__(self, found: Counterparts, lists_all: bool, as_json: bool) -> None:
        self._found, self._lists_all, self._as_json = found, lists_all, as_json
        self._screen = Screen()
        self.outcomes: Counter[PairStatus] = Counter()
        if as_json:
            click.echo('{\n  "files": [', nl=False)

    @property
    def differs(self) -> bool:
        return bool(self.outcomes["changed"] or self._found.only_in_a or self._found.only_in_b)

    def add(self, a: str, b: str, comparison: Comparison | None) -> None:
        """Print one pair. It has no comparison if one of its files is broken."""
        if self._as_json:
            click.echo(",\n    " if self.outcomes else "\n    ", nl=False)
            if comparison:
                write_pieces(comparison_json(comparison, self._lists_all, {"a": a, "b": b}, 2))
            else:
                click.echo(to_json({"a": a, "b": b, "equal": None}, None), nl=False)
        elif not comparison:
            self._screen.whole((a, "bold"), " and ", (b, "bold"), " could not be compared")
            self._screen.line()
        elif comparison.changes or not comparison.same_iv_labels or comparison.same_labels is False:
            if comparison.changes:
                self._screen.whole((f"{a} => {b}", "bold"))
            show_comparison(a, b, comparison, self._lists_all)
            self._screen.line()
        outcome: PairStatus = "changed" if comparison and comparison.changes else "equal"
        self.outcomes[outcome if comparison else "broken"] += 1

    def finish(self, folder_a: str, folder_b: str) -> None:
        found, outcomes = self._found, self.outcomes
        if self._as_json:
            is_equal = not (self.differs or outcomes["broken"] or found.failures)
            tail = {"only_in_a": found.only_in_a, "only_in_b": found.only_in_b, "equal": is_equal}
            click.echo(f"\n  ],\n{json_members(tail, 1)}\n}}")
            return
        totals = [f"{outcomes['equal']:,} equal", f"{outcomes['changed']:,} changed"]
        if outcomes["broken"]:
            totals.append(f"{outcomes['broken']:,} not compared")
        for folder, paths in ((folder_a, found.only_in_a), (folder_b, found.only_in_b)):
            for path in paths:
                self._screen.whole(f"only in {folder}: ", (os.path.relpath(path, folder), "bold"))
            if paths:
                totals.append(f"{len(paths):,} only in {folder}")
        instances = outcomes.total() + len(found.only_in_a) + len(found.only_in_b)
        self._screen.whole(f"{count(instances, 'instance')}: {', '.join(totals)}")
