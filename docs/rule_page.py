"""Writes rules.md from the rules themselves. Usage: make docs"""

from collections.abc import Sequence
from pathlib import Path

from mrsbe_cli.render.catalogue import Explained, catalogue, causes, notes

PAGE = Path(__file__).with_name("rules.md")
SEVERITIES = ("error", "warning")
INTRODUCTION = """\
# Rules

<!-- Written by `make docs` from the rules' own text. Edit them, not this page. -->

`mrsbe rules NAME` explains any rule, cause or note with an example. M is the number of robots and N
the number of tasks. An error makes a file invalid; a warning does so only under `--strict`.
"""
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
    rules = catalogue()
    parts = [INTRODUCTION]
    for severity in SEVERITIES:
        parts.append(f"## {severity.capitalize()}s of validate\n")
        parts += [_section(rule) for rule in rules["validate"] if rule.severity == severity]
    parts.append(VERIFY)
    for severity in SEVERITIES:
        chosen = [rule for rule in rules["verify"] if rule.severity == severity]
        parts.append(_table(severity.capitalize(), chosen))
    parts += [CAUSES, _table("Cause", causes()), NOTES, _table("Note", notes())]
    return "\n".join(parts)


def _section(entry: Explained) -> str:
    summary, explanation = _escaped(entry.summary), _escaped(entry.explanation)
    return f"### {entry.name}\n\n**{summary}** {explanation}\n"


def _table(heading: str, entries: Sequence[Explained]) -> str:
    rows = "".join(f"| `{entry.name}` | {_escaped(entry.summary)} |\n" for entry in entries)
    return f"| {heading} | When |\n|---|---|\n{rows}"


def _escaped(text: str) -> str:
    """Keep `*` from starting emphasis. Between backticks, a backslash would be printed."""
    pieces = text.split("`")
    pieces[::2] = [prose.replace("*", r"\*") for prose in pieces[::2]]
    return "`".join(pieces)


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8", newline="\n")
