"""`mrsbe verify`"""

import click

from mrsbe_cli.commands import common
from mrsbe_cli.errors import InvalidFileError


@click.command("verify", short_help="Check a solver's schedule against an instance.")
@click.argument("instance", type=common.PATH)
@click.argument("schedule", type=common.PATH)
@common.max_findings_option
@common.format_option()
@click.pass_context
def command(
    ctx: click.Context, instance: str, schedule: str, max_findings: int | None, style: str
) -> None:
    """Check a schedule's routes, coverage, durations, enabling and collisions.

    A valid schedule gets its makespan and each robot's use of time. Exits 1 if it is invalid.

    \b
    Example:
      mrsbe verify panel.txt schedule.txt
    """
    from mrsbe_cli import Verdict, verify
    from mrsbe_cli.report.console import Screen
    from mrsbe_cli.report.verdict import show_verdict, verdict_json

    common.refuse_two_stdins(instance, schedule)
    try:
        loaded = common.load(instance)
    except InvalidFileError as error:
        if style == "json":
            common.echo_json(verdict_json(Verdict(error.path, False, None, (error.finding,), 1)))
        raise
    verdict = verify(loaded, schedule, max_findings=max_findings)
    if style == "json":
        common.echo_json(verdict_json(verdict))
    else:
        show_verdict(Screen(), verdict)
    ctx.exit(0 if verdict.valid else common.EXIT_NO)
