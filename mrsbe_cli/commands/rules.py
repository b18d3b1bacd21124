"""`mrsbe rules`"""

import click

from mrsbe_cli.commands import common
from mrsbe_cli.errors import QueryError
from mrsbe_cli.text import quoted


def _names(ctx: click.Context | None = None, option: object = None, start: str = "") -> list[str]:
    from mrsbe_cli.render.catalogue import catalogue, causes

    names = {rule.name for rules in catalogue().values() for rule in rules}
    names |= {cause.name for cause in causes()}
    return sorted(name for name in names if name.startswith(start))


@click.command("rules", short_help="List the rules, or explain one.")
@click.argument("name", metavar="[RULE]", required=False, shell_complete=_names)
@common.format_option()
def command(name: str | None, style: str) -> None:
    """List the rules and the causes, or explain one with an example.

    \b
    Example:
      mrsbe rules iv-count
    """
    from mrsbe_cli.render.catalogue import catalogue, causes, rule_json, suspect_json

    chosen = [
        (owner, rule)
        for owner, rules in catalogue().items()
        for rule in rules
        if name in (None, rule.name)
    ]
    suspects = [cause for cause in causes() if name in (None, cause.name)]
    if name is not None and not chosen and not suspects:
        hint = common.rule_hint(name, _names())
        raise QueryError(f"there is no rule {quoted(name)}; {hint}")
    if style == "json":
        rules = [rule_json(owner, rule) for owner, rule in chosen]
        common.echo_json({"rules": rules, "causes": list(map(suspect_json, suspects))})
        return
    from mrsbe_cli.render.rules import show_list, show_rule, show_suspect
    from mrsbe_cli.render.screen import Screen

    screen = Screen()
    if name is None:
        show_list(screen)
    elif suspects:
        show_suspect(screen, suspects[0])
    else:
        for number, (owner, rule) in enumerate(chosen):
            if number:
                screen.line()
            show_rule(screen, owner, rule)
