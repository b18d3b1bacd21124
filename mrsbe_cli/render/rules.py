"""The rules, causes and notes, listed or explained."""

from mrsbe_cli.findings.registry import Rule
from mrsbe_cli.render.catalogue import CatalogueEntry, catalogue, causes, notes
from mrsbe_cli.render.findings import COLOURS
from mrsbe_cli.render.screen import Screen


def show_list(screen: Screen) -> None:
    groups: dict[str, list[tuple[str, CatalogueEntry]]] = {
        f"mrsbe {command}": [(rule.severity, rule) for rule in rules]
        for command, rules in catalogue().items()
    }
    groups["Causes that mrsbe validate names"] = [("cause", cause) for cause in causes()]
    groups["Notes of mrsbe validate"] = [("note", note) for note in notes()]
    for heading, entries in groups.items():
        screen.whole((heading, "bold"))
        for kind, entry in entries:
            screen.flowing(entry.summary, lead=f"  {entry.name:22} {kind:8} ")
        screen.line()
    screen.whole("`mrsbe rules RULE` explains one.")


def show_rule(screen: Screen, command: str, rule: Rule) -> None:
    show_explained(screen, rule.severity, rule, command)


def show_explained(
    screen: Screen, kind: str, entry: CatalogueEntry, command: str = "validate"
) -> None:
    colour = COLOURS.get(kind, COLOURS["error"])
    screen.whole((f"{kind}[{entry.name}]", colour), f" in mrsbe {command}")
    for paragraph in (entry.summary, entry.explanation):
        screen.flowing(paragraph)
        screen.line()
    screen.whole(("Example", "bold"))
    for line in entry.example.splitlines():
        screen.whole(f"  {line}")
