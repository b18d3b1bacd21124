"""Writes rules.md from the rules themselves. Usage: make docs"""

from pathlib import Path

from mrsbe_cli.render.catalogue import catalogue

PAGE = Path(__file__).with_name("rules.md")
INTRODUCTION = """\
# Rules

<!-- Written by `make docs` from the rules' own text. Edit them, not this page. -->

`mrsbe rules RULE` prints the same explanations. M is the number of robots and N the number of
tasks. An error makes a file invalid; a warning does so only under `--strict`.
"""


def page() -> str:
    parts = [INTRODUCTION]
    for command, rules in catalogue().items():
        rows = "".join(f"| `{rule.name}` | {rule.severity} | {rule.summary} |\n" for rule in rules)
        parts.append(f"## mrsbe {command}\n\n| Rule | Severity | When |\n|---|---|---|\n{rows}")
        for rule in rules:
            explanation = rule.explanation.replace("*", r"\*")
            parts.append(f"### {rule.name}\n\n{explanation}\n\n```text\n{rule.example}\n```\n")
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8", newline="\n")
