"""What the commands share: options, loading an instance, and reporting failures."""

import os
import re
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeVar

import click

from mrsbe_cli.errors import InvalidFileError, MrsbeError
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.render.colour import colours_messages, red
from mrsbe_cli.render.machine import concise, concise_cause
from mrsbe_cli.render.progress import progress_bar
from mrsbe_cli.system import for_the_shell
from mrsbe_cli.text import nearest, printable, to_json

if TYPE_CHECKING:
    from mrsbe_cli import Instance
    from mrsbe_cli.instance.load import CheckedInstance

EXIT_NO, EXIT_FAILED = 1, 2
STDIO = "-"
# Only for shell completion: a bad path is our error to report, and must not stop other files.
PATH = click.Path(readable=False, allow_dash=True)
_SETTINGS = "Settings, and which files are taken"
_OF_SETTINGS = ("no_ignore", "exclude", "no_exclude", "config", "no_config", "only_instances")
Command = TypeVar("Command", bound=Callable[..., Any])


class Node(click.ParamType):  # type: ignore[type-arg, unused-ignore]
    """A label, or a move as (tail, head), or one of some words."""

    name = "node"

    def __init__(self, words: Sequence[str] = ()) -> None:
        self._words = words

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if value.lower() in self._words:
            return value.lower()
        try:
            if move := re.fullmatch(r"\s*(\d+)\s*:\s*(\d+)\s*", value):
                return int(move[1]), int(move[2])
            return int(value)
        except ValueError:
            words = f" The words are {', '.join(self._words)}." if self._words else ""
            self.fail(f"{value!r} is not a number or a move; write a move as TAIL:HEAD.{words}")


class Whole(click.ParamType):  # type: ignore[type-arg, unused-ignore]
    """A number from 0 up to a limit that is too large to be worth showing in `--help`."""

    name = "integer"

    def __init__(self, largest: int) -> None:
        self._range = click.IntRange(0, largest)

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return self._range.convert(value, param, ctx)


NODE = Node()


class TakesFiles(click.Command):
    """A command that searches for files and reads settings."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """List the options that belong to a repository's settings below the everyday ones."""
        sections: dict[str, list[tuple[str, str]]] = {"Options": [], _SETTINGS: []}
        for option in self.get_params(ctx):
            if isinstance(option, click.Option) and (record := option.get_help_record(ctx)):
                sections[_SETTINGS if option.name in _OF_SETTINGS else "Options"].append(record)
        for heading, records in sections.items():
            with formatter.section(heading):
                formatter.write_dl(records)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Take a file named like an option for a file, since a hook cannot put `--` before it."""
        options = {flag for p in self.get_params(ctx) for flag in (*p.opts, *p.secondary_opts)}
        end = args.index("--") if "--" in args else len(args)
        for at, word in enumerate(args[:end]):
            if word.startswith("-") and word not in (STDIO, *options) and os.path.lexists(word):
                args[at] = os.path.join(os.curdir, word)
        return super().parse_args(ctx, args)


def format_option(*others: str) -> Callable[[Command], Command]:
    choices = click.Choice(list(dict.fromkeys(["text", "json", *others])))
    return click.option("--format", "style", type=choices, default="text", help="Output format.")


def single_option(*names: str, type: Any = PATH, **settings: Any) -> Callable[[Command], Command]:
    """Make an option that names one file or node. click would drop all but the last of several."""

    def only_one(ctx: click.Context, option: click.Parameter, values: tuple[Any, ...]) -> Any:
        if len(values) > 1:
            raise click.UsageError(f"{option.opts[-1]} is given {len(values)} times; give it once.")
        return values[0] if values else None

    return click.option(*names, type=type, multiple=True, callback=only_one, **settings)


def max_findings_option(help: str) -> Callable[[Command], Command]:
    return click.option("--max-findings", type=Whole(10**9), metavar="N", help=help)


only_instances_option = click.option(
    "--only-instances",
    is_flag=True,
    help="Skip named files that are not instances, as in a folder. For hooks and globs.",
)
drop_comments_option = click.option(
    "--drop-comments", is_flag=True, help="Replace a file even if it loses comments."
)


def note(message: str) -> None:
    click.echo(printable(message), err=True)


def note_error(message: str, program: str = "mrsbe: ", word: str = "error:") -> None:
    has_colour = colours_messages(sys.stderr)
    line = f"{program}{red(word) if has_colour else word} {printable(message)}"
    click.echo(line, err=True, color=has_colour)


def echo_json(value: object) -> None:
    click.echo(to_json(value))


def write_stdout(chunks: Iterable[bytes]) -> None:
    from mrsbe_cli.files.replace import write_stream

    write_stream(sys.stdout.buffer, chunks)


def report_failure(error: MrsbeError, checker: str = "mrsbe validate") -> int:
    """Say on standard error why there is no result, and return the exit code for that."""
    if not isinstance(error, InvalidFileError):
        note_error(str(error))
        return EXIT_FAILED
    from mrsbe_cli.render.findings import show_cause, show_finding
    from mrsbe_cli.render.screen import Screen

    screen = Screen(stderr=True)
    for cause in error.causes:
        show_cause(screen, error.path, cause)
    show_finding(screen, error.path, error.finding)
    if error.finding.rule != RuleName.FILE_TYPE and not error.path.lower().endswith(".json"):
        note("mrsbe: cannot use this file. To see all its faults, run:")
        note(f"  {checker} {for_the_shell(error.path)}")
    for hint in getattr(error, "__notes__", ()):
        note(f"mrsbe: {hint}")
    return EXIT_NO


def load(path: str, ignore: Collection[str]) -> "Instance":
    """Load an instance to answer from."""
    from mrsbe_cli.instance.instance import read_instance
    from mrsbe_cli.instance.load import can_be_ignored

    try:
        with progress_bar(path) as progress:
            instance = read_instance(path, progress=progress, ignore=ignore)
    except InvalidFileError as error:
        rule = error.finding.rule
        if can_be_ignored(rule) and not error.causes:
            error.add_note(f"help: if the file is as you meant it, add --ignore {rule}")
        elif rule in ignore:
            error.add_note(f"--ignore {rule} does not apply here: the rows have no clear meaning")
        raise
    _warn_of(path, instance.first_error)
    return instance


def load_as_it_is(path: str) -> tuple["Instance", "CheckedInstance"]:
    """Load an instance to show or to mend, with any errors that leave its rows clear."""
    from mrsbe_cli.instance.instance import Instance
    from mrsbe_cli.instance.load import read_as_it_is

    with progress_bar(path) as progress:
        checked, first_error = read_as_it_is(path, progress)
    for cause in checked.causes():
        note(concise_cause(path, cause))
    _warn_of(path, first_error)
    return Instance(checked.graph, first_error), checked


def _warn_of(path: str, error: Finding | None) -> None:
    if error:
        note(concise(path, error))
        note("mrsbe: warning: going on with the file as it stands; see `mrsbe validate`")


@contextmanager
def noticing_a_swap(schedule: str | None) -> Iterator[None]:
    """Say so if the instance that is loaded meanwhile has changed places with its schedule."""
    try:
        yield
    except InvalidFileError as error:
        from mrsbe_cli.files.discover import why_no_instance

        is_second = schedule and os.path.isfile(schedule) and not why_no_instance(schedule)
        if error.finding.rule != RuleName.FILE_TYPE or not is_second:
            raise
        message = f"the arguments are swapped: this is not an instance, but {schedule} is"
        help = "give the instance first, and then the schedule"
        finding = error.finding._replace(message=message, help=help)
        raise InvalidFileError(error.path, finding) from None


def names_option(flag: str, help: str, others: Sequence[str] = ()) -> Callable[[Command], Command]:
    """Make an option that takes names of rules, causes and notes, and perhaps some `others`."""

    def check(ctx: click.Context, option: object, values: tuple[str, ...]) -> tuple[str, ...]:
        from mrsbe_cli.instance.load import is_known_name, known_names

        names = tuple(name.strip() for value in values for name in value.split(",") if value)
        for name in names:
            if name not in others and not is_known_name(name):
                hint = rule_hint(name, [*known_names(), *others])
                raise click.BadParameter(f"it takes no rule {name!r}; {hint}")
        return names

    def complete(ctx: click.Context, option: object, start: str) -> list[str]:
        from mrsbe_cli.instance.load import known_names

        return sorted(name for name in (*known_names(), *others) if name.startswith(start))

    return click.option(
        flag, metavar="RULE", multiple=True, callback=check, shell_complete=complete, help=help
    )


ignore_option = names_option("--ignore", "Answer despite this rule or cause. May be repeated.")


def rule_hint(name: str, known: Iterable[str]) -> str:
    close = nearest(name, known)
    return f"did you mean {close}?" if close else "`mrsbe rules` lists them"


def refuse_two_stdins(*paths: str | None) -> None:
    if paths.count(STDIO) > 1:
        raise click.UsageError("Standard input can stand for only one of the files.")


def refuse_to_overwrite(output: str, *inputs: str | None) -> None:
    from mrsbe_cli.files.replace import is_same_file

    if any(path is not None and is_same_file(path, output) for path in inputs):
        raise MrsbeError(f"{output}: this file is also an input; write to another one")


def is_printed(output: str | None) -> bool:
    """Whether an output goes to standard output, under whatever name, so that no report may."""
    from mrsbe_cli.files.replace import is_standard_output

    return output is not None and is_standard_output(output)
