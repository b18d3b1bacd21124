"""`mrsbe parse`"""

import click

from mrsbe_cli import Instance
from mrsbe_cli.commands import common
from mrsbe_cli.instance.instance import graph_of
from mrsbe_cli.instance.places import Node, checked_label
from mrsbe_cli.model.collisions import why_impossible
from mrsbe_cli.model.tables import TABLES
from mrsbe_cli.render.structure import node_facts, robot_facts, show_node, show_outline, show_robot
from mrsbe_cli.write.tables import instance_json, table_csv, table_json


@click.command("parse")
@click.argument("file", type=common.PATH)
@common.single_option(
    "--node",
    type=common.NODE,
    metavar="ID",
    help="Tell all about this node. With --robot it may be TAIL:HEAD.",
)
@common.single_option("--robot", type=int, metavar="R", help="Show this robot's reach and moves.")
@click.option(
    "--table",
    type=click.Choice(["nodes", "tasks", "edges", "collisions", "enablers"]),
    help="Print this table, as CSV or JSON.",
)
@common.format_option("csv")
@click.pass_context
def command(
    ctx: click.Context,
    file: str,
    node: Node | None,
    robot: int | None,
    table: str | None,
    style: str,
) -> None:
    """Show the header and each section's size, line range and first rows.

    With --format json, print the whole instance; `mrsbe fmt` turns that back into a file.

    \b
    Examples:
      mrsbe parse panel.txt --node 12
      mrsbe parse panel.txt --robot 1
      mrsbe parse panel.txt --table tasks --format csv
    """
    if table and (node is not None or robot is not None):
        ctx.fail("--table takes no --node or --robot.")
    if style == "csv" and not table:
        ctx.fail("--format csv needs --table.")
    if isinstance(node, tuple) and robot is None:
        ctx.fail("A move as TAIL:HEAD needs --robot, since each robot has moves of its own.")
    instance, checked = common.load_as_it_is(file)
    if table:
        common.write_stdout(
            (table_json if style == "json" else table_csv)(TABLES[table](checked.graph))
        )
    elif robot is not None and node is not None:
        _show_node_of_robot(file, instance, node, robot, style)
    elif robot is not None:
        _show_robot(file, instance, robot, style)
    elif isinstance(node, int):
        _show_node(file, instance, node, style)
    elif style == "json":
        common.write_stdout(instance_json(checked.graph))
    else:
        show_outline(checked.document)


def _show_node(file: str, instance: Instance, node: int, style: str) -> None:
    about_node = node_facts(instance, node)
    if style == "json":
        common.echo_json(about_node)
    else:
        show_node(instance, file, about_node)


def _show_node_of_robot(file: str, instance: Instance, node: Node, robot: int, style: str) -> None:
    label = checked_label(instance, node, robot)
    _show_node(file, instance, label, style)
    for reason in why_impossible(graph_of(instance), (label, robot)):
        common.note(f"mrsbe: note: {reason}")


def _show_robot(file: str, instance: Instance, robot: int, style: str) -> None:
    about_robot = robot_facts(instance, robot)
    if style == "json":
        common.echo_json(about_robot)
    else:
        show_robot(file, about_robot)
