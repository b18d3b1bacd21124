"""Writes rules.md from the rules themselves. Usage: make docs"""

from collections.abc import Sequence
from pathlib import Path

from mrsbe_cli.render.rules import CatalogueEntry, catalogue, causes, notes

PAGE = Path(__file__).with_name("rules.md")
SEVERITIES = ("error", "warning")
INTRODUCTION = """\
# Rules

<!-- Written by `make docs` from the rules' own text. Edit them, not this page. -->

`mrsbe rules NAME` explains any rule, cause or note in full, with an example. M is the number of
robots and N the number of tasks. An error makes a file invalid, as a warning does under
`--strict`.
"""
VALIDATE = "## Rules of validate\n"
VERIFY = """\
## Rules of verify

These check [what makes a schedule valid](schedules.md#what-makes-one-valid).
"""
CAUSES = """\
## Causes

A [cause](commands.md#causes) is a bug in the script that wrote an instance.
"""
NOTES = """\
## Notes

A [note](commands.md#notes) points out what is legal but looks unintended.
"""


def page() -> str:
    parts = [INTRODUCTION]
    for command, heading in (("validate", VALIDATE), ("verify", VERIFY)):
        parts.append(heading)
        for severity in SEVERITIES:
            chosen = [rule for rule in catalogue()[command] if rule.severity == severity]
            parts.append(_table(severity.capitalize(), chosen))
    parts += [CAUSES, _table("Cause", causes()), NOTES, _table("Note", notes())]
    return "\n".join(parts)


def _table(heading: str, entries: Sequence[CatalogueEntry]) -> str:
    rows = "".join(f"| `{entry.name}` | {entry.summary} |\n" for entry in entries)
    return f"| {heading} | When |\n|---|---|\n{rows}"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8", newline="\n")
