"""`mrsbe diff`"""

import click

from mrsbe_cli.commands import common
from mrsbe_cli.errors import InvalidFileError


@click.command("diff", short_help="Compare what two instances mean.")
@click.argument("first", metavar="A", type=common.PATH)
@click.argument("second", metavar="B", type=common.PATH)
@click.option("--all", "lists_all", is_flag=True, help="List every change, not a summary.")
@common.format_option()
@click.pass_context
def command(ctx: click.Context, first: str, second: str, lists_all: bool, style: str) -> None:
    """Compare two instances. Row order, spelling, NAME and IV labels are no change.

    Exits 0 if they are equal, 1 if they differ, and 2 if one cannot be read.

    \b
    Example:
      mrsbe diff old.txt new.txt
    """
    from mrsbe_cli.instance.compare import compare
    from mrsbe_cli.instance.instance import graph_of
    from mrsbe_cli.render.comparison import print_comparison_json, show_comparison

    common.refuse_two_stdins(first, second)
    try:
        comparison = compare(graph_of(common.load(first)), graph_of(common.load(second)))
    except InvalidFileError as error:
        common.report_failure(error)
        ctx.exit(common.EXIT_FAILED)
    if style == "json":
        print_comparison_json(comparison, lists_all)
    else:
        show_comparison(first, second, comparison, lists_all)
    ctx.exit(common.EXIT_NO if comparison.changes else 0)
