"""`mrsbe generate`"""

import sys
from collections.abc import Callable
from contextlib import nullcontext
from math import isnan
from typing import Any

import click

from mrsbe_cli.commands import common
from mrsbe_cli.files.replace import write_to
from mrsbe_cli.generator.panel import Recipe
from mrsbe_cli.generator.text import generate
from mrsbe_cli.render.progress import progress_bar
from mrsbe_cli.write.targets import require_instance_target


def _setting(name: str, kind: Any, help: str) -> Callable[[common.Command], common.Command]:
    default = Recipe._field_defaults[name.replace("-", "_")]
    return click.option(f"--{name}", type=kind, default=default, show_default=True, help=help)


@click.command("generate")
@click.option(
    "--robots", metavar="M", type=click.IntRange(1, 10_000), required=True, help="Robots."
)
@click.option("--tasks", metavar="N", type=click.IntRange(1), required=True, help="Tasks.")
@_setting("seed", common.Whole(2**64 - 1), "Seed for the tasks' positions.")
@common.single_option("-o", "--output", metavar="FILE", help="Write to this file.")
@_setting("layout", click.Choice(["frames", "random"]), "How tasks lie on the panel.")
@_setting(
    "reach",
    click.FloatRange(0, 1, min_open=True),
    "Share of tasks each robot reaches, raised if some would be unreached.",
)
@_setting("width", click.FloatRange(0.1, 500), "Panel width.")
@_setting("height", click.FloatRange(0.1, 500), "Panel height.")
@_setting("pace", click.FloatRange(0, 10**6), "Travel time per unit of distance.")
@_setting("service-time", common.Whole(10**12), "Time for each task.")
@_setting("clearance", click.FloatRange(0, 1000), "Robots closer than this collide.")
@_setting("neighbours", click.IntRange(0, 100), "Nearest tasks that enable a task.")
@_setting("start-share", click.FloatRange(0, 1), "Share of tasks that a start enables.")
@common.drop_comments_option
@common.format_option()
@click.pass_context
def command(
    ctx: click.Context, /, output: str | None, drop_comments: bool, style: str, **options: Any
) -> None:
    """Write an instance: tasks on a panel, with robots around it.

    The same arguments give the same bytes. A FILE ending in .gz, .xz or .bz2 is compressed.
    --format json needs -o, and prints the settings used.

    \b
    Examples:
      mrsbe generate --robots 4 --tasks 100 -o panel.txt
      mrsbe generate --robots 2 --tasks 50 --reach 0.7 --layout random
    """
    output = common.STDIO if output is None else output
    if style == "json" and common.is_printed(output):
        ctx.fail("--format json needs -o FILE for the instance.")
    for name, value in options.items():
        if isinstance(value, float) and isnan(value):
            ctx.fail(f"--{name.replace('_', '-')} must be a number.")
    recipe = Recipe(**options)
    require_instance_target(output, drop_comments)
    shares_screen = common.is_printed(output) and sys.stdout.isatty()
    with nullcontext() if shares_screen else progress_bar("generating") as progress:
        write_to(output, generate(recipe, progress))
    if style == "json":
        common.echo_json({"path": output, "name": recipe.name, **recipe._asdict()})
