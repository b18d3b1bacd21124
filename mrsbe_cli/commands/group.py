"""The `mrsbe` command: finds subcommands, and turns every failure into a message and exit code."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any

import click

from mrsbe_cli import __version__, system
from mrsbe_cli.commands.common import EXIT_FAILED, note, note_error, report_failure
from mrsbe_cli.errors import MrsbeError, describe_bug
from mrsbe_cli.text import nearest, printable

# Each has its module in this folder. The list is here, so that `mrsbe --help` imports none.
_COMMANDS = {
    "validate": "Check instance files against every rule.",
    "parse": "Show a file's structure, a node, a robot or a table.",
    "stats": "Show sizes, reach, times and a makespan bound.",
    "collide": "Ask whether two robots collide.",
    "verify": "Check schedules, or routes without times.",
    "plot": "Draw an instance or a schedule, or replay it in a browser.",
    "fmt": "Write a file in the format author's spelling.",
    "diff": "Compare what two instances, or folders of them, mean.",
    "subset": "Cut some robots and tasks out of an instance.",
    "generate": "Write a valid instance of any size.",
    "rules": "List the rules, or explain one.",
}
_EXIT_INTERRUPTED, _EXIT_PIPE_CLOSED = 130, 141


class _UsageError(click.UsageError):
    """Bad usage, with its `Error:` in the colour of our other failures."""

    def show(self, file: Any = None) -> None:
        if self.ctx:
            hint = f"Try '{self.ctx.command_path} --help' for help."
            for line in (*self.ctx.get_usage().splitlines(), hint, ""):
                note(line)
        note_error(self.format_message(), program="", word="Error:")


class _Commands(click.Group):
    """The group of subcommands. It imports each only when it is asked for."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(_COMMANDS.items()))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in _COMMANDS:
            command: click.Command = import_module(f"mrsbe_cli.commands.{cmd_name}").command
            command.short_help = _COMMANDS[cmd_name]
            return command
        if not ctx.resilient_parsing and (close := nearest(cmd_name, _COMMANDS)):
            ctx.fail(f"No such command {cmd_name!r}. Did you mean {close!r}?")
        return None

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, words = super().resolve_command(ctx, args)
        if command and system.IS_WINDOWS:
            from mrsbe_cli.commands.wildcards import expanded

            words = expanded(command, words)
        return name, command, words

    def make_context(self, *arguments: Any, **options: Any) -> click.Context:
        with _failures_reported():  # --help and --version print from here.
            return super().make_context(*arguments, **options)

    def invoke(self, ctx: click.Context) -> Any:
        with _failures_reported():
            return super().invoke(ctx)

    def main(self, *arguments: Any, **options: Any) -> Any:
        try:
            options["windows_expand_args"] = False
            return super().main(*arguments, **options)
        except OSError:  # Not even the message could be printed.
            _discard(sys.stdout, sys.stderr)
            sys.exit(EXIT_FAILED)


def _discard(*streams: Any) -> None:
    """Send streams to nowhere, so that Python's flush at exit does not fail again."""
    for stream in streams:
        with suppress(OSError, ValueError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _is_closed_pipe(error: OSError) -> bool:
    """Whether the reader of our output has gone. Windows calls that an invalid argument."""
    is_invalid_write = error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (system.IS_WINDOWS and is_invalid_write)


@contextmanager
def _failures_reported() -> Iterator[None]:
    try:
        try:
            yield
            return
        finally:
            sys.stdout.flush()
    except click.exceptions.NoArgsIsHelpError:
        raise
    except click.UsageError as error:
        # It may quote a file's name.
        raise _UsageError(printable(error.format_message()), error.ctx) from None
    except MrsbeError as error:
        code = report_failure(error)
    except MemoryError:
        code = report_failure(MrsbeError("there is not enough memory for this input"))
    except KeyboardInterrupt:
        code = _EXIT_INTERRUPTED
    except OSError as error:
        _discard(sys.stdout)
        code = _EXIT_PIPE_CLOSED if _is_closed_pipe(error) else EXIT_FAILED
        if code == EXIT_FAILED:
            report_failure(MrsbeError(f"cannot write the output: {error.strerror or error}"))
    except (click.ClickException, click.exceptions.Exit):
        raise
    except Exception as error:  # Python would exit with 1, which means "invalid" here.
        code = report_failure(MrsbeError(describe_bug(error)))
    raise click.exceptions.Exit(code)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, message="mrsbe %(version)s")
def cli() -> None:
    """Check MRSBE instance files, ask questions about them, and verify schedules.

    Exit codes: 0 done, 1 the answer is no, 2 the command could not do its job.

    \b
    Example:
      mrsbe validate panel.txt
    """
