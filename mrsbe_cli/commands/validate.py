"""`mrsbe validate`"""

import os
import sys
from collections.abc import Callable
from typing import Any

import click

from mrsbe_cli.commands import common, settings
from mrsbe_cli.errors import MrsbeError
from mrsbe_cli.render.progress import progress_bar
from mrsbe_cli.render.reporters import MOST_LISTED, REPORTERS
from mrsbe_cli.render.reporters.base import reporter_for
from mrsbe_cli.text import count, printable
from mrsbe_cli.validation.report import CheckedFile
from mrsbe_cli.validation.run import Run


def _switch(name: str, help: str) -> Callable[[common.Command], common.Command]:
    return click.option(f"--{name}/--no-{name}", default=None, help=help)


@click.command("validate", cls=common.TakesFiles)
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=common.PATH)
@_switch("strict", "Fail on warnings too.")
@_switch("full-reach", "Demand the IV formula exactly.")
@_switch("solvable", "Also search for a schedule.")
@common.single_option("--witness", metavar="FILE", help="Write the schedule found.")
@click.option("--fix", is_flag=True, help="Repair what has one clear meaning.")
@click.option("--diff", is_flag=True, help="Print what --fix would change; exit 1 if anything.")
@common.names_option("--ignore", "Leave out a rule, a cause or a note. May be repeated.")
@common.names_option("--deny", "Make a warning or a note an error. May be repeated.")
@click.option("--no-ignore", is_flag=True, help="Drop the settings' ignore and per-file-ignores.")
@settings.options
@common.only_instances_option
@common.max_findings_option(
    "Show up to N findings a file. By default 50 with repeats folded, or 500 in gitlab and sarif."
)
@click.option("-q", "--quiet", is_flag=True, help="Print only failures.")
@common.format_option(*REPORTERS)
@click.pass_context
def command(
    ctx: click.Context,
    /,
    paths: tuple[str, ...],
    witness: str | None,
    fix: bool,
    diff: bool,
    no_ignore: bool,
    only_instances: bool,
    max_findings: int | None,
    quiet: bool,
    style: str,
    **flags: Any,
) -> None:
    """Check files, folders or - (standard input) against every rule.

    Exits 0 if all are valid, 1 if one has errors, and 2 if one could not be checked. Settings come
    from the nearest mrsbe.toml or pyproject.toml, and flags win over them.

    \b
    Examples:
      mrsbe validate panel.txt
      mrsbe validate --strict --fix instances/
    """
    if diff and (style != "text" or witness is not None):
        ctx.fail("--diff prints only a diff, so it takes no --format or --witness.")
    if fix and not diff and common.STDIO in paths:
        ctx.fail("Standard input cannot be fixed in place; use --diff.")
    if witness is not None:
        if flags["solvable"] is False:
            ctx.fail("--witness needs --solvable.")
        flags["solvable"] = True
    for name in ("ignore", "deny"):
        if ctx.get_parameter_source(name) == click.core.ParameterSource.DEFAULT:
            flags[name] = None  # The settings decide.
    if no_ignore:
        flags |= {"ignore": flags["ignore"] or (), "per_file_ignores": ()}
    chosen = settings.choose(**flags)
    if flags["deny"] and flags["ignore"] is None:  # A flag wins over the settings.
        chosen = chosen._replace(ignore=tuple(set(chosen.ignore) - set(flags["deny"])))
    found, protected = settings.find_files(paths, chosen, only_instances, fix or diff, flags)
    if max_findings is None:
        max_findings = MOST_LISTED.get(style)
    run = Run(chosen, found, max_findings, protected)
    if witness is not None:
        from mrsbe_cli.schedule.files import require_schedule_target

        if common.is_printed(witness) and not (quiet and style == "text"):
            ctx.fail("Standard output can take the witness only with -q, and no --format.")
        if len(run.found.paths) > 1:
            ctx.fail("--witness takes one instance.")
        common.refuse_to_overwrite(witness, *run.found.paths)
        require_schedule_target(witness)
    for failure in run.found.failures:
        common.report_failure(failure)
    if diff:
        ctx.exit(_print_diffs(run))
    reporter = reporter_for(style, run, quiet)
    for checked in run.check_all(fix, progress_bar):
        if checked.failure:
            common.report_failure(checked.failure)
        if witness is not None:
            _write_witness(checked, witness)
        # A run over many files would otherwise keep every witness.
        reporter.add(checked._replace(report=checked.report._replace(witness=None)))
    reporter.finish()
    if any(item.failure or item.is_undecided for item in reporter.checked):
        ctx.exit(common.EXIT_FAILED)
    # An error is the answer "no". Without one, a missing witness is a job not done.
    if witness is not None and any(not r.solvable and not r.errors for r in reporter.reports):
        ctx.exit(common.EXIT_FAILED)
    ctx.exit(0 if all(reporter.reports) else common.EXIT_NO)


def _write_witness(checked: CheckedFile, path: str) -> None:
    from mrsbe_cli.schedule.files import write_schedule

    if checked.report.witness:
        write_schedule(checked.report.witness, path)
    else:
        old = "; what it holds is from an earlier run" if os.path.isfile(path) else ""
        common.note(f"mrsbe: no schedule was found, so {path} is not written{old}")


def _print_diffs(run: Run) -> int:
    from mrsbe_cli.validation.fix.repair import diff_file

    codes, changed = [common.EXIT_FAILED if run.found.failures else 0], 0
    for path in run.found.paths:
        if path in run.protected:
            continue
        try:
            hunks = diff_file(path, run.options_for(path))
            if header := next(hunks, None):
                changed += 1
                for text in (header,), hunks:
                    common.write_stdout(map(_for_terminal, text) if sys.stdout.isatty() else text)
        except MrsbeError as failure:
            codes.append(common.report_failure(failure))
    if changed and sys.stderr.isatty():
        common.note(f"--fix would change {count(changed, 'file')}")
    return max(*codes, common.EXIT_NO if changed else 0)


def _for_terminal(text: bytes) -> bytes:
    lines = text.decode(errors="backslashreplace").replace("\r\n", "\n").split("\n")
    return "\n".join(printable(line.expandtabs()) for line in lines).encode()
