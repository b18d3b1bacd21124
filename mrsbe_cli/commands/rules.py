"""`mrsbe rules`"""

import click

from mrsbe_cli.commands import common
from mrsbe_cli.errors import QueryError
from mrsbe_cli.text import quoted


def _names(ctx: click.Context | None = None, option: object = None, start: str = "") -> list[str]:
    from mrsbe_cli.render.catalogue import catalogue

    names = {rule.name for rules in catalogue().values() for rule in rules}
    return sorted(name for name in names if name.startswith(start))


@click.command("rules", short_help="List the rules, or explain one.")
@click.argument("name", metavar="[RULE]", required=False, shell_complete=_names)
@common.format_option()
def command(name: str | None, style: str) -> None:
    """List the rules of validate and verify, or explain one with an example.

    \b
    Example:
      mrsbe rules iv-count
    """
    from mrsbe_cli.render.catalogue import catalogue, rule_json

    chosen = [
        (owner, rule)
        for owner, rules in catalogue().items()
        for rule in rules
        if name in (None, rule.name)
    ]
    if name is not None and not chosen:
        hint = common.rule_hint(name, _names())
        raise QueryError(f"there is no rule {quoted(name)}; {hint}")
    if style == "json":
        common.echo_json({"rules": [rule_json(owner, rule) for owner, rule in chosen]})
        return
    from mrsbe_cli.render.rules import show_list, show_rule
    from mrsbe_cli.render.screen import Screen

    screen = Screen()
    if name is None:
        show_list(screen)
    else:
        for number, (owner, rule) in enumerate(chosen):
            if number:
                screen.line()
            show_rule(screen, owner, rule)
