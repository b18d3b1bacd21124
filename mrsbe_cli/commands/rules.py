"""`mrsbe rules`"""

import click

from mrsbe_cli.commands import common
from mrsbe_cli.errors import QueryError
from mrsbe_cli.render.rules import catalogue, catalogue_json, show_explained, show_list
from mrsbe_cli.text import quoted


def _names(ctx: click.Context | None = None, option: object = None, start: str = "") -> list[str]:
    return sorted({entry.name for entry in catalogue() if entry.name.startswith(start)})


@click.command("rules")
@click.argument("name", metavar="[RULE]", required=False, shell_complete=_names)
@common.format_option()
def command(name: str | None, style: str) -> None:
    """List the rules, causes and notes, or explain one with an example.

    \b
    Example:
      mrsbe rules iv-count
    """
    entries = [entry for entry in catalogue() if name in (None, entry.name)]
    if name is not None and not entries:
        raise QueryError(f"there is no rule {quoted(name)}; {common.rule_hint(name, _names())}")
    if style == "json":
        common.echo_json(catalogue_json(entries))
    elif name is None:
        show_list(entries)
    else:
        show_explained(entries)
