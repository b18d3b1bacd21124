"""All rules, causes and notes, for lists and for programs."""

from mrsbe_cli.causes import CAUSES
from mrsbe_cli.causes.registry import CauseKind
from mrsbe_cli.findings.registry import Rule
from mrsbe_cli.rules import RULES
from mrsbe_cli.rules.notes import NOTES, NoteKind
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
