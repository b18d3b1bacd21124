"""`mrsbe diff`"""

import os
from collections.abc import Sequence

import click

from mrsbe_cli.commands import common
from mrsbe_cli.commands.settings import exclude_option, is_excluded_by
from mrsbe_cli.errors import InvalidFileError, QueryError, ReadError
from mrsbe_cli.files.counterparts import counterparts
from mrsbe_cli.instance.by_position import compare_by_position, with_position_hint
from mrsbe_cli.instance.compare import Comparison, compare
from mrsbe_cli.instance.instance import graph_of
from mrsbe_cli.render.comparison import comparison_json, show_comparison, write_pieces
from mrsbe_cli.render.folder_comparison import FolderReport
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
        write_pieces(comparison_json(comparison, lists_all))
        click.echo()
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
    report = FolderReport(found, lists_all, as_json)
    for a, b in found.pairs:
        report.add(a, b, _compare_files(a, b, match, as_json))
    report.finish(first, second)
    if found.failures or report.outcomes["broken"]:
        return common.EXIT_FAILED
    return common.EXIT_NO if report.differs else 0
