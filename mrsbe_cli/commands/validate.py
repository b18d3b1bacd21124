"""`mrsbe validate`"""

from typing import Any

import click

from mrsbe_cli.commands import common
from mrsbe_cli.errors import ReadError
from mrsbe_cli.report.machine import concise
from mrsbe_cli.report.progress import progress_bar


def _rule_names(ctx: click.Context, option: click.Parameter, values: tuple[str, ...]) -> list[str]:
    from mrsbe_cli.rules import RULES

    names = [name.strip() for value in values for name in value.split(",")]
    for name in names:
        if name not in RULES:
            hint = common.rule_hint(name, RULES)
            raise click.BadParameter(f"validate has no rule {name!r}; {hint}")
    return names


def _complete(ctx: click.Context, option: click.Parameter, start: str) -> list[str]:
    from mrsbe_cli.rules import RULES

    return sorted(name for name in RULES if name.startswith(start))


@click.command("validate", short_help="Check instance files against every rule.")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=common.PATH)
@click.option("--strict", is_flag=True, help="Fail on warnings too.")
@click.option("--full-reach", is_flag=True, help="Demand the IV formula exactly.")
@click.option(
    "--ignore",
    metavar="RULE",
    multiple=True,
    callback=_rule_names,
    shell_complete=_complete,
    help="Leave out a rule. May be repeated.",
)
@common.max_findings_option
@common.only_instances_option
@common.format_option("concise", "github", "sarif", "junit")
@click.pass_context
def command(
    ctx: click.Context, /, paths: tuple[str, ...], only_instances: bool, style: str, **options: Any
) -> None:
    """Check files, folders or - (standard input) against every rule.

    Exits 0 if all are valid, 1 if one has errors, and 2 if one could not be read.

    \b
    Examples:
      mrsbe validate panel.txt
      mrsbe validate --strict --format concise instances/
    """
    from mrsbe_cli import Report, validate
    from mrsbe_cli.read.discover import discover
    from mrsbe_cli.report import ci
    from mrsbe_cli.report.console import Screen
    from mrsbe_cli.report.validation import show_report, summary_line

    files, skipped, failures = discover(paths, only_instances)
    for failure in failures:
        common.report_failure(failure)
    screen = Screen()
    checked: list[Report] = []
    reports = [ci.unread_report(failure) for failure in failures]
    for path in files:
        try:
            with progress_bar(path) as progress:
                report = validate(path, progress=progress, **options)
        except ReadError as failure:
            common.report_failure(failure)
            reports.append(ci.unread_report(failure))
            continue
        checked.append(report)
        reports.append(report)
        if style == "text":
            show_report(screen, report, options["ignore"])
            if len(files) > 1:
                screen.line()
        elif style == "concise":
            for finding in report.findings:
                click.echo(concise(path, finding))

    failed = len(reports) - len(checked)
    summary = summary_line(checked, failed, skipped)
    if style == "json":
        click.echo(ci.as_json(reports, skipped))
    elif style in ("sarif", "junit"):
        click.echo(ci.as_sarif(reports) if style == "sarif" else ci.as_junit(reports))
    elif style == "github":
        for report in reports:
            for finding in report.findings:
                click.echo(ci.github_annotation(report.path, finding))
    if style in ("concise", "github"):
        common.note(summary)
    elif style == "text" and (len(reports) > 1 or (skipped and not failed)):
        screen.flowing((summary, "bold"))
    if not all(report.valid for report in reports):
        ctx.exit(common.EXIT_FAILED if failed else common.EXIT_NO)
