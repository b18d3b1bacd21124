"""`mrsbe plot`"""

import os
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import click

from mrsbe_cli.commands import common
from mrsbe_cli.errors import InvalidFileError, MrsbeError
from mrsbe_cli.files.replace import write_file
from mrsbe_cli.findings.rule_names import IGNORABLE
from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.instance.load import CheckedInstance
from mrsbe_cli.instance.places import label_of
from mrsbe_cli.render.verdict import verdict_lines
from mrsbe_cli.replay.write import page
from mrsbe_cli.schedule.timeline import Window
from mrsbe_cli.schedule.verifier import CheckedSchedule, VerifyOptions, check_schedule
from mrsbe_cli.text import count, file_name

_INSTANCE_VIEWS = ("reach", "rounds", "collisions")
_SCHEDULE_VIEWS = ("routes", "gantt")
_NODE_VIEW = "conflicts"
_FINDINGS_ON_A_PAGE = 300
_TIME = common.Whole(2**64)


@click.command("plot")
@click.argument("instance", type=common.PATH)
@click.argument("schedule", required=False, type=common.PATH)
@common.single_option(
    "-o", "--output", metavar="OUT", required=True, help="A .png, .svg, .pdf or .html."
)
@click.option(
    "--view",
    "views",
    multiple=True,
    type=click.Choice([*_INSTANCE_VIEWS, *_SCHEDULE_VIEWS, _NODE_VIEW]),
    metavar="VIEW",
    help="Draw only reach, rounds, collisions, routes, gantt or conflicts. May be repeated.",
)
@click.option("--from", "start", type=_TIME, metavar="TIME", help="Show the schedule from here.")
@click.option("--to", "end", type=_TIME, metavar="TIME", help="Show the schedule up to here.")
@common.single_option(
    "--node", type=common.NODE, help="Draw the conflicts of this node or TAIL:HEAD."
)
@common.single_option("--robot", type=int, metavar="R", help="The robot that is on --node.")
@click.option(
    "--ignore", multiple=True, type=click.Choice(IGNORABLE), metavar="RULE", help="As for verify."
)
@common.format_option()
@click.pass_context
def command(
    ctx: click.Context,
    instance: str,
    schedule: str | None,
    output: str,
    views: tuple[str, ...],
    start: int | None,
    end: int | None,
    node: Any,
    robot: int | None,
    ignore: tuple[str, ...],
    style: str,
) -> None:
    """Draw reach, enabling rounds and collisions; with a schedule, routes and a Gantt chart.

    Faults that verify finds are marked. An OUT that ends in .html is one page that replays the
    schedule in a browser. Pictures need the extra `plot` (Matplotlib), but no display.

    \b
    Examples:
      mrsbe plot panel.txt schedule.txt -o run.html
      mrsbe plot panel.txt -o panel.png
      mrsbe plot panel.txt schedule.txt --to 50000 -o schedule.svg
      mrsbe plot panel.txt --node 12 --robot 0 -o node.png
    """
    kind = os.path.splitext(output)[1].lower().lstrip(".")
    if kind not in ("png", "svg", "pdf", "html"):
        ctx.fail("OUT must end in .png, .svg, .pdf or .html.")
    if kind == "html" and views:
        ctx.fail("A page has its own views, so it takes no --view.")
    if (node is None) != (robot is None):
        ctx.fail("--node and --robot go together.")
    views = _choose_views(ctx, views, bool(schedule), node is not None)
    if (start, end) != (None, None) and not set(views) & set(_SCHEDULE_VIEWS):
        ctx.fail("--from and --to need a schedule, and the view routes or gantt.")
    common.refuse_two_stdins(instance, schedule)
    common.refuse_to_overwrite(output, instance, schedule)
    picture = None if kind == "html" else _load_picture(views, kind)
    with common.noticing_a_swap(schedule):
        loaded, checked_instance = common.load_as_it_is(instance)
    place = None
    draw = picture or partial(_page, checked_instance)
    # What is drawn gets passed on, so it must not give the sender's folders away.
    graph = graph_of(loaded).under_name(file_name(loaded.path))
    if robot is not None:
        place = label_of(loaded, node, robot), robot
    try:
        most_findings = _FINDINGS_ON_A_PAGE if kind == "html" else None
        checked = (
            check_schedule(graph, schedule, VerifyOptions(most_findings, ignore=ignore))
            if schedule
            else None
        )
    except InvalidFileError as error:
        ctx.exit(common.report_failure(error, "mrsbe verify INSTANCE"))
    write_file(output, [draw(loaded, checked, Window(start, end), place)])
    errors, warnings = (checked.verdict.errors, checked.verdict.warnings) if checked else (0, 0)
    if errors or warnings:
        faults = count(errors, "error") if errors else count(warnings, "warning")
        common.note(f"mrsbe: the schedule has {faults}; see `mrsbe verify`")
    if style == "json":
        common.echo_json({"path": output, "views": views, "schedule_errors": errors})


def _load_picture(views: Sequence[str], kind: str) -> Callable[..., bytes]:
    """Import Matplotlib, so that its absence is reported before a large file is read."""
    # No backend is used, and one that a notebook exports may not be installed here.
    os.environ.pop("MPLBACKEND", None)
    try:
        from mrsbe_cli.plot.figure import picture
    except ImportError as error:
        raise MrsbeError(str(error)) from error
    return partial(picture, views, kind)


def _page(
    checked_instance: CheckedInstance,
    instance: Instance,
    checked: CheckedSchedule | None,
    window: Window,
    place: tuple[int, int] | None,
) -> bytes:
    verdict = verdict_lines(checked.verdict) if checked else ("", "")
    html, has_collisions = page(instance, checked_instance, checked, verdict, window, place)
    if not has_collisions:
        common.note(
            "mrsbe: the collisions would make the page too large, so it shades no conflicts"
        )
    return html


def _choose_views(
    ctx: click.Context, asked: Sequence[str], has_schedule: bool, has_node: bool
) -> tuple[str, ...]:
    if not has_schedule and set(asked) & set(_SCHEDULE_VIEWS):
        ctx.fail("The views routes and gantt need a schedule.")
    if not has_node and _NODE_VIEW in asked:
        ctx.fail("The view conflicts needs --node and --robot.")
    usual = _SCHEDULE_VIEWS if has_schedule else () if has_node else _INSTANCE_VIEWS
    views = list(asked or usual)
    if has_node:
        views.append(_NODE_VIEW)
    return tuple(dict.fromkeys(views))
