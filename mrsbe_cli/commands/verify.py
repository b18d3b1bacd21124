"""`mrsbe verify`"""

import os
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import click

from mrsbe_cli import __version__, write_schedule
from mrsbe_cli.commands import common
from mrsbe_cli.commands.settings import exclude_option, is_excluded_by
from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.findings.rule_names import IGNORABLE
from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.render.verdict import show_explanation, show_verdict, verdict_json
from mrsbe_cli.schedule.files import require_schedule_target
from mrsbe_cli.schedule.verifier import (
    CheckedSchedule,
    Verdict,
    VerifyOptions,
    check_schedule,
    judge,
    unreadable,
    verdict_on_routes_alone,
)
from mrsbe_cli.text import count

if TYPE_CHECKING:
    from mrsbe_cli.solvers.results import Result


@click.command("verify")
@click.argument("instance", type=common.PATH)
@click.argument("schedules", metavar="SCHEDULE...", nargs=-1, required=True, type=common.PATH)
@click.option("--strict", is_flag=True, help="Fail on warnings too.")
@click.option("--retime", is_flag=True, help="Set the times aside, and time the routes anew.")
@click.option("--explain", is_flag=True, help="Show what sets the makespan, and why robots wait.")
@common.single_option("-o", "--output", metavar="FILE", help="Write the timed schedule.")
@common.names_option(
    "--ignore", "Leave out unused-numbers, or a rule or cause of the instance.", IGNORABLE
)
@exclude_option
@common.max_findings_option("Show up to N findings a schedule.")
@common.format_option("csv")
@click.pass_context
def command(
    ctx: click.Context,
    instance: str,
    schedules: tuple[str, ...],
    strict: bool,
    retime: bool,
    explain: bool,
    output: str | None,
    ignore: tuple[str, ...],
    exclude: tuple[str, ...],
    max_findings: int | None,
    style: str,
) -> None:
    """Check a schedule's routes, coverage, durations, enabling and collisions.

    For routes without times it finds the times, or proves a deadlock. Several schedules, or
    folders paired by file name, make one table. Exits 1 if a schedule is invalid or missing.

    \b
    A schedule is blocks, a table, JSON, or a line of labels for each robot:
      Robot: 0        robot,node,start        0 4 5 1
      0 : 0           0,0,0                   2 6 3
      4 : 11          0,4,11

    \b
    Examples:
      mrsbe verify panel.txt schedule.txt --explain
      mrsbe verify panel.txt routes.txt -o timed.txt
      mrsbe verify instances/ greedy/ local_search/
    """
    common.refuse_two_stdins(instance, *schedules)
    options = VerifyOptions(max_findings, strict, retime, ignore)
    if len(schedules) > 1 or style == "csv" or any(map(os.path.isdir, (instance, *schedules))):
        if explain or output is not None:
            ctx.fail("--explain and -o take one schedule, and no --format csv.")
        ctx.exit(_verify_many(instance, schedules, exclude, options, style))
    if common.is_printed(output) and style == "json":
        ctx.fail("Standard output can take only one of -o and --format json.")
    if output is not None:
        common.refuse_to_overwrite(output, instance, *schedules)
        require_schedule_target(output)
    ctx.exit(_verify_one(instance, schedules[0], explain, output, options, style))


def _verify_one(
    instance: str,
    schedule: str,
    explain: bool,
    output: str | None,
    options: VerifyOptions,
    style: str,
) -> int:
    graph, checked = _load_graph(instance, schedule, options, style), None
    try:
        checked = check_schedule(graph, schedule, options)
        verdict = checked.verdict
    except InvalidFileError as error:
        verdict = unreadable(error, options.max_findings)
    if output is not None and verdict:
        write_schedule(verdict.routes, output)
    if style == "json":
        _echo_json(verdict_json(verdict))
    else:
        screen = Screen(stderr=common.is_printed(output))
        show_verdict(screen, verdict, checked, graph.robots)
        if explain and checked and verdict:
            show_explanation(screen, checked)
    if output is not None and not verdict:
        _say_why_not_written(output, checked)
    return 0 if verdict else common.EXIT_FAILED if verdict.undecided else common.EXIT_NO


def _echo_json(document: dict[str, Any]) -> None:
    common.echo_json(document | {"version": __version__})


def _load(instance: str, schedule: str, options: VerifyOptions) -> Instance:
    with common.noticing_a_swap(schedule):
        return common.load(instance, set(options.ignore).difference(IGNORABLE))


def _load_graph(instance: str, schedule: str, options: VerifyOptions, style: str) -> Graph:
    """Load the instance. If it is faulty, a program that asked for JSON still gets some."""
    try:
        return graph_of(_load(instance, schedule, options))
    except InvalidFileError as error:
        if style == "json":
            _echo_json(verdict_json(Verdict(error.path, False, None, (error.finding,), 1)))
        raise


def _say_why_not_written(output: str, checked: CheckedSchedule | None) -> None:
    common.note(f"mrsbe: there is no valid schedule, so {output} is not written")
    alone = verdict_on_routes_alone(checked) if checked else None
    if alone:
        common.note(
            f"mrsbe: help: its routes alone can be timed, with makespan {alone.makespan:,}; "
            "add --retime"
        )
    elif alone is not None and not alone.undecided:
        common.note("mrsbe: help: other times would not do, since its routes deadlock")


def _verify_many(
    instances: str,
    schedules: Sequence[str],
    exclude: Sequence[str],
    options: VerifyOptions,
    style: str,
) -> int:
    # One schedule does not wait for these imports.
    from mrsbe_cli.render.totals import skipped_lines
    from mrsbe_cli.solvers.pairing import pair
    from mrsbe_cli.solvers.results import results

    pairing = pair(instances, schedules, is_excluded_by(exclude))
    for failure in pairing.failures:
        common.report_failure(failure)
    judge_one = partial(judge, options=options)
    rows = list(results(pairing, lambda path: _load(path, schedules[0], options), judge_one))
    _show_many(rows, pairing.solvers, sum(map(os.path.isdir, schedules)), style)
    if retimed := sum(row.verdict is not None and row.verdict.retimed for row in rows):
        common.note(
            f"mrsbe: note: --retime has set aside the times of {count(retimed, 'schedule')}"
        )
    for line in skipped_lines(pairing.skipped):
        common.note(line)

    statuses = {row.status for row in rows}
    if pairing.failures or statuses & {"unreadable", "undecided"}:
        return common.EXIT_FAILED
    if "invalid" in statuses:
        return common.EXIT_NO
    # A schedule that nobody has checked must not pass for valid.
    if "unpaired" in statuses:
        return common.EXIT_FAILED
    return common.EXIT_NO if "missing" in statuses else 0


def _show_many(rows: Sequence["Result"], solvers: Sequence[str], folders: int, style: str) -> None:
    """Print the results. Several folders of schedules are compared as solvers."""
    from mrsbe_cli.render.results import results_csv, show_results
    from mrsbe_cli.render.solvers import comparison_json, show_comparison, show_means

    if style == "json":
        _echo_json(comparison_json(rows, solvers))
    elif style == "csv":
        click.echo(results_csv(rows), nl=False)
    elif rows and len(solvers) > 1 and folders > 1:
        show_comparison(rows, solvers)
    elif rows:
        show_results(rows)
        if folders:
            show_means(rows, solvers)
