"""`mrsbe collide`"""

import click

from mrsbe_cli.commands import common
from mrsbe_cli.errors import QueryError, ReadError


# Unknown options pass as arguments, so that -1 is told the valid range like any other number.
@click.command(
    "collide",
    short_help="Ask whether two robots collide.",
    context_settings={"ignore_unknown_options": True},
)
@click.argument("file", type=common.PATH)
@click.argument("query", metavar="[NODE1 ROBOT1 [NODE2 ROBOT2]]", nargs=-1, type=int)
@click.option(
    "--batch",
    metavar="QUERIES",
    type=common.PATH,
    help="Answer the queries in a file or -, four numbers a line.",
)
@click.option("--check", is_flag=True, help="Exit 1 if there is a collision.")
@common.format_option()
@click.pass_context
def command(
    ctx: click.Context,
    file: str,
    query: tuple[int, ...],
    batch: str | None,
    check: bool,
    style: str,
) -> None:
    """Evaluate the collision function f, for V nodes and IVs in any mix.

    With one node and robot, list the V nodes and robots that conflict with them.

    \b
    Examples:
      mrsbe collide panel.txt 12 0 13 1
      mrsbe collide panel.txt 12 0
      mrsbe collide panel.txt --batch queries.txt
    """
    if len(query) not in ((2, 4) if batch is None else (0,)):
        ctx.fail("Give NODE ROBOT, or NODE1 ROBOT1 NODE2 ROBOT2, or --batch QUERIES.")
    common.refuse_two_stdins(file, batch)
    collides = _ask(file, query, style) if batch is None else _ask_many(file, batch, style)
    ctx.exit(common.EXIT_NO if check and collides else 0)


def _ask(file: str, query: tuple[int, ...], style: str) -> bool:
    from mrsbe_cli.report import collisions as report

    instance = common.load(file)
    if len(query) == 4:
        found = instance.collision_causes(*query)
        if style == "json":
            common.echo_json(report.answer_json(instance, query, found))
        else:
            click.echo(report.answer_text(instance, query, found))
    else:
        node, robot = query
        found = instance.conflicts(node, robot)
        if style == "json":
            common.echo_json(report.conflicts_json(node, robot, found))
        else:
            click.echo(report.conflicts_text(instance, node, robot, found))
    return bool(found)


def _ask_many(file: str, batch: str, style: str) -> bool:
    from mrsbe_cli.read.queries import read_queries
    from mrsbe_cli.report.collisions import batch_output

    instance = common.load(file)
    queries = read_queries(batch)
    try:
        answers = instance.collides_many(*queries.columns)
    except QueryError as error:
        line = queries.line(error.index or 0)
        raise ReadError(batch, str(error), line) from None
    common.write_stdout(batch_output(queries.columns, answers, style == "json"))
    return bool(answers.any())
