"""Writes rules.md from the rules themselves. Usage: make docs"""

from pathlib import Path

from mrsbe_cli.render.rules import catalogue

PAGE = Path(__file__).with_name("rules.md")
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
        parts += [heading, _table(command, "error"), _table(command, "warning")]
    parts += [CAUSES, _table("validate", "cause"), NOTES, _table("validate", "note")]
    return "\n".join(parts)


def _table(command: str, kind: str) -> str:
    entries = (entry for entry in catalogue() if (entry.command, entry.kind) == (command, kind))
    rows = "".join(f"| `{entry.name}` | {entry.summary} |\n" for entry in entries)
    return f"| {kind.capitalize()} | When |\n|---|---|\n{rows}"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8", newline="\n")
