"""The options that choose or overrule a settings file."""

import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import click

from mrsbe_cli.commands import common
from mrsbe_cli.files.discover import Discovery, discover, walk
from mrsbe_cli.files.patterns import Patterns
from mrsbe_cli.text import quoted
from mrsbe_cli.validation.settings import NestedSettings, Settings, find_settings, read_settings

exclude_option = click.option(
    "--exclude",
    metavar="PATTERN",
    multiple=True,
    help="Skip matching files in folders. May be repeated.",
)


def typed_patterns(exclude: Sequence[str]) -> Patterns | None:
    """Read the patterns of `--exclude`, if there are any."""
    if not exclude:
        return None
    try:
        return Patterns(exclude, os.curdir, typed=True)
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint="--exclude") from None


def is_excluded_by(exclude: Sequence[str]) -> Callable[[str], bool] | None:
    """Match the patterns of `--exclude`, for a command that reads no settings."""
    patterns = typed_patterns(exclude)
    return patterns.match if patterns else None


def options(command: common.Command) -> common.Command:
    for option in (
        click.option("--no-config", is_flag=True, help="Read no settings."),
        common.single_option("--config", metavar="FILE", help="Read these settings."),
        click.option("--no-exclude", is_flag=True, help="Drop the settings' exclude."),
        exclude_option,
    ):
        command = option(command)
    return command


def choose(
    config: str | None, no_config: bool, exclude: Sequence[str], no_exclude: bool, **flags: Any
) -> Settings:
    """The file's settings, with each flag that is not None in the place of its own."""
    if config is not None and no_config:
        raise click.UsageError("Give only one of --config and --no-config.")
    settings = (
        Settings() if no_config else find_settings() if config is None else read_settings(config)
    )
    if exclude or no_exclude:
        settings = settings._replace(exclude=typed_patterns(exclude))
    return settings._replace(**{name: value for name, value in flags.items() if value is not None})


def find_files(
    paths: Sequence[str],
    settings: Settings,
    only_instances: bool,
    rewrites: bool,
    flags: Mapping[str, Any],
) -> tuple[Discovery, set[str]]:
    """Search the paths. Also gives the files that a run which `rewrites` has to leave alone."""

    found = discover(paths, only_instances, settings.is_excluded, settings.is_included)
    if flags["exclude"] and settings.exclude:
        for pattern in settings.exclude.unmatched():
            flag = f"--exclude {quoted(pattern, 200)}"
            common.note(f"mrsbe: warning: {flag} matches nothing that was searched")
    if settings.include and (only_instances or any(map(os.path.isdir, paths))):
        from glob import iglob

        for pattern in settings.include.unmatched(lambda top: walk(top, Discovery([], [], []))):
            # The walk leaves out hidden folders.
            if not any(iglob(pattern, root_dir=settings.include.folder, recursive=True)):
                setting = f"{settings.path}: include {quoted(pattern, 200)}"
                common.note(f"mrsbe: warning: {setting} matches no file")
    nested = NestedSettings(settings)
    nested.name_them(found)
    if not rewrites or flags["no_exclude"]:
        return found, set()
    named = set() if only_instances else set(paths)
    protected = nested.protected([path for path in found.paths if path not in named])
    for path, reason in protected.items():
        common.note(f"{path}: left as it is, since {reason}")
    return found, set(protected)
