"""`mrsbe plot`"""

import io
import os
import warnings

import click

from mrsbe_cli.commands import common
from mrsbe_cli.errors import InvalidFileError, MrsbeError
from mrsbe_cli.text import count

_INSTANCE_VIEWS = ("reach", "rounds", "collisions")
_SCHEDULE_VIEWS = ("routes", "gantt")


@click.command("plot", short_help="Draw an instance, or a schedule.")
@click.argument("instance", type=common.PATH)
@click.option("--schedule", metavar="FILE", type=common.PATH, help="Draw this schedule.")
@click.option(
    "-o", "--output", metavar="OUT", type=common.PATH, required=True, help="A .png, .svg or .pdf."
)
@click.option(
    "--view",
    "views",
    multiple=True,
    type=click.Choice(_INSTANCE_VIEWS + _SCHEDULE_VIEWS),
    help="Draw only this view. May be repeated.",
)
@common.format_option()
@click.pass_context
def command(
    ctx: click.Context,
    instance: str,
    schedule: str | None,
    output: str,
    views: tuple[str, ...],
    style: str,
) -> None:
    """Draw reach, enabling rounds and collisions; with a schedule, routes and a Gantt chart.

    Faults that verify finds are marked. Needs the extra `plot` (Matplotlib), but no display.

    \b
    Examples:
      mrsbe plot panel.txt -o panel.png
      mrsbe plot panel.txt --schedule schedule.txt -o schedule.svg
    """
    kind = os.path.splitext(output)[1].lower().lstrip(".")
    if kind not in ("png", "svg", "pdf"):
        ctx.fail("OUT must end in .png, .svg or .pdf.")
    views = tuple(dict.fromkeys(views)) or (_SCHEDULE_VIEWS if schedule else _INSTANCE_VIEWS)
    if not schedule and set(views) & set(_SCHEDULE_VIEWS):
        ctx.fail("The views routes and gantt need --schedule.")
    common.refuse_two_stdins(instance, schedule)
    try:
        from mrsbe_cli.plot.figure import compose
    except ImportError as error:
        raise MrsbeError(str(error)) from error
    from mrsbe_cli.schedule.timeline import Timeline
    from mrsbe_cli.schedule.verifier import judge, open_plan
    from mrsbe_cli.write.files import write_file

    loaded = common.load(instance)
    timeline, errors = None, 0
    if schedule:
        try:
            with open_plan(schedule) as (plan, fetch):
                timeline = Timeline(loaded, plan)
                errors = judge(timeline, fetch, 0).errors
        except InvalidFileError as error:
            ctx.exit(common.report_failure(error, "mrsbe verify INSTANCE"))
    picture = io.BytesIO()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Such as a glyph of the name that the font lacks.
        compose(loaded, timeline, views, errors).savefig(picture, format=kind, dpi=130)
    write_file(output, [picture.getvalue()])
    if errors:
        common.note(f"mrsbe: the schedule has {count(errors, 'error')}; see `mrsbe verify`")
    if style == "json":
        common.echo_json({"path": output, "views": views, "schedule_errors": errors})
