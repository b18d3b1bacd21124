"""`mrsbe parse`"""

import click

from mrsbe_cli.commands import common


@click.command("parse", short_help="Show a file's structure, or one node.")
@click.argument("file", type=common.PATH)
@click.option("--node", type=int, metavar="ID", help="Tell all about this node.")
@common.format_option()
def command(file: str, node: int | None, style: str) -> None:
    """Show the header and each section's size, line range and first rows.

    With --format json, print the whole instance.

    \b
    Examples:
      mrsbe parse panel.txt
      mrsbe parse panel.txt --node 12
    """
    from mrsbe_cli.report.console import Screen
    from mrsbe_cli.report.structure import node_facts, show_node, show_outline
    from mrsbe_cli.write.instance_json import instance_json

    instance = common.load(file)
    if node is not None and style == "json":
        common.echo_json(node_facts(instance, node))
    elif node is not None:
        show_node(Screen(), file, node_facts(instance, node))
    elif style == "json":
        common.write_stdout(instance_json(instance))
    else:
        show_outline(Screen(), instance)
