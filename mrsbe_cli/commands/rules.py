"""`mrsbe rules`"""

import click

from mrsbe_cli.commands import common
from mrsbe_cli.errors import QueryError
from mrsbe_cli.text import quoted


def _names(ctx: click.Context | None = None, option: object = None, start: str = "") -> list[str]:
    from mrsbe_cli.render.rules import catalogue, causes, notes

    names = {rule.name for rules in catalogue().values() for rule in rules}
    names |= {cause.name for cause in causes()} | {note.name for note in notes()}
    return sorted(name for name in names if name.startswith(start))


@click.command("rules", short_help="List the rules, or explain one.")
@click.argument("name", metavar="[RULE]", required=False, shell_complete=_names)
@common.format_option()
def command(name: str | None, style: str) -> None:
    """List the rules, causes and notes, or explain one with an example.

    \b
    Example:
      mrsbe rules iv-count
    """
    from mrsbe_cli.render.rules import catalogue, causes, explained_json, notes, rule_json

    chosen = [
        (owner, rule)
        for owner, rules in catalogue().items()
        for rule in rules
        if name in (None, rule.name)
    ]
    chosen_causes = [cause for cause in causes() if name in (None, cause.name)]
    chosen_notes = [note for note in notes() if name in (None, note.name)]
    if name is not None and not (chosen or chosen_causes or chosen_notes):
        hint = common.rule_hint(name, _names())
        raise QueryError(f"there is no rule {quoted(name)}; {hint}")
    if style == "json":
        document = {
            "rules": [rule_json(owner, rule) for owner, rule in chosen],
            "causes": [explained_json(cause) for cause in chosen_causes],
            "notes": [explained_json(note) for note in chosen_notes],
        }
        common.echo_json(document)
        return
    from mrsbe_cli.render.rules import show_explained, show_list, show_rule
    from mrsbe_cli.render.screen import Screen

    screen = Screen()
    if name is None:
        show_list(screen)
    elif chosen_causes:
        show_explained(screen, "cause", chosen_causes[0])
    elif chosen_notes:
        show_explained(screen, "note", chosen_notes[0])
    else:
        for number, (owner, rule) in enumerate(chosen):
            if number:
                screen.line()
            show_rule(screen, owner, rule)
