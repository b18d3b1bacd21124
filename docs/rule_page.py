"""Writes rules.md from the rules themselves. Usage: make docs"""

from pathlib import Path

from mrsbe_cli.render.catalogue import Explained, catalogue, causes, notes

PAGE = Path(__file__).with_name("rules.md")
INTRODUCTION = """\
# Rules

<!-- Written by `make docs` from the rules' own text. Edit them, not this page. -->

`mrsbe rules RULE` prints the same explanations. M is the number of robots and N the number of
tasks. An error makes a file invalid; a warning does so only under `--strict`.
"""
CAUSES = """\
## Causes

A cause is a bug in the script that wrote an instance. `validate` names one only after
[confirming it](commands.md#causes).
"""
NOTES = """\
## Notes

A [note](commands.md#notes) points out what is legal but looks unintended.
"""


def page() -> str:
    parts = [INTRODUCTION]
    for command, rules in catalogue().items():
        rows = "".join(f"| `{rule.name}` | {rule.severity} | {rule.summary} |\n" for rule in rules)
        parts.append(f"## mrsbe {command}\n\n| Rule | Severity | When |\n|---|---|---|\n{rows}")
        parts += map(_section, rules)
    rows = "".join(f"| `{cause.name}` | {cause.summary} |\n" for cause in causes())
    parts.append(f"{CAUSES}\n| Cause | When |\n|---|---|\n{rows}")
    parts += map(_section, causes())
    rows = "".join(f"| `{note.name}` | {note.summary} |\n" for note in notes())
    parts.append(f"{NOTES}\n| Note | When |\n|---|---|\n{rows}")
    parts += map(_section, notes())
    return "\n".join(parts)


def _section(rule: Explained) -> str:
    explanation = rule.explanation.replace("*", r"\*")
    return f"### {rule.name}\n\n{explanation}\n\n```text\n{rule.example}\n```\n"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8", newline="\n")
