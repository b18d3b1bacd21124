"""`mrsbe collide`"""

import sys
from typing import Any

import click

from mrsbe_cli import Collision, Instance
from mrsbe_cli.commands import common
from mrsbe_cli.instance.instance import graph_of
from mrsbe_cli.instance.places import ALL, SET_WORDS, availabilities, label_of
from mrsbe_cli.model.collisions import why_impossible
from mrsbe_cli.render import collisions as render
from mrsbe_cli.render.colour import colours_answers


# Unknown options pass as arguments, so that -1 is told the valid range like any other number.
@click.command("collide", context_settings={"ignore_unknown_options": True})
@click.argument("file", type=common.PATH)
@click.argument(
    "query", metavar="[NODE1 ROBOT1 [NODE2 ROBOT2]]", nargs=-1, type=common.Node(SET_WORDS)
)
@common.single_option(
    "--batch",
    metavar="QUERIES",
    help="Answer the queries in a file or -. Exit 1 if an answer beside them is wrong.",
)
@click.option("--stream", is_flag=True, help="Answer each line of standard input at once.")
@click.option("--check", is_flag=True, help="Exit 1 if any pair collides.")
@common.ignore_option
@common.format_option()
@click.pass_context
def command(
    ctx: click.Context,
    file: str,
    query: tuple[Any, ...],
    batch: str | None,
    stream: bool,
    check: bool,
    ignore: tuple[str, ...],
    style: str,
) -> None:
    """Evaluate the collision function f. A node is a label, or a robot's move as TAIL:HEAD.

    A node may also be `tasks`, `moves` or `all` of its robot, and a robot may be `all`. The answer
    then has a line for each pair. With one node and robot, say what they leave the others.

    \b
    Examples:
      mrsbe collide panel.txt 12 0 13 1
      mrsbe collide panel.txt 8:12 0 10:17 1
      mrsbe collide panel.txt 12 0 tasks 1
      mrsbe collide panel.txt 12 0
      mrsbe collide panel.txt --stream
    """
    if bool(query) + (batch is not None) + stream != 1 or len(query) not in (0, 2, 4):
        ctx.fail("Give NODE ROBOT, or NODE1 ROBOT1 NODE2 ROBOT2, or --batch QUERIES, or --stream.")
    if not all(isinstance(robot, int) or robot == ALL for robot in query[1::2]):
        ctx.fail("A robot is one number, or `all`; only a node can be TAIL:HEAD, tasks or moves.")
    is_set = any(word in SET_WORDS for word in query)
    if is_set and len(query) == 2:
        ctx.fail("A word needs both sides of a query, as in `12 0 tasks all`.")
    common.refuse_two_stdins(file, common.STDIO if stream else batch)
    instance = common.load(file, ignore)
    if stream:
        from mrsbe_cli.commands.collide_stream import converse

        collides = converse(instance, style == "json")
    elif is_set:
        from mrsbe_cli.commands.collide_many import answer_set

        collides = answer_set(instance, query, style == "json")
    elif batch is not None:
        collides, has_wrong_answers = _ask_many(instance, batch, style)
        if has_wrong_answers:
            ctx.exit(common.EXIT_NO)
    else:
        collides = _ask(instance, query, style)
    ctx.exit(common.EXIT_NO if check and collides else 0)


def _ask(instance: Instance, words: tuple[Any, ...], style: str) -> bool:
    query: list[int] = []
    for node, robot in zip(words[::2], words[1::2], strict=True):
        query += [label_of(instance, node, robot), robot]
    if len(query) == 4:
        found = instance.collision_causes(*query)
        if style == "json":
            common.echo_json(render.answer_json(instance, query, found))
        else:
            click.echo(render.answer_text(instance, query, found, colours_answers(sys.stdout)))
            if sys.stdout.isatty():
                return bool(found)  # The answer has said what the note would.
    else:
        found = instance.conflicts(*query)
        _show_conflicts(instance, query[0], query[1], found, style)
    for reason in why_impossible(graph_of(instance), query):
        common.note(f"mrsbe: note: {reason}")
    return bool(found)


def _show_conflicts(
    instance: Instance, node: int, robot: int, found: list[Collision], style: str
) -> None:
    from mrsbe_cli.render.screen import Screen

    others = availabilities(instance, node, robot, found)
    if style == "json":
        common.echo_json(render.conflicts_json(node, robot, found, others))
        return
    click.echo(render.conflicts_text(instance, node, robot, found, colours_answers(sys.stdout)))
    screen = Screen()
    for other in others:
        for line in render.availability_lines(instance, node, found, other):
            screen.flowing(line, lead="  ", indent=4)


def _ask_many(instance: Instance, queries: str, style: str) -> tuple[bool, bool]:
    """Answer a batch. Returns whether any pair collides, and whether any given answer is wrong."""
    from mrsbe_cli.commands.collide_many import note_given, note_impossible, write_answers
    from mrsbe_cli.instance.batch import answer_batch
    from mrsbe_cli.render.answers import batch_output

    batch = answer_batch(instance, queries)
    write_answers(batch_output(batch, style == "json", colours_answers(sys.stdout)))
    if batch.first_impossible:
        note_impossible(int((~batch.possible).sum()), len(batch.possible), batch.first_impossible)
    if batch.given:
        note_given(batch.given, batch.answers)
    return bool(batch.answers.any()), bool(batch.given and batch.given.has_wrong_ones)
