"""`mrsbe stats`"""

import click

from mrsbe_cli import statistics
from mrsbe_cli.commands import common
from mrsbe_cli.commands.settings import exclude_option, is_excluded_by
from mrsbe_cli.errors import InvalidFileError, ReadError
from mrsbe_cli.files.discover import discover
from mrsbe_cli.files.names import natural_order
from mrsbe_cli.instance.instance import graph_of
from mrsbe_cli.render.machine import plain
from mrsbe_cli.render.stats import show_comparison, show_statistics, statistics_csv
from mrsbe_cli.render.totals import skipped_lines


@click.command("stats")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=common.PATH)
@common.ignore_option
@exclude_option
@common.format_option("csv")
@click.pass_context
def command(
    ctx: click.Context,
    paths: tuple[str, ...],
    ignore: tuple[str, ...],
    exclude: tuple[str, ...],
    style: str,
) -> None:
    """Show sizes, reach, times, collisions, enabling rounds and a makespan bound.

    Several files, or a folder, make one comparison table.

    \b
    Examples:
      mrsbe stats panel.txt
      mrsbe stats instances/ --format csv
    """
    files, skipped, failures = discover(paths, is_excluded=is_excluded_by(exclude))
    codes = [common.report_failure(failure) for failure in failures]
    results = []
    for path in files:
        try:
            instance = None  # Frees the last one before the next is read.
            results.append(statistics(instance := common.load(path, ignore)))
        except (ReadError, InvalidFileError) as failure:
            codes.append(common.report_failure(failure))
    if style == "json":
        common.echo_json({"files": plain(results)})
    elif results and style == "csv":
        click.echo(statistics_csv(results), nl=False)
    elif results and len(files) > 1:
        if files != list(paths):  # Files that were named keep the order in which they were given.
            results.sort(key=lambda stats: natural_order(stats.path))
        show_comparison(results)
    elif results and instance:
        show_statistics(results[0], graph_of(instance))
    if skipped and files:
        for line in skipped_lines(skipped):
            common.note(line)
    ctx.exit(max(codes, default=0))
