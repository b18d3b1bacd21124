"""All rules, causes and notes: listed, explained, or as JSON."""

from mrsbe_cli.causes import CAUSES
from mrsbe_cli.causes.registry import CauseKind
from mrsbe_cli.findings.registry import Rule
from mrsbe_cli.notes import NOTES, NoteKind
from mrsbe_cli.render.findings import COLOURS
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.rules import RULES
from mrsbe_cli.schedule.rules import SCHEDULE_RULES

CatalogueEntry = Rule | CauseKind | NoteKind


def catalogue() -> dict[str, list[Rule]]:
    """By command, errors first."""
    registries = {"validate": RULES, "verify": SCHEDULE_RULES}
    return {
        command: sorted(rules.values(), key=lambda rule: (rule.severity != "error", rule.name))
        for command, rules in registries.items()
    }


def rule_json(command: str, rule: Rule) -> dict[str, str]:
    keys = ("name", "severity", "summary", "explanation", "example")
    return {"command": command} | {key: getattr(rule, key) for key in keys}


def causes() -> list[CauseKind]:
    return sorted(CAUSES.values(), key=lambda cause: cause.name)


def notes() -> list[NoteKind]:
    return sorted(NOTES.values(), key=lambda note: note.name)


def explained_json(entry: CatalogueEntry) -> dict[str, str]:
    return {key: getattr(entry, key) for key in ("name", "summary", "explanation", "example")}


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
