"""All rules, causes and notes: listed, explained, or as JSON."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from mrsbe_cli.causes import CAUSES
from mrsbe_cli.notes import NOTES
from mrsbe_cli.render.findings import COLOURS
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.rules import RULES
from mrsbe_cli.schedule.rules import SCHEDULE_RULES

_HEADINGS = {"cause": "Causes that mrsbe validate names", "note": "Notes of mrsbe validate"}


class Entry(NamedTuple):
    """A rule, a cause or a note. The `kind` of a rule is its severity."""

    command: str
    kind: str
    name: str
    summary: str
    explanation: str
    example: str


def catalogue() -> list[Entry]:
    """List the errors and warnings of each command, then the causes and the notes."""
    rules = [
        Entry(command, rule.severity, rule.name, rule.summary, rule.explanation, rule.example)
        for command, registry in (("validate", RULES), ("verify", SCHEDULE_RULES))
        for rule in registry.values()
    ]
    others = [
        Entry("validate", kind, item.name, item.summary, item.explanation, item.example)
        for kind, items in (("cause", CAUSES.values()), ("note", NOTES.values()))
        for item in items
    ]
    return sorted(rules) + sorted(others)


def catalogue_json(entries: Iterable[Entry]) -> dict[str, list[dict[str, str]]]:
    document: dict[str, list[dict[str, str]]] = {"rules": [], "causes": [], "notes": []}
    for entry in entries:
        texts = {key: getattr(entry, key) for key in ("name", "summary", "explanation", "example")}
        if entry.kind in _HEADINGS:
            document[f"{entry.kind}s"].append(texts)
        else:
            document["rules"].append({"command": entry.command, "severity": entry.kind} | texts)
    return document


def show_list(entries: Iterable[Entry]) -> None:
    screen = Screen()
    for heading, group in groupby(entries, lambda e: _HEADINGS.get(e.kind, f"mrsbe {e.command}")):
        screen.whole((heading, "bold"))
        for entry in group:
            screen.flowing(entry.summary, lead=f"  {entry.name:22} {entry.kind:8} ")
        screen.line()
    screen.whole("`mrsbe rules RULE` explains one.")


def show_explained(entries: Sequence[Entry]) -> None:
    screen = Screen()
    for entry in entries:
        colour = COLOURS.get(entry.kind, COLOURS["error"])
        screen.whole((f"{entry.kind}[{entry.name}]", colour), f" in mrsbe {entry.command}")
        for paragraph in (entry.summary, entry.explanation):
            screen.flowing(paragraph)
            screen.line()
        screen.whole(("Example", "bold"))
        for line in entry.example.splitlines():
            screen.whole(f"  {line}")
        if entry is not entries[-1]:
            screen.line()
