"""`mrsbe parse`"""

import click

from mrsbe_cli.commands import common


@click.command("parse", short_help="Show a file's structure, one node, or a table.")
@click.argument("file", type=common.PATH)
@click.option("--node", type=int, metavar="ID", help="Tell all about this node.")
@click.option(
    "--table",
    type=click.Choice(["nodes", "edges", "collisions", "enablers"]),
    help="Print this table, as CSV or JSON.",
)
@common.format_option("csv")
@click.pass_context
def command(ctx: click.Context, file: str, node: int | None, table: str | None, style: str) -> None:
    """Show the header and each section's size, line range and first rows.

    With --format json, print the whole instance; `mrsbe fmt` turns that back into a file.

    \b
    Examples:
      mrsbe parse panel.txt --node 12
      mrsbe parse panel.txt --table edges --format csv
    """
    if table and node is not None:
        ctx.fail("Give only one of --node and --table.")
    if style == "csv" and not table:
        ctx.fail("--format csv needs --table.")
    instance, facts = common.load_with_facts(file)
    if table:
        from mrsbe_cli.model.tables import TABLES
        from mrsbe_cli.write.table import table_csv, table_json

        common.write_stdout(
            (table_json if style == "json" else table_csv)(TABLES[table](facts.graph))
        )
    elif style == "json" and node is None:
        from mrsbe_cli.write.instance_json import instance_json

        common.write_stdout(instance_json(facts.graph))
    elif node is None:
        from mrsbe_cli.render.outline import show_outline

        show_outline(facts.document)
    else:
        from mrsbe_cli.render.node import node_facts, show_node

        about_node = node_facts(instance, node)
        if style == "json":
            common.echo_json(about_node)
        else:
            show_node(file, about_node)
