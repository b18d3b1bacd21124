"""`mrsbe diff`"""

import os
from collections import Counter
from collections.abc import Sequence
from itertools import starmap
from typing import Any

import click

from mrsbe_cli.commands import common
from mrsbe_cli.commands.settings import exclude_option, is_excluded_by
from mrsbe_cli.errors import InvalidFileError, QueryError, ReadError
from mrsbe_cli.files.discover import counterparts
from mrsbe_cli.instance.by_position import compare_by_position, with_position_hint
from mrsbe_cli.instance.compare import Comparison, compare
from mrsbe_cli.instance.instance import graph_of
from mrsbe_cli.render.comparison import (
    comparison_json,
    show_comparison,
    show_pair,
    show_totals,
    write_pieces,
)
from mrsbe_cli.render.machine import json_pieces
from mrsbe_cli.render.totals import skipped_lines


@click.command("diff")
@click.argument("first", metavar="A", type=common.PATH)
@click.argument("second", metavar="B", type=common.PATH)
@click.option("--all", "lists_all", is_flag=True, help="List every change, not a summary.")
@click.option(
    "--match",
    type=click.Choice(["label", "position"]),
    default="label",
    help="Pair robots and tasks by label (the default), or by their coordinates.",
)
@exclude_option
@common.format_option()
@click.pass_context
def command(
    ctx: click.Context,
    first: str,
    second: str,
    lists_all: bool,
    match: str,
    exclude: tuple[str, ...],
    style: str,
) -> None:
    """Compare two instances, or two folders of them.

    Row order, spelling, NAME and IV labels are no change. Exits 0 if all are equal, 1 if anything
    differs, and 2 if a file cannot be read.

    \b
    Examples:
      mrsbe diff old.txt new.txt
      mrsbe diff cell.txt smaller.txt --match position
      mrsbe diff old/ new/
    """
    common.refuse_two_stdins(first, second)
    folders = sum(path != common.STDIO and os.path.isdir(path) for path in (first, second))
    if folders == 2:
        ctx.exit(_compare_folders(first, second, exclude, match, lists_all, style == "json"))
    if folders and os.path.exists(first) and os.path.exists(second):
        ctx.fail("Give two files, or two folders.")
    if not (comparison := _compare_files(first, second, match, style == "json")):
        ctx.exit(common.EXIT_FAILED)
    if style == "json":
        _echo_json(comparison_json(comparison, lists_all))
    else:
        show_comparison(first, second, comparison, lists_all)
    ctx.exit(common.EXIT_NO if comparison.changes else 0)


def _compare_files(first: str, second: str, match: str, as_json: bool) -> Comparison | None:
    """Compare two files, or report each one that is broken."""
    graphs = []
    for path in (first, second):
        try:
            graphs.append(graph_of(common.load_as_it_is(path)[0]))
        except (ReadError, InvalidFileError) as failure:
            common.report_failure(failure)
    if len(graphs) < 2:
        return None
    if match == "label":
        comparison = compare(*graphs)
        return comparison if as_json else with_position_hint(comparison, *graphs)
    try:
        return compare_by_position(*graphs)
    except QueryError as tie:
        common.report_failure(tie)
        return None


def _compare_folders(
    first: str, second: str, exclude: Sequence[str], match: str, lists_all: bool, as_json: bool
) -> int:
    found = counterparts(first, second, is_excluded_by(exclude))
    for failure in found.failures:
        common.report_failure(failure)
    for line in skipped_lines(found.skipped):
        common.note(line)
    outcomes = Counter({"equal": 0, "changed": 0})

    def compared(a: str, b: str) -> Comparison | None:
        if comparison := _compare_files(a, b, match, as_json):
            outcomes["changed" if comparison.changes else "equal"] += 1
        else:
            outcomes["not compared"] += 1
        return comparison

    def pair_json(a: str, b: str) -> dict[str, Any]:
        comparison = compared(a, b)
        result = comparison_json(comparison, lists_all) if comparison else {"equal": None}
        return {"a": a, "b": b} | result

    def exit_code() -> int:
        if found.failures or outcomes["not compared"]:
            return common.EXIT_FAILED
        return common.EXIT_NO if outcomes["changed"] or found.only_in_a or found.only_in_b else 0

    if as_json:
        only_in = {"only_in_a": found.only_in_a, "only_in_b": found.only_in_b}
        files = starmap(pair_json, found.pairs)
        _echo_json({"files": files, **only_in, "equal": lambda: exit_code() == 0})
    else:
        for a, b in found.pairs:
            show_pair(a, b, compared(a, b), lists_all)
        show_totals(outcomes, [(first, found.only_in_a), (second, found.only_in_b)])
    return exit_code()


def _echo_json(document: dict[str, Any]) -> None:
    write_pieces(json_pieces(document))
    click.echo()
