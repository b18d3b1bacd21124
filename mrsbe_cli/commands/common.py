"""What the commands share: options, loading an instance, and reporting failures."""

import sys
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, TypeVar

import click

from mrsbe_cli.errors import InvalidFileError, MrsbeError
from mrsbe_cli.report.machine import concise
from mrsbe_cli.report.progress import progress_bar
from mrsbe_cli.text import nearest, printable, to_json

if TYPE_CHECKING:
    from mrsbe_cli import Instance

EXIT_NO, EXIT_FAILED = 1, 2
STDIO = "-"
# Only for shell completion: a bad path is our error to report, and must not stop other files.
PATH = click.Path(readable=False, allow_dash=True)
Command = TypeVar("Command", bound=Callable[..., Any])


def format_option(*others: str) -> Callable[[Command], Command]:
    choices = click.Choice(["text", "json", *others])
    return click.option("--format", "style", type=choices, default="text", help="Output format.")


max_findings_option = click.option(
    "--max-findings",
    type=click.IntRange(0, 10**9),
    metavar="N",
    help="Show up to N findings a file. By default 50, with many repeats of a slip folded.",
)
only_instances_option = click.option(
    "--only-instances",
    is_flag=True,
    help="Skip named files that are not instances, as in a folder. For hooks and globs.",
)


def note(message: str) -> None:
    click.echo(printable(message), err=True)


def echo_json(value: object) -> None:
    click.echo(to_json(value))


def write_stdout(chunks: Iterable[bytes]) -> None:
    for chunk in chunks:
        rest = memoryview(chunk)
        # An unbuffered stream may take only part of a write.
        while rest:
            rest = rest[sys.stdout.buffer.write(rest) :]


def report_failure(error: MrsbeError, checker: str = "mrsbe validate") -> int:
    """Say on standard error why there is no result, and return the exit code for that."""
    if not isinstance(error, InvalidFileError):
        note(f"mrsbe: error: {error}")
        return EXIT_FAILED
    from shlex import quote

    from mrsbe_cli.report.console import Screen
    from mrsbe_cli.report.findings import show_finding

    show_finding(Screen(stderr=True), error.path, error.finding)
    note("mrsbe: cannot use this file. To see all its faults, run:")
    note(f"  {checker} {quote(error.path)}")
    return EXIT_NO


def load(path: str) -> "Instance":
    from mrsbe_cli import read_instance

    with progress_bar(path) as progress:
        instance = read_instance(path, progress=progress)
    if instance.first_error:
        note(concise(path, instance.first_error))
        note("mrsbe: warning: going on with the file as it stands; see `mrsbe validate`")
    return instance


def rule_hint(name: str, known: Iterable[str]) -> str:
    close = nearest(name, known)
    return f"did you mean {close}?" if close else "`mrsbe rules` lists them"


def refuse_two_stdins(*paths: str | None) -> None:
    if paths.count(STDIO) > 1:
        raise click.UsageError("Standard input can stand for only one of the two files.")
